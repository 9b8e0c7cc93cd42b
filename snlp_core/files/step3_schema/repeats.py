"""Several rows that are readings of one sensor, as a logger writes them."""

import math
from collections.abc import Hashable, Sequence

from snlp_core.errors import InputError, Option
from snlp_core.files.step1_source.columns import chosen_column, column_option
from snlp_core.files.step1_source.numbers import is_missing, is_number, tidy
from snlp_core.files.step1_source.records import Records
from snlp_core.files.step1_source.sheet import Shape
from snlp_core.files.step3_schema.attributes import telling_apart
from snlp_core.files.step3_schema.batteries import battery_columns
from snlp_core.files.step3_schema.ids import device_columns, id_columns
from snlp_core.files.step3_schema.layer import Placed
from snlp_core.files.step3_schema.moments import date_columns, readings_of, time_columns
from snlp_core.files.step3_schema.options import ALL, EVERY_ROW, Diagnostics, ReadOptions
from snlp_core.files.step3_schema.vocabulary import is_working

_WANDER_DEGREES, _WANDER_METRES = 0.001, 100  # A receiver that stands still reports places this far apart.
_WAYS = Option("repeats", "last", "take each sensor's last row"), EVERY_ROW
_COLUMNS_TO_SEARCH = 100  # More finds labels in wider tables, and slows maps with thousands of tags.

Histories = list[list[int]]
"""Each sensor's rows, oldest first."""


def one_row_each(placed: Placed, options: ReadOptions, diagnostics: Diagnostics) -> Placed:
    """Return a row for each sensor, with its latest values."""
    times = _times(placed.records, options)
    if times and "id" not in options.columns and len(set(placed.records.ids)) in (1, len(placed.records)):
        placed = _named_by_device(placed, diagnostics)  # The id may number the rows.
    records = placed.records
    histories = _histories(placed, times, options, diagnostics)
    if len(histories) == len(records):
        diagnostics.account.use("time", records, *(times if "time" in options.columns else ()))
        return placed
    if not times and "time" not in options.columns:
        times = [it for it in date_columns(records) if _varies(records, it, histories)][:1]
    diagnostics.repeats = options.repeats or ("latest" if times else "last")
    if options.repeats == ALL:
        return placed
    if options.repeats == "first":
        histories = [rows[::-1] for rows in histories]
        which = "first row"
    elif options.repeats == "last" or not times:
        which = "last row"
    else:
        diagnostics.account.use("time", records, *times)
        histories = _in_time(placed, histories, times)
        which = f"latest reading by {records.names[times[0]]!r}"
    sensors = "1 sensor" if len(histories) == 1 else f"{len(histories):,} sensors"
    diagnostics.note(
        f"{len(records):,} rows are repeated readings of {sensors}, and each sensor's {which} was used.",
        EVERY_ROW,
    )
    merged = sorted(records.numbers[row] for rows in histories for row in rows[:-1])
    diagnostics.account.leave_out(f"merged into their sensor's {which}", merged)
    shapes = [
        next((placed.shapes[it] for it in reversed(rows) if placed.shapes[it]), Shape()) for rows in histories
    ]
    return placed._replace(records=records.merged(histories), shapes=shapes)


def _times(records: Records, options: ReadOptions) -> list[int]:
    if "time" not in options.columns:
        return time_columns(records)
    column = chosen_column(options.columns, "time", records.names)
    return [] if column is None else [column]


def _named_by_device(placed: Placed, diagnostics: Diagnostics) -> Placed:
    records = placed.records
    for column in device_columns(records)[:1]:
        diagnostics.account.forget("id")
        diagnostics.account.use("id", records, column)
        records = records.changed(ids=["" if is_missing(it) else str(it) for it in records.column(column)])
    return placed._replace(records=records)


