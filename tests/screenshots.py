"""Make screenshots/ from the real app: python tests/screenshots.py [NAME ...]

It needs the DejaVu Sans Mono font (Debian: fonts-dejavu-core).
"""

import asyncio
import os
import shlex
import sys
from pathlib import Path

from PIL import Image, ImageDraw, ImageFont

from feedline.tui import arguments, options
from feedline.tui.draw.glyphs import Look
from feedline.tui.screen.app import Explorer

ROOT = Path(__file__).parent.parent
SHACK = "--file docs/dipole.s1p --at input --cable RG-213 --length 20m"
# name: (command line, keys, size)
SHOTS = {
    "line": ("line --load 35+j35", [], (80, 24)),
    "line-waves": ("line --load 150", ["v"], (80, 24)),
    "eighth": ("eighth", [], (80, 24)),
    "quarter": ("quarter --length 0.2 --target 50", [], (80, 24)),
    "half": ("half --length 0.4", [], (80, 24)),
    "twice": ("twice --length 0.08", [], (80, 24)),
    "return": ("return --load 35+j35", [], (80, 24)),
    "reactive": ("reactive --load j30 --length 0.1", [], (80, 24)),
    "loop": ("loop --length 0.1", [], (80, 24)),
    "swr": ("swr --load 75+j60", [], (80, 24)),
    "energy": ("energy --load 50+j60", [], (80, 24)),
    "cable": ("cable --cable RG-213 --length 30m --load 180-j60", [], (80, 24)),
    "cable-picker": ("cable", ["c", *"rg-5"], (80, 24)),
    "cable-rank": ("cable --cable RG-213 --length 30m --load 180-j60", ["r"], (80, 24)),
    "smith": ("smith --cable RG-174 --length 15m --load 20+j70", [], (80, 24)),
    "smith-admittance": ("smith --load 20+j70 --length 0.2", ["y"], (80, 24)),
    "smith-ascii": ("smith --load 20+j70 --length 0.2 --ascii", [], (80, 24)),
    "smith-large": ("smith --cable RG-174 --length 25m --load 20+j70", [], (160, 48)),
    "sweep": (f"sweep {SHACK}", [], (80, 24)),
    "sweep-rx": (f"sweep {SHACK}", ["v"], (80, 24)),
    "sweep-model": ("sweep --load 35 --q 40 --cable RG-58 --length 30m", [], (80, 24)),
    "smith-trace": (f"smith {SHACK}", ["v"], (80, 24)),
    "open": ("sweep", ["o", *"docs/"], (80, 24)),
    "match": (f"match {SHACK} --freq 7.05", [], (80, 24)),
    "match-smith": (
        "match --load 35+j20 --cable RG-213 --length 0ft",
        ["n", *["down"] * 4, "v"],
        (80, 24),
    ),
    "match-l": ("match --load 200-j100 --cable LMR-400", ["n", "up"], (80, 24)),
    "explain": ("eighth", ["e"], (80, 24)),
    "help": ("line", ["?"], (80, 24)),
    "ascii": ("swr --load 75+j60 --ascii", [], (80, 24)),
    "large": ("eighth --length 0.1 --phase 30", [], (160, 48)),
}
CELL_WIDTH, CELL_HEIGHT, MARGIN = 10, 20, 10
DARK = {
    "paper": "#15181e",
    "": "#d5d9e0",
    "31": "#f0717a",
    "32": "#8fce72",
    "35": "#d58ae6",
    "36": "#4cc6d6",
}
BRAILLE_DOTS = [(0, 0), (0, 1), (0, 2), (1, 0), (1, 1), (1, 2), (0, 3), (1, 3)]
ARMS = {"─": "lr", "│": "ud", "┌": "rd", "┐": "ld", "└": "ru", "┘": "lu", "├": "udr", "┤": "udl"}
ARMS |= {"┬": "lrd", "┴": "lru", "┼": "lrud"}


async def capture(command, keys, size):
    args = arguments.parse(shlex.split(command))
    look = Look(True, "ascii", False) if args.ascii else Look(marker=args.marker or "braille")
    app = Explorer(options.state_from(args.pane, args.given), look)
    async with app.run_test(size=size) as pilot:
        await pilot.press(*keys)
        await pilot.pause()
        return app.sheet.canvas


def draw_cell(pen, x, y, char, colour, font):
    """Dots and rules are drawn, as terminals draw them, since fonts leave gaps between them."""
    if "⠀" <= char <= "⣿":
        for bit, (column, row) in enumerate(BRAILLE_DOTS):
            if ord(char) >> bit & 1:
                left, top = x + 1 + 5 * column, y + 1 + 5 * row
                pen.rectangle((left, top, left + 2, top + 2), colour)
    elif char in ARMS:
        middle = (x + CELL_WIDTH // 2, y + CELL_HEIGHT // 2)
        ends = {"l": (x, middle[1]), "r": (x + CELL_WIDTH, middle[1])}
        ends |= {"u": (middle[0], y), "d": (middle[0], y + CELL_HEIGHT)}
        for arm in ARMS[char]:
            pen.line((middle, ends[arm]), colour)
    else:
        pen.text((x, y), char, colour, font)


def picture(canvas, theme=DARK):
    fonts = [ImageFont.truetype(f"DejaVuSansMono{face}.ttf", 16) for face in ("", "-Bold")]
    size = (canvas.width * CELL_WIDTH + 2 * MARGIN, canvas.height * CELL_HEIGHT + 2 * MARGIN)
    image = Image.new("RGB", size, theme["paper"])
    pen = ImageDraw.Draw(image)
    for row, (chars, inks) in enumerate(zip(canvas.chars, canvas.inks, strict=True)):
        for column, (char, ink) in enumerate(zip(chars, inks, strict=True)):
            x, y = MARGIN + column * CELL_WIDTH, MARGIN + row * CELL_HEIGHT
            attribute, hue = ink.value
            colour = "#858b96" if attribute == "2" else theme[hue]
            if attribute == "7":
                pen.rectangle((x, y, x + CELL_WIDTH, y + CELL_HEIGHT - 1), colour)
                colour = theme["paper"]
            if attribute == "4":
                pen.line((x, y + CELL_HEIGHT - 2, x + CELL_WIDTH, y + CELL_HEIGHT - 2), colour)
            draw_cell(pen, x, y, char, colour, fonts[attribute == "1"])
    return image


if __name__ == "__main__":
    os.chdir(ROOT)
    for name in sys.argv[1:] or SHOTS:
        shot = picture(asyncio.run(capture(*SHOTS[name])))
        shot.quantize(256, Image.Quantize.MAXCOVERAGE, dither=Image.Dither.NONE).save(
            f"screenshots/{name}.png", optimize=True
        )
