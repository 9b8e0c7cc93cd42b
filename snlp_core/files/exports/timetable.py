"""Who is on when, as a table, with dates if the start is known."""

import math
from bisect import bisect_right
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from datetime import datetime, timedelta
from fractions import Fraction
from itertools import count, pairwise

from snlp_core.errors import InputError
from snlp_core.files.exports.spreadsheet import csv_text
from snlp_core.limits import TOLERANCE
from snlp_core.model.result import Result
from snlp_core.model.time_units import AVERAGED, SECONDS, time_unit_named

_NEAREST_SINK = "(sink)"
_MICROSECOND = timedelta(microseconds=1)
_DATE_ERROR = TOLERANCE / 2  # of a sensor's time on a task
_INSTANT = 1e-9  # of the lifetime. The verifier counts no shorter pause as sleep.


def length_of(time_unit: str) -> timedelta | None:
    """Return the length of a unit of time, or None if it has no fixed one, as months do not."""
    unit = time_unit_named(time_unit)
    return None if unit is None or unit in AVERAGED else timedelta(seconds=SECONDS[unit])


def check_dates_possible(time_unit: str) -> timedelta:
    if (length := length_of(time_unit)) is None:
        found = f"this scenario's is {time_unit!r}" if time_unit else "this scenario names none"
        raise InputError(f"Dates need a time unit of seconds, minutes, hours, days or weeks, and {found}.")
    return length


def parse_start(text: str) -> datetime:
    try:
        return datetime.fromisoformat(text.strip())
    except ValueError as error:
        raise InputError(
            f"{text[:40]!r} is not a date. Write it as 2027-03-01, or 2027-03-01T08:00."
        ) from error


def timetable(
    result: Result, time_unit: str = "", start: datetime | None = None, warm_up: float = 0.0
) -> tuple[list[str], list[list]]:
    """Return the header, and a row for each interval under the user's own id.

    An interval also ends where its level or its next hop changes. With radio, a relay is on too.
    """
    in_unit = f" ({time_unit})" if time_unit else ""
    header = ["id", f"on{in_unit}", f"off{in_unit}"]
    rows: list[list] = [[name, *interval] for name, intervals in result.on.items() for interval in intervals]
    if result.levels or result.routes:
        header += ["level"] if result.levels else []
        header += ["task", "next hop"] if result.routes else []
        sink = _name_for_the_sink(result)
        rows = [row for name in result.routes or result.on for row in _duty_rows(result, name, sink)]
    if result.slot is not None:
        # Three slots of 0.1 should read 0.3.
        rows = [[name, float(f"{on:.15g}"), float(f"{off:.15g}"), *rest] for name, on, off, *rest in rows]
    wakes = _wakes(rows, warm_up, _INSTANT * result.lifetime) if warm_up else []
    dates = {} if start is None else _dates(rows, wakes, start, check_dates_possible(time_unit))
    dated = {"on date": 1, "off date": 2}
    if warm_up:
        dated["wake date"] = len(header)
        header.append(f"wake{in_unit}")
        rows = [[*row, wake] for row, wake in zip(rows, wakes, strict=True)]
    if start is None:
        return header, rows
    return [*header, *dated], [[*row, *(dates[row[column]] for column in dated.values())] for row in rows]


def _wakes(rows: Sequence[list], warm_up: float, instant: float) -> list[float]:
    """Return each row's start, less the warm-up if its sensor has slept for more than an instant."""
    asleep_since: dict[str, float] = {}
    wakes = []
    for name, on, off, *_ in rows:
        has_slept = on - asleep_since.get(name, 0.0) > instant
        wakes.append(float(f"{on - warm_up:.15g}") if has_slept else on)
        asleep_since[name] = off
    return wakes


def _name_for_the_sink(result: Result) -> str:
    """Return "(sink)", in more brackets if a sensor in the timetable has that id."""
    name = _NEAREST_SINK
    while name in result.routes:
        name = f"({name})"
    return name


