"""The pane table. A pane's module is imported when it is first shown."""

from dataclasses import replace
from functools import cache, lru_cache
from importlib import import_module

from ..report import Pane, Report
from ..state import State
from . import _remarks

PANES = {
    "line": "impedance and SWR at any length",
    "eighth": "the λ/8 phase shifter",
    "quarter": "the λ/4 transformer",
    "half": "the λ/2 repeater",
    "twice": "twice through the same line",
    "return": "the line that restores the load",
    "reactive": "lines as coils and capacitors",
    "loop": "a line closed on itself",
    "swr": "SWR against reactance",
    "energy": "energy kept and returned",
    "cable": "real cable: loss, watts and volts",
    "smith": "the Smith chart",
    "sweep": "an analyser file or a load across the band",
    "match": "ways to match the load, with cut lists",
}


@cache
def pane(name: str) -> Pane:
    module = "return_" if name == "return" else name
    found: Pane = import_module(f".{module}", __name__).PANE
    return found


@lru_cache(maxsize=1)
def describe(state: State) -> Report:
    report = pane(state.pane).describe(state)
    return replace(
        report,
        warnings=[*_remarks.warnings(state), *report.warnings],
        notes=[*report.notes, *_remarks.notes(state)],
    )
