"""Find the places among a table's cells."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from snlp_core.errors import InputError
from snlp_core.files.step1_source import columns
from snlp_core.files.step1_source.columns import HOW_TO_NAME, Pair, vocabulary, words
from snlp_core.files.step1_source.numbers import decimal_mark, is_missing, is_number, parse_number
from snlp_core.files.step1_source.records import Records
from snlp_core.files.step1_source.shape import Shape
from snlp_core.files.step1_source.sheet import Evidence, Sheet
from snlp_core.files.step1_source.source import parse_json
from snlp_core.files.step2_formats.maps.geojson import geojson_shape
from snlp_core.files.step2_formats.maps.wkb import wkb_shape
from snlp_core.files.step2_formats.maps.wkt import wkt_shape
from snlp_core.files.step2_formats.tables import place_cells
from snlp_core.files.step2_formats.tables.grid_references import parse_mgrs
from snlp_core.files.step3_schema import zones
from snlp_core.files.step3_schema.answers import Answers, Findings
from snlp_core.files.step3_schema.cells import filled_cells
from snlp_core.files.step3_schema.coordinate_columns import Coordinates, coordinates, named_pairs, soundest
from snlp_core.files.step3_schema.layer import Axes
from snlp_core.files.step3_schema.no_header import with_guessed_header

_PLACE_WORDS = vocabulary(
    "location position coordinates coordinate coords coord gps geo geometry geom point place loc pos "
    "koordinaten standort coordonnees coordenadas ubicacion posizione"
)
_COLUMNS_TO_SEARCH = 200
_CELLS_TO_JUDGE = 5
_COARSE = 10  # metres


class Placed(NamedTuple):
    """A sheet with a shape for each row."""

    records: Records
    shapes: Sequence[Shape]
    evidence: Evidence = Evidence.NONE
    axes: Axes = Axes.NAMED
    unit: str = ""
    lists_corners: bool = False
    """Whether its points may be the corners of an outline."""


def has_places(sheet: Sheet, answers: Answers) -> bool:
    """Whether its header or its cells show where the places are."""
    header = sheet.records.header
    if wanted := [it.casefold() for role, it in answers.columns.items() if role in columns.PLACING]:
        return all(it.isdecimal() or it in map(str.casefold, header) for it in wanted)
    return bool(columns.coordinate_pairs(header)) or bool(_place_columns(sheet.records))


def placed(sheet: Sheet, answers: Answers, findings: Findings) -> Placed:
    records, choice = sheet.records, answers.columns
    is_chosen = bool(set(columns.PLACING) & choice.keys())
    if sheet.shapes is not None and not is_chosen and (any(sheet.shapes) or not has_places(sheet, answers)):
        shapes = [it if it.crs or not sheet.crs else replace(it, crs=sheet.crs) for it in sheet.shapes]
        return Placed(records, shapes, sheet.evidence)
    findings.has_cell_places = True
    if is_chosen:
        return _as_chosen(records, answers, findings)._replace(axes=Axes.FIXED)
    has_header = any(records.header)
    if not has_header:
        records = with_guessed_header(records, findings)
    if pairs := named_pairs(records):
        found = _from_two_columns(records, pairs, answers, findings)
        return found if has_header or found.axes == Axes.NAMED else found._replace(axes=Axes.GUESSED)
    if candidates := _place_columns(records):
        if len(candidates) > 1:
            findings.note(
                f"{len(candidates)} columns hold places, and {records.names[candidates[0]]!r} was used. "
                "--columns place=NAME chooses another."
            )
        return _from_one_column(records, candidates[0], answers, findings)
    raise InputError(
        f"No columns are named x and y, or lon and lat. There are: {columns.listing(records.names)}. "
        f"{HOW_TO_NAME}"
    )


def _as_chosen(records: Records, answers: Answers, findings: Findings) -> Placed:
    choice = {
        it: columns.column_named(answers.columns[it], records.names)
        for it in columns.PLACING
        if it in answers.columns
    }
    if set(choice) == {"place"}:
        return _from_one_column(records, choice["place"], answers, findings)
    if set(choice) != {"x", "y"}:
        raise InputError("Name two different columns for x and y, or one for the place, or none.")
    x, y = choice["x"], choice["y"]
    if x == y:
        raise InputError("Name two different columns for x and y. One that holds both is place=NAME.")
    in_degrees = all(columns.names_degrees(records.names[column]) for column in (x, y))
    return _from_two_columns(records, [Pair(x, y, in_degrees)], answers, findings)


def _from_two_columns(records: Records, pairs: list[Pair], answers: Answers, findings: Findings) -> Placed:
    telling = [*pairs[0][:2], *(it for it, name in enumerate(records.header) if "battery" in words(name))]
    records = replace(records, mark=decimal_mark(cell for it in telling for cell in records.column(it)))
    found = soundest(records, pairs)
    systems = zones.row_systems(records, found.pair, found.points, answers, findings)
    is_named = found.has_letters or columns.names_a_direction(records.names[found.pair.x])
    axes = Axes.NAMED if is_named else Axes.LETTERED
    return _of_coordinates(records, found, systems, findings)._replace(axes=axes)


def _of_coordinates(
    records: Records, found: Coordinates, systems: Sequence[str | None] | None, findings: Findings
) -> Placed:
    for note in found.notes:
        findings.note(note)
    shapes = [
        Shape([(x, y)], crs=crs) if x == x else Shape()
        for (x, y), crs in zip(found.points.tolist(), systems or [None] * len(records), strict=True)
    ]
    evidence = Evidence.LABELS if found.pair.in_degrees else Evidence.NONE
    return Placed(records, shapes, evidence, unit=found.unit, lists_corners=True)


def _place_columns(records: Records) -> list[int]:
    """Those whose name agrees with their content come first."""
    found = [it for it in range(min(len(records.header), _COLUMNS_TO_SEARCH)) if _kind_of(records, it)]
    return sorted(found, key=lambda it: not _names_a_place(records.names[it]))


def _names_a_place(name: str) -> bool:
    return columns.names_both_axes(name) or bool(_PLACE_WORDS & set(words(name)))


def _kind_of(records: Records, column: int, *, is_chosen: bool = False) -> str | None:
    cells, name = filled_cells(records, column, _CELLS_TO_JUDGE), records.names[column]
    kinds = [kind for kind in map(place_cells.kind_of_place, cells) if kind]
    if kinds and (2 * len(kinds) >= len(cells) or _names_a_place(name)):
        return kinds[0]
    if (is_chosen or _names_a_place(name)) and any(map(place_cells.split_pair, cells)):
        return "pair"
    return "WKT" if is_chosen or columns.geometry_column([name]) is not None else None


def _from_one_column(records: Records, column: int, answers: Answers, findings: Findings) -> Placed:
    kind = _kind_of(records, column, is_chosen=True)
    if kind == "pair":
        return _from_pairs(records, column, answers, findings)
    if kind == "UTM":
        return _from_utm(records, column, answers, findings)

    def mgrs_shape(cell: str) -> Shape:
        x, y, crs, precision = parse_mgrs(cell)
        if precision > _COARSE:
            findings.note(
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
        for shape, code in zip(shapes, zones.codes_in(records, codes), strict=True):
            shape.crs = shape.crs or code
    evidence = Evidence.CUSTOM if kind == "GeoJSON" else Evidence.NONE
    return Placed(records, shapes, evidence, lists_corners=kind == "MGRS")


def _split(records: Records, column: int, split: Callable[[str], Sequence[str] | None], what: str) -> Records:
    """The column's cells as three columns."""
    rows = []
    for row, cell in enumerate(records.column(column)):
        if (parts := [] if is_missing(cell) else split(cell)) is None:
            raise records.refusal(row, column, f"is not {what}")
        rows.append([*parts, "", "", ""])
    return replace(
        records, header=[records.names[column]] * 3, make_column=lambda it: [row[it] for row in rows]
    )


