"""The cables in cables.json."""

import json
import re
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import Any

from .lines import KLine


@dataclass(frozen=True)
class Cable:
    """A catalogue entry. max_voltage is as its source gives it, not marked RMS or peak."""

    name: str
    aliases: tuple[str, ...]
    line: KLine
    max_voltage: float | None
    source: str
    vf_range: tuple[float, float] | None  # Where sources disagree.
    _doubts: tuple[tuple[float, float, str], ...]

    def doubts(self, low_hz: float, high_hz: float | None = None) -> list[str]:
        """The doubts about this entry that matter at a frequency, or anywhere in a range.

        >>> print(len(find_cable("RG-213").doubts(1.8e6)), find_cable("RG-213").doubts(14.2e6))
        1 []
        """
        high_hz = low_hz if high_hz is None else high_hz
        return [text for low, high, text in self._doubts if low <= high_hz and low_hz <= high]


def _cable(entry: dict[str, Any], sources: dict[str, str]) -> Cable:
    doubts = tuple(
        (doubt.get("from_mhz", 0) * 1e6, doubt.get("to_mhz", float("inf")) * 1e6, doubt["text"])
        for doubt in entry.get("doubts", ())
    )
    return Cable(
        entry["name"],
        tuple(entry["aliases"]),
        KLine(entry["z0"], entry["vf"], *entry["k"]),
        entry["max_voltage"],
        sources[entry["source"]],
        tuple(entry["vf_range"]) if "vf_range" in entry else None,
        doubts,
    )


@cache
def cables() -> tuple[Cable, ...]:
    """The whole catalogue.

    >>> print(len(cables()), cables()[0].name)
    40 RG-58
    """
    data = json.loads(Path(__file__).with_name("cables.json").read_text(encoding="utf-8"))
    return tuple(_cable(entry, data["sources"]) for entry in data["cables"])


def _bare(name: str) -> str:
    return re.sub(r"[\W_]+", "", name.lower().replace("ω", "ohm"))


def _names(cable: Cable) -> list[str]:
    return [_bare(name) for name in (cable.name, *cable.aliases)]


def search_cables(text: str) -> list[Cable]:
    """The cables with a name that holds the text, or each word of it; the best match first.

    >>> [cable.name for cable in search_cables("lmr 400")]
    ['LMR-400', 'LMR-400-UF']
    """
    whole, words = _bare(text), [_bare(word) for word in text.split()]
    found = [cable for cable in cables() if any(whole in name for name in _names(cable))] or [
        cable for cable in cables() if all(word in " ".join(_names(cable)) for word in words)
    ]
    return sorted(
        found, key=lambda cable: (whole not in _names(cable), whole not in _bare(cable.name))
    )


def find_cable(name: str) -> Cable:
    """The one cable that a name means, ignoring case, spaces and hyphens.

    Raises LookupError, with near names, if it means none or several.

    >>> print(find_cable("450 ohm window").name)
    Wireman 551
    """
    whole, found = _bare(name), search_cables(name)
    if found and whole in _names(found[0]):
        return found[0]
    # A number cut short is another cable's number: RG-17 is not RG-174.
    if len(found) == 1 and not any(re.search(rf"{whole}(?<=\d)\d", n) for n in _names(found[0])):
        return found[0]
    from difflib import get_close_matches

    by_name = {bare: cable for cable in cables() for bare in _names(cable)}
    near = found or [by_name[bare] for bare in get_close_matches(whole, by_name, 6, 0.5)]
    offer = ", ".join(list(dict.fromkeys(cable.name for cable in near))[:5])
    trouble = "could be several cables" if len(found) > 1 else "is not a listed cable"
    raise LookupError(f"'{name}' {trouble}" + (f"; near names: {offer}" if offer else ""))
