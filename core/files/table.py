"""CSV and its kin, from analysers and spreadsheets."""

import csv
import re
from dataclasses import dataclass

import numpy as np

from .._arrays import Complexes, Reals
from ..measurement import Measurement
from . import headings
from .points import FAILED_CELL, NUMBER, MeasurementError, Rows, quoted
from .text import Lines

_MOST_TITLE_LINES = 500
_LONGEST_LINE = 20_000
_NOT_DATA = re.compile(r'\s*"?(?:[#!%]|//|begin\b|end\b)', re.IGNORECASE)
# The pairs of columns that give an impedance, best first.
_PAIRS = (
    ("r", "x"),
    ("re", "im"),
    ("db", "phase"),
    ("rho", "phase"),
    ("return_loss", "phase"),
    ("z", "z_angle"),
    ("first", "second"),
)
_NEEDS = "a load needs a frequency with R and X, or with S11 as a complex number"
_SPELLED = {"hz": "Hz", "mhz": "MHz"}
_LARGEST_REFLECTION = 1.5  # Even uncalibrated.


@dataclass(frozen=True)
class _Heading:
    index: int
    cells: list[str]
    roles: list[str | None]

    @property
    def pair(self) -> tuple[str, str] | None:
        return next((pair for pair in _PAIRS if set(pair) <= set(self.roles)), None)

    def cell(self, role: str) -> str:
        return self.cells[self.roles.index(role)]


def _separator(line: str) -> str:
    unquoted = re.sub(r'"[^"]*"', "''", line)
    for separator in ";\t":
        if separator in unquoted.strip():
            return separator
    return "," if "," in unquoted and not re.search(r"\d +[-+.]?\d", unquoted) else " "


def _cells(line: str, separator: str) -> list[str]:
    line = line[:_LONGEST_LINE]
    if '"' in line:
        cells = next(
            csv.reader([line.replace("\0", "?")], delimiter=separator, skipinitialspace=True)
        )
    else:
        cells = line.split(None if separator == " " else separator)
    while cells and not cells[-1].strip():
        cells.pop()
    return cells


def _heading(lines: Lines) -> _Heading | None:
    """The first line that names a frequency and what goes with it."""
    partial = None
    for index, (_, line) in enumerate(lines[:_MOST_TITLE_LINES]):
        if _is_numbers(line):
            break
        line = line.lstrip("#!% ")
        separator = next((mark for mark in ";\t," if mark in line), " ")
        if separator == " ":  # A unit belongs to the name before it.
            line = re.sub(r"(?i)(?<=\w) +(?=[(\[]|[kmg]?hz\b|ohm)", "", line)
        cells = _cells(line, separator)
        found = _Heading(index, cells, [headings.role(cell) for cell in cells])
        if "freq" in found.roles and (found.pair or "transmission" in found.roles):
            return found
        if "freq" in found.roles and separator != " " and not any(map(_is_number, cells)):
            partial = found
    return partial


def has_heading(lines: Lines) -> bool:
    found = _heading([line for line in lines[:_MOST_TITLE_LINES] if line[1][0] not in "!#"])
    return bool(found and found.pair)


def _is_remark(line: str) -> bool:
    return bool(_NOT_DATA.match(line)) and not FAILED_CELL.match(line.lstrip('"'))


def _is_number(cell: str) -> bool:
    return bool(NUMBER.fullmatch(cell.strip()))


def _stands_for_a_number(cell: str) -> bool:
    """A failed formula or a NaN makes a damaged row, not a title or a footer."""
    return (
        _is_number(cell) or bool(FAILED_CELL.match(cell.strip())) or cell.strip().lower() == "nan"
    )


def _is_numbers(line: str) -> bool:
    cells = _cells(line, _separator(line))
    count = sum(map(_is_number, cells))
    return count >= 2 and count > len(cells) / 2


def _rows(lines: Lines, wanted: list[int], width: int, heading: str = "") -> tuple[Rows, str]:
    """The wanted cells of each row of data, and the separator between them."""
    lines = [line for line in lines if line[1] != heading and not _is_remark(line[1])]
    separator = next((_separator(line) for _, line in lines if _is_numbers(line)), ",")
    rows, last = Rows(), max(wanted)
    words: tuple[int, str] | None = None  # A footer, if no data follows it.
    for number, line in lines:
        cells = _cells(line, separator)
        if not any(map(_stands_for_a_number, cells)):
            words = words or (number, line) if rows.cells else None
            continue
        if words:
            raise MeasurementError(f"line {words[0]}: {quoted(words[1])} is not a row of numbers")
        # A row that stops at a wanted cell may have been cut off within it.
        if len(cells) < min(width, last + 2) or (len(cells) > width and separator in ", "):
            hint = "; are its decimal commas unquoted?" * (len(cells) > width and separator == ",")
            raise MeasurementError(
                f"line {number}: expected {width} values, found {len(cells)}{hint}"
            )
        rows.add(number, [cells[index] for index in wanted])
    return rows, separator


def _guess_unit(freq: Reals) -> str:
    if freq.max() >= 1e5:
        return "hz"
    if freq.max() > 3000:
        raise MeasurementError(
            f"{freq.max():g} could be kHz or MHz; put the unit in the heading, as in Freq(kHz),R,X"
        )
    return "mhz"


