"""What the two algorithms can claim for their schedules: a range, a proven bound and a reason to stop."""

from dataclasses import dataclass

from snlp_core.errors import InputError, OutOfTimeError
from snlp_core.geometry.frame import scenario_coverage
from snlp_core.model.result import Result
from snlp_core.model.scenario import Scenario
from snlp_core.model.schedule import Schedule
from snlp_core.paper.snapped_instance import SnappedInstance
from snlp_core.paper.stages import Stages
from snlp_core.runtime.budget import Budget
from snlp_core.runtime.stop import Stop
from snlp_core.solvers.metered import watching_all
from snlp_core.solvers.solution import Solution


@dataclass(frozen=True, eq=False, kw_only=True)
class StagedResult(Result):
    stages: Stages


def stages_of(result: Result) -> Stages | None:
    """None for another method, and where time ran out before the plane was cut."""
    return result.stages if isinstance(result, StagedResult) else None


def staged_result(
    scenario: Scenario, delta: float, schedule: Schedule, stages: Stages, budget: Budget
) -> StagedResult:
    wider = scenario.range * (1 + delta)
    upper_bound = stages.snapped.upper_bound if delta else stages.snapped_bound
    if not stages.goal:
        stop = Stop.NO_COVER
        if upper_bound:
            upper_bound = min(upper_bound, bound_with_no_cover(scenario, stages.snapped, budget))
    elif stages.unsettled_squares:
        stop = Stop.cut_short(budget)
    else:
        stop = Stop.FINISHED
    return StagedResult.of(
        scenario, "paper", schedule, range=wider, upper_bound=upper_bound, stop=stop, stages=stages
    )


def grid_result(
    scenario: Scenario, delta: float, schedule: Schedule, snapped: SnappedInstance, found: Solution
) -> Result:
    """The best schedule on the grid need not be the best at the wider range."""
    return Result.of(
        scenario,
        "grid",
        schedule,
        range=scenario.range * (1 + delta),
        upper_bound=snapped.upper_bound if delta else found.upper_bound,
        stop=Stop.FINISHED if delta and found.stop == Stop.OPTIMAL else found.stop,
    )


def bound_with_no_cover(scenario: Scenario, snapped: SnappedInstance, budget: Budget) -> float:
    """With no cover found it is worth a full look, to tell whether the wider range has one."""
    try:
        wider = scenario.stretched_to(scenario.range * (1 + snapped.snapping.delta))
        matrix = scenario_coverage(wider.by_option, budget).matrix
    except (InputError, OutOfTimeError):
        return snapped.upper_bound
    supply = watching_all(matrix, scenario.batteries, scenario.watchers, scenario.levels).supply
    return min(float(supply.min()), snapped.upper_bound)
