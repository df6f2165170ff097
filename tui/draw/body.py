"""A whole report, fitted to a box."""

from ..plots import Smith
from ..report import Report
from . import prose
from .canvas import Box, Canvas, Ink, Line
from .chart import draw_chart
from .smith import draw_smith

_LEAST_PLOT_ROWS = 9
_ROOMY_ROWS = 30


def remarks(canvas: Canvas, report: Report, width: int) -> list[Line]:
    lines: list[Line] = []
    for warning in report.warnings:
        lines += prose.wrap(canvas, warning, width, Ink.BAD, "! ")
    for note in report.notes:
        lines += prose.wrap(canvas, note, width, Ink.FAINT)
    return lines


def _figures(canvas: Canvas, report: Report, width: int) -> list[Line]:
    lines: list[Line] = []
    if report.verdict:
        holds, reason = report.verdict
        ink, sign = (Ink.GOOD, "✓ ") if holds else (Ink.BAD, "✗ ")
        lines += prose.wrap(canvas, reason, width, ink, sign)
    return (
        lines
        + prose.table(canvas, report.table, width)
        + prose.readings(canvas, report.readings, width)
    )


def text_above(canvas: Canvas, report: Report, width: int) -> list[Line]:
    claim = prose.wrap(canvas, report.claim, width, Ink.PLAIN)
    return claim + _figures(canvas, report, width) + remarks(canvas, report, width)


def appendix(canvas: Canvas, report: Report, width: int) -> list[Line]:
    text = "\n".join(report.appendix())
    return [[], *prose.paragraphs(canvas, text, width)] if text else []


def all_text(canvas: Canvas, report: Report, width: int) -> list[Line]:
    return text_above(canvas, report, width) + appendix(canvas, report, width)


def draw_body(canvas: Canvas, box: Box, report: Report) -> None:
    end = box.x + box.width
    above = text_above(canvas, report, box.width)
    room = box.height - _LEAST_PLOT_ROWS
    if len(above) > room:
        above[room - 1 :] = [[("… press i for the rest", Ink.BAD)]]
    elif box.height >= _ROOMY_ROWS:
        above = [*above, []]
    for row, line in enumerate(above):
        canvas.put_line(box.x, box.y + row, line, end)
    rest = Box(box.x, box.y + len(above), box.width, box.height - len(above))
    rest = _draw_aside(canvas, rest, report)
    if isinstance(report.plot, Smith):
        draw_smith(canvas, rest, report.plot)
    else:
        draw_chart(canvas, rest, report.plot)


def _draw_aside(canvas: Canvas, box: Box, report: Report) -> Box:
    """Draw the column beside the plot, and return the room that is left."""
    if not report.aside:
        return box
    lines = [
        [(item, Ink.PLAIN)] if isinstance(item, str) else prose.reading(*item)
        for item in report.aside
    ]
    width = max(report.aside_width, max(map(canvas.line_width, lines)) + 1)
    for row, line in enumerate(lines[: box.height]):
        canvas.put_line(box.x, box.y + row, line)
    return Box(box.x + width, box.y, box.width - width, box.height)
