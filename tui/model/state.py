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


@dataclass(frozen=True, repr=False)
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
        return self.line.z0 if self.feed.wires else self.feed.z0

    @property
    def freq_hz(self) -> float:
        return self.band.freq_hz

    @property
    def ref(self) -> float:
        """What a meter is calibrated to."""
        return self.radio.ref or 50.0

    @property
    def lossy(self) -> bool:
        feed = self.feed
        return bool(feed.cable or feed.wires or any(feed.k or ()) or (feed.loss and feed.loss.db))

    @property
    def line_name(self) -> str:
        if self.feed.cable:
            return self.feed.cable.name
        if self.feed.wires:
            return f"{notation.ohms(self.z0, 3)} open wire"
        return f"{'lossy' if self.lossy else 'lossless'} {notation.ohms(self.z0)} line"

    @cached_property
    def line(self) -> core.Line:
        feed = self.feed
        if feed.cable:
            return replace(feed.cable.line, z0=feed.z0, vf=feed.vf)
        if feed.wires:
            return core.open_wire(*feed.wires, feed.vf)
        if feed.k:
            return core.KLine(feed.z0, feed.vf, *feed.k)
        if feed.loss and feed.loss.db:
            per_m = feed.loss.db_per_m(feed.length.metres(self.freq_hz, feed.vf))
            return core.FigureLine(feed.z0, feed.vf, per_m, feed.loss.freq_hz)
        return core.Line(feed.z0, feed.vf)

    def chain_with(self, main_length_m: float) -> core.Chain:
        main = core.Piece("line", self.line, main_length_m)
        return core.Chain(tuple(link.piece or main for link in self.feed.chain))

    @cached_property
    def chain(self) -> core.Chain:
        return self.chain_with(self.real_length_m)

    @cached_property
    def measured_chain(self) -> core.Chain:
        """What lay between the antenna and a measurement at the input."""
        through = self.source.through
        return self.chain_with(through.metres(self.freq_hz, 1)) if through else self.chain

    @property
    def _one_line(self) -> bool:
        return len(self.feed.chain) == 1 and not self.source.through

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
        """The antenna's own impedance."""
        if self.source.at == "load":
            return self.given
        if self._one_line:
            return complex(self.section.load_impedance(self.given))
        return complex(self.measured_chain.load_impedance(self.given, self.freq_hz))

    @cached_property
    def z_in(self) -> complex:
        """Into the main line alone, with the antenna on its far end."""
        measured = self.source.at == "input" and self._one_line
        return self.given if measured else complex(self.section.input_impedance(self.load))

    @cached_property
    def z_radio(self) -> complex:
        """Into the whole chain."""
        if self.source.at == "input" and not self.source.through:
            return self.given
        if self._one_line:
            return self.z_in
        return complex(self.chain.input_impedance(self.load, self.freq_hz))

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

    def gaps(self, end: str = "load") -> tuple[Reals, Reals]:
        """The low and high frequencies of each stretch where the file says nothing of an end."""
        if not (self.source.file and self.shown.has_load):
            return np.empty(0), np.empty(0)
        chains = [self.measured_chain] * (self.source.at == "input") + [self.chain] * (
            end == "input"
        )
        metres_in_air = [
            sum(p.length_m / p.line.vf for p in chain.pieces if isinstance(p, core.Piece))
            for chain in chains
        ]
        return self.source.file.gaps(max(metres_in_air, default=0) / core.SPEED_OF_LIGHT)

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
