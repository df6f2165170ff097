from feedline import core
from feedline.tui.model.state import State
from feedline.tui.panes.declaration import IDEAL, Pane
from feedline.tui.panes.ideal._common import (
    length_verdict,
    nearest_multiple,
    path_columns,
    path_plot,
)
from feedline.tui.report import Report
from feedline.tui.text import notation as n


def snap(state: State) -> float:
    return nearest_multiple(state, 1 / 4)


def describe(state: State) -> Report:
    load, z2, length = state.load, state.ideal_z_in, state.length_wl
    z3 = complex(core.twice_through(load, length, state.z0))
    verdict = length_verdict(state, snap(state), "a whole number of quarter waves")
    if load == state.z0:
        verdict = True, "holds: a matched load is the same at every length"
    stops = [("Z1", load), ("Z2", z2), ("Z3", z3)]
    return Report(
        "Twice through the same line gives the load back at quarter waves.",
        path_plot(state, [("Z1 → Z2", 0, length), ("Z2 → Z3", length, length)], stops),
        lambda: {"z_in": z2, "z3": z3, "returns_to_load": verdict[0]},
        [[(name, n.impedance(z)) for name, z in stops]],
        verdict,
        columns=lambda: path_columns(state, (0, length), (length, length)),
    )


PANE = Pane(
    "Twice through",
    describe,
    """\
Measure Z2, build a load equal to it, and put that on the same line. Do you get Z1 back? \
Seldom: it is the same as one line of twice the length.

  Z3 →  o═══ l ═══o═══ l ═══o──[ Z1 ]
                  ↑ Z2

Each pass turns Γ by 720° × l the same way round. Z3 = Z1 needs whole turns:

  2 l = n λ/2,  so  l = n λ/4

The one other way is a matched load, which has no Γ to turn.

Try: step the length, and watch Z3 run round the circle twice as fast as Z2.""",
    group=IDEAL,
    snap=snap,
)
