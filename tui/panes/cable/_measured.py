"""The open file as a measured cable, in the user's lengths."""

from __future__ import annotations

import math
from dataclasses import dataclass
from functools import lru_cache

from feedline import core
from feedline.tui.inputs.measuring import PAIR
from feedline.tui.model import calibrations, changes
from feedline.tui.model.state import State
from feedline.tui.model.subjects import Source
from feedline.tui.text import notation as n
from feedline.tui.text.length import METRES, Length
from feedline.tui.text.quantities import InputError

_WORST_TO_TAKE = 0.2  # Of the residual.

_corrected = lru_cache(maxsize=1)(calibrations.corrected)


@lru_cache(maxsize=3)
def _analysed(
    sweep: core.Measurement, pair: core.Measurement | None, rough_delay_s: float | None
) -> tuple[core.CableFit, core.Reflectogram]:
    fit = core.fit_cable(sweep, pair, rough_delay_s=rough_delay_s)
    return fit, core.Reflectogram(sweep, fit)


@dataclass(frozen=True)
class Measured:
    state: State
    sweep: core.Measurement
    fit: core.CableFit
    time: core.Reflectogram

    @property
    def stated_m(self) -> float | None:
        """The length that the user has given, if it is a physical one."""
        length = self.state.feed.length
        return None if length.electrical else length.value * METRES[length.unit] or None

    @property
    def length_at_vf_m(self) -> float:
        return self.fit.length_at_vf(self.state.feed.vf)

    @property
    def vf_for_length(self) -> float:
        return self.fit.vf_for_length(self.stated_m) if self.stated_m else math.nan

    @property
    def vf(self) -> float:
        """For distances. Where VF is still that of air, a given length is the better guide."""
        found = self.vf_for_length
        return found if self.state.feed.vf == 1 and 0.4 < found < 1 else self.state.feed.vf

    @property
    def metres_a_second(self) -> float:
        """Of an echo, which loss makes a little slower than the nominal VF."""
        slowing = self.fit.nominal_delay_s / self.fit.delay_s if self.fit.end else 1
        return core.SPEED_OF_LIGHT * self.vf * slowing

    @property
    def range_m(self) -> float:
        return self.time.range_s * self.metres_a_second

    @property
    def resolution_m(self) -> float:
        return self.time.resolution_s * self.metres_a_second

    @property
    def line(self) -> core.KLine:
        return self.fit.line(self.stated_m or self.length_at_vf_m)

    @property
    def is_sound(self) -> bool:
        """Whether the fit is good enough to name a cable or to cut by."""
        return self.fit.residual <= _WORST_TO_TAKE and self.fit.z0_doubt <= 0.1 * self.fit.z0

    def place(self, echo: core.Echo) -> str:
        return self.tape(round(echo.delay_s * self.metres_a_second, 2))

    def tape(self, metres: float, digits: int = 4) -> str:
        """To no more figures than a sweep can give."""
        return n.distance(float(f"{metres:.{digits}g}"), self.state.feed.length.imperial)


def measured(state: State) -> Measured:
    """A key refits nothing, unless Length has come to point at another alias."""
    assert state.source.file, "the callers have one open"
    sweep, file = state.source.file.data, PAIR.of(state)
    pair = file and _corrected(file, None if state.source.device else state.source.cal).data
    try:
        plain = Measured(state, sweep, *_analysed(sweep, pair, None))
    except ValueError as error:
        raise InputError(str(error)) from error
    if not plain.stated_m:
        return plain
    rough_s = plain.stated_m / core.SPEED_OF_LIGHT / (state.feed.vf if state.feed.vf < 1 else 0.72)
    own_s, lap_s = plain.fit.nominal_delay_s, plain.time.range_s
    laps = round((rough_s - own_s) / lap_s) if own_s > 0 else 0
    if (not laps and not plain.fit.alias_delays_s) or abs(laps) > 1000:
        return plain
    hint_s = own_s + laps * lap_s
    if not 0 < hint_s < 1.6 * rough_s < 1.6**2 * hint_s:
        return plain
    return Measured(state, sweep, *_analysed(sweep, pair, hint_s))


def as_main_line(found: Measured) -> State:
    """The sweep is of the cable and not of a load, so the file is closed."""
    state = found.state
    if not found.is_sound:
        raise InputError("this sweep does not fit a line well enough to cut by")
    line, length = found.line, state.feed.length
    if not 0.4 <= line.vf <= 1:
        raise InputError(f"that Length would need a VF of {n.number(line.vf, 3)}; correct it first")
    if not found.stated_m:
        unit = "ft" if length.imperial else "m"
        length = Length(float(f"{found.length_at_vf_m / METRES[unit]:.5g}"), unit)
    z0, vf = (float(f"{value:.5g}") for value in (line.z0, line.vf))
    k = tuple(round(value, 6) for value in (line.k0, line.k1, line.k2))
    state = changes.with_load(changes.at_end(changes.with_cable(state, None), "load"), Source.typed)
    return PAIR.put(state, None).but(z0=z0, vf=vf, k=k, length=length, span=None)


def options_for(found: Measured) -> str | None:
    try:
        feed = as_main_line(found).feed
    except InputError:  # The warnings have said why.
        return None
    k, length = ",".join(map(n.exact, feed.k or ())), n.exact_length(feed.length)
    return f"--z0 {n.exact(feed.z0)} --vf {n.exact(feed.vf)} --k {k} --length {length}"


def adopt(state: State) -> tuple[State, str]:
    if not state.source.file:
        raise InputError("open a sweep of the cable first (o)")
    found = measured(state)
    taken = as_main_line(found)
    line = f"{n.length(taken.feed.length)} at VF {n.number(taken.feed.vf, 3)}"
    said = f"every pane now has this line, {line}; u brings the sweep back"
    if taken.feed.vf == 1:
        said += ". Its VF is still 1: give its Length or VF before you cut"
    return taken, said
