import cmath
import math

import numpy as np

from feedline import core
from feedline.tui.model.arrays import Reals
from feedline.tui.model.state import State
from feedline.tui.panes.declaration import IDEAL, Pane
from feedline.tui.panes.ideal._common import poles
from feedline.tui.report import Report
from feedline.tui.report.plots import Axis, Curve, Mark, Plot, round_up, wave_window
from feedline.tui.text import notation as n


def _pure(state: State) -> complex:
    return state.load if cmath.isinf(state.load) else complex(0, state.load.imag)


def snap(state: State) -> float:
    first = min(map(float, core.real_lengths(_pure(state), state.z0)))
    return float(core.nearest_length(state.length_wl, first, 1 / 4))


def describe(state: State) -> Report:
    load, z0 = _pure(state), state.z0
    z = complex(core.input_impedance(load, state.length_wl, z0))
    x = float(core.reactance(z))
    kind = "open" if math.isinf(x) else "inductive" if x > 0 else "capacitive" if x else "short"
    inductive = core.inductive_spans(float(core.reactance(load)), z0)
    window, top = wave_window(state.length_wl), round_up(4 * z0)
    pole = float(core.real_lengths(load, z0)[0]) + window.low
    spans = [
        (pole + quarter / 4, pole + (quarter + 1) / 4, "inductive" if quarter % 2 else "capacitive")
        for quarter in range(-4, 4)
    ]

    def x2(length_wl: Reals) -> Reals:
        return core.reactance(core.input_impedance(load, length_wl, z0))

    def side(name: str, sign: int) -> Curve:
        def on_this_side(length_wl: Reals) -> Reals:
            values = x2(length_wl)
            return np.where(sign * values >= -1e-9 * z0, values, math.nan)

        return Curve(name, "", on_this_side, "solid" if sign > 0 else "dashed", poles(load, z0))

    used = f"Uses the load's X alone ({n.impedance(load)})"
    ignored = bool(state.load.real) and cmath.isfinite(load)
    used += f"; its R of {n.ohms(state.load.real)} is ignored." if ignored else "."
    return Report(
        "A reactance stays one, turning coil or capacitor every λ/4.",
        Plot(
            "X2 against length",
            window,
            Axis(-top, top, "Ω"),
            [side("inductive", 1), side("capacitive", -1)],
            [Mark(state.length_wl, x, n.impedance(z))],
            level=0,
            spans=spans,
        ),
        lambda: {"z_in": z, "kind": kind, "inductive_wl": inductive},
        [
            [("Zin", n.impedance(z)), ("kind", kind), ("like", n.component(x, state.freq_hz))],
            [("inductive on", " and ".join(f"{a:.4g}–{b:.4g}" for a, b in inductive) + " λ")],
        ],
        notes=[] if ignored else [used],
        warnings=[used] if ignored else [],
        columns=lambda: {"length_wl": window.samples(), "x_ohm": x2(window.samples())},
    )


PANE = Pane(
    "Reactive load",
    describe,
    """\
Neither a lossless line nor a pure reactance can take power, so the input is a pure \
reactance too.

  jX2 →  o═════ Z0, l ═════o──[ jX ]

  X2 = Z0 (X + t Z0) / (Z0 − t X)
     = Z0 tan(360° × l + atan(X / Z0))

The load acts as a head start along a shorted line. The tangent changes sign every quarter \
wave: X2 rises through a short into a coil, then through an open into a capacitor.

Try: enter short in R and make a stub: a coil below λ/4, a capacitor above. Press s to \
snap to the nearest short or open.""",
    group=IDEAL,
    snap=snap,
)
