"""The second sweep of a cable."""

from dataclasses import replace

from feedline.tui.inputs.declaration import Setting, setting
from feedline.tui.model import files

PAIR: Setting[files.OpenFile | None] = replace(
    setting(
        "pair",
        None,
        files.open_named,
        lambda file: files.spelled(file.path),
        metavar="PATH",
        help="measure: a sweep of the same cable with the other end, open or shorted",
        label="Pair",
        show=lambda file: file.name,
    ),
    idle=lambda state: not state.source.is_measured,
)
