"""How the methods that see only the coverage matrix are run: with any durations, or in whole slots."""

from dataclasses import replace

import numpy as np

from snlp_core import limits
from snlp_core.errors import InputError
from snlp_core.methods.problems import all_on_schedule, build_problem, schedule_of
from snlp_core.model.result import Result
from snlp_core.model.scenario import Scenario
from snlp_core.model.schedule import Schedule
from snlp_core.model.settings import Settings
from snlp_core.paper.context import ExecutionContext
from snlp_core.runtime.budget import Budget
from snlp_core.runtime.notes import notes_to
from snlp_core.runtime.stop import Stop
from snlp_core.solvers.baselines.always_on import all_on, first_dark
from snlp_core.solvers.baselines.cardei_lp import solve_cardei_lp
from snlp_core.solvers.exact.exact import exact_solver
from snlp_core.solvers.hardware.overheads import Overheads
from snlp_core.solvers.hardware.search import solve_with_overheads
from snlp_core.solvers.problem import Problem
from snlp_core.solvers.solution import NO_GOAL, Solution, Solver
from snlp_core.solvers.timetabling.timetable import solve_in_slots, whole_slots


def run_solver(scenario: Scenario, settings: Settings, context: ExecutionContext, solver: Solver) -> Result:
    problem = problem_of(scenario, context.budget)
    return _solved(scenario, settings, problem, solver(problem, context.budget, NO_GOAL))


def run_cardei_lp(scenario: Scenario, settings: Settings, context: ExecutionContext) -> Result:
    """Run Cardei's LP, and keep its notes with the result, which may be shown long afterwards."""
    notes: list[str] = []
    with notes_to(notes.append):
        result = run_solver(scenario, settings, context, solve_cardei_lp)
    return replace(result, notes=tuple(notes))


def run_exact(scenario: Scenario, settings: Settings, context: ExecutionContext) -> Result:
    if scenario.has_overheads:
        return _run_with_overheads(scenario, settings, context.budget)
    if settings.slot is None:
        return run_solver(scenario, settings, context, exact_solver(settings.is_quick))
    problem = _in_units_of_time(scenario, settings, context.budget)
    return _solved(scenario, settings, problem, solve_in_slots(problem, context.budget))


def _run_with_overheads(scenario: Scenario, settings: Settings, budget: Budget) -> Result:
    problem = _in_units_of_time(scenario, settings, budget)
    unit = problem.energy.unit
    slot = settings.slot or 1.0
    # What is too little for one more slot can still pay for sleep.
    problem = problem.with_batteries(
        np.where(problem.batteries > 0, scenario.usable_batteries / slot / unit, 0)
    )
    overheads = Overheads(
        scenario.sleep_drains / unit, scenario.hardware.warm_up / slot / unit, settings.slot is not None
    )
    solution, bound, stop = solve_with_overheads(problem, overheads, budget, settings.is_quick)
    return _result(scenario, settings, schedule_of(scenario, problem, *solution), bound, stop)


def run_always_on(scenario: Scenario, settings: Settings, context: ExecutionContext) -> Result:
    problem = _in_units_of_time(scenario, settings, context.budget)
    running = all_on(problem, context.budget, in_whole_slots=settings.slot is not None)
    lifetime = first_dark(running.plain)[0]
    bound = problem.bottleneck_bound().value
    schedule = all_on_schedule(scenario, problem, running, lifetime)
    stop = Stop.FINISHED if lifetime or bound else Stop.NO_COVER
    if scenario.radio is not None and context.budget.spent:
        stop = Stop.cut_short(context.budget)
    return _result(scenario, settings, schedule, bound, stop)


def problem_of(scenario: Scenario, budget: Budget) -> Problem:
    budget.report("Finding the faces", 0)
    return build_problem(scenario, budget)[0]


def _in_units_of_time(scenario: Scenario, settings: Settings, budget: Budget) -> Problem:
    """Build the problem with the slot, if any, as its unit of time. Uniform batteries are rounded down."""
    if settings.slot is None:
        return problem_of(scenario, budget)
    slot = settings.slot
    least_drain = float(scenario.any_levels.drains.min())
    longest = float(scenario.usable_batteries.max(initial=0)) / least_drain
    limits.SLOTS.check(longest / slot)
    slots = whole_slots(scenario.usable_batteries / least_drain, slot)
    if longest and not slots.any():
        raise InputError(f"A slot of {slot:g} is longer than every battery; the longest lasts {longest:g}.")
    exact = problem_of(scenario, budget)
    if not exact.energy.is_uniform:
        if 0 < (most := exact.bottleneck_bound().value) < slot * (1 - limits.TOLERANCE):
            raise InputError(f"A slot of {slot:g} is too long: no schedule outlasts {most:g}.")
        return exact.with_batteries(scenario.usable_batteries / slot / exact.energy.unit)
    rounded = exact.with_batteries(slots)
    if not rounded.bottleneck_bound().value and (lasting := first_dark(exact)[0]):
        raise InputError(
            f"A slot of {slot:g} is too long: the sensors that last so long do not watch enough. "
            f"The longest slot that works is {lasting:g}."
        )
    return rounded


def _solved(scenario: Scenario, settings: Settings, problem: Problem, found: Solution) -> Result:
    schedule = schedule_of(scenario, problem, found.covers, found.durations)
    return _result(scenario, settings, schedule, found.upper_bound, found.stop)


def _result(scenario: Scenario, settings: Settings, schedule: Schedule, bound: float, stop: Stop) -> Result:
    if settings.slot is not None:
        schedule = schedule.stretched(settings.slot)
        bound = bound * settings.slot
    return Result.of(
        scenario,
        settings.method,
        schedule,
        range=scenario.range,
        upper_bound=bound,
        stop=stop,
        slot=settings.slot,
    )
