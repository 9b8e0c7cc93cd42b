"""A schedule in slots, with its dates, in plain words."""

from datetime import datetime
from typing import NamedTuple

from snlp_core.analysis.study import Study
from snlp_core.errors import InputError
from snlp_core.files.exports.timetable import check_dates_possible, date_at
from snlp_core.wording.quantities import duration


class Timetabled(NamedTuple):
    study: Study
    start: datetime | None


def dates_note(timetabled: Timetabled) -> str:
    """Return "from … to …", or nothing without a start. Dates that cannot be given raise `InputError`."""
    study, start = timetabled
    if start is None:
        return ""
    unit = check_dates_possible(study.scenario.time_unit)
    first, last = (date_at(start, unit, time).removesuffix(":00") for time in (0, study.result.lifetime))
    return f"from {first} to {last}"


def usable_start(timetabled: Timetabled) -> datetime | None:
    """Return the start, unless the schedule's unit or length allows no dates."""
    try:
        dates_note(timetabled)
    except InputError:
        return None
    return timetabled.start


def timetable_note(timetabled: Timetabled) -> str:
    result, unit = timetabled.study.result, timetabled.study.scenario.time_unit
    note = (
        f"The timetable switches only at multiples of {duration(result.slot or 0, unit, 6)}, "
        f"and lasts {duration(result.lifetime, unit)}"
    )
    try:
        dates = dates_note(timetabled)
    except InputError as error:
        return f"{note}. {error}"
    return f"{note}, {dates}." if dates else f"{note}."
