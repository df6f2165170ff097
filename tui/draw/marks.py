"""Markers, their labels and legends, for every kind of chart."""

from collections.abc import Sequence

from feedline.tui.draw.canvas import Box, Canvas, Ink
from feedline.tui.draw.curves import cell_of, put_sample
from feedline.tui.report.plots import Curve, Trace

_COLOURS = (Ink.FIRST, Ink.SECOND, Ink.GOOD)


def series_ink(series: Curve | Trace, index: int) -> Ink:
    return _COLOURS[(index if series.colour is None else series.colour) % len(_COLOURS)]


def legend_width(canvas: Canvas, series: Sequence[Curve | Trace]) -> int:
    """Zero for a lone series, which the title names."""
    names = [one.name for one in series if one.name]
    return sum(canvas.measure(name) + 6 for name in names) - 2 if len(series) > 1 else 0


def draw_legend(canvas: Canvas, x: int, y: int, series: Sequence[Curve | Trace], end: int) -> None:
    for index, one in enumerate(series):
        if one.name and x + 4 < end:
            put_sample(canvas, x, y, one.stroke, series_ink(one, index))
            x = canvas.put(x + 4, y, one.name, end=end) + 2


def place(box: Box, x: float, y: float) -> tuple[int, int]:
    """The column and row at fractions of a box."""
    return box.x + cell_of(x, box.width), box.y + box.height - 1 - cell_of(y, box.height)


def draw_marks(canvas: Canvas, box: Box, marks: Sequence[tuple[float, float, str, str]]) -> None:
    """Each is (x, y, glyph, label), in fractions of the box. One off the scale is an arrow."""
    places = []
    for x, y, glyph, label in marks:
        if not -1e-9 <= y <= 1 + 1e-9:
            glyph = "▲" if y > 0 else "▼"
        elif not -1e-9 <= x <= 1 + 1e-9:
            glyph = "▸" if x > 0 else "◂"
        column, row = place(box, x, y)
        canvas.put(column, row, glyph, Ink.STRONG)
        places.append((column, row, label))
    for column, row, label in reversed(places):
        if label:
            _draw_label(canvas, box, column, row, label)


def _draw_label(canvas: Canvas, box: Box, column: int, row: int, label: str) -> None:
    """Beside its marker, wherever it hides least."""
    size = canvas.measure(label)
    right, left, centre = column + 2, column - size - 1, column - size // 2
    places = [(right, row), (left, row)]
    places += [(x, y) for y in (row - 1, row + 1) for x in (centre, right - 1, left + 1)]
    places = [
        (x, y)
        for x, y in places
        if box.x <= x <= box.x + box.width - size and box.y <= y < box.y + box.height
    ]

    def hidden(start: tuple[int, int]) -> float:
        x, y = start
        chars, inks = canvas.chars[y], canvas.inks[y]
        cost = {Ink.FAINT: 0.1, Ink.STRONG: 100.0, Ink.PLAIN: 10.0}
        touches_text = "".join(chars[x - 1 : x] + chars[x + size : x + size + 1]).strip().isalnum()
        touches_text |= "".join(chars[x + size : x + size + 1]) in ("+", "−")
        covered = sum(cost.get(inks[at], 1.0) for at in range(x, x + size) if chars[at] != " ")
        return covered + 5 * touches_text

    if places and hidden(best := min(places, key=hidden)) < 100:
        canvas.put(*best, label, Ink.STRONG)
