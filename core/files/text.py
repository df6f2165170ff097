"""Bytes to lines, however the file was saved."""

import codecs
import os
import stat
from pathlib import Path
from typing import BinaryIO

from .points import MeasurementError, refuse_too_many

Lines = list[tuple[int, str]]

MAX_BYTES = 100_000_000
_MOST_TITLE_LINES = 10_000
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8"),
)
_PLAIN = {"\r\n": "\n", "\r": "\n", "\ufeff": "", "\x1a": "", "−": "-", "–": "-", "’": "'"}
_PLAIN |= dict.fromkeys("\xa0\u202f\u2009", " ")


def _stream_bytes(stream: BinaryIO) -> bytes:
    data = bytearray()
    while block := stream.read(1 << 16):
        data += block
        if len(data) > MAX_BYTES:
            raise MeasurementError(f"it is over the limit of {MAX_BYTES // 10**6} MB")
    return bytes(data)


def _file_bytes(path: Path) -> bytes:
    about = path.stat()
    if not stat.S_ISREG(about.st_mode):  # Reading a pipe or a device might never end.
        raise MeasurementError("it is a folder" if path.is_dir() else "it is not an ordinary file")
    if about.st_size > MAX_BYTES:
        raise MeasurementError(f"it is over the limit of {MAX_BYTES // 10**6} MB")
    return path.read_bytes()


def read_text(path: str | os.PathLike[str] | BinaryIO) -> str:
    data = _file_bytes(Path(path)) if isinstance(path, str | os.PathLike) else _stream_bytes(path)
    if data.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0")):
        raise MeasurementError("it is a workbook or an archive; save the sheet as CSV")
    text = _decode(data)
    for written, plain in _PLAIN.items():
        text = text.replace(written, plain)
    if not text.strip():
        raise MeasurementError("it is empty")
    return text


def _decode(data: bytes) -> str:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return data.decode(encoding, "replace")
    head = data[:2000]
    for encoding, high_bytes in (("utf-16-le", head[1::2]), ("utf-16-be", head[::2])):
        if high_bytes.count(0) > 0.6 * len(high_bytes):
            return data.decode(encoding, "replace")
    try:
        return data.decode("utf-8")
    except UnicodeDecodeError:
        # Only ± and ° matter past ASCII, and Western code pages agree on those.
        return data.decode("cp1252", "replace")


def numbered_lines(text: str) -> Lines:
    """The lines with more than separators. Only newline ends one: comments may hold any byte."""
    refuse_too_many((text.count("\n") - _MOST_TITLE_LINES) // 4)
    lines = [
        (number, line.strip(" "))
        for number, line in enumerate(text.split("\n"), 1)
        if line.strip(' \t,;"')
    ]
    refuse_too_many(len(lines) - _MOST_TITLE_LINES)
    return lines
