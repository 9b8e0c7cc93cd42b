"""A sensor's own range, heading, view and height.

Beside a range for all, these columns stay unread unless the user asks for them, since they would change
the answer of a command that does not mention them.
"""

import math
import re
from typing import Any

import numpy as np

from snlp_core.arrays import Floats
from snlp_core.errors import InputError, Option
from snlp_core.files.step1_source.columns import (
    ATTRIBUTES,
    METRES,
    all_words,
    chosen_column,
    column_option,
    length_unit,
    listing,
    vocabulary,
    words,
)
from snlp_core.files.step1_source.numbers import is_missing
from snlp_core.files.step1_source.records import Records
from snlp_core.files.step3_schema.cells import column_numbers, mark_of, named_column
from snlp_core.files.step3_schema.compass import Aim, aims_in, meaning_of_o
from snlp_core.files.step3_schema.layer import Layer
from snlp_core.files.step3_schema.options import Diagnostics, ReadOptions, Role
from snlp_core.files.step3_schema.vocabulary import PRICE_OR_PRIORITY
from snlp_core.model.sensors import ALL_ROUND

_IN_SPACE = Option("dimensions", "3", "read heights")
_A_VIEW = Option("view", "DEGREES", "give those with a heading a view")
_TO_READ = {"heading": _A_VIEW, "z": _IN_SPACE}
_TWO_HEADINGS = re.compile(r"\d+,(\d{3}|\d0|45)")  # Such as 0,180, which is hardly a decimal.
_WHY_UNREAD = {
    "range": "all sensors have one range",
    "heading": "every sensor sees all round",
    "view": "it takes no part",
    "z": "distances are measured on the flat map",
}
# The likeliest words come first.
_NAMES = {
    "range": "range radius reach reichweite portee alcance distance",
    "heading": "heading direction azimuth az bearing facing orientation richtung blickrichtung",
    "view": "fov hfov view viewangle aperture offnungswinkel sichtwinkel",
    "z": "z height hohe hoehe altura alt altitude elevation ele altitud depth",
}
_OF_SOMETHING_ELSE = {
    "range": vocabulary("radio comm comms communication tx transmission date time temp temperature voltage"),
    "heading": vocabulary("wind lat lon latitude longitude"),
    "view": vocabulary("vertical url street lft rt left right center centre count distance"),
    "z": vocabulary("image pixel px accel acc text mode"),
}
_OF_SIGHT = vocabulary("detection detect sensing trigger view viewing flash")
_TURNING = vocabulary("dome ptz panning")
_COUNT = vocabulary("count quantity qty anzahl quantite cantidad")


def attributes_of(
    records: Records, options: ReadOptions, diagnostics: Diagnostics, layer: Layer
) -> tuple[list[int], dict[str, Floats]]:
    """Return the row of each sensor, and its numbers by the sensors' column. Each heading is a sensor."""
    account = diagnostics.account
    found = {attribute: attribute_columns(records, attribute) for attribute in ATTRIBUTES}
    read = _columns_to_read(records, options, found)
    diagnostics.attributes = {it: records.names[read.get(it, own[0])] for it, own in found.items() if own}
    for attribute, column in read.items():
        account.use(attribute, records, column)
    if not options.has_range and "range" not in read:
        give = Option("range", "R", "give all sensors one")
        raise InputError("It has no column of ranges.", give, column_option("range", "name one"))
    if options.view is not None and "heading" not in read:
        said = "It has no column of headings, so every sensor sees all round."
        layer.note(said, column_option("heading", "name one"))
    aims: list[list[Aim]] = [[]] * len(records)
    if "heading" in read:
        others = [] if "heading" in options.columns else found["heading"][1:]
        aims = _headings(records, read["heading"], others, diagnostics)
    for attribute, own in found.items():
        unread = [records.names[it] for it in own if it not in account.roles]
        if unread and attribute not in options.columns:
            instead = diagnostics.attributes[attribute] if attribute in read else ""
            _note_unread(attribute, unread, instead, diagnostics)
    owners = [row for row, own in enumerate(aims) for _ in range(len(own) or 1)]
    values: dict[str, Floats] = {
        it: lengths(records, read[it], it, layer)[owners] for it in ("range", "z") if it in read
    }
    if "heading" in read or "view" in read:
        values |= _aims(records.take(owners), aims, read.get("view"), options.view, layer)
    return owners, values


