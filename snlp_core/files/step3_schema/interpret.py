"""From a file's sheets to one layer of sensors, of places, of an area or of obstacles. Start here."""

import math
from collections.abc import Sequence

import numpy as np

from snlp_core import limits
from snlp_core.arrays import Floats
from snlp_core.errors import InputError
from snlp_core.files.step1_source.columns import NO_COLUMN, column_named, column_option, first_named
from snlp_core.files.step1_source.records import Records, stacked
from snlp_core.files.step1_source.sheet import Evidence, Sheet, check_coordinates
from snlp_core.files.step3_schema.attributes import attributes_of, heights_of, note_what_takes_no_part
from snlp_core.files.step3_schema.batteries import battery_columns, read_batteries
from snlp_core.files.step3_schema.deployments import in_the_field
from snlp_core.files.step3_schema.ids import with_ids
from snlp_core.files.step3_schema.layer import Layer, Placed
from snlp_core.files.step3_schema.missing_places import with_gaps_filled, without_zeros
from snlp_core.files.step3_schema.options import OUTLINED, Diagnostics, ReadOptions, Role
from snlp_core.files.step3_schema.outlines import add_area, add_obstacles, with_circles
from snlp_core.files.step3_schema.places import as_told, placed
from snlp_core.files.step3_schema.repeats import one_row_each
from snlp_core.files.step3_schema.row_filters import kept_rows
from snlp_core.files.step3_schema.sheets import chosen_sheets
from snlp_core.files.step3_schema.zones import in_one_system


def interpret(
    sheets: Sequence[Sheet],
    role: Role,
    options: ReadOptions,
    diagnostics: Diagnostics,
    *,
    is_a_guess: bool = False,
) -> Layer:
    """Return the file's layer, which may be empty. `is_a_guess` if nobody gave it that role."""
    chosen = chosen_sheets(sheets, role, options, diagnostics)
    layer = Layer(role=role.value, is_from_a_map=True, notes=diagnostics.notes)
    rows = _all_rows(chosen, options, diagnostics)
    rows = with_circles(rows, options, diagnostics, layer, is_outline=role in OUTLINED and not is_a_guess)
    rows = _rows_that_count(rows, role, options, diagnostics)
    rows, layer.crs = in_one_system(rows, options)
    layer.evidence = Evidence.DECLARED if layer.crs else rows.evidence
    layer.unit = rows.unit
    layer.axes = rows.axes
    diagnostics.has_heights = any(shape.has_height for shape in rows.shapes)
    layer.drop_height(diagnostics.has_heights and options.dimensions == 2 and role != Role.OBSTACLES)
    if role in OUTLINED and not is_a_guess and (flaw := next((it.flaw for it in rows.shapes if it.flaw), "")):
        raise InputError(flaw)
    if role == Role.AREA:
        add_area(rows, options, diagnostics, layer, is_surely_an_area=not is_a_guess)
    elif role == Role.OBSTACLES:
        add_obstacles(rows, diagnostics, layer)
    elif rows.shapes:
        if role == Role.SENSORS and chosen[0].hides_formulas:
            _refuse_hidden_formulas(rows.records, options)
        _add_points(rows, role, options, diagnostics, layer)
    diagnostics.account.used = len(rows.shapes)
    diagnostics.account.made = len(layer.points) + len(layer.runs)
    return layer


def _all_rows(sheets: Sequence[Sheet], options: ReadOptions, diagnostics: Diagnostics) -> Placed:
    """Return the sheets' rows one below the other, each with its shape and its id."""
    for note in (note for sheet in sheets for note in sheet.notes):
        diagnostics.note(note)
    account = diagnostics.account
    account.records = stacked([sheet.records for sheet in sheets])
    for name in options.unused:
        column_named(name, account.records.names)
    several = []
    for sheet in sheets:
        rows = without_zeros(placed(sheet, options, diagnostics), options, diagnostics)
        several.append(with_gaps_filled(rows, options, diagnostics))
    if len({(it.evidence, it.unit, it.lists_corners) for it in several}) > 1:
        raise InputError("The chosen sheets or layers give their places in different ways. Choose one.")
    shapes = [shape for it in several for shape in it.shapes]
    limits.ROWS.check(len(shapes))
    records = as_told(stacked([it.records for it in several]), options)
    return several[0]._replace(records=with_ids(records, options, account), shapes=shapes)


