"""Why a tuner fell short, in at most 65 characters."""

import cmath

import numpy as np

from .._arrays import Reals
from ._ladder import Ladder, mismatch
from .circuit import TunerPart

COARSE_STEPS = "The relays' steps are too coarse for an exact match."
NO_SETTING = "No setting of this layout matches it exactly."
_NUDGE = 1e-6


def untunable(load: complex) -> str:
    if cmath.isinf(load):
        return "An open takes no power, so no tuner can match it."
    if cmath.isnan(load):
        return "The load is not known, so it cannot be matched."
    if load == 0:
        return "A short takes no power, so no tuner can match it."
    if load.real < 0:
        return "A load with negative R gives power, so no tuner can match it."
    if load.real == 0:
        return "A pure reactance takes no power, so no tuner can match it."
    return "The load takes almost no power: its SWR is over 10¹²."


def tightest_limit(ladder: Ladder, sizes: Reals) -> tuple[int, bool] | None:
    """The part whose limit costs the most SWR, and whether its size is at the top. One load."""
    low, high = ladder.limits[:, 0], ladder.limits[:, 1]
    nudges = _NUDGE * np.hstack([-np.eye(3), np.eye(3)])
    nudged = sizes * (1 + nudges)
    beyond = ((nudged < low) | (nudged > high)) & (nudges != 0)
    gain = mismatch(ladder.seen(*sizes)) - mismatch(ladder.seen(*nudged))
    gain = np.where(beyond.any(axis=0), gain, 0)
    best = int(gain.argmax())
    return (best % 3, best >= 3) if gain[best] > 0 else None


def ran_out(name: str, part: TunerPart, at_maximum: bool) -> str:
    scale, unit = (1e6, "µH") if part.type.endswith("l") else (1e12, "pF")
    end = "maximum" if at_maximum else "minimum"
    return f"The {name} ran out at its {end}, {part.value * scale:.4g} {unit}."
