"""Schedule: a timetable that can be deployed, in whole slots and with dates."""

from dataclasses import replace
from datetime import date, datetime, time

import pandas as pd
import streamlit as st

from pages.ui.session.controls import bound, bound_clearable
from pages.ui.session.current_study import exact_solver_study, show_caveats, timetable_solve
from pages.ui.session.state import Visit
from pages.ui.shell.layout import picture_and_notes
from pages.ui.sites.version import FIRST_START, LAST_START, Timing, round_slot
from pages.ui.text import aside, figures, plain, say
from pages.ui.widgets.downloads import result_downloads
from pages.ui.widgets.maps import player
from snlp_core.analysis.study import Study
from snlp_core.errors import InputError
from snlp_core.files.exports.timetable import length_of, timetable
from snlp_core.model.settings import Settings
from snlp_core.views.scenes.playback import schedule_show
from snlp_core.wording import decisions, summaries
from snlp_core.wording.quantities import amount, with_unit
from snlp_core.wording.timetables import Timetabled, dates_note, usable_start

_ROWS_SHOWN = 5000
_MIDNIGHT = time(0)


def timetable_view(visit: Visit) -> None:
    free = exact_solver_study(visit)
    picture, notes = picture_and_notes(hands_on=True)
    with notes:
        start = _controls(visit)
    found = free
    if free.result.lifetime:
        try:
            found = timetable_solve(visit).awaited(may_fail=True)
        except InputError as error:
            notes.error(plain(f"{error} Shown is the schedule without slots."))
    with picture:
        player(schedule_show(found), "timetable_player")
    with notes:
        if found is not free:
            _findings(Timetabled(found, start), free)
        show_caveats(visit, found)
        result_downloads(visit, found)
    if found is not free:
        scenario = found.scenario
        start = usable_start(Timetabled(found, start))
        header, rows = timetable(found.result, scenario.time_unit, start, scenario.hardware.warm_up)
        st.dataframe(pd.DataFrame(rows[:_ROWS_SHOWN], columns=header), hide_index=True)
        if len(rows) > _ROWS_SHOWN:
            aside(f"These are the first {_ROWS_SHOWN:,} rows. The file has all {len(rows):,}.")


def _timing(visit: Visit) -> Timing:
    return visit.site.version.timing or Timing(round_slot(visit.scenario))


def _controls(visit: Visit) -> datetime | None:
    """Draw the controls for the slot and the start, and return the start if dates are possible."""
    scenario = visit.scenario
    slot, start = _timing(visit)

    def write(label: str, timing: Timing) -> None:
        visit.write(label, replace(visit.site.version, timing=timing))

    def set_slot(new: float) -> None:
        Settings(slot=new)  # It checks the slot.
        write("Change the slot", _timing(visit)._replace(slot=new))

    def set_start(day: date | None = None, hour: time | None = None) -> None:
        now = _timing(visit)
        hour = hour or (now.start.time() if now.start else _MIDNIGHT)
        new = min(datetime.combine(day, hour), LAST_START) if day else None
        write("Change the start", now._replace(start=new))

    st.number_input(
        plain(with_unit("Switch only at multiples of", scenario.lifetime_unit)),
        step=round_slot(scenario),
        format="%g",
        **bound("slot", float(slot), set_slot),
    )
    if length_of(scenario.time_unit) is None:
        aside("For dates, name a time unit under Design → Name: minutes, hours, days or weeks.")
        return None
    left, right = st.columns([3, 2], gap="xsmall")
    day = start and start.date()
    day_keywords = bound_clearable("start", day, set_start)
    left.date_input("Start, for dates", None, FIRST_START, LAST_START, format="YYYY-MM-DD", **day_keywords)
    hour_keywords = bound("start_time", start.time() if start else _MIDNIGHT, lambda new: set_start(day, new))
    right.time_input("At", disabled=start is None, **hour_keywords)
    return start


def _findings(timetabled: Timetabled, free: Study) -> None:
    found = timetabled.study
    scenario = found.scenario
    result = found.result
    figures(
        Lifetime=amount(result.lifetime, scenario.lifetime_unit),
        **{"Wake-ups": f"{decisions.wake_ups(result):,}"},
    )
    say(decisions.slot_note(scenario, result, free.result))
    aside(f"By the exact solver, and verified. {summaries.guarantee(scenario, result)}")
    try:
        if dates := dates_note(timetabled):
            say(f"The watch runs {dates}. The table is below the map.")
    except InputError as error:
        st.error(plain(str(error)))
