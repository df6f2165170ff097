"""Do a table's other columns say the same as the pair that gave the load?"""

from dataclasses import dataclass
from itertools import product

import numpy as np

from .._arrays import Complexes, Flags, Reals

_USUAL_OHMS = (50.0, 75.0, 12.5, 25.0, 100.0, 200.0, 300.0, 450.0, 600.0)
_OF_Z = ("r", "x", "unsigned_x", "z", "z_angle")
_OF_S11 = ("swr", "return_loss", "db", "rho", "s", "s_angle", "phase", "re", "im")
CHECKED = _OF_Z + _OF_S11
# Beyond rounding: analysers work some columns out from other readings than R and X.
_SLACK, _SLACK_DEGREES = 0.02, 3.0


@dataclass(frozen=True)
class Sample:
    """Some rows of a column, with the most that rounding can have moved each."""

    role: str
    values: Reals
    error: Reals


def _rho(role: str, values: Reals) -> Reals:
    if role == "swr":
        return (values - 1) / (values + 1)
    if role == "rho" or (role == "s" and not (values < 0).any()):
        return values
    return 10 ** ((-np.abs(values) if role == "return_loss" else values) / 20)


def loads(first: Sample, second: Sample) -> Complexes:
    """The load in each row, and then at each corner of what rounding allows."""
    found = []
    with np.errstate(all="ignore"):
        for i, j in product((0, -1, 1), repeat=2):
            a, b = first.values + i * first.error, second.values + j * second.error
            if first.role in ("r", "g", "re"):
                value = a + 1j * b
            else:
                value = (a if first.role == "z" else _rho(first.role, a)) * np.exp(
                    1j * np.radians(b)
                )
            if first.role not in ("r", "z"):
                value = 1 / value if first.role == "g" else 50 * (1 + value) / (1 - value)
            found.append(value)
    return np.array(found)


def _outside(expected: Reals, low: Reals, high: Reals, slack: Reals | float) -> Flags:
    return np.asarray((low > expected.max(axis=0) + slack) | (high < expected.min(axis=0) - slack))


def _turned(sample: Sample, expected: Complexes) -> Flags:
    def apart(a: Reals, b: Reals) -> Reals:
        return np.abs((a - b + 180) % 360 - 180)

    angles = np.angle(expected, deg=True)
    room = apart(angles, angles[0]).max(axis=0) + sample.error + _SLACK_DEGREES
    return np.asarray(apart(sample.values, angles[0]) > room)


def _differs(sample: Sample, z: Complexes, ohms: float) -> Flags:
    role, values = sample.role, sample.values
    low, high, gamma = values - sample.error, values + sample.error, (z - ohms) / (z + ohms)
    if role == "z_angle":
        return _turned(sample, z)
    if role in ("s_angle", "phase"):
        of_s11 = _turned(sample, gamma) & (np.abs(gamma[0]) > 2 * _SLACK)
        return (
            _turned(sample, z) if role == "phase" and _fewer(_turned(sample, z), of_s11) else of_s11
        )
    if role in _OF_Z:
        expected = {"r": z.real, "x": z.imag, "unsigned_x": np.abs(z.imag), "z": np.abs(z)}[role]
        return _outside(expected, low, high, _SLACK * np.abs(z[0]))
    if role in ("re", "im"):
        return _outside(gamma.real if role == "re" else gamma.imag, low, high, _SLACK)
    middle = _rho(role, values)
    room = np.abs(_rho(role, high) - middle)
    low, high = middle - room, middle + room
    if role == "swr":  # Displays stop at some top value, and past |Γ| = 1 anything is shown.
        high = np.where((values >= 9.9) & (values == np.nanmax(values)), np.inf, high)
    passive: Flags = np.abs(gamma).max(axis=0) < 1 + _SLACK * (role != "swr")
    return _outside(np.abs(gamma), low, high, _SLACK) & passive


def _fewer(these: Flags, those: Flags) -> bool:
    return bool(these.sum() < those.sum())


def _fitting_ohms(z: Complexes, samples: list[Sample]) -> list[float]:
    """The references that give a few rows their SWR: Z0² − Z0 R (S + 1/S) + |Z|² = 0."""
    sizes = (s for s in samples if s.role in ("swr", "return_loss", "db", "rho", "s"))
    if len(z) < 2 or not (size := next(sizes, None)):
        return []
    rho = _rho(size.role, size.values)
    rows = np.argsort(rho)[[0, len(z) // 8, len(z) // 2]]
    half = z.real[rows] * (1 + rho[rows] ** 2) / (1 - rho[rows] ** 2)
    root = np.sqrt(np.maximum(half**2 - np.abs(z[rows]) ** 2, 0))
    return [ohms for ohms in (*(half - root), *(half + root)) if 0 < ohms < np.inf]


def disagreement(
    z: Complexes, samples: list[Sample], any_reference: bool
) -> tuple[int, int] | None:
    """The column and row that differ from loads(), under the reference that fits best."""
    if not samples:
        return None
    best = None
    with np.errstate(all="ignore"):
        for ohms in (*_USUAL_OHMS, *_fitting_ohms(z[0], samples)) if any_reference else (50.0,):
            differs = np.array([_differs(sample, z, ohms) for sample in samples])
            if not differs.any():
                return None
            best = differs if best is None or _fewer(differs, best) else best
    assert best is not None, "there is always a reference"
    column = int(best.sum(axis=1).argmax())
    return column, int(best[column].argmax())
