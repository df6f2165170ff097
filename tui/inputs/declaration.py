"""What an input is. Its option, its field and its place in the resume command all follow."""

import math
from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace
from typing import Any, Generic, NamedTuple, TypeVar

from feedline.tui.model.state import State
from feedline.tui.text import notation as n
from feedline.tui.text import quantities
from feedline.tui.text.quantities import InputError

T = TypeVar("T")


class Dial(NamedTuple):
    """A field's number, in the unit that a bare entry has."""

    value: float
    unit: str
    step: float
    low: float = -math.inf
    high: float = math.inf


@dataclass(eq=False, repr=False, kw_only=True)
class Input:
    name: str
    read: Callable[[State, str], State]
    spell: Callable[[State], str]  # Text that reads back to the same value; empty if unset.

    # As the option --name. Without help it is only a field.
    metavar: str = ""
    help: str = ""
    rivals: str = ""  # Options that share this word say the same thing, so only one may be given.
    always_spelled: Callable[[State], bool] = lambda _: False  # Even at its default.

    # As a field. Without a label it is only an option.
    label: str = ""
    show: Callable[[State], str] = lambda _: ""
    dial: Callable[[State], Dial] | None = None
    turn: Callable[[State, int], State] | None = None  # Up and Down, where there is no number.
    settle: Callable[[State, State], State] = lambda _, after: after  # Finishes a step.
    entry: Callable[[State], str] | None = None  # What Enter offers, if not its spelling.
    read_entry: Callable[[State, str], State] | None = None  # Where a field is more lenient.
    words: Callable[[], Iterable[str]] = tuple  # Entries that begin with a letter.
    idle: Callable[[State], bool] = lambda _: False  # Hidden while it would have no effect.
    hint: str = ""  # On the rule below it, where a dial would show its step.
    keys: str = ""  # For the footer, while it has the focus.
    options: tuple[str, ...] = ()  # Others that set what this field does, for a pane's --help.
    drives_list: bool = False  # It chooses a row of the pane's list.

    def entered(self, state: State, text: str) -> State:
        return (self.read_entry or self.read)(state, text)

    def as_entry(self, state: State) -> str:
        return (self.entry or self.spell)(state)

    def stepped(self, state: State, direction: int, scale: float) -> State:
        if self.turn:
            return self.turn(state, direction)
        if not self.dial:
            raise InputError(f"{self.label} is typed, not stepped: press Enter")
        dial = self.dial(state)
        if math.isinf(dial.value):
            raise InputError("an open cannot be stepped; type a value")
        step = direction * dial.step * scale if self.as_entry(state) else 0.0
        value = min(max(dial.value + step, dial.low), dial.high)
        # Rounding far below the step keeps 0.1 + 0.2 at 0.3, and so poles exact.
        stepped = self.entered(state, n.exact(round(value, 14 - len(f"{abs(value):.0f}"))))
        if state.source.is_measured and not stepped.source.is_measured:
            source = "analyser" if state.source.device else "file"
            raise InputError(
                f"R and X come from the {source}: step Freq, or type a load of your own"
            )
        return self.settle(state, stepped)


@dataclass(eq=False, repr=False, kw_only=True)
class Setting(Input, Generic[T]):
    """An input that keeps its own value, so State need not be told of it. Made by `setting`."""

    default: T

    def of(self, state: State) -> T:
        return next((value for name, value in state.settings if name == self.name), self.default)

    def put(self, state: State, value: T) -> State:
        others = frozenset(item for item in state.settings if item[0] != self.name)
        kept = others if value == self.default else others | {(self.name, value)}
        return replace(state, settings=kept)


def setting(
    name: str,
    default: T,
    parse: Callable[[str], T],
    spell: Callable[[Any], str] = n.exact,
    show: Callable[[Any], str] = str,
    dial: Callable[[T], Dial] | None = None,
    **rest: Any,
) -> Setting[T]:
    """Declare an input by functions of its value alone. With a default of None it is optional."""

    def read(state: State, text: str) -> State:
        cleared = default is None and quantities.is_none(text)
        return made.put(state, default if cleared else parse(text))

    def written(how: Callable[[Any], str], unset: str) -> Callable[[State], str]:
        return lambda state: unset if made.of(state) is None else how(made.of(state))

    made: Setting[T] = Setting(
        name=name,
        default=default,
        read=read,
        spell=written(spell, ""),
        show=written(show, n.NONE),
        dial=(lambda state: dial(made.of(state))) if dial else None,
        **rest,
    )
    return made