def _rows_that_count(rows: Placed, role: Role, options: ReadOptions, diagnostics: Diagnostics) -> Placed:
    """Drop the rows that do not count. Those with no place go last, since they may be later readings."""
    account = diagnostics.account
    if role in OUTLINED and not rows.lists_corners:
        kept = [row for row, it in enumerate(rows.shapes) if it.parts or it.lines or not it]
        if role == Role.OBSTACLES and len(kept) < len(rows.shapes):
            diagnostics.note(f"Points block no sight, and were left out: {len(rows.shapes) - len(kept):,}.")
        rows = rows.only(kept, "with a point, and no outline", account, could_count=False)
    else:
        kept = [row for row, it in enumerate(rows.shapes) if it.points or not (it or it.flaw)]
        rows = rows.only(kept, "with an outline or a line, and no point", account, could_count=False)
    if role == Role.SENSORS and rows.shapes:
        rows = one_row_each(in_the_field(rows, options, diagnostics), options, diagnostics)
    rows = kept_rows(rows, role, options, diagnostics)
    lacking = [row for row, shape in enumerate(rows.shapes) if not (shape or shape.flaw)]
    if len(lacking) > diagnostics.zeros:  # Those have a note of their own.
        what = "Features with no geometry" if rows.records.noun == "Feature" else "Rows with no coordinates"
        diagnostics.note(
            f"{what} were left out: {len(lacking)}, starting with {rows.records.title(lacking[0])}."
        )
    return rows.only([row for row, it in enumerate(rows.shapes) if it or it.flaw], "with no place", account)


def _add_points(
    rows: Placed, role: Role, options: ReadOptions, diagnostics: Diagnostics, layer: Layer
) -> None:
    records = rows.records
    numbers: dict[str, Floats] = {}
    if role == Role.SENSORS:
        batteries = read_batteries(records, options, diagnostics)
        sensors, numbers = attributes_of(records, options, diagnostics, layer)
        numbers["battery"] = batteries.times[sensors]
        numbers["sleep"] = batteries.sleep_drains[sensors]
        numbers["awake_mA"] = batteries.awake_currents[sensors]
        layer.time_unit = diagnostics.time_unit
        if len(sensors) > len(records):
            rows = _named_by_heading(rows.take(sensors), sensors, numbers["heading"])
    elif role == Role.TARGETS:
        numbers = heights_of(records, options, diagnostics, layer)
    elif battery_columns(records):
        layer.note("Only its places are used, and not its batteries.")
    note_what_takes_no_part(records, role, diagnostics)
    owners = [row for row, shape in enumerate(rows.shapes) for _ in shape.points]
    limits.ROWS.check(len(owners))
    layer.points = [point for shape in rows.shapes for point in shape.points]
    check_coordinates(*np.abs(np.reshape(layer.points, (-1, 2))).max(axis=0, initial=0))
    layer.ids = [rows.records.ids[row] or None for row in owners]
    layer.title_of = lambda point: rows.records.title(owners[point])
    for name in layer.numbers:
        values = numbers[name][owners].tolist() if name in numbers else [math.nan] * len(owners)
        layer.numbers[name] = [None if math.isnan(value) else value for value in values]
    if options.dimensions == 3 and "z" not in options.columns:
        _add_own_heights(rows, diagnostics, layer)


def _named_by_heading(rows: Placed, owners: list[int], headings: Floats) -> Placed:
    shares_a_row = np.bincount(owners)[owners] > 1
    named = zip(rows.records.ids, headings, shares_a_row, strict=True)
    ids = [f"{name} {heading:g}°" if name and is_shared else name for name, heading, is_shared in named]
    return rows._replace(records=rows.records.changed(ids=ids))


def _add_own_heights(rows: Placed, diagnostics: Diagnostics, layer: Layer) -> None:
    """Take heights from the third coordinate before any column, unless KML's `altitudeMode` voids it."""
    modes = [""] * len(rows.shapes)
    if (column := first_named(rows.records.header, {"altitudemode"})) is not None:
        diagnostics.account.use("altitude mode", rows.records, column)
        modes = [mode or "clampToGround" for mode in rows.records.column(column)]
    heights = [
        {} if mode.startswith("clamp") else it.heights or {}
        for it, mode in zip(rows.shapes, modes, strict=True)
    ]
    if any(shape.heights and not own for shape, own in zip(rows.shapes, heights, strict=True)):
        said = "Points whose altitudeMode clamps them to the ground, as KML's default does, have no height."
        layer.note(said, column_option("unused", "take the third coordinate as it stands", "altitudeMode"))
    has_column = any(height is not None for height in layer.numbers["z"])
    if has_column and not any(heights):
        return
    layer.height_bases = {"sea level" if mode == "absolute" else "the ground" for mode in modes if mode}
    if not any(heights):
        return
    if has_column:
        layer.note("Heights were taken from the third coordinate.", column_option("z", "take a column's"))
        diagnostics.account.forget("z")
    layer.units.pop("z", None)
    own = zip(rows.shapes, heights, strict=True)
    layer.numbers["z"] = [known.get(at, 0.0) for shape, known in own for at in range(len(shape.points))]


def _refuse_hidden_formulas(records: Records, options: ReadOptions) -> None:
    named = battery_columns(records)
    if named and not any(map(records.filled, named)) and "battery" not in options.columns:
        raise InputError(
            f"{records.names[named[0]]!r} is empty, or holds formulas with no stored values. "
            "Let a spreadsheet program calculate and save it.",
            column_option("battery", "do without it", NO_COLUMN),
        )
