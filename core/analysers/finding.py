"""Ports by their USB IDs. Nothing here opens one."""

import os

RIGEXPERT = "rigexpert:"
_NAMES: dict[tuple[int | None, int | None], str] = {
    (0x0483, 0x5740): "NanoVNA",
    (0x04B4, 0x0008): "NanoVNA V2 or LiteVNA",
}
_FTDI = (0x0403, 0x6001)

Identity = tuple[int | None, int | None, str | None]


def _ports() -> dict[str, Identity]:
    from serial.tools import list_ports

    return {p.device: (p.vid, p.pid, p.serial_number) for p in sorted(list_ports.comports())}


def identity(path: str) -> Identity | None:
    return _ports().get(os.path.realpath(path))


def find_analysers() -> dict[str, str]:
    """What to give Analyser for each likely port, and what it may be.

    A RigExpert has the USB ID of many a radio's cable, so it is listed but never opened unasked.
    """
    ports = _ports().items()
    return {path: _NAMES[usb[:2]] for path, usb in ports if usb[:2] in _NAMES} | {
        RIGEXPERT + path: "a RigExpert, or else a radio's cable"
        for path, usb in ports
        if usb[:2] == _FTDI
    }
