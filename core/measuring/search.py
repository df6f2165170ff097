"""Finding the line behind a sweep, with no starting guess."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from .._arrays import Complexes, Reals
from ..measurement import Measurement
from ..reflection import reflection_coefficient
from ..section import DB_PER_NEPER
from . import _model as model
from ._model import ADAPTER, END_SIZE, K0_SQUARED, K1, K2, LOG_Z0, SHORT_WIRE, TRIP, Points, Trial
from ._transform import even_step, range_s, to_time, top
from .cable_fit import CableFit, loss_is_believable
from .verdict import Evidence

FEWEST_POINTS = 8
_REFERENCES = (50, 75, 110, 200, 300, 450, 600)
_MOST_FITTED = 2000
_DC_SHOWS_BELOW_HZ = 20e6  # Above it K0 hides in K1, and a fitted one would be wild lower down.
_MOST_ALIASES = 6
_LONGEST_TRIP_S = 20e-6  # Of an alias: 2 km of coax.
_FIRST_ROUNDS = 6
_AS_GOOD = 1.2  # A ratio of residuals.
_SURELY_WORSE = 5  # Over the count of points, a rise in the residual that adds 20 to χ².
_SAME_LENGTH = 1.02


def seen_against(z: Complexes, ohms: float) -> Complexes:
    """Γ, with any wild point of a bad calibration pulled in."""
    gamma = np.nan_to_num(reflection_coefficient(z, ohms), posinf=2, neginf=-2)
    return gamma / np.maximum(np.abs(gamma) / 2, 1)


def above_dc(sweep: Measurement) -> Measurement:
    kept = sweep.freq_hz > 0
    if kept.sum() < FEWEST_POINTS:
        raise ValueError(f"a cable needs {FEWEST_POINTS} points or more, not {kept.sum()}")
    return sweep if kept.all() else replace(sweep, freq_hz=sweep.freq_hz[kept], z=sweep.z[kept])


def _some(sweep: Measurement) -> tuple[Reals, Complexes]:
    """Irregularly spaced, since every nth point would bring aliases nearer."""
    if len(sweep.z) <= _MOST_FITTED:
        return sweep.freq_hz, sweep.z
    kept = np.unique((np.arange(_MOST_FITTED) ** 2 * 0.6180339887 % 1 * len(sweep.z)).astype(int))
    return sweep.freq_hz[kept], sweep.z[kept]


def _points(*sweeps: Measurement) -> Points:
    freqs, zs = zip(*map(_some, sweeps), strict=True)
    second = np.repeat(np.arange(len(sweeps), dtype=float), [len(z) for z in zs])
    ohms = sweeps[0].reference_ohms
    return Points(np.concatenate(freqs), seen_against(np.concatenate(zs), ohms), ohms, second)


def _guesses(sweep: Measurement) -> Iterator[tuple[float, float]]:
    """Z0 and round trip: where Γ makes the largest circle, and for under two turns its slope."""
    freq = sweep.freq_hz
    longest, found = range_s(freq, float(np.median(np.diff(freq)))), []
    for ohms in _REFERENCES:
        gamma = seen_against(sweep.z, ohms)
        time_s, sums = to_time(freq, gamma - gamma.mean(), longest, 8 if len(freq) < 5000 else 2)
        sizes = np.abs(sums)
        found.append((sizes.max(), ohms, top(sizes, int(sizes.argmax())) * time_s[1]))
    _, best_ohms, trip_s = max(found)
    yield best_ohms, trip_s
    if trip_s * np.ptp(freq) < 2:
        for ohms in (50, 110, 400):
            turn = np.unwrap(np.angle(seen_against(sweep.z, ohms)))
            yield ohms, max(-np.polyfit(freq - freq[0], turn, 1)[0] / math.tau, 0.01 / freq[-1])


def _start(freq: Reals, z: Complexes, ohms: float, trip_s: float, end: int) -> Reals:
    """Loss from the echo's size, and the nearest delay that gives its phase at this end."""
    gamma, middle = seen_against(z, ohms) * np.exp(2j * math.pi * freq * trip_s), float(freq.mean())
    nepers = -math.log(min(max(abs(gamma.mean()), 1e-3), 0.995)) / 2
    skin = 2 * nepers * np.sqrt(freq / middle) - nepers * freq / middle
    turns = np.angle(end * (gamma * np.exp(1j * skin)).sum()) / math.tau
    trip_s -= (nepers / math.tau + turns) / middle
    trip_s = trip_s if trip_s > 0 else trip_s + 1 / middle
    k1 = DB_PER_NEPER * nepers / math.sqrt(middle / 1e6)
    return np.array([trip_s, math.log(ohms), 0, k1, 0, 0, 0, 1])


def _residual(trial: Trial) -> float:
    return trial.residual


@dataclass(frozen=True)
class _Reading:
    """The fits at one alias."""

    best: Trial
    other_end: Trial
    any_end: Trial  # With a far end that reflects only a share.

    @property
    def trip_s(self) -> float:
        return float(self.best.values[TRIP])


