"""Downloads. Each file is made only when its button is pressed, from the schedules that the pages show."""

import mimetypes
from collections.abc import Callable
from contextlib import suppress
from functools import partial

import streamlit as st

from pages.ui.session.current_study import best_settings, best_solve, timetable_solve
from pages.ui.session.outlooks import outlook_now
from pages.ui.session.state import Visit
from pages.ui.text import aside
from snlp_core.analysis.decisions.decision import decide_from
from snlp_core.analysis.planner.plans import Proposal
from snlp_core.analysis.study import Study
from snlp_core.errors import InputError
from snlp_core.files.exports.timetable import timetable_csv
from snlp_core.files.stored.result_file import result_text
from snlp_core.runtime.budget import UNLIMITED
from snlp_core.views.exports.gif import race_gif
from snlp_core.views.exports.report import report_html
from snlp_core.wording.timetables import Timetabled, range_warning, usable_start


def download(label: str, name: str, make: Callable[[], str | bytes], key: str | None = None) -> None:
    kind = mimetypes.guess_type(name)[0] or "application/octet-stream"
    st.download_button(label, make, name, kind, key, on_click="ignore", width="stretch")


def report_download(visit: Visit, shown: Callable[[], Study], proposal: Proposal | None = None) -> None:
    """Offer the report on the site's timetable or else the study on screen. `proposal` is not yet applied."""
    version = visit.site.version
    best = best_solve(visit, visit.scenario, best_settings(visit))
    slotted = timetable_solve(visit) if version.timing and proposal is None else None

    def report() -> str:
        today = to_run = None
        with suppress(InputError):  # Some sites are too dense for the exact solver.
            today = best.now()
            to_run = slotted.now() if slotted and today.result.lifetime else None
        decision = decide_from(today, version.added, proposal, UNLIMITED)
        return report_html(
            to_run or shown(),
            decision,
            start=version.timing and version.timing.start,
            wants_slots=version.timing is not None,
            outlook_for=partial(outlook_now, hazards=version.hazards),
        )

    download("Report HTML", "report.html", report)


def result_downloads(visit: Visit, found: Study) -> None:
    timing = visit.site.version.timing
    start = usable_start(Timetabled(found, timing and timing.start))
    warning = range_warning(found.scenario, found.result, found.verdict, "use the Timetable view")
    if warning:
        aside(warning)
    with st.container(key="downloads", horizontal=True):
        report_download(visit, lambda: found)
        download("Animation GIF", "schedule.gif", lambda: race_gif(found))
        download(
            "Timetable without slots" if timing and not found.result.slot else "Timetable CSV",
            "timetable.csv",
            lambda: timetable_csv(
                found.result, found.scenario.time_unit, start, found.scenario.hardware.warm_up
            ),
        )
        download("Result JSON", "result.json", lambda: result_text(found.result))
