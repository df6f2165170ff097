import errno
import os
import re

import numpy as np
import pytest
import serial
from bench import MODELS, Bench, antenna
from serial.tools.list_ports_common import ListPortInfo

from feedline import core

SPAN = 13.5e6, 14.8e6


def usb_port(path, vid, pid):
    port = ListPortInfo(os.path.realpath(path))
    port.vid, port.pid = vid, pid
    return port


def corrector(bench, analyser, points):
    standards = []
    for standard in ("open", "short", "load"):
        bench.connect(standard)
        standards.append(analyser.sweep(*SPAN, points))
    bench.connect("antenna")
    return core.Calibration(*standards).apply


@pytest.mark.parametrize(
    ("model", "options", "points", "calibrated"),
    [
        ("nanovna-classic", "", 101, True),
        ("nanovna-classic", "", 250, True),
        ("nanovna-classic", "--fault no-outmask", 51, True),
        ("nanovna-classic", "--uncalibrated", 11, False),
        ("nanovna-h4", "--fault comma", 401, True),
        ("nanovna-h4", "--fault slow", 2, True),
        ("nanovna-v2", "", 41, False),
        ("rigexpert", "", 21, None),
        ("rigexpert", "--fault bare-ver", 11, None),
    ],
)
def test_it_reads_the_antenna_and_leaves_the_device_as_found(model, options, points, calibrated):
    with Bench(model, *options.split()) as bench:
        with core.Analyser(bench.device) as analyser:
            analyser.connect()
            assert analyser.calibrated is calibrated
            correct = corrector(bench, analyser, points) if calibrated is False else lambda m: m
            sweep = correct(analyser.sweep(*SPAN, points))
        assert sweep.freq_hz == pytest.approx(np.linspace(*SPAN, points), abs=points)
        assert sweep.z == pytest.approx(antenna(sweep.freq_hz), abs=0.01)
        bench.expect_it_left_as_found()
        harmless = r"info|cal|bandwidth|frequencies|data 0|resume|(scan|sweep)[ \d]*|"
        assert (
            "vna-v2" in model or "rig" in model or all(re.fullmatch(harmless, c) for c in bench.log)
        )


def test_connecting_alone_cannot_cost_a_calibration():
    with Bench("nanovna-classic") as bench:
        with core.Analyser(bench.device) as analyser:
            analyser.connect()
            assert analyser.forgets_calibration
        assert bench.log == ["", "info", "scan", "cal"]


@pytest.mark.parametrize("model", MODELS)
@pytest.mark.parametrize(
    ("fault", "cause"), [("garbage", "damaged"), ("stall", "stopped"), ("unplug", "unplugged")]
)
def test_a_fault_gives_no_sweep_and_the_next_is_whole(model, fault, cause):
    with Bench(model, "--fault", fault) as bench:
        with core.Analyser(bench.device) as analyser:
            good = [analyser.sweep(*SPAN, 11) for _ in range(2)]
            with pytest.raises(core.AnalyserError, match=cause) as caught:
                analyser.sweep(*SPAN, 11)
            assert caught.value.passing
            if fault != "garbage":
                bench.plug_in()
            assert analyser.sweep(*SPAN, 11).z == pytest.approx(good[0].z)
        bench.expect_it_left_as_found()


@pytest.mark.parametrize("model", MODELS)
def test_a_sweep_broken_off_spoils_neither_the_next_nor_the_device(model):
    stops = [True]

    def waiting(done):
        if done > 0.1 and stops and stops.pop():
            raise KeyboardInterrupt

    with Bench(model) as bench:
        with core.Analyser(bench.device, waiting) as analyser:
            with pytest.raises(KeyboardInterrupt):
                analyser.sweep(7e6, 8e6, 101)
            assert analyser.sweep(*SPAN, 11).z == pytest.approx(analyser.sweep(*SPAN, 11).z)
            stops.append(True)
            with pytest.raises(KeyboardInterrupt):
                analyser.sweep(7e6, 8e6, 101)
            assert analyser.close()
        bench.expect_it_left_as_found()


@pytest.mark.parametrize(
    ("model", "fault", "cause"),
    [
        ("nanovna-h4", "tinysa", "tinySA.*use a NanoVNA"),
        ("nanovna-classic", "no-scan", "update it"),
        ("nanovna-v2", "bootloader", "bootloader"),
        ("rigexpert", "slow", "write rigexpert:PATH"),
    ],
)
def test_the_wrong_device_is_named_and_not_tried_again(model, fault, cause):
    with Bench(model, "--fault", fault) as bench:
        with pytest.raises(core.AnalyserError, match=cause) as caught:
            core.Analyser(str(bench.path)).sweep(*SPAN)
        assert not caught.value.passing
        assert not any(line.startswith("scan ") for line in bench.log)


def test_auto_opens_only_a_nanovnas_usb_id(usb_ports):
    with Bench("rigexpert") as radio, Bench("nanovna-h4", "--fault", "tinysa") as tiny:
        usb_ports += [usb_port(radio.path, 0x0403, 0x6001)]
        with pytest.raises(core.AnalyserError, match="no NanoVNA is plugged in"):
            core.Analyser("auto").connect()
        with Bench("nanovna-v2") as vna, core.Analyser("auto") as analyser:
            usb_ports += [usb_port(tiny.path, 0x0483, 0x5740), usb_port(vna.path, 0x04B4, 8)]
            analyser.connect()
            assert analyser.name == "NanoVNA V2"
        assert radio.log == []


def test_another_device_that_takes_the_path_is_not_opened(usb_ports):
    with Bench("nanovna-h4") as bench, core.Analyser(bench.device) as analyser:
        usb_ports += [usb_port(bench.path, 0x0483, 0x5740)]
        analyser.connect()
        analyser.close()
        usb_ports[0].vid, before = 0x10C4, bench.log
        with pytest.raises(core.AnalyserError, match="another device"):
            analyser.connect()
        assert bench.log == before


def test_a_port_that_cannot_be_used_gets_its_remedy(tmp_path, monkeypatch):
    def refusal(device):
        with pytest.raises(core.AnalyserError) as caught:
            core.Analyser(str(device)).connect()
        return str(caught.value)

    def denied(*_, **__):
        raise serial.SerialException(errno.EACCES, "could not open port")

    (tmp_path / "notes").write_text("mine")
    assert "use --file" in refusal(tmp_path / "notes")
    assert "plug the analyser in" in refusal(tmp_path / "absent")
    with Bench("nanovna-h4") as bench, core.Analyser(bench.device) as first:
        first.connect()
        assert "close the other program" in refusal(bench.device)
        with pytest.raises(core.AnalyserError, match=r"0\.0006–2700 MHz; give a span within"):
            first.sweep(1e9, 3e9)
        monkeypatch.setattr(serial, "Serial", denied)
        assert re.search(r"usermod -aG \w+", refusal(bench.device))
