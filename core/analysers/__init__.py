"""Antenna analysers on a serial port. pyserial is imported when a port is first wanted."""

from .analyser import Analyser
from .errors import AnalyserError
from .finding import find_analysers

__all__ = ["Analyser", "AnalyserError", "find_analysers"]
