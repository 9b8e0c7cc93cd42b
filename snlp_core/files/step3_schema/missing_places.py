"""Rows with no place: a receiver with no fix writes 0, 0, and a second source of places may fill the gaps."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from functools import partial

import numpy as np

from snlp_core.arrays import Points
from snlp_core.errors import InputError, Option
from snlp_core.files.step1_source.columns import NAME_X_AND_Y, PLACING
from snlp_core.files.step1_source.numbers import is_missing
from snlp_core.files.step1_source.records import Records
from snlp_core.files.step1_source.sheet import Evidence, Shape
from snlp_core.files.step3_schema.coordinate_columns import disagreeing, named_pairs
from snlp_core.files.step3_schema.layer import Placed
from snlp_core.files.step3_schema.options import Account, Diagnostics, ReadOptions
from snlp_core.files.step3_schema.places import from_one_column, from_two_columns, place_columns
from snlp_core.model.projection import LON_LAT

_NO_FIX = 0.05  # degrees from 0, 0: a radio that blurs its place blurs that one too
_NEAREST = 0.5  # degrees; a projected system's origin is farther still


def with_gaps_filled(rows: Placed, options: ReadOptions, diagnostics: Diagnostics) -> Placed:
    """Fill in places from other columns, unless those contradict the first where both are filled."""
    if set(PLACING) & options.columns.keys() or all(rows.shapes):
        return rows
    records = rows.records
    for own, read in _sources(records):
        cells = records.column(own[0])
        if all(shape or is_missing(cell) for shape, cell in zip(rows.shapes, cells, strict=True)):
            continue
        name = "/".join(records.names[column] for column in own)
        try:
            spare = read(options, Diagnostics(account=Account(records)))
        except InputError as error:
            if len(own) == 2:  # Named coordinates are places, whatever is wrong with one of them.
                raise
            diagnostics.note(f"{name} could not fill the gaps among the places. {error}")
            continue
        spare = without_zeros(spare, options, Diagnostics())
        gaps = [row for row, shape in enumerate(rows.shapes) if not shape and spare.shapes[row]]
        if gaps and (filled := _filled(rows, spare, options)):
            diagnostics.note(f"Rows whose place is only in {name} were placed by it: {len(gaps):,}.")
            diagnostics.account.use("second place", records, *own)
            rows = filled
        elif gaps:
            doubt = "but nothing shows that it means the same as the first"
            diagnostics.note(f"Some rows have a place only in {name}, {doubt}: {len(gaps):,}.", NAME_X_AND_Y)
    return rows


def without_zeros(rows: Placed, options: ReadOptions, diagnostics: Diagnostics) -> Placed:
    """Empty the places at 0, 0 if all else lies far from there. On a plane the caller reads again."""
    points = _first_points(rows.shapes)
    is_zero = np.abs(points).max(axis=1, initial=0) <= _NO_FIX
    others = points[~is_zero & ~np.isnan(points[:, 0])]
    if not (is_zero.any() and len(others)):
        return rows
    if np.hypot(*others.T).min() <= max(_NEAREST, np.ptp(others, axis=0).max()):
        return rows
    diagnostics.zeros += int(is_zero.sum())
    if options.keeps_zero:
        return rows
    diagnostics.note(
        f"Places at or next to 0, 0 were left out, since a receiver with no fix writes that: "
        f"{is_zero.sum()}, starting with {rows.records.title(int(is_zero.argmax()))}.",
        Option("keep_zero", "", "keep them"),
    )
    shapes = [Shape() if zero else it for it, zero in zip(rows.shapes, is_zero, strict=True)]
    return rows._replace(shapes=shapes)


def _sources(
    records: Records,
) -> Iterator[tuple[Sequence[int], Callable[[ReadOptions, Diagnostics], Placed]]]:
    for pair in named_pairs(records):
        yield pair[:2], partial(from_two_columns, records, [pair])
    for column in place_columns(records):
        yield [column], partial(from_one_column, records, column)


def _filled(rows: Placed, spare: Placed, options: ReadOptions) -> Placed | None:
    """Return the rows with the spare's shapes in their gaps, if the two agree or both name their systems."""
    own, other = _system(rows, options), _system(spare, options)
    points, spares = _first_points(rows.shapes), _first_points(spare.shapes)
    if own and other and own != other:
        shapes = [replace(it, crs=it.crs or own) for it in rows.shapes]
    else:
        is_alike = (own, rows.unit) == (other, spare.unit) or not np.isnan(points + spares).all()
        if not is_alike or disagreeing(points, spares, LON_LAT in (own, other)):
            return None
        shapes = list(rows.shapes)
        other = next((it.crs for it in rows.shapes if it), None)
    extras = (replace(it, crs=it.crs or other) for it in spare.shapes)
    return rows._replace(shapes=[shape or extra for shape, extra in zip(shapes, extras, strict=True)])


def _system(rows: Placed, options: ReadOptions) -> str | None:
    unnamed = LON_LAT if rows.evidence in (Evidence.LABELS, Evidence.CUSTOM) else options.crs
    return next((shape.crs for shape in rows.shapes if shape and shape.crs), unnamed)


def _first_points(shapes: Sequence[Shape]) -> Points:
    nowhere = (np.nan, np.nan)
    return np.array([shape.points[0] if shape.points else nowhere for shape in shapes]).reshape(-1, 2)
