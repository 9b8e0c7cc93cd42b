"""Well-known binary in hexadecimal, as PostGIS and GDAL write it.

GEOS would do, but collections nested deeply enough overflow its stack and end the process.
"""

import re
import struct

import numpy as np

from snlp_core import limits
from snlp_core.errors import InputError
from snlp_core.files.step1_source.sheet import Shape

_HEX = re.compile(
    r"(?:\\{1,2}x|0x)?((?:01[0-9a-f]{4}00[0-9a-f]0|00[0-9a-f]000[0-9a-f]{4})[0-9a-f]{8,})", re.I
)
_SHORTEST_POINT = 42  # digits
_POINT = 1
_LINE = 2
_POLYGON = 3
_LAST_COLLECTION = 7
_HAS_Z = 1 << 31
_HAS_M = 1 << 30
_HAS_SRID = 1 << 29


def is_wkb(cell: str) -> bool:
    return len(cell) >= _SHORTEST_POINT and bool(_HEX.fullmatch(cell))


def wkb_shape(cell: str) -> Shape:
    if not (found := _HEX.fullmatch(cell)):
        raise InputError(f"{cell[:60]!r} is not hexadecimal WKB.")
    shape = Shape()
    try:
        _Cursor(bytes.fromhex(found[1])).add_geometry(shape, depth=0)
    except InputError:
        raise
    except (struct.error, ValueError) as error:
        raise InputError(f"The WKB {cell[:40]!r} is damaged or incomplete.") from error
    return shape


class _Cursor:
    def __init__(self, data: bytes) -> None:
        self._data = data
        self._at = 0
        self._order = "<"

    def add_geometry(self, shape: Shape, depth: int) -> None:
        limits.NESTING.check(depth)
        self._order = "<" if self._take("B")[0] else ">"
        code = self._take("I")[0]
        # PostGIS marks heights and measures with flags, and the standard with thousands.
        thousands, kind = divmod(code & 0xFFFF, 1000)
        has_z, has_m = bool(code & _HAS_Z or thousands & 1), bool(code & _HAS_M or thousands & 2)
        if code & _HAS_SRID and (srid := self._take("i")[0]) > 0:
            shape.crs = f"EPSG:{srid}"
        if kind == _POINT:
            place = self._take(f"{2 + has_z + has_m}d")[: 2 + has_z]
            if place[0] == place[0]:  # An empty point is written as NaN.
                shape.add_point(*place)
        elif kind == _LINE:
            shape.add_line(self._corners(has_z, has_m))
        elif kind == _POLYGON:
            if rings := [self._corners(has_z, has_m) for _ in range(self._count())]:
                shape.add_part(rings)
        elif _POLYGON < kind <= _LAST_COLLECTION:
            for _ in range(self._count()):
                self.add_geometry(shape, depth + 1)
        else:
            raise InputError(f"The WKB type {kind} is not a point, a line or a polygon.")

    def _corners(self, has_z: bool, has_m: bool) -> np.ndarray:
        count = self._count()
        width = 2 + has_z + has_m
        values = np.frombuffer(self._data, f"{self._order}f8", count * width, self._at)
        self._at += values.nbytes
        return values.astype(float).reshape(count, width)[:, : 2 + has_z]

    def _count(self) -> int:
        count: int = self._take("I")[0]
        limits.ROWS.check(count)
        return count

    def _take(self, form: str) -> tuple:
        values = struct.unpack_from(self._order + form, self._data, self._at)
        self._at += struct.calcsize(self._order + form)
        return values
