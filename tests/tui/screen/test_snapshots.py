import pytest
from driving import ROOT
from scenes import SCENES
from snapshots import FOLDER, capture


@pytest.mark.parametrize("name", SCENES)
def test_the_screen_is_as_it_was(name, monkeypatch):
    """If the change is meant, run tests/tools/snapshots.py."""
    monkeypatch.chdir(ROOT)
    assert capture(name).text() + "\n" == (FOLDER / f"{name}.txt").read_text(encoding="utf-8")
