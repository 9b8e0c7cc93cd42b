"""Each row's coordinate system, from its zone, code or datum or from the header; and one for them all."""

import re
from collections.abc import Sequence
from dataclasses import replace
from functools import lru_cache

import numpy as np

from snlp_core.arrays import Points
from snlp_core.errors import InputError, Option
from snlp_core.files.step1_source import columns
from snlp_core.files.step1_source.columns import METRES, Pair, column_option, vocabulary, words
from snlp_core.files.step1_source.numbers import is_missing
from snlp_core.files.step1_source.records import Records
from snlp_core.files.step1_source.sheet import Shape
from snlp_core.files.step2_formats.tables.place_cells import BANDS, northings_of, utm_system
from snlp_core.files.step3_schema.datums import Datum, datum_column, datums_in, holds_datums
from snlp_core.files.step3_schema.layer import Axes, Placed
from snlp_core.files.step3_schema.options import Diagnostics, ReadOptions
from snlp_core.model.projection import (
    LON_LAT,
    NAME_THE_SYSTEM,
    PLANE,
    is_geographic,
    metres_per_unit,
    to_lon_lat,
    utm_on_datum,
    utm_zone_of,
)

_CODE_WORDS = vocabulary("epsg srid crs srs wkid")
_CODE_NAMES = vocabulary("coordinatesystem koordinatensystem spatialreference projection")
_ZONE_WORDS = vocabulary("zone utmzone gzd huso fuseau fuso zona")
_SIDE_NAMES = vocabulary(
    "hemisphere hemi hem ns band utmband latband zoneletter letter utmletter utmhemisphere"
)
_ZONE = re.compile(
    r"(?:utm)?[ _]?(?:zone)?[ _]?(\d{1,2})(?:\.0)? ?(north|nord|south|süd|sud|sur|[a-z])?", re.I
)
_IN_HEADER = re.compile(r"epsg\W?(\d{4,5})|(utm[ _]?(?:zone)?[ _]?\d{1,2} ?[c-x])(?![a-z])", re.I)
_LEAST_JUMP = 100_000  # metres, of the easting from one zone to the next
_SLACK = 20_000  # metres by which a band's edge curves
_MOST_SYSTEMS = 120  # as many as UTM has


def code_column(records: Records) -> int | None:
    named = (it for it, name in enumerate(records.header) if _CODE_WORDS & set(words(name)))
    plain = (it for it in named if not _IN_HEADER.search(records.header[it]))
    return next(plain, columns.first_named(records.header, _CODE_NAMES))


def codes_in(records: Records, column: int) -> list[str | None]:
    cells = records.column(column)
    code_of = {it: None if is_missing(it) else f"EPSG:{it}" if it.isdecimal() else it for it in set(cells)}
    return [code_of[cell] for cell in cells]


def row_systems(
    records: Records, pair: Pair, points: Points, options: ReadOptions, diagnostics: Diagnostics
) -> Sequence[str | None] | None:
    """Return each row's coordinate system, or None if the table names none."""
    if options.crs == PLANE:
        return None
    if (column := _datum_column(records, options)) is None:
        return _zones_or_codes(records, pair, points, options, diagnostics)
    datums = datums_in(records, column)
    if any(datum and datum.is_southern for datum in datums):
        options = replace(options, is_south=True)
    systems = _zones_or_codes(records, pair, points, options, diagnostics)
    names = list(dict.fromkeys(datum.name for datum in datums if datum))
    if systems is None and not (np.abs(points) > 360).any():
        systems = [options.crs if options.crs and is_geographic(options.crs) else LON_LAT] * len(points)
    elif len(names) < 2 and (systems is None or options.crs):
        return systems  # The user's own system names the datum too.
    elif systems is None:
        raise InputError(f"Its rows are on the datums {columns.listing(names)}, but name no zone or system.")
    diagnostics.account.use("datum", records, column)
    if names != ["WGS 84"]:
        unnamed = " The others were taken to be on WGS 84." * (None in datums and systems[0] == LON_LAT)
        said = f"{records.names[column]!r} names: {columns.listing(names)}.{unnamed}"
        diagnostics.note(f"Each row was placed on the datum that {said}")
    return [_on_datum(system, datum) for system, datum in zip(systems, datums, strict=True)]