def _reading(sweep: Measurement, guesses: list[tuple[float, float]]) -> _Reading:
    points, (freq, z) = _points(sweep), _some(sweep)
    free = (TRIP, LOG_Z0, K1, K2, *[K0_SQUARED] * bool(freq[0] < _DC_SHOWS_BELOW_HZ))
    trials = []
    for end in (1, -1):
        starts = (_start(freq, z, *guess, end) for guess in guesses)
        rough = (model.fitted(one, end, free[:3], points, _FIRST_ROUNDS) for one in starts)
        trials.append(model.fitted(min(rough, key=_residual).values, end, free, points))
    best, other_end = sorted(trials, key=_residual)
    # A loss that is the same at every frequency is the end's, not the line's.
    no_dc = best.values * (np.arange(len(best.values)) != K0_SQUARED)
    any_end = model.fitted(no_dc, best.end, (TRIP, LOG_Z0, K1, END_SIZE), points)
    return _Reading(best, other_end, any_end)


def _readings(sweep: Measurement, rough_delay_s: float | None) -> list[_Reading]:
    """The plain one, and each alias that is lossy enough for its length; shortest first."""
    guesses = list(_guesses(sweep))
    found, step = [_reading(sweep, guesses)], even_step(sweep.freq_hz)
    if step is None:
        return found
    (ohms, trip_s), plain = guesses[0], found[0].best.values
    laps = set(range(1, min(int(_LONGEST_TRIP_S * step), _MOST_ALIASES) + 1))
    if rough_delay_s:
        laps |= {round((2 * rough_delay_s - trip_s) * step)}
    for lap in sorted(lap for lap in laps if lap > 0):
        longer = np.array([trip_s + lap / step, *plain[1:]])
        if loss_is_believable(model.line_of(longer), float(sweep.freq_hz.mean())) >= 0:
            found.append(_reading(sweep, [(ohms, longer[TRIP])]))
    return found


def _chosen(sweep: Measurement, rough_delay_s: float | None) -> tuple[_Reading, list[float]]:
    """One reading, and the round trips of those that cannot be told from it."""
    plain, *aliases = _readings(sweep, rough_delay_s)
    # An alias must also beat the simpler story of a short cable with a resistor on its end.
    scores = [min(plain.best.residual, plain.any_end.residual)]
    scores += [alias.best.residual for alias in aliases]
    good = _AS_GOOD * min(scores) + 0.002
    best = min((one.best for one in (plain, *aliases)), key=_residual)
    if best.kinship < 0.2:  # Only noise is left, so a small difference is a real one.
        good = min(good, min(scores) * (1 + _SURELY_WORSE / len(best.errors)) + 1e-4)
    rivals = [one for one, score in zip([plain, *aliases], scores, strict=True) if score <= good]
    if rough_delay_s:
        misses = [abs(math.log(one.trip_s / 2 / rough_delay_s)) for one in rivals]
        if min(misses) < math.log(1.6):
            return rivals[misses.index(min(misses))], []
    # A tie that would need the very heaviest hardline is not worth a warning.
    middle, shortest = float(sweep.freq_hz.mean()), rivals[0]
    return shortest, [
        one.trip_s
        for one in rivals
        if one.trip_s > _SAME_LENGTH * shortest.trip_s
        and loss_is_believable(model.line_of(one.best.values), middle, times_least=2) >= 0
    ]


def _with_adapter(trial: Trial, points: Points) -> Trial:
    """An adapter shows only ahead of a line of another impedance, whose Z0 it would skew."""
    if abs(trial.values[LOG_Z0] - math.log(points.reference_ohms)) < 0.15:
        return trial
    adapted = model.fitted(trial.values, trial.end, (*trial.free, ADAPTER), points)
    return adapted if adapted.residual < min(0.8 * trial.residual, 0.05) else trial


def _paired(trial: Trial, sweep: Measurement, pair: Measurement) -> Trial:
    alone = _chosen(pair, trial.values[TRIP] / 2)[0].best
    miss_s = abs(alone.values[TRIP] - trial.values[TRIP])
    if miss_s > 0.03 * trial.values[TRIP] + 1e-9:
        raise ValueError("the pair's delay differs, so it is not the same cable")
    if alone.end == trial.end:
        raise ValueError(f"both sweeps have the far end {'open' if trial.end > 0 else 'shorted'}")
    opened, shorted = (trial, alone) if trial.end > 0 else (alone, trial)
    values = opened.values.copy()
    values[SHORT_WIRE] = shorted.values[TRIP] - opened.values[TRIP]
    return model.fitted(values, trial.end, (*trial.free, SHORT_WIRE), _points(sweep, pair))


def fit_cable(
    sweep: Measurement, pair: Measurement | None = None, *, rough_delay_s: float | None = None
) -> CableFit:
    """The line that a sweep shows, with its far end open or shorted. `pair` has the other end.

    A rough one-way delay only chooses between aliases. ValueError if there are too few points.

    >>> from feedline.core import OPEN, find_cable
    >>> freq = np.linspace(1e6, 100e6, 101)
    >>> z = find_cable("RG-213").line.at(freq).cut(20).input_impedance(OPEN)
    >>> fit = fit_cable(Measurement(freq, z))
    >>> print(fit.end, f"{fit.length_at_vf(0.66):.2f} m, {fit.z0:.1f} ohms")
    open 20.00 m, 50.0 ohms
    """
    sweep, warnings = above_dc(sweep), []
    reading, rival_trips_s = _chosen(sweep, rough_delay_s)
    points = _points(sweep)
    best = alone = _with_adapter(reading.best, points)
    if pair is not None:
        try:
            best = _paired(alone, sweep, above_dc(pair))
        except ValueError as error:
            warnings.append(f"The pair is not used: {error}.")
    evidence = Evidence(sweep, points, alone, reading.other_end, reading.any_end)
    return evidence.conclusion(best, rival_trips_s, warnings)
