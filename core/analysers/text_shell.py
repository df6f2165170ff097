"""The command shell of the NanoVNA, -H and -H4.

Only these are ever sent: info, sweep, cal and bandwidth to read settings, scan, frequencies,
data 0, and sweep and resume to put things back.
"""

import re
import time

import numpy as np

from .._arrays import Complexes, Reals
from .errors import AnalyserError, DamagedError
from .port import REPLY_S, Port
from .protocol import Progress, Protocol, impedances

PROMPT = b"ch> "
_NUMBER = r"-?\d+(?:[.,]\d+)?(?:e[+-]?\d+)?"  # A menu setting makes the point a comma.
_SLOWEST_HZ = 10  # Of bandwidth, where the firmware cannot say.


def _rows(lines: list[str], count: int, columns: int) -> Reals:
    """The first so many. Some firmware pads the rest, or leaves an earlier sweep's there."""
    pattern = re.compile(" +".join([_NUMBER] * columns))
    if len(lines) < count or not all(map(pattern.fullmatch, lines)):
        raise DamagedError
    return np.array([line.replace(",", ".").split() for line in lines[:count]], dtype=np.float64)


class TextShell(Protocol):
    def __init__(self, port: Port) -> None:
        super().__init__(port)
        self._patience_s = 3 + 2 * 101 / _SLOWEST_HZ  # It may first finish a sweep of its own.
        self._busy_until = 0.0
        self._own_sweep: list[int] | None = None  # Set while we have the device paused.
        self._own_points: int | None = None
        self._took_s = 0.0  # A point, in the last scan.
        info = "\n".join(self._ask("info"))
        if "tinysa" in info.lower():
            raise AnalyserError("this is a tinySA, which cannot measure impedance; use a NanoVNA")
        usage = " ".join(self._ask("scan"))
        if "usage" not in usage.lower():
            raise AnalyserError("this NanoVNA's firmware has no scan command; update it")
        board, limit = re.search(r"Nano[\w -]{0,17}", info), re.search(r"\[p:(\d+)", info)
        self.name = board[0].strip() if board else "NanoVNA"
        self._has_outmask, self._is_recent = "outmask" in usage, bool(limit)
        self.most_points = max(int(limit[1]), 21) if limit else 101
        self.range_hz = 600 if limit else 50e3, 2.7e9
        self._read_calibration()

    def _ask(self, command: str, done: Progress | None = None, expected_s: float = 0) -> list[str]:
        """The reply's lines. Matching the echo passes over greetings and stale replies."""
        self.port.write(command.encode() + b"\r")
        owed_s = max(self._busy_until - time.monotonic(), 0)
        self.port.read_to(command.encode() + b"\r\n", REPLY_S + owed_s)
        started, waiting = time.monotonic(), self.port.waiting
        self._busy_until = started + self._patience_s  # Stands only if the caller breaks off.
        if done and expected_s:  # A scan is silent until it ends, so only the clock can tell.
            self.port.waiting = lambda: done(min((time.monotonic() - started) / expected_s, 0.95))
        try:
            reply = self.port.read_to(PROMPT, self._patience_s)
        except AnalyserError:
            self._busy_until = 0
            raise
        finally:
            self.port.waiting = waiting
        self._busy_until = 0
        return [line.strip(" ") for line in reply.decode("latin-1").split("\r\n") if line.strip()]

    def _read_calibration(self) -> None:
        flags = " ".join(self._ask("cal")).split()
        self.calibrated = "cal'ed" in flags
        self.forgets_calibration = bool(flags) and not self._is_recent

    def _seconds_a_point(self) -> float:
        """What to expect; and it sets how long a silence to bear."""
        if not self._is_recent:
            return self._took_s or 0.005
        stated = re.search(r"\(([1-9]\d*)Hz\)", " ".join(self._ask("bandwidth")))
        each_s = 0.001 + 1 / (int(stated[1]) if stated else _SLOWEST_HZ)
        self._patience_s = 5 + 4 * self.most_points * each_s
        return self._took_s or each_s

    def scan(self, start: int, stop: int, points: int, done: Progress) -> tuple[Reals, Complexes]:
        if self._own_sweep is None:
            self._own_sweep = [int(value) for value in _rows(self._ask("sweep"), 1, 3)[0]]
            self._own_points = self._own_points or self._own_sweep[2]
        self._read_calibration()
        expected_s, began = points * self._seconds_a_point(), time.monotonic()
        command = f"scan {start} {stop} {points}{' 3' * self._has_outmask}"
        lines = self._ask(command, done, expected_s)
        self._took_s = (time.monotonic() - began) / points
        if len(lines) == 1 and re.fullmatch(r"[a-z ]*(points|range)[\w -]*", lines[0]):
            raise AnalyserError(f"the analyser says '{lines[0][:60]}'; change Span or Points")
        if self._has_outmask:
            freq, real, imag = _rows(lines, points, 3).T
        else:
            (freq,) = _rows(self._ask("frequencies"), points, 1).T
            real, imag = _rows(self._ask("data 0"), points, 2).T
        asked = np.linspace(start, stop, points)
        if np.abs(freq - asked).max() > 1:
            # Some firmware answers in kHz, and some works its grid out in single precision.
            slack = 1 + 3e-7 * stop
            if min(np.abs(freq - asked).max(), np.abs(freq * 1e3 - asked).max() - 1e3) > slack:
                raise DamagedError
            freq = asked.round()
        return freq, impedances(real + 1j * imag)

    def succeed(self, earlier: Protocol) -> None:
        if isinstance(earlier, TextShell) and earlier.name == self.name:
            self._own_points = earlier._own_points

    def release(self) -> None:
        """On old firmware even resume would cost an unsaved calibration, so only after a scan."""
        if self._own_sweep is None:
            return
        # Recent firmware keeps a scan's count of points as its own.
        commands = ["sweep {} {} {}".format(*self._own_sweep[:2], self._own_points), "resume"]
        *first, last = commands if self._is_recent else commands[1:]
        for command in first:  # Typed ahead, so both arrive even if we cannot wait for them.
            self.port.write(command.encode() + b"\r")
        self._ask(last)
        self._own_sweep = self._own_points = None
