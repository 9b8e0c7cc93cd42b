"""What else could be done, each way solved in full: watch less, add sensors, or see farther."""

import math
from contextlib import suppress
from dataclasses import replace
from typing import NamedTuple

from snlp_core import limits
from snlp_core.analysis.planner.hardware import SensorLife
from snlp_core.analysis.planner.plans import PlacementOptions, Proposal, plan_for_lifetime
from snlp_core.analysis.reach import reachable_share, round_up, with_all_connected
from snlp_core.analysis.study import Study, solve_and_study, study_of_result
from snlp_core.errors import InputError, OutOfTimeError
from snlp_core.geometry.links import stranded
from snlp_core.methods.on_the_matrix import problem_of
from snlp_core.model.demand import targets_needed
from snlp_core.model.scenario import Scenario
from snlp_core.model.settings import Settings
from snlp_core.runtime.budget import Budget

FIRST_ANSWER = Settings(method="exact", is_quick=True, time_limit=limits.APP_FIRST_SOLVE)
"""The settings that give the best schedule known at the stated range."""

_OFFERED_SHARES = (0.99, 0.95, 0.9, 0.8)
_CHARTED_SHARES = (1.0, 0.99, 0.98, 0.95, 0.9, 0.85, 0.8, 0.7)
_RANGE_FACTORS = (1.1, 1.25, 1.5, 2.0)
_SECONDS_TO_PLAN = 3.0  # More may find a smaller plan, while the user waits.
_SECONDS_WITH_OVERHEADS = 8.0  # Such a plan takes several searches.
_GAIN_WITH_OVERHEADS = 0.7  # of one more battery's watch. Asking for all of it often takes two at each place.
_TO_CLOSE_A_GAP = 0.5  # of a battery


class Idea(NamedTuple):
    kind: str
    """share, sensors, radio or range."""
    share: float = 1.0


class Way(NamedTuple):
    idea: Idea
    study: Study | None
    """The study of the changed scenario, or None where it could not be worked out."""
    proposal: Proposal | None = None


def ideas_for(today: Study) -> list[Idea]:
    scenario = today.scenario
    if not scenario.batteries.any():
        return []
    shares = _OFFERED_SHARES if today.gap is None else (reachable_share(scenario), *_OFFERED_SHARES)
    most = scenario.share if today.gap is None else shares[0]
    smaller = _distinct(scenario, [scenario.share, *(share for share in shares if 0 < share <= most)])[1:]
    ideas = [Idea("share", share) for share in smaller[:2]]
    ideas += [Idea("sensors")] if scenario.has_plain_drains else []
    ideas += [Idea("radio")] if len(stranded(scenario).sensors) else []
    return ideas if today.gap is not None and today.gap.distance == math.inf else [*ideas, Idea("range")]


def shares_to_chart(scenario: Scenario) -> list[float]:
    """Return the scenario's share and others up to all that is in reach, largest first."""
    most = reachable_share(scenario)
    others = {most, *_CHARTED_SHARES, round(0.9 * most, 2), round(0.8 * most, 2)}
    in_reach = sorted((share for share in others if 0 < share <= most), reverse=True)
    return sorted(_distinct(scenario, [scenario.share, *in_reach]), reverse=True)


def try_idea(today: Study, idea: Idea, budget: Budget) -> Way:
    """Carry an idea out and solve the changed scenario, in a time limit of its own."""
    scenario = today.scenario
    with suppress(InputError, OutOfTimeError):
        if idea.kind == "sensors":
            return _with_more_sensors(today, idea, budget)
        if idea.kind == "share":
            changed = replace(scenario, share=idea.share)
        elif idea.kind == "radio":
            changed = with_all_connected(scenario)
        else:
            changed = scenario.stretched_to(_wider_range(today, budget.renewed(FIRST_ANSWER.time_limit)))
        found = first_answer(changed, budget)
        is_unsolved = found.result.stop.is_cut_short and not found.result.lifetime
        return Way(idea, None if is_unsolved or found.result.is_refused else found)
    return Way(idea, None)


def gains_nothing(way: Way, today: Study) -> bool:
    """Return whether the way was worked out, and lasts no longer than today's schedule."""
    as_long = today.result.lifetime * (1 + limits.TOLERANCE)
    return way.study is not None and way.study.result.lifetime <= as_long


def first_answer(scenario: Scenario, budget: Budget) -> Study:
    return solve_and_study(scenario, FIRST_ANSWER, budget.renewed(FIRST_ANSWER.time_limit))


def study_of_plan(proposal: Proposal, budget: Budget) -> Study:
    """Return the study of the plan's own schedule, without solving again."""
    return study_of_result(proposal.scenario, FIRST_ANSWER, proposal.result, 0.0, budget)


def _with_more_sensors(today: Study, idea: Idea, budget: Budget) -> Way:
    """Plan enough sensors to last one more battery or, where there is a gap, to close it."""
    scenario = today.scenario
    new = SensorLife.of_new(scenario, scenario.typical_battery)
    gain = new.watch_from(today.result.lifetime)
    seconds = _SECONDS_TO_PLAN
    if scenario.has_overheads:
        gain *= _GAIN_WITH_OVERHEADS
        seconds = _SECONDS_WITH_OVERHEADS
    wanted = today.result.lifetime + gain if today.gap is None else _TO_CLOSE_A_GAP * new.usable
    proposal = plan_for_lifetime(scenario, wanted, PlacementOptions(), budget.renewed(seconds))
    if not (proposal.reached and proposal.added):
        return Way(idea, None)
    return Way(idea, study_of_plan(proposal, budget), proposal)


def _wider_range(today: Study, budget: Budget) -> float:
    """Return the least range that covers, or else the first that gives the bottleneck one more battery."""
    if today.gap is not None:
        return round_up(today.gap.distance)
    scenario = today.scenario
    usable = SensorLife.of_new(scenario, scenario.typical_battery).usable
    wanted = (today.result.upper_bound + usable) * (1 - 1e-9)
    ranges = [round_up(factor * scenario.range, 3) for factor in _RANGE_FACTORS]
    for wider in ranges[:-1]:
        if problem_of(scenario.stretched_to(wider), budget).bottleneck_bound().value >= wanted:
            return wider
    return ranges[-1]


def _distinct(scenario: Scenario, shares: list[float]) -> list[float]:
    """Drop each share that asks for as many targets as an earlier one."""
    first: dict[float, float] = {}
    for share in shares:
        asked = share if scenario.targets is None else targets_needed(len(scenario.targets), share)
        first.setdefault(asked, share)
    return list(first.values())
