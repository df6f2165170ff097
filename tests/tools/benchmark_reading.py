"""The speed and memory of reading files, and how soon a monstrous one is refused."""

import resource
import subprocess
import sys
import tempfile
import time
import timeit
from functools import partial
from pathlib import Path
from statistics import median

import numpy as np
import skrf
from terminal import FEEDLINE

from feedline import core

ADDRESS_SPACE = 1_000_000 * 1024  # ulimit -v 1000000
# name: (file, start, repeated text, times)
MONSTERS = {
    "One row of 90 MB": ("x.s1p", "# Hz S RI\n", "1 ", 45_000_000),
    "120,000 rows of 200 numbers": ("x.s1p", "# Hz S RI\n", "0.5 " * 200 + "\n", 120_000),
    "The same as CSV": ("x.csv", "", "0.5," * 200 + "\n", 120_000),
    "4 million AntScope points": ("x.asd", '{"Measurements":[', '{"fq":1,"r":2,"x":3},', 4_000_000),
    "4 million CSV rows": ("x.csv", "MHz,R,X\n", "7,50,3\n", 4_000_000),
    "4 million CITI rows": ("x.cti", "CITIFILE\nDATA S RI\nBEGIN\n", "1,0\n", 4_000_000),
    "One comment of 90 MB": ("x.s1p", "# Hz S RI\n!", "x", 90_000_000),
    "90 million blank lines": ("x.s1p", "# Hz S RI\n", "\n", 90_000_000),
    "40 million comments": ("x.csv", "MHz,R,X\n", "#\n", 40_000_000),
}
READ_ONLY = "import sys; from feedline import core; core.read_measurement(sys.argv[1])"
# A child's peak starts at its parent's, so a small parent does the measuring.
PEAK_OF = (
    "import resource, subprocess, sys;"
    "subprocess.run(sys.argv[1:], check=True, stdout=subprocess.DEVNULL);"
    "print(resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss)"
)


def sweep_text(count):
    freq, noise = np.linspace(6e6, 8e6, count), np.random.default_rng(0).normal(0, 0.2, (2, count))
    z = core.SeriesLoad(40, 7e6, q=15).impedance_at(freq) + noise[0] + 1j * noise[1]
    return core.touchstone_text(freq, z)


def speed(path, runs):
    """Our time in ms, and its median ratios to numpy.loadtxt's and scikit-rf's."""
    readers = (core.read_measurement, partial(np.loadtxt, comments="#"), skrf.Network)
    times = [
        [timeit.timeit(partial(read, path), number=1) for read in readers] for _ in range(runs)
    ]
    ratios = (f"{median(run[0] / run[other] for run in times):.2f}" for other in (1, 2))
    return f"{1e3 * median(run[0] for run in times):.1f}", *ratios


def peak_mib(*command):
    kib = subprocess.check_output([sys.executable, "-c", PEAK_OF, *map(str, command)])
    return round(int(kib) / 1024)


def refusal(path):
    start = time.perf_counter()
    done = subprocess.run(
        [FEEDLINE, "sweep", "--file", path.name, "--print"],
        cwd=path.parent,
        capture_output=True,
        text=True,
        check=False,
        preexec_fn=partial(resource.setrlimit, resource.RLIMIT_AS, (ADDRESS_SPACE,) * 2),
    )
    if not done.returncode or len(done.stderr.splitlines()) != 1:
        raise RuntimeError(f"not a one-line refusal: {done.stderr}")
    return f"{time.perf_counter() - start:.1f}", done.stderr.partition(path.name)[2].strip("': \n")


def reading():
    from benchmark import heading, row  # It imports this module.

    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "x.s1p")
        heading("Touchstone points", "read ms", "× numpy.loadtxt", "× scikit-rf")
        for count, runs in ((1000, 21), (10_000, 11), (100_000, 5), (500_000, 3)):
            path.write_text(text := sweep_text(count))
            row(f"{count:,}", *speed(path, runs))
        heading("500,000 points", "peak MiB, reading alone", "peak MiB, sweep --print")
        options, _, data = text.partition("\n")
        hfss = options + "\n" + data.replace("\n", "\n! Gamma 0 0.15\n! Port Impedance 75 1\n")
        for name, content in (("Touchstone", text), ("HFSS, with comments", hfss)):
            path.write_text(content)
            whole = peak_mib(FEEDLINE, "sweep", "--file", path, "--print")
            row(name, peak_mib(sys.executable, "-c", READ_ONLY, path), whole)
        heading("Refused in 1 GB of address space", "seconds", "cause given")
        for name, (file, start, repeated, times) in MONSTERS.items():
            path = Path(folder, file)
            path.write_text(start + repeated * times)
            row(name, *refusal(path))


if __name__ == "__main__":
    reading()
