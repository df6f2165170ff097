from feedline import core
from feedline.tui.model.state import State
from feedline.tui.panes.declaration import IDEAL, Pane
from feedline.tui.report import Report
from feedline.tui.report.plots import Axis, Curve, Mark, Plot, round_up, wave_window
from feedline.tui.text import notation as n

_SKETCHES = r"""
plain
o─┬───────┐
  └───────┘
  ┌───────┐
o─┴───────┘

crossed
o─┬───────┐
  └──\ /──┘
      X
  ┌──/ \──┐
o─┴───────┘"""


def describe(state: State) -> Report:
    length, z0 = state.length_wl, state.z0
    plain, crossed = (complex(core.loop_impedance(length, z0, crossed=c)) for c in (False, True))
    loops = [("plain", plain), ("crossed", crossed)]
    top = round_up(3 * z0)
    return Report(
        "A small loop of line is a capacitor; crossed, it is a coil.",
        Plot(
            "X against length",
            wave_window(length, 1.0),
            Axis(-top, top, "Ω"),
            [
                Curve(
                    "plain",
                    "x_plain_ohm",
                    lambda l: core.reactance(core.loop_impedance(l, z0)),
                    poles=(0, 1),
                ),
                Curve(
                    "crossed",
                    "x_crossed_ohm",
                    lambda l: core.reactance(core.loop_impedance(l, z0, crossed=True)),
                    "dashed",
                    (0.5, 1),
                ),
            ],
            [Mark(length, float(core.reactance(z)), name) for name, z in loops],
            "length_wl",
            level=0,
        ),
        lambda: {"z_plain": plain, "z_crossed": crossed},
        [
            [(name, n.impedance(z)), ("like", n.component(z.imag, state.freq_hz))]
            for name, z in loops
        ],
        aside=_SKETCHES.splitlines(),
        aside_width=13,
        notes=["The length is the whole way round. The load plays no part."],
    )


PANE = Pane(
    "Closed loop",
    describe,
    """\
Join a line's two ends and feed the joint. The waves meet half way round with equal \
voltages and opposite currents, so that point is an open. The loop is two open stubs of \
l/2 in parallel.

        ┌════ l/2 ════o  open if plain,
  Z → ══┤
        └════ l/2 ════o  short if crossed

  plain:    Z = −j (Z0/2) cot(180° × l)
  crossed:  Z = +j (Z0/2) tan(180° × l)

Crossing the wires once, anywhere, reverses the wave as another λ/2 would. The voltages \
now cancel half way, making a short.

Try: step the length through 0.5 λ, where one loop is a short and the other an open.""",
    group=IDEAL,
)
