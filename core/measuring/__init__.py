"""What a one-port sweep tells of a cable."""

from .cable_fit import CableFit
from .reflectogram import Echo, Reflectogram
from .search import fit_cable

__all__ = ["CableFit", "Echo", "Reflectogram", "fit_cable"]
