"""What the sweep says to someone with wire cutters."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from feedline import core
from feedline.tui.inputs.trimming import AIM
from feedline.tui.model import sweeps
from feedline.tui.model.arrays import Reals
from feedline.tui.model.state import State
from feedline.tui.text import notation as n

_FED_SWR = 6  # A resonance with less is the one that the antenna is fed at.
_ON_AIM = 0.0005
_TOO_FAR = 0.15


@dataclass(frozen=True)
class Trim:
    freq_hz: float
    resonance_hz: float | None = None
    offset_hz: float | None = None
    length_change_percent: float | None = None

    @property
    def verdict(self) -> tuple[bool, str]:
        aim, change = n.frequency(self.freq_hz), self.length_change_percent
        if self.offset_hz is None or change is None:
            return False, f"No resonance in this span to trim to {aim}: widen Span."
        if abs(change) < 100 * _ON_AIM:
            return True, f"Resonant at {aim}, to {_ON_AIM:.2%}: leave it."
        off = f"{n.si(abs(self.offset_hz), 'Hz', 3)} {'high' if change > 0 else 'low'}"
        if abs(change) > 100 * _TOO_FAR:
            return False, f"The nearest resonance is {off}: too far off to trim."
        verb = "lengthen" if change > 0 else "shorten"
        percent = n.number(abs(change), 2)
        return False, f"Resonant {off}: {verb} a simple antenna by about {percent}%."


def trim(state: State, resonances_hz: Reals) -> Trim | None:
    if (aim_hz := AIM.of(state)) is None:
        return None
    found = resonances_hz[resonances_hz > 0]
    if not len(found):
        return Trim(aim_hz)
    fed = found[core.swr(sweeps.load_at(state, found), state.ref) < _FED_SWR]
    nearest = float(min(fed if len(fed) else found, key=lambda f: abs(np.log(f / aim_hz))))
    return Trim(aim_hz, nearest, nearest - aim_hz, 100 * float(core.trim_fraction(nearest, aim_hz)))
