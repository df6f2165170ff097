"""The input fields: what each shows, and what typing and stepping do to it."""

import cmath
import math
from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace

from feedline import core

from . import edits, sweeps
from . import notation as n
from .cable_list import db_per_100
from .options import OPTIONS
from .panes import describe, pane
from .quantities import InputError
from .state import State

_LENGTH_STEPS = {"wl": 0.01, "deg": 1, "m": 0.1, "cm": 1, "mm": 1, "km": 0.01, "ft": 1, "in": 1}


@dataclass(frozen=True)
class Dial:
    """A field's number, in the unit that a bare entry has."""

    value: float
    unit: str
    step: float
    low: float = -math.inf
    high: float = math.inf


@dataclass(frozen=True)
class Field:
    label: str
    show: Callable[[State], str]
    spell: Callable[[State], str]
    read: Callable[[State, str], State]
    dial: Callable[[State], Dial] | None = None
    turn: Callable[[State, int], State] | None = None  # Up and Down, where there is no number.

    words: Callable[[], Iterable[str]] = tuple  # Entries that begin with a letter.

    def stepped(self, state: State, direction: int, scale: float) -> State:
        if self.turn:
            return self.turn(state, direction)
        if not self.dial:
            raise InputError(f"{self.label} is typed, not stepped: press Enter")
        dial = self.dial(state)
        if math.isinf(dial.value):
            raise InputError("an open cannot be stepped; type a value")
        step = direction * dial.step * scale if self.spell(state) else 0.0
        value = min(max(dial.value + step, dial.low), dial.high)
        # Rounding far below the step keeps 0.1 + 0.2 at 0.3, and so poles exact.
        stepped = self.read(state, n.exact(round(value, 14 - len(f"{abs(value):.0f}"))))
        if state.file and not stepped.file:
            raise InputError("R and X come from the file: step Freq, or type a load of your own")
        if state.swept and stepped.freq_hz != state.freq_hz:
            return sweeps.cursor_moved(state, stepped)
        return stepped


def option_field(
    name: str, label: str, show: Callable[[State], str], dial: Callable[[State], Dial] | None = None
) -> Field:
    return Field(label, show, OPTIONS[name].spell, OPTIONS[name].read, dial)


def _length(state: State) -> str:
    length = state.length
    digits = 6 if float(f"{length.value:.6g}") == length.value else 5
    typed = f"{n.number(length.value, digits)}{'' if length.unit == 'deg' else ' '}{length.symbol}"
    other = state.distance(state.length_wl) if length.electrical else n.waves(state.length_wl)
    return f"{typed} = {other}"


def _frequency_dial(state: State) -> Dial:
    if not (state.swept or state.file):
        return Dial(state.freq_hz / 1e6, "MHz", 0.1)
    low, high = state.known_range
    if state.swept:
        low, high = max(low, state.span[0]), min(high, state.span[1])
    step = 10.0 ** math.floor(math.log10((state.span[1] - state.span[0]) / 25e6))
    return Dial(state.freq_hz / 1e6, "MHz", step, low / 1e6, high / 1e6)


def _part(state: State, value: float) -> str:
    """What was typed is shown in full, and what was worked out is rounded."""
    return n.ohms(value, 6 if float(f"{value:.6g}") == value and not state.file else 4)


def _cable_names() -> list[str]:
    return [cable.name.lower() for cable in core.cables()]


def _next_cable(state: State, direction: int) -> State:
    cables = (None, *core.cables())
    return edits.with_cable(state, cables[(cables.index(state.cable) - direction) % len(cables)])


def _loss(state: State) -> str:
    if state.loss and not state.loss.per and state.loss.freq_hz == state.freq_hz:
        return f"{n.number(state.loss.db)} dB"
    if not state.lossy:
        return "none"
    unit = "ft" if state.length.imperial or (state.loss and "ft" in state.loss.per) else "m"
    return f"{n.number(db_per_100(state.line, state.freq_hz, unit), 3)} dB/100{unit}"


def _spell_loss(state: State) -> str:
    if isinstance(line := state.line, core.KLine):
        return ",".join(map(n.exact, (line.k0, line.k1, line.k2)))
    return OPTIONS["loss"].spell(state)


def _place_in_list(state: State) -> str:
    menu = describe(state).menu
    return f"{menu.chosen + 1}/{len(menu.rows)}" if menu and menu.rows else n.NONE