def _unnamed_pair(rows: Rows, unit: str, first: Reals, second: Reals) -> tuple[Complexes, str]:
    if np.hypot(first, second).max() > _LARGEST_REFLECTION:
        if np.median(first) < 0:
            raise MeasurementError("its second column is negative, so is not R; add a heading row")
        return rows.impedances(first, second), "R, X"
    if unit != "hz":
        raise MeasurementError(
            "its columns could be R and X, or S11; add a heading such as MHz,R,X or "
            "MHz,S11 real,S11 imag"
        )
    return rows.reflections("ri", first, second), "S11 real, imaginary"


def _named_pair(rows: Rows, heading: _Heading, first: Reals, second: Reals) -> Complexes:
    assert heading.pair, "the caller has checked"
    kind = heading.pair[0]
    if kind == "r":
        return rows.impedances(first, second)
    if kind == "z":
        return rows.pairs("ma", first, second)
    if kind == "return_loss":
        if not headings.is_signed(heading.cell("phase")) and (second >= 0).all():
            raise MeasurementError(
                "its phase has no sign, so the sign of X is unknown; export Rs and Xs, or ±Phase"
            )
        first = first if np.median(first) < 0 else -first  # Makers differ on its sign.
    return rows.reflections({"re": "ri", "rho": "ma"}.get(kind, "db"), first, second)


def _checked_roles(heading: _Heading, number: int) -> list[str]:
    if "transmission" in heading.roles:
        raise MeasurementError(f"line {number}: it is a transmission scan, not a load")
    if not heading.pair:
        cause = "the sign of X is unknown" if "unsigned_x" in heading.roles else _NEEDS
        raise MeasurementError(
            f"line {number}: the columns are {quoted(','.join(heading.cells))}; {cause}"
        )
    for role in heading.pair:
        if heading.roles.count(role) > 1:
            name = quoted(heading.cell(role))
            raise MeasurementError(f"line {number}: more than one column is like {name}; keep one")
    return ["freq", *heading.pair, *(["source"] if "source" in heading.roles else [])]


def _read_headed(lines: Lines, heading: _Heading) -> Measurement:
    number, written = lines[heading.index]
    roles = _checked_roles(heading, number)
    wanted = [heading.roles.index(role) for role in roles]
    below = lines[heading.index + 1 :]
    rows, separator = _rows(below, wanted, len(heading.cells), written)
    columns = rows.columns(decimal_comma_likely=separator == ";")
    if "source" in roles and not (same := columns[3] == columns[3].min()).all():
        rows.warnings.append(f"The file has several sources; source {columns[3].min():g} is used.")
        columns, rows.places = columns[:, same], np.array(rows.places)[same].tolist()
    freq, first, second = columns[:3]
    units_row = _cells(below[0][1], separator)[wanted[0] : wanted[0] + 1]
    unit = next(
        filter(None, map(headings.frequency_unit, [heading.cell("freq"), *units_row])), None
    )
    if not unit:
        unit = _guess_unit(freq)
        rows.warnings.append(f"The frequency has no unit: read as {_SPELLED[unit]}.")
    if roles[1] == "first":
        z, meaning = _unnamed_pair(rows, unit, first, second)
        rows.warnings.append(f"The real and imaginary columns are read as {meaning}.")
    else:
        z = _named_pair(rows, heading, first, second)
    return rows.measurement(freq, unit, z)


def _read_bare(lines: Lines) -> Measurement:
    top = enumerate(lines[:_MOST_TITLE_LINES])
    start = next((index for index, (_, line) in top if _is_numbers(line)), None)
    if start is None:
        raise MeasurementError("it has no rows of numbers: not a Touchstone, AntScope or CSV file")
    number, line = lines[start]
    separator = _separator(line)
    width = len(_cells(line, separator))
    if start:  # Columns with names that we do not know must not be guessed at.
        above = _cells(lines[start - 1][1], separator)
        known = any(headings.role(cell) for cell in above)
        if len(above) == width and (separator != " " or known):
            names = quoted(lines[start - 1][1])
            raise MeasurementError(f"line {lines[start - 1][0]}: the columns are {names}; {_NEEDS}")
    if width < 3:
        raise MeasurementError(f"line {number}: it has {width} columns; {_NEEDS}")
    rows, _ = _rows(lines[start:], [0, 1, 2], width)
    freq, first, second = rows.columns(decimal_comma_likely=separator == ";")
    unit = _guess_unit(freq)
    z, meaning = _unnamed_pair(rows, unit, first, second)
    if width > 3 and (meaning == "R, X" or width not in (5, 9)):  # S21 and the rest may follow S11.
        raise MeasurementError(f"line {number}: {width} columns have no names; add a heading row")
    rows.warnings.append(f"No heading: read as {_SPELLED[unit]}, {meaning}.")
    return rows.measurement(freq, unit, z)


def read_table(lines: Lines) -> Measurement:
    heading = _heading(lines)
    return _read_headed(lines, heading) if heading else _read_bare(lines)
