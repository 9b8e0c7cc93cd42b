"""A table of measured charges: which sensor each row is about, and what its battery still holds."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from snlp_core import limits
from snlp_core.arrays import Floats
from snlp_core.errors import InputError, Note, Option, options_of
from snlp_core.files.step1_source.columns import column_named, column_option, listing
from snlp_core.files.step1_source.records import Records, stacked
from snlp_core.files.step1_source.sheet import Shape, Sheet
from snlp_core.files.step2_formats.tables.table import NO_TABLE
from snlp_core.files.step3_schema.batteries import Batteries, read_batteries
from snlp_core.files.step3_schema.ids import with_ids
from snlp_core.files.step3_schema.layer import Placed
from snlp_core.files.step3_schema.options import ALL, EVERY_ROW, Diagnostics, ReadOptions, Role
from snlp_core.files.step3_schema.places import as_told
from snlp_core.files.step3_schema.repeats import one_row_each
from snlp_core.files.step3_schema.sheets import chosen_sheets
from snlp_core.model.scenario import Scenario

_WANTED = "Charges need a first row such as id,charge and then rows such as s1,40% or s1,12 days."
_IDS_NAMED = 5
_NAME_THE_IDS = column_option("id", "name the column of ids")
_COLUMNS_TO_SEARCH = 100  # More finds ids in wider tables, and slows maps with thousands of tags.


class Charges(NamedTuple):
    sensors: list[int]
    """The places, among the scenario's sensors, of those that were measured."""
    batteries: Batteries


def read_charges(
    sheets: Sequence[Sheet], scenario: Scenario, full: Floats, options: ReadOptions, diagnostics: Diagnostics
) -> Charges:
    """Read the charges of the scenario's sensors. A percentage is of the sensor's `full` battery."""
    ids = scenario.ids
    account = diagnostics.account
    chosen = chosen_sheets(sheets, Role.BATTERIES, options, diagnostics)
    for note in (note for sheet in chosen for note in sheet.notes):
        diagnostics.note(note)
    if skipped := [number for sheet in chosen for numbers in sheet.skipped.values() for number in numbers]:
        diagnostics.note(
            f"Rows that look like titles or remarks were left out: {len(skipped):,}, "
            f"starting with row {skipped[0]}."
        )
    account.records = stacked([sheet.records for sheet in chosen])
    limits.ROWS.check(len(account.records))
    for name in options.unused:
        column_named(name, account.records.names)
    place_of = {name: place for place, name in enumerate(ids)}
    header = account.records.header
    is_headless = not any(header) or (header[0] in place_of and header[-1][:1].isdecimal())
    if is_headless and not options.columns:
        raise InputError(f"It has no header. {_WANTED}")
    records = _identified(as_told(account.records, options), ids, options, diagnostics)
    rows = _of_known_sensors(Placed(records, [Shape.at(0, 0)] * len(records)), place_of, diagnostics)
    rows = _one_row_each(rows, options, diagnostics)
    sensors = np.array([place_of[name] for name in rows.records.ids])
    currents = None if scenario.awake_currents is None else scenario.awake_currents[sensors]
    batteries = read_batteries(rows.records, options, diagnostics, full[sensors], currents)
    is_measured = ~np.isnan(batteries.times)
    if not is_measured.any():
        raise InputError("It has no column of charges.", column_option("battery", "name one"))
    if not is_measured.all():
        empty = [rows.records.ids[row] for row in np.flatnonzero(~is_measured).tolist()]
        diagnostics.note(f"Rows with no charge were left out: {len(empty):,} ({named(empty)}).")
        rows.only(np.flatnonzero(is_measured).tolist(), "with no charge", account)
    account.used = account.made = int(is_measured.sum())
    return Charges(sensors[is_measured].tolist(), Batteries(*(it[is_measured] for it in batteries)))


def as_flaw_of_charges(flaw: str) -> str:
    """Reword why a file cannot be opened, where that speaks of coordinates, which charges do not need."""
    return flaw.replace(NO_TABLE, f"It has no header, or only spaces between its cells. {_WANTED}")


def named(ids: Sequence[str]) -> str:
    return listing([repr(name[:26]) for name in ids[: _IDS_NAMED + 1]], _IDS_NAMED)


def _identified(
    records: Records, ids: Sequence[str], options: ReadOptions, diagnostics: Diagnostics
) -> Records:
    """Give the rows their ids, in the scenario's spelling. Any column that names its sensors may serve."""
    counts = Counter(name.casefold() for name in ids)
    spellings = {name.casefold(): name for name in ids if counts[name.casefold()] == 1} | {
        it: it for it in ids
    }

    def spelt(cells: Sequence[str]) -> list[str]:
        return [spellings.get(cell) or spellings.get(cell.casefold(), str(cell)) for cell in cells]

    records = with_ids(records, options, diagnostics.account)
    known = set(ids)
    if known.isdisjoint(spelt(records.ids)) and "id" not in options.columns:
        for column in range(min(len(records.header), _COLUMNS_TO_SEARCH)):
            cells = spelt(records.column(column))
            # Numbers could match by chance, unless they come first.
            matches = [it for it in cells if it in known and (column == 0 or not it.isdecimal())]
            if 2 * len(matches) > len(cells):
                diagnostics.account.forget("id")
                diagnostics.account.use("id", records, column)
                return records.changed(ids=cells)
    return records.changed(ids=spelt(records.ids))


def _of_known_sensors(rows: Placed, place_of: dict[str, int], diagnostics: Diagnostics) -> Placed:
    ids = rows.records.ids
    if not any(ids):
        raise InputError("It has no column of ids, and charges go by id.", _NAME_THE_IDS)
    unknown = list(dict.fromkeys(name for name in ids if name and name not in place_of))
    kept = [row for row, name in enumerate(ids) if name in place_of]
    if not kept:
        own = f"which has {named(list(place_of))}" if place_of else "which has no sensors"
        raise InputError(f"None of its ids ({named(unknown)}) is in the scenario, {own}.", _NAME_THE_IDS)
    if unknown:
        diagnostics.note(f"Unknown ids were left out: {len(unknown):,} ({named(unknown)}).")
    if nameless := [row for row, name in enumerate(ids) if not name]:
        first = rows.records.label(nameless[0])
        diagnostics.note(f"Rows with no id were left out: {len(nameless):,}, starting with {first}.")
    return rows.only(kept, "with no id of the scenario", diagnostics.account)


def _one_row_each(rows: Placed, options: ReadOptions, diagnostics: Diagnostics) -> Placed:
    """Return each sensor's latest row. A sensor has one battery, so its rows cannot all count."""
    if not (twice := _repeated(rows)):
        return rows
    diagnostics.note(f"Ids that are given more than once: {len(twice):,} ({named(twice)}).")
    known_ids = replace(options, columns={"id": "", **options.columns})
    if options.repeats != ALL:
        rows = one_row_each(rows, known_ids, diagnostics)
    diagnostics.notes[:] = [
        Note(it, *(own for own in options_of(it) if own != EVERY_ROW)) for it in diagnostics.notes
    ]
    if twice := _repeated(rows):
        last = Option("repeats", "last", "take each sensor's last row")
        raise InputError(f"Sensor {twice[0][:40]!r} has several rows, but only one battery.", last)
    return rows


def _repeated(rows: Placed) -> list[str]:
    return [name for name, times in Counter(rows.records.ids).items() if times > 1]
