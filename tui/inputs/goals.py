"""What a piece of line is asked to achieve."""

from feedline.tui.inputs.declaration import Dial, Setting, setting
from feedline.tui.text import notation as n
from feedline.tui.text import quantities

TARGET: Setting[float | None] = setting(
    "target",
    None,
    lambda text: quantities.resistance(text, "the target", quantities.MAX_OHMS),
    metavar="OHMS",
    help="quarter: the resistance to reach",
    label="Target",
    show=lambda ohms: n.ohms(ohms, 6),
    dial=lambda ohms: Dial(ohms or 50, "Ω", 1),
)

PHASE: Setting[float | None] = setting(
    "phase",
    None,
    quantities.phase,
    metavar="DEGREES",
    help="eighth: the phase wanted",
    label="Phase",
    show=lambda degrees: f"{n.number(degrees, 6)}°",
    dial=lambda degrees: Dial(degrees or 0, "°", 1, -90, 90),
)
