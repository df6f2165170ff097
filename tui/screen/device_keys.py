"""Choosing an analyser, pausing it, and holding a trace."""

from dataclasses import replace
from functools import partial

from feedline import core
from feedline.tui.inputs.device import DEVICE
from feedline.tui.inputs.trimming import COMPARE
from feedline.tui.model import changes, devices, files, sweeps
from feedline.tui.panes import FILE_PANE, on_pane
from feedline.tui.screen.dialogs import Choice, Picker
from feedline.tui.screen.session import Session, first_field
from feedline.tui.text.quantities import InputError


def choose_device(session: Session) -> None:
    def use(device: str) -> None:
        state = session.state
        state = state if state.shown.real_line else on_pane(state, FILE_PANE)
        session.change(DEVICE.read(state, device))
        session.focus = first_field(session.state)

    def close() -> None:
        session.change(changes.with_load(session.state, session.state.given))

    ports = {"auto": "whichever NanoVNA is plugged in"} | core.find_analysers()

    def search(query: str) -> list[Choice]:
        typed = query.strip()
        listed = {port: about for port, about in ports.items() if typed.lower() in port.lower()}
        if typed and not listed:
            path = typed.removeprefix("rigexpert:")
            listed = {typed: "as typed", f"rigexpert:{path}": "a RigExpert"}
        choices = [Choice(row, partial(use, row[0])) for row in listed.items()]
        if session.state.source.device and not typed:
            choices.append(Choice(("none", "disconnect"), close))
        return choices

    session.dialog = Picker("Choose an analyser, or type its port", "Port:", search)


def pause(session: Session) -> None:
    if not (session.live and session.state.source.device):
        raise InputError("there is no analyser to pause; d chooses one")
    session.live.pause_or_start()
    session.take_news()


def hold(session: Session) -> None:
    state = session.state
    devices.need_a_sweep(state)
    held = state.source.file
    if held is None:
        sweep = sweeps.whole(state)
        held = files.OpenFile(None, core.Measurement(sweep.freq_hz, sweep.at(state.source.at)))
    if state.source.device or state.source.cal or not held.path:
        held = replace(held, label="held")  # No file would give it back, so it cannot be resumed.
    state = state if state.shown.pane == FILE_PANE else on_pane(state, FILE_PANE)
    session.change(COMPARE.put(state, held))
    session.say("held, to compare with what comes next; H lets it go")


def let_go(session: Session) -> None:
    if not COMPARE.of(session.state):
        raise InputError("no trace is held")
    session.change(COMPARE.put(session.state, None))


def calibrate(session: Session) -> None:
    from feedline.tui.screen.calibrating import choose_calibration

    choose_calibration(session)
