"""Everything that the user has set. Every result is a pure function of this."""

from __future__ import annotations

import math
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np

from feedline import core
from feedline.tui.model.arrays import Reals
from feedline.tui.model.subjects import Band, Feed, Radio, Shown, Source
from feedline.tui.text import notation, spans

_SUBJECTS = {"shown": Shown, "feed": Feed, "source": Source, "band": Band, "radio": Radio}
_HOMES = {name: home for home, kind in _SUBJECTS.items() for name in kind.__annotations__}


@dataclass(frozen=True)
class State:
    shown: Shown = Shown()
    feed: Feed = Feed()
    source: Source = Source()
    band: Band = Band()
    radio: Radio = Radio()
    settings: frozenset[tuple[str, Any]] = frozenset()  # Other inputs, where not at their defaults.

    def but(self, **values: object) -> State:
        """The same state with these values changed, each within its subject."""
        subjects: dict[str, Any] = {}
        for name, value in values.items():
            home = _HOMES[name]
            subjects[home] = replace(subjects.get(home, getattr(self, home)), **{name: value})
        return replace(self, **subjects)

    @property
    def z0(self) -> float:
        return self.feed.z0

    @property
    def freq_hz(self) -> float:
        return self.band.freq_hz

    @property
    def ref(self) -> float:
        """What a meter is calibrated to."""
        return self.radio.ref or 50.0

    @property
    def lossy(self) -> bool:
        return bool(
            self.feed.cable or any(self.feed.k or ()) or (self.feed.loss and self.feed.loss.db)
        )

    @property
    def line_name(self) -> str:
        if self.feed.cable:
            return self.feed.cable.name
        return f"{'lossy' if self.lossy else 'lossless'} {notation.ohms(self.z0)} line"

    @cached_property
    def line(self) -> core.Line:
        if self.feed.cable:
            return replace(self.feed.cable.line, z0=self.z0, vf=self.feed.vf)
        if self.feed.k:
            return core.KLine(self.z0, self.feed.vf, *self.feed.k)
        if self.feed.loss and self.feed.loss.db:
            per_m = self.feed.loss.db_per_m(self.feed.length.metres(self.freq_hz, self.feed.vf))
            return core.FigureLine(self.z0, self.feed.vf, per_m, self.feed.loss.freq_hz)
        return core.Line(self.z0, self.feed.vf)

    @cached_property
    def propagation(self) -> core.Propagation:
        return self.line.at(self.freq_hz)

    @cached_property
    def section(self) -> core.Section:
        """The real line, loss and all, at the present frequency."""
        vf = float(self.propagation.vf)
        return self.propagation.cut_wl(self.feed.length.wavelengths(self.freq_hz, vf))

    @cached_property
    def real_length_m(self) -> float:
        return self.feed.length.metres(self.freq_hz, float(self.propagation.vf))

    @cached_property
    def given(self) -> complex:
        """The impedance in the R and X fields, at whichever end `at` says."""
        source = self.source
        if source.file:
            return complex(source.file.data.impedance_at(self.freq_hz))
        return complex(source.swr * self.ref) if source.swr else source.typed

    @cached_property
    def load(self) -> complex:
        return (
            self.given
            if self.source.at == "load"
            else complex(self.section.load_impedance(self.given))
        )

    @cached_property
    def z_in(self) -> complex:
        return (
            complex(self.section.input_impedance(self.given))
            if self.source.at == "load"
            else self.given
        )

    @property
    def load_model(self) -> core.SeriesLoad:
        return core.SeriesLoad(self.load, self.freq_hz, self.source.q)

    @property
    def swept(self) -> bool:
        """Whether the frequency is a cursor on the plot."""
        shown = self.shown
        return bool(shown.swept_views) and (shown.view or shown.views[0]) in shown.swept_views

    @property
    def known_range(self) -> spans.Span:
        """The frequencies at which the load is known."""
        if not self.source.file:
            return 0.0, math.inf
        return float(self.source.file.data.freq_hz[0]), float(self.source.file.data.freq_hz[-1])

    @property
    def delay_s(self) -> float:
        return float(self.section.length_wl) / self.freq_hz

    def gaps(self, end: str = "load") -> tuple[Reals, Reals]:
        """The low and high frequencies of each stretch where the file says nothing of an end."""
        if not self.source.file:
            return np.empty(0), np.empty(0)
        return self.source.file.gaps(self.delay_s if "input" in (end, self.source.at) else 0.0)

    def gap_at(self, freq_hz: float) -> spans.Span | None:
        lows, highs = self.gaps()
        index = int(lows.searchsorted(freq_hz * (1 - 1e-9))) - 1
        inside = index >= 0 and freq_hz < highs[index] * (1 - 1e-9)
        return (float(lows[index]), float(highs[index])) if inside else None

    @cached_property
    def joined_range(self) -> spans.Span:
        """The frequencies that can be reached from the present one without crossing a gap."""
        (low, high), (lows, highs), here = self.known_range, self.gaps(), self.freq_hz
        low = highs[lows < here * (1 - 1e-9)].max(initial=low)
        high = lows[highs > here * (1 + 1e-9)].min(initial=high)
        return min(float(low), here), max(float(high), here)

    @cached_property
    def file_points(self) -> tuple[int, int]:
        """The start and stop of the open file's points that lie in the span."""
        freq = self.source.file.data.freq_hz if self.source.file else np.empty(0)
        low, high = self.band.span or (0, math.inf)
        return int(freq.searchsorted(low)), int(freq.searchsorted(high, "right"))

    @cached_property
    def span(self) -> spans.Span:
        if self.band.span:
            return self.band.span
        if not self.source.file:
            return spans.usual(self.freq_hz)
        low, high = self.known_range
        return (low, high) if high > low * (1 + 1e-9) else spans.around(low, 0.005)

    @cached_property
    def ideal_z_in(self) -> complex:
        return complex(core.input_impedance(self.load, self.length_wl, self.z0))

    @property
    def wave_vf(self) -> float:
        """Relates metres to wavelengths: true on a real line, nominal in the property panes."""
        return float(self.propagation.vf) if self.shown.real_line else self.feed.vf

    @cached_property
    def length_wl(self) -> float:
        return self.feed.length.wavelengths(self.freq_hz, self.wave_vf)

    @cached_property
    def length_m(self) -> float:
        return self.feed.length.metres(self.freq_hz, self.wave_vf)

    def distance(self, length_wl: notation.Number) -> str:
        """What to cut for so many wavelengths of this line: at its true VF, in the user's units."""
        metres = notation.real(length_wl) * float(self.propagation.wavelength_m)
        return notation.distance(metres, self.feed.length.imperial)

    def both_lengths(self, length_wl: notation.Number) -> str:
        return f"{notation.waves(length_wl)} = {self.distance(length_wl)}"
