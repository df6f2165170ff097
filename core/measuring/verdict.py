"""What a fit can be trusted for."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from .._arrays import Complexes, power
from ..measurement import Measurement
from ._model import END_SIZE, LOG_Z0, Points, Trial
from ._transform import even_step
from .cable_fit import POOR_RESIDUAL, CableFit, loss_is_believable

_NEITHER = "The far end is neither open nor shorted"


@dataclass(frozen=True, eq=False)
class Evidence:
    """The fits to one sweep."""

    sweep: Measurement
    points: Points
    best: Trial
    other_end: Trial
    any_end: Trial  # With a far end that reflects only a share.

    def _against_line(self, gamma: Complexes) -> Complexes:
        """Against 50 Ω, everything of high impedance looks alike: even an antenna would fit."""
        z0, ohms = math.exp(self.best.values[LOG_Z0]), self.points.reference_ohms
        step = (z0 - ohms) / (z0 + ohms)
        gamma = gamma / np.maximum(np.abs(gamma), 1)
        return (gamma - step) / (1 - step * gamma)

    @cached_property
    def _echo(self) -> float:
        return math.sqrt(power(self._against_line(self.points.gamma)).mean())

    def _unexplained(self, trial: Trial) -> float:
        """The share of the echo that a fit leaves."""
        fit = self._against_line(self.points.gamma - trial.errors)
        left = math.sqrt(power(self._against_line(self.points.gamma) - fit).mean())
        return left / (self._echo or 1e-9)

    @cached_property
    def _end_size(self) -> float:
        """What the far end reflects, or 1 if the sweep cannot tell that from the line's loss."""
        size = float(self.any_end.values[END_SIZE])
        doubt = math.sqrt(self.any_end.covariance()[END_SIZE, END_SIZE])
        return size if self.any_end.residual < self.best.residual and size + 3 * doubt < 0.9 else 1

    @property
    def _margin(self) -> float:
        return self.other_end.residual / max(self.best.residual, 1e-9)

    def _doubts(self, fit: CableFit) -> list[str]:
        found, (low, high), step = [], fit.span_hz, even_step(self.sweep.freq_hz)
        errors = np.abs(self.best.errors)
        misshapen = self._unexplained(self.best) if self.best.kinship > 0.5 else 0
        if misshapen > 0.25:
            found.append(
                f"Very poor fit (residual {fit.residual:.2f}): the figures may be far off. Is the "
                "end open or shorted, with no antenna, balun or joint?"
            )
        elif fit.residual > POOR_RESIDUAL or misshapen > 0.1:
            found.append(
                f"Poor fit (residual {fit.residual:.2f}): check the calibration, joints and end."
            )
        elif errors.max() > max(0.2, 5 * np.median(errors)):
            where = self.points.freq_hz[errors.argmax()] / 1e6
            found.append(f"Poor fit near {where:.3g} MHz: is an antenna or a filter on the end?")
        elif self._margin < 2:
            found.append("The other end fits almost as well. Sweep wider to be sure.")
        if self._end_size < 1:
            found.append(f"The end reflects only {self._end_size:.0%}: a pad, or no calibration?")
        if step and 2 * fit.delay_s * step > 1:
            found.append(
                "The cable is past this sweep's range. This is the best of its aliases, and any "
                "other reflection may be further off than shown."
            )
        if fit.residual <= POOR_RESIDUAL and (
            fit.z0_doubt > 0.1 * fit.z0 or fit.delay_doubt_s > 0.02 * fit.delay_s
        ):
            found.append("This sweep is too narrow to part Z0 from the length. Sweep wider.")
        hidden = fit.loss_db(high) <= fit.loss_doubt_db(high)
        if hidden and (fit.residual > POOR_RESIDUAL or fit.loss_doubt_db(high) > 3):
            found.append("This sweep cannot show the loss.")
        elif hidden:
            found.append("The loss is too small to measure. Sweep higher, or a longer piece.")
        elif sign := loss_is_believable(fit.line(1), (low + high) / 2):
            found.append(f"That loss is too {'high' if sign > 0 else 'low'} for any real cable.")
        return found

    def conclusion(
        self, final: Trial, rival_trips_s: Sequence[float], warnings: Sequence[str]
    ) -> CableFit:
        """`final` is the best fit, or that to the sweep and its pair together."""
        low, high = map(float, self.sweep.freq_hz[[0, -1]])
        fit = CableFit((low, high), self.sweep.reference_ohms, final.residual, (), (), None, False)
        if min(map(self._unexplained, (self.best, self.any_end))) > 0.5 or self._echo < 0.01:
            return replace(fit, warnings=(f"{_NEITHER}, or too far off to show.",))
        wrong_shape = self.best.kinship > 0.5 and self.best.residual > 0.02
        if high < 2 * low and self._margin < (3 if wrong_shape else 1.05):
            return replace(fit, warnings=(f"{_NEITHER}, or the sweep is too narrow to show it.",))
        if self._end_size < 0.6:
            said = f"{_NEITHER}: it reflects too little. Only the length is given."
            fit = replace(fit, residual=self.any_end.residual, _trial=self.any_end)
            return replace(fit, warnings=(said,))
        rivals = tuple(trip_s / 2 for trip_s in rival_trips_s)
        fit = replace(fit, alias_delays_s=rivals, _trial=final, _end_known=True)
        return replace(fit, warnings=(*warnings, *self._doubts(fit)))
