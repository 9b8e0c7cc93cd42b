"""The order in time of a logger's rows."""

import re
from collections.abc import Sequence
from datetime import UTC, datetime

from snlp_core.files.step1_source.columns import vocabulary, words
from snlp_core.files.step1_source.numbers import is_missing
from snlp_core.files.step1_source.records import Records

_TIME_WORDS = vocabulary(
    "timestamp time datetime date ts epoch utc when seen received recorded measured observed updated created "
    "zeit zeitstempel uhrzeit datum messzeit horodatage heure fecha hora"
)
_OF_SOMETHING_ELSE = vocabulary(
    "install installed installation start end purchase purchased built alta deployed deployment zone "
    "battery run left remaining life up"
)
_MONTHS = "jan feb mar apr may jun jul aug sep oct nov dec"
_MONTH_NAME = re.compile(rf"({_MONTHS.replace(' ', '|')})[a-z]*\.?")
_CLOCK = re.compile(r"(\d{1,2}):(\d\d)(?::(\d\d(?:[.,]\d+)?))?\s*([ap]m)?")

Moment = tuple[float, ...]


def time_columns(records: Records) -> list[int]:
    """One column, or a date and a time of day."""
    named = [
        column
        for column, name in enumerate(records.header)
        if _TIME_WORDS & set(words(name)) and not _OF_SOMETHING_ELSE & set(words(name))
    ]
    named.sort(key=lambda it: ("created" in words(records.header[it]), -len(set(records.column(it)))))
    clocks = [it for it in named if _CLOCK.fullmatch(records.column(it)[0].lower())]
    dates = [it for it in named if it not in clocks]
    return dates[:1] + clocks[:1]


def readings_of(cells: Sequence[str]) -> list[list[Moment]]:
    """Each way in which all the cells can be put in order: 01/02/2025 has two. An empty cell is oldest."""
    distinct, found = {cell for cell in cells if not is_missing(cell)}, []
    for parse in (_number, _iso, _day_first, _month_first):
        try:
            moments = {cell: parse(cell) for cell in distinct}
        except (ValueError, OverflowError):
            continue
        found.append([moments.get(cell, ()) for cell in cells])
        if parse in (_number, _iso):
            break
    return found


def _number(cell: str) -> Moment:
    return (float(cell.replace(",", ".")),)


def _iso(cell: str) -> Moment:
    moment = datetime.fromisoformat(cell.removesuffix(" UTC"))
    return (moment.replace(tzinfo=moment.tzinfo or UTC).timestamp(),)


def _day_first(cell: str) -> Moment:
    return _written(cell, is_day_first=True)


def _month_first(cell: str) -> Moment:
    return _written(cell, is_day_first=False)


def _written(cell: str, *, is_day_first: bool) -> Moment:
    text, seconds = cell[:60].lower(), 0.0
    if clock := _CLOCK.search(text):
        hours = int(clock[1]) % 12 + 12 * (clock[4] == "pm") if clock[4] else int(clock[1])
        seconds = 3600 * hours + 60 * int(clock[2]) + float((clock[3] or "0").replace(",", "."))
        text = text[: clock.start()]
        if not text:
            return (seconds,)
    parts = [int(it) for it in re.findall(r"\d+", text)]
    if named := _MONTH_NAME.search(text):
        month, (day, year) = (
            _MONTHS.split().index(named[1]) + 1,
            sorted(parts) if max(parts, default=0) > 31 else parts,
        )
    elif parts[:1] > [31]:
        year, month, day = parts
    elif is_day_first or "." in text:
        day, month, year = parts
    else:
        month, day, year = parts
    if not (1 <= month <= 12 and 1 <= day <= 31):
        raise ValueError(cell)
    return year, month, day, seconds
