"""The physics of RF transmission lines, on numpy.

Functions take scalars or arrays and broadcast them. Units are SI, except where a name says
otherwise (`_wl` is wavelengths in the cable). An infinite impedance is OPEN, and a value that
does not exist is NaN. The names in `__all__` are the stable interface.
"""

from importlib import import_module
from typing import TYPE_CHECKING

from ._arrays import OPEN
from .ideal import input_impedance, real_lengths, standing_wave
from .impedance import (
    admittance,
    capacitance,
    inductance,
    parallel_equivalent,
    phase_deg,
    polar,
    reactance,
)
from .properties import (
    inductive_spans,
    load_for_phase,
    loop_impedance,
    minimum_swr,
    nearest_length,
    power_factor,
    quarter_wave_z0,
    return_length,
    returned_fraction,
    same_length,
    twice_through,
    waveforms,
)
from .reflection import impedance_from_reflection, reflection_coefficient, return_loss_db, rho, swr
from .waves import SPEED_OF_LIGHT, electrical_length, wavelength

if TYPE_CHECKING:
    from .band import Bandwidth, bandwidth, resonances
    from .catalogue import Cable, cables, find_cable, search_cables
    from .files import MeasurementError, csv_text, read_measurement, touchstone_text
    from .fitting import fit_line
    from .lines import FigureLine, KLine, Line, Propagation
    from .loads import SeriesLoad
    from .matching import Matches, find_matches
    from .measurement import Measurement
    from .network import Network, Part, Piece
    from .section import Section
else:
    # These load on first use, so that a question about an ideal line does not wait for them.
    _LATER = {
        "band": ("Bandwidth", "bandwidth", "resonances"),
        "catalogue": ("Cable", "cables", "find_cable", "search_cables"),
        "files": ("MeasurementError", "csv_text", "read_measurement", "touchstone_text"),
        "fitting": ("fit_line",),
        "lines": ("FigureLine", "KLine", "Line", "Propagation"),
        "loads": ("SeriesLoad",),
        "matching": ("Matches", "find_matches"),
        "measurement": ("Measurement",),
        "network": ("Network", "Part", "Piece"),
        "section": ("Section",),
    }

    def __getattr__(name: str) -> object:
        for module, names in _LATER.items():
            if name in names:
                globals()[name] = getattr(import_module(f".{module}", __name__), name)
                return globals()[name]
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")

    def __dir__() -> list[str]:
        return __all__


__all__ = [
    "OPEN",
    "SPEED_OF_LIGHT",
    "Bandwidth",
    "Cable",
    "FigureLine",
    "KLine",
    "Line",
    "Matches",
    "Measurement",
    "MeasurementError",
    "Network",
    "Part",
    "Piece",
    "Propagation",
    "Section",
    "SeriesLoad",
    "admittance",
    "bandwidth",
    "cables",
    "capacitance",
    "csv_text",
    "electrical_length",
    "find_cable",
    "find_matches",
    "fit_line",
    "impedance_from_reflection",
    "inductance",
    "inductive_spans",
    "input_impedance",
    "load_for_phase",
    "loop_impedance",
    "minimum_swr",
    "nearest_length",
    "parallel_equivalent",
    "phase_deg",
    "polar",
    "power_factor",
    "quarter_wave_z0",
    "reactance",
    "read_measurement",
    "real_lengths",
    "reflection_coefficient",
    "resonances",
    "return_length",
    "return_loss_db",
    "returned_fraction",
    "rho",
    "same_length",
    "search_cables",
    "standing_wave",
    "swr",
    "touchstone_text",
    "twice_through",
    "waveforms",
    "wavelength",
]
