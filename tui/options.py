"""The options that set the state, and the command line that gives a state back."""

import os
import shlex
import string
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


def _path(state: State) -> str:
    path = str(state.file.path) if state.file else ""
    return f"./{path}" if path.startswith(("-", "~")) else path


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
        lambda s: "" if s.file else exact_impedance(s.typed_load),
    ),
    "length": Option(
        "LENGTH",
        "0.25wl, 1/8, 90deg, 10.5m, 33ft; bare is wavelengths (0.125)",
        edits.length,
        lambda s: exact(s.length.value) + s.length.unit,
    ),
    "ref": Option(
        "OHMS", "what the SWR meter is made for (50)", edits.ref, lambda s: _optional(s.chosen_ref)
    ),
    "file": Option(
        "PATH", "take the load from a Touchstone, AntScope or CSV file", edits.file, _path
    ),
    "span": Option(
        "SPAN",
        "the range to sweep: 7-7.3, or a band such as 40m",
        edits.span,
        lambda s: "-".join(map(_megahertz, s.chosen_span or ())),
    ),
    "q": Option(
        "Q",
        "without a file, make the load a series RLC of this Q",
        edits.q,
        lambda s: _optional(s.q),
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
    "section-z0": Option(
        "OHMS",
        "match: the series section's impedance (75)",
        edits.section_z0,
        lambda s: exact(s.section_z0),
    ),
    "section-cable": Option(
        "NAME",
        "match: a cable for the series section",
        edits.section_cable,
        lambda s: s.section_cable.name if s.section_cable else "",
    ),
    "section-vf": Option(
        "VF",
        "match: the section's velocity factor (the line's)",
        edits.section_vf,
        lambda s: _optional(s.section_vf),
    ),
    "solution": Option(
        "N", "match: which one to show (1)", edits.solution, lambda s: str(s.solution)
    ),
    "view": Option(
        "NAME", "which plot, where a pane has several", edits.view, lambda s: s.view or ""
    ),
}


_BARE = string.ascii_letters + string.digits + "/._-"
_RIVALS = (("cable", "k", "loss"), ("load", "file"), ("section-z0", "section-cable"))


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


def _quoted(text: str, ascii_only: bool) -> str:
    """For the shell. What a terminal cannot safely show is spelled out byte by byte."""
    if text.isprintable() and (text.isascii() or not ascii_only):
        return shlex.quote(text)
    return (
        "$'"
        + "".join(chr(b) if chr(b) in _BARE else f"\\x{b:02x}" for b in os.fsencode(text))
        + "'"
    )


def command_for(state: State, ascii_only: bool = False) -> str:
    """The command that reopens this state."""
    words, default = ["feedline", state.pane], edits.with_cable(State(state.pane), state.cable)
    # A file or a span would otherwise choose the frequency.
    needed = ("cable", "freq") if state.file or state.chosen_span else ("cable",)
    for name, option in OPTIONS.items():
        text = option.spell(state)
        if text and (name in needed or text != option.spell(default)):
            words += [f"--{name}", _quoted(text, ascii_only)]
    return " ".join(words)
