"""Changes to the state from typed text. Fields and options both come through here."""

from __future__ import annotations

import cmath
import re
from collections.abc import Sequence
from dataclasses import replace

from feedline import core

from . import files, notation, quantities, spans
from .length import Length
from .panes import pane
from .quantities import InputError
from .state import State


def is_none(text: str) -> bool:
    return text.strip().lower() in ("", "none", "off", "-", "—")


def z0(state: State, text: str) -> State:
    return replace(state, z0=quantities.resistance(text, "Z0"))


def load(state: State, text: str) -> State:
    return with_load(state, quantities.impedance(text))


def with_load(state: State, z: complex) -> State:
    """A load of the user's own takes the place of any file."""
    r, x = (part if abs(part) >= quantities.SMALLEST else 0.0 for part in (z.real, z.imag))
    return replace(state, typed_load=complex(max(r, 0.0), x), file=None)


def r(state: State, text: str) -> State:
    z = quantities.impedance(text)
    return with_load(
        state, z if quantities.is_whole_load(text) else complex(z.real, state.given.imag)
    )


def x(state: State, text: str) -> State:
    reactance = quantities.reactance(text)
    if cmath.isinf(state.given):
        raise InputError("an open has no X; give R a value first")
    return with_load(state, complex(state.given.real, reactance))


def length(state: State, text: str) -> State:
    return replace(state, length=quantities.length(text, state.length.unit))


def length_in_waves(state: State, length_wl: float, unit: str) -> State:
    return replace(state, length=Length.of(length_wl, unit, state.freq_hz, state.wave_vf))


def frequency(state: State, text: str) -> State:
    if (name := text.replace(" ", "")) in spans.BANDS:
        band = notation.span(*spans.BANDS[name])
        raise InputError(f"{name} is a band ({band}); give a frequency, in MHz")
    return replace(state, freq_hz=quantities.frequency(text))


def typed_frequency(state: State, text: str) -> State:
    """In the app, the span lets go when the frequency leaves it."""
    state = frequency(state, text)
    return state if _in_span(state) else replace(state, chosen_span=None)


def _in_span(state: State) -> bool:
    return state.span[0] <= state.freq_hz <= state.span[1]


def _at_lowest_swr(state: State) -> State:
    assert state.file, "the callers have one open"
    data, (start, stop) = state.file.data, state.file_points
    start += int(data.freq_hz[start : start + 1].sum() < 1)  # A row at 0 Hz is no place to be.
    if start >= stop:
        covered = notation.span(*state.known_range)
        raise InputError(f"the file has no points in that span; it covers {covered}")
    best = start + int(core.rho(data.z[start:stop], state.ref).argmin())
    return replace(state, freq_hz=float(data.freq_hz[best]))


def with_file(state: State, opened: files.OpenFile) -> State:
    return _at_lowest_swr(replace(state, file=opened, chosen_span=None))


def file(state: State, text: str) -> State:
    return with_file(state, files.open_file(files.path_from(text)))


def span(state: State, text: str) -> State:
    """The cursor comes along: to a file's lowest SWR, or else to the middle."""
    state = replace(state, chosen_span=None if is_none(text) else spans.read(text))
    if state.file:
        return _at_lowest_swr(state)
    return state if _in_span(state) else replace(state, freq_hz=sum(state.span) / 2)


def q(state: State, text: str) -> State:
    if is_none(text):
        return replace(state, q=None)
    return replace(
        state, q=quantities.within(quantities.number(text, "a Q", "", "12"), 0.01, 1e6, "Q")
    )


def section_z0(state: State, text: str) -> State:
    ohms = quantities.resistance(text, "the section's Z0")
    return replace(state, section_z0=ohms, section_cable=None)


def with_section_cable(state: State, chosen: core.Cable | None) -> State:
    return replace(state, section_cable=chosen, section_z0=State.section_z0, section_vf=None)


def section_cable(state: State, text: str) -> State:
    return with_section_cable(state, named_cable(text))


