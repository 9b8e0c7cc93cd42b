"""Which column of a table means what, by its name."""

import re
import unicodedata
from collections.abc import Mapping, Sequence, Set
from functools import lru_cache
from typing import NamedTuple

from snlp_core.errors import InputError

PLACING = ("x", "y", "place")
TRAITS = ("range", "heading", "view", "z")
ROLES = (*PLACING, "id", "battery", "zone", *TRAITS)
NO_COLUMN = "none"
HOW_TO_NAME = "Name the columns, as in --columns x=NAME,y=NAME."

_LONGITUDE = {
    "lon",
    "long",
    "lng",
    "longitude",
    "longitud",
    "longitudine",
    "langengrad",
    "laengengrad",
    "lange",
}
_LATITUDE = {"lat", "latitude", "latitud", "latitudine", "breitengrad", "breite"}
_EASTING = {"easting", "eastings", "east", "rechtswert", "ostwert", "utme"}
_NORTHING = {"northing", "northings", "north", "hochwert", "nordwert", "utmn"}
_EAST = _EASTING | {"x", "xcoord", "xpos", "xcoordinate", "posx", "coordx", "utmx"}
_NORTH = _NORTHING | {"y", "ycoord", "ypos", "ycoordinate", "posy", "coordy", "utmy"}
_LONGITUDE_FIRST = {"lonlat", "lnglat", "longlat", "xy"}
_LATITUDE_FIRST = {"latlon", "latlng", "latlong", "yx"}
_ID_NAMES = (
    "id",
    "sensorid",
    "nodeid",
    "moteid",
    "stationid",
    "name",
    "sensor",
    "node",
    "label",
    "code",
    "codigo",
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
# What sh, cmd.exe or PowerShell would act on even between double quotes.
_ACTIVE_IN_A_SHELL = re.compile(r'["“”„$`\\!\x00-\x1f]|%.*%')


class Pair(NamedTuple):
    x: int
    y: int
    in_degrees: bool


@lru_cache(maxsize=4096)
def words(name: str) -> tuple[str, ...]:
    """Lower case, without accents, and without a unit in brackets."""
    return all_words(re.sub(r"(?<=\w)\s*[(\[].*?[)\]]", " ", name[:100]))


@lru_cache(maxsize=4096)
def all_words(name: str) -> tuple[str, ...]:
    """With what stands in brackets."""
    letters = unicodedata.normalize("NFKD", name[:100].replace("ß", "ss"))
    plain = "".join(it for it in letters if not unicodedata.combining(it))
    return tuple(
        re.findall(
            r"[a-z]+|\d+", re.sub(r"(?<=[a-z]{2})(?=[A-Z])|(?<=[A-Z][a-z])(?=[A-Z][a-z])", " ", plain).lower()
        )
    )


def vocabulary(text: str) -> frozenset[str]:
    return frozenset(text.split())


def coordinate_pairs(header: Sequence[str]) -> list[Pair]:
    """The pairs that the header names, with degrees first and the plainest names first."""
    degrees = [
        _named(header, names, other) for names, other in ((_LONGITUDE, _LATITUDE), (_LATITUDE, _LONGITUDE))
    ]
    plane = [
        [column for column in _named(header, names, other) if column not in degrees[0] + degrees[1]]
        for names, other in ((_EAST, _NORTH), (_NORTH, _EAST))
    ]
    return [Pair(x, y, True) for x, y in zip(*degrees, strict=False)] + [
        Pair(x, y, False) for x, y in zip(*plane, strict=False)
    ]


def _named(header: Sequence[str], names: set[str], other_axis: set[str]) -> list[int]:
    found = [
        i for i, name in enumerate(header) if names & set(words(name)) and not other_axis & set(words(name))
    ]
    return sorted(found, key=lambda column: len(words(header[column])))


def names_degrees(name: str) -> bool:
    joined = (_LONGITUDE_FIRST | _LATITUDE_FIRST) - {"xy", "yx"}
    return bool((_LONGITUDE | _LATITUDE | joined) & set(all_words(name)))


def names_a_direction(name: str) -> bool:
    """Such as "easting", and not a mere letter."""
    return bool((_LONGITUDE | _LATITUDE | _EASTING | _NORTHING) & set(words(name)))


def east_comes_first(name: str) -> bool | None:
    """For a name such as "lat, lon". None unless it names both axes."""
    found = all_words(name)
    east = next((at for at, it in enumerate(found) if it in _LONGITUDE or it in _EAST), None)
    north = next((at for at, it in enumerate(found) if it in _LATITUDE or it in _NORTH), None)
    if east is not None and north is not None:
        return east < north
    return True if _LONGITUDE_FIRST & set(found) else False if _LATITUDE_FIRST & set(found) else None


def names_both_axes(name: str) -> bool:
    return east_comes_first(name) is not None


def geometry_column(header: Sequence[str]) -> int | None:
    """A column of WKT."""
    return first_named(header, {"wkt", "geometry", "geom", "thegeom"})


def part_column(header: Sequence[str]) -> int | None:
    return first_named(header, _PART_NAMES)


def first_named(header: Sequence[str], names: Set[str]) -> int | None:
    return next((column for column, name in enumerate(header) if "".join(words(name)) in names), None)


def id_columns(header: Sequence[str]) -> list[int]:
    """The likeliest first."""
    named = (first_named(header, {name}) for name in _ID_NAMES)
    ending = (column for column, name in enumerate(header) if words(name)[-1:] in (("id",), ("name",)))
    device = first_named(header, {"device", "deveui", "gerat", "capteur"})
    return list(dict.fromkeys(column for column in (*named, *ending, device) if column is not None))


def length_unit(name: str) -> str:
    """The unit in a name such as "x (km)" or "x_km"."""
    found = re.search(r"[(\[_ ]\s*([a-z]+)\s*[)\]]?$", name.lower())
    unit = _UNIT_SPELLINGS.get(found[1].removesuffix("s"), found[1]) if found else ""
    return unit if unit in METRES else ""


def parse_choice(text: str) -> dict[str, str]:
    """From "x=Easting,y=3" to a column's name or number for each role."""
    choice = {}
    for item in filter(str.strip, text.split(",")):
        role, _, column = (part.strip() for part in item.partition("="))
        role = {"lon": "x", "lat": "y"}.get(role.lower(), role.lower())
        if role not in ROLES or not column:
            raise InputError(
                f"Cannot read {item!r} in --columns. Write ROLE=COLUMN, with {', '.join(ROLES)}."
            )
        choice[role] = column
    return choice


def column_named(wanted: str, names: Sequence[str]) -> int:
    """By name, or by number from 1."""
    folded = [name.casefold() for name in names]
    if folded.count(wanted.casefold()) == 1:
        return folded.index(wanted.casefold())
    if wanted.isdecimal() and len(wanted) < 9 and 1 <= int(wanted) <= len(names):
        return int(wanted) - 1
    listed = f"The columns are: {listing(names)}." if names else "The file has none."
    raise InputError(f"There is no single column {wanted!r}. {listed}")


def chosen_column(choice: Mapping[str, str], role: str, names: Sequence[str]) -> int | None:
    """For a role that the user chose a column for, or none."""
    is_none = choice[role] == NO_COLUMN and NO_COLUMN not in (name.casefold() for name in names)
    return None if is_none and role not in PLACING else column_named(choice[role], names)


def quoted_argument(pattern: str, column: str) -> str:
    """Return a flag's value for advice, with the column at `{}`, as sh, cmd.exe and PowerShell all take it.

    Only double quotes work in all three. A name that they cannot protect gives way to NAME.
    """
    return f'"{pattern.format("NAME" if _ACTIVE_IN_A_SHELL.search(column) else column)}"'


def listing(names: Sequence[str], most: int = 20) -> str:
    return ", ".join(name[:30] for name in names[:most]) + (", …" if len(names) > most else "")
