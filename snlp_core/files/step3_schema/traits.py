"""A sensor's own range, heading, view and height.

Beside --range these columns stay unread unless a flag asks for them, since they would change the
answer of a command that does not mention them.
"""

import math
from collections import Counter

import numpy as np

from snlp_core.arrays import Floats
from snlp_core.errors import InputError
from snlp_core.files.step1_source.columns import (
    METRES,
    TRAITS,
    all_words,
    chosen_column,
    length_unit,
    listing,
    quoted_argument,
)
from snlp_core.files.step1_source.numbers import is_missing
from snlp_core.files.step1_source.records import Records
from snlp_core.files.step3_schema.answers import Answers, Findings
from snlp_core.files.step3_schema.cells import column_numbers, filled_cells, mark_of
from snlp_core.files.step3_schema.compass import aim_in, meaning_of_o
from snlp_core.files.step3_schema.layer import Layer
from snlp_core.files.step3_schema.trait_names import trait_columns
from snlp_core.model.sensors import ALL_ROUND

_WHY_UNREAD = {
    "range": "all sensors have one range. --columns {choice} reads it.",
    "heading": "every sensor sees all round. --view DEGREES reads it.",
    "view": "it takes no part. --columns {choice} reads it.",
    "z": "distances are measured on the flat map. --dimensions 3 reads heights.",
}


def traits_of(records: Records, answers: Answers, findings: Findings, layer: Layer) -> dict[str, Floats]:
    """A number or NaN for each row, by the name of the sensors' column."""
    found = {trait: trait_columns(records, trait) for trait in TRAITS}
    findings.traits = {trait: records.names[own[0]] for trait, own in found.items() if own}
    read = _columns_to_read(records, answers, found)
    for trait, own in found.items():
        unread = [records.names[it] for it in own if it not in read.values()]
        if unread and trait not in answers.columns:
            why = (
                f"{records.names[read[trait]]!r} was."
                if trait in read
                else _WHY_UNREAD[trait].format(choice=quoted_argument(trait + "={}", unread[0]))
            )
            names = listing([repr(name) for name in unread], 5)
            layer.note(f"{names} {'were' if unread[1:] else 'was'} not read: {why}")
    if not answers.has_range and "range" not in read:
        raise InputError("It has no column of ranges. Give --range, or name one with --columns range=NAME.")
    values = {
        trait: _lengths(records, read[trait], trait, layer) for trait in ("range", "z") if trait in read
    }
    if answers.view is not None and "heading" not in read:
        layer.note(
            "It has no column of headings, so every sensor sees all round. --columns heading=NAME names one."
        )
    return values | _aims(records, read, answers.view, layer)


def heights_of(records: Records, answers: Answers, layer: Layer) -> dict[str, Floats]:
    """For targets."""
    found = trait_columns(records, "z")
    column = _named(records, answers, "z") if "z" in answers.columns else next(iter(found), None)
    if column is not None and answers.dimensions == 3:
        return {"z": _lengths(records, column, "z", layer)}
    if column is not None:
        layer.note(f"{records.names[column]!r} was not read: {_WHY_UNREAD['z']}")
    return {}


def _columns_to_read(records: Records, answers: Answers, found: dict[str, list[int]]) -> dict[str, int]:
    named = {trait: _named(records, answers, trait) for trait in TRAITS if trait in answers.columns}
    if named.get("z") is not None and answers.dimensions != 3:
        raise InputError("Heights count only in three dimensions. Add --dimensions 3.")
    is_aimed = not answers.has_range or named.get("heading") is not None or named.get("view") is not None
    is_wanted = {
        "range": not answers.has_range,
        "heading": is_aimed or answers.view is not None,
        "view": is_aimed and answers.view is None,
        "z": answers.dimensions == 3,
    }
    read = {trait: own[0] for trait, own in found.items() if own and is_wanted[trait]} | named
    return {trait: column for trait, column in read.items() if column is not None}


