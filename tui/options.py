"""The options that set the state, and the command line that gives a state back."""

import shlex
from collections.abc import Callable, Mapping
from dataclasses import dataclass

from . import edits
from .notation import exact, exact_impedance
from .quantities import InputError
from .state import State


@dataclass(frozen=True)
class Option:
    metavar: str
    help: str
    read: Callable[[State, str], State]
    spell: Callable[[State], str]  # Text that reads back to the same value; empty if unset.


def _optional(value: float | None) -> str:
    return "" if value is None else exact(value)


def _megahertz(freq_hz: float) -> str:
    text = exact(freq_hz / 1e6)
    return text if edits.frequency(State(), text).freq_hz == freq_hz else f"{exact(freq_hz)}Hz"


# They are applied in this order, so each may rely on those above it.
OPTIONS = {
    "z0": Option("OHMS", "the line's impedance (50)", edits.z0, lambda s: exact(s.z0)),
    "load": Option(
        "Z",
        "the load: 75, 50+j25, 56@30, open, short (100)",
        edits.load,
        lambda s: exact_impedance(s.typed_load),
    ),
    "length": Option(
        "LENGTH",
        "0.25wl, 1/8, 90deg, 10.5m, 33ft; bare is wavelengths (0.125)",
        edits.length,
        lambda s: exact(s.length.value) + s.length.unit,
    ),
    "freq": Option(
        "FREQ",
        "7.1MHz, 7100kHz; bare is MHz (14.2)",
        edits.frequency,
        lambda s: _megahertz(s.freq_hz),
    ),
    "vf": Option("VF", "velocity factor: 0.66 or 66%% (1)", edits.vf, lambda s: exact(s.vf)),
    "target": Option(
        "OHMS", "quarter: the resistance to reach", edits.target, lambda s: _optional(s.target)
    ),
    "phase": Option(
        "DEGREES", "eighth: the phase wanted", edits.phase, lambda s: _optional(s.phase)
    ),
    "view": Option(
        "NAME", "which plot, where a pane has several", edits.view, lambda s: s.view or ""
    ),
}


def state_from(pane: str, given: Mapping[str, str]) -> State:
    state = State(pane)
    for name, option in OPTIONS.items():
        if name in given:
            try:
                state = option.read(state, given[name])
            except InputError as error:
                raise InputError(f"--{name}: {error}") from error
    return edits.checked(state)


def command_for(state: State) -> str:
    """The command that reopens this state."""
    words, default = ["feedline", state.pane], State(state.pane)
    for name, option in OPTIONS.items():
        text = option.spell(state)
        if text and text != option.spell(default):
            words += [f"--{name}", shlex.quote(text)]
    return " ".join(words)
