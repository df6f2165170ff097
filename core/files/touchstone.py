"""Touchstone versions 1 and 2, with one port or two."""

import re
from dataclasses import dataclass, field

import numpy as np

from .._arrays import Complexes, Reals
from ..impedance import admittance
from ..measurement import Measurement
from .points import FAILED_CELL, HERTZ, NUMBER, MeasurementError, Rows, quoted
from .text import Lines

_OPTION_WORD = re.compile(r"[+-]?\d*[.,]?\d+(?:e[+-]?\d+)?|[^\s\d,]+")
_CHOICES = {"unit": tuple(HERTZ), "parameter": tuple("syzgh"), "form": ("ri", "ma", "db")}
_NOISE_WIDTH = 5


@dataclass
class _Layout:
    options: dict[str, str] | None = None
    ohms: list[float] = field(default_factory=lambda: [50.0])
    keywords: dict[str, tuple[int, list[str]]] = field(default_factory=dict)
    data: list[tuple[int, tuple[str, ...]]] = field(default_factory=list)

    def keyword(self, name: str) -> str:
        return " ".join(self.keywords.get(name, (0, []))[1])


def _content(line: str) -> str:
    return line.partition("!")[0].replace(";", " ").replace('"', " ").strip().lower()


def _options(text: str) -> tuple[dict[str, str], list[float]] | None:
    """An option line's choices and reference resistances; None if it is something else."""
    chosen: dict[str, str] = {}
    ohms: list[float] | None = None
    for word in _OPTION_WORD.findall(re.sub(r"\br,", "r ", text[1:400])):
        kind = next((kind for kind, words in _CHOICES.items() if word in words), None)
        if kind and kind not in chosen:
            chosen[kind] = word
        elif word == "r" and ohms is None:
            ohms = []
        elif ohms is not None and NUMBER.fullmatch(word):
            ohms.append(float(word.replace(",", ".")))
        elif not (ohms and word in ("ohm", "ohms", ".")):
            return None
    return None if ohms == [] else (chosen, ohms or [50.0])


def announces_touchstone(lines: Lines) -> bool:
    for _, line in lines[:1000]:
        text = _content(line)
        found = _options(text) if text.startswith("#") else None
        if text.startswith("[version]") or (found and found[0].keys() - {"unit"}):
            return True
    return False


def _split(text: str) -> list[str]:
    """Commas are decimal marks, unless they are all that separates the numbers."""
    if "," not in text:
        return text.split()
    words = re.sub(r",+(?=\s|$)|\s,+\s", " ", text).split()
    return words[0].split(",") if len(words) == 1 and words[0].count(",") > 1 else words


def _scan(lines: Lines) -> _Layout:
    layout, section, stray_hash = _Layout(), "", None
    damaged = None  # A title if an option line follows it, and otherwise a first row gone wrong.
    for number, line in lines:
        if FAILED_CELL.match(line):
            raise MeasurementError(f"line {number}: {quoted(line)} is not a row of numbers")
        text = _content(line)
        if not text.strip(","):
            continue
        if text[0] == "[" and (keyword := re.match(r"\[([^\]]*)\](.*)", text)):
            name = " ".join(keyword[1].replace("_", " ").split())
            if name == "end":
                break
            section = name
            layout.keywords[name] = number, _split(keyword[2].strip(", "))
        elif text[0] == "#":
            found = _options(text)
            if found and not (layout.options or (layout.options is not None and layout.data)):
                layout.options, layout.ohms = found
            elif not found and not stray_hash:
                stray_hash = number, line
        elif section in ("noise data", "begin information"):
            continue
        elif section == "reference" and _wants_reference(layout):
            layout.keywords[section][1].extend(_split(text))
        else:
            words = _split(text)
            if layout.data or not _is_title(words, layout):
                layout.data.append((number, tuple(words)))
            elif not damaged and _count_numbers(words) >= 2:
                damaged = number, line
    if stray_hash and not layout.options:
        number, line = stray_hash
        raise MeasurementError(f"line {number}: {quoted(line)} is not a valid option line")
    if damaged and layout.options is None:
        raise MeasurementError(f"line {damaged[0]}: {quoted(damaged[1])} is not a row of numbers")
    return layout


def _wants_reference(layout: _Layout) -> bool:
    return len(layout.keywords["reference"][1]) < (
        2 if layout.keyword("number of ports") == "2" else 1
    )


def _count_numbers(words: list[str]) -> int:
    return sum(bool(NUMBER.fullmatch(word)) for word in words)


def _is_title(words: list[str], layout: _Layout) -> bool:
    numbers = _count_numbers(words)
    if layout.options is None:
        return numbers < 3 or numbers < len(words) - 1
    return not NUMBER.fullmatch(words[0]) and numbers < 2


