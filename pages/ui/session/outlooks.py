"""A schedule's ideal figure and risk, under one key, so that the screen and the report give the same."""

from collections.abc import Hashable
from functools import partial

from pages.ui.session.jobs import cache, run_cached
from pages.ui.session.solves import study_key
from pages.ui.session.warm_up import spares
from snlp_core.analysis.decisions.outlook import Outlook, has_outlook, outlook_of
from snlp_core.analysis.risk.hazards import Hazards
from snlp_core.analysis.study import Study
from snlp_core.runtime.budget import UNLIMITED, Budget


def awaited_outlook(study: Study, hazards: Hazards) -> Outlook | None:
    """Return the study's outlook if it has one, behind a progress bar if need be."""
    if not has_outlook(study.scenario, study.result, hazards):
        return None
    return run_cached(_key(study, hazards), partial(_work, study, hazards))


def outlook_now(study: Study, hazards: Hazards) -> Outlook | None:
    """Return the study's outlook if it has one, in any thread."""
    if not has_outlook(study.scenario, study.result, hazards):
        return None
    return cache.get(_key(study, hazards)) or _work(study, hazards, UNLIMITED)


def _key(study: Study, hazards: Hazards) -> Hashable:
    schedule = study.result.schedule
    intervals = hash((schedule.sensors.tobytes(), schedule.starts.tobytes(), schedule.ends.tobytes()))
    return "outlook", study_key(study.scenario, study.settings), intervals, hazards


def _work(study: Study, hazards: Hazards, budget: Budget) -> Outlook:
    work = partial(outlook_of, study.scenario, study.settings, study.result, hazards)
    return spares.run(work, budget, len(study.scenario.ids))
