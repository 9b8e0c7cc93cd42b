"""Find the places among a table's cells."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import suppress
from dataclasses import replace

import numpy as np

from snlp_core.errors import InputError
from snlp_core.files.step1_source import columns
from snlp_core.files.step1_source.columns import NAME_X_AND_Y, Pair, column_option, names_a_place, words
from snlp_core.files.step1_source.numbers import decimal_mark, is_missing, is_number, parse_number
from snlp_core.files.step1_source.records import Records
from snlp_core.files.step1_source.sheet import Evidence, Shape, Sheet
from snlp_core.files.step1_source.source import parse_json
from snlp_core.files.step2_formats.maps.geojson import geojson_shape
from snlp_core.files.step2_formats.maps.wkb import wkb_shape
from snlp_core.files.step2_formats.maps.wkt import wkt_shape
from snlp_core.files.step2_formats.tables import place_cells
from snlp_core.files.step2_formats.tables.place_cells import parse_mgrs
from snlp_core.files.step3_schema import zones
from snlp_core.files.step3_schema.coordinate_columns import (
    Coordinates,
    coordinates,
    named_pairs,
    soundest,
    with_guessed_header,
)
from snlp_core.files.step3_schema.layer import Axes, Placed
from snlp_core.files.step3_schema.options import Diagnostics, ReadOptions

_COLUMNS_TO_SEARCH = 200  # More finds places in wider tables, and slows maps with thousands of tags.
_CELLS_TO_JUDGE = 5  # More is surer, and slower in every column.
_COARSE = 10  # metres


def has_places(sheet: Sheet, options: ReadOptions) -> bool:
    """Tell whether its header or its cells show where the places are."""
    header = sheet.records.header
    if wanted := [it.casefold() for role, it in options.columns.items() if role in columns.PLACING]:
        return all(it.isdecimal() or it in map(str.casefold, header) for it in wanted)
    return bool(columns.coordinate_pairs(header)) or bool(place_columns(sheet.records))


def as_told(records: Records, options: ReadOptions) -> Records:
    """Return the records with the unused columns empty, and with no rule able to claim a chosen one."""

    def found(names: Iterable[str]) -> Iterator[int]:
        for name in names:
            with suppress(InputError):  # Another sheet may have it. Whoever needs it refuses.
                yield columns.column_named(name, records.names)

    unused = {column: [""] * len(records) for column in found(options.unused)}
    claimed = records.claimed({*unused, *found(options.columns.values())})
    return claimed.changed(unused) if unused else claimed


def placed(sheet: Sheet, options: ReadOptions, diagnostics: Diagnostics) -> Placed:
    """Return the sheet's rows with their shapes: its own, or else those that its cells give."""
    records = as_told(sheet.records, options)
    is_chosen = bool(set(columns.PLACING) & options.columns.keys())
    if sheet.shapes is not None and not is_chosen and (any(sheet.shapes) or not has_places(sheet, options)):
        shapes = [it if it.crs or not sheet.crs else replace(it, crs=sheet.crs) for it in sheet.shapes]
        return Placed(records, shapes, sheet.evidence)
    if is_chosen:
        return _as_chosen(records, options, diagnostics)._replace(axes=Axes.FIXED)
    has_header = any(sheet.records.header)
    if not has_header:
        records = as_told(with_guessed_header(records, diagnostics), options)
    if pairs := named_pairs(records):
        found = from_two_columns(records, pairs, options, diagnostics)
        return found if has_header or found.axes == Axes.NAMED else found._replace(axes=Axes.GUESSED)
    if candidates := place_columns(records):
        if len(candidates) > 1:
            diagnostics.note(
                f"{len(candidates)} columns hold places, and {records.names[candidates[0]]!r} was used.",
                column_option("place", "choose another"),
            )
        return from_one_column(records, candidates[0], options, diagnostics)
    raise InputError(
        f"No columns are named x and y, or lon and lat, and none holds places in a known form. "
        f"There are: {columns.listing(records.names)}.",
        NAME_X_AND_Y,
    )