def section(state: State, text: str) -> State:
    """An impedance, or a cable's name."""
    is_ohms = re.fullmatch(r"[\d\s.,+-]*(e[+-]?\d+|k)?\s*(ohms?|ω)?", text.strip().lower())
    return section_z0(state, text) if is_ohms else section_cable(state, text)


def section_vf(state: State, text: str) -> State:
    return replace(state, section_vf=None if is_none(text) else quantities.velocity_factor(text))


def solution(state: State, text: str) -> State:
    if not re.fullmatch("[1-9][0-9]?", text.strip()):
        raise InputError("give a solution's place in the list, counting from 1")
    return replace(state, solution=int(text))


def on_pane(state: State, name: str) -> State:
    return replace(state, pane=name, view=None)


def vf(state: State, text: str) -> State:
    return replace(state, vf=quantities.velocity_factor(text))


def target(state: State, text: str) -> State:
    ohms = None if is_none(text) else quantities.resistance(text, "the target", quantities.MAX_OHMS)
    return replace(state, target=ohms)


def phase(state: State, text: str) -> State:
    return replace(state, phase=None if is_none(text) else quantities.phase(text))


def view(state: State, text: str) -> State:
    views = pane(state.pane).views
    if text.lower() not in views:
        offered = f"the views {', '.join(views)}" if views else "only one view"
        raise InputError(f"the {state.pane} pane has {offered}")
    return replace(state, view=None if text.lower() == views[0] else text.lower())


def with_cable(state: State, chosen: core.Cable | None) -> State:
    state = replace(state, cable=chosen, k=None, loss=None)
    return replace(state, z0=chosen.line.z0, vf=chosen.line.vf) if chosen else state


def named_cable(text: str) -> core.Cable:
    try:
        return core.find_cable(text[: quantities.MAX_CHARACTERS])
    except LookupError as error:
        raise InputError(f"{error} (--list-cables shows them all)") from error


def cable(state: State, text: str) -> State:
    return with_cable(state, None if is_none(text) else named_cable(text))


def k(state: State, text: str) -> State:
    return replace(with_cable(state, None), k=quantities.k_values(text))


def loss(state: State, text: str) -> State:
    """A figure, three K values, or none."""
    if is_none(text):
        return with_cable(state, None)
    if "db" not in text.lower() and text.count(",") + text.count(";") + text.strip().count(" ") > 1:
        return k(state, text)
    return replace(with_cable(state, None), loss=quantities.loss(text, state.freq_hz))


def power(state: State, text: str) -> State:
    return replace(state, power_w=quantities.power(text))


def ref(state: State, text: str) -> State:
    ohms = None if is_none(text) else quantities.resistance(text, "the reference")
    return replace(state, chosen_ref=ohms)


def one_of(text: str, names: Sequence[str]) -> str:
    if text.strip().lower() not in names:
        raise InputError(f"'{text}' is not {' or '.join(names)}")
    return text.strip().lower()


def at(state: State, text: str) -> State:
    return replace(state, at=one_of(text, ("load", "input")))


def other_end(state: State) -> State:
    return at(state, "input" if state.at == "load" else "load")


def grid(state: State, text: str) -> State:
    return replace(state, admittance=one_of(text, ("z", "y")) == "y")


def checked(state: State) -> State:
    """Refuse values that do not go together, or that were worked out past what can be typed."""
    quantities.allowed_length(state.length)
    if cmath.isfinite(state.typed_load):
        quantities.allowed_impedance(state.typed_load)
    if state.loss and state.loss.db and not state.loss.per and not state.length.value:
        raise InputError("a loss for the whole line needs a length above zero")
    if state.file and not state.file.data.covers(state.freq_hz):
        covered = notation.span(*state.known_range)
        raise InputError(f"{notation.frequency(state.freq_hz)} is outside the file's {covered}")
    if state.length_wl > 1.001 * quantities.MAX_LENGTH:
        raise InputError(f"the line would be over {quantities.MAX_LENGTH:g} wavelengths long")
    return state
