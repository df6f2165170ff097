"""Renew tests/snapshots/: python tests/tools/snapshots.py. Review the change with git diff."""

import os

from driving import ASCII, ROOT, UNICODE, User
from scenes import SCENES

FOLDER = ROOT / "tests/snapshots"


def capture(name):
    """A scene's canvas. Its files are named from the project's folder."""
    command, keys, size = SCENES[name]
    user = User(command, size, ASCII if "--ascii" in command else UNICODE)
    user.press(*keys)
    return user.canvas


if __name__ == "__main__":
    os.chdir(ROOT)
    for old in FOLDER.glob("*.txt"):
        old.unlink()
    for name in SCENES:
        (FOLDER / f"{name}.txt").write_text(capture(name).text() + "\n", encoding="utf-8")
