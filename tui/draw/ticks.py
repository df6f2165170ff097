"""Round ticks and their labels."""

import math
from functools import lru_cache

from feedline.tui.report.plots import Axis
from feedline.tui.text import notation

_LOG_RUNGS = ((1, 1.2, 1.5, 2, 3, 5, 7), (1, 1.5, 2, 3, 5), (1, 2, 5), (1, 3), (1,))
_LEAST_USE = 0.8  # Of the rows on offer.


@lru_cache(maxsize=64)
def ticks(axis: Axis, most: int) -> tuple[tuple[float, str], ...]:
    """About `most` values at the most, with their labels."""
    most = max(most, 3)
    if axis.log:
        return tuple((value, _label(value, 3)) for value in _log_values(axis, most))
    step = _step(axis, most)
    first, last = math.ceil(axis.low / step - 1e-9), math.floor(axis.high / step + 1e-9)
    values = [index * step for index in range(first, last + 1)]
    size = max(abs(axis.low), abs(axis.high))
    digits = min(math.ceil(math.log10(max(size / step, 1))) + 3, 16)
    if axis.unit == "MHz" and step >= 1e-6:
        places = max(-math.floor(math.log10(step) + 1e-9), 0)
        return tuple((value, f"{value:.{places}f}") for value in values)
    if axis.unit in ("λ", "MHz"):
        return tuple((value, notation.number(value, digits)) for value in values)
    return tuple((value, _label(value, digits)) for value in values)


def _label(value: float, digits: int) -> str:
    if 1e-3 <= abs(value) < 1000:
        return notation.number(value, digits)
    return notation.si(value, "", digits).replace(" ", "")


def _step(axis: Axis, most: int) -> float:
    least = (axis.high - axis.low) / (most - 1) * (1 - 1e-9)
    if axis.step:
        return axis.step * 2.0 ** max(math.ceil(math.log2(least / axis.step)), 0)
    decade = 10.0 ** math.floor(math.log10(least))
    return next(rung * decade for rung in (1, 2, 5, 10) if rung * decade >= least)


def _log_values(axis: Axis, most: int) -> list[float]:
    decades = range(math.floor(math.log10(axis.low)), math.ceil(math.log10(axis.high)) + 1)
    for rungs in _LOG_RUNGS[axis.high > 3 * axis.low :]:
        values = [float(f"{rung}e{decade}") for decade in decades for rung in rungs]
        values = [v for v in values if axis.low * (1 - 1e-9) <= v <= axis.high * (1 + 1e-9)]
        if len(values) <= most:
            break
    return values[:: math.ceil(len(values) / most)]


@lru_cache(maxsize=64)
def on_rows(axis: Axis, rows: int) -> tuple[Axis, int]:
    """The axis, and how many rows to use, so that ticks fall evenly and exactly on rows.

    A tick half a row out would put a marker just above zero on a different row from zero.
    """
    if axis.log:
        decades = math.log10(axis.high / axis.low)
        even = (rows - 1) // round(decades) * round(decades) + 1 if decades % 1 == 0 else rows
        return axis, even if even >= _LEAST_USE * rows else rows
    span = axis.high - axis.low
    decade = 10.0 ** math.floor(math.log10(span / 10))
    steps = [axis.step] if axis.step else [rung * decade for rung in (1, 2, 5, 10, 20, 50)]
    fits = []
    for step in steps:
        for per_step in range(max(2, rows // 10), rows // 2 + 1):
            row = step / per_step
            low, high = math.floor(axis.low / row + 1e-9), math.ceil(axis.high / row - 1e-9)
            if _LEAST_USE * rows <= high - low + 1 <= rows and span / step >= 3:
                fits.append(
                    (high - low + 1, -per_step, Axis(low * row, high * row, axis.unit, step=step))
                )
    if not fits:
        return axis, rows
    used, _, fitted = max(fits, key=lambda fit: fit[:2])
    return fitted, used