def _ports(layout: _Layout, by_name: int | None) -> int:
    stated = layout.keyword("number of ports")
    if stated and not re.fullmatch("[0-9]{1,4}", stated):
        raise MeasurementError(f"line {layout.keywords['number of ports'][0]}: bad number of ports")
    ports = int(stated or by_name or 1)
    if not stated and ports <= 2 and layout.data:  # Files are often saved under the other name.
        ports = {3: 1, 9: 2}.get(len(layout.data[0][1]), ports)
    if ports not in (1, 2):
        raise MeasurementError(f"it has {ports} ports; a load has one, or two at the most")
    if "mixed-mode order" in layout.keywords:
        raise MeasurementError("it holds mixed-mode data, not a load")
    return ports


def _version_1_rows(layout: _Layout, ports: int) -> Rows:
    rows, width = Rows(), 1 + 2 * ports**2
    written = len(layout.data[0][1]) if layout.data else width
    if ports == 1 and written in (5, 7):
        rows.warnings.append(f"Rows have {written} numbers; the first pair is taken as the load.")
    else:
        written = width
    in_noise = False
    for number, words in layout.data:
        if ports == 2 and len(words) == _NOISE_WIDTH and rows.cells:
            in_noise = in_noise or _starts_noise(words[0], rows)
            if in_noise:
                continue
        if len(words) != written:
            raise MeasurementError(f"line {number}: expected {written} numbers, found {len(words)}")
        rows.add(number, words[:width])
    return rows


def _starts_noise(frequency: str, rows: Rows) -> bool:
    """Noise data goes back in frequency. A short row that goes on is a row cut off."""
    try:
        highest = max(float(cell.replace(",", ".")) for cell in rows.cells[::9])
        return float(frequency.replace(",", ".")) <= highest
    except ValueError:
        return False  # The row is then refused, with its line.


def _version_2_rows(layout: _Layout, ports: int) -> Rows:
    triangular = layout.keyword("matrix format") in ("lower", "upper")
    width = 3 if ports == 1 else 7 if triangular else 9
    rows, start, cells = Rows(), 0, list[str]()
    for number, words in layout.data:
        start = start if cells else number
        cells += words
        if len(cells) > width:  # Each frequency starts a line.
            break
        if len(cells) == width:
            rows.add(start, cells[:5] + cells[3:] if width == 7 else cells)
            cells = []
    if cells:
        raise MeasurementError(f"line {start}: expected {width} numbers for this frequency")
    stated = layout.keyword("number of frequencies")
    if stated and stated != str(len(rows.places)):
        raise MeasurementError(
            f"line {layout.keywords['number of frequencies'][0]}: it promises {quoted(stated)} "
            f"frequencies, but the file has {len(rows.places)}"
        )
    return rows


def _references(layout: _Layout) -> tuple[float, float]:
    ohms = layout.ohms
    if "reference" in layout.keywords:
        number, words = layout.keywords["reference"]
        stated = Rows()
        stated.add(number, words or [""])
        ohms = stated.columns(decimal_comma_likely=True)[:, 0].tolist()
    if not all(1e-3 <= value <= 1e6 for value in ohms):
        raise MeasurementError("its reference resistance must be from 0.001 to 1e6 ohms")
    return ohms[0], ohms[-1]


def _port_1(rows: Rows, form: str, columns: Reals, ending: float) -> Complexes:
    """Z or Y into port 1, with any port 2 ended in its reference, as S11 implies."""
    matrix = [rows.pairs(form, *columns[i : i + 2]) for i in range(0, len(columns), 2)]
    if len(matrix) == 1:
        return matrix[0]
    rows.refuse(np.abs(matrix[3] + ending) < 1e-30, "port 2 cancels its reference")
    return matrix[0] - matrix[1] * matrix[2] / (matrix[3] + ending)


def read_touchstone(lines: Lines, ports_by_name: int | None) -> Measurement:
    layout = _scan(lines)
    options = {"unit": "ghz", "parameter": "s", "form": "ma"} | (layout.options or {})
    unit, parameter, form = options["unit"], options["parameter"], options["form"]
    if parameter in "gh":
        raise MeasurementError(f"it holds {parameter.upper()} parameters; S, Z or Y are needed")
    ports, (ohms, far_ohms) = _ports(layout, ports_by_name), _references(layout)
    version_2 = "version" in layout.keywords
    rows = (_version_2_rows if version_2 else _version_1_rows)(layout, ports)
    if layout.options is None:
        rows.warnings.append("No option line: read as GHz, S, magnitude and angle, 50 Ω.")
    columns = rows.columns(decimal_comma_likely=True)
    # Version 1 normalises Z and Y to the reference; version 2 does not.
    scale, ending = (1.0, far_ohms) if version_2 else (ohms, 1.0)
    if parameter == "s":
        z = rows.reflections(form, columns[1], columns[2], ohms)
    elif parameter == "z":
        z = _port_1(rows, form, columns[1:], ending) * scale
    else:
        z = admittance(_port_1(rows, form, columns[1:], 1 / ending) / scale)
    return rows.measurement(columns[0], unit, z, ohms)
