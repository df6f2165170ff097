"""The load: typed, modelled or measured."""

import cmath

from feedline.tui.inputs.declaration import Dial, Input
from feedline.tui.model import changes, files
from feedline.tui.model.state import State
from feedline.tui.model.subjects import Source
from feedline.tui.text import notation as n
from feedline.tui.text import quantities
from feedline.tui.text.length import METRES
from feedline.tui.text.quantities import InputError


def _read_load(state: State, text: str) -> State:
    if swr := quantities.swr(text):
        return changes.unmeasured(state).but(swr=swr, typed=Source.typed)
    return changes.with_load(state, quantities.impedance(text))


def _spell_load(state: State) -> str:
    if state.source.swr:
        return f"{n.exact(state.source.swr)}:1"
    return "" if state.source.is_measured else n.exact_impedance(state.source.typed)


LOAD = Input(
    name="load",
    metavar="Z",
    help="the load: 75, 50+j25, 56@30, open, short, or an SWR, 3:1 (100)",
    rivals="load",
    read=_read_load,
    spell=_spell_load,
)


def _part(state: State, value: float) -> str:
    """What was typed is shown in full, and what was worked out is rounded."""
    if state.source.is_awaited:
        return n.NONE
    return n.ohms(value, 6 if float(f"{value:.6g}") == value and not state.source.file else 4)


def _read_r(state: State, text: str) -> State:
    if quantities.swr(text):
        return _read_load(state, text)
    z = quantities.impedance(text)
    whole = quantities.is_whole_load(text)
    return changes.with_load(state, z if whole else complex(z.real, state.given.imag))


R = Input(
    name="r",
    read=_read_r,
    spell=lambda s: _spell_load(s) if s.source.swr else n.exact_impedance(complex(s.given.real)),
    label="R",
    options=("load", "file", "device", "points", "span", "cal"),
    show=lambda s: "open" if cmath.isinf(s.given) else _part(s, s.given.real),
    dial=lambda s: Dial(s.given.real, "Ω", 1, low=0),
    words=lambda: ["short"],  # The file picker, which o opens, looks out for open.
)


def _read_x(state: State, text: str) -> State:
    reactance = quantities.reactance(text)
    if cmath.isinf(state.given):
        raise InputError("an open has no X; give R a value first")
    return changes.with_load(state, complex(state.given.real, reactance))


X = Input(
    name="x",
    read=_read_x,
    spell=lambda s: n.exact(s.given.imag),
    label="X",
    show=lambda s: n.NONE if cmath.isinf(s.given) else _part(s, s.given.imag),
    dial=lambda s: Dial(s.given.imag, "Ω", 1),
)


def _spell_file(state: State) -> str:
    file = None if state.source.device else state.source.file
    return files.spelled(file.path) if file else ""


FILE = Input(
    name="file",
    metavar="PATH",
    help="take the load from an analyser's or a model's file; - reads a pipe",
    rivals="load",
    read=lambda s, text: changes.with_file(s, files.open_named(text)),
    spell=_spell_file,
)


def _read_q(state: State, text: str) -> State:
    if quantities.is_none(text):
        return state.but(q=None)
    return state.but(q=quantities.within(quantities.number(text, "a Q", "", "12"), 0.01, 1e6, "Q"))


Q = Input(
    name="q",
    metavar="Q",
    help="without a file, make the load a series RLC of this Q",
    read=_read_q,
    spell=lambda s: n.exact(s.source.q),
    label="Q",
    show=lambda s: n.NONE if s.source.q is None else n.number(s.source.q),
    dial=lambda s: Dial(s.source.q or 10, "", 1, low=1),
    idle=lambda s: s.source.is_measured,
)

AT = Input(
    name="at",
    metavar="load|input",
    help="the end where the given impedance is (load)",
    read=lambda s, text: changes.at_end(s, quantities.one_of(text, ("load", "input"))),
    spell=lambda s: s.source.at,
    label="Z at",
    keys="a",
    show=lambda s: s.source.at,
    turn=lambda s, _: changes.other_end(s),
)


def _read_measured_length(state: State, text: str) -> State:
    if quantities.is_none(text):
        return state.but(through=None)
    length = quantities.length(text, "")
    if length.unit not in METRES:
        raise InputError("give it in metres or feet, as in 20m")
    return state.but(through=length)


MEASURED_LENGTH = Input(
    name="measured-length",
    metavar="LENGTH",
    help="with --at input, the main line's length when you measured, if not --length",
    read=_read_measured_length,
    spell=lambda s: n.exact_length(s.source.through) if s.source.through else "",
    label="through",
    show=lambda s: n.length(s.source.through) if s.source.through else n.NONE,
    idle=lambda s: not s.source.through,
)
