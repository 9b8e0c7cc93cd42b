"""From a file's sheets to one layer of sensors, of places, of an area or of obstacles. Start here."""

import math
from collections.abc import Sequence
from itertools import groupby

import numpy as np

from snlp_core import limits
from snlp_core.arrays import Floats
from snlp_core.errors import InputError
from snlp_core.files.step1_source import columns
from snlp_core.files.step1_source.pieces import is_closed
from snlp_core.files.step1_source.records import UNCALCULATED, Records, stacked
from snlp_core.files.step1_source.shape import check_coordinates
from snlp_core.files.step1_source.sheet import Evidence, Sheet
from snlp_core.files.step3_schema.answers import OUTLINED, Answers, Findings, Role
from snlp_core.files.step3_schema.batteries import battery_columns, run_times
from snlp_core.files.step3_schema.cells import filled_cells
from snlp_core.files.step3_schema.layer import Layer
from snlp_core.files.step3_schema.no_fix import without_zeros
from snlp_core.files.step3_schema.one_system import in_one_system
from snlp_core.files.step3_schema.outlines import add_outlines
from snlp_core.files.step3_schema.places import Placed, placed
from snlp_core.files.step3_schema.repeats import one_row_each
from snlp_core.files.step3_schema.row_filters import kept_rows
from snlp_core.files.step3_schema.sheets import chosen_sheets
from snlp_core.files.step3_schema.trait_names import count_notes, trait_columns
from snlp_core.files.step3_schema.traits import heights_of, traits_of


def interpret(
    sheets: Sequence[Sheet], role: Role, answers: Answers, findings: Findings, *, is_a_guess: bool = False
) -> Layer:
    """The layer may be empty. Its notes are the findings' own. `is_a_guess` if nobody gave it that role."""
    chosen = chosen_sheets(sheets, role, answers, findings)
    for note in (note for sheet in chosen for note in sheet.notes):
        findings.note(note)
    findings.columns = stacked([sheet.records for sheet in chosen]).names
    rows = _together([placed(sheet, answers, findings) for sheet in chosen])
    if (
        role == Role.OBSTACLES
        and not rows.lists_corners
        and (points := sum(len(it.points) for it in rows.shapes))
    ):
        findings.note(f"Points block no sight, and were left out: {points:,}.")
    rows = _of_use(without_zeros(rows, answers, findings), role)
    ids = _ids(rows.records, answers)
    if role == Role.SENSORS and len(ids):
        rows, ids = one_row_each(rows, ids, answers, findings)
    kept = _with_a_place(rows, kept_rows(rows.records, role, answers, findings), findings)
    rows, ids = _take(rows, kept), [ids[row] for row in kept]
    rows, crs = in_one_system(rows, answers)
    layer = Layer(
        evidence=Evidence.DECLARED if crs else rows.evidence,
        crs=crs,
        unit=rows.unit,
        axes=rows.axes,
        is_from_a_map=True,
        notes=findings.notes,
    )
    findings.has_heights = any(shape.has_height for shape in rows.shapes)
    layer.drop_height(findings.has_heights and answers.dimensions == 2 and role != Role.OBSTACLES)
    if role == Role.AREA:
        _add_area(rows, layer, is_surely_an_area=not is_a_guess)
        return layer
    if role == Role.OBSTACLES:
        _add_obstacles(rows, layer)
        return layer
    numbers: dict[str, Floats] = {}
    if role == Role.SENSORS and len(ids):
        _refuse_hidden_formulas(chosen, rows.records, answers)
        numbers = {"battery": run_times(rows.records, answers, findings)}
        numbers |= traits_of(rows.records, answers, findings, layer)
        layer.time_unit = findings.time_unit
        layer.notes += count_notes(rows.records)
    elif role == Role.TARGETS:
        numbers = heights_of(rows.records, answers, layer)
    elif battery_columns(rows.records):
        layer.note("Only its places are used, and not its batteries.")
    _add_points(rows, ids, numbers, layer)
    if answers.dimensions == 3 and any(shape.heights for shape in rows.shapes):
        _add_own_heights(rows, layer, is_column_named="z" in answers.columns)
    limits.ROWS.check(len(layer.points))
    return layer


def _add_points(rows: Placed, ids: Sequence[str], numbers: dict[str, Floats], layer: Layer) -> None:
    owners = [row for row, shape in enumerate(rows.shapes) for _ in shape.points]
    layer.points = [point for shape in rows.shapes for point in shape.points]
    check_coordinates(*np.abs(np.reshape(layer.points, (-1, 2))).max(axis=0, initial=0))
    layer.ids = [ids[row] or None for row in owners]
    for name in layer.numbers:
        values = numbers[name][owners].tolist() if name in numbers else [math.nan] * len(owners)
        layer.numbers[name] = [None if math.isnan(value) else value for value in values]


