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


def _loss(state: State) -> str:
    if not state.loss:
        return ""
    stated = "" if state.loss.freq_hz == state.freq_hz else f"@{_megahertz(state.loss.freq_hz)}"
    return f"{exact(state.loss.db)}{state.loss.unit}{stated}"


# They are applied in this order, so each may rely on those above it.
OPTIONS = {
    "cable": Option(
        "NAME", "a cable from --list-cables", edits.cable, lambda s: s.cable.name if s.cable else ""
    ),
    "k": Option(
        "K0,K1,K2",
        "a custom line's loss, in AC6LA's model",
        edits.k,
        lambda s: ",".join(map(exact, s.k or ())),
    ),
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
    "loss": Option(
        "LOSS", "a custom line's loss at --freq: 0.8dB/100ft, 2.6dB/100m, 1.2dB", edits.loss, _loss
    ),
    "power": Option(
        "WATTS", "the power into the line (100)", edits.power, lambda s: exact(s.power_w)
    ),
    "ref": Option(
        "OHMS", "what the SWR meter is made for (50)", edits.ref, lambda s: _optional(s.chosen_ref)
    ),
    "at": Option(
        "load|input", "the end where the given impedance is (load)", edits.at, lambda s: s.at
    ),
    "grid": Option(
        "z|y",
        "smith: impedance or admittance circles (z)",
        edits.grid,
        lambda s: "y" if s.admittance else "z",
    ),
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


_RIVALS = (("cable", "k", "loss"),)


def state_from(pane: str, given: Mapping[str, str]) -> State:
    for rivals in _RIVALS:
        if len(clash := [f"--{name}" for name in rivals if name in given]) > 1:
            raise InputError(f"{' and '.join(clash)} say the same thing; give only one")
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
    words, default = ["feedline", state.pane], edits.with_cable(State(state.pane), state.cable)
    for name, option in OPTIONS.items():
        text = option.spell(state)
        if text and (text != option.spell(default) or name == "cable"):
            words += [f"--{name}", shlex.quote(text)]
    return " ".join(words)
