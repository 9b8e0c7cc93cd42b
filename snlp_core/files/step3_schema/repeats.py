"""Several rows that are readings of one sensor, as a logger writes them."""

import math
from collections.abc import Hashable, Sequence

from snlp_core.errors import InputError
from snlp_core.files.step1_source.columns import id_columns, vocabulary, words
from snlp_core.files.step1_source.numbers import is_missing
from snlp_core.files.step1_source.shape import Shape
from snlp_core.files.step3_schema.answers import ALL, Answers, Findings
from snlp_core.files.step3_schema.moments import readings_of, time_columns
from snlp_core.files.step3_schema.places import Placed
from snlp_core.files.step3_schema.trait_names import telling_apart

_DEVICE = vocabulary("sensor node mote device dev deveui eui serial mac station logger gerat capteur")
_IDENTITY = vocabulary("id name no nr number eui address")
_WANDER_DEGREES, _WANDER_METRES = 0.001, 100  # A receiver that stands still reports places this far apart.
_HOW = f"--repeats last or first takes one row of each, and --repeats {ALL} counts every row."

Histories = list[list[int]]
"""Each sensor's rows, oldest first."""


def one_row_each(
    placed: Placed, ids: Sequence[str], answers: Answers, findings: Findings
) -> tuple[Placed, Sequence[str]]:
    """With each sensor's latest values, and its id."""
    times = time_columns(placed.records)
    histories, ids = _histories(placed, ids, times, answers, findings)
    if len(histories) == len(placed.records):
        return placed, ids
    findings.repeats = answers.repeats or ("latest" if times else "last")
    if answers.repeats == ALL:
        return placed, ids
    if answers.repeats == "first":
        histories, which = [rows[::-1] for rows in histories], "first row"
    elif answers.repeats == "last" or not times:
        which = "last row"
    else:
        histories = _in_time(placed, histories, times)
        which = f"latest reading by {placed.records.names[times[0]]!r}"
    sensors = "1 sensor" if len(histories) == 1 else f"{len(histories):,} sensors"
    findings.note(
        f"{len(placed.records):,} rows are repeated readings of {sensors}, "
        f"and each sensor's "
        f"{which} was used. --repeats {ALL} counts every row."
    )
    shapes = [
        next((placed.shapes[it] for it in reversed(rows) if placed.shapes[it]), Shape()) for rows in histories
    ]
    merged = placed._replace(records=placed.records.merged(histories), shapes=shapes)
    return merged, [ids[rows[-1]] for rows in histories]


def _histories(
    placed: Placed, ids: Sequence[str], times: list[int], answers: Answers, findings: Findings
) -> tuple[Histories, Sequence[str]]:
    records, places = placed.records, [tuple(shape.points) for shape in placed.shapes]
    if times and "id" not in answers.columns and len(set(ids)) in (1, len(ids)):
        ids = _device_ids(placed) or ids  # The id may number the rows.
    # Two cameras on one pole may share a name.
    telling = telling_apart(records) + (
        [] if times or answers.repeats not in (None, ALL) else _serial_columns(placed)
    )
    apart = list(zip(*map(records.column, telling), ids, strict=True))
    if not times and answers.repeats in (None, ALL):
        return _grouped(
            [(*key, place) if key[-1] and place else None for key, place in zip(apart, places, strict=True)]
        ), ids
    moments = list(zip(*map(records.column, times), strict=True)) or [(row,) for row in range(len(ids))]
    if not any(ids):
        histories = _grouped(
            [(*key, place) if place else None for key, place in zip(apart, places, strict=True)]
        )
        return _split_unless(histories, [len({moments[it] for it in rows}) > 1 for rows in histories]), ids
    histories = _grouped([key if key[-1] else None for key in apart])
    if answers.repeats:
        return histories, ids
    stays = [_stays([places[row] for row in rows]) for rows in histories]
    for rows in (rows for rows, stay in zip(histories, stays, strict=True) if not stay):
        if len({moments[row] for row in rows}) == len(rows):
            findings.repeats = ""
            raise InputError(
                f"{ids[rows[0]][:60]!r} has {len(rows)} rows, at different times and places. "
                f"If they are readings "
                f"of one sensor, say --repeats latest. If they are different sensors, say --repeats {ALL}."
            )
    return _split_unless(histories, stays), ids


def _serial_columns(placed: Placed) -> list[int]:
    header = placed.records.header
    return id_columns(header) + [it for it, name in enumerate(header) if {"serial", "mac"} & set(words(name))]


def _device_ids(placed: Placed) -> list[str] | None:
    for column, name in enumerate(placed.records.header):
        found = set(words(name))
        if found & _DEVICE and found <= _DEVICE | _IDENTITY:
            return ["" if is_missing(it) else it for it in placed.records.column(column)]
    return None


def _grouped(keys: Sequence[Hashable | None]) -> Histories:
    """A row with no key stands alone."""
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
    return all(
        math.dist(it, (x, y)) <= (_WANDER_METRES if is_projected else _WANDER_DEGREES) for it in points
    )


def _in_time(placed: Placed, histories: Histories, times: list[int]) -> Histories:
    records = placed.records
    cells = [" ".join(parts).strip() for parts in zip(*map(records.column, times), strict=True)]
    orders = [[sorted(rows, key=moments.__getitem__) for rows in histories] for moments in readings_of(cells)]
    name = records.names[times[0]]
    if not orders:
        raise InputError(
            f"Sensors have several readings, and {name!r} holds times that cannot be read. {_HOW}"
        )
    if [rows[-1] for rows in orders[0]] != [rows[-1] for rows in orders[-1]]:
        raise InputError(
            f"Sensors have several readings, and a date such as {cells[0][:30]!r} in {name!r} may start with "
            f"the day or the month. Write it as 2025-06-01. Or {_HOW}"
        )
    return orders[0]