def _add_own_heights(rows: Placed, layer: Layer, *, is_column_named: bool) -> None:
    """The third coordinate counts before a column, unless that was named."""
    if is_column_named:
        return
    if any(height is not None for height in layer.numbers["z"]):
        layer.note("Heights were taken from the third coordinate. --columns z=NAME takes a column's instead.")
    layer.units.pop("z", None)
    layer.numbers["z"] = [
        (it.heights or {}).get(at, 0.0) for it in rows.shapes for at in range(len(it.points))
    ]


def _together(several: Sequence[Placed]) -> Placed:
    if len({(it.evidence, it.unit, it.lists_corners) for it in several}) > 1:
        raise InputError("The chosen sheets or layers give their places in different ways. Choose one.")
    shapes = [shape for it in several for shape in it.shapes]
    limits.ROWS.check(len(shapes))
    return several[0]._replace(records=stacked([it.records for it in several]), shapes=shapes)


def _take(rows: Placed, kept: Sequence[int]) -> Placed:
    if len(kept) == len(rows.shapes):
        return rows
    return rows._replace(records=rows.records.take(kept), shapes=[rows.shapes[row] for row in kept])


def _of_use(rows: Placed, role: Role) -> Placed:
    """Points, or else lines and polygons. A row with no place stays for now: it may be a later reading."""
    if role not in OUTLINED or rows.lists_corners:
        return _take(rows, [row for row, shape in enumerate(rows.shapes) if shape.points or not shape])
    return _take(rows, [row for row, it in enumerate(rows.shapes) if it.parts or it.lines or not it])


def _ids(records: Records, answers: Answers) -> Sequence[str]:
    if "id" not in answers.columns:
        named = columns.id_columns(records.header)
        # A table has one column of ids, but each feature of a map has its own keys.
        named = named[:1] if records.noun == "Row" else named[:5]
    elif (column := columns.chosen_column(answers.columns, "id", records.names)) is None:
        named = []
    elif not any(records.column(column)):
        raise InputError(f"No row has a value for {records.names[column]!r}, which was named as the id.")
    else:
        named = [column]
    ids = [""] * len(records)
    for column in named:
        ids = [own or cell for own, cell in zip(ids, records.column(column), strict=True)]
    return ["" if name == UNCALCULATED else str(name) for name in ids]


def _with_a_place(rows: Placed, kept: list[int], findings: Findings) -> list[int]:
    if lacking := [row for row in kept if not rows.shapes[row]]:
        what = "Features with no geometry" if rows.records.noun == "Feature" else "Rows with no coordinates"
        if len(lacking) > findings.zeros:  # Those have a note of their own.
            findings.note(
                f"{what} were left out: {len(lacking)}, starting with {rows.records.label(lacking[0])}."
            )
    return [row for row in kept if rows.shapes[row]]


def _refuse_hidden_formulas(sheets: Sequence[Sheet], records: Records, answers: Answers) -> None:
    named = battery_columns(records)
    is_empty = named and not any(filled_cells(records, column, 1) for column in named)
    if is_empty and sheets[0].hides_formulas and "battery" not in answers.columns:
        raise InputError(
            f"{records.names[named[0]]!r} is empty, or holds formulas with no stored values. "
            f"Let a spreadsheet "
            "program calculate and save it, or say --columns battery=none."
        )


def _add_area(rows: Placed, layer: Layer, *, is_surely_an_area: bool) -> None:
    if rows.lists_corners:
        column = columns.part_column(rows.records.header)
        labels = [""] * len(rows.shapes) if column is None else rows.records.column(column)
        for _, own in groupby(range(len(labels)), key=labels.__getitem__):
            corners = np.array([rows.shapes[row].points[0] for row in own])
            layer.add_part([np.concatenate([corners, corners[:1]])])
        return
    for rings in (rings for shape in rows.shapes for rings in shape.parts):
        layer.add_part(rings)
    add_outlines(
        [line for it in rows.shapes for line in it.lines], layer, is_surely_an_area=is_surely_an_area
    )


def _add_obstacles(rows: Placed, layer: Layer) -> None:
    """Polygons are buildings, and lines are thin walls even if they are closed."""
    if rows.lists_corners:
        raise InputError(
            "It lists points. Obstacles are polygons and lines, as in GeoJSON or a column of WKT."
        )
    limits.WALL_CORNERS.check(
        sum(len(run) for it in rows.shapes for runs in (*it.parts, it.lines) for run in runs)
    )
    for shape in rows.shapes:
        for rings in shape.parts:
            layer.add_part(rings)
        for line in shape.lines:
            layer.add_line(line)
    if any(map(is_closed, layer.lines)):
        layer.note("Closed lines were taken as fences, so the ground inside them must still be watched.")
    if any(shape.has_height for shape in rows.shapes) or trait_columns(rows.records, "z"):
        layer.note("Its heights were not read: every obstacle has full height.")
