"""Following a pane's "Try:" to the letter."""

from driving import User

from feedline.tui.panes import pane


def trying(name, text):
    """A user at the pane's defaults. The test must quote the text, so it fails if that changes."""
    assert pane(name).explanation.partition("Try: ")[2] == text
    return User(name)