def _as_chosen(records: Records, options: ReadOptions, diagnostics: Diagnostics) -> Placed:
    roles = [it for it in columns.PLACING if it in options.columns]
    choice = {it: columns.column_named(options.columns[it], records.names) for it in roles}
    if set(choice) == {"place"}:
        return from_one_column(records, choice["place"], options, diagnostics)
    if set(choice) != {"x", "y"}:
        raise InputError("A place needs one column for x and one for y, or else one for both.", NAME_X_AND_Y)
    x, y = choice["x"], choice["y"]
    if x == y:
        raise InputError("x and y need two different columns.", column_option("place", "read both from one"))
    in_degrees = all(columns.names_degrees(records.names[column]) for column in (x, y))
    return from_two_columns(records, [Pair(x, y, in_degrees)], options, diagnostics)


def from_two_columns(
    records: Records, pairs: list[Pair], options: ReadOptions, diagnostics: Diagnostics
) -> Placed:
    telling = [*pairs[0][:2], *(it for it, name in enumerate(records.names) if "battery" in words(name))]
    records = records.changed(mark=decimal_mark(cell for it in telling for cell in records.column(it)))
    found = soundest(records, pairs, has_crs=options.crs is not None)
    for role, own in (("x", found.pair[:1]), ("y", found.pair[1:2]), ("hemisphere", found.hemispheres)):
        diagnostics.account.use(role, records, *own)
    systems = zones.row_systems(records, found.pair, found.points, options, diagnostics)
    is_named = found.has_letters or columns.names_a_direction(records.names[found.pair.x])
    axes = Axes.NAMED if is_named else Axes.LETTERED
    return _of_coordinates(records, found, systems, diagnostics)._replace(axes=axes)


def _of_coordinates(
    records: Records, found: Coordinates, systems: Sequence[str | None] | None, diagnostics: Diagnostics
) -> Placed:
    for note in found.notes:
        diagnostics.note(note)
    shapes = [
        Shape([(x, y)], crs=crs) if x == x else Shape()
        for (x, y), crs in zip(found.points.tolist(), systems or [None] * len(records), strict=True)
    ]
    evidence = Evidence.LABELS if found.pair.in_degrees else Evidence.NONE
    return Placed(records, shapes, evidence, unit=found.unit, lists_corners=True)


def place_columns(records: Records) -> list[int]:
    """Return the columns of whole places. Those whose name agrees with their content come first."""
    found = [it for it in range(min(len(records.header), _COLUMNS_TO_SEARCH)) if _kind_of(records, it)]
    return sorted(found, key=lambda it: not names_a_place(records.names[it]))


def _kind_of(records: Records, column: int, *, is_chosen: bool = False) -> str | None:
    cells = records.filled(column, _CELLS_TO_JUDGE)
    name = records.names[column]
    kinds = [kind for kind in map(place_cells.kind_of_place, cells) if kind]
    if kinds and (2 * len(kinds) >= len(cells) or names_a_place(name)):
        return kinds[0]
    if (is_chosen or names_a_place(name)) and any(map(place_cells.split_pair, cells)):
        return "pair"
    return "WKT" if is_chosen or columns.geometry_column([name]) is not None else None


