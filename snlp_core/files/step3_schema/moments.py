"""Times in a table: which columns hold them, and their order."""

import math
import re
from collections.abc import Callable, Sequence
from datetime import UTC, datetime
from functools import partial

from snlp_core.files.step1_source.columns import vocabulary, words
from snlp_core.files.step1_source.numbers import is_missing, is_number
from snlp_core.files.step1_source.records import Records

TIME_WORDS = vocabulary(
    "timestamp time datetime date ts epoch utc zeit zeitstempel uhrzeit datum messzeit "
    "horodatage heure fecha hora"
)
_EVENT_WORDS = vocabulary("when seen received recorded measured observed updated created")
_UNIT_WORDS = vocabulary("s sec seconds ms h hours step")
_OF_SOMETHING_ELSE = vocabulary(
    "install installed installation start end purchase purchased built alta deployed deployment zone "
    "battery run left remaining life up"
)
_MONTHS = "jan feb mar apr may jun jul aug sep oct nov dec"
_MONTH_NAME = re.compile(rf"({_MONTHS.replace(' ', '|')})[a-z]*\.?")
_CLOCK = re.compile(r"(\d{1,2}):(\d\d)(?::(\d\d(?:[.,]\d+)?))?\s*([ap]m)?")
_YEAR = re.compile(r"(?<!\d)(19|20)\d\d(?!\d)")
# A spreadsheet's days since 1900, digits such as 20250601, and seconds since 1970 down to nanoseconds.
_COUNTS = ((3e4, 7e4), (1.9e7, 2.1e7), (1.9e13, 2.1e13), *((6e8 * it, 4e9 * it) for it in (1, 1e3, 1e6, 1e9)))
_COLUMNS_TO_SEARCH = 100  # More finds dates in wider tables, and slows maps with thousands of tags.
DAY = 86_400  # seconds


def time_columns(records: Records) -> list[int]:
    """Return the columns that say when a row was written: one, or a date and a time of day.

    Its values must be times, unless its name says nothing else, as a simulation's "time (s)" does.
    """
    ranks = {}
    for column, name in enumerate(records.header):
        named = set(words(name))
        is_named = named & (TIME_WORDS | _EVENT_WORDS) and not named & _OF_SOMETHING_ELSE
        if not (is_named and records.filled(column)):
            continue
        cells = {cell for cell in set(records.column(column)) if not is_missing(cell)}
        is_time = _are_times(records.filled(column, 20))
        if is_time or named <= TIME_WORDS | _UNIT_WORDS:
            is_count = is_number(first := records.filled(column)[0]) and ":" not in first
            is_bare_count = is_count and not named & TIME_WORDS
            ranks[column] = (not is_time, "created" in named, is_bare_count, -len(cells))
    found = sorted(ranks, key=ranks.__getitem__)
    clocks = [it for it in found if _CLOCK.fullmatch(records.filled(it)[0].lower())]
    return [it for it in found if it not in clocks][:1] + clocks[:1]


def date_columns(records: Records) -> list[int]:
    """Return the columns that hold dates, whatever their names. A bare number needs a name to be one."""
    found = []
    for column, name in enumerate(records.header[:_COLUMNS_TO_SEARCH]):
        cells = records.filled(column, 5)
        is_written = cells and _YEAR.search(cells[0]) and not is_number(cells[0])
        if name and (is_written or (cells and TIME_WORDS & set(words(name)))) and _are_times(cells):
            found.append(column)
    return found


def readings_of(cells: Sequence[str]) -> list[list[float]]:
    """Return each way to read the cells as rough seconds: 01/02/2025 has two. An empty cell is -inf."""
    distinct = {cell for cell in cells if not is_missing(cell)}
    found = []
    written = [partial(_written, is_day_first=it) for it in (True, False)]
    parsers: list[Callable[[str], float]] = [_number, _iso, *written]
    for parse in parsers:
        try:
            moments = {cell: parse(cell) for cell in distinct}
        except (ValueError, OverflowError):
            continue
        found.append([moments.get(cell, -math.inf) for cell in cells])
        if parse in (_number, _iso):
            break
    return found


def _are_times(cells: list[str]) -> bool:
    try:
        numbers = [float(cell.replace(",", ".")) for cell in cells]
    except ValueError:
        return bool(readings_of(cells))
    return any(all(least <= it <= most for it in numbers) for least, most in _COUNTS)


def _number(cell: str) -> float:
    number = float(cell.replace(",", "."))
    return number * DAY if number < _COUNTS[1][1] else number


def _iso(cell: str) -> float:
    moment = datetime.fromisoformat(cell.removesuffix(" UTC"))
    return moment.replace(tzinfo=moment.tzinfo or UTC).timestamp()


def _written(cell: str, *, is_day_first: bool) -> float:
    text = cell[:60].lower()
    seconds = 0.0
    if clock := _CLOCK.search(text):
        hours = int(clock[1]) % 12 + 12 * (clock[4] == "pm") if clock[4] else int(clock[1])
        seconds = 3600 * hours + 60 * int(clock[2]) + float((clock[3] or "0").replace(",", "."))
        text = text[: clock.start()]
        if not text:
            return seconds
    parts = [int(it) for it in re.findall(r"\d+", text)]
    if named := _MONTH_NAME.search(text):
        month = _MONTHS.split().index(named[1]) + 1
        day, year = sorted(parts) if max(parts, default=0) > 31 else parts
    elif parts[:1] > [31]:
        year, month, day = parts
    elif is_day_first or "." in text:
        day, month, year = parts
    else:
        month, day, year = parts
    if not (1 <= month <= 12 and 1 <= day <= 31):
        raise ValueError(cell)
    return ((12 * year + month) * 31 + day) * DAY + seconds
