"""From rows to outlines: an area's parts, or buildings and walls."""

from collections.abc import Sequence
from itertools import groupby

import numpy as np

from snlp_core import limits
from snlp_core.arrays import Points
from snlp_core.errors import InputError
from snlp_core.files.step1_source import columns
from snlp_core.files.step1_source.pieces import chained, enclosed_by, is_closed, length_of
from snlp_core.files.step1_source.records import Records
from snlp_core.files.step1_source.sheet import Shape
from snlp_core.files.step3_schema.attributes import attribute_columns, lengths
from snlp_core.files.step3_schema.batteries import battery_columns
from snlp_core.files.step3_schema.layer import Layer, Placed
from snlp_core.files.step3_schema.options import Diagnostics, ReadOptions

# The widest gap that is closed, as a part of the length of the lines round it.
_BESIDE_POLYGONS = 0.05
_AMONG_LINES = 0.5
_BETWEEN_PIECES = 0.02
_BUILDING_TAGS = ("building", "building:part")


def radius_column(records: Records) -> int | None:
    return next((at for at, name in enumerate(records.header) if "radius" in columns.words(name)), None)


def with_circles(
    rows: Placed, options: ReadOptions, diagnostics: Diagnostics, layer: Layer, *, is_outline: bool
) -> Placed:
    """Return the rows with drawn circles as outlines. A drawing tool saves one as a point with a radius.

    Sensors have radii too. So a row must say "circle" among others that do not, unless the file `is_outline`.
    """
    records = rows.records
    is_chosen = "radius" in options.columns
    column = radius_column(records)
    if is_chosen:
        column = columns.chosen_column(options.columns, "radius", records.names)
    if column is None:
        return rows
    every = [
        {cell.lower() for cell in row}
        for row in zip(*map(records.column, range(len(records.header))), strict=True)
    ]
    sized = [
        at for at, cell in enumerate(records.column(column)) if cell.strip("0.") and rows.shapes[at].points
    ]
    marked = [row for row in sized if "circle" in every[row]]
    if is_outline and (is_chosen or not battery_columns(records)):
        marked = [row for row in sized if "circlemarker" not in every[row]]  # Its radius is in pixels.
    elif not is_outline and len(marked) == sum(bool(shape.points) for shape in rows.shapes):
        marked = []
    if not marked:
        return rows
    diagnostics.account.use("radius", records, column)
    shapes = list(rows.shapes)
    radii = lengths(records.take(marked), column, "radius", layer).tolist()
    for row, radius in zip(marked, radii, strict=True):
        if radius > 0:
            centres = [[np.array([it])] for it in shapes[row].points]
            shapes[row] = Shape(parts=centres, crs=shapes[row].crs, radius=radius)
    return rows._replace(shapes=shapes, lists_corners=False)


def add_area(
    rows: Placed, options: ReadOptions, diagnostics: Diagnostics, layer: Layer, *, is_surely_an_area: bool
) -> None:
    if not rows.lists_corners:
        _add_parts(rows.shapes, layer)
        lines = [line for it in rows.shapes for line in it.lines]
        _add_outlines(lines, layer, is_surely_an_area=is_surely_an_area)
        return
    records = rows.records
    column = columns.part_column(rows.records.header)
    if "part" in options.columns:
        column = columns.chosen_column(options.columns, "part", records.names)
    labels = [""] * len(records)
    if column is not None:
        diagnostics.account.use("part", records, column)
        labels = records.column(column)
    for _, own in groupby(range(len(labels)), key=labels.__getitem__):
        corners = np.array([rows.shapes[row].points[0] for row in own])
        layer.add_part([np.concatenate([corners, corners[:1]])])


def add_obstacles(rows: Placed, diagnostics: Diagnostics, layer: Layer) -> None:
    """Add polygons and closed lines with a building tag as buildings, and other lines as thin walls."""
    if rows.lists_corners:
        raise InputError(
            "It lists points. Obstacles are polygons and lines, as in GeoJSON or a column of WKT."
        )
    runs = (run for it in rows.shapes for own in (*it.parts, it.lines) for run in own)
    limits.WALL_CORNERS.check(sum(map(len, runs)))
    records = rows.records
    tags = [at for at, name in enumerate(records.header) if name.lower().rpartition(".")[2] in _BUILDING_TAGS]
    for row, shape in enumerate(rows.shapes):
        _add_parts([shape], layer)
        own = [it for it in tags if records.column(it)[row].lower() not in ("", "no")]
        for line in shape.lines:
            if own and is_closed(line):
                diagnostics.account.use("building", records, *own)
                layer.add_part([line])
            else:
                layer.add_line(line)
    if any(map(is_closed, layer.lines)):
        layer.note("Closed lines were taken as fences, so the ground inside them must still be watched.")
    if any(shape.has_height for shape in rows.shapes) or attribute_columns(records, "z"):
        layer.note("Its heights were not read: every obstacle has full height.")


def _add_parts(shapes: Sequence[Shape], layer: Layer) -> None:
    for shape in shapes:
        for rings in shape.parts:
            if shape.radius:
                layer.radii[len(layer.parts)] = shape.radius
                said = "A point with a radius was taken as a drawn circle, with a polygon just outside it."
                layer.note(said, columns.column_option("radius", "leave it out", columns.NO_COLUMN))
            layer.add_part(rings)


def _add_outlines(lines: Sequence[Points], layer: Layer, *, is_surely_an_area: bool) -> None:
    """Add closed paths and pieces that meet. If nothing else encloses ground, an area's open lines do."""
    has_polygons = bool(layer.parts)
    lines = [line for line in lines if len(line) > 1]
    rings = [line for line in lines if is_closed(line)]
    if rings:
        layer.note(f"Closed lines or paths were taken as outlines: {len(rings)}.")
    joined, loose = enclosed_by([line for line in lines if not is_closed(line)])
    widest = _AMONG_LINES if is_surely_an_area and not has_polygons else _BESIDE_POLYGONS
    left = []
    for chain in chained(loose, _BETWEEN_PIECES):
        path = np.concatenate(chain)
        if len(path) > 2 and np.hypot(*(path[0] - path[-1])) <= widest * length_of(path):
            (joined if len(chain) > 1 else rings).append(path)
        else:
            left.append(path)
    if is_surely_an_area and left and not (has_polygons or rings or joined):
        layer.note("It holds no polygon and no closed line, so its lines were joined across their gaps.")
        rings = [np.concatenate(chain) for chain in chained(left, np.inf)]
        left = []
    if joined:
        layer.note("Lines that meet end to end were joined into outlines.")
    if left:
        layer.note(f"Open lines enclose no ground, and were left out: {len(left)}.")
    for ring in (*rings, *joined):
        layer.add_part([ring])
