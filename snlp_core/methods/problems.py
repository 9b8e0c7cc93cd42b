"""From a scenario to what a solver is given, and from a solver's covers to a schedule."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from snlp_core.arrays import Floats, Ints, Points
from snlp_core.geometry.frame import demanded_coverage
from snlp_core.geometry.links import links_of
from snlp_core.model.scenario import Scenario
from snlp_core.model.schedule import Choices, Schedule
from snlp_core.runtime.budget import Budget
from snlp_core.solvers.baselines.always_on import AllOn
from snlp_core.solvers.problem import Problem


def build_problem(scenario: Scenario, budget: Budget) -> tuple[Problem, Points]:
    """Build the solver's problem, and one witness point for each row of its matrix."""
    links = None if scenario.radio is None else links_of(scenario, scenario.radio)
    (matrix, witnesses), demand = demanded_coverage(scenario.by_option, budget)
    problem = Problem.of(matrix, scenario.usable_batteries, demand, scenario.watchers, scenario.levels, links)
    return problem, witnesses


def schedule_of(scenario: Scenario, problem: Problem, covers: Sequence[Ints], durations: Floats) -> Schedule:
    schedule = Schedule.from_covers([problem.energy.options_in(cover) for cover in covers], durations)
    if scenario.levels is not None:
        schedule = scenario.levels.by_sensor(schedule)
    return replace(schedule, routes=problem.energy.routes(covers, durations))


def all_on_schedule(scenario: Scenario, problem: Problem, running: AllOn, end: float) -> Schedule:
    lasts = running.plain.batteries
    schedule = Schedule.merging(end, np.arange(len(lasts)), np.zeros(len(lasts)), lasts)
    if (levels := scenario.levels) is not None:
        widest = np.full(len(schedule.sensors), levels.by_rank[-1])
        schedule = replace(schedule, levels=Choices(schedule.sensors, schedule.starts, schedule.ends, widest))
    if (routes := problem.energy.routes(*running.routed)) is not None:
        schedule = replace(schedule, routes=Choices.merging(end, *routes))
    return schedule
