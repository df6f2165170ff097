"""Touchstone's option line, and how it marks a file as Touchstone."""

import re
from dataclasses import dataclass, field

from .points import HERTZ, NUMBER
from .text import Text

_WORD = re.compile(r"[+-]?(?:\d*[.,]?\d+(?:\.(?!\d))?)(?:e[+-]?\d+)?|[^\s\d,]+")
_CHOICES = {"unit": tuple(HERTZ), "parameter": tuple("syzgh"), "form": ("ri", "ma", "db")}
LARGEST_REFLECTION = 1.5  # Even uncalibrated.


@dataclass
class Options:
    chosen: dict[str, str] = field(default_factory=dict)
    ohms: list[float] | None = None  # Empty after a bare R.

    def __bool__(self) -> bool:
        return bool(self.chosen) or self.ohms is not None


def content(line: str) -> str:
    return line.partition("!")[0].replace(";", " ").replace('"', " ").strip().lower()


def split(text: str) -> list[str]:
    """Commas are decimal marks, unless they are all that separates the numbers."""
    if "," not in text:
        return text.split()
    words = re.sub(r"(?<!,),+(?=\s|$)", " ", text).split()
    return words[0].split(",") if len(words) == 1 and words[0].count(",") > 1 else words


def parse_options(text: str) -> Options | None:
    """None if the line is something else."""
    found = Options()
    for word in _WORD.findall(re.sub(r"\br,", "r ", text[1:400])):
        kind = next((kind for kind, words in _CHOICES.items() if word in words), None)
        if kind and kind not in found.chosen:
            found.chosen[kind] = word
        elif word == "r" and found.ohms is None:
            found.ohms = []
        elif found.ohms is not None and NUMBER.fullmatch(word):
            try:
                found.ohms.append(float(word.replace(",", ".")))
            except ValueError:
                return None
        elif not (found.ohms and word in ("ohm", "ohms", "ω", ".")):
            return None
    return found


def announces_touchstone(text: Text) -> bool:
    for _, line in text.top():
        line = content(line)
        found = parse_options(line) if line.startswith("#") else None
        if line.startswith("[version]"):
            return True
        if found and (found.ohms or found.chosen.keys() - {"unit"}):
            return True
    return False


def resembles_touchstone(text: Text) -> bool:
    """`# MHz` or `#` alone may be a comment. It is an option line if magnitudes follow it."""
    lines = [line for _, written in text.top() if (line := content(written))][:50]
    if len(lines) < 2 or not lines[0].startswith("#") or parse_options(lines[0]) is None:
        return False
    try:
        sizes = [float(split(line)[1].replace(",", ".")) for line in lines[1:]]
    except (ValueError, IndexError):
        return False
    return all(0 <= size <= LARGEST_REFLECTION for size in sizes)
