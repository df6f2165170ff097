"""The installed command on a real pseudo-terminal."""

from driving import User
from terminal import FEEDLINE, Terminal


def test_edit_resize_and_quit():
    with Terminal([FEEDLINE, "eighth"]) as terminal:
        terminal.expect("40 − j30 Ω")
        terminal.send(b"24\r\x1b[A")
        terminal.wait_until(lambda: terminal.text == User("eighth --load 25").screen)
        terminal.resize(100, 30)
        terminal.wait_until(lambda: terminal.text == User("eighth --load 25", (100, 30)).screen)
        terminal.send(b"q")
        assert terminal.exit_code() == 0
        assert terminal.received.endswith(b"feedline eighth --load 25\r\n")
