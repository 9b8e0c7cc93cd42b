"""Solves for the sliders' next steps, while the server has nothing else to do."""

import math
import time
from collections.abc import Hashable, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace

import streamlit as st

from pages.ui.session.jobs import POLL_SECONDS, Job
from pages.ui.session.solves import Solve, plain_solve
from pages.ui.session.state import Visit
from pages.ui.session.turns import turns
from pages.ui.session.warm_up import compiled
from snlp_core import limits
from snlp_core.analysis.study import Study
from snlp_core.errors import InputError, OutOfTimeError
from snlp_core.methods.registry import checked, essential
from snlp_core.model.settings import Settings
from snlp_core.runtime.budget import Budget

SLIDER_STEP = 0.01
_HEAD_START = 0.1  # seconds for the page to be sent and drawn; with more, a quick hand finds nothing ahead
_QUIET_SECONDS = 2  # with no other visitor's run; with fewer, a small class pays for solves that nobody sees
_SLOWEST_SOLVE = 0.25  # seconds; with more, larger sites gain, and a visitor costs more
_LONGEST_WORK = 1.0  # seconds for all the neighbours
_MOST_INTERVALS = 20_000  # in a schedule; larger scenes would hold up a slow line


@dataclass
class Traffic:
    """When the visitors' runs began, as far as is needed to tell whether one of them is alone."""

    _latest: tuple[Hashable, float] = None, -math.inf
    _others_at: float = -math.inf
    """The start of the last run that was not the latest visitor's."""

    def note_run(self, visitor: Hashable) -> None:
        before, began = self._latest
        if before != visitor:
            self._others_at = began
        self._latest = visitor, time.monotonic()

    def is_alone(self, visitor: Hashable) -> bool:
        return self._latest[0] == visitor and time.monotonic() > self._others_at + _QUIET_SECONDS


traffic = Traffic()


def neighbours(settings: Settings) -> list[Settings]:
    """Return the settings one step away on the sliders of ε and δ, where the method reads them."""
    found = []
    for name in ("epsilon", "delta"):
        for step in (SLIDER_STEP, -SLIDER_STEP):
            with suppress(InputError):  # The slider ends here.
                value = round(getattr(settings, name) + step, 2)
                found.append(checked(replace(settings, **{name: value})))
    return [other for other in found if essential(other) != essential(settings)]


def studies_ahead(visit: Visit, shown: Study, visitor: Hashable) -> list[tuple[Settings, Study]]:
    """Return the neighbours of the study on show, each with its study. Call it once the page is drawn.

    Any new request, this visitor's or another's, ends the work.
    """
    if not (compiled.is_set() and _is_cheap(shown) and visit.settings.time_limit == limits.APP_FIRST_SOLVE):
        return []
    wanted = neighbours(visit.settings) if shown.settings == essential(visit.settings) else []
    turns.give_up()
    began = time.monotonic()

    def may_go_on() -> bool:
        st.session_state.get("tab")  # A look at the state is where the next run can interrupt this one.
        return traffic.is_alone(visitor) and time.monotonic() < began + _LONGEST_WORK

    while wanted and may_go_on() and time.monotonic() < began + _HEAD_START:
        time.sleep(POLL_SECONDS)
    if not (wanted and may_go_on()):
        return []
    solves = [plain_solve(visit.scenario, settings) for settings in wanted]
    job = Job("ahead", "ahead", lambda budget: _solve_each(solves, budget), None, is_light=False)
    try:
        while not job.is_done_within(POLL_SECONDS):
            if not may_go_on():
                return []
    finally:
        job.cancel.set()
    solved = zip(wanted, job.future.result(), strict=True)
    return [(settings, study) for settings, study in solved if study and _is_cheap(study)]


def _solve_each(solves: Sequence[Solve], budget: Budget) -> list[Study | None]:
    studies: list[Study | None] = []
    for solve in solves:
        budget.check()
        try:
            studies.append(solve.now(budget))
        except (InputError, OutOfTimeError):
            studies.append(None)  # The page says why, if the visitor goes there.
    return studies


def _is_cheap(study: Study) -> bool:
    return study.seconds <= _SLOWEST_SOLVE and len(study.result.schedule.sensors) <= _MOST_INTERVALS
