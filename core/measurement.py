"""An impedance measured against frequency."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from ._arrays import Complexes, Flags, Reals, reals, result
from .reflection import impedance_from_reflection, reflection_coefficient

_SAME_FREQUENCY = 1e-12  # Relative: what a trip through MHz may cost.
_FEW_ROWS = 25
_JUMP = 3  # Times the step beside it.


@dataclass(frozen=True, eq=False)
class Measurement:
    """Points at strictly rising frequencies. warnings says what the reader had to assume.

    >>> two = Measurement(np.array([7e6, 8e6]), np.array([50 + 0j, 150 + 0j]))
    >>> print(f"{two.impedance_at(7.5e6).real:.2f}")
    83.33
    """

    freq_hz: Reals
    z: Complexes
    reference_ohms: float = 50.0
    warnings: tuple[str, ...] = ()

    @cached_property
    def gamma(self) -> Complexes:
        # Γ has a pole at Z = −Z0, which a bad enough calibration can reach.
        return np.nan_to_num(reflection_coefficient(self.z, self.reference_ohms), posinf=1e9)

    def gaps(self, delay_s: float = 0.0) -> Flags:
        """For each pair of neighbouring points, whether they are too far apart to join.

        Within a regular sweep, that is where Γ moves by more than 1. Among few rows, or at a jump
        between segments, nothing shows how Γ got there: it may move by 0.5, and the frequency by
        10%. A line of this one-way delay may also turn the reflection by no more than 90°.

        >>> three = Measurement(np.array([7.0e6, 7.1e6, 14.2e6]), np.array([40, 55, 50]))
        >>> print(three.gaps(), three.gaps(delay_s=2e-6))
        [False  True] [ True  True]
        """
        return self._own_gaps | (np.diff(self.freq_hz) * delay_s > 1 / 8)

    @cached_property
    def _own_gaps(self) -> Flags:
        steps, moves = np.diff(self.freq_hz), np.abs(np.diff(self.gamma))
        sparse = np.full(len(steps), len(steps) < _FEW_ROWS)
        sparse[1:] |= steps[1:] > _JUMP * steps[:-1]
        sparse[:-1] |= steps[:-1] > _JUMP * steps[1:]
        unseen = sparse & ((moves > 0.5) | (steps > 0.1 * self.freq_hz[:-1]))
        return np.asarray((moves > 1) | unseen)

    def covers(self, freq_hz: ArrayLike) -> bool:
        freq = reals(freq_hz)
        low, high = (
            self.freq_hz[0] * (1 - _SAME_FREQUENCY),
            self.freq_hz[-1] * (1 + _SAME_FREQUENCY),
        )
        return bool(((freq >= low) & (freq <= high)).all())

    def impedance_at(self, freq_hz: ArrayLike) -> Complexes:
        """Interpolates Γ, which stays smooth where Z has a pole. It never extrapolates."""
        if not self.covers(freq_hz):
            low, high = self.freq_hz[[0, -1]] / 1e6
            raise ValueError(f"the measurement covers only {low:g} to {high:g} MHz")
        freq = reals(freq_hz)
        between = np.interp(freq, self.freq_hz, self.gamma)
        index = np.searchsorted(self.freq_hz, freq * (1 - _SAME_FREQUENCY))
        index = np.minimum(index, len(self.z) - 1)
        measured = np.abs(self.freq_hz[index] - freq) <= _SAME_FREQUENCY * freq
        z = impedance_from_reflection(between, self.reference_ohms)
        return result(np.where(measured, self.z[index], z))
