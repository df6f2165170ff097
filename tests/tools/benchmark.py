"""Measure feedline from outside, beside its yardsticks: python tests/tools/benchmark.py [PART ...]

Prints Markdown tables. Each ratio is the median over runs of feedline / yardstick, measured one
after the other. Linux only. docs/performance.md gives the method and the results.
"""

import os
import re
import subprocess
import sys
import tempfile
import time
import timeit
from functools import partial
from pathlib import Path
from statistics import median

import coax
import numpy as np
from benchmark_reading import reading
from skrf.tlineFunctions import zl_2_zin
from terminal import FEEDLINE, Terminal

from feedline import core
from feedline.tui.panes import PANES

BASELINE = [sys.executable, str(Path(__file__).with_name("baseline_app.py"))]
PLOTTED = re.compile(rb"\xe2[\xa0-\xa3][\x80-\xbf]|tuner sees|V rms")  # Braille, or a table.
UP, DOWN, TAB = b"\x1b[A", b"\x1b[B", b"\t"
BACK_TAB = b"\x1b[Z"
REAL_LINE = ["--cable", "RG-213", "--length", "30m"]
RUNS = 5


def settle(terminal, first=2.0, quiet=0.12):
    """All output until the program falls quiet, and when its last byte came."""
    out, last = b"", None
    while chunk := terminal.read(quiet if out else first):
        out, last = out + chunk, time.perf_counter()
    return out, last


def read_for(terminal, seconds):
    out, last, until = b"", 0.0, time.perf_counter() + seconds
    while (left := until - time.perf_counter()) > 0:
        if chunk := terminal.read(left):
            out, last = out + chunk, time.perf_counter()
    return out, last


def first_plot(terminal):
    out = b""
    while not PLOTTED.search(out):
        assert time.perf_counter() - terminal.started < 30, out
        out += terminal.read(0.5)
    elapsed = time.perf_counter() - terminal.started
    settle(terminal, 0.3, 0.3)
    return elapsed


def mebibytes(terminal, name):
    status = Path(f"/proc/{terminal.process.pid}/status").read_text()
    return int(status.split(f"{name}:")[1].split()[0]) / 1024


def cpu_seconds(terminal):
    fields = Path(f"/proc/{terminal.process.pid}/stat").read_text().rsplit(")", 1)[1].split()
    return (int(fields[11]) + int(fields[12])) / os.sysconf("SC_CLK_TCK")


def measure(command, size=(80, 24), setup=b"", thorough=False):
    with Terminal(command, size) as terminal:
        figures = {"start ms": 1e3 * first_plot(terminal)}
        if setup:
            terminal.send(setup)
            settle(terminal)
        delays, sizes = [], []
        for _ in range(8):
            sent = time.perf_counter()
            terminal.send(UP)
            out, last = settle(terminal)
            assert out, f"the key changed nothing in {command}"
            delays.append(last - sent)
            sizes.append(len(out))
        figures |= {"key ms": 1e3 * median(delays), "key bytes": median(sizes)}
        if thorough:
            for _ in range(30):  # A key held down for a second.
                sent = time.perf_counter()
                terminal.send(UP)
                last = read_for(terminal, 1 / 30)[1]
            figures["held lag ms"] = 1e3 * (max(last, read_for(terminal, 0.7)[1], sent) - sent)
            cpu = cpu_seconds(terminal)
            figures["idle bytes"] = len(read_for(terminal, 3)[0])
            figures["idle CPU %"] = 100 * (cpu_seconds(terminal) - cpu) / 3
            figures["peak MiB"] = mebibytes(terminal, "VmHWM")
        return figures


def row(*cells):
    print("| " + " | ".join(map(str, cells)) + " |", flush=True)


def heading(*cells):
    print()
    row(*cells)
    print("|---" * len(cells) + "|")


def rounded(value):
    return f"{value:.0f}" if value >= 100 else f"{value:.1f}".removesuffix(".0")


def beside(runs, index, figure):
    """A program's median, and its median ratio to the first program of each run."""
    text = rounded(median(run[index][figure] for run in runs))
    if index and not figure.startswith(("idle", "held")):
        text += f" ({median(run[index][figure] / run[0][figure] for run in runs):.2f}×)"
    return text


def showpieces():
    programs = [BASELINE, [FEEDLINE, "swr"], [FEEDLINE, "eighth"]]
    for size in ((80, 24), (160, 48)):
        runs = [[measure(p, size, thorough=True) for p in programs] for _ in range(RUNS)]
        heading("{}×{}".format(*size), "baseline", "`swr`", "`eighth`")
        for figure in runs[0][0]:
            row(figure, *(beside(runs, index, figure) for index in range(3)))


def panes():
    """With 30 m of RG-213, each steps a field that changes its curves: R, unless it ignores R."""
    focus = {"loop": TAB * 2, "reactive": TAB, "eighth": TAB * 2, "quarter": TAB * 2}
    focus["station"] = BACK_TAB * 5
    cases = {
        f"`{name}`": ([name, *REAL_LINE, "--load", "180-j60"], focus.get(name, b""))
        for name in PANES
        if name != "measure"  # It needs a file.
    }
    heading("Pane", "key ms", "key bytes")
    for name, (arguments, setup) in cases.items():
        runs = [[measure(BASELINE), measure([FEEDLINE, *arguments], setup=setup)] for _ in range(3)]
        row(name, beside(runs, 1, "key ms"), beside(runs, 1, "key bytes"))


