"""A Smith chart, round on the usual cell that is twice as tall as it is wide."""

import math
from functools import lru_cache

import numpy as np
from numpy.typing import ArrayLike

from feedline import core

from .. import notation
from ..plots import Complexes, Smith, Stroke
from .canvas import Box, Canvas, Ink
from .curves import DOTS, draw_path
from .glyphs import Look
from .marks import draw_legend, draw_marks, legend_width, place, series_ink

_Label = tuple[int, int, str]

_MARGIN = 3  # Columns each side, for labels.
_FINER_GRID_FROM = 108  # Dots across.
_COARSER_GRID_BELOW = 48


def draw_smith(canvas: Canvas, box: Box, chart: Smith) -> None:
    end = box.x + box.width
    rows = min(box.height - 1, (box.width - 2 * _MARGIN + 1) // 2)
    rows -= 1 - rows % 2  # An odd count puts the real axis through the middle of a row.
    if rows < 3:
        return
    grid, labels = _grid(rows, canvas.look, chart.centre, chart.admittance)
    left = box.x + (box.width - grid.width) // 2
    for row in range(rows):
        canvas.chars[box.y + row][left : left + grid.width] = grid.chars[row]
        canvas.inks[box.y + row][left : left + grid.width] = grid.inks[row]
    area = Box(left + _MARGIN, box.y, 2 * rows - 1, rows)
    for index, trace in reversed(list(enumerate(chart.series))):
        ink = series_ink(trace, index)
        draw_path(canvas, area, (trace.x + 1) / 2, (trace.y + 1) / 2, trace.stroke, ink)
    marks = [((m.x + 1) / 2, (m.y + 1) / 2, m.glyph, m.label) for m in chart.marks]
    marked = [place(area, x, y) for x, y, _, _ in marks]
    for start, row, text in labels:
        x, y = left + start, box.y + row
        # Part of a number is another number, so a label is whole or absent.
        if not any(row == y and 0 <= column - x < canvas.measure(text) for column, row in marked):
            canvas.put(x, y, text)
    draw_marks(canvas, area, marks)
    unit = "G, B in mS" if chart.admittance else "R, X in Ω"
    x = canvas.put(box.x, box.y + rows, unit, Ink.FAINT, end) + 2
    draw_legend(
        canvas, max(x, end - legend_width(canvas, chart.series)), box.y + rows, chart.series, end
    )


@lru_cache(maxsize=4)
def _grid(rows: int, look: Look, centre: float, admittance: bool) -> tuple[Canvas, list[_Label]]:
    grid = Canvas(2 * rows - 1 + 2 * _MARGIN, rows, look)
    area = Box(_MARGIN, 0, 2 * rows - 1, rows)
    values: tuple[float, ...] = (0.5, 1, 2)
    dots = rows * DOTS[look.marker][1]
    if dots >= _FINER_GRID_FROM:
        values = (0.2, *values, 5)
    elif dots < _COARSER_GRID_BELOW:
        values = (1,)
    # The admittance grid is the impedance grid turned half way round.
    turn, scale = (-1, 1000 / centre) if admittance else (1, centre)

    def gamma(normalised: ArrayLike) -> Complexes:
        return turn * core.reflection_coefficient(normalised, 1)

    def label(normalised: complex, text: str) -> _Label:
        at = complex(gamma(normalised))
        column, row = place(area, (at.real + 1) / 2, (at.imag + 1) / 2)
        size = grid.measure(text)
        outward = at.real if abs(at) > 0.99 else 0.0  # Labels on the rim go outside it.
        start = column + 1 if outward > 0.1 else column - (size if outward < -0.1 else size // 2)
        return min(max(start, 0), grid.width - size), row, text

    sweep = np.tan(np.linspace(0, math.pi / 2, 60))
    both_ways = np.concatenate([-sweep[::-1], sweep])
    paths = [gamma(r + 1j * r * both_ways + 1j * both_ways) for r in values]
    paths += [gamma(sweep * (1 + x) + 1j * sign * x) for x in values for sign in (1, -1)]
    grid.put(area.x, rows // 2, "┄" * area.width, Ink.FAINT)
    stroke: Stroke = "solid" if look.marker == "braille" else "dotted"
    for path in (*paths, gamma(1j * both_ways)):
        draw_path(grid, area, (path.real + 1) / 2, (path.imag + 1) / 2, stroke, Ink.FAINT)
    labels = [label(0, "0"), label(math.inf, "∞")]
    for value in values:
        text = notation.compact(value * scale, 3)
        labels += [
            label(value, text),
            label(1j * value, f"+j{text}"),
            label(-1j * value, f"−j{text}"),
        ]
    return grid, labels
