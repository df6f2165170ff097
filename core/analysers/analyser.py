"""One analyser, across unpluggings."""

import math
from collections.abc import Callable

import numpy as np

from .._arrays import Complexes, Reals
from ..measurement import Measurement
from . import finding
from .errors import STALLED, AnalyserError, LostError, SilentError
from .port import REPLY_S, Port
from .protocol import Progress, Protocol
from .registers import IDLE, Registers
from .rigexpert import BAUDS, RigExpert
from .text_shell import PROMPT, TextShell


def _probed(port: Port) -> Protocol:
    """Zeros and a carriage return harm neither kind, and each answers in its own way."""
    for _ in range(3):
        port.write(IDLE + b"\r")
        reply = port.drain(REPLY_S)
        if PROMPT in reply:
            return TextShell(port)
        if reply == b"2":
            return Registers(port)
        if not reply:
            break
    raise SilentError("no NanoVNA answers there; for a RigExpert, write rigexpert:PATH")


class Analyser:
    """`device` is a NanoVNA's port, `rigexpert:` and a port, or `auto` for a NanoVNA's USB ID.

    Every failure is an AnalyserError. After a passing one, just sweep again: it reconnects.
    `waiting` is called many times a second with the share of the sweep done, and may raise to
    break it off. Use it in a `with`, which leaves the device sweeping as it was found.
    """

    def __init__(self, device: str, waiting: Progress = lambda _: None) -> None:
        self._device, self._waiting, self._done = device, waiting, 0.0
        self._protocol: Protocol | None = None
        self._connected, self._restored = False, True
        self._usb: finding.Identity | None = None

    def __enter__(self) -> "Analyser":
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    @property
    def name(self) -> str:
        """Empty until it has connected."""
        return self._protocol.name if self._protocol else ""

    @property
    def is_connected(self) -> bool:
        return self._connected

    @property
    def calibrated(self) -> bool | None:
        """Whether the device corrects what it sends; None if it does not say."""
        return self._protocol.calibrated if self._protocol else None

    @property
    def forgets_calibration(self) -> bool:
        """Whether a sweep would replace a calibration that has not been saved on the device."""
        return bool(self._protocol and self._protocol.forgets_calibration)

    def _tick(self) -> None:
        self._waiting(self._done)

    def _paths(self) -> list[str]:
        if self._device != "auto":
            return [self._device.removeprefix(finding.RIGEXPERT)]
        paths = [p for p in finding.find_analysers() if not p.startswith(finding.RIGEXPERT)]
        if not paths:
            raise AnalyserError(
                "no NanoVNA is plugged in; for a RigExpert, write rigexpert:PATH", True
            )
        return paths

    def _open(self, path: str) -> Protocol:
        usb = finding.identity(path)
        if self._device != "auto" and usb and self._usb and usb != self._usb:
            raise AnalyserError(f"another device is now at {path}; choose the analyser again")
        is_rigexpert = self._device.startswith(finding.RIGEXPERT)
        port, opened = Port(path, BAUDS[not is_rigexpert], self._tick), None
        try:
            opened = RigExpert(port) if is_rigexpert else _probed(port)
        finally:
            if opened is None:
                port.close()
        self._usb = usb
        return opened

    def connect(self) -> None:
        """Finds out what the device is. It only reads, and changes nothing."""
        if self._connected:
            return
        failures = []
        for path in self._paths():
            try:
                protocol = self._open(path)
            except AnalyserError as error:
                failures.append(error)
                continue
            if self._protocol:
                protocol.succeed(self._protocol)
            self._protocol, self._connected = protocol, True
            return
        if self._protocol and isinstance(failures[0], SilentError):  # It did before, so may again.
            raise LostError(STALLED)
        raise failures[0]

    def sweep(self, low_hz: float, high_hz: float, points: int = 101) -> Measurement:
        """Whole or not at all. More points than the device takes at once are joined from parts."""
        start, stop = math.ceil(low_hz), math.floor(high_hz)
        if not 2 <= points <= stop - start + 1:
            raise AnalyserError("a sweep needs two points or more, at least 1 Hz apart")
        self._done = 0.0
        self.connect()
        assert self._protocol, "it has connected"
        least, most = self._protocol.range_hz
        if start < least or stop > most:
            covered = f"{least / 1e6:g}–{most / 1e6:g} MHz"
            raise AnalyserError(f"the {self.name} sweeps {covered}; give a span within that")
        try:
            freq, z = self._in_parts(self._protocol, np.linspace(start, stop, points).round())
        except LostError:
            self.close()
            raise
        read = ~np.isnan(z)
        if read.sum() < 2:
            raise AnalyserError("the analyser gave no readings: is anything connected?", True)
        missing = [f"The analyser gave no reading at {(~read).sum()} points."] * (not read.all())
        return Measurement(freq[read], z[read], 50.0, tuple(missing))

    def _in_parts(self, protocol: Protocol, grid: Reals) -> tuple[Reals, Complexes]:
        """Parts overlap, since a part's first point is often a spike."""
        size, freqs, zs = min(protocol.most_points, len(grid)), [], []
        have, parts = 0, math.ceil((len(grid) - 1) / (size - 1))
        for part in range(parts):
            first = min(part * (size - 1), len(grid) - size)
            ends = int(grid[first]), int(grid[first + size - 1])
            freq, z = protocol.scan(*ends, size, self._progress(part, parts))
            freqs.append(freq[have - first :])
            zs.append(z[have - first :])
            have = first + size
        return np.concatenate(freqs), np.concatenate(zs)

    def _progress(self, part: int, parts: int) -> Callable[[float], None]:
        def note(share: float) -> None:
            self._done = (part + share) / parts
            self._tick()

        return note

    def close(self) -> bool:
        """Returns whether the device is as it was found: not if it has gone or stalled."""
        if not (self._connected and self._protocol):
            return self._restored
        protocol, self._connected = self._protocol, False
        protocol.port.waiting = lambda: None  # This must not be broken off.
        try:
            protocol.release()
            self._restored = True
        except AnalyserError:
            self._restored = False
        finally:
            protocol.port.close()
        return self._restored
