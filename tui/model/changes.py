"""Changes to the state that reach past one value."""

from __future__ import annotations

import cmath

from feedline import core
from feedline.tui.model.files import OpenFile
from feedline.tui.model.state import State
from feedline.tui.text import notation, quantities
from feedline.tui.text.length import Length
from feedline.tui.text.quantities import InputError


def with_load(state: State, z: complex) -> State:
    """A load of the user's own takes the place of any file."""
    r, x = (part if abs(part) >= quantities.SMALLEST else 0.0 for part in (z.real, z.imag))
    return state.but(typed=complex(max(r, 0.0), x), swr=None, file=None)


def length_in_waves(state: State, length_wl: float, unit: str) -> State:
    """Counted at the true velocity factor, as the line would be cut."""
    return state.but(length=Length.of(length_wl, unit, state.freq_hz, float(state.propagation.vf)))


def with_cable(state: State, chosen: core.Cable | None) -> State:
    state = state.but(cable=chosen, k=None, loss=None)
    return state.but(z0=chosen.line.z0, vf=chosen.line.vf) if chosen else state


def other_end(state: State) -> State:
    return state.but(at="input" if state.source.at == "load" else "load")


def at_lowest_swr(state: State) -> State:
    assert state.source.file, "the callers have one open"
    data, (start, stop) = state.source.file.data, state.file_points
    start += int(data.freq_hz[start : start + 1].sum() < 1)  # A row at 0 Hz is no place to be.
    if start >= stop:
        covered = notation.span(*state.known_range)
        raise InputError(f"the file has no points in that span; it covers {covered}")
    best = start + int(core.rho(data.z[start:stop], state.ref).argmin())
    return state.but(freq_hz=float(data.freq_hz[best]))


def with_file(state: State, opened: OpenFile) -> State:
    return at_lowest_swr(state.but(file=opened, swr=None, span=None))


def checked(state: State) -> State:
    """Refuse values that do not go together, or that were worked out past what can be typed."""
    feed, source = state.feed, state.source
    quantities.allowed_length(feed.length)
    if cmath.isfinite(source.typed):
        quantities.allowed_impedance(source.typed)
    if feed.loss and feed.loss.db and not feed.loss.per and not feed.length.value:
        raise InputError("a loss for the whole line needs a length above zero")
    if source.file and not source.file.data.covers(state.freq_hz):
        covered = notation.span(*state.known_range)
        raise InputError(f"{notation.frequency(state.freq_hz)} is outside the file's {covered}")
    if state.length_wl > 1.001 * quantities.MAX_LENGTH:
        raise InputError(f"the line would be over {quantities.MAX_LENGTH:g} wavelengths long")
    return state
