"""Every input, declared once, in the file of its subject."""

from . import (
    band,
    device,
    display,
    goals,
    line,
    load,
    matching,
    measuring,
    radio,
    station,
    trimming,
    tuner,
)
from .declaration import Input

# Options are applied in this order and then as declared, so each may rely on those before it.
_SUBJECTS = (
    radio,
    load,
    device,
    band,
    line,
    goals,
    matching,
    measuring,
    trimming,
    tuner,
    station,
    display,
)

OPTIONS = {
    found.name: found
    for subject in _SUBJECTS
    for found in vars(subject).values()
    if isinstance(found, Input) and found.help
}
SHARED = (line.Z0, load.R, load.X, line.LENGTH, band.FREQ, line.VF)  # The fields of every pane.
LIVE = (band.SPAN, device.POINTS)  # And of every pane with an analyser.
