"""Trials: short runs of the exact solver with sensors added. Only these decide whether a layout works."""

import math
from copy import copy
from dataclasses import replace
from typing import NamedTuple

import numpy as np
import shapely

from snlp_core.arrays import Points, distinct_points
from snlp_core.errors import InputError
from snlp_core.geometry.frame import scenario_coverage
from snlp_core.limits import MATRIX_ENTRIES, TOLERANCE
from snlp_core.methods.problems import build_problem
from snlp_core.model.result import Result
from snlp_core.model.scenario import Scenario
from snlp_core.model.schedule import Schedule
from snlp_core.model.sensors import Sensors, unused_ids
from snlp_core.runtime.budget import Budget
from snlp_core.solvers.exact.exact import strategies_for
from snlp_core.solvers.portfolio import Portfolio
from snlp_core.solvers.problem import Bound, Problem
from snlp_core.solvers.solution import NO_COVERS, Goal, Solution, TimedCovers

REACHED = 1 - TOLERANCE / 10
"""A lifetime counts as reached at this fraction of it, which allows for rounding."""

# Work is counted in the solver's estimated seconds, so that no result depends on the clock. More of it
# accepts smaller plans on hard networks, and makes every trial slower.
_LEAST_WORK = 0.25
_WORK_AN_ENTRY = 1e-6  # of the coverage matrix, on top of the least
_MOST_WORK = 3.0
_FURTHER = 8.0  # times the work of a trial
_FURTHER_IF_PARTIAL = 2.0  # Under partial coverage the solver seldom ends before its work does.
_TIME_AS_GIVEN = 0.2  # of the budget, at most, for the given network. The search gets the rest.


class Trial(NamedTuple):
    scenario: Scenario
    places: Points
    """Where the new sensors stand. They come last in `scenario`."""
    problem: Problem
    witnesses: Points
    solution: Solution
    work: float

    @property
    def lifetime(self) -> float:
        return self.solution.lifetime

    @property
    def timed_covers(self) -> TimedCovers:
        return TimedCovers(self.solution.covers, self.solution.durations)

    def reaches(self, lifetime: float) -> bool:
        return self.lifetime >= lifetime * REACHED

    def rules_out(self, lifetime: float) -> bool:
        return self.solution.upper_bound < lifetime * REACHED

    def sensors_missing(self, lifetime: float, battery: float) -> float:
        """Return a lower bound on the sensors to add, since each adds at most its battery to the lifetime."""
        return (lifetime * REACHED - self.solution.upper_bound) / battery

    def result(self) -> Result:
        found = self.solution
        return Result.of(
            self.scenario,
            "exact",
            Schedule.from_covers(found.covers, found.durations),
            range=self.scenario.range,
            upper_bound=found.upper_bound,
            stop=found.stop,
        )


class _YesOrNo(Portfolio):
    """An exact solve that only decides whether a lifetime is possible, so a bound below it ends it too."""

    @property
    def settled(self) -> bool:
        return super().settled or self.bound.value < self._goal.wanted * REACHED


def try_sensors(given: Trial, new: Sensors, budget: Budget, wanted: float = math.inf) -> Trial:
    """Solve with the new sensors added, until `wanted` is reached or ruled out or the work is spent."""
    scenario = with_sensors(given.scenario, new)
    problem, witnesses = stacked_problem(scenario, budget)
    kind = Portfolio if wanted == math.inf else _YesOrNo
    portfolio = kind(problem, budget.part(), Goal(wanted=wanted))
    return Trial(scenario, new.positions, problem, witnesses, *run_briefly(portfolio, given.timed_covers))


def planners_refusal(scenario: Scenario) -> str:
    """Return why the planner cannot take the scenario, or "" if it can."""
    models = " or ".join(sorted(scenario.features & {"levels", "radio"}))
    advice = "Leave that out to plan, and put it back to solve the new network."
    return f"The planner cannot take {models}. {advice}" if models else ""


def check_plannable(scenario: Scenario) -> None:
    if reason := planners_refusal(scenario):
        raise InputError(reason)


def try_as_given(scenario: Scenario, budget: Budget) -> Trial:
    budget.report("Solving the network as it is", 0)
    problem, witnesses = stacked_problem(scenario, budget)
    portfolio = Portfolio(problem, budget.part(budget.seconds_left * _TIME_AS_GIVEN))
    return Trial(scenario, np.empty((0, 2)), problem, witnesses, *run_briefly(portfolio))


def solved_further(trial: Trial, budget: Budget) -> Trial:
    """Continue a trial with several times the work."""
    portfolio = Portfolio(trial.problem, budget.part())
    portfolio.prove(Bound(trial.solution.upper_bound, trial.solution.prices))
    effort = _FURTHER if trial.problem.demand is None else _FURTHER_IF_PARTIAL
    return trial._replace(solution=run_briefly(portfolio, trial.timed_covers, effort)[0])


def run_briefly(
    portfolio: Portfolio, known: TimedCovers = NO_COVERS, effort: float = 1.0
) -> tuple[Solution, float]:
    """Run the exact solver from known covers, for work that fits the size. Also return the work done."""
    portfolio.offer(known)
    to_build = _WORK_AN_ENTRY * portfolio.problem.matrix.nnz
    most_work = effort * min(_LEAST_WORK + to_build, _MOST_WORK)
    work = portfolio.run(strategies_for(portfolio.problem), most_work)
    return portfolio.solution(), work + to_build


def stacked_problem(scenario: Scenario, budget: Budget) -> tuple[Problem, Points]:
    """Build the problem and its witnesses. In the paper's model, sensors on one place share one disc."""
    places, place_of = distinct_points(scenario.positions)
    if len(places) == len(scenario.ids) or scenario.features:
        return build_problem(scenario, budget)
    one_a_place = replace(with_fixed_region(scenario), sensors=Sensors.of(places))
    matrix, witnesses = scenario_coverage(one_a_place, budget)
    MATRIX_ENTRIES.check(np.bincount(place_of)[matrix.indices].sum())
    return Problem.of(matrix[:, place_of], scenario.batteries), witnesses


def plain_sensors(scenario: Scenario, places: Points, battery: float) -> Sensors:
    return Sensors.of(places, unused_ids(scenario.ids, len(places), "new"), battery=battery)


def with_added(scenario: Scenario, places: Points, battery: float) -> Scenario:
    return with_sensors(scenario, plain_sensors(scenario, places, battery))


def with_sensors(scenario: Scenario, new: Sensors) -> Scenario:
    # A sensor outside a watched hull must not enlarge it. Shapely prepares in place, hence the copy.
    if scenario.watches_hull and not shapely.intersects_xy(copy(scenario.outline), new.positions).all():
        scenario = with_fixed_region(scenario)
    return replace(scenario, sensors=scenario.sensors.concat(new))


def with_fixed_region(scenario: Scenario) -> Scenario:
    """Turn a watched hull into an area, so that it stays as it is when sensors come or go."""
    return replace(scenario, area=scenario.outline) if scenario.watches_hull else scenario
