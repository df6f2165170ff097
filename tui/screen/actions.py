"""What the keys do."""

from collections.abc import Sequence
from dataclasses import replace

from .. import edits
from ..draw import body, prose
from ..draw.glyphs import MARKERS
from ..fields import fields_of
from ..panes import PANES, describe, pane
from ..plots import Smith
from ..quantities import InputError
from .cable_pickers import choose_cable
from .dialogs import Page
from .editor import Editor
from .session import Session

_STEP_DECADES = range(-4, 5)


def after(options: Sequence[str], present: str, by: int = 1) -> str:
    return options[(options.index(present) + by) % len(options)]


def step(session: Session, direction: int) -> None:
    stepped = session.field.stepped(session.state, direction, session.step_scale)
    if stepped == session.state:
        raise InputError(f"{session.field.label} can go no further that way")
    session.change(stepped, stepping=True)


def resize_step(session: Session, by: int) -> None:
    decades = session.step_decades.get(session.focus, 0) + by
    if decades in _STEP_DECADES:
        session.step_decades[session.focus] = decades


def move_focus(session: Session, by: int) -> None:
    session.focus = after(list(fields_of(session.state)), session.focus, by)


def open_field(session: Session) -> None:
    if session.focus == "cable":
        choose_cable(session)
    else:
        session.editor = Editor(session.field.spell(session.state), selected=True)


def type_into_field(session: Session, text: str) -> None:
    editor = Editor()
    editor.insert(text)
    if session.focus == "cable":
        choose_cable(session, text)
    else:
        session.editor = editor


def apply_entry(session: Session) -> None:
    editor, field = session.editor, session.field
    if editor is None:
        return
    editor.selected = True  # If it is refused, it stays to be mended or typed over.
    if editor.text != field.spell(session.state):
        had = session.state.file
        session.change(field.read(session.state, editor.text))
        if had and not session.state.file:
            session.say(f"closed {had.name} to use your load; u brings it back")
    session.editor = None


def go_to(session: Session, name: str) -> None:
    session.show(edits.on_pane(session.state, name))


def move_pane(session: Session, by: int) -> None:
    go_to(session, after(list(PANES), session.state.pane, by))


def snap(session: Session) -> None:
    state = session.state
    nearest = pane(state.pane).snap
    if nearest is None:
        raise InputError("this pane has no special length to snap to")
    session.change(edits.length_in_waves(state, nearest(state), state.length.unit))
    session.say(f"snapped to {state.both_lengths(session.state.length_wl)}")


def next_view(session: Session) -> None:
    state = session.state
    views = pane(state.pane).views
    if not views:
        raise InputError("this pane has only one view")
    session.show(edits.view(state, after(views, state.view or views[0])))


def other_end(session: Session) -> None:
    session.change(edits.other_end(session.state))
    session.say(f"R and X are now taken at the {session.state.at}")


def other_grid(session: Session) -> None:
    if not isinstance(describe(session.state).plot, Smith):
        raise InputError("the admittance grid is for a Smith chart")
    session.show(replace(session.state, admittance=not session.state.admittance))


def next_match(session: Session) -> None:
    """The first press only goes to the list, so that its first entry is not skipped."""
    if session.state.pane != "match":
        go_to(session, "match")
    elif session.focus == "solution":
        step(session, -1)
    session.focus = "solution"


def next_unit(session: Session) -> None:
    state = session.state
    unit = "m" if state.length.electrical else "wl" if state.length.imperial else "ft"
    session.change(edits.length_in_waves(state, state.length_wl, unit))


def next_marker(session: Session) -> None:
    if not session.look.unicode_allowed:
        raise InputError("other dots need UTF-8 output, without --ascii")
    session.look = replace(session.look, marker=after(MARKERS, session.look.marker))
    session.say(f"{session.look.marker} dots")


def explain(session: Session) -> None:
    shown = pane(session.state.pane)
    session.dialog = Page(
        f"{shown.title}, explained",
        lambda canvas, width: prose.paragraphs(canvas, shown.explanation, min(width, 78)),
    )


def inform(session: Session) -> None:
    report = describe(session.state)
    session.dialog = Page(
        "Figures and notes", lambda canvas, width: body.all_text(canvas, report, width)
    )


def finish(session: Session) -> None:
    session.finished = True
