"""Everything that the user has set. Every result is a pure function of this."""

from __future__ import annotations

import math
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from feedline import core

from . import notation, spans
from .files import OpenFile
from .length import Length
from .quantities import Loss

REAL_LINE_PANES = ("cable", "smith", "sweep", "match")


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
    cable: core.Cable | None = None  # At most one of cable, k and loss is set.
    k: tuple[float, float, float] | None = None
    loss: Loss | None = None
    power_w: float = 100.0
    chosen_ref: float | None = None
    at: str = "load"
    admittance: bool = False
    file: OpenFile | None = None
    chosen_span: spans.Span | None = None
    q: float | None = None
    section_cable: core.Cable | None = None
    section_z0: float = 75.0
    section_vf: float | None = None  # None follows the cable, or else the line.
    solution: int = 1

    @property
    def ref(self) -> float:
        """What a meter is calibrated to."""
        return self.chosen_ref or 50.0

    @property
    def smith_centre(self) -> float:
        return self.chosen_ref or self.z0

    @property
    def lossy(self) -> bool:
        return bool(self.cable or any(self.k or ()) or (self.loss and self.loss.db))

    @property
    def line_name(self) -> str:
        if self.cable:
            return self.cable.name
        return f"{'lossy' if self.lossy else 'lossless'} {notation.ohms(self.z0)} line"

    @cached_property
    def line(self) -> core.Line:
        if self.cable:
            return replace(self.cable.line, z0=self.z0, vf=self.vf)
        if self.k:
            return core.KLine(self.z0, self.vf, *self.k)
        if self.loss and self.loss.db:
            per_m = self.loss.db_per_m(self.length.metres(self.freq_hz, self.vf))
            return core.FigureLine(self.z0, self.vf, per_m, self.loss.freq_hz)
        return core.Line(self.z0, self.vf)

    @property
    def section_line(self) -> core.Line:
        """What a matching section is made of."""
        if self.section_cable:
            listed = self.section_cable.line
            return replace(listed, vf=self.section_vf or listed.vf)
        return core.Line(self.section_z0, self.section_vf or self.vf)

    @cached_property
    def propagation(self) -> core.Propagation:
        return self.line.at(self.freq_hz)

    @cached_property
    def section(self) -> core.Section:
        """The real line, loss and all, at the present frequency."""
        vf = float(self.propagation.vf)
        return self.propagation.cut_wl(self.length.wavelengths(self.freq_hz, vf))

    @cached_property
    def real_length_m(self) -> float:
        return self.length.metres(self.freq_hz, float(self.propagation.vf))

    @cached_property
    def given(self) -> complex:
        """The impedance in the R and X fields, at whichever end `at` says."""
        return complex(self.file.data.impedance_at(self.freq_hz)) if self.file else self.typed_load

    @cached_property
    def load(self) -> complex:
        return self.given if self.at == "load" else complex(self.section.load_impedance(self.given))

    @cached_property
    def z_in(self) -> complex:
        return (
            complex(self.section.input_impedance(self.given)) if self.at == "load" else self.given
        )

    @property
    def load_model(self) -> core.SeriesLoad:
        return core.SeriesLoad(self.load, self.freq_hz, self.q)

    @property
    def swept(self) -> bool:
        """Whether the frequency is a cursor on the plot."""
        return self.pane == "sweep" or (self.pane, self.view) == ("smith", "trace")

    @property
    def known_range(self) -> spans.Span:
        """The frequencies at which the load is known."""
        if not self.file:
            return 0.0, math.inf
        return float(self.file.data.freq_hz[0]), float(self.file.data.freq_hz[-1])

    @cached_property
    def file_points(self) -> tuple[int, int]:
        """The start and stop of the open file's points that lie in the span."""
        freq = self.file.data.freq_hz if self.file else np.empty(0)
        low, high = self.chosen_span or (0, math.inf)
        return int(freq.searchsorted(low)), int(freq.searchsorted(high, "right"))

    @cached_property
    def span(self) -> spans.Span:
        if self.chosen_span:
            return self.chosen_span
        if not self.file:
            return spans.usual(self.freq_hz)
        low, high = self.known_range
        return (low, high) if high > low * (1 + 1e-9) else spans.around(low, 0.005)

    @cached_property
    def ideal_z_in(self) -> complex:
        return complex(core.input_impedance(self.load, self.length_wl, self.z0))

    @property
    def wave_vf(self) -> float:
        """Relates metres to wavelengths: true on a real line, nominal in the property panes."""
        return float(self.propagation.vf) if self.pane in REAL_LINE_PANES else self.vf

    @cached_property
    def length_wl(self) -> float:
        return self.length.wavelengths(self.freq_hz, self.wave_vf)

    @cached_property
    def length_m(self) -> float:
        return self.length.metres(self.freq_hz, self.wave_vf)

    def distance(self, length_wl: notation.Number) -> str:
        """A length of this line as a tape measure reads it, in the user's units."""
        metres = notation.real(length_wl) * float(core.wavelength(self.freq_hz, self.wave_vf))
        return notation.distance(metres, self.length.imperial)

    def both_lengths(self, length_wl: notation.Number) -> str:
        return f"{notation.waves(length_wl)} = {self.distance(length_wl)}"
