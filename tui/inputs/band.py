"""The frequency, and the span round it."""

import math

from feedline.tui.inputs.declaration import Dial, Input
from feedline.tui.model import changes, sweeps
from feedline.tui.model.state import State
from feedline.tui.text import notation as n
from feedline.tui.text import quantities, spans
from feedline.tui.text.quantities import InputError


def _in_span(state: State) -> bool:
    return state.span[0] <= state.freq_hz <= state.span[1]


def _read_span(state: State, text: str) -> State:
    """The cursor comes along: to a file's lowest SWR, or else to the middle."""
    state = state.but(span=None if quantities.is_none(text) else spans.read(text))
    if state.source.device:
        state = state.but(seeks_dip=True)
    elif state.source.file:
        return changes.at_lowest_swr(state)
    return state if _in_span(state) else state.but(freq_hz=sum(state.span) / 2)


SPAN = Input(
    name="span",
    metavar="SPAN",
    help="the range to sweep: 7-7.3, or a band such as 40m",
    read=_read_span,
    spell=lambda s: "-".join(map(n.exact_frequency, s.band.span or ())),
    label="Span",
    show=lambda s: n.span(*s.span),
)


def one_frequency(text: str) -> float:
    if (name := text.replace(" ", "")) in spans.BANDS:
        raise InputError(
            f"{name} is a band ({n.span(*spans.BANDS[name])}); give a frequency, in MHz"
        )
    return quantities.frequency(text)


def _entered_frequency(state: State, text: str) -> State:
    """In the app, the span lets go when the frequency leaves it."""
    state = FREQ.read(state, text)
    return state if _in_span(state) else state.but(span=None)


def _frequency_dial(state: State) -> Dial:
    if not (state.swept or state.source.is_measured):
        return Dial(state.freq_hz / 1e6, "MHz", 0.1)
    low, high = state.known_range
    if state.swept or state.source.device:
        low, high = max(low, state.span[0]), min(high, state.span[1])
    step = 10.0 ** math.floor(math.log10((state.span[1] - state.span[0]) / 25e6))
    step = step if state.swept else min(step, 0.1)
    return Dial(state.freq_hz / 1e6, "MHz", step, low / 1e6, high / 1e6)


FREQ: Input = Input(
    name="freq",
    metavar="FREQ",
    help="7.1MHz, 7100kHz; bare is MHz (14.2)",
    read=lambda s, text: s.but(freq_hz=one_frequency(text), seeks_dip=False),
    spell=lambda s: n.exact_frequency(s.freq_hz),
    always_spelled=lambda s: bool(s.source.file or s.band.span),  # Or they would choose it.
    label="Freq",
    show=lambda s: n.frequency(s.freq_hz, 7),
    read_entry=_entered_frequency,
    dial=_frequency_dial,
    settle=sweeps.cursor_stepped,
)
