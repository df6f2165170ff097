"""The two promises: programs keep working, and stored files keep opening."""

import json

import interface
import pytest
from numpy.testing import assert_allclose
from references import DATA

from feedline import core

FOLDER = DATA / "released"
RELEASED = json.loads((FOLDER / "7cdb90e.json").read_text(encoding="utf-8"))


def test_public_names_keep_their_parameters():
    today = interface.library()
    for name, before in RELEASED["library"].items():
        assert today[name][: len(before)] == before, name
        assert all(default for _, _, default in today[name][len(before) :]), name


def test_flags_remain():
    assert set(RELEASED["flags"]) <= set(interface.flags())


def test_cable_names_find_the_same_cables():
    assert {name: core.find_cable(name).name for name in RELEASED["cables"]} == RELEASED["cables"]


@pytest.mark.parametrize("command", RELEASED["outputs"])
def test_json_keys_remain_and_csv_columns_keep_their_places(command):
    before, today = RELEASED["outputs"][command], interface.outputs(command)
    assert set(before["json"]) <= set(today["json"])
    assert today["csv"][: len(before["csv"])] == before["csv"]


@pytest.mark.parametrize("ending", ["s1p", "csv"])
def test_version_1_exports_open_whole(ending):
    """Made by: sweep --load 35 --q 40 --freq 7.15 --span 40m --ref 75 --export"""
    found = core.read_measurement(FOLDER / f"7cdb90e.{ending}")
    assert (len(found.z), found.freq_hz[0], found.freq_hz[-1]) == (401, 7e6, 7.3e6)
    ratio = found.freq_hz / 7.15e6
    assert_allclose(found.z, 35 + 1400j * (ratio - 1 / ratio), rtol=1e-11)
    assert found.warnings == ()
