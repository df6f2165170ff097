"""The command line's grammar."""

import argparse
import os
import re
from collections.abc import Sequence
from typing import NoReturn

from feedline.tui.draw.glyphs import MARKERS, plain_text
from feedline.tui.inputs import OPTIONS
from feedline.tui.inputs.command import with_options
from feedline.tui.model import files
from feedline.tui.model.state import State
from feedline.tui.panes import FILE_PANE, FIRST_PANE, PANES, on_pane
from feedline.tui.text.quantities import InputError

_EXAMPLES = """\
examples:
  feedline                                        open the explorer; ? lists the keys
  feedline swr --load 35-j20                      open it on a pane
  feedline eighth --phase 30 --print              a readout and a plot
  feedline line --load short --length 1/4 --json  the numbers
  feedline half --length 10m --vf 66% --csv       the curve
  feedline cable --cable RG-213 --length 30m --load 180-j60
  feedline dipole.s1p --at input --cable RG-58 --length 15m
"""


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        raise InputError(f"{message} (see feedline --help)")


def _parser() -> _Parser:
    panes = "".join(
        f"  {name:<9} {plain_text(entry.about, True)}\n" for name, entry in PANES.items()
    )
    parser = _Parser(
        prog="feedline",
        usage="feedline [PANE] [FILE] [options] [--print | --json | --csv]",
        description="Explore RF transmission lines in the terminal.",
        epilog=f"panes:\n{panes}\n{_EXAMPLES}",
        formatter_class=argparse.RawDescriptionHelpFormatter,
        allow_abbrev=False,
    )
    parser.add_argument("--version", action="store_true", help="show the version and exit")
    inputs = parser.add_argument_group("inputs")
    for name, option in OPTIONS.items():
        inputs.add_argument(
            f"--{name}", dest=name, metavar=option.metavar, help=option.help.replace("%", "%%")
        )
    outputs = parser.add_argument_group("output")
    one_of = outputs.add_mutually_exclusive_group()
    for name, about in (
        ("print", "print the readout and plot; the default with no terminal"),
        ("json", "print the numbers as one JSON object"),
        ("csv", "print the curve as CSV"),
    ):
        one_of.add_argument(
            f"--{name}", dest="output", action="store_const", const=name, help=about
        )
    outputs.add_argument(
        "--list-cables", action="store_true", help="list the cables, with their loss at --freq"
    )
    outputs.add_argument(
        "--export", metavar="PATH", help="save the sweep as a new .s1p or .csv file"
    )
    outputs.add_argument("--export-end", choices=("load", "input"), help="the end to save (load)")
    outputs.add_argument("--ascii", action="store_true", help="use ASCII characters only")
    outputs.add_argument("--marker", choices=MARKERS, help="the dots that curves are drawn in")
    return parser


def _glued(words: Sequence[str]) -> list[str]:
    """Join each option to its value, or argparse would take the -j30 of a load for an option."""
    glued: list[str] = []
    for word in words:
        if glued and glued[-1][:2] == "--" and glued[-1][2:] in OPTIONS and word[:2] != "--":
            glued[-1] += f"={word}"
        else:
            glued.append(word)
    return glued


def _is_file(word: str) -> bool:
    return bool(re.search(r"\.[a-z]\w*$|/[^0-9]", word, re.IGNORECASE)) or os.path.lexists(word)


def _take_bare_words(args: argparse.Namespace, words: list[str]) -> None:
    """A pane, a file, or both."""
    args.pane, named_file = None, None
    for word in words:
        if word.startswith("-") and word != files.PIPE:
            raise InputError(f"'{word[:60]}' is not an option (see feedline --help)")
        if word.lower() in PANES and not args.pane:
            args.pane = word.lower()
        elif (word == files.PIPE or _is_file(word)) and not named_file:
            named_file = word
        elif args.pane or named_file:
            raise InputError(
                f"'{word[:60]}' is not an option; put quotes round a value with spaces"
            )
        else:
            raise InputError(
                f"'{word[:60]}' is not a pane or a file; the panes are {', '.join(PANES)}"
            )
    if named_file and args.file is not None:
        raise InputError(f"'{named_file[:60]}' and --file both name a file; give only one")
    args.file = named_file or args.file
    args.pane = args.pane or (FILE_PANE if named_file else FIRST_PANE)


def parse(words: Sequence[str]) -> argparse.Namespace:
    args, bare = _parser().parse_known_args(_glued(words))
    _take_bare_words(args, [word for word in bare if word != "--"])
    if args.export_end and args.export is None:
        raise InputError("--export-end needs --export PATH")
    args.given = {name: vars(args)[name] for name in OPTIONS if vars(args)[name] is not None}
    return args


def state_from(args: argparse.Namespace) -> State:
    return with_options(on_pane(State(), args.pane), args.given)
