"""The best steps of an L whose parts are switched by relays."""

from functools import lru_cache

import numpy as np

from .._arrays import Reals
from ._ladder import Ladder, least_mismatch_at, mismatch, pick


@lru_cache(maxsize=8)
def steps(bank: tuple[float, ...]) -> Reals:
    """Every sum that the relays can make, rising from zero. Empty if there is no bank."""
    sums = np.zeros(1 if bank else 0)
    for value in bank:
        sums = np.concatenate([sums, sums + value])
    return np.sort(sums)


def best_steps(ladder: Ladder, first: int, banks: list[Reals], scales: Reals) -> Reals:
    """Rows of a, b and c with the least SWR, using only part `first` and the one after it.

    A part's size is its step times its scale; a part with no steps turns freely.
    """
    inner, outer = banks[first : first + 2]
    inner_scale, outer_scale = scales[first : first + 2]
    if first == 0:
        start, inner_unit, outer_unit = ladder.load, ladder.u, ladder.v
    else:
        start, inner_unit, outer_unit = 1 / ladder.load, ladder.v, ladder.u

    if len(inner):
        x = inner[:, None] * inner_scale
        w = 1 / (start + x * inner_unit)
        y = ladder.clip(first + 1, least_mismatch_at(w, outer_unit, 1, 0))
        if len(outer):  # The SWR has one dip in the outer part, so a step beside it is best.
            above = np.searchsorted(outer, y / outer_scale).clip(1, len(outer) - 1)
            under, over = outer[above - 1] * outer_scale, outer[above] * outer_scale
            nearer = mismatch(w + under * outer_unit) <= mismatch(w + over * outer_unit)
            y = np.where(nearer, under, over)
    else:
        y = outer[:, None] * outer_scale
        last = y * outer_unit
        free = least_mismatch_at(1 + last * start, last * inner_unit, start, inner_unit)
        x = np.vstack([ladder.clip(first, free), ladder.limits[first].repeat(len(outer), axis=0)])
        y, w = np.vstack([y] * 3), 1 / (start + x * inner_unit)

    unused = np.broadcast_to(0.0, x.shape)
    return pick((x, y, unused) if first == 0 else (unused, x, y), mismatch(w + y * outer_unit))
