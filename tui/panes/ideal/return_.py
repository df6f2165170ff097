from feedline import core
from feedline.tui.model.state import State
from feedline.tui.panes.declaration import IDEAL, Pane
from feedline.tui.panes.ideal._common import path_columns, path_plot
from feedline.tui.report import Report
from feedline.tui.text import notation as n


def describe(state: State) -> Report:
    load, z2, length = state.load, state.ideal_z_in, state.length_wl
    further = float(core.return_length(length))
    restored = core.input_impedance(z2, further, state.z0)
    return Report(
        "More line, up to the next half wave, turns Z2 back into the load.",
        path_plot(
            state, [("out", 0, length), ("back", length, further)], [("Z1", load), ("Z2", z2)]
        ),
        lambda: {"z_in": z2, "return_length_wl": further},
        [
            [("Z1", n.impedance(load)), ("Z2", n.impedance(z2))],
            [("add", state.both_lengths(further)), ("to get", n.impedance(restored))],
        ],
        columns=lambda: path_columns(state, (0, length), (length, further)),
    )


PANE = Pane(
    "The way back",
    describe,
    """\
A line moves the impedance only one way round its circle, so the way back is to go on \
round. One lap is half a wave.

  Z1 →  o═══ l2 ═══o═══ l ═══o──[ Z1 ]
                   ↑ Z2

  l + l2 = n λ/2
  l2     = (λ/2 − l) modulo λ/2

The modulo keeps l2 from going negative once l passes half a wave. Neither the load nor \
Z0 comes into it.

Try: type your feedline's length, frequency and VF. Add the length shown, and an analyser \
in the shack reads the antenna itself.""",
    group=IDEAL,
)