def _duty_rows(result: Result, name: str, sink: str) -> Iterator[list]:
    on, levels, routes = (own.get(name, []) for own in (result.on, result.levels, result.routes))
    times = sorted({time for interval in (*on, *levels, *routes) for time in interval[:2]})
    for start, end in pairwise(times):
        watch, level, route = (_holding(own, start) for own in (on, levels, routes))
        if watch or route:
            row = [name, start, end]
            if result.levels:
                row.append(level[2] if level else None)
            if result.routes:
                row += ["watch" if watch else "relay", sink if route[2] is None else route[2]]
            yield row


def _holding(intervals: Sequence[tuple], time: float) -> tuple:
    """Return the interval that holds at that time, or an empty one."""
    latest = bisect_right(intervals, time, key=lambda interval: interval[0]) - 1
    return intervals[latest] if latest >= 0 and time < intervals[latest][1] else ()


def timetable_csv(
    result: Result, time_unit: str = "", start: datetime | None = None, warm_up: float = 0.0
) -> str:
    return csv_text(*timetable(result, time_unit, start, warm_up))


def date_at(start: datetime, unit: timedelta, time: float) -> str:
    """Return the date to the nearest second, on a clock that is never put forward or back."""
    return _date_text(start, _ticks(_seconds_at(start, unit, time), 0), 0)


def _dates(
    rows: Sequence[list], wakes: Sequence[float], start: datetime, unit: timedelta
) -> dict[float, str]:
    """Return a date for each time, with the fewest decimals that keep the rows' lengths and every warm-up.

    All get the same number, so that rounding keeps their order and opens no gap between two sensors.
    """
    times = {*wakes, *(time for row in rows for time in row[1:3])}
    seconds = {time: _seconds_at(start, unit, time) for time in times}
    warm_ups = [(wake, row[1]) for wake, row in zip(wakes, rows, strict=False) if wake < row[1]]
    for digits in count(0, 3):
        ticks = {time: _ticks(exact, digits) for time, exact in seconds.items()}
        keeps_warm_ups = all(ticks[wake] < ticks[on] for wake, on in warm_ups)
        if keeps_warm_ups and _keeps_lengths(rows, ticks, 10**digits * int(unit.total_seconds())):
            break
    return {time: _date_text(start, own, digits) for time, own in ticks.items()}


def _keeps_lengths(rows: Sequence[list], ticks: Mapping[float, int], ticks_a_unit: int) -> bool:
    """Return whether no row shrinks to nothing, and each sensor keeps its time at each level and task."""
    lengths = defaultdict[tuple, float](float)
    rounded = defaultdict[tuple, int](int)
    for name, on, off, *duty in rows:
        if on < off and ticks[on] == ticks[off]:
            return False
        lengths[name, *duty] += off - on
        rounded[name, *duty] += ticks[off] - ticks[on]
    return all(math.isclose(rounded[it] / ticks_a_unit, lengths[it], rel_tol=_DATE_ERROR) for it in lengths)


def _seconds_at(start: datetime, unit: timedelta, time: float) -> Fraction:
    """Return the exact seconds since the start's whole second. A `datetime` ends at microseconds."""
    return (start.microsecond + Fraction(time) * (unit // _MICROSECOND)) / 10**6


def _ticks(seconds: Fraction, digits: int) -> int:
    """Round to a count of the last decimal."""
    return math.floor(seconds * 10**digits + Fraction(1, 2))


def _date_text(start: datetime, ticks: int, digits: int) -> str:
    seconds, decimals = divmod(ticks, 10**digits)
    try:
        date = start.replace(microsecond=0) + timedelta(seconds=seconds)
    except OverflowError as error:
        raise InputError("The schedule runs past the year 9999, so it cannot have dates.") from error
    clock = date.replace(tzinfo=None).isoformat(" ")
    offset = date.isoformat(" ").removeprefix(clock)
    return f"{clock}.{decimals:0{digits}}{offset}" if digits else clock + offset
