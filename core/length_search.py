"""The length of one line in a chain that suits a tuner best, over several frequencies."""

import math
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ._arrays import Flags, Reals, not_negative, positive
from .chain import Chain
from .network import Piece
from .tuning import Tuner
from .tuning.circuit import MATCHED_SWR

_TRIALS_A_WAVE = 100
_MOST_WAVES = 40  # At the highest frequency.
_MARGIN = 25  # Trials past each end, so that a length there still gets its tolerance.
_FINER = 17
_LOADS_A_SLICE = 120
_AS_GOOD_DB = 0.25
_TIED_DB = 0.01
_ENOUGH_LEEWAY = 3  # Trials.
_KEPT = 5


@dataclass(frozen=True)
class BestLength:
    """From shortest_m to longest_m it matches as many, and loses at most 0.25 dB more.

    That is looked into for up to a quarter wave each way, at the highest frequency.
    """

    length_m: float
    bands_matched: int
    worst_loss_db: float  # In chain and tuner, among the bands matched; among all, if none is.
    worst_freq_hz: float
    shortest_m: float
    longest_m: float

    @property
    def tolerance_m(self) -> float:
        return min(self.length_m - self.shortest_m, self.longest_m - self.length_m)


class LengthSearch:
    """Tries the line at `place` in a chain at every length from shortest_m to longest_m.

    Trials are λ/100 apart at the highest frequency, and closer round the best. `advance` does a
    few milliseconds of the work, so that a caller can stay responsive; the results finish it.

    >>> from feedline.core import Line, Tuner
    >>> quarter = Chain((Piece("line", Line(100), 1),))
    >>> best = LengthSearch(quarter, 0, [200], [29.9792458e6], Tuner("none"), 0, 4).best[0]
    >>> print(best.bands_matched, best.shortest_m < 2.5 < best.longest_m)
    1 True
    """

    def __init__(
        self,
        chain: Chain,
        place: int,
        loads: ArrayLike,
        freq_hz: ArrayLike,
        tuner: Tuner,
        shortest_m: float,
        longest_m: float,
        ref: float = 50.0,
    ) -> None:
        main, self._freq_hz = chain.pieces[place], positive(freq_hz, "freq_hz").reshape(-1)
        if not isinstance(main, Piece):
            raise ValueError("the piece to vary must be a line")
        if not not_negative(shortest_m, "shortest_m") < positive(longest_m, "longest_m"):
            raise ValueError("the lengths must run from a shorter to a longer")
        self._wave, self._tuner, self._ref = main.line.at(self._freq_hz), tuner, ref
        wave_m = float(self._wave.wavelength_m.min())
        if (waves := (longest_m - shortest_m) / wave_m) > _MOST_WAVES:
            raise ValueError(
                f"the lengths span {waves:.0f} wavelengths; the limit is {_MOST_WAVES}"
            )
        before, self._after = Chain(chain.pieces[:place]), Chain(chain.pieces[place + 1 :])
        self._loads = before.input_impedance(loads, self._freq_hz)
        self._loss_before = before.loss_db(loads, self._freq_hz)
        self._places = max(math.ceil(math.log10(300 / wave_m)), 2)  # A centimetre, through HF.
        steps = max(math.ceil(waves * _TRIALS_A_WAVE), _TRIALS_A_WAVE // 2)
        self._range, self._step = (shortest_m, longest_m), (longest_m - shortest_m) / steps
        trials = shortest_m + self._step * np.arange(-_MARGIN, steps + _MARGIN + 1)
        self._table = np.empty((4, 0))  # Length, bands matched, worst loss and its frequency.
        self._best: list[BestLength] = []
        self._work = self._search(trials[trials >= 0])
        self.finished = False

    def advance(self) -> bool:
        """Returns whether the search has finished."""
        self.finished = next(self._work, True)
        return self.finished

    @property
    def best(self) -> list[BestLength]:
        """Up to five: most bands matched, then least worst loss."""
        while not self.advance():
            pass
        return self._best

    def trials(self) -> tuple[Reals, Reals, Reals]:
        """Each length tried within the range, rising; its bands matched; its worst loss in dB."""
        while not self.advance():
            pass
        lengths, matched, worst = self._table[:3, self._in_range(self._table[0])]
        return lengths, matched, worst

    def _in_range(self, lengths: Reals) -> Flags:
        return (lengths >= self._range[0] - 1e-9) & (lengths <= self._range[1] + 1e-9)

    def _try(self, lengths: Reals) -> Iterator[bool]:
        size = max(_LOADS_A_SLICE // len(self._freq_hz), 1)
        rows = [self._table]
        for start in range(0, len(lengths), size):
            some = lengths[start : start + size]
            run = self._wave.cut(some[:, None])
            z = run.input_impedance(self._loads)
            swr, loss = self._tuner.survey(
                self._after.input_impedance(z, self._freq_hz), self._freq_hz, self._ref
            )
            loss = (
                loss
                + self._loss_before
                + run.total_loss_db(self._loads)
                + self._after.loss_db(z, self._freq_hz)
            )
            matched = swr <= MATCHED_SWR
            counted = matched | ~matched.any(axis=1, keepdims=True)
            loss = np.where(counted, np.where(np.isnan(loss), math.inf, loss), -1)
            worst_hz = self._freq_hz[loss.argmax(axis=1)]
            rows.append(np.array([some, matched.sum(axis=1), loss.max(axis=1), worst_hz]))
            yield False
        table = np.hstack(rows)
        self._table = table[:, np.unique(table[0], return_index=True)[1]]

    def _search(self, coarse: Reals) -> Iterator[bool]:
        yield from self._try(coarse.round(self._places))
        closer = np.linspace(-self._step, self._step, _FINER)
        for rough in self._ranked(_KEPT + 1):
            lengths = np.unique((rough.length_m + closer).clip(min=0).round(self._places))
            yield from self._try(lengths)
        self._best = self._ranked(_KEPT)

    def _ranked(self, count: int) -> list[BestLength]:
        """The best lengths that lie in separate dips."""
        lengths, matched, worst, worst_hz = self._table
        usable = self._in_range(lengths) & np.isfinite(worst)
        score = np.where(usable, np.minimum(worst, 999).round(9) - 1000 * matched, math.inf)
        beside = np.concatenate([[math.inf], score, [math.inf]])
        dips = np.flatnonzero(usable & (score <= beside[:-2]) & (score <= beside[2:]))
        found: list[BestLength] = []
        taken: list[tuple[float, float]] = []
        for at in dips[np.argsort(score[dips], kind="stable")].tolist():
            if len(found) == count:
                break
            if any(low <= lengths[at] <= high for low, high in taken):
                continue
            worse = np.flatnonzero((matched < matched[at]) | (worst > worst[at] + _AS_GOOD_DB))
            first = worse[worse < at].max(initial=-1) + 1
            last = worse[worse > at].min(initial=len(lengths)) - 1
            level = first + np.flatnonzero(abs(score[first : last + 1] - score[at]) <= _TIED_DB)
            at = self._easiest(level, score, lengths[first], lengths[last])
            here, reach = float(lengths[at]), _MARGIN * self._step
            ends = max(float(lengths[first]), here - reach), min(float(lengths[last]), here + reach)
            taken += [ends, (lengths[level[0]], lengths[level[-1]])]
            worst_here = float(worst[at]), float(worst_hz[at])
            found.append(BestLength(here, int(matched[at]), *worst_here, *ends))
        return sorted(found, key=lambda one: (-one.bands_matched, one.worst_loss_db))

    def _easiest(self, tied: NDArray[np.intp], score: Reals, low_m: float, high_m: float) -> int:
        """The least loss is often on the brink of losing a band, where nobody should cut."""
        lengths = self._table[0, tied]
        leeway = np.minimum(lengths - (low_m or -math.inf), high_m - lengths)
        roomy = tied[leeway >= min(leeway.max(), _ENOUGH_LEEWAY * self._step)]
        least = roomy[score[roomy] == score[roomy].min()]
        return int(least[len(least) // 2])
