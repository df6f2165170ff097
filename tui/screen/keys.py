"""The one key table. It feeds the bindings, the footer, the help and the command palette."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

from feedline.tui.draw import prose
from feedline.tui.draw.canvas import Canvas, Ink, Line, Span
from feedline.tui.model.state import State
from feedline.tui.panes import PANES, pane
from feedline.tui.screen import actions
from feedline.tui.screen.cable_pickers import choose_cable, rank_cables
from feedline.tui.screen.dialogs import Choice, Page, Picker
from feedline.tui.screen.file_pickers import export, open_file
from feedline.tui.screen.session import Session

_TYPING = """\
Type over a value: Enter applies, Esc takes back. For a word, Enter first.
  load    75  50+j25  -j30  1.2k  56@30  open  short
  length  0.25wl  1/8  90deg  10.5m  33ft  12'6\""""
_NAMES = {"up": "↑", "down": "↓", "left": "←", "right": "→", "pageup": "PgUp", "pagedown": "PgDn"}


@dataclass(frozen=True)
class Binding:
    keys: tuple[str, ...]
    about: str
    action: Callable[[Session], None]
    hint: tuple[str, str] | None = None  # For the footer.
    hinted: Callable[[State], bool] | None = lambda _: True  # None leaves it to the pane.

    def is_hinted(self, state: State) -> bool:
        return self.hinted(state) if self.hinted else self.keys[0] in pane(state.shown.pane).keys

    def names(self, ascii_only: bool) -> str:
        return " ".join(key if ascii_only else _NAMES.get(key, key) for key in self.keys)


def _help_lines(canvas: Canvas, width: int) -> list[Line]:
    def entry(binding: Binding) -> list[Span]:
        keys = f"{binding.names(canvas.look.ascii):<11}"
        return [(keys, Ink.ACCENT), (f"{binding.about:<{min(width // 2, 40) - 11}}", Ink.PLAIN)]

    entries = list(map(entry, BINDINGS))
    rows = (len(entries) + 1) // 2
    lines: list[Line] = [
        [span for entry in entries[row::rows] for span in entry] for row in range(rows)
    ]
    return [*lines, [], *prose.paragraphs(canvas, _TYPING, width)]


def _help(session: Session) -> None:
    session.dialog = Page("Keys", _help_lines)


def _palette(session: Session) -> None:
    choices = [
        Choice((binding.about, binding.names(session.look.ascii)), partial(binding.action, session))
        for binding in BINDINGS
        if binding.action is not _palette
    ] + [
        Choice((f"go to {name}", entry.about), partial(actions.go_to, session, name))
        for name, entry in PANES.items()
    ]

    def search(query: str) -> list[Choice]:
        words = query.lower().split()
        found = [c for c in choices if all(word in " ".join(c.cells).lower() for word in words)]
        exact = f"go to {query.strip().lower()}"
        return sorted(found, key=lambda choice: choice.cells[0] != exact)

    session.dialog = Picker("Commands", "Do:", search)


BINDINGS = (
    Binding(("up",), "step the value up", partial(actions.step, direction=1), ("↑↓", "step")),
    Binding(("down",), "step the value down", partial(actions.step, direction=-1)),
    Binding(("right",), "bigger steps", partial(actions.resize_step, by=1)),
    Binding(("left",), "smaller steps", partial(actions.resize_step, by=-1)),
    Binding(("tab",), "next field", partial(actions.move_focus, by=1), ("tab", "field")),
    Binding(("shift+tab",), "previous field", partial(actions.move_focus, by=-1)),
    Binding(("enter",), "edit the field as text", actions.open_field),
    Binding(("]", "pagedown"), "next pane", partial(actions.move_pane, by=1), ("[ ]", "pane")),
    Binding(("[", "pageup"), "previous pane", partial(actions.move_pane, by=-1)),
    Binding(
        ("s",),
        "snap the length",
        actions.snap,
        ("s", "snap"),
        lambda s: bool(pane(s.shown.pane).snap),
    ),
    Binding(
        ("v",),
        "next view of the plot",
        actions.next_view,
        ("v", "view"),
        lambda s: bool(pane(s.shown.pane).views),
    ),
    Binding(("c",), "choose a cable", choose_cable, ("c", "cable"), None),
    Binding(("r",), "rank cables by total loss", rank_cables, ("r", "rank"), None),
    Binding(("o",), "open an analyser file", open_file, ("o", "open"), lambda s: s.swept),
    Binding(("w",), "save (export) the sweep", export, ("w", "save"), lambda s: s.swept),
    Binding(
        ("n",),
        "list of matches; next one",
        actions.next_match,
        ("n", "list"),
        None,
    ),
    Binding(("a",), "R, X at load or at input", actions.other_end),
    Binding(
        ("y",),
        "Smith grid: Z or Y",
        actions.other_grid,
        ("y", "Y grid"),
        None,
    ),
    Binding(("l",), "length unit: λ, m or ft", actions.next_unit),
    Binding(("u",), "undo", Session.undo),
    Binding(("U",), "redo", Session.redo),
    Binding(("e",), "explain this pane", actions.explain, ("e", "explain")),
    Binding(("i",), "all figures and notes", actions.inform),
    Binding(("m",), "marker: braille/block/ASCII", actions.next_marker),
    Binding((":", "ctrl+p"), "command palette", _palette),
    Binding(("?",), "help: list the keys", _help, ("?", "help")),
    Binding(("q", "ctrl+c"), "quit", actions.finish, ("q", "quit")),
)
BY_KEY = {key: binding for binding in BINDINGS for key in binding.keys}
