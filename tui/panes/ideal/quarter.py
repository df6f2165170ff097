import math

import numpy as np

from feedline import core
from feedline.tui.inputs.goals import TARGET
from feedline.tui.model.arrays import Reals
from feedline.tui.model.state import State
from feedline.tui.panes.declaration import IDEAL, Pane
from feedline.tui.panes.ideal._common import input_readings, length_verdict
from feedline.tui.report import Report
from feedline.tui.report.plots import Curve, Mark, Plot, decades_around
from feedline.tui.text import notation as n


def snap(state: State) -> float:
    return float(core.nearest_length(state.length_wl, 1 / 4, 1 / 2))


def describe(state: State) -> Report:
    load, z0, z, nearest = state.load, state.z0, state.ideal_z_in, snap(state)
    verdict = length_verdict(state, nearest, "an odd quarter")

    def magnitude(r1: Reals, length_wl: float) -> Reals:
        return np.abs(core.input_impedance(r1 + 1j * load.imag, length_wl, z0))

    curves = [Curve("|Zin|", "z_in_magnitude_ohm", lambda r1: magnitude(r1, state.length_wl))]
    if not verdict[0]:
        curves.append(
            Curve("exact λ/4", "exact_magnitude_ohm", lambda r1: magnitude(r1, nearest), "dashed")
        )
    second = [("Z0²/Z1", n.impedance(core.input_impedance(load, nearest, z0)))]
    target, needed, warnings = TARGET.of(state), None, []
    if target is not None:
        if load.imag or not 0 < load.real < math.inf:
            warnings.append("A quarter wave alone reaches a target only from a plain resistance.")
        else:
            needed = float(core.quarter_wave_z0(load.real, target))
            second.append((f"to reach {n.ohms(target)}, make Z0", n.ohms(needed)))
    return Report(
        "At odd quarters of a wave, Zin = Z0²/Z1: load and input can swap.",
        Plot(
            "|Zin| against R1",
            decades_around(z0, 2, load.real),
            decades_around(z0, 2, abs(z)),
            curves,
            [Mark(load.real, abs(z), n.ohms(abs(z)))],
            "r1_ohm",
            level=target,
        ),
        lambda: {"z_in": z, "holds": verdict[0], "nearest_wl": nearest, "z0_needed": needed},
        [input_readings(state), second],
        verdict,
        warnings=warnings,
    )


PANE = Pane(
    "λ/4 transformer",
    describe,
    """\
At λ/4, 3λ/4 and so on, t = tan 2πl grows without limit, and only the terms in t \
are left:

  Zin →  o═════ Z0, λ/4 ═════o──[ Z1 ]

  Zin = Z0 (Z1 + jt Z0) / (Z0 + jt Z1)
      = Z0² / Z1

High turns to low, a short to an open, and a coil to a capacitor. Zin × Z1 = Z0² treats \
both ends alike, so they can swap. To turn R1 into R2:

  Z0 = √(R1 × R2)

Try: press s, then type 50 into Target. A 100 Ω loop needs 70.7 Ω line, which is why \
75 Ω coax does the job.""",
    group=IDEAL,
    inputs=(TARGET,),
    snap=snap,
)
