"""UTM zones, and MGRS references."""

import re
from functools import cache
from typing import NamedTuple

import numpy as np

from snlp_core.errors import InputError
from snlp_core.model.projection import from_lon_lat

BANDS = "CDEFGHJKLMNPQRSTUVWX"
"""Of 8° of latitude each, northward from 80° S."""

_LETTERS = "ABCDEFGHJKLMNPQRSTUVWXYZ"
_MGRS = re.compile(r"(\d{1,2}) ?([C-HJ-NP-X]) ?([A-HJ-NP-Z]) ?([A-HJ-NP-V]) ?(\d{1,5} \d{1,5}|\d{2,10})")
_SQUARE = 100_000  # metres
_CYCLE = 20 * _SQUARE  # The letters of the rows repeat after this.


class Reference(NamedTuple):
    x: float
    y: float
    crs: str
    precision: float


def utm_system(zone: int, is_south: bool) -> str:
    return f"EPSG:{(32700 if is_south else 32600) + zone}"


def is_mgrs(cell: str) -> bool:
    return bool(_MGRS.fullmatch(" ".join(cell[:40].upper().split())))


def parse_mgrs(cell: str) -> Reference:
    """The middle of the square that it names."""
    found = _MGRS.fullmatch(" ".join(cell[:40].upper().split()))
    if not found:
        raise InputError(f"{cell[:60]!r} is not an MGRS reference.")
    zone, band, digits = int(found[1]), found[2], found[5].replace(" ", "")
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
    """The least and the most, on a zone's middle meridian."""
    south = -80 + 8 * BANDS.index(band)
    edges = np.array([[3, south], [3, south + (12 if band == "X" else 8)]], float)
    low, high = from_lon_lat(edges, utm_system(31, band < "N"))[:, 1].tolist()
    return low, high