def _named(records: Records, answers: Answers, trait: str) -> int | None:
    column = chosen_column(answers.columns, trait, records.names)
    if column is not None and not filled_cells(records, column, 1):
        raise InputError(f"No row has a value for {records.names[column]!r}, which was named as the {trait}.")
    return column


def _lengths(records: Records, column: int, trait: str, layer: Layer) -> Floats:
    values, units = column_numbers(records, column, layer.notes)
    unit = next(iter(units), length_unit(records.names[column]))
    if unit and unit not in METRES:
        raise InputError(f"{records.names[column]!r} is in {unit}, which is no length.")
    if trait == "range" and (values <= 0).any():
        raise records.refusal(int((values <= 0).argmax()), column, "is no range, which must be above 0")
    if trait == "z" and "depth" in all_words(records.names[column]):
        values = -values
    if unit:
        layer.units[trait] = unit
    return values


def _aims(records: Records, read: dict[str, int], view: float | None, layer: Layer) -> dict[str, Floats]:
    if "heading" not in read and "view" not in read:
        return {}
    headings, views = np.full((2, len(records)), math.nan)
    if "heading" in read:
        headings, views = _headings(records, read["heading"], layer)
    if "view" in read:
        own = _views(records, read["view"], layer)
        views = np.where(np.isnan(own), views, own)
    if view is not None:
        views[np.isnan(views) & ~np.isnan(headings)] = view
    has_heading, has_view = ~np.isnan(headings), ~np.isnan(views)
    for rows, fate in (
        (~has_heading & ~has_view, "Sensors with no heading were taken to see all round"),
        (~has_heading & (views < ALL_ROUND), "Sensors with a view but no heading were taken to face north"),
        (
            has_heading & ~has_view,
            "Sensors with a heading but no view see all round, unless --view gives one",
        ),
    ):
        if rows.any():
            layer.note(
                f"{fate}: {rows.sum():,} of {len(rows):,}, starting with {records.label(int(rows.argmax()))}."
            )
    return {"heading": headings, "view": views}


def _headings(records: Records, column: int, layer: Layer) -> tuple[Floats, Floats]:
    """With the views that spans give."""
    cells, name = records.column(column), records.names[column]
    mark, letter_o = mark_of(records, column, cells), meaning_of_o(set(cells))
    aims = {cell: aim_in(cell.partition(";")[0], mark, letter_o) for cell in set(cells)}
    if unread := Counter(cell for cell in cells if aims[cell] is None and not is_missing(cell)):
        values = listing([repr(cell[:26]) for cell in unread], 5)
        if not any(aims.values()):
            raise InputError(f"{name!r} holds no degrees and no points of the compass, but {values}.")
        layer.note(f"In {name!r}, what is no heading was taken as missing: {values}.")
    if several := sum(";" in cell and aims[cell] is not None for cell in cells):
        layer.note(f"Where {name!r} lists several headings, the first was taken: {several:,}.")
    rows = [aims[cell] or (None, None) for cell in cells]
    headings, views = np.array(rows, float).reshape(-1, 2).T
    return _in_degrees(headings, name) % ALL_ROUND, views


def _views(records: Records, column: int, layer: Layer) -> Floats:
    views, units = column_numbers(records, column, layer.notes, angle=True)
    if units - {"°"}:
        raise InputError(f"{records.names[column]!r} is in {min(units - {'°'})}, which is no angle.")
    views = _in_degrees(views, records.names[column])
    if (wrong := (views <= 0) | (views > ALL_ROUND)).any():
        raise records.refusal(
            int(wrong.argmax()), column, "is no view, which must be above 0 and at most 360"
        )
    return views


def _in_degrees(angles: Floats, name: str) -> Floats:
    return np.round(angles * (180 / math.pi), 3) if {"rad", "radians"} & set(all_words(name)) else angles
