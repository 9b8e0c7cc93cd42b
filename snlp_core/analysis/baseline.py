"""What happens with all sensors always on, which every schedule is held against."""

from typing import NamedTuple

import numpy as np

from snlp_core.analysis.thin_spot import ThinSpot, thin_spot
from snlp_core.arrays import Points
from snlp_core.errors import InputError, OutOfTimeError
from snlp_core.methods.problems import all_on_schedule, build_problem
from snlp_core.model.scenario import Scenario
from snlp_core.model.schedule import Schedule
from snlp_core.runtime.budget import Budget
from snlp_core.solvers.baselines.always_on import all_on, dark_times, first_dark
from snlp_core.solvers.problem import Problem
from snlp_core.verifier.farthest import Gap
from snlp_core.verifier.moments import ShareOverTime

_SECONDS = 5  # More give denser networks a baseline, and delay their result.


class Baseline(NamedTuple):
    blackout: Gap
    """When and where the watch fails."""
    shares: ShareOverTime | None
    """For partial coverage: what is watched until then."""
    thin: ThinSpot | None
    schedule: Schedule
    """It goes on after the blackout."""


def problem_in_time(scenario: Scenario, budget: Budget) -> tuple[Problem, Points] | None:
    """Build the problem and its witnesses within a time limit of its own, or return None if too dense."""
    try:
        return build_problem(scenario, budget.renewed(_SECONDS))
    except (InputError, OutOfTimeError):
        return None


def baseline(scenario: Scenario, given: Problem, witnesses: Points, until: float = 0.0) -> Baseline | None:
    """Run all sensors at once, and follow radio routes up to `until`. None if that takes too long."""
    running = all_on(given, budget := Budget.starting_now(_SECONDS), until)
    if scenario.radio is not None and budget.spent:
        return None
    problem = running.plain
    schedule = all_on_schedule(scenario, given, running, float(problem.batteries.max(initial=0)))
    lifetime, row = first_dark(problem)
    blackout = Gap(scenario.range, lifetime, *witnesses[row].tolist())
    if (demand := problem.demand) is None:
        return Baseline(blackout, None, thin_spot(given, witnesses, lifetime), schedule)
    times, moment = np.unique(np.append(0.0, np.minimum(dark_times(problem), lifetime)), return_inverse=True)
    dark = np.cumsum(np.bincount(moment[1:], demand.weights, len(times))) / demand.weights.sum()
    return Baseline(blackout, ShareOverTime(times, 1 - dark[:-1]), None, schedule)
