"""The explorer's side of a live analyser."""

from __future__ import annotations

import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress

from feedline.tui.draw.canvas import Ink, Span
from feedline.tui.model import changes, devices
from feedline.tui.model.state import State
from feedline.tui.model.watch import Watch
from feedline.tui.panes import pane
from feedline.tui.text.quantities import InputError


class Live:
    def __init__(self, state: State, wake: Callable[[], object]) -> None:
        self._state, self._paused = state, False
        self._asked: devices.Request | None = None
        self._watch = Watch(wake, self._digest)
        self.unsaved: Callable[[], None] | None = None  # Asks again where to save a calibration.
        self._awaited: tuple[float, Callable[[devices.DeviceSweep], None]] | None = None

    def _digest(self, sweep: devices.DeviceSweep) -> None:
        """On the worker's thread, so that no key waits for it."""
        state = self._state
        if (digest := pane(state.shown.pane).digest) and sweep.request == devices.request_of(state):
            with suppress(InputError):  # The pane will meet it again, and say so.
                digest(state.but(file=sweep))

    def follow(self, state: State) -> State:
        """Sweep what this state asks for, and bring it up to date."""
        request, news = devices.request_of(state), self._watch.news
        if self._watch.crash:
            raise self._watch.crash[0]
        if state.source.device != self._state.source.device:
            self._paused = False
        if (wanted := None if self._paused else request) != self._asked:
            self._asked = wanted
            self._watch.want(wanted)
        if request:
            if news.sweep and news.sweep.request == request and news.sweep is not state.source.file:
                state = changes.with_sweep(state, news.sweep)
            if (trouble := self._trouble(state)) != state.source.trouble:
                state = state.but(trouble=trouble)
        self._state = state
        return state

    def _trouble(self, state: State) -> str:
        news = self._watch.news
        if self._paused and not state.source.file:
            return "it is paused. p starts it."
        if news.warning:
            return devices.UNSAVED
        return news.trouble and f"{news.trouble}. {'p tries' if news.halted else 'Trying'} again."

    @property
    def is_stopped(self) -> bool:
        return self._paused or self._watch.news.halted

    def pause_or_start(self) -> None:
        if self._watch.news.halted and not self._paused:
            self._watch.go_on()
        else:
            self._paused = not self._paused

    def on_next_sweep(self, take: Callable[[devices.DeviceSweep], None]) -> None:
        """One that is begun from now, and so has none of what was connected before."""
        self._awaited = time.monotonic(), take

    def deliver(self) -> None:
        news = self._watch.news
        if self._awaited and news.sweep and news.begun_at > self._awaited[0]:
            take, self._awaited = self._awaited[1], None
            take(news.sweep)

    def mark(self) -> Span:
        """Always as wide, so that only it changes."""
        news = self._watch.news
        if self.is_stopped:
            return "paused", Ink.ACCENT
        if news.trouble:
            return " stale" if self._state.source.file else "   ✗  ", Ink.BAD
        if news.tenths is not None:
            return f"{10 * news.tenths:>3}%  ", Ink.GOOD
        return f"live {'●◇'[news.count % 2]}", Ink.GOOD

    @contextmanager
    def given_back(self) -> Iterator[None]:
        self._watch.let_go()
        yield
        self._watch.want(self._asked)

    def end(self) -> None:
        self._watch.end()
