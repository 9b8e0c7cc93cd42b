"""What a reader of a timetable must know, in plain words: its slots, its dates and its range."""

from datetime import datetime
from typing import NamedTuple

from snlp_core import limits
from snlp_core.analysis.study import Study
from snlp_core.errors import InputError
from snlp_core.files.exports.timetable import check_dates_possible, date_at
from snlp_core.model.result import Result
from snlp_core.model.scenario import Scenario
from snlp_core.verifier.verdict import Verdict
from snlp_core.wording.quantities import duration
from snlp_core.wording.summaries import range_assumed

WITHOUT_SLOTS = "These figures are without slots. The timetable in slots may end sooner."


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
    result = timetabled.study.result
    unit = timetabled.study.scenario.lifetime_unit
    note = (
        f"The timetable switches only at multiples of {duration(result.slot or 0, unit, 6)}, "
        f"and lasts {duration(result.lifetime, unit)}"
    )
    try:
        dates = dates_note(timetabled)
    except InputError as error:
        return f"{note}. {error}"
    return f"{note}, {dates}." if dates else f"{note}."


def range_warning(scenario: Scenario, result: Result, verdict: Verdict | None, remedy: str) -> str:
    """Return a warning that names the `remedy`, unless the schedule is known to work at the stated range."""
    needed = result.range if verdict is None else min(verdict.range_needed, result.range)
    if not result.lifetime or result.is_refused or needed <= scenario.range * (1 + limits.TOLERANCE):
        return ""
    return (
        f"This timetable counts on {range_assumed(scenario, result)}. At the stated range, expect gaps, "
        f"often nearly all the time. For one that needs no more, {remedy}."
    )
