"""Bytes to lines, however the file was saved. Only a piece of it is in memory at a time."""

import codecs
import io
import stat
from collections.abc import Iterator
from itertools import chain
from pathlib import Path
from typing import BinaryIO

from .foreign import refuse_foreign_bytes
from .points import MAX_POINTS, MeasurementError

Line = tuple[int, str]

MAX_BYTES = 100_000_000
MAX_LINES = 10 * MAX_POINTS  # Keeps a file of nothing but line ends from taking a minute.
LONGEST_LINE = 200_000
_TOP_LINES = 1000
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32-le"),
    (codecs.BOM_UTF32_BE, "utf-32-be"),
    (codecs.BOM_UTF16_LE, "utf-16-le"),
    (codecs.BOM_UTF16_BE, "utf-16-be"),
    (codecs.BOM_UTF8, "utf-8"),
)
_PLAIN = {"\ufeff": "", "\x1a": "", "−": "-", "–": "-", "’": "'"}
_PLAIN |= dict.fromkeys("\xa0\u202f\u2009", " ")


def _refuse_too_large(size: int) -> None:
    if size > MAX_BYTES:
        raise MeasurementError(f"it is over the limit of {MAX_BYTES // 10**6} MB")


def open_file(path: Path) -> BinaryIO:
    about = path.stat()
    if not stat.S_ISREG(about.st_mode):  # Opening a pipe or a device might never end.
        raise MeasurementError("it is a folder" if path.is_dir() else "it is not an ordinary file")
    _refuse_too_large(about.st_size)
    return path.open("rb")


def _byte_pieces(stream: BinaryIO) -> Iterator[bytes]:
    size, piece = 0, b""
    while more := stream.read(LONGEST_LINE - len(piece)):  # A pipe may give less than is asked.
        size, piece = size + len(more), piece + more
        _refuse_too_large(size)
        if len(piece) == LONGEST_LINE:
            yield piece
            piece = b""
    yield piece


def _encoding(start: bytes) -> str:
    for mark, encoding in _MARKS:
        if start.startswith(mark):
            return encoding
    for encoding, high, low in (("utf-16-le", 1, 0), ("utf-16-be", 0, 1)):
        if start[high::2].count(0) > 0.3 * len(start) > start[low::2].count(0):
            return encoding
    return "utf-8"


def _text_pieces(stream: BinaryIO) -> Iterator[str]:
    pieces = _byte_pieces(stream)
    first = next(pieces)
    refuse_foreign_bytes(first)
    encoding = _encoding(first[:2000])
    decoder = codecs.getincrementaldecoder(encoding)("strict" if encoding == "utf-8" else "replace")
    newlines = io.IncrementalNewlineDecoder(None, translate=True)
    for piece in chain([first], pieces):
        last = len(piece) < LONGEST_LINE
        try:
            text = decoder.decode(piece, last)
        except UnicodeDecodeError as error:
            # Only ± and ° matter past ASCII, and Western code pages agree on those.
            text = error.object.removeprefix(codecs.BOM_UTF8).decode("cp1252", "replace")
            decoder.reset()
        text = newlines.decode(text, last)
        for written, plain in _PLAIN.items():
            text = text.replace(written, plain)
        yield text


def numbered(first: int, lines: list[str]) -> Iterator[Line]:
    """The lines with more than separators."""
    return (
        (number, line.strip(" "))
        for number, line in enumerate(lines, first)
        if line.strip(' \t,;"')
    )


class Text:
    """A file's text. head and top show its start; blocks() or lines() then reads it, once."""

    def __init__(self, stream: BinaryIO) -> None:
        self._pieces = _text_pieces(stream)
        self.head = next(self._pieces)
        if len(self.head) < LONGEST_LINE // 4 and not self.head.strip():
            raise MeasurementError("it is empty")

    def top(self) -> Iterator[Line]:
        return numbered(1, self.head.split("\n", _TOP_LINES)[:_TOP_LINES])

    def blocks(self, end: str = "\n") -> Iterator[Line]:
        """Stretches that stop after an `end`, each with the number of its first line."""
        number, rest = 1, ""
        for piece in chain([self.head], self._pieces):
            if len(rest) + (piece.find(end) if end in piece else len(piece)) > LONGEST_LINE:
                raise MeasurementError(
                    f"line {number}: it is over the limit of {LONGEST_LINE:,} characters"
                )
            whole, found, rest = (rest + piece).rpartition(end)
            if found:
                yield number, whole + end
                number += whole.count("\n") + (end == "\n")
            if number > MAX_LINES:
                raise MeasurementError(f"it has more than the limit of {MAX_LINES:,} lines")
        if rest:
            yield number, rest

    def lines(self) -> Iterator[Line]:
        """Only newline ends a line: comments may hold any byte."""
        for first, block in self.blocks():
            yield from numbered(first, block.split("\n"))
