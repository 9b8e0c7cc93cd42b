"""A whole place in one cell: a geometry, a grid reference, or both coordinates."""

import re
from collections.abc import Callable
from functools import cache
from typing import NamedTuple

import numpy as np

from snlp_core.errors import InputError
from snlp_core.files.step1_source.numbers import is_number, tidy
from snlp_core.files.step2_formats.maps.wkb import is_wkb
from snlp_core.files.step2_formats.maps.wkt import is_wkt
from snlp_core.model.projection import from_lon_lat

UTM = re.compile(
    r"(?:UTM ?)?(\d{1,2} ?[C-X])[ ,;]+(\d{6}(?:\.\d+)?) ?m?E?[ ,;]+(\d{1,8}(?:\.\d+)?) ?m?N?", re.I
)

_LONGEST_PAIR = 120  # Characters. A longer cell is not split, which keeps long geometries quick.
_LABEL = re.compile(r"(lat|lon|lng|x|y)[a-z]*[\"']?\s*[:=]\s*", re.I)
_BETWEEN = (
    re.compile(r"\s*[;/|]\s*"),
    re.compile(r"\s*,\s+"),
    re.compile(r","),
    re.compile(r"(?<=[NSEW])\s*(?=[\d+-])"),
    re.compile(r"\s+(?=[NSEW]\s*\d)"),
    re.compile(r"\s+"),
)
BANDS = "CDEFGHJKLMNPQRSTUVWX"
"""Of 8° of latitude each, northward from 80° S."""

_LETTERS = "ABCDEFGHJKLMNPQRSTUVWXYZ"
_MGRS = re.compile(r"(\d{1,2}) ?([C-HJ-NP-X]) ?([A-HJ-NP-Z]) ?([A-HJ-NP-V]) ?(\d{1,5} \d{1,5}|\d{2,10})")
_SQUARE = 100_000  # metres
_CYCLE = 20 * _SQUARE  # The letters of the rows repeat after this.


def split_pair(cell: str) -> list[str] | None:
    """Return two coordinates, and perhaps a height and a survey form's accuracy.

    A labelled pair comes with east first.
    """
    if len(cell) > _LONGEST_PAIR:
        return None
    text = tidy(cell).removeprefix("geo:").strip("()[]{} ")
    labels = [label.lower() for label in _LABEL.findall(text)]
    if labels:
        text = re.sub("[\"']", "", _LABEL.sub("", text))
    for between in _BETWEEN:
        parts = [part.strip() for part in between.split(text)]
        is_geopoint = len(parts) == 4 and between is _BETWEEN[-1]
        if (len(parts) in (2, 3) or is_geopoint) and all(map(is_number, parts)):
            return [parts[1], parts[0], *parts[2:]] if labels[:1] in (["lat"], ["y"]) else parts
    return None


def label_of_pair(cell: str) -> str:
    """Return the first label in a cell such as "lat: 47.1, lon: 11.5"."""
    found = _LABEL.search(cell[:_LONGEST_PAIR])
    return found[1].lower() if found else ""


def _is_telling_pair(cell: str) -> bool:
    """Tell a pair of coordinates from "12, 14" or "3/4", which are more often house numbers or dates."""
    if is_number(cell) or not (parts := split_pair(cell)):
        return False
    return cell[0] in "([" or all(re.search(r"\d[.,]\d|°", part) for part in parts[:2])


def is_mgrs(cell: str) -> bool:
    return bool(_MGRS.fullmatch(" ".join(cell[:40].upper().split())))


KINDS: dict[str, Callable[[str], bool]] = {
    "WKT": lambda cell: is_wkt(cell) and cell.upper().endswith((")", "EMPTY")),
    "WKB": is_wkb,
    "GeoJSON": lambda cell: cell.startswith("{") and '"coordinates"' in cell,
    "MGRS": is_mgrs,
    "UTM": lambda cell: bool(UTM.fullmatch(cell)),
    "pair": _is_telling_pair,
}


def kind_of_place(cell: str) -> str | None:
    return next((kind for kind, fits in KINDS.items() if fits(cell)), None)


def is_outline(cell: str) -> bool:
    """Tell whether a cell is a geometry that is longer than a point."""
    is_written = bool(re.search("POLYGON|LINESTRING", cell[:200], re.IGNORECASE))
    return (is_written or len(cell) > _LONGEST_PAIR) and kind_of_place(cell) in ("WKT", "WKB", "GeoJSON")


class Reference(NamedTuple):
    x: float
    y: float
    crs: str
    precision: float


def utm_system(zone: int, is_south: bool) -> str:
    return f"EPSG:{(32700 if is_south else 32600) + zone}"


def parse_mgrs(cell: str) -> Reference:
    """Return the middle of the square that an MGRS reference names."""
    found = _MGRS.fullmatch(" ".join(cell[:40].upper().split()))
    if not found:
        raise InputError(f"{cell[:60]!r} is not an MGRS reference.")
    zone = int(found[1])
    band = found[2]
    digits = found[5].replace(" ", "")
    half = len(digits) // 2
    # Three zones in turn share the alphabet for their columns. Even zones start their rows at F.
    column = _LETTERS.index(found[3]) - 8 * ((zone - 1) % 3)
    row = (_LETTERS.index(found[4]) - (0 if zone % 2 else 5)) % 20
    if len(digits) % 2 or found[5].find(" ") not in (-1, half) or not (1 <= zone <= 60 and 0 <= column < 8):
        raise InputError(f"{cell[:60]!r} is not a valid MGRS reference.")
    precision = _SQUARE / 10**half
    x = (column + 1) * _SQUARE + (int(digits[:half]) + 0.5) * precision
    y = row * _SQUARE + (int(digits[half:]) + 0.5) * precision
    low, high = northings_of(band)
    y += _CYCLE * round(((low + high) / 2 - y) / _CYCLE)
    if not low - _SQUARE <= y <= high + _SQUARE:
        raise InputError(f"{cell[:60]!r} is not a valid MGRS reference: its square is not in band {band}.")
    return Reference(x, y, utm_system(zone, band < "N"), precision)


@cache
def northings_of(band: str) -> tuple[float, float]:
    """Return a band's least and greatest northing, on a zone's middle meridian."""
    south = -80 + 8 * BANDS.index(band)
    edges = np.array([[3, south], [3, south + (12 if band == "X" else 8)]], float)
    low, high = from_lon_lat(edges, utm_system(31, band < "N"))[:, 1].tolist()
    return low, high
