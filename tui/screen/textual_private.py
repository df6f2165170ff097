"""Every private name of Textual that feedline leans on.

Importing this raises ImportError if one has gone. The explorer then runs on Textual's public
painting and stock driver, which are slower and less forgiving of a bad link.
"""

import codecs
import errno
import inspect
import os
import re
import select
from typing import Any

from rich.console import RenderableType
from textual import events, messages
from textual._xterm_parser import XTermParser
from textual.app import App
from textual.drivers.linux_driver import LinuxDriver
from textual.screen import Screen

from feedline.tui.screen.app import Explorer

_PASTE_START, _PASTE_END = "\x1b[200~", "\x1b[201~"
_TOO_FAST_FOR_KEYS = 256  # Characters in one read.
_LONGEST_PASTE = 65536  # Far more than any field takes, so the field still refuses it.
_ESCAPE_KEY = re.compile(r"\x1b(?![\[O])")  # Not the start of another key's code.
_SEQUENCE_BEGUN = tuple(_PASTE_START[:size] for size in range(1, len(_PASTE_START)))
_PAUSE_S = 0.1
_PASTE_GIVE_UP_S = 1.0

PRIVATE_NAMES = {
    App: ("_display", "_batch_count", "_driver"),
    LinuxDriver: ("run_input_thread", "fileno", "exit_event"),
}


def _has(owner: type, name: str) -> bool:
    """An instance's attribute is looked for among the names that its constructor uses."""
    constructors = (vars(base).get("__init__") for base in owner.__mro__[:-1])
    used = (inspect.unwrap(init).__code__.co_names for init in constructors if init)
    return hasattr(owner, name) or any(name in names for names in used)


for _owner, _names in PRIVATE_NAMES.items():
    if _gone := [name for name in _names if not _has(_owner, name)]:
        raise ImportError(f"this Textual's {_owner.__name__} has no {', '.join(_gone)}")


class QuickExplorer(Explorer):
    def get_driver_class(self) -> "type[_Driver]":
        return _Driver

    def _display(self, screen: Screen[Any], renderable: RenderableType | None) -> None:
        """Textual paints the same frame three times as it starts: seconds, on a slow link."""
        if renderable is None or self.sheet.needs_painting:
            super()._display(screen, renderable)
            self.sheet.needs_painting &= renderable is None or bool(self._batch_count)

    def send(self, changes: str) -> None:
        """Textual would resend each changed row from its left edge, at its next 1/60 s tick."""
        if self._driver:
            self._driver.write(changes)
            self._driver.flush()


class _Driver(LinuxDriver):
    """The stock input loop dies on a byte that is not UTF-8, and spins when the terminal goes."""

    def run_input_thread(self) -> None:
        parser = XTermParser()
        self._decoder = codecs.getincrementaldecoder("utf-8")("replace")
        try:
            while not self.exit_event.is_set():
                self._dispatch(self._read(_PAUSE_S), parser)
                for message in parser.tick():
                    self.process_message(message)
        except EOFError:
            # Textual would spin on the dead terminal. Its farewell must not fail there either.
            nowhere = os.open(os.devnull, os.O_WRONLY)
            os.dup2(nowhere, 1)
            os.dup2(nowhere, 2)
            self.send_message(messages.ExitApp())

    def _read(self, wait_s: float) -> str:
        if not select.select([self.fileno], [], [], wait_s)[0]:
            return ""
        try:
            data = os.read(self.fileno, 4096)
        except OSError as error:
            if error.errno != errno.EIO:
                raise
            data = b""
        if not data:
            raise EOFError
        return self._decoder.decode(data)

    def _dispatch(self, text: str, parser: XTermParser) -> None:
        while text:
            while text.endswith(_SEQUENCE_BEGUN) and (more := self._read(_PAUSE_S)):
                text += more
            keys, marked, text = text.partition(_PASTE_START)
            if not marked and len(keys) >= _TOO_FAST_FOR_KEYS and "\x1b" not in keys:
                # A terminal that does not mark its pastes: a q in this must not quit.
                text = self._take_paste(keys, _PAUSE_S)
                continue
            # Textual would merge Esc with a key hard on its heels, as in a burst over SSH.
            for index, run in enumerate(_ESCAPE_KEY.split(keys)):
                if index:
                    self.process_message(events.Key("escape", None))
                for message in parser.feed(run) if run else ():
                    self.process_message(message)
            if marked:
                text = self._take_paste(text, _PASTE_GIVE_UP_S)

    def _take_paste(self, text: str, patience_s: float) -> str:
        """Read to the end of a paste and send it whole. Returns what came after it."""
        while _PASTE_END not in text and (more := self._read(patience_s)):
            text = text[:_LONGEST_PASTE] + text[_LONGEST_PASTE:][-len(_PASTE_END) :] + more
        pasted, _, rest = text.partition(_PASTE_END)
        self.process_message(events.Paste(pasted))
        return rest
