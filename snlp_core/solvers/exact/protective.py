"""A battery-aware greedy schedule. On most real inputs it reaches the bottleneck bound alone.

A row's slack is the battery round it less the time still to go. Two sensors awake over one row
spend that slack, so each cover serves the rows with the least slack first and avoids watching
them twice.
"""

import numpy as np

from snlp_core.arrays import Floats, Ints
from snlp_core.runtime.budget import Budget
from snlp_core.solvers.exact.protective_cover import Bench, Guide, guide_share
from snlp_core.solvers.exact.protective_stock import Stock, run_next_cover
from snlp_core.solvers.exact.race import Race, Turns
from snlp_core.solvers.problem import Problem
from snlp_core.solvers.solution import CLOSE_ENOUGH, NO_PLAN, Plan

_ATTEMPTS = 8
_COVERS_TO_JUDGE_THE_PACE = 200
_TIGHT = 2  # A dense network with less supply than this, on average, needs thorough covers from the start.
_WITHIN_REACH = 0.6  # Further from the bound than this, scarce rows are not what holds a plan back.


def greedy_turns(race: Race) -> Turns:
    """A few attempts, each taking more care of the rows that failed the one before.

    Every other one is thorough, which makes smaller covers in dense networks and is slower.
    """
    care = np.ones(race.problem.row_count)
    for attempt in range(int(is_tight(race)), _ATTEMPTS):
        plan, supply = protective_plan(race.problem, race.goal, care, race.budget, thorough=attempt % 2 == 1)
        race.offer(plan)
        race.scarcest_row = int(supply.argmin())
        care[supply < (race.goal - plan.lifetime) * CLOSE_ENOUGH] *= 4
        yield greedy_work(race.problem, plan) * (1 + attempt % 2)
        if plan.lifetime < _WITHIN_REACH * race.goal:
            return


def is_tight(race: Race) -> bool:
    """Whether the network is dense, and the goal leaves little battery to waste."""
    return guide_share(race.problem) < 1 and race.problem.supply.mean() < _TIGHT * race.goal


def greedy_work(problem: Problem, plan: Plan) -> float:
    judged = problem.matrix.nnz * min(1, 3 * guide_share(problem))
    return len(plan.covers) * (3e-5 + 1e-8 * problem.row_count + 4e-9 * judged)


def protective_plan(
    problem: Problem,
    goal: float,
    care: Floats,
    budget: Budget,
    core: Plan = NO_PLAN,
    *,
    thorough: bool = False,
) -> tuple[Plan, Floats]:
    """A plan of at most `goal`, and the supply that it leaves each row.

    `care` weighs the rows. The covers of `core`, which watch only some rows, are kept and filled up.
    """
    stock = Stock.of(problem, goal, care, core.on_time(problem.sensor_count))
    guide, bench = Guide.of(problem), Bench.of(problem)
    swaps = int(thorough and problem.depth == 1)
    covers: list[Ints] = []
    durations: list[float] = []
    to_go, began = goal, budget.clock()
    for given, span in [*zip(*core, strict=True), (bench.cover[:0], goal)]:
        while min(span, to_go) > stock.crumb and not (covers and budget.spent):
            size, duration = run_next_cover(problem.incidence, guide, bench, stock, given, span, to_go, swaps)
            if not size:
                return Plan(covers, np.array(durations)), stock.supply
            span, to_go = span - duration, to_go - duration
            covers.append(np.sort(bench.cover[:size]))
            durations.append(duration)
            if swaps and len(covers) > _COVERS_TO_JUDGE_THE_PACE:
                # The time limit would cut this plan far short. Quick covers get further.
                swaps = int(2 * budget.seconds_left * (goal - to_go) > (budget.clock() - began) * to_go)
    return Plan(covers, np.array(durations)), stock.supply
