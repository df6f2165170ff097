"""Formats that we know and do not read, so that a sound file is not called damaged."""

import re

from .points import MeasurementError

READ = "use Touchstone, CITI, CSV, AntScope or a NEC-2 listing"
_SIGNATURES = (
    (rb"PK\x03\x04|\xd0\xcf\x11\xe0", "a workbook or an archive", "save the sheet as CSV"),
    (rb"\x1f\x8b|BZh\d1AY|\xfd7zXZ|7z\xbc\xaf|\x28\xb5\x2f\xfd", "compressed", "unpack it first"),
    (rb"\x89PNG|\xff\xd8\xff|GIF8[79]a|BM....\0{4}|II\*\0|MM\0\*|RIFF....WEBP", "an image", READ),
    (rb"%PDF-", "a PDF", READ),
    (rb"MATLAB \d\.\d MAT|\x89HDF|\x93NUMPY", "a binary array", "save it as CSV"),
)
_OPENINGS = (
    (r"\ng[wah][ ,\t]+\d+[ ,\t]+\w", "a NEC input deck", "run it, and open the listing"),
    (r"\n(?:begin\s+(?:acdata|ndata|dscrdata)|var +[\w()]+ *=)", "MDIF", "export it as Touchstone"),
    (r"\n *<(?:\?xml|!doctype|html|svg)", "XML or a web page", READ),
    (r"\n *<qucs ", "a Qucs file", "export it as Touchstone"),
    (r"\n *\{\\rtf", "rich text", "save it as plain text"),
    (r"\n\*+ ?wires ?\*", "an MMANA model", "run it, and export R and X as CSV"),
    (r"\nplotname:", "a SPICE raw file", "export the impedance as CSV"),
    (r"\n *version https://git-lfs", "a Git LFS pointer", "fetch the file itself"),
)


def not_read(kind: str, advice: str = READ) -> MeasurementError:
    return MeasurementError(f"it is {kind}, which is not read; {advice}")


def refuse_foreign_bytes(start: bytes) -> None:
    for signature, kind, advice in _SIGNATURES:
        if re.match(signature, start, re.DOTALL):
            raise not_read(kind, advice)


def refuse_foreign_text(head: str) -> None:
    start = head[:8000].lower()
    outside_comments = re.sub("!.*", "", start).rstrip("\0")  # Comments may hold any byte.
    if outside_comments.count("\0") > 10 or start.startswith("\0"):
        raise not_read("a binary file")
    for opening, kind, advice in _OPENINGS:
        if re.search(opening, f"\n{start}"):
            raise not_read(kind, advice)
