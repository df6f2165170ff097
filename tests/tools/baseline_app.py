"""The stated performance baseline: the least that a Textual + numpy + plotext explorer can be.

One field, one readout, one curve, drawn the obvious way. Up and Down step the load; q quits.
It is a yardstick, not an example to follow.
"""

import numpy as np
import plotext as plt
from rich.text import Text
from textual.app import App
from textual.widgets import Footer, Input, Static


class Baseline(App):
    CSS = "#plot { height: 1fr; }"
    BINDINGS = (("up", "step(1)", "More"), ("down", "step(-1)", "Less"), ("q", "quit", "Quit"))
    AUTO_FOCUS = None
    r = 100.0

    def compose(self):
        yield Input("100")
        yield Static(id="readout")
        yield Static(id="plot")
        yield Footer()

    def on_mount(self):
        self.call_after_refresh(self.action_step, 0)

    def action_step(self, by):
        self.r += by
        x = np.linspace(-200, 200, 200)
        rho = np.abs((self.r + 1j * x - 50) / (self.r + 1j * x + 50))
        plot = self.query_one("#plot", Static)
        plt.clf()
        plt.limit_size(False, False)
        plt.plot_size(*plot.size)
        plt.plot(x.tolist(), ((1 + rho) / (1 - rho)).tolist(), marker="braille")
        plot.update(Text.from_ansi(plt.build()))
        self.query_one(Input).value = f"{self.r:g}"
        self.query_one("#readout", Static).update(f"SWR {self.r / 50:.3f}")


Baseline().run()
