import math

from feedline import core
from feedline.tui.model.state import State
from feedline.tui.panes.declaration import IDEAL, Pane
from feedline.tui.report import Report
from feedline.tui.report.plots import Axis, Curve, Mark, Plot, round_up, swr_axis
from feedline.tui.text import notation as n


def describe(state: State) -> Report:
    load, z0 = state.load, state.z0
    swr, least = float(core.swr(load, z0)), float(core.minimum_swr(load, z0))
    finite = math.isfinite(least)
    reach = round_up(max(3 * z0, 1.2 * abs(load.imag), load.real if finite else 0))
    edge = float(core.swr(complex(load.real, reach), z0))
    marks = [Mark(load.imag, swr, f"SWR {n.fixed(swr)}" + ("" if load.imag else ", the minimum"))]
    if load.imag:
        marks.insert(0, Mark(0, least, f"min {n.fixed(least)}", "◇"))
    rule = "R/Z0" if load.real >= z0 else "Z0/R"
    return Report(
        "For a fixed R, the SWR is least at X = 0.",
        Plot(
            "SWR against X",
            Axis(-reach, reach, "Ω"),
            swr_axis(edge, least) if finite else swr_axis(10),
            [Curve("SWR", "swr", lambda x: core.swr(load.real + 1j * x, z0))],
            marks,
            "x_ohm",
            cursor=0,
            empty="This load takes no power: SWR is ∞ at every X.",
        ),
        lambda: {"z_in": state.ideal_z_in, "swr": swr, "swr_min": least},
        [
            [
                ("SWR", n.fixed(swr)),
                (f"least ({rule})", n.fixed(least)),
                ("Zin", n.impedance(state.ideal_z_in)),
            ]
        ],
        notes=["A real antenna's R moves too, so its dip need not be at resonance."],
    )


PANE = Pane(
    "SWR and resonance",
    describe,
    """\
Hold R and Z0 still, and let only X move.

  o═════ Z0 ═════o──[ R ]──[ jX ]

         (R − Z0)² + X²
  |Γ|² = ──────────────
         (R + Z0)² + X²

X² adds the same to top and bottom, which pushes the fraction toward 1. So the SWR is \
least at X = 0, where it is R/Z0 or Z0/R, whichever is above 1.

Tuning a real antenna moves R along with X, so its lowest SWR can lie to one side of \
resonance.

Try: step X either way from 0. Then set R to 50, the only R whose dip reaches 1.""",
    group=IDEAL,
)