def _histories(placed: Placed, times: list[int], options: ReadOptions, diagnostics: Diagnostics) -> Histories:
    records = placed.records
    ids = placed.records.ids
    if times:  # Whoever types a log spells a name in several ways.
        spellings = {name: tidy(name).casefold().rstrip(".") for name in set(ids)}
        ids = [spellings[name] for name in ids]
    if any(ids) and len(set(ids)) == len(ids):
        return [[row] for row in range(len(ids))]
    places = [tuple(shape.points) for shape in placed.shapes]
    is_log = bool(times) or options.repeats not in (None, ALL)
    # Two cameras on one pole may share a name.
    telling = telling_apart(records, options)
    if not is_log:
        telling += id_columns(records) + device_columns(records)
    elif "id" not in options.columns:
        telling += [it for it in device_columns(records) if _names_parts(records, it, times)]
    apart = list(zip(*map(records.column, telling), ids, strict=True))
    if not is_log:
        keys = [
            (*key, place) if key[-1] and place else None for key, place in zip(apart, places, strict=True)
        ]
        return _unless_labelled_apart(records, _grouped(keys), options, diagnostics)
    moments = list(zip(*map(records.column, times), strict=True)) or [(row,) for row in range(len(ids))]
    if not any(ids):
        histories = _grouped([(*key, it) if it else None for key, it in zip(apart, places, strict=True)])
        return _split_unless(histories, [len({moments[it] for it in rows}) > 1 for rows in histories])
    histories = _grouped([key if key[-1] else None for key in apart])
    if options.repeats:
        return histories
    stays = [_stays([places[row] for row in rows]) for rows in histories]
    for rows in (rows for rows, stay in zip(histories, stays, strict=True) if not stay):
        if len({moments[row] for row in rows}) == len(rows):
            diagnostics.repeats = ""
            raise InputError(
                f"{records.ids[rows[0]][:60]!r} has {len(rows)} rows, at different times and places.",
                Option("repeats", "latest", "take them as readings of one sensor"),
                EVERY_ROW,
            )
    return _split_unless(histories, stays)


def _names_parts(records: Records, column: int, times: list[int]) -> bool:
    """Tell whether the column parts rows of one id and moment, by values that each belong to one id."""
    cells = records.column(column)
    moments = [records.column(it) for it in times]
    is_own = len(set(zip(cells, records.ids, strict=True))) == len(set(cells)) and len(set(records.ids)) > 1
    shared = set(zip(records.ids, *moments, strict=True))
    return is_own and len(set(zip(cells, records.ids, *moments, strict=True))) > len(shared)


def _unless_labelled_apart(
    records: Records, histories: Histories, options: ReadOptions, diagnostics: Diagnostics
) -> Histories:
    """Keep the histories unless their rows differ in a label: those are sensors, or else a question."""
    repeated = [rows for rows in histories if len(rows) > 1]
    if not repeated or options.repeats:
        return histories
    known = {*battery_columns(records), *date_columns(records)}
    for column, name in enumerate(records.header[:_COLUMNS_TO_SEARCH]):
        cells = records.column(column)
        varying = (rows for rows in repeated if _varies(records, column, [rows]))
        first = [cells[row] for row in next(varying, [])]
        if not (name and first) or column in known:
            continue
        if any(is_number(it) or is_working(it) is not None for it in first):
            continue
        if len(set(cells)) == len(cells):
            diagnostics.account.use("second id", records, column)
            return [[row] for row in range(len(records))]
        diagnostics.repeats = ""
        raise InputError(
            f"Some rows share their id and their place, but differ in {name!r}, as {first[0][:30]!r} and "
            f"{first[-1][:30]!r} do. Are they one sensor or several?",
            *_WAYS,
        )
    return histories


def _varies(records: Records, column: int, histories: Histories) -> bool:
    cells = records.column(column)
    return any(len({cells[row] for row in rows if not is_missing(cells[row])}) > 1 for rows in histories)


def _grouped(keys: Sequence[Hashable | None]) -> Histories:
    """Group the rows by their keys. A row with no key stands alone."""
    groups: dict[Hashable, list[int]] = {}
    for row, key in enumerate(keys):
        groups.setdefault(row if key is None else key, []).append(row)
    return list(groups.values())


def _split_unless(histories: Histories, is_one: Sequence[bool]) -> Histories:
    split = ([rows] if one else [[row] for row in rows] for rows, one in zip(histories, is_one, strict=True))
    return sorted(rows for several in split for rows in several)


def _stays(places: list[tuple]) -> bool:
    points = [point for own in places for point in own]
    if len(points) < 2:
        return True
    x, y = points[0]
    is_projected = max(abs(x), abs(y)) > 100 * _WANDER_METRES
    wander = _WANDER_METRES if is_projected else _WANDER_DEGREES
    return all(math.dist(it, (x, y)) <= wander for it in points)


def _in_time(placed: Placed, histories: Histories, times: list[int]) -> Histories:
    records = placed.records
    cells = [" ".join(parts).strip() for parts in zip(*map(records.column, times), strict=True)]
    orders = [[sorted(rows, key=moments.__getitem__) for rows in histories] for moments in readings_of(cells)]
    name = records.names[times[0]]
    if not orders:
        other = column_option("time", "name another column")
        raise InputError(
            f"Sensors have several readings, and {name!r} holds times that cannot be read.", other, *_WAYS
        )
    if [rows[-1] for rows in orders[0]] != [rows[-1] for rows in orders[-1]]:
        raise InputError(
            f"Sensors have several readings, and a date such as {cells[0][:30]!r} in {name!r} may start with "
            "the day or the month. Write it as 2025-06-01.",
            *_WAYS,
        )
    return orders[0]
