import math

from feedline import core
from feedline.tui.model.state import State
from feedline.tui.panes.declaration import IDEAL, Pane
from feedline.tui.report import Report
from feedline.tui.report.plots import Axis, Curve, Mark, Plot
from feedline.tui.text import notation as n


def describe(state: State) -> Report:
    load = state.load
    phase, factor = float(core.phase_deg(load)), float(core.power_factor(load))
    idle = math.isnan(phase)
    mean = 0.0 if idle else factor / 2
    returned = core.returned_fraction(load) if load.real >= 0 else math.nan
    return Report(
        "Resistance keeps the energy it is given; reactance hands it back.",
        Plot(
            "One period at the load",
            Axis(0, 1, "T", step=0.25),
            Axis(-1, 1),
            [
                Curve("p = v·i", "p", lambda t: core.waveforms(load, t)[2]),
                Curve("v", "v", lambda t: core.waveforms(load, t)[0], "dashed"),
                Curve("i", "i", lambda t: core.waveforms(load, t)[1], "dotted"),
            ],
            [Mark(0.5, mean, f"mean p {n.fixed(mean, 3)}")],
            "time_periods",
            level=0,
        ),
        lambda: {"z_in": state.ideal_z_in, "phase_deg": phase, "power_factor": factor},
        [
            [
                ("load", n.impedance(load)),
                ("angle φ", n.degrees(phase)),
                ("cos φ", n.fixed(factor, 3)),
            ],
            [
                ("kept", f"{n.fixed(mean, 3)} V·I·T"),
                ("handed back", n.percent(returned)),
                ("T", n.si(1 / state.freq_hz, "s")),
            ],
        ],
        notes=["A short has no voltage and an open no current: p is 0."] if idle else [],
    )


PANE = Pane(
    "Energy",
    describe,
    """\
The current lags the voltage by φ, the angle of the load. V and I are peak values.

  v →  o──[ R ]──[ jX ]──o   i →

  v = V sin ωt,   i = I sin(ωt − φ)
  p = v i = ½ V I [cos φ − cos(2ωt − φ)]
  kept in one period T = ½ V I T cos φ

Where p is below zero, energy is flowing back. A resistance keeps it all, and a reactance \
returns it all.

A matched or endless line returns nothing either. That is why a line with no loss has a \
real Z0, like a resistor.

Try: step X up from 0, and watch p sink below the line.""",
    group=IDEAL,
)