def _datum_column(records: Records, options: ReadOptions) -> int | None:
    if "zone" not in options.columns:
        return datum_column(records)
    column = columns.chosen_column(options.columns, "zone", records.names)
    return column if column is None or holds_datums(records, column) else datum_column(records)


@lru_cache(maxsize=256)
def _on_datum(system: str | None, datum: Datum | None) -> str | None:
    if not (system and datum):
        return system
    if is_geographic(system):
        return datum.code
    return utm_on_datum(system, datum.code) if system.startswith(("EPSG:326", "EPSG:327")) else system


def _zones_or_codes(
    records: Records, pair: Pair, points: Points, options: ReadOptions, diagnostics: Diagnostics
) -> Sequence[str | None] | None:
    if "zone" in options.columns:
        if (column := columns.chosen_column(options.columns, "zone", records.names)) is None:
            return None
    elif (column := code_column(records)) is None:
        column = _zone_column(records, points, options, diagnostics)
    if column is None:
        return _from_header(records, pair, points, options, diagnostics)
    diagnostics.account.use("zone", records, column)
    cells = _with_sides(records, column, diagnostics)
    if column == code_column(records) or not any(map(_ZONE.fullmatch, set(cells))):
        diagnostics.note(f"Each row was placed in the system that {records.names[column]!r} names.")
        return codes_in(records, column)
    diagnostics.note(
        f"Each row was placed in the UTM zone that {records.names[column]!r} names.",
        column_option("zone", "turn that off", columns.NO_COLUMN),
    )
    try:
        return zone_systems(cells, points, options, diagnostics)
    except InputError as error:
        raise InputError(f"{records.names[column]}: {error}") from error


def zone_systems(
    zones: Sequence[str], points: Points, options: ReadOptions, diagnostics: Diagnostics
) -> list[str | None]:
    northings: dict[str, float] = {}
    for zone, northing in zip(zones, points[:, 1].tolist(), strict=True):
        if northing == northing:
            northings.setdefault(zone, northing)
    systems = {it: _system(it, y, options, diagnostics) for it, y in northings.items() if not is_missing(it)}
    return [systems.get(zone) for zone in zones]


def _zone_column(
    records: Records, points: Points, options: ReadOptions, diagnostics: Diagnostics
) -> int | None:
    """Return the column of UTM zones, if the numbers fit them. Orchards and towns have zones too."""
    placed = points[np.abs(points).sum(axis=1) > 0]
    if not len(placed) or not ((placed >= [1e5, 0]) & (placed <= [9.5e5, 1e7])).all():
        return None
    for column, name in enumerate(records.header):
        if not (_ZONE_WORDS & set(words(name)) or words(name) == ("utm",)):
            continue
        zones = [_ZONE.fullmatch(it) for it in set(records.column(column)) if not is_missing(it)]
        numbers = {int(zone[1]) for zone in zones if zone}
        if not zones or not all(zones):
            continue
        is_other_system = options.crs and not is_geographic(options.crs) and not utm_zone_of(options.crs)
        is_one_patch = len(numbers) > 1 and np.ptp(placed[:, 0]) < _LEAST_JUMP
        if "utm" in name.lower() or not (is_other_system or is_one_patch or max(numbers) > 60):
            return column
        diagnostics.note(
            f"{name!r} was not taken for a UTM zone.", column_option("zone", "read it as one", name)
        )
    return None


def _with_sides(records: Records, column: int, diagnostics: Diagnostics) -> list[str]:
    """Return the zones, each with its band or hemisphere if that has a column of its own."""
    cells = records.column(column)
    side = columns.first_named(records.header, _SIDE_NAMES)
    if side is None:
        return cells
    diagnostics.account.use("hemisphere", records, side)
    is_hemisphere = not {"band", "letter"} & set(words(records.names[side]))
    spelt = {"s": "south", "n": "north"} if is_hemisphere else {}
    return [
        zone + spelt.get(letter[:1].lower(), letter) if zone.isdecimal() else zone
        for zone, letter in zip(cells, records.column(side), strict=True)
    ]


