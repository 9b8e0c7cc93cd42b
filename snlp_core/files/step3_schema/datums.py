"""The datum of each row, as surveys and collections of specimens give it."""

import re
from functools import cache
from typing import NamedTuple

from pyproj.database import query_crs_info
from pyproj.enums import PJType

from snlp_core.files.step1_source.columns import vocabulary, words
from snlp_core.files.step1_source.numbers import is_missing
from snlp_core.files.step1_source.records import Records

_NAMES = vocabulary("datum geodeticdatum bezugssystem")
_NOT_GIVEN = ("unknown", "not recorded")


class Datum(NamedTuple):
    code: str
    name: str
    is_southern: bool
    """Whether it serves only south of the equator."""


def datum_column(records: Records) -> int | None:
    """Return the column that is named for datums and holds one. In German a Datum is a date."""
    named = (column for column, name in enumerate(records.header) if _NAMES & set(words(name)))
    horizontal = (it for it in named if "vertical" not in words(records.header[it]))
    return next((it for it in horizontal if holds_datums(records, it)), None)


def holds_datums(records: Records, column: int) -> bool:
    cells = {cell for cell in records.column(column) if re.match(r"[^\W\d]", cell)}
    return any(_named(cell) for cell in cells)


def datums_in(records: Records, column: int) -> list[Datum | None]:
    """Return each row's datum, or None if it has none."""
    found: dict[str, Datum | None] = {}
    for row, cell in enumerate(records.column(column)):
        if cell not in found:
            found[cell] = _named(cell)
            if not (found[cell] or is_missing(cell) or cell.lower().startswith(_NOT_GIVEN)):
                raise records.refusal(row, column, "is no known datum. Write its code, such as EPSG:4267")
    return [found[cell] for cell in records.column(column)]


def _named(cell: str) -> Datum | None:
    """Return the datum of that name. A receiver may add a region, as in "NAD27 CONUS"."""
    return _datums().get(_key(cell.removesuffix(" CONUS")))


@cache
def _datums() -> dict[str, Datum]:
    """Return the EPSG's datums by their spellings. PROJ's own search by name would take any near miss."""
    return {
        _key(spelling): Datum(f"EPSG:{it.code}", it.name, bool(it.area_of_use and it.area_of_use.north < 0))
        for it in query_crs_info("EPSG", PJType.GEOGRAPHIC_2D_CRS)
        for spelling in (it.name, it.code, f"EPSG:{it.code}")
    }


def _key(name: str) -> str:
    """Return "nad27" for "NAD 27", "NAD 1927" and "North American Datum of 1927" alike."""
    parts = [it for it in re.findall(r"[a-z]+|\d+", name[:100].lower()) if it not in ("of", "d", "gcs")]
    if len(parts) > 2 and min(map(len, parts)) > 3:
        parts = [it if it.isdecimal() else it[0] for it in parts]
    return re.sub(r"(?<=[a-z])19(?=\d\d$)", "", "".join(parts))
