"""The aids to trimming an antenna."""

from dataclasses import replace

from feedline.tui.inputs.band import one_frequency
from feedline.tui.inputs.declaration import Dial, Setting, setting
from feedline.tui.model import files
from feedline.tui.model.state import State
from feedline.tui.text import notation as n

_AIM: Setting[float | None] = setting(
    "aim",
    None,
    one_frequency,
    n.exact_frequency,
    metavar="FREQ",
    help="sweep: say how to trim the antenna to resonate here",
    label="Aim",
    show=lambda freq_hz: n.frequency(freq_hz, 7),
    idle=lambda s: not (s.source.is_measured or AIM.of(s)),
)


def _read_aim(state: State, text: str) -> State:
    """An analyser that has been given no span sweeps round the aim."""
    state = _AIM.read(state, text)
    aim_hz = _AIM.of(state)
    undecided = state.source.seeks_dip and not state.band.span
    return state.but(freq_hz=aim_hz) if aim_hz and undecided else state


AIM: Setting[float | None] = replace(
    _AIM, read=_read_aim, dial=lambda s: Dial((AIM.of(s) or s.freq_hz) / 1e6, "MHz", 0.01)
)

COMPARE: Setting[files.OpenFile | None] = setting(
    "compare",
    None,
    files.open_named,
    lambda file: "" if file.label else files.spelled(file.path),
    metavar="PATH",
    help="sweep: draw an earlier sweep of the same set-up beside this one",
    label="Compare",
    show=lambda file: file.name,
    entry=lambda s: COMPARE.spell(s) or COMPARE.show(s),
    idle=lambda s: not COMPARE.of(s),
)
