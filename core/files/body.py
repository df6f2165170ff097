"""The rows of a table, below its heading."""

import math
import re
from array import array
from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np

from .._arrays import Reals
from .cells import (
    TELLING_CELLS,
    complex_parts,
    is_remark,
    split_cells,
    stands_for_a_number,
    without_unit,
)
from .headings import SCALES, Column
from .points import MeasurementError, Rows, not_numbers, refuse_too_wordy
from .text import Line

_MOST_SAMPLES = 2000
_NOT_PLAIN = re.compile(r"[^\d.,eE+\- ]")
_WRITTEN = re.compile(r"[+-]?\d*(?:\.(\d*))?(?:[eE]([+-]?\d{1,2}))?")


@dataclass(frozen=True)
class Field:
    """A number in each row: a whole cell, or the real (0) or imaginary (1) part of one."""

    index: int
    column: Column
    part: int | None = None

    def read(self, cells: list[str]) -> tuple[str, float]:
        """The number as written, and its own unit's scale; 0 if it has none."""
        text, unit = without_unit(cells[self.index])
        scale = SCALES.get(self.column.role, {}).get(unit, 0.0)
        if unit and not scale:
            return cells[self.index], 0.0  # Refused later, as not a number.
        parts = complex_parts(text)
        if self.part is not None:
            text = (parts or (text, "0"))[self.part] or "0" * bool(parts)
        elif parts and not parts[0] and self.column.role == "x":
            text = parts[1]
        return text, scale

    def rounded(self, cells: list[str]) -> tuple[float, float]:
        """The value, and the most that rounding can have moved it. NaN if it is not plain."""
        text, scale = self.read(cells) if self.index < len(cells) else ("", 0.0)
        if re.fullmatch(r"[+-]?[1-9]\d{0,2},\d{3}", text.strip()):  # Decimals, or thousands?
            return math.nan, math.nan
        text, scale = text.strip().replace(",", "."), scale or self.column.scale
        found = _WRITTEN.fullmatch(text) if len(text) < 40 else None
        if not found or not re.match(r"[+-]?\.?\d", text):
            return math.nan, math.nan
        return float(text) * scale, 0.5 * scale * 10.0 ** (int(found[2] or 0) - len(found[1] or ""))


class Body:
    """The wanted fields of every row, and whole rows at even steps for checking the rest."""

    def __init__(self, fields: list[Field], width: int, separator: str) -> None:
        self.rows = Rows()
        self.samples: list[tuple[int, list[str]]] = []
        self._fields, self._width, self._separator = fields, width, separator
        self._scaled, self._scales = array("i"), array("d")  # The cells that have their own unit.

    def read(self, lines: Iterable[Line], heading: str = "") -> None:
        indexes, width = [field.index for field in self._fields], self._width
        # A row that stops at a wanted cell may have been cut off within it.
        fewest, step, wordy = min(width, max(indexes) + 2), 1, 0
        has_parts = any(field.part is not None for field in self._fields)
        words: Line | None = None  # A footer, if no data follows it.
        for number, line in lines:
            if line == heading or is_remark(line):
                continue
            cells = split_cells(line, self._separator)
            if not any(map(stands_for_a_number, cells[:TELLING_CELLS])):
                words = words or (number, line) if self.rows.places else None
                refuse_too_wordy(wordy := wordy + 1)
                continue
            if words:
                raise not_numbers(*words)
            if len(cells) < fewest or (len(cells) > width and self._separator in ", "):
                commas = len(cells) > width and self._separator == ","
                raise MeasurementError(
                    f"line {number}: expected {width} values, found {len(cells)}"
                    + "; are its decimal commas unquoted?" * commas
                )
            if len(self.rows.places) % step == 0:
                self.samples.append((number, cells[:TELLING_CELLS]))
                if len(self.samples) == 2 * _MOST_SAMPLES:
                    self.samples, step = self.samples[::2], 2 * step
            wanted = [cells[index] for index in indexes]
            if has_parts or _NOT_PLAIN.search("".join(wanted)):
                wanted = self._without_units(cells)
            self.rows.add(number, wanted)

    def _without_units(self, cells: list[str]) -> list[str]:
        texts = []
        for place, field in enumerate(self._fields, len(self.rows.places) * len(self._fields)):
            text, scale = field.read(cells)
            texts.append(text)
            if scale:
                self._scaled.append(place)
                self._scales.append(scale)
        return texts

    def columns(self) -> tuple[Reals, set[int]]:
        """The values in Hz, ohms and degrees; and which fields have a stated unit."""
        values = self.rows.columns(decimal_comma_likely=self._separator == ";")
        rows, fields = np.divmod(np.array(self._scaled, dtype=np.intc), len(self._fields))
        scales, stated = np.array(self._scales), set[int]()
        for place, field in enumerate(self._fields):
            own = fields == place
            if field.column.unit or own.any():
                stated.add(place)
                scale = np.full(values.shape[1], field.column.scale if field.column.unit else 0.0)
                if not field.column.unit and len(np.unique(scales[own])) == 1:
                    scale[:] = 1.0 if place else scales[own][0]
                scale[rows[own]] = scales[own]
                self.rows.refuse(scale == 0, "a value has no unit, where other rows differ in it")
                with np.errstate(over="ignore"):
                    values[place] *= scale
        return values, stated