def _from_utm(records: Records, column: int, answers: Answers, findings: Findings) -> Placed:
    def split(cell: str) -> Sequence[str] | None:
        return found.groups() if (found := place_cells.UTM.fullmatch(cell)) else None

    parts = _split(records, column, split, "a UTM zone, easting and northing")
    found = coordinates(replace(parts, mark="."), Pair(1, 2, False))
    return _of_coordinates(
        records, found, zones.zone_systems(parts.column(0), found.points, answers, findings), findings
    )


def _from_pairs(records: Records, column: int, answers: Answers, findings: Findings) -> Placed:
    name, first = records.names[column], filled_cells(records, column, 1)[0]
    parts = _split(records, column, place_cells.split_pair, "a pair of coordinates")
    label = place_cells.label_of_pair(first)
    is_east_first = True if label else columns.east_comes_first(name)
    in_degrees = columns.names_degrees(name) or label in ("lat", "lon", "lng")
    found = coordinates(parts, Pair(1, 0, in_degrees) if is_east_first is False else Pair(0, 1, in_degrees))
    is_guess = is_east_first is None and not found.has_letters
    if is_guess and _latitude_comes_first(found, first):
        found = found._replace(points=found.points[:, ::-1], pair=found.pair._replace(in_degrees=True))
        findings.note(f"{name!r} was read as latitude, then longitude, as web maps give them.")
    elif is_guess:
        findings.note(f"{name!r} was read as x or longitude, then y or latitude.")
    systems = zones.row_systems(records, Pair(column, column, False), found.points, answers, findings)
    result = _of_coordinates(records, found, systems, findings)
    for shape, height in zip(result.shapes, parts.column(2), strict=True):
        if shape.points and height.strip("0.,") and is_number(height):
            shape.set_height(parse_number(height, ".").value)
    if (
        is_guess
        and first.startswith("[")
        and result.evidence == Evidence.NONE
        and "coordinates" in words(name)
    ):
        result = result._replace(evidence=Evidence.CUSTOM)
    return result._replace(axes=Axes.GUESSED if is_guess else Axes.NAMED)


def _latitude_comes_first(found: Coordinates, cell: str) -> bool:
    """A list in square brackets is GeoJSON's. Plane units seldom have three decimals."""
    points = found.points[~np.isnan(found.points[:, 0])]
    is_fine = bool((np.abs(points - np.round(points, 2)) > 1e-9).any())
    return not cell.startswith("[") and is_fine and bool((np.abs(points) <= [90, 180]).all())
