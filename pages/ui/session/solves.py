"""One solve of a scenario, under one key, so that every page and download that asks gets the same study."""

from collections.abc import Callable, Hashable
from dataclasses import replace
from functools import partial
from typing import NamedTuple

import streamlit as st

from pages.ui.session.jobs import cache, run_cached
from pages.ui.session.warm_up import spares
from pages.ui.sites.site import Site
from pages.ui.text import refuse
from snlp_core.analysis.decisions.ways_out import FIRST_ANSWER
from snlp_core.analysis.study import Study, cache_of, solve_and_study, study_of_result
from snlp_core.errors import InputError, OutOfTimeError
from snlp_core.methods.registry import essential
from snlp_core.model.scenario import Scenario
from snlp_core.model.settings import Settings
from snlp_core.runtime.budget import UNLIMITED, Budget
from snlp_core.verifier.verdict import refusal_note

LATEST_PAPER_STUDY = "latest_paper_study"


class Solve(NamedTuple):
    key: Hashable
    work: Callable[[Budget], Study]
    seconds: float | None

    def awaited(self, *, may_fail: bool = False) -> Study:
        """Return the study, behind a progress bar if need be. A refused schedule ends the page."""
        found = run_cached(self.key, self.work, self.seconds, may_fail=may_fail)
        if found.result.is_refused:
            refuse(refusal_note(found.verdict))
        return found

    def now(self, budget: Budget = UNLIMITED) -> Study:
        """Return the study in any thread. A refused schedule raises `InputError`."""
        if (found := cache.get(self.key)) is None:
            found = self.work(budget.renewed(self.seconds))
            if budget.cancelled:  # The study may lack its last parts.
                raise OutOfTimeError
            cache.put(self.key, found)
        if found.result.is_refused:
            raise InputError(refusal_note(found.verdict))
        return found


def study_key(scenario: Scenario, settings: Settings) -> Hashable:
    return "study", scenario.fingerprint, essential(settings)


def plain_solve(scenario: Scenario, settings: Settings) -> Solve:
    """Return the solve by these settings. The paper's algorithm reuses the squares of its last one."""
    settings = essential(settings)
    key = study_key(scenario, settings)
    earlier = cache.get(st.session_state.get(LATEST_PAPER_STUDY))

    def work(budget: Budget) -> Study:
        squares = earlier and cache_of(earlier, scenario, settings)
        return spares.run(
            partial(solve_and_study, scenario, settings, cache=squares), budget, len(scenario.ids)
        )

    return Solve(key, work, settings.time_limit)


def promised_solve(site: Site, settings: Settings) -> Solve:
    """Return the exact solver's solve of a site, which gives the schedule that was promised in such slots.

    Only a search beyond the first answer replaces that, and only with a longer one.
    """
    scenario = site.version.scenario
    promise = site.version.promise
    fresh = plain_solve(scenario, settings)
    if promise is None or promise.slot != settings.slot:
        return fresh

    def work(budget: Budget) -> Study:
        promised = study_of_result(scenario, replace(FIRST_ANSWER, slot=promise.slot), promise, 0.0, budget)
        if not promised.verdict.valid:
            return fresh.work(budget)
        if settings.time_limit == FIRST_ANSWER.time_limit:
            return promised
        return max(fresh.work(budget), promised, key=lambda found: found.result.lifetime)

    # Another visitor's site may be the same, and yet have another promise or none.
    key = "promised", scenario.fingerprint, hash(site.text), settings.time_limit
    return fresh._replace(key=key, work=work)
