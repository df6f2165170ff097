"""Sweeps of cable from scikit-rf's own coaxial model. Nothing here imports feedline."""

import numpy as np
from skrf import Frequency
from skrf.media import Coaxial

SIZES = {  # Inner and outer diameters, permittivity and loss tangent.
    "thin": (0.9e-3, 2.95e-3, 2.25, 4e-4),
    "thick": (2.26e-3, 7.24e-3, 2.25, 3e-4),
    "foam": (2.74e-3, 7.24e-3, 1.38, 1.5e-4),
    "tv": (1.02e-3, 4.57e-3, 1.45, 2e-4),
}


def medium(size, freq_hz):
    inner, outer, permittivity, tangent = SIZES[size]
    frequency = Frequency.from_f(freq_hz, unit="Hz")
    return Coaxial(
        frequency,
        50,
        Dint=inner,
        Dout=outer,
        epsilon_r=permittivity,
        tan_delta=tangent,
        sigma=5.8e7,
    )


def nominal(size):
    """Z0 and velocity factor."""
    inner, outer, permittivity, _ = SIZES[size]
    return 59.9585 * np.log(outer / inner) / permittivity**0.5, permittivity**-0.5


def group_delay_s(size, metres, freq_hz):
    beta = medium(size, freq_hz * np.array([0.999, 1.001])).gamma.imag
    return metres * (beta[1] - beta[0]) / (2 * np.pi * 0.002 * freq_hz)


def loss_db(size, metres, freq_hz):
    return 20 / np.log(10) * metres * medium(size, np.atleast_1d(freq_hz)).gamma.real


def impedance(network, noise=0.0, seed=0):
    """Of a one-port, with this much noise in each part of S11."""
    rng = np.random.default_rng(seed)
    s11 = network.s[:, 0, 0] + noise * (rng.normal(size=(len(network.f), 2)) @ [1, 1j])
    return 50 * (1 + s11) / (1 - s11)


def ended(size, metres, end, freq_hz):
    coax = medium(size, freq_hz)
    return coax.line(metres, "m") ** getattr(coax, end)()