def _next_solution(state: State, direction: int) -> State:
    menu = describe(state).menu
    if not (menu and menu.rows):
        raise InputError("there is no list of matches to choose from")
    return replace(state, solution=(menu.chosen - direction) % len(menu.rows) + 1)


def _ref(state: State) -> float:
    return state.smith_centre if state.pane == "smith" else state.ref


FIELDS = {
    "z0": option_field("z0", "Z0", lambda s: n.ohms(s.z0, 6), lambda s: Dial(s.z0, "Ω", 1)),
    "r": Field(
        "R",
        lambda s: "open" if cmath.isinf(s.given) else _part(s, s.given.real),
        lambda s: n.exact_impedance(complex(s.given.real)),
        edits.r,
        lambda s: Dial(s.given.real, "Ω", 1, low=0),
        words=lambda: ["short"],  # Not open, as o and then p may be the start of a file's name.
    ),
    "x": Field(
        "X",
        lambda s: n.NONE if cmath.isinf(s.given) else _part(s, s.given.imag),
        lambda s: n.exact(s.given.imag),
        edits.x,
        lambda s: Dial(s.given.imag, "Ω", 1),
    ),
    "length": option_field(
        "length",
        "Length",
        _length,
        lambda s: Dial(s.length.value, s.length.symbol, _LENGTH_STEPS[s.length.unit], low=0),
    ),
    "freq": Field(
        "Freq",
        lambda s: n.frequency(s.freq_hz, 7),
        OPTIONS["freq"].spell,
        edits.typed_frequency,
        _frequency_dial,
    ),
    "vf": option_field(
        "vf", "VF", lambda s: n.number(s.vf), lambda s: Dial(s.vf, "", 0.01, high=1)
    ),
    "target": option_field(
        "target",
        "Target",
        lambda s: n.NONE if s.target is None else n.ohms(s.target, 6),
        lambda s: Dial(s.target or 50, "Ω", 1),
    ),
    "phase": option_field(
        "phase",
        "Phase",
        lambda s: n.NONE if s.phase is None else f"{n.number(s.phase, 6)}°",
        lambda s: Dial(s.phase or 0, "°", 1, -90, 90),
    ),
    "cable": replace(
        option_field("cable", "Cable", lambda s: s.cable.name if s.cable else n.NONE),
        turn=_next_cable,
        words=_cable_names,
    ),
    "loss": Field("Loss", _loss, _spell_loss, edits.loss),
    "power": option_field(
        "power", "Power", lambda s: n.watts(s.power_w), lambda s: Dial(s.power_w, "W", 10)
    ),
    "ref": Field(
        "Ref",
        lambda s: n.ohms(_ref(s)),
        lambda s: n.exact(_ref(s)),
        edits.ref,
        lambda s: Dial(_ref(s), "Ω", 1),
    ),
    "at": replace(option_field("at", "Z at", lambda s: s.at), turn=lambda s, _: edits.other_end(s)),
    "span": option_field("span", "Span", lambda s: n.span(*s.span)),
    "q": option_field(
        "q",
        "Q",
        lambda s: n.NONE if s.q is None else n.number(s.q),
        lambda s: Dial(s.q or 10, "", 1, low=1),
    ),
    "solution": replace(option_field("solution", "List", _place_in_list), turn=_next_solution),
    "section": Field(
        "Section",
        lambda s: s.section_cable.name if s.section_cable else n.ohms(s.section_z0),
        lambda s: s.section_cable.name if s.section_cable else n.exact(s.section_z0),
        edits.section,
        lambda s: Dial(s.section_line.z0, "Ω", 1),
        words=_cable_names,
    ),
    "section-vf": Field(
        "its VF",
        lambda s: n.number(s.section_line.vf),
        lambda s: n.exact(s.section_line.vf),
        edits.section_vf,
        lambda s: Dial(s.section_line.vf, "", 0.01, high=1),
    ),
}
SHARED = ("z0", "r", "x", "length", "freq", "vf")


def fields_of(state: State) -> dict[str, Field]:
    idle = {"q"} if state.file else set()
    if state.pane == "smith" and not state.swept:
        idle = {"q", "span"}
    return {name: FIELDS[name] for name in SHARED + pane(state.pane).fields if name not in idle}
