"""What a column's heading means, from its parts: quantity, port, component and unit.

A heading with a word that is not known here has no role, so it is never taken for the load.
"""

import math
import re
import unicodedata
from dataclasses import dataclass, replace

from .points import HERTZ

_QUANTITIES = {
    "freq": "f fq freq frequency frequencies frequenz frequence frequencia frecuencia frequenza",
    "s": "§ gamma γ reflection reflectioncoefficient",
    "z": "z zs impedance",
    "y": "admittance ¥",
    "r": "r rs resistance",
    "x": "x xs jx jxs reactance",
    "swr": "swr vswr",
    "return_loss": "rl returnloss",
    "rho": "rho ρ",
    "z_angle": "theta θ",
    "source": "src source",
}
_COMPONENTS = {
    "re": "re real",
    "im": "im imag imaginary",
    "size": "mag magnitude abs modulus |",
    "angle": "phase ang angle arg ∠",
    "whole": "rect complex",
}
_UNITS = {
    **{name: name for name in HERTZ},
    "ohm": "ohm ohms ω",
    "kohm": "kohm kohms kω",
    "db": "db logmag",
    "linear": "lin linear linmag",
    "deg": "deg degree degrees °",
    "rad": "rad radian radians",
}
_WORDS = {
    word: (part, meaning)
    for part, table in (
        ("quantity", _QUANTITIES),
        ("component", _COMPONENTS),
        ("unit", _UNITS),
        ("filler", {"": "in input of part series ±"}),
    )
    for meaning, words in table.items()
    for word in words.split()
}
_WORD = re.compile("|".join(map(re.escape, sorted(_WORDS, key=len, reverse=True))) + "|.")
# S11, S_21, S(1,1), S[2][1], St(feed_T1,feed_T1)
_ELEMENT = re.compile(
    r"([szy])(?:[_ (\[]?(\d)[_,]?(\d)(?!\d)|t?[(\[] ?([\w:]+) ?(?:[,;]|\]\[) ?([\w:]+) ?[)\]])"
)
_ROLES = {
    "z": {"re": "r", "im": "x", "size": "z", "angle": "z_angle", "whole": "z", "": "z"},
    "s": {"re": "re", "im": "im", "size": "s", "angle": "s_angle", "whole": "s", "": "s"},
    "y": {"re": "g", "im": "b"},
    "x": {"": "x", "size": "unsigned_x"},
    "rho": {"": "rho", "size": "rho", "angle": "s_angle"},
    "return_loss": {"": "return_loss", "size": "return_loss", "angle": "s_angle"},
    "z_angle": {"": "z_angle", "angle": "z_angle"},
    "": {"re": "first", "im": "second", "angle": "phase"},
}
_DECIBELS = {"db": 1.0}
_OHMS = {"ohm": 1.0, "kohm": 1e3}
_DEGREES = {"deg": 1.0, "rad": 180 / math.pi}
# The units that each role may have, and what they multiply by.
SCALES: dict[str | None, dict[str, float]] = {
    "freq": HERTZ,
    **dict.fromkeys(("r", "x", "z", "unsigned_x", "first", "second"), _OHMS),
    **dict.fromkeys(("phase", "s_angle", "z_angle"), _DEGREES),
    **dict.fromkeys(("db", "return_loss", "s"), _DECIBELS),
    "rho": {"linear": 1.0},
}


@dataclass(frozen=True)
class Column:
    name: str
    role: str | None = None
    unit: str = ""
    of_network: bool = False  # Z11 or Y11, which is the load only if there is no port 2.

    @property
    def scale(self) -> float:
        return SCALES.get(self.role, {}).get(self.unit, 1.0)


def _plain(text: str) -> str:
    return unicodedata.normalize("NFKD", text[:160]).lower().replace("+/-", "±")


def unit_named(text: str) -> str | None:
    part, meaning = _WORDS.get(_plain(text).strip(" ()[]."), ("", ""))
    return meaning if part == "unit" else None


def _parts(text: str) -> dict[str, set[str]] | None:
    parts: dict[str, set[str]] = {"quantity": set(), "component": set(), "unit": set()}
    for word in _WORD.findall(re.sub(r"[^\w|±§¥°∠%]|_|[\u0300-\u036f]", "", text)):
        if word not in _WORDS:
            return None
        part, meaning = _WORDS[word]
        parts.get(part, set()).add(meaning)
    if parts["quantity"] & {"r", "x", "z", "swr", "return_loss", "rho"}:
        parts["quantity"].discard("s")  # As in S11_Resistance.
    if parts["quantity"] & {"r", "x", "z_angle"}:
        parts["quantity"].discard("z")
    return parts if all(len(found) <= 1 for found in parts.values()) else None


def column(name: str) -> Column:
    text = re.sub(r"\s[-\s]*\$?\w+\s*=\s*'.*|(?:trc|tr|trace|ch) ?\d+", "", _plain(name))  # Labels.
    if re.match(r"\W*transmission.?loss", text):
        return Column(name, "transmission")
    if element := _ELEMENT.search(text):
        to, source = (port for port in element.groups()[1:] if port)
        if to != source or set(re.findall(r"\d+", to)) - {"1"}:
            return Column(name, "other_port")
        text = text.replace(element[0], {"s": "§", "z": "z", "y": "¥"}[element[1]])
    elif re.search(r"gain|insertion|transmission|thru|through", text):
        return Column(name, "gain")
    # A number after SWR is its reference, or port 1.
    parts = _parts(re.sub(r"(?<=swr)\W*(?:1|\d\d+(?:\.\d+)?)\b(?: ?(?:ohms?|ω))?", "", text))
    if parts is None:
        return Column(name)
    quantity, component, unit = (min(found, default="") for found in parts.values())
    if unit in HERTZ and not (quantity or component):
        quantity = "freq"
    if unit in _DEGREES:
        component = component or "angle"
    role = _ROLES.get(quantity, {"": quantity}).get(component)
    if role == "s":
        role = {"db": "db", "linear": "rho"}.get(unit, "s")
    if unit and unit not in SCALES.get(role, {}):
        return Column(name)
    return Column(name, role, unit, of_network=bool(element and element[1] != "s"))


def columns(names: list[str]) -> list[Column]:
    """A bare Phase, Real or Imag after a column of S21 or of gain belongs to that."""
    found: list[Column] = []
    for each in map(column, names):
        follows_other = bool(found) and found[-1].role in ("other_port", "gain")
        is_bare = each.role in ("phase", "first", "second")
        found.append(replace(each, role=found[-1].role) if follows_other and is_bare else each)
    return found
