"""What an option costs, for a site that has prices."""

from collections.abc import Iterable
from functools import partial

from pages.ui.session.jobs import run_cached
from pages.ui.session.state import Visit
from pages.ui.text import aside
from snlp_core.analysis.costs import Cost
from snlp_core.analysis.decisions.outlook import Outlook
from snlp_core.analysis.decisions.ways_out import study_of_plan
from snlp_core.analysis.planner.plans import Proposal
from snlp_core.analysis.study import Study
from snlp_core.wording.outlooks import safe_cost_notes
from snlp_core.wording.timetables import WITHOUT_SLOTS


def cost_on_site(visit: Visit, study: Study, new: Iterable[str] = ()) -> Cost:
    """Return the cost of a study of the open site. What plans have added, and `new`, is still to buy."""
    version = visit.site.version
    start = version.timing and version.timing.start
    return Cost(study.scenario, study.result.lifetime, len({*version.added, *new}), start, study.renewal)


def cost_text(visit: Visit, study: Study, new: Iterable[str] = (), outlook: Outlook | None = None) -> str:
    cost = cost_on_site(visit, study, new)
    notes = safe_cost_notes(cost, cost.always_on(study.baseline), outlook)
    if notes and study.result.lifetime and visit.site.version.timing and study.result.slot is None:
        notes.append(WITHOUT_SLOTS)
    return " ".join(notes)


def say_cost(visit: Visit, study: Study) -> None:
    if study.scenario.costs.has_prices:
        aside(cost_text(visit, study))


def say_cost_of_plan(visit: Visit, proposal: Proposal) -> None:
    if proposal.scenario.costs.has_prices:
        key = "study of a plan", proposal.scenario.fingerprint, proposal.result.lifetime
        aside(cost_text(visit, run_cached(key, partial(study_of_plan, proposal)), proposal.new_ids))
