"""The command line's grammar."""

import argparse
from collections.abc import Sequence
from typing import NoReturn

from feedline.tui.draw.glyphs import MARKERS, plain_text
from feedline.tui.inputs import OPTIONS
from feedline.tui.inputs.command import with_options
from feedline.tui.model.state import State
from feedline.tui.panes import FIRST_PANE, PANES, on_pane
from feedline.tui.text.quantities import InputError

_EXAMPLES = """\
examples:
  feedline                                        open the explorer; ? lists the keys
  feedline swr --load 35-j20                      open it on a pane
  feedline eighth --phase 30 --print              a readout and a plot
  feedline line --load short --length 1/4 --json  the numbers
  feedline half --length 10m --vf 66% --csv       the curve
  feedline cable --cable RG-213 --length 30m --load 180-j60
  feedline sweep --file dipole.s1p --at input --cable RG-58 --length 15m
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
        usage="feedline [PANE] [options] [--print | --json | --csv]",
        description="Explore RF transmission lines in the terminal.",
        epilog=f"panes:\n{panes}\n{_EXAMPLES}",
        formatter_class=argparse.RawDescriptionHelpFormatter,
        allow_abbrev=False,
    )
    parser.add_argument("pane", nargs="?", metavar="PANE", help=f"where to open ({FIRST_PANE})")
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


def parse(words: Sequence[str]) -> argparse.Namespace:
    args, unknown = _parser().parse_known_args(_glued(words))
    if unknown:
        hint = "" if unknown[0].startswith("-") else "; put quotes round a value with spaces"
        raise InputError(f"'{unknown[0][:60]}' is not an option{hint} (see feedline --help)")
    args.pane = (args.pane or FIRST_PANE).lower()
    if args.pane not in PANES:
        raise InputError(f"'{args.pane[:60]}' is not a pane; choose from {', '.join(PANES)}")
    if args.export_end and args.export is None:
        raise InputError("--export-end needs --export PATH")
    args.given = {name: vars(args)[name] for name in OPTIONS if vars(args)[name] is not None}
    return args


def state_from(args: argparse.Namespace) -> State:
    return with_options(on_pane(State(), args.pane), args.given)
