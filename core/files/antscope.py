"""RigExpert AntScope's .asd, which is JSON."""

import json
import re

from ..measurement import Measurement
from .points import MeasurementError, Rows


def read_antscope(text: str) -> Measurement:
    # A comma between digits straight after a colon can only be a decimal comma.
    text = re.sub(r'("\s*:\s*-?\d+),(?=\d)', r"\1.", text)
    decoder = json.JSONDecoder(
        object_pairs_hook=lambda pairs: {key.strip().lower(): value for key, value in pairs},
        parse_float=str,
        parse_int=str,
    )
    try:
        document = decoder.raw_decode(text, text.index("{"))[0]
    except json.JSONDecodeError as error:
        raise MeasurementError(f"line {error.lineno}: the JSON is damaged: {error.msg}") from error
    except RecursionError:
        raise MeasurementError("its JSON is nested too deeply to be a measurement") from None
    points = document.get("measurements")
    if not isinstance(points, list):
        raise MeasurementError("it is JSON, but has no AntScope list of Measurements")
    rows = Rows("point")
    for number, point in enumerate(points, 1):
        if not isinstance(point, dict) or not point.keys() >= {"fq", "r", "x"}:
            raise MeasurementError(f"point {number}: it needs fq, r and x")
        rows.add(number, [str(point[key]) for key in ("fq", "r", "x")])
    freq, r, x = rows.columns(decimal_comma_likely=True)
    return rows.measurement(freq, "mhz", rows.impedances(r, x))
