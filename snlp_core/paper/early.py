"""An answer when time runs out before any partition is finished. The paper has no time limit."""

from dataclasses import replace

import numpy as np

from snlp_core.errors import OutOfTimeError
from snlp_core.model.levels import ONE_LEVEL
from snlp_core.model.result import Result
from snlp_core.model.scenario import Scenario
from snlp_core.model.schedule import Schedule
from snlp_core.model.settings import Settings
from snlp_core.paper.algorithm import approximate
from snlp_core.paper.combine import take_turns
from snlp_core.paper.context import ExecutionContext
from snlp_core.paper.snapped_instance import SnappedInstance
from snlp_core.runtime.budget import Budget
from snlp_core.runtime.stop import Stop
from snlp_core.solvers.solution import Solver

NO_PARTITION = (
    "No partition was finished, so this is not the paper's schedule: "
    "no sensor sleeps, unless it was merged with others."
)


def approximate_in_time(
    scenario: Scenario, settings: Settings, solver: Solver, context: ExecutionContext
) -> Result:
    """`approximate`, but never empty-handed once it knows that a cover exists."""
    surveys: list[SnappedInstance] = []
    try:
        result = approximate(scenario, settings, solver, replace(context, on_survey=surveys.append))
    except OutOfTimeError:
        if not (surveys and surveys[0].all_on):
            raise
        return _all_on(scenario, surveys[0], context.budget)
    if result.stop.is_cut_short and not result.stages.mean_lifetime:
        return _all_on(scenario, surveys[0], context.budget)
    return result


def _all_on(scenario: Scenario, snapped: SnappedInstance, budget: Budget) -> Result:
    snapping, levels = snapped.snapping, snapped.snapping.levels or ONE_LEVEL
    lasts = snapping.batteries / levels.widest.drain
    widest = (np.arange(len(lasts)) + 1) * len(levels) - 1
    by_option = Schedule.merging(snapped.all_on, widest, np.zeros(len(lasts)), lasts)
    return Result.of(
        scenario,
        "paper",
        take_turns(by_option, snapping, scenario.batteries),
        range=scenario.range * (1 + snapping.delta),
        upper_bound=snapped.upper_bound,
        stop=Stop.cut_short(budget),
        notes=(NO_PARTITION,),
    )