def heights_of(
    records: Records, options: ReadOptions, diagnostics: Diagnostics, layer: Layer
) -> dict[str, Floats]:
    """Return the targets' heights, where those count."""
    found = attribute_columns(records, "z")
    column = named_column(records, options, "z") if "z" in options.columns else next(iter(found), None)
    diagnostics.attributes = {} if column is None else {"z": records.names[column]}
    if column is not None and options.dimensions == 3:
        diagnostics.account.use("z", records, column)
        return {"z": lengths(records, column, "z", layer)}
    if column is not None:
        _note_unread("z", [records.names[column]], "", diagnostics)
    return {}


def _note_unread(attribute: str, unread: list[str], instead: str, diagnostics: Diagnostics) -> None:
    said = f"{listing([repr(name) for name in unread], 5)} {'were' if unread[1:] else 'was'} not read"
    if instead:
        diagnostics.note(f"{said}: {instead!r} was.")
    else:
        option = _TO_READ.get(attribute, column_option(attribute, "read it", unread[0]))
        is_assumed = attribute in ("range", "heading")
        diagnostics.note(f"{said}: {_WHY_UNREAD[attribute]}.", option, is_assumed=is_assumed)


def _columns_to_read(records: Records, options: ReadOptions, found: dict[str, list[int]]) -> dict[str, int]:
    named = {it: named_column(records, options, it) for it in ATTRIBUTES if it in options.columns}
    if named.get("z") is not None and options.dimensions != 3:
        raise InputError("Heights count only in three dimensions.", _IN_SPACE)
    is_aimed = not options.has_range or named.get("heading") is not None or named.get("view") is not None
    is_wanted = {
        "range": not options.has_range,
        "heading": is_aimed or options.view is not None,
        "view": is_aimed and options.view is None,
        "z": options.dimensions == 3,
    }
    read = {attribute: own[0] for attribute, own in found.items() if own and is_wanted[attribute]} | named
    return {attribute: column for attribute, column in read.items() if column is not None}


def lengths(records: Records, column: int, attribute: str, layer: Layer) -> Floats:
    values, units = column_numbers(records, column, layer.notes)
    unit = next(iter(units), length_unit(records.names[column]))
    if unit and unit not in METRES:
        raise InputError(f"{records.names[column]!r} is in {unit}, which is no length.")
    if attribute != "z" and (values <= 0).any():
        raise records.refusal(
            int((values <= 0).argmax()), column, f"is no {attribute}, which must be above 0"
        )
    if attribute == "z" and "depth" in all_words(records.names[column]):
        values = -values
    if unit:
        layer.units[attribute] = unit
    return values


def _aims(
    records: Records, aims: list[list[Aim]], view_column: int | None, view: float | None, layer: Layer
) -> dict[str, Floats]:
    headings, views = np.array([aim for own in aims for aim in own or [Aim(math.nan)]], np.float64).T
    if view_column is not None:
        own = _views(records, view_column, layer)
        views = np.where(np.isnan(own), views, own)
    if view is not None:
        views[np.isnan(views) & ~np.isnan(headings)] = view
    has_heading = ~np.isnan(headings)
    has_view = ~np.isnan(views)
    for rows, fate, *options in (
        (~has_heading & ~has_view, "Sensors with no heading were taken to see all round"),
        (~has_heading & (views < ALL_ROUND), "Sensors with a view but no heading were taken to face north"),
        (has_heading & ~has_view, "Sensors with a heading but no view see all round", _A_VIEW),
    ):
        if rows.any():
            first = records.label(int(rows.argmax()))
            layer.note(f"{fate}: {rows.sum():,} of {len(rows):,}, starting with {first}.", *options)
    return {"heading": headings, "view": views}


