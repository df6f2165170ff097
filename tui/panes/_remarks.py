"""Warnings and notes about the inputs, which belong to no one pane."""

from .. import notation as n
from ..state import REAL_LINE_PANES, State

_BLIND_ABOVE_DB = 10  # Of matched loss: errors at the input come out ten times larger.


def warnings(state: State) -> list[str]:
    found = []
    if state.load.real < 0 and state.at == "input":
        found.append(
            "The load comes out with negative R: the cable, the length or the measurement "
            "must be off."
        )
    elif state.at == "input" and state.section.matched_loss_db > _BLIND_ABOVE_DB:
        found.append("So much loss hides the load: a small error at the input is a large one here.")
    if cable := state.cable:
        if (state.z0, state.vf) != (cable.line.z0, cable.line.vf):
            listed = f"{n.ohms(cable.line.z0)}, VF {n.number(cable.line.vf)}"
            found.append(f"{cable.name} is listed as {listed}; your figures are in use.")
        if state.pane in REAL_LINE_PANES and state.pane != "sweep":
            found += cable_doubts(state, state.freq_hz, state.freq_hz)
    return found


def cable_doubts(state: State, low_hz: float, high_hz: float) -> list[str]:
    cable = state.cable
    return [f"{cable.name}: {doubt}" for doubt in cable.doubts(low_hz, high_hz)] if cable else []


def notes(state: State) -> list[str]:
    if state.pane in REAL_LINE_PANES:
        return []
    found = []
    if state.lossy:
        found.append(f"Ideal line: the nominal Z0 and VF of {state.line_name}, with no loss.")
    if state.at == "input":
        found.append(f"R and X are the input's; the load is {n.impedance(state.load)}.")
    return found
