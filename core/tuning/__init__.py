"""Antenna tuners with real parts: limited ranges, relay steps and loss."""

from .circuit import TunerPart, Tuning
from .presets import find_tuner, tuners
from .tuner import Tuner

__all__ = ["Tuner", "TunerPart", "Tuning", "find_tuner", "tuners"]
