"""A tuner's parts as they were set, and what the power does to them."""

import math
from dataclasses import dataclass
from typing import Literal

import numpy as np
from numpy.typing import ArrayLike

from .._arrays import (
    Complexes,
    Reals,
    complexes,
    from_fraction,
    not_negative,
    positive,
    power,
    result,
    volts_amps,
)

__all__ = ["TunerPart", "Tuning"]

PartType = Literal["series_c", "shunt_c", "series_l", "shunt_l"]
MATCHED_SWR = 1.5


@dataclass(frozen=True)
class TunerPart:
    """Farads or henries, with a series R = |X|/Q. A shunt C or series L of 0 is switched out."""

    type: PartType
    value: float
    q: float


def _step(part: TunerPart, freq_hz: Reals) -> Complexes:
    """The impedance of a series part, or the admittance of a shunt one."""
    size = 2 * math.pi * freq_hz * part.value
    natural = size * (1 / part.q + 1j) if part.type.endswith("l") else size / (1 / part.q - 1j)
    return complexes(natural if part.type in ("series_l", "shunt_c") else 1 / natural)


@dataclass(frozen=True)
class Tuning:
    """The parts run from the load toward the radio. loss_db is power in over power to the load.

    The reason says what stood in the way of an exact match, and is empty if nothing did.
    """

    parts: tuple[TunerPart, ...]
    swr: float
    loss_db: float
    reason: str = ""

    @property
    def matched(self) -> bool:
        """Whether the SWR is 1.5 or less."""
        return self.swr <= MATCHED_SWR

    def input_impedance(self, load: ArrayLike, freq_hz: ArrayLike) -> Complexes:
        """What the radio sees, with the parts left as they were tuned."""
        load, freq = np.broadcast_arrays(complexes(load), positive(freq_hz, "freq_hz"))
        if not self.parts:
            return result(complexes(load.copy()))
        v, i, _ = self._walk(load, freq)
        product = v * i.conjugate()
        return result(from_fraction(product.real, product.imag, power(i)))

    def stresses(
        self, load: complex, freq_hz: float, power_w: float
    ) -> list[tuple[float, float, float]]:
        """Each part's peak volts, RMS amps and heat in watts, for this net power into the tuner."""
        watts = float(not_negative(power_w, "power_w"))
        v, i, in_parts = self._walk(load, positive(freq_hz, "freq_hz"))
        entering = float((v * i.conjugate()).real)
        scale = math.sqrt(watts / entering) if entering > 0 else math.nan
        found = []
        for part, (across, through) in zip(self.parts, in_parts, strict=True):
            volts, amps = scale * float(abs(across)), scale * float(abs(through))
            found.append((math.sqrt(2) * volts, amps, volts * amps / math.hypot(1, part.q)))
        return found

    def _walk(
        self, load: ArrayLike, freq_hz: Reals
    ) -> tuple[Complexes, Complexes, list[tuple[Complexes, Complexes]]]:
        """Volts and amps at the radio, and in each part, all to one arbitrary scale."""
        v, amps = volts_amps(load)
        i, in_parts = complexes(amps), []
        for part in self.parts:
            step = _step(part, freq_hz)
            if part.type.startswith("series"):
                in_parts.append((i * step, i))
                v = v + i * step
            else:
                in_parts.append((v, v * step))
                i = i + v * step
        return v, i, in_parts