def _from_header(
    records: Records, pair: Pair, points: Points, options: ReadOptions, diagnostics: Diagnostics
) -> list[str | None] | None:
    name = records.names[pair.x]
    if options.crs or not (found := _IN_HEADER.search(name)):
        return None
    diagnostics.note(
        f"The system was taken from the header {name!r}.", Option("crs", "EPSG:CODE", "name another")
    )
    if found[1]:
        return [f"EPSG:{found[1]}"] * len(points)
    return zone_systems([found[2]] * len(points), points, options, diagnostics)


def _system(text: str, northing: float, options: ReadOptions, diagnostics: Diagnostics) -> str:
    found = _ZONE.fullmatch(text)
    side = (found[2] or "").upper() if found else ""
    if not found or not 1 <= int(found[1]) <= 60 or (len(side) == 1 and side not in BANDS):
        raise InputError(f"{text[:60]!r} is not a UTM zone, such as 32T or 19 south.")
    zone = int(found[1])
    is_south = _is_south(side, northing)
    named_zone, is_named_south = (options.crs and utm_zone_of(options.crs)) or (None, options.is_south)
    if is_south is None and (is_south := is_named_south) is None:
        diagnostics.guessed_hemisphere = True
        is_south = False
        diagnostics.note(
            f"Zone {text} was taken to lie north of the equator.",
            Option("crs", utm_system(zone, True), "take the south"),
            is_assumed=True,
        )
    # The user's own system may be the same zone on another datum.
    is_named = (zone, is_south) == (named_zone, is_named_south)
    return options.crs if options.crs and is_named else utm_system(zone, is_south)


def _is_south(side: str, northing: float) -> bool | None:
    """Tell whether a zone is southern, or return None. S may also be the band through Spain."""
    if side == "S":
        low, high = northings_of(side)
        return None if low <= northing <= high + _SLACK else True
    if len(side) > 1:
        return side.startswith("S")
    return side < "N" if side else None


def in_one_system(rows: Placed, options: ReadOptions) -> tuple[Placed, str | None]:
    """Return the rows and their one system: their own if they agree, or else longitude and latitude."""
    systems = list(dict.fromkeys(shape.crs for shape in rows.shapes if shape.crs))
    if len(systems) < 2 or options.crs == PLANE:
        return rows, next(iter(systems), None)
    if len(systems) > _MOST_SYSTEMS:
        raise InputError(f"Its rows name {len(systems):,} coordinate systems, which cannot be one site.")
    by_system: dict[str, list[Shape]] = {}
    shapes = [replace(it, crs=LON_LAT) for it in rows.shapes]
    for row, (given, shape) in enumerate(zip(rows.shapes, shapes, strict=True)):
        if (crs := given.crs or options.crs) is None:
            raise InputError(
                f"{rows.records.label(row).capitalize()} names no zone or SRID, while the others name "
                f"{systems[0][:40]} and {systems[1][:40]}.",
                NAME_THE_SYSTEM,
            )
        by_system.setdefault(crs, []).append(shape)
    for crs, own in by_system.items():
        _to_degrees(own, crs, rows.unit)
    return rows._replace(shapes=shapes, unit="", axes=Axes.FIXED), LON_LAT


def _to_degrees(shapes: list[Shape], crs: str, unit: str) -> None:
    scale = METRES[unit] / metres_per_unit(crs, METRES[unit]) if unit else 1

    def carried(points: Points) -> Points:
        return to_lon_lat(points * scale, crs)

    places = iter(carried(np.reshape([it for shape in shapes for it in shape.points], (-1, 2))).tolist())
    for shape in shapes:
        shape.points = [tuple(next(places)) for _ in shape.points]
        shape.lines = [carried(line) for line in shape.lines]
        shape.parts = [[carried(ring) for ring in rings] for rings in shape.parts]
