"""Sleep drain for the methods that know nothing of it: they run on batteries that have it set aside."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from snlp_core.errors import OutOfTimeError
from snlp_core.limits import consistent_bound
from snlp_core.model.result import Result
from snlp_core.model.scenario import Scenario
from snlp_core.model.schedule import Schedule
from snlp_core.paper.context import ExecutionContext
from snlp_core.paper.results import StagedResult, stages_of
from snlp_core.runtime.stop import Stop
from snlp_core.solvers.hardware.horizon import batteries_until, within_horizon
from snlp_core.solvers.solution import CLOSE_ENOUGH

Run = Callable[[Scenario, ExecutionContext], Result]


def run_with_sleep(run: Run, scenario: Scenario, context: ExecutionContext) -> Result:
    """Run the method. With sleep drain, run it a few times, and return its longest schedule that pays for it.

    Its bounds on smaller batteries prove nothing for the real ones, so those of a first run on the whole
    batteries take their place.
    """
    if "sleep" not in scenario.features:
        return run(scenario, context)
    budget = context.budget
    ideal = run(awake_until(scenario, 0), replace(context, budget=budget.for_fraction(1 / 3)))
    if not ideal.lifetime:
        return ideal

    def run_until(horizon: float) -> Result:
        # The cache holds squares with the whole batteries.
        own = ExecutionContext(budget.for_fraction(1 / 2), context.workers)
        try:
            return run(awake_until(scenario, horizon), own)
        except OutOfTimeError:
            return replace(ideal, schedule=Schedule.empty(), stop=Stop.cut_short(budget))

    if (found := within_horizon(run_until, ideal.lifetime, budget)) is None:
        raise OutOfTimeError
    return _with_bounds_of(ideal, found)


def awake_until(scenario: Scenario, horizon: float) -> Scenario:
    """Return the ideal scenario whose schedules are valid for this one, if they end by the horizon."""
    most_drain = np.inf if scenario.radio is not None else float(scenario.any_levels.drains.max())
    batteries = batteries_until(horizon, scenario.usable_batteries, scenario.sleep_drains, most_drain)
    ideal = scenario.ideal
    return replace(ideal, sensors=ideal.sensors.with_columns(battery=batteries))


def _with_bounds_of(ideal: Result, found: Result) -> Result:
    if found.stop == Stop.OPTIMAL and found.lifetime >= ideal.upper_bound * CLOSE_ENOUGH:
        stop = Stop.OPTIMAL
    else:
        stop = next((it.stop for it in (found, ideal) if it.stop.is_cut_short), Stop.FINISHED)
    found = replace(found, upper_bound=consistent_bound(found.lifetime, ideal.upper_bound), stop=stop)
    if not isinstance(found, StagedResult):
        return found
    whole = stages_of(ideal)
    bound = ideal.upper_bound if whole is None else whole.bound_at_range_1
    return replace(found, stages=replace(found.stages, bound_without_sleep=bound))
