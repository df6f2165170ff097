"""The tuners in tuners.json."""

import json
import re
from functools import cache
from pathlib import Path
from typing import Any

from .tuner import Tuner

__all__ = ["find_tuner", "tuners"]


@cache
def _data() -> Any:
    return json.loads(Path(__file__).with_name("tuners.json").read_text(encoding="utf-8"))


@cache
def tuners() -> tuple[Tuner, ...]:
    """Real tuners whose ranges are known. Their Q is not, so it is the default.

    >>> print(tuners()[0].name, len(tuners()[0].l_bank))
    atu-100 7
    """
    return tuple(Tuner(**entry) for entry in _data()["tuners"])


def _bare(name: str) -> str:
    return re.sub(r"^(elecraft|n7ddc)", "", re.sub(r"[\W_]+", "", name.lower()))


def find_tuner(name: str) -> Tuner:
    """The preset of this name, whatever its case, spaces and hyphens.

    >>> print(find_tuner("Elecraft KAT-500").name)
    kat500
    """
    for tuner in tuners():
        if _bare(tuner.name) == _bare(name):
            return tuner
    names = ", ".join(tuner.name for tuner in tuners())
    raise LookupError(f"no tuner is called {name[:40]!r}; try {names}")
