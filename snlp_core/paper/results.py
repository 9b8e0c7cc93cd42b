"""What the two algorithms can claim for their schedules: a range, a proven bound and a reason to stop."""

from dataclasses import dataclass

import numpy as np

from snlp_core.errors import InputError, OutOfTimeError
from snlp_core.geometry.frame import scenario_coverage
from snlp_core.model.levels import ONE_LEVEL
from snlp_core.model.result import Result
from snlp_core.model.scenario import Scenario
from snlp_core.model.schedule import Schedule
from snlp_core.paper.combine import take_turns
from snlp_core.paper.snapped_instance import SnappedInstance
from snlp_core.paper.stages import Stages
from snlp_core.runtime.budget import Budget
from snlp_core.runtime.stop import Stop
from snlp_core.solvers.problem import Problem
from snlp_core.solvers.solution import Solution

NO_PARTITION = (
    "No partition was finished, so this is not the paper's schedule: "
    "no sensor sleeps, unless it was merged with others."
)


@dataclass(frozen=True, eq=False, kw_only=True, repr=False)
class StagedResult(Result):
    stages: Stages


def stages_of(result: Result) -> Stages | None:
    """Return the stages, or None for another method and where no partition was finished in time."""
    return result.stages if isinstance(result, StagedResult) else None


def with_stages(result: Result) -> StagedResult:
    """Return a result of Algorithm 4.3 that has its stages, or raise `OutOfTimeError`."""
    if not isinstance(result, StagedResult):
        raise OutOfTimeError
    return result


def staged_result(scenario: Scenario, schedule: Schedule, stages: Stages, budget: Budget) -> Result:
    delta = stages.snapping.delta
    wider = scenario.range * (1 + delta)
    upper_bound = stages.snapped.upper_bound if delta else stages.snapped_bound
    if not stages.goal:
        stop = Stop.NO_COVER
        if upper_bound:
            upper_bound = min(upper_bound, bound_with_no_cover(scenario, stages.snapped, budget))
    elif stages.unsettled_squares:
        if not stages.mean_lifetime:
            return all_on_result(scenario, stages.snapped, budget)
        stop = Stop.cut_short(budget)
    else:
        stop = Stop.FINISHED
    return StagedResult.of(
        scenario, "paper", schedule, range=wider, upper_bound=upper_bound, stop=stop, stages=stages
    )


def all_on_result(scenario: Scenario, snapped: SnappedInstance, budget: Budget) -> Result:
    """Return the answer for when time ran out before any partition was finished, if there is a cover."""
    if not snapped.all_on:
        raise OutOfTimeError
    snapping = snapped.snapping
    levels = snapping.levels or ONE_LEVEL
    lasts = snapping.batteries / levels.widest.drain
    widest = (np.arange(len(lasts)) + 1) * len(levels) - 1
    by_option = Schedule.merging(snapped.all_on, widest, np.zeros(len(lasts)), lasts)
    return Result.of(
        scenario,
        "paper",
        take_turns(by_option, snapping, scenario.usable_batteries),
        range=scenario.range * (1 + snapping.delta),
        upper_bound=snapped.upper_bound,
        stop=Stop.cut_short(budget),
        notes=(NO_PARTITION,),
    )


def grid_result(scenario: Scenario, schedule: Schedule, snapped: SnappedInstance, found: Solution) -> Result:
    """Return Algorithm 4.1's result. The best schedule on the grid need not be the best at range 1 + δ."""
    delta = snapped.snapping.delta
    return Result.of(
        scenario,
        "grid",
        schedule,
        range=scenario.range * (1 + delta),
        upper_bound=snapped.upper_bound if delta else found.upper_bound,
        stop=Stop.FINISHED if delta and found.stop == Stop.OPTIMAL else found.stop,
    )


def bound_with_no_cover(scenario: Scenario, snapped: SnappedInstance, budget: Budget) -> float:
    """Return the bottleneck bound at range 1 + δ, which tells whether that range has a cover."""
    try:
        wider = scenario.stretched_to(scenario.range * (1 + snapped.snapping.delta))
        matrix = scenario_coverage(wider.by_option, budget).matrix
    except (InputError, OutOfTimeError):
        return snapped.upper_bound
    supply = Problem.of(
        matrix, scenario.usable_batteries, watchers=scenario.watchers, levels=scenario.levels
    ).supply
    return min(float(supply.min()), snapped.upper_bound)
