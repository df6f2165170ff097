"""Many roots at once, in a few array operations."""

from collections.abc import Callable

import numpy as np

from ._arrays import Flags, Reals

_ZOOMS = 2
_SHARES = np.linspace(0, 1, 129)[:, None]


def brackets(left: Reals, right: Reals) -> Flags:
    """Which intervals hold a root, counting one on the left end but not on the right."""
    return np.asarray((left == 0) | (np.sign(left) * np.sign(right) < 0))


def refine(function: Callable[[Reals], Reals], low: Reals, high: Reals) -> Reals:
    """The root in each interval. The function takes a column of trial points for each."""
    each = np.arange(len(low))
    for _ in range(_ZOOMS):
        trials = low + (high - low) * _SHARES
        values = function(trials)
        crossed = (values[:-1] == 0) | (np.sign(values[:-1]) != np.sign(values[1:]))
        # Rounding can hide a root that is on an end. It is then where the value is least.
        nearest = np.minimum(np.abs(values).argmin(axis=0), len(crossed) - 1)
        first = np.where(crossed.any(axis=0), crossed.argmax(axis=0), nearest)
        low, high = trials[first, each], trials[first + 1, each]
    left, right = values[first, each], values[first + 1, each]
    share = np.divide(left, left - right, out=np.zeros_like(left), where=left != right)
    return np.asarray(low + (high - low) * share.clip(0, 1))
