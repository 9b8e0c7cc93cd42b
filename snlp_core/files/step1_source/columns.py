"""Which column of a table means what, by its name."""

import re
import unicodedata
from collections.abc import Mapping, Sequence, Set
from functools import lru_cache
from typing import NamedTuple

from snlp_core.errors import InputError, Option

PLACING = ("x", "y", "place")
ATTRIBUTES = ("range", "heading", "view", "z")
DRAINS = ("awake_current", "sleep_current", "sleep")
ROLES = (*PLACING, "id", "battery", *DRAINS, "zone", *ATTRIBUTES, "time", "start", "end", "radius", "part")
NO_COLUMN = "none"
NAME_X_AND_Y = Option("columns", "x=NAME,y=NAME", "name the coordinates")


def vocabulary(text: str) -> frozenset[str]:
    return frozenset(text.split())


_LONGITUDE = vocabulary(
    "lon long lng longitude longitud longitudine langengrad laengengrad lange decimallongitude"
)
_LATITUDE = vocabulary("lat latitude latitud latitudine breitengrad breite decimallatitude")
_EASTING = vocabulary("easting eastings east rechtswert ostwert utme")
_NORTHING = vocabulary("northing northings north hochwert nordwert utmn")
_EAST = _EASTING | {"x", "xcoord", "xpos", "xcoordinate", "posx", "coordx", "utmx"}
_NORTH = _NORTHING | {"y", "ycoord", "ypos", "ycoordinate", "posy", "coordy", "utmy"}
_LONGITUDE_FIRST = {"lonlat", "lnglat", "longlat", "xy"}
_LATITUDE_FIRST = {"latlon", "latlng", "latlong", "yx"}
_PLACE_WORDS = vocabulary(
    "location position coordinates coordinate coords coord gps geo geopoint geometry geom point place loc "
    "pos koordinaten standort coordonnees coordenadas ubicacion posizione"
)
METRES = {"m": 1.0, "km": 1000.0, "cm": 0.01, "mm": 0.001, "ft": 0.3048, "yd": 0.9144, "mi": 1609.344}
_UNIT_SPELLINGS = {
    **dict.fromkeys(["metre", "meter"], "m"),
    **dict.fromkeys(["kilometre", "kilometer"], "km"),
    **dict.fromkeys(["feet", "foot", "ftu", "usft"], "ft"),
    "yard": "yd",
    "mile": "mi",
}
_PART_NAMES = {"part", "ring", "polygon", "partid", "ringid", "polygonid"}


class Pair(NamedTuple):
    x: int
    y: int
    in_degrees: bool


@lru_cache(maxsize=4096)
def words(name: str) -> tuple[str, ...]:
    """Return a name's words in lower case, without accents, and without a unit in brackets."""
    return all_words(re.sub(r"(?<=\w)\s*[(\[].*?[)\]]", " ", name[:100]))


@lru_cache(maxsize=4096)
def all_words(name: str) -> tuple[str, ...]:
    """Return a name's words as `words` does, but with what stands in brackets."""
    letters = unicodedata.normalize("NFKD", name[:100].replace("ß", "ss"))
    plain = "".join(it for it in letters if not unicodedata.combining(it))
    spaced = re.sub(r"(?<=[a-z]{2})(?=[A-Z])|(?<=[A-Z][a-z])(?=[A-Z][a-z])", " ", plain)
    return tuple(re.findall(r"[a-z]+|\d+", spaced.lower()))


def coordinate_pairs(header: Sequence[str]) -> list[Pair]:
    """Return the pairs that the header names, with degrees first and the plainest names first."""
    longitudes = _named(header, _LONGITUDE, _LATITUDE)
    latitudes = _named(header, _LATITUDE, _LONGITUDE)
    eastings = [it for it in _named(header, _EAST, _NORTH) if it not in longitudes + latitudes]
    northings = [it for it in _named(header, _NORTH, _EAST) if it not in longitudes + latitudes]
    in_degrees = [Pair(x, y, True) for x, y in zip(longitudes, latitudes, strict=False)]
    return in_degrees + [Pair(x, y, False) for x, y in zip(eastings, northings, strict=False)]


