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
    """Offer the report, which opens with the study on screen. `proposal` is a plan not yet applied."""
    version = visit.site.version
    best = best_solve(visit, visit.scenario, best_settings(visit))
    slotted = timetable_solve(visit) if version.timing and proposal is None else None

    def report() -> str:
        today = timetabled = None
        with suppress(InputError):  # Some sites are too dense for the exact solver.
            today = best.now()
            if slotted and version.timing:
                timetabled = Timetabled(slotted.now(), version.timing.start)
        decision = decide_from(today, version.added, proposal, UNLIMITED)
        return report_html(
            shown(),
            decision,
            opens_with_study=True,
            timetabled=timetabled,
            start=version.timing and version.timing.start,
            outlook_for=partial(outlook_now, hazards=version.hazards),
        )

    download("Report HTML", "report.html", report)


def result_downloads(visit: Visit, found: Study, timetabled: Study | None = None) -> None:
    """Offer the result's files. The timetable is that of `found`, unless there is one in slots."""
    timed = timetabled or found
    timing = visit.site.version.timing
    start = usable_start(Timetabled(timed, timing and timing.start))
    warning = range_warning(timed.scenario, timed.result, timed.verdict, "use the Timetable view")
    if warning:
        aside(warning)
    with st.container(key="downloads", horizontal=True):
        report_download(visit, lambda: found)
        download("Animation GIF", "schedule.gif", lambda: race_gif(found))
        download(
            "Timetable without slots" if timing and not timed.result.slot else "Timetable CSV",
            "timetable.csv",
            lambda: timetable_csv(
                timed.result, timed.scenario.time_unit, start, timed.scenario.hardware.warm_up
            ),
        )
        download("Result JSON", "result.json", lambda: result_text(found.result))
