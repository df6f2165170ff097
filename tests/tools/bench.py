"""A simulated analyser on the bench, and what it should read."""

import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import numpy as np

MODELS = ("nanovna-classic", "nanovna-h4", "nanovna-v2", "rigexpert")
SPAN = "--span 13.5-14.8"
RESONANCE_HZ = 1 / (2 * np.pi * np.sqrt(8e-6 * 15.8e-12))


def antenna(freq_hz):
    omega = 2 * np.pi * np.asarray(freq_hz)
    return 42 + 1j * (omega * 8e-6 - 1 / (omega * 15.8e-12))


class Bench:
    """The device is a link of our own, so that a retry can never open anyone else's terminal."""

    def __init__(self, model, *options):
        self.model, self._folder, self._held = model, tempfile.TemporaryDirectory(), []
        self.path, self._log = (Path(self._folder.name, name) for name in ("port", "log"))
        self.device = f"{'rigexpert:' * (model == 'rigexpert')}{self.path}"
        self.process = None
        self.plug_in(*options)

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self.unplug()
        log = self.log
        self._folder.cleanup()
        for number in self._held:
            os.close(number)
        assert not [line for line in log if "DANGEROUS" in line]

    def plug_in(self, *options):
        self.unplug()
        script = Path(__file__).with_name("fake_analyser.py")
        self.process = subprocess.Popen(
            [sys.executable, script, "--model", self.model, "--log", self._log, *options],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            text=True,
        )
        terminal = self.process.stdout.readline().strip()
        # While it is open here, its number is not given out again.
        self._held.append(os.open(terminal, os.O_RDWR | os.O_NOCTTY))
        self.path.symlink_to(terminal)

    def unplug(self):
        self.path.unlink(missing_ok=True)
        if self.process:
            self.process.kill()
            self.process.communicate()
            self.process = None

    def connect(self, what):
        print(what, file=self.process.stdin, flush=True)
        assert self.process.stdout.readline() == f"connected {what}\n"

    @property
    def log(self):
        return self._log.read_text().splitlines()

    def wait_for(self, condition):
        deadline = time.monotonic() + 60  # Only against a hang.
        while not condition(self.log):
            assert time.monotonic() < deadline, self.log[-10:]
            time.sleep(0.02)

    def expect_it_left_as_found(self):
        last = {
            "nanovna-classic": ["resume"],
            "nanovna-h4": ["sweep 50000 900000000 401", "resume"],
            "nanovna-v2": ["20 26 02"],
            "rigexpert": ["OFF"],
        }[self.model]
        self.wait_for(lambda log: log[-len(last) :] == last)