def _named(header: Sequence[str], names: Set[str], other_axis: Set[str]) -> list[int]:
    found = [
        i for i, name in enumerate(header) if names & set(words(name)) and not other_axis & set(words(name))
    ]
    return sorted(found, key=lambda column: len(words(header[column])))


def names_degrees(name: str) -> bool:
    joined = (_LONGITUDE_FIRST | _LATITUDE_FIRST) - {"xy", "yx"}
    return bool((_LONGITUDE | _LATITUDE | joined) & set(all_words(name)))


def names_a_direction(name: str) -> bool:
    """Tell whether a name says its axis, as "easting" does and a mere letter does not."""
    return bool((_LONGITUDE | _LATITUDE | _EASTING | _NORTHING) & set(words(name)))


def east_comes_first(name: str) -> bool | None:
    """Tell the order of the axes in a name such as "lat, lon", or return None unless it has both."""
    found = all_words(name)
    east = next((at for at, it in enumerate(found) if it in _LONGITUDE or it in _EAST), None)
    north = next((at for at, it in enumerate(found) if it in _LATITUDE or it in _NORTH), None)
    if east is not None and north is not None:
        return east < north
    return True if _LONGITUDE_FIRST & set(found) else False if _LATITUDE_FIRST & set(found) else None


def names_both_axes(name: str) -> bool:
    return east_comes_first(name) is not None


def names_a_place(name: str) -> bool:
    return names_both_axes(name) or bool(_PLACE_WORDS & set(words(name)))


def geometry_column(header: Sequence[str]) -> int | None:
    """Return the column that is named for WKT, if there is one."""
    return first_named(header, {"wkt", "geometry", "geom", "thegeom"})


def part_column(header: Sequence[str]) -> int | None:
    return first_named(header, _PART_NAMES)


def first_named(header: Sequence[str], names: Set[str]) -> int | None:
    return next((column for column, name in enumerate(header) if "".join(words(name)) in names), None)


def length_unit(name: str) -> str:
    """Return the unit in a name such as "x (km)" or "x_km"."""
    found = re.search(r"[(\[_ ]\s*([a-z]+)\s*[)\]]?$", name.lower())
    unit = _UNIT_SPELLINGS.get(found[1].removesuffix("s"), found[1]) if found else ""
    return unit if unit in METRES else ""


def column_named(wanted: str, names: Sequence[str]) -> int:
    """Return a column by its name, by the last part of a nested name, or by its number from 1."""
    whole = [name.casefold() for name in names]
    for folded in (whole, [name.rpartition(".")[2] for name in whole]):
        if folded.count(wanted.casefold()) == 1 and (folded is whole or not wanted.isdecimal()):
            return folded.index(wanted.casefold())
    if wanted.isdecimal() and len(wanted) < 9 and 1 <= int(wanted) <= len(names):
        return int(wanted) - 1
    listed = f"The columns are: {listing(names)}." if names else "The file has none."
    raise InputError(f"There is no single column {wanted!r}. {listed}")


def chosen_column(choice: Mapping[str, str], role: str, names: Sequence[str]) -> int | None:
    """Return the column that the user chose for a role, or None if they chose to have none."""
    is_none = choice[role] == NO_COLUMN and NO_COLUMN not in (name.casefold() for name in names)
    return None if is_none and role not in PLACING else column_named(choice[role], names)


def column_option(role: str, purpose: str, column: str = "NAME") -> Option:
    return Option("columns", role + "={}", purpose, column)


def listing(names: Sequence[str], most: int = 20) -> str:
    return ", ".join(name[:30] for name in names[:most]) + (", …" if len(names) > most else "")
