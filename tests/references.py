"""Independent sources of right answers. Nothing here imports feedline."""

import json
from pathlib import Path

import mpmath
import numpy as np

DATA = Path(__file__).parent / "data"
NGSPICE = json.loads((DATA / "ngspice-ideal.json").read_text())["cases"]
PUBLISHED = json.loads((DATA / "published.json").read_text())


def slow_input_impedance(load, length_wl, z0):
    """Rotate the reflection coefficient, at 80 digits."""
    with mpmath.workdps(80):
        gamma = 1 if np.isinf(load) else (mpmath.mpc(load) - z0) / (mpmath.mpc(load) + z0)
        turned = gamma * mpmath.expjpi(-4 * mpmath.mpf(length_wl))
        return complex(z0 * (1 + turned) / (1 - turned))


def random_loads(rng, count):
    return 10 ** rng.uniform(0, 3.3, count) + 1j * rng.normal(0, 200, count)
