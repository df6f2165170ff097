"""How the pane is shown."""

from feedline.tui.inputs.declaration import Input
from feedline.tui.model.state import State
from feedline.tui.text import quantities
from feedline.tui.text.quantities import InputError

GRID = Input(
    name="grid",
    metavar="z|y",
    help="smith: impedance or admittance circles (z)",
    read=lambda s, text: s.but(admittance=quantities.one_of(text, ("z", "y")) == "y"),
    spell=lambda s: "y" if s.shown.admittance else "z",
)


def _read_view(state: State, text: str) -> State:
    views, name = state.shown.views, text.lower()
    if name not in views:
        offered = f"the views {', '.join(views)}" if views else "only one view"
        raise InputError(f"the {state.shown.pane} pane has {offered}")
    return state.but(view=None if name == views[0] else name)


VIEW = Input(
    name="view",
    metavar="NAME",
    help="which plot, where a pane has several",
    read=_read_view,
    spell=lambda s: s.shown.view or "",
)
