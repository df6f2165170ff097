"""Everything that the user has set. Every result is a pure function of this."""

from dataclasses import dataclass
from functools import cached_property

from feedline import core

from . import notation
from .length import Length


@dataclass(frozen=True)
class State:
    pane: str = "line"
    view: str | None = None
    z0: float = 50.0
    typed_load: complex = 100 + 0j
    length: Length = Length(0.125, "wl")
    freq_hz: float = 14.2e6
    vf: float = 1.0
    target: float | None = None
    phase: float | None = None

    @property
    def load(self) -> complex:
        return self.typed_load

    @property
    def wave_vf(self) -> float:
        """The velocity factor that relates metres to wavelengths."""
        return self.vf

    @cached_property
    def length_wl(self) -> float:
        return self.length.wavelengths(self.freq_hz, self.wave_vf)

    @cached_property
    def length_m(self) -> float:
        return self.length.metres(self.freq_hz, self.wave_vf)

    @cached_property
    def ideal_z_in(self) -> complex:
        return complex(core.input_impedance(self.load, self.length_wl, self.z0))

    def distance(self, length_wl: notation.Number) -> str:
        """A length of this line as a tape measure reads it, in the user's units."""
        metres = notation.real(length_wl) * float(core.wavelength(self.freq_hz, self.wave_vf))
        return notation.distance(metres, self.length.imperial)

    def both_lengths(self, length_wl: notation.Number) -> str:
        return f"{notation.waves(length_wl)} = {self.distance(length_wl)}"
