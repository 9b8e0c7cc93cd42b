"""Well-known text, with or without an SRID."""

import re

import numpy as np

from snlp_core import limits
from snlp_core.errors import InputError
from snlp_core.files.step1_source.sheet import Shape, Sheet, sheet_of

_KINDS = r"(?:MULTI)?(?:POINT|LINESTRING|POLYGON)"
_START = re.compile(rf'\s*"?(SRID=\d+\s*;\s*)?({_KINDS}|GEOMETRYCOLLECTION)\s*(?:ZM|Z|M)?\s*(\(|EMPTY)', re.I)
_TOKEN = re.compile(r"[()]|[^()]+")


def is_wkt(text: str) -> bool:
    return bool(_START.match(text))


def is_wkt_file(text: str) -> bool:
    """Tell whether the text is WKT, and not a table whose first column is."""
    line = text[:100_000].partition("\n")[0]
    rest = line.rpartition(")")[2].strip('" ')
    has_cells = line.count("(") == line.count(")") > 0 and re.match(r"[;,\t|].*\w", rest)
    return is_wkt(text) and not has_cells


def read_wkt(text: str) -> list[Sheet]:
    """Read one geometry, or several that follow one another, each with its own SRID."""
    limits.ROWS.check(text.count(","))
    pieces = [it for it in re.split(r"(?i)(?=SRID=)", text) if it.strip('" \r\n')]
    return [sheet_of([(wkt_shape(piece), {}) for piece in pieces])]


def wkt_shape(text: str) -> Shape:
    """Read WKT as a shape. Unlike GEOS, this takes unclosed and short rings."""
    if not (start := _START.match(text)):
        raise InputError(f"{text[:60]!r} is not a WKT point, line or polygon.")
    shape = Shape(crs=start[1] and "EPSG:" + re.sub(r"\D", "", start[1]))
    limits.ROWS.check(text.count(","))
    kind = ""
    depth = 0
    rings: list[np.ndarray] = []
    previous = ""
    has_z = not re.search(r"(?i)[TGN]\s*M\s*\(", text)  # After M, a third number is a measure.
    for token in (match[0].strip() for match in _TOKEN.finditer(text)):
        depth += (token == "(") - (token == ")")
        limits.NESTING.check(depth)
        if token == ")" and previous == ")" and rings:
            shape.add_part(rings)
            rings = []
        elif previous == "(" and re.match(r"[-+.\d]|nan|inf", token, re.I):
            if kind.endswith("POLYGON"):
                rings.append(_points(token, has_z))
            elif kind:
                shape.add(kind.lower().removeprefix("multi"), [_points(token, has_z)])
        elif token not in "()":
            kind = _kind_named(token, depth) or kind
        previous = token or previous
    if depth or rings:
        raise InputError("The WKT is incomplete: its brackets do not match.")
    return shape


def _kind_named(token: str, depth: int) -> str:
    kinds = re.findall(_KINDS, token.upper())
    rest = re.sub(rf"{_KINDS}|GEOMETRYCOLLECTION|SRID=\d+|EMPTY|ZM|Z|M|[\s,;\"]", "", token.upper())
    if rest and (depth or kinds or not rest.startswith("#")):
        raise InputError(f"{token[:60]!r} does not belong in WKT of points, lines and polygons.")
    return kinds[-1] if kinds else ""


def _points(text: str, has_z: bool) -> np.ndarray:
    points = []
    for corner in text.split(","):
        try:
            x, y, *rest = map(float, corner.split())
        except ValueError as error:
            raise InputError(f"{corner.strip()[:60]!r} in the WKT is not a pair of numbers.") from error
        if len(rest) > 2:
            raise InputError(f"{corner.strip()[:60]!r} in the WKT lacks a comma.")
        points.append((x, y, sum(rest[:1]) if has_z else 0))
    return np.array(points)
