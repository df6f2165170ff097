"""Options to a state, and the command line that gives a state back."""

import os
import shlex
import string
from collections.abc import Mapping

from feedline.tui.inputs import OPTIONS
from feedline.tui.model import changes
from feedline.tui.model.state import State
from feedline.tui.text.quantities import InputError

_BARE = string.ascii_letters + string.digits + "/._-"


def with_options(state: State, given: Mapping[str, str]) -> State:
    chosen = [option for name, option in OPTIONS.items() if name in given]
    for rivals in dict.fromkeys(option.rivals for option in chosen if option.rivals):
        if len(clash := [f"--{option.name}" for option in chosen if option.rivals == rivals]) > 1:
            raise InputError(f"{' and '.join(clash)} say the same thing; give only one")
    for option in chosen:
        try:
            state = option.read(state, given[option.name])
        except InputError as error:
            raise InputError(f"--{option.name}: {error}") from error
    return changes.checked(state)


def _quoted(text: str, ascii_only: bool) -> str:
    """For the shell. What a terminal cannot safely show is spelled out byte by byte."""
    if text.isprintable() and (text.isascii() or not ascii_only):
        return shlex.quote(text)
    spelled = (chr(b) if chr(b) in _BARE else f"\\x{b:02x}" for b in os.fsencode(text))
    return f"$'{''.join(spelled)}'"


def command_for(state: State, ascii_only: bool = False) -> str:
    """The command that reopens this state."""
    words, default = ["feedline", state.shown.pane], changes.with_cable(State(), state.feed.cable)
    for name, option in OPTIONS.items():
        text = option.spell(state)
        if text and (option.always_spelled(state) or text != option.spell(default)):
            words += [f"--{name}", _quoted(text, ascii_only)]
    return " ".join(words)
