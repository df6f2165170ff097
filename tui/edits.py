"""Changes to the state from typed text. Fields and options both come through here."""

import cmath
from dataclasses import replace

from . import quantities
from .length import Length
from .panes import pane
from .quantities import InputError
from .state import State


def is_none(text: str) -> bool:
    return text.strip().lower() in ("", "none", "off", "-", "—")


def z0(state: State, text: str) -> State:
    return replace(state, z0=quantities.resistance(text, "Z0"))


def load(state: State, text: str) -> State:
    return _with_load(state, quantities.impedance(text))


def _with_load(state: State, z: complex) -> State:
    return replace(state, typed_load=z)


def r(state: State, text: str) -> State:
    z = quantities.impedance(text)
    return _with_load(
        state, z if quantities.is_whole_load(text) else complex(z.real, state.load.imag)
    )


def x(state: State, text: str) -> State:
    reactance = quantities.reactance(text)
    if cmath.isinf(state.load):
        raise InputError("an open has no X; give R a value first")
    return _with_load(state, complex(max(state.load.real, 0.0), reactance))


def length(state: State, text: str) -> State:
    return replace(state, length=quantities.length(text, state.length.unit))


def length_in_waves(state: State, length_wl: float, unit: str) -> State:
    return replace(state, length=Length.of(length_wl, unit, state.freq_hz, state.wave_vf))


def frequency(state: State, text: str) -> State:
    return replace(state, freq_hz=quantities.frequency(text))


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


def checked(state: State) -> State:
    """Refuse a state whose values are each allowed, but not together."""
    if state.length_wl > 1.001 * quantities.MAX_LENGTH:
        raise InputError(f"the line would be over {quantities.MAX_LENGTH:g} wavelengths long")
    return state
