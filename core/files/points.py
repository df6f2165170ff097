"""From rows of text to a checked measurement: the part that every format shares."""

import re
from collections.abc import Sequence

import numpy as np

from .._arrays import OPEN, Complexes, Flags, Reals, rectangular
from ..impedance import polar
from ..measurement import Measurement
from ..reflection import impedance_from_reflection

MAX_POINTS = 500_000
MAX_HZ = 1e12
HERTZ = {"hz": 1.0, "khz": 1e3, "mhz": 1e6, "ghz": 1e9}
NUMBER = re.compile(r"[+-]?[.,]?\d[\d.,' ]*(?:[ed][+-]?\d+)?", re.IGNORECASE)
# A failed formula looks like a comment, but is a damaged row.
FAILED_CELL = re.compile(r"#(?:ref!|value!|div/0!|name\?|num!|null!|n/a|#+[,;\t])", re.IGNORECASE)
_LEADING_GROUP = r"(?m)^[+-]?[1-9]\d{0,2}"


class MeasurementError(ValueError):
    """A file that cannot be read as a load. The message names the cause."""


def quoted(text: str) -> str:
    return repr(text if len(text) <= 40 else f"{text[:40]}...")


def refuse_too_many(points: int) -> None:
    if points > MAX_POINTS:
        raise MeasurementError(f"it has more than the limit of {MAX_POINTS:,} points")


class Rows:
    """Rows of numbers as they were written, and where each one stood."""

    def __init__(self, place: str = "line") -> None:
        self.cells: list[str] = []  # Flat, since a list for each row would keep the collector busy.
        self.places: list[int] = []
        self.warnings: list[str] = []
        self._place = place

    def add(self, place: int, cells: Sequence[str]) -> None:
        self.places.append(place)
        self.cells += cells

    def error(self, row: int, cause: str) -> MeasurementError:
        return MeasurementError(f"{self._place} {self.places[row]}: {cause}")

    def refuse(self, bad: Flags, cause: str) -> None:
        if bad.any():
            raise self.error(int(bad.argmax()), cause)

    def columns(self, decimal_comma_likely: bool) -> Reals:
        """The numbers, one array row for each column of the file."""
        if not self.cells:
            raise MeasurementError("it has no rows of measurements")
        refuse_too_many(len(self.places))
        cells, width = self.cells, len(self.cells) // len(self.places)
        try:
            values = np.fromiter(map(float, cells), np.float64, len(cells))
        except ValueError:
            plain = self._plain(cells, width, decimal_comma_likely)
            values = np.array(
                [self._float(text, cells[i], i // width) for i, text in enumerate(plain)]
            )
        values = values.reshape(-1, width)
        self.refuse(np.isnan(values).sum(axis=1) > 0, "NaN is not a measurement")
        return values.T

    def _float(self, text: str, written: str, row: int) -> float:
        try:
            return float(text)
        except ValueError:
            cause = (
                f"{quoted(written)} is not a number" if written.strip() else "a value is missing"
            )
            raise self.error(row, cause) from None

    def _plain(self, cells: list[str], width: int, decimal_comma_likely: bool) -> list[str]:
        """The numbers with a decimal point and no grouping, as the whole file shows them to be."""
        text = "\n".join(" ".join(cell.split()) for cell in cells)
        text = re.sub(r"(?<=\d)[ '](?=\d{3}(?!\d))", "", text)
        text = re.sub(r"(?<=\d)[dD](?=[+-]?\d)", "e", text)
        if grouped := re.search(rf"{_LEADING_GROUP}([.,])\d{{3}}[.,]\d", text):
            whole = rf"{_LEADING_GROUP}(?:[{grouped[1]}]\d{{3}})+(?![\d{grouped[1]}])"
            text = re.sub(whole, lambda found: found[0].replace(grouped[1], ""), text)
        else:
            either_way = re.compile(rf"{_LEADING_GROUP}([.,])\d{{3}}$")
            certain = either_way.sub("", text)
            decimal_marks = [mark for mark in ".," if mark in certain]
            decimal_marks = decimal_marks or ["," if decimal_comma_likely and "," in text else "."]
            for found in either_way.finditer(text):
                if found[1] not in decimal_marks:
                    small, large = float(found[0].replace(",", ".")), found[0].replace(found[1], "")
                    raise self.error(
                        text.count("\n", 0, found.start()) // width,
                        f"{found[0]} could be {small:g} or {large}; "
                        "save the file without thousands separators",
                    )
        return text.replace(",", ".").split("\n")

    def pairs(self, form: str, first: Reals, second: Reals) -> Complexes:
        """Complex values from Touchstone's three forms: ri, ma and db."""
        if form == "db":
            self.refuse(first > 200, "over 200 dB is not a measurement")
            first = 10 ** (first / 20)
        self.refuse((np.abs(first) > 1e30) | (np.abs(second) > 1e30), "a value is out of range")
        if form == "ri":
            return rectangular(first, second)
        self.refuse(first < 0, "a magnitude is negative; are these really magnitudes and angles?")
        return polar(first, second)

    def reflections(self, form: str, first: Reals, second: Reals, ohms: float = 50.0) -> Complexes:
        return impedance_from_reflection(self.pairs(form, first, second), ohms)

    def impedances(self, r: Reals, x: Reals) -> Complexes:
        is_open = np.isinf(r) | np.isinf(x)
        return np.where(
            is_open, OPEN, self.pairs("ri", np.where(is_open, 0, r), np.where(is_open, 0, x))
        )

    def measurement(self, freq: Reals, unit: str, z: Complexes, ohms: float = 50.0) -> Measurement:
        """Check, sort and flag the points."""
        self.refuse(freq < 0, "the frequency is negative")
        self.refuse(freq > MAX_HZ / HERTZ[unit], "the frequency is over 1 THz; is its unit right?")
        freq_hz = np.round(freq * HERTZ[unit], 3)  # So that 14.1 MHz is 14100000 Hz.
        if freq_hz.max() < 1:
            raise MeasurementError("it has no point at 1 Hz or above")
        order = np.argsort(freq_hz, kind="stable")
        first = np.append(True, np.diff(freq_hz[order]) > 0)
        if not first.all():
            where = f"{self._place} {self.places[order[first.argmin()]]}"
            self.warnings.append(
                f"Left out {(~first).sum()} row(s) that repeat a frequency, from {where}."
            )
        freq_hz, z = freq_hz[order[first]], z[order[first]]
        if flagged := int(((z.real <= 0) | np.isinf(z)).sum()):
            self.warnings.append(
                f"{flagged} of {len(z)} points have |Γ| ≥ 1 (SWR ∞): check the calibration."
            )
        return Measurement(freq_hz, z, ohms, tuple(self.warnings))
