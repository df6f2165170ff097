"""A table's lines to cells, and what a cell may hold besides a number."""

import csv
import re

from .headings import unit_named
from .points import FAILED_CELL, NUMBER

_LONGEST_LINE = 20_000
_LONGEST_CELL = 80
TELLING_CELLS = 100  # Enough of a row to tell numbers from words.
_NOT_DATA = re.compile(r'\s*"?(?:[#!%]|//|begin\b|end\b)', re.IGNORECASE)
_UNIT = r"(?:[kmg]?hz|k?(?:ohms?|ω)|db|deg(?:rees?)?|°|rad)"
_WITH_UNIT = re.compile(rf"(.*[\d.ij]) ?({_UNIT})", re.IGNORECASE)
_SPACED_UNIT = re.compile(rf"(?<=\d) +(?={_UNIT}(?!\w))", re.IGNORECASE)
_SIZE = r"[.,]?\d[\d.,]*(?:e[+-]?\d+)?"
_COMPLEX = re.compile(
    rf"\(?(?:([+-]?{_SIZE})(?=[+-]))?([+-]?)(?:[ij]\*?([+-]?{_SIZE})|([+-]?{_SIZE})\*?[ij])\)?",
    re.IGNORECASE,
)


def separator_of(line: str) -> str:
    unquoted = re.sub(r'"[^"]*"', "''", line[:_LONGEST_LINE])
    for separator in ";\t":
        if separator in unquoted.strip():
            return separator
    spaced = re.search(r"\d +[-+.]?\d", unquoted) and not re.search(r"\d[ij]\b", unquoted)
    return "," if "," in unquoted and not spaced else " "


def split_cells(line: str, separator: str) -> list[str]:
    line = line[:_LONGEST_LINE]
    if separator == " ":
        line = _SPACED_UNIT.sub("", line)
    if '"' in line:
        cells = next(
            csv.reader([line.replace("\0", "?")], delimiter=separator, skipinitialspace=True)
        )
    else:
        cells = line.split(None if separator == " " else separator)
    while cells and not cells[-1].strip():
        cells.pop()
    return cells


def split_heading(line: str) -> tuple[list[str], str]:
    """The names and their separator. The comma in S(1,1) separates nothing."""
    line = line[:_LONGEST_LINE].lstrip("#!% ")
    line = re.sub(r"([(\[][\w: ]{1,40})[,;\t]([\w: ]{1,40}[)\]])", "\\1\x1b\\2", line)
    separator = next((mark for mark in ";\t," if mark in line), " ")
    if separator == " ":  # A unit belongs to the name before it.
        line = re.sub(r"(?i)(?<=[\w|)]) +(?=[(\[]|[kmg]?hz\b|ohm)", "", line)
    return [cell.replace("\x1b", ",") for cell in split_cells(line, separator)], separator


def without_unit(cell: str) -> tuple[str, str]:
    found = _WITH_UNIT.fullmatch(cell.strip()) if len(cell) < _LONGEST_CELL else None
    return (found[1], unit_named(found[2]) or "") if found else (cell, "")


def complex_parts(cell: str) -> tuple[str, str] | None:
    """The two numbers of 40-j30 or 0.1+0.2i. The first is empty for j30."""
    found = _COMPLEX.fullmatch(cell.replace(" ", "")) if len(cell) < _LONGEST_CELL else None
    if not found:
        return None
    imaginary = found[3] or found[4]
    negative = (found[2] == "-") != imaginary.startswith("-")
    return found[1] or "", "-" * negative + imaginary.lstrip("+-")


def is_remark(line: str) -> bool:
    return bool(_NOT_DATA.match(line)) and not FAILED_CELL.match(line.lstrip('"'))


def is_number(cell: str) -> bool:
    if NUMBER.fullmatch(cell.strip()):
        return True
    cell = without_unit(cell)[0]
    return bool(NUMBER.fullmatch(cell.strip()) or complex_parts(cell))


def stands_for_a_number(cell: str) -> bool:
    """A failed formula or a NaN makes a damaged row, not a title or a footer."""
    return is_number(cell) or bool(FAILED_CELL.match(cell.strip())) or cell.strip().lower() == "nan"


def is_numbers(line: str) -> bool:
    cells = split_cells(line, separator_of(line))[:TELLING_CELLS]
    count = sum(map(is_number, cells))
    return count >= 2 and count > len(cells) / 2
