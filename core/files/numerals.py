"""Cells to numbers, whatever the locale: the whole file decides what a comma means."""

import re
from collections.abc import Callable, Iterable, Iterator, Sequence

import numpy as np

from .._arrays import Reals

_LEADING_GROUP = r"(?m)^[+-]?[1-9]\d{0,2}"
_EITHER_WAY = re.compile(rf"{_LEADING_GROUP}([.,])\d{{3}}$")
_GROUPED = re.compile(rf"{_LEADING_GROUP}([.,])\d{{3}}[.,]\d")


class CellError(ValueError):
    def __init__(self, row: int, cause: str) -> None:
        super().__init__(cause)
        self.row = row


def quoted(text: str) -> str:
    return repr(text if len(text) <= 40 else f"{text[:40]}...")


def to_numbers(batches: Sequence[str | Reals], rows: int, decimal_comma_likely: bool) -> Reals:
    """A table from batches of its cells. A batch is numbers, or text with a cell to a line."""
    sizes = [part.count("\n") + 1 if isinstance(part, str) else len(part) for part in batches]
    values, width = np.empty(sum(sizes)), sum(sizes) // rows

    def fill(read: Callable[[str, int, int], Iterable[float]]) -> Reals:
        start = 0
        for part, size in zip(batches, sizes, strict=True):
            numbers = list(read(part, start, width)) if isinstance(part, str) else part
            values[start : start + size] = numbers
            start += size
        return values.reshape(rows, width)

    try:
        return fill(lambda text, start, width: map(float, text.split("\n")))
    except ValueError:
        return fill(_Notation(batches, decimal_comma_likely).read)


def _tidy(text: str) -> str:
    if " " in text or "'" in text or "\t" in text:
        text = "\n".join(" ".join(cell.split()) for cell in text.split("\n"))
        text = re.sub(r"(?<=\d)[ '](?=\d{3}(?!\d))", "", text)
    return re.sub(r"[dD](?<=\d.)(?=[+-]?\d)", "e", text)


class _Notation:
    """The marks that a file uses for decimals and for thousands."""

    def __init__(self, batches: Sequence[str | Reals], decimal_comma_likely: bool) -> None:
        self.grouping, self.decimals, commas = "", set[str](), False
        for text in (_tidy(part) for part in batches if isinstance(part, str)):
            if grouped := _GROUPED.search(text):
                self.grouping = grouped[1]
                break
            certain = _EITHER_WAY.sub("", text)
            self.decimals |= {mark for mark in ".," if mark in certain}
            commas = commas or "," in text
        self.decimals = self.decimals or {"," if decimal_comma_likely and commas else "."}

    def read(self, written: str, start: int, width: int) -> Iterator[float]:
        text, mark = _tidy(written), self.grouping
        if mark:
            whole = rf"{_LEADING_GROUP}(?:[{mark}]\d{{3}})+(?![\d{mark}])"
            text = re.sub(whole, lambda found: found[0].replace(mark, ""), text)
        else:
            for found in _EITHER_WAY.finditer(text):
                if found[1] not in self.decimals:
                    small, large = float(found[0].replace(",", ".")), found[0].replace(found[1], "")
                    raise CellError(
                        (start + text.count("\n", 0, found.start())) // width,
                        f"{found[0]} could be {small:g} or {large}; "
                        "save the file without thousands separators",
                    )
        for index, cell in enumerate(text.replace(",", ".").split("\n")):
            try:
                yield float(cell)
            except ValueError:
                shown = quoted(written.split("\n")[index])
                cause = f"{shown} is not a number" if cell.strip() else "a value is missing"
                raise CellError((start + index) // width, cause) from None