def from_one_column(records: Records, column: int, options: ReadOptions, diagnostics: Diagnostics) -> Placed:
    kind = _kind_of(records, column, is_chosen=True)
    diagnostics.account.use("place", records, column)
    if kind == "pair":
        return _from_pairs(records, column, options, diagnostics)
    if kind == "UTM":
        return _from_utm(records, column, options, diagnostics)

    def mgrs_shape(cell: str) -> Shape:
        x, y, crs, precision = parse_mgrs(cell)
        if precision > _COARSE:
            diagnostics.note(
                f"Some MGRS references name a square {precision:,.0f} m wide. Its middle was taken."
            )
        return Shape([(x, y)], crs=crs)

    readers: dict[str | None, Callable[[str], Shape]] = {
        "WKT": wkt_shape,
        "WKB": wkb_shape,
        "GeoJSON": lambda cell: geojson_shape(parse_json(cell)),
        "MGRS": mgrs_shape,
    }
    shapes = []
    for row, cell in enumerate(records.column(column)):
        try:
            shapes.append(Shape() if is_missing(cell) else readers[kind](cell))
        except InputError as error:
            raise InputError(f"{records.label(row).capitalize()}: {error}") from error
    if (codes := zones.code_column(records)) is not None:
        diagnostics.account.use("zone", records, codes)
        for shape, code in zip(shapes, zones.codes_in(records, codes), strict=True):
            shape.crs = shape.crs or code
    evidence = Evidence.CUSTOM if kind == "GeoJSON" else Evidence.NONE
    return Placed(records, shapes, evidence, lists_corners=kind == "MGRS")


def _split(records: Records, column: int, split: Callable[[str], Sequence[str] | None], what: str) -> Records:
    """Return the column's cells as three columns."""
    rows = []
    for row, cell in enumerate(records.column(column)):
        if (parts := [] if is_missing(cell) else split(cell)) is None:
            raise records.refusal(row, column, f"is not {what}")
        rows.append([*parts, "", "", ""])
    header = [records.names[column]] * 3
    return replace(records, header=header, titles=(), make_column=lambda it: [row[it] for row in rows])


def _from_utm(records: Records, column: int, options: ReadOptions, diagnostics: Diagnostics) -> Placed:
    def split(cell: str) -> Sequence[str] | None:
        return found.groups() if (found := place_cells.UTM.fullmatch(cell)) else None

    parts = _split(records, column, split, "a UTM zone, easting and northing")
    found = coordinates(replace(parts, mark="."), Pair(1, 2, False))
    systems = zones.zone_systems(parts.column(0), found.points, options, diagnostics)
    return _of_coordinates(records, found, systems, diagnostics)


def _from_pairs(records: Records, column: int, options: ReadOptions, diagnostics: Diagnostics) -> Placed:
    name = records.names[column]
    first = records.filled(column)[0]
    parts = _split(records, column, place_cells.split_pair, "a pair of coordinates")
    label = place_cells.label_of_pair(first)
    is_east_first = True if label else columns.east_comes_first(name)
    in_degrees = columns.names_degrees(name) or label in ("lat", "lon", "lng")
    found = coordinates(parts, Pair(1, 0, in_degrees) if is_east_first is False else Pair(0, 1, in_degrees))
    is_guess = is_east_first is None and not found.has_letters
    if is_guess and _latitude_comes_first(found, first):
        found = found._replace(points=found.points[:, ::-1], pair=found.pair._replace(in_degrees=True))
        diagnostics.note(f"{name!r} was read as latitude, then longitude, as web maps give them.")
    elif is_guess:
        diagnostics.note(f"{name!r} was read as x or longitude, then y or latitude.")
    systems = zones.row_systems(records, Pair(column, column, False), found.points, options, diagnostics)
    result = _of_coordinates(records, found, systems, diagnostics)
    for shape, height in zip(result.shapes, parts.column(2), strict=True):
        if shape.points and height.strip("0.,") and is_number(height):
            shape.set_height(parse_number(height, ".").value)
    looks_like_geojson = first.startswith("[") and "coordinates" in words(name)
    if is_guess and looks_like_geojson and result.evidence == Evidence.NONE:
        result = result._replace(evidence=Evidence.CUSTOM)
    return result._replace(axes=Axes.GUESSED if is_guess else Axes.NAMED)


def _latitude_comes_first(found: Coordinates, cell: str) -> bool:
    """Guess by the decimals: plane units seldom have three. A list in square brackets is GeoJSON's."""
    points = found.points[~np.isnan(found.points[:, 0])]
    is_fine = bool((np.abs(points - np.round(points, 2)) > 1e-9).any())
    return not cell.startswith("[") and is_fine and bool((np.abs(points) <= [90, 180]).all())
