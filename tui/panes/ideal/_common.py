"""What the property panes share."""

import cmath
import math
from collections.abc import Sequence

import numpy as np

from feedline import core
from feedline.tui.model.arrays import Reals
from feedline.tui.model.state import State
from feedline.tui.report import Columns, Reading
from feedline.tui.report.plots import Axis, Mark, Plot, Trace, round_up
from feedline.tui.text import notation as n

_SWR_LIKE_A_POLE = 100  # Past this, X swings from end to end within one dot of the plot.
_PATH_POINTS = 401


def input_readings(state: State) -> list[Reading]:
    z = state.ideal_z_in
    return [
        ("Zin", n.impedance(z)),
        ("|Zin|", n.ohms(abs(z))),
        ("phase", n.degrees(core.phase_deg(z))),
    ]


def nearest_multiple(state: State, every_wl: float) -> float:
    """No cable at all qualifies, but is no use as a length to snap to."""
    if core.same_length(state.length_wl, 0):
        return 0.0
    return float(core.nearest_length(state.length_wl, every_wl, every_wl))


def length_verdict(state: State, nearest_wl: float, name: str) -> tuple[bool, str]:
    if core.same_length(state.length_wl, nearest_wl):
        return True, f"holds: the length is {name}"
    gap = state.length_wl - nearest_wl
    side = "over" if gap > 0 else "short of"
    return False, f"not here: {state.distance(abs(gap))} {side} {state.both_lengths(nearest_wl)}"


def poles(load: complex, z0: float) -> tuple[float, float] | None:
    """Where Z2 against length is infinite, or too nearly so to join up."""
    if core.swr(load, z0) < _SWR_LIKE_A_POLE:
        return None
    return float(core.real_lengths(load, z0)[0]), 0.5


def ohms_in_view(state: State) -> float:
    """Room for the highest impedance along the line, unless that would flatten all the rest."""
    return round_up(1.2 * state.z0 * min(float(core.swr(state.load, state.z0)), 6))


def path(state: State, start_wl: float, length_wl: float) -> tuple[Reals, Reals, Reals]:
    """Length, R and X along a stretch of line. Past one lap the path only repeats itself."""
    lengths = start_wl + np.linspace(0, min(length_wl, 0.5), _PATH_POINTS)
    z = core.input_impedance(state.load, lengths, state.z0)
    return lengths, z.real, core.reactance(z)


def path_columns(state: State, *stretches: tuple[float, float]) -> Columns:
    parts = np.hstack([path(state, *stretch) for stretch in stretches])
    return dict(zip(("length_wl", "r_ohm", "x_ohm"), parts, strict=True))


def path_plot(
    state: State, legs: Sequence[tuple[str, float, float]], stops: Sequence[tuple[str, complex]]
) -> Plot:
    """Stretches of line (name, start, length) as paths in the plane of R and X."""
    top = ohms_in_view(state)
    height = round_up(top / 2)
    traces = []
    for index, (name, start, length) in enumerate(legs):
        lengths, r, x = path(state, start, length)
        if pole := poles(state.load, state.z0):
            laps = np.floor((lengths - pole[0]) / pole[1])
            x = np.where(np.diff(laps, prepend=laps[0]) != 0, math.nan, x)
        traces.append(Trace(name, r, x, "dashed" if index else "solid"))
    names: dict[str, tuple[complex, list[str]]] = {}
    for name, z in stops:
        names.setdefault(n.impedance(z), (z, []))[1].append(name)
    marks = [
        Mark(z.real, 0.0 if cmath.isinf(z) else z.imag, " = ".join(same))
        for z, same in names.values()
    ]
    x_axis, y_axis = Axis(0, top, "Ω"), Axis(-height, height, "Ω")
    return Plot("X against R", x_axis, y_axis, traces, marks, level=0)
