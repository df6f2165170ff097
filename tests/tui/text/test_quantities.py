import contextlib
import math
import random

import pytest

from feedline.core import OPEN
from feedline.tui.text import quantities as q
from feedline.tui.text.length import Length
from feedline.tui.text.quantities import InputError

READINGS = {
    q.impedance: {
        50 + 25j: ["50+j25", "50+25j", "50 + J25 Ω", "(50+25j)", "50Ω+j25Ω", "5e1+j2.5e+1"],
        50 - 25j: ["50 - 25i", "50 − j25", "50–j25 ohms", "50+j-25"],
        -30j: ["-j30", "−30j", "30@-90"],
        1200: ["1.2k", "1,2 kΩ", "1k2", "1 200", "1,200.0"],
        75: ["75 ohm", "75Ω", "75\u2126", " +75. ", "７５"],
        1e6: ["1M", "1meg", "1,000,000"],
        28 * 3**0.5 + 28j: ["56@30", "56∠30°", "56 Ω @ 30 deg"],
        OPEN: ["open", "OPEN"],
        0: ["short", "-0"],
    },
    q.length: {
        Length(0.25, "wl"): ["0.25wl", "0.25λ", "0,25", "λ/4", "1/4 wave", "¼"],
        Length(0.125, "wl"): ["1/8", "0,125", ".125"],
        Length(0.375, "wl"): ["3λ/8", "3/8wl"],
        Length(1.25, "wl"): ["1 1/4", "1¼λ"],
        Length(90, "deg"): ["90deg", "90°"],
        Length(10.5, "m"): ["10.5m", "10,5 M", "10.5 metres"],
        Length(52, "cm"): ["52cm"],
        Length(33, "ft"): ["33ft", "33'", "33 feet"],
        Length(12.5, "ft"): ["12'6\"", "12ft 6in", "12’ 6”", "12'-6\"", "12 ft 6"],
        Length(1.125, "ft"): ["1' 1 1/2\""],
    },
    q.frequency: {
        7.1e6: ["7.1MHz", "7100 kHz", "7.1M", "7.1mhz", "7,1", "7 100 000 Hz", "7.100.000hz"],
        1.296e9: ["1.296GHz", "1296"],
    },
    q.velocity_factor: {0.66: ["0.66", ".66", "66%", "0,66", "66 %"]},
}


@pytest.mark.parametrize(
    ("read", "text", "value"),
    [(r, text, v) for r, table in READINGS.items() for v, texts in table.items() for text in texts],
)
def test_forms(read, text, value):
    assert read(text) == (pytest.approx(value, rel=1e-15) if read is q.impedance else value)


@pytest.mark.parametrize(
    ("read", "text", "reason"),
    [
        (q.impedance, "1,500", "1.5 or 1500"),
        (q.frequency, "14,200", "14.2 or 14200"),
        (q.impedance, "-5", "negative"),
        (q.impedance, "50@120", "negative"),
        (q.impedance, "nan", "not an impedance"),
        (q.impedance, "50 25", "not an impedance"),
        (q.impedance, "1e999", "1e\\+12"),
        (q.impedance, "1.2.3", "decimal mark"),
        (q.impedance, "", "needed"),
        (q.impedance, "9" * 10**6, "200 characters"),
        (q.length, "-1m", "negative"),
        (q.length, "1/0", "fraction"),
        (q.length, "1e13", "1e\\+12"),
        (q.length, "3 furlongs", "not a length"),
        (q.frequency, "0", "above zero"),
        (q.frequency, "14200000", "bare frequency is in MHz"),
        (q.velocity_factor, "66", "66%"),
        (q.velocity_factor, "0", "above zero"),
        (q.phase, "91", "-90 to 90"),
        (q.reactance, "50+j5", "goes in R"),
    ],
    ids=lambda value: str(value)[:20],
)
def test_refusals(read, text, reason):
    with pytest.raises(InputError, match=reason):
        read(text)


def test_any_text_is_read_or_refused():
    rng = random.Random(2)
    pieces = [*"0159.,+-ej/k@λ'\"%m _٣İſ", "ft", "e999", "inf", "Hz", "½", "000"]
    read_count = 0
    for _ in range(5000):
        text = "".join(rng.choices(pieces, k=rng.randint(1, 6)))
        for read in (q.impedance, q.reactance, q.length, q.frequency, q.velocity_factor, q.phase):
            with contextlib.suppress(InputError):
                value = read(text)
                assert not math.isnan(abs(getattr(value, "value", value))), text
                read_count += 1
    assert read_count > 1000
