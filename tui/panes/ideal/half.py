import numpy as np

from feedline import core
from feedline.tui.model.state import State
from feedline.tui.panes.declaration import IDEAL, Pane
from feedline.tui.panes.ideal._common import input_readings, length_verdict, nearest_multiple, poles
from feedline.tui.report import Report
from feedline.tui.report.plots import Axis, Curve, Mark, Plot, Stroke, decades_around
from feedline.tui.text import notation as n


def snap(state: State) -> float:
    return nearest_multiple(state, 1 / 2)


def describe(state: State) -> Report:
    load, z, nearest = state.load, state.ideal_z_in, snap(state)
    verdict = length_verdict(state, nearest, "a whole number of half waves")

    def curve(z0: float, column: str, stroke: Stroke) -> Curve:
        return Curve(
            f"Z0 {n.ohms(z0)}",
            column,
            lambda l: np.abs(core.input_impedance(load, l, z0)),
            stroke,
            poles(load, z0),
        )

    # The window runs past the half wave, to show the curves cross there and part again.
    start = max(nearest - 0.5, 0.0)
    return Report(
        "At every half wave the load reappears, whatever Z0 is.",
        Plot(
            "|Zin| against length",
            Axis(start, start + 0.75, "λ", step=0.125),
            decades_around(state.z0, 1 if core.swr(load, state.z0) < 4 else 2, abs(load)),
            [
                curve(state.z0, "z_in_magnitude_ohm", "solid"),
                curve(state.z0 * 1.5, "with_1.5_z0_ohm", "dashed"),
                curve(state.z0 * 4, "with_4_z0_ohm", "dotted"),
            ],
            [Mark(nearest, abs(load), "load", "◇"), Mark(state.length_wl, abs(z), n.ohms(abs(z)))],
            "length_wl",
        ),
        lambda: {"z_in": z, "holds": verdict[0], "nearest_wl": nearest},
        [input_readings(state), [("load", n.impedance(load))]],
        verdict,
    )


PANE = Pane(
    "λ/2 repeater",
    describe,
    """\
A half wave is two quarter waves in a row, and the second undoes the first:

  Zin →  o═══ λ/4 ═══o═══ λ/4 ═══o──[ Z1 ]

  after one:  Z0² / Z1
  after two:  Z0² / (Z0² / Z1) = Z1

Z0 cancels, so any cable will do. That is why a half wave of coax lets you measure an \
antenna from the ground, at one frequency. The line still carries standing waves.

Try: press s, then step Z0. The curves swing, but they stay pinned at the half wave.""",
    group=IDEAL,
    snap=snap,
)