def files():
    heading("Points", "read ms", "× baseline start", "cursor key ms", "length key ms")
    with tempfile.TemporaryDirectory() as folder:
        for count in (1000, 10_000, 100_000):
            freq, path = np.linspace(6e6, 8e6, count), Path(folder, f"{count}.s1p")
            noise = np.random.default_rng(0).normal(0, 0.2, (2, count))
            z = core.SeriesLoad(40, 7e6, q=15).impedance_at(freq) + noise[0] + 1j * noise[1]
            path.write_text(core.touchstone_text(freq, z))
            command = [FEEDLINE, "sweep", "--file", path, *REAL_LINE, "--at", "input"]
            runs = [
                [measure(BASELINE), measure(command), measure(command, setup=BACK_TAB)]
                for _ in range(3)
            ]
            seconds = median(timeit.repeat(partial(core.read_measurement, path), number=1))
            ratio = 1e3 * seconds / median(run[0]["start ms"] for run in runs)
            keys = (beside(runs, index, "key ms") for index in (1, 2))
            row(f"{count:,}", rounded(1e3 * seconds), f"{ratio:.3f}", *keys)


def station():
    """The doublet on eight bands. The search is timed from the key that asks for it."""
    doublet = [str(Path(__file__).parents[2] / "docs/doublet.s1p"), "--cable", "Wireman 553"]
    doublet += ["--length", "20m", "--chain", "line, 4:1 0.2dB, 3m RG-213", "--freq", "7.15"]
    heading("Tuner", "`tuner` key ms", "`station` key ms", "search ms", "key during it, ms")
    for tuner in ("t", "pi", "atu-100"):
        options = [*doublet, "--tuner", tuner, "--bands", "80m,40m,30m,20m,17m,15m,12m,10m"]
        runs = [
            [
                measure(BASELINE),
                measure([FEEDLINE, "tuner", *options], setup=BACK_TAB),
                measure([FEEDLINE, "station", *options], setup=BACK_TAB * 3),
                search([FEEDLINE, "station", *options, "--view", "watts"]),
            ]
            for _ in range(3)
        ]
        keys = [beside(runs, index, "key ms") for index in (1, 2, 3)]
        row(f"`{tuner}`", *keys[:2], beside(runs, 3, "start ms"), keys[2])


def until(terminal, text):
    """Milliseconds until the text has been sent."""
    out, started = b"", time.perf_counter()
    while text not in out:
        assert time.perf_counter() - started < 30, out
        out += terminal.read(0.5)
    return 1e3 * (time.perf_counter() - started)


def search(command):
    figures = {}
    for figure in ("start ms", "key ms"):
        with Terminal(command) as terminal:
            first_plot(terminal)
            terminal.send(b"v")
            if figure == "start ms":
                figures[figure] = until(terminal, "◇".encode())
                continue
            until(terminal, b"Searching")
            time.sleep(0.07)  # The work has begun by then.
            terminal.send(b"x")
            figures[figure] = until(terminal, b"press")
    return figures


def measuring():
    """20 m of coax with 1% noise. The fit includes finding the reflections."""
    heading("Points", "fit ms", "× baseline start", "length key ms")
    with tempfile.TemporaryDirectory() as folder:
        for count in (401, 100_000):
            freq, path = np.linspace(1e6, 200e6, count), Path(folder, f"{count}.s1p")
            z = coax.impedance(coax.ended("thin", 20, "open", freq), 0.01)
            path.write_text(core.touchstone_text(freq, z))

            def fit(freq=freq, z=z):
                sweep = core.Measurement(freq, z)
                return core.Reflectogram(sweep, core.fit_cable(sweep)).echoes

            command = [FEEDLINE, "measure", path, "--length", "20m"]
            runs = [[measure(BASELINE), measure(command)] for _ in range(3)]
            ms = 1e3 * median(timeit.repeat(fit, number=1))
            ratio = ms / median(run[0]["start ms"] for run in runs)
            row(f"{count:,}", rounded(ms), f"{ratio:.2f}", beside(runs, 1, "key ms"))


def memory():
    heading("Keys pressed", "resident MiB")
    with Terminal([FEEDLINE, "swr"]) as terminal:
        first_plot(terminal)
        for count in range(1, 6001):
            terminal.send(b"]" if count % 50 == 0 else UP if count % 3 else DOWN)
            settle(terminal, 0.2, 0.001)
            if count in (1, 1000, 3000, 6000):
                row(count, rounded(mebibytes(terminal, "VmRSS")))


def race(name, ours, theirs):
    runs = [
        [{"ms": 1e3 * min(timeit.repeat(job, number=1, repeat=3))} for job in (theirs, ours)]
        for _ in range(RUNS)
    ]
    row(name, beside(runs, 0, "ms"), beside(runs, 1, "ms"))


def library():
    heading("Job", "scikit-rf ms", "feedline ms")
    rng = np.random.default_rng(0)
    lengths = rng.uniform(0, 3, 10**6)
    angles = 2j * np.pi * lengths
    loads = rng.uniform(1, 500, 10**6) + 1j * rng.normal(0, 200, 10**6)
    for name, load in (("one load", 100 + 30j), ("a million loads", loads)):
        race(
            f"A million lengths, {name}",
            lambda load=load: core.input_impedance(load, lengths, 50),
            lambda load=load: zl_2_zin(50, load, angles),
        )
    script = "from skrf.tlineFunctions import zl_2_zin; print(zl_2_zin(50, 100, 0.7854j))"
    race(
        "`feedline line --json` against a one-liner",
        lambda: subprocess.check_output([FEEDLINE, "line", "--json"]),
        lambda: subprocess.check_output([sys.executable, "-c", script]),
    )


PARTS = {
    part.__name__: part
    for part in (showpieces, panes, files, reading, station, measuring, memory, library)
}

if __name__ == "__main__":
    for part in sys.argv[1:] or PARTS:
        PARTS[part]()
