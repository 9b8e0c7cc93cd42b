"""Rows that each hold for a period. Sensors that follow one another were never in the field together."""

from itertools import permutations

import numpy as np

from snlp_core.arrays import Floats
from snlp_core.errors import InputError, Option
from snlp_core.files.step1_source.columns import chosen_column, column_option, vocabulary, words
from snlp_core.files.step1_source.records import Records
from snlp_core.files.step3_schema.layer import Placed
from snlp_core.files.step3_schema.moments import DAY, TIME_WORDS, date_columns, readings_of
from snlp_core.files.step3_schema.options import ALL, EVERY_ROW, Diagnostics, ReadOptions
from snlp_core.files.step3_schema.vocabulary import END, GONE

_OF_A_DEPLOYMENT = vocabulary("deployment deploy camera sensor event session period valid active at on de")
_OF_AN_EDIT = vocabulary("updated update edited edit modified changed next due")
_HANDOVER = 0.05  # of a period, by which the next may overlap it
_FEW_ENDED = 0.1  # of the rows; with fewer it is a register, and its end dates get only a note
_MOST_DATES = 6  # Columns. Every pair of them is tried, so the work grows with the square.


def in_the_field(rows: Placed, options: ReadOptions, diagnostics: Diagnostics) -> Placed:
    """Return the rows of the latest moment at which the most were in the field."""
    is_chosen = bool({"start", "end"} & options.columns.keys())
    records = rows.records
    found = [(pair, _periods(records, *pair)) for pair in _pairs(records, options)]
    if is_chosen and found and not found[0][1]:
        raise InputError("The start and the end must be times, with no end before its start.")
    found = [
        (pair, own) for pair, own in found if own and (is_chosen or _last_days(records, pair[1], *own[0]))
    ]
    if not found:
        return rows
    pair, periods = found[0]
    kept, *others = (_fullest(*period) for period in periods)
    if len(kept) == len(records) and not others and not is_chosen:
        return rows
    start, end = (records.names[column] for column in pair)
    if not (is_chosen or options.repeats or _names_an_end(end) or _follow_at_one_place(rows, *periods[0])):
        doubt = f"If {start!r} and {end!r} are times in the field, at most {len(kept):,} were at one time."
        diagnostics.repeats = ""
        take = Option("repeats", "latest", "take only those")
        if 3 * len(kept) <= 2 * len(records):
            raise InputError(doubt, take, EVERY_ROW)
        diagnostics.note(f"{doubt} All {len(records):,} were kept.", take, is_assumed=True)
        return rows
    diagnostics.account.use("start", records, pair[0])
    diagnostics.account.use("end", records, pair[1])
    diagnostics.repeats = options.repeats or "latest"
    rows = rows._replace(records=records.claimed(pair))
    if options.repeats == ALL or all(len(it) == len(records) for it in (kept, *others)):
        return rows
    if any(other != kept for other in others):
        raise InputError(f"The dates in {start!r} may start with the day or the month.", EVERY_ROW)
    day = records.column(pair[0])[max(kept, key=periods[0][0].__getitem__)][:30]
    diagnostics.note(
        f"By {start!r} and {end!r}, its {len(records):,} rows are deployments that follow one another. "
        f"At most {len(kept):,} were in the field at one time, and those of {day} were taken.",
        EVERY_ROW,
    )
    return rows.only(kept, f"not in the field on {day}", diagnostics.account)


def _pairs(records: Records, options: ReadOptions) -> list[tuple[int, int]]:
    """Return the columns that may be a start and an end. One named as an end comes first."""
    chosen = [
        chosen_column(options.columns, it, records.names) for it in ("start", "end") if it in options.columns
    ]
    if None in chosen:
        return []
    if len(chosen) == 1:
        raise InputError("A period needs a start and an end.", column_option("start=NAME,end", "name both"))
    dates = [it for it in chosen if it is not None] or date_columns(records)[:_MOST_DATES]
    pairs = [(start, end) for start, end in permutations(dates, 2)]
    return pairs[:1] if chosen else sorted(pairs, key=lambda it: not _names_an_end(records.header[it[1]]))


def _periods(records: Records, start: int, end: int) -> list[tuple[Floats, Floats]]:
    """Return the starts and ends, for each way to read the dates in which no row ends before it starts."""
    found: list[tuple[Floats, Floats]] = []
    for moments in readings_of([*records.column(start), *records.column(end)]):
        starts, ends = np.reshape(moments, (2, -1))
        ends[np.isinf(ends)] = np.inf
        if (starts <= ends).all() and not any(np.array_equal(starts, it[0]) for it in found):
            found.append((starts, ends))
    return found


def _last_days(records: Records, end: int, starts: Floats, ends: Floats) -> bool:
    """Tell whether enough periods have ended, and after days, to be deployments."""
    named = set(words(records.header[end]))
    has_ended = np.isfinite(ends)
    if named & _OF_AN_EDIT or (named & GONE and not has_ended.all()):  # The latter's rows go by their status.
        return False
    return bool(has_ended.mean() >= _FEW_ENDED and np.median((ends - starts)[has_ended]) > DAY)


def _follow_at_one_place(rows: Placed, starts: Floats, ends: Floats) -> bool:
    last_ends: dict[tuple, float] = {}
    for row in np.argsort(starts).tolist():
        place = tuple(rows.shapes[row].points)
        if place and last_ends.get(place, np.inf) <= starts[row] + DAY:
            return True
        last_ends[place] = ends[row]
    return False


def _names_an_end(name: str) -> bool:
    named = set(words(name))
    return bool(named & (END | GONE)) and named <= END | GONE | TIME_WORDS | _OF_A_DEPLOYMENT


def _fullest(starts: Floats, ends: Floats) -> list[int]:
    ends = np.nextafter(ends - _HANDOVER * np.nan_to_num(ends - starts, posinf=0), np.inf)
    moments = np.sort(starts)
    counts = np.searchsorted(moments, moments, "right") - np.searchsorted(np.sort(ends), moments, "right")
    moment = moments[counts == counts.max()][-1]
    return np.flatnonzero((starts <= moment) & (moment < ends)).tolist()
