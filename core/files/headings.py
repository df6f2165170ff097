"""What a column's heading means: one table of synonyms for every maker."""

import re
import unicodedata

_UNIT = r"(?:in)?([kmg]?hz)"
_OHMS = r"(?:ohms?|ω)?"
_DEGREES = r"(?:deg|degrees?)?"
_S11 = r"(?:trc\d*)?(?:s11|gamma|γ)"


def _of(subject: str, aspect: str) -> str:
    return f"(?:{subject}(?:{aspect})|(?:{aspect}){subject})"


_REAL, _IMAGINARY = "re|real", "im|imag|imaginary"
_ROLES = {
    "freq": rf"(?:f|fq|freq|fre[qc]uen(?:cy|z|ce|cia))(?:{_UNIT})?|{_UNIT}",
    "r": rf"(?:r|rs|resistance|seriesr|{_of('z', _REAL)}){_OHMS}",
    "x": rf"(?:j?xs?|reactance|seriesx|{_of('z', _IMAGINARY)}){_OHMS}",
    "z": rf"(?:\|zs?\||zs?|{_of('z', 'mag|magnitude')}){_OHMS}",
    "z_angle": rf"(?:theta|{_of('z', 'phase|angle?')}){_DEGREES}",
    "re": _of(_S11, _REAL),
    "im": _of(_S11, _IMAGINARY),
    "first": _REAL,
    "second": _IMAGINARY,
    "db": rf"{_of(_S11, 'db|logmag|mag(?:nitude)?db')}(?:db)?",
    "rho": rf"rho|\|{_S11}\||{_of(_S11, 'mag|magnitude')}",
    "return_loss": r"(?:returnloss|rl)(?:db)?",
    "phase": rf"±?(?:phase|{_of(_S11, 'phase|ang|angle|deg')}){_DEGREES}",
    "unsigned_x": rf"\|xs?\|{_OHMS}",
    "source": r"src|source",
    "transmission": r"transmissionloss.*",
}


def _bare(heading: str) -> str:
    plain = unicodedata.normalize("NFKD", heading[:80]).lower().replace("+/-", "±")
    return re.sub(r"[^a-z0-9ωγ|±]", "", plain)


def role(heading: str) -> str | None:
    bare = _bare(heading)
    return next((name for name, pattern in _ROLES.items() if re.fullmatch(pattern, bare)), None)


def frequency_unit(heading: str) -> str | None:
    found = re.search(rf"{_UNIT}$", _bare(heading))
    return found[1] if found else None


def is_signed(heading: str) -> bool:
    return _bare(heading).startswith("±")
