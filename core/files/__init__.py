"""Analyser files. They are told apart by what is in them, and are only ever read."""

import os
import re
from pathlib import Path
from typing import BinaryIO

from ..measurement import Measurement
from .antscope import read_antscope
from .export import csv_text, touchstone_text
from .points import MeasurementError
from .table import has_heading, read_table
from .text import numbered_lines, read_text
from .touchstone import announces_touchstone, read_touchstone

__all__ = ["MeasurementError", "csv_text", "read_measurement", "touchstone_text"]


def read_measurement(path: str | os.PathLike[str] | BinaryIO) -> Measurement:
    """Read a Touchstone, AntScope or CSV file as a load against frequency.

    Raises MeasurementError, with the cause and the line, for a file that is damaged, ambiguous,
    too large or not a load; and OSError for one that cannot be opened.
    """
    text = read_text(path)
    suffix = Path(path).suffix.lower() if isinstance(path, str | os.PathLike) else ""
    if re.match(r'[^!#{]*\{\s*"', text[:4000]):
        return read_antscope(text)
    lines = numbered_lines(text)
    by_name = re.fullmatch(r"\.(?:[syz](\d+)p|ts)", suffix)
    if announces_touchstone(lines) or (by_name and not has_heading(lines)):
        return read_touchstone(lines, int(by_name[1]) if by_name and by_name[1] else None)
    return read_table(lines)