def _headings(records: Records, column: int, others: list[int], diagnostics: Diagnostics) -> list[list[Aim]]:
    """Return each row's headings. Numbered columns add theirs. Another fills gaps, if it agrees."""
    aims = _column_of_headings(records, column, diagnostics.notes)
    name = records.names[column]
    if not any(aims):
        values = listing([repr(cell[:26]) for cell in dict.fromkeys(records.filled(column, 50))], 5)
        raise InputError(f"{name!r} holds no degrees and no points of the compass, but {values}.")
    for other in others:
        notes: list[str] = []
        both = list(zip(aims, _column_of_headings(records, other, notes), strict=True))
        if re.sub(r"[\W\d_]", "", name) == re.sub(r"[\W\d_]", "", records.names[other]):
            aims = [list(dict.fromkeys(own + more)) for own, more in both]
        elif any(more and not own for own, more in both) and all(a == b for a, b in both if a and b):
            notes.append(f"Where {name!r} is empty, {records.names[other]!r} gave the heading.")
            aims = [own or more for own, more in both]
        else:
            continue
        diagnostics.account.use("heading", records, other)
        diagnostics.notes += notes
    if several := sum(len(own) > 1 for own in aims):
        text = "Rows with several headings became a sensor for each, and each has the row's battery"
        diagnostics.note(f"{text}: {several:,}.", is_assumed=True)
    return aims


def _column_of_headings(records: Records, column: int, notes: list[str]) -> list[list[Aim]]:
    cells = records.column(column)
    name = records.names[column]
    mark = mark_of(records, column, cells)
    letter_o = meaning_of_o(set(cells))
    if records.mark != "," and all(_TWO_HEADINGS.fullmatch(cell) for cell in set(cells) if "," in cell):
        mark = "."
    aims = {
        cell: [
            it._replace(heading=_in_degrees(it.heading, name) % ALL_ROUND)
            for it in aims_in(cell, mark, letter_o)
        ]
        for cell in dict.fromkeys(cells)
    }
    if unread := [repr(cell[:26]) for cell, own in aims.items() if not (own or is_missing(cell))]:
        notes.append(f"In {name!r}, what is no heading was taken as missing: {listing(unread, 5)}.")
    return [aims[cell] for cell in cells]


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


def _in_degrees(angles: Any, name: str) -> Any:
    return np.round(angles * (180 / math.pi), 3) if {"rad", "radians"} & set(all_words(name)) else angles


def attribute_columns(records: Records, attribute: str) -> list[int]:
    """Return the columns that are named for the attribute and hold anything, the likeliest first."""
    known = _NAMES[attribute].split()
    ranked = []
    for column, name in enumerate(records.header):
        found = words(name)
        # A distance is a range only if it is one of sight.
        ranks = [
            at for at, it in enumerate(known) if it in found and (it != "distance" or _OF_SIGHT & set(found))
        ]
        if ranks and not _OF_SOMETHING_ELSE[attribute] & set(found) and records.filled(column):
            ranked.append((ranks[0], len(found), column))
    return [column for *_, column in sorted(ranked)]


def note_what_takes_no_part(records: Records, role: Role, diagnostics: Diagnostics) -> None:
    """Say so where a column looks as if it should change the answer, and does not."""
    for column, name in enumerate(records.header):
        named = set(words(name))
        if named & PRICE_OR_PRIORITY and records.filled(column):
            diagnostics.note(
                f"{name!r} may be a price or a priority, and was not read: all rows count alike."
            )
        if role != Role.SENSORS:
            continue
        if named & _COUNT and named <= _COUNT | {"sensor", "sensors"}:
            diagnostics.note(f"{name!r} was not read: each row is one sensor.")
        if named & {"type", "typ", "kind", "model", "camera", "mount"}:
            kinds = {cell for cell in set(records.column(column)) if _TURNING & set(words(cell))}
            if turning := sum(cell in kinds for cell in records.column(column)):
                diagnostics.note(
                    f"Dome or panning cameras, by {name!r}: {turning:,}. Each was taken to see its whole "
                    "view at once, which is all round if it has none. A real one may look one way at a time."
                )


def telling_apart(records: Records, options: ReadOptions) -> list[int]:
    """Return the columns in which two sensors at one place may differ."""
    known = vocabulary(_NAMES["heading"]) | {"fov", "z", "height", "depth", "floor"}
    chosen = [
        chosen_column(options.columns, it, records.names) for it in ("heading", "z") if it in options.columns
    ]
    named = [
        at for at, name in enumerate(records.header) if set(words(name)) & known and "wind" not in words(name)
    ]
    return named + [column for column in chosen if column is not None]
