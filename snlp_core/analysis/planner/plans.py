"""The two questions: the fewest sensors to add for a lifetime, and the longest lifetime for a count."""

from dataclasses import replace
from numbers import Integral

import numpy as np

from snlp_core import limits
from snlp_core.analysis.planner.directional.search import DirectionalFewest, DirectionalLongest
from snlp_core.analysis.planner.discs.fewest import DiscFewest
from snlp_core.analysis.planner.discs.longest import DiscLongest
from snlp_core.analysis.planner.options import PlacementOptions, check_duration
from snlp_core.analysis.planner.proposal import Proposal
from snlp_core.analysis.planner.real_plans import fewest_with_hardware, longest_with_hardware
from snlp_core.analysis.planner.search import NoPlanReason, Search
from snlp_core.analysis.planner.trials import Trial, check_plannable, solved_further, try_as_given
from snlp_core.errors import InputError, OutOfTimeError
from snlp_core.files.stored.scenario_file import scenario_document, scenario_from_document
from snlp_core.methods.solving import run_method
from snlp_core.model.scenario import Scenario
from snlp_core.model.sensors import ALL_ROUND
from snlp_core.model.settings import Settings
from snlp_core.runtime.budget import Budget
from snlp_core.verifier.verdict import verified, verify

__all__ = ["NoPlanReason", "PlacementOptions", "Proposal", "plan_for_count", "plan_for_lifetime"]

_TIME_TO_SEARCH = 0.85  # of the budget. The rest is for lengthening the best plan's schedule.


def plan_for_lifetime(
    scenario: Scenario, lifetime: float, options: PlacementOptions, budget: Budget
) -> Proposal:
    """Find as few new sensors as it can for the lifetime. A spent budget gives the best plan so far."""
    check_duration("lifetime", lifetime)
    check_plannable(scenario)
    if scenario.has_hardware:
        return _verified(fewest_with_hardware(_fewest, scenario, lifetime, options, budget))
    return _verified(_fewest(scenario, lifetime, options, budget))


def _fewest(scenario: Scenario, lifetime: float, options: PlacementOptions, budget: Budget) -> Proposal:
    given, unchanged = _start(scenario, options, lifetime, budget)
    if given is None:
        return unchanged
    if not given.reaches(lifetime) and not given.rules_out(lifetime):  # It may last as it is.
        given = solved_further(given, budget.part(budget.seconds_left / 5))
        unchanged = replace(unchanged, result=given.result(), given_lifetime=given.lifetime)
    if given.reaches(lifetime):
        return unchanged
    kind = DiscFewest if _are_equal_discs(scenario, options) else DirectionalFewest
    search = kind(given, options, budget.for_fraction(_TIME_TO_SEARCH), lifetime)
    return _searched(unchanged, search, budget)


def plan_for_count(scenario: Scenario, count: int, options: PlacementOptions, budget: Budget) -> Proposal:
    """Place exactly `count` new sensors for the longest lifetime that it can find within the budget."""
    if not isinstance(count, Integral) or count < 0:
        raise InputError(f"The count must be a whole number, 0 or more, not {count}.")
    limits.PLANNED_SENSORS.check(count)
    check_plannable(scenario)
    if scenario.has_hardware:
        return _verified(longest_with_hardware(_longest, scenario, count, options, budget))
    return _verified(_longest(scenario, count, options, budget))


def _longest(scenario: Scenario, count: int, options: PlacementOptions, budget: Budget) -> Proposal:
    given, unchanged = _start(scenario, options, None, budget)
    if given is None:
        return unchanged
    if not count:
        reason = None if given.lifetime else NoPlanReason.TOO_FEW
        return replace(unchanged, is_longest=given.reaches(given.solution.upper_bound), reason=reason)
    kind = DiscLongest if _are_equal_discs(scenario, options) else DirectionalLongest
    search = kind(given, options, budget.for_fraction(_TIME_TO_SEARCH), count)
    found = _searched(unchanged, search, budget)
    if not search.plans:
        return found
    if not found.result.lifetime:
        may_do_better = search.is_cut_short and not search.is_longest
        reason = NoPlanReason.OUT_OF_TIME if may_do_better else NoPlanReason.TOO_FEW
        return replace(found, least=0, reason=reason)
    if not np.array_equal(found.places, search.plans[-1].places):
        return replace(found, least=0, is_longest=False)  # The proofs are about the search's last plan.
    return found


def _verified(proposal: Proposal) -> Proposal:
    """Return the proposal, or no plan and no proof if the verifier refuses its schedule."""
    result, verdict = verified(proposal.scenario, proposal.result)
    if verdict.valid:
        return proposal
    return replace(proposal, result=result, least=0, is_longest=False, reason=NoPlanReason.REFUSED, gap=None)


def _are_equal_discs(scenario: Scenario, options: PlacementOptions) -> bool:
    return scenario.has_plain_sensors and options.view_for(scenario) >= ALL_ROUND


def _start(
    scenario: Scenario, options: PlacementOptions, wanted: float | None, budget: Budget
) -> tuple[Trial | None, Proposal]:
    """Return the given network's trial, unless time ran out, and the proposal that adds nothing."""
    try:
        given = try_as_given(scenario, budget)
        result = given.result()
    except OutOfTimeError:
        given = None
        result = run_method(scenario, Settings(method="exact"), budget)  # A proposal must have a result.
    return given, Proposal(
        given=scenario,
        scenario=scenario,
        options=options,
        result=result,
        given_lifetime=result.lifetime,
        wanted=wanted,
        is_cut_short=given is None,
        reason=NoPlanReason.OUT_OF_TIME if given is None else None,
    )


def _searched(unchanged: Proposal, search: Search, budget: Budget) -> Proposal:
    """Run the search, and propose its best plan that survives saving, or else its best, solved further."""
    search.run()
    found = replace(
        unchanged,
        least=search.least,
        is_longest=search.is_longest,
        is_cut_short=search.is_cut_short,
        reason=search.reason,
        gap=search.gap,
    )
    if not search.plans:
        return found
    best = next((plan for plan in reversed(search.plans) if _survives_saving(plan)), search.plans[-1])
    budget.report("Solving the plan", 1)
    best = solved_further(best, budget)
    return replace(found, scenario=best.scenario, added=len(best.places), result=best.result())


def _survives_saving(plan: Trial) -> bool:
    """Return False if a full-coverage plan on a real map fails once it is saved and projected afresh."""
    if plan.scenario.projection is None or plan.scenario.share < 1:
        return True
    reopened = scenario_from_document(scenario_document(plan.scenario), "The plan").scenario
    return verify(reopened, plan.result()).valid
