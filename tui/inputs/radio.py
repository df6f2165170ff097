"""The radio and its meter."""

from collections.abc import Callable

from feedline.tui.inputs.declaration import Dial, Input
from feedline.tui.model.state import State
from feedline.tui.text import notation as n
from feedline.tui.text import quantities

POWER = Input(
    name="power",
    metavar="WATTS",
    help="the power into the line (100)",
    read=lambda s, text: s.but(power_w=quantities.power(text)),
    spell=lambda s: n.exact(s.radio.power_w),
    label="Power",
    show=lambda s: n.watts(s.radio.power_w),
    dial=lambda s: Dial(s.radio.power_w, "W", 10),
)


def _read_ref(state: State, text: str) -> State:
    unset = quantities.is_none(text)
    return state.but(ref=None if unset else quantities.resistance(text, "the reference"))


def reference(in_use: Callable[[State], float]) -> Input:
    """--ref, for a pane with its own idea of what stands in while it is unset."""
    return Input(
        name="ref",
        metavar="OHMS",
        help="what the SWR meter is made for (50)",
        read=_read_ref,
        spell=lambda s: n.exact(s.radio.ref),
        label="Ref",
        show=lambda s: n.ohms(in_use(s)),
        entry=lambda s: n.exact(in_use(s)),
        dial=lambda s: Dial(in_use(s), "Ω", 1),
    )


REF = reference(lambda s: s.ref)
