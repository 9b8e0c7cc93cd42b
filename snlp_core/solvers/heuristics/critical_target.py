"""The critical-target greedy: build each cover by serving the scarcest rows first.

A row's slack is the battery round it less the time still to go. Two sensors awake over one row
spend that slack, so each cover serves the rows with the least slack first and avoids watching
them twice. It pays nearly everywhere: on most real inputs it reaches the bottleneck bound alone.
"""

import numpy as np

from snlp_core.arrays import Floats, Ints
from snlp_core.runtime.budget import Budget
from snlp_core.solvers.heuristics.critical_target_cover import RowSample, Workspace, sampled_fraction
from snlp_core.solvers.heuristics.critical_target_step import Batch, Residual, run_next_covers
from snlp_core.solvers.portfolio import Portfolio, Strategy
from snlp_core.solvers.problem import Problem
from snlp_core.solvers.solution import CLOSE_ENOUGH, NO_COVERS, TimedCovers

_ATTEMPTS = 8  # Later ones seldom gain, and delay the other strategies.
_COVERS_TO_JUDGE_THE_PACE = 200  # Fewer react to the time limit sooner, on less evidence.
_TIGHT = 2  # Where the mean supply is less than so many goals, a crowded network starts with thorough covers.
_WITHIN_REACH = 0.6  # of the goal. Below it the attempts end, since scarce rows are not what is lacking.


def build_greedily(portfolio: Portfolio) -> Strategy:
    """Make a few attempts, each taking more care of the rows that failed the one before.

    Every other one is *thorough*: it tries a swap before it adds a sensor, for smaller covers in more time.
    """
    problem = portfolio.problem
    care = np.ones(problem.row_count)
    for attempt in range(int(is_tight(portfolio)), _ATTEMPTS):
        thorough = attempt % 2 == 1
        solution, supply = greedy_solution(problem, portfolio.goal, care, portfolio.budget, thorough=thorough)
        portfolio.offer(solution)
        portfolio.scarcest_row = int(supply.argmin())
        care[supply < (portfolio.goal - solution.lifetime) * CLOSE_ENOUGH] *= 4
        yield greedy_work(problem, solution) * (1 + thorough)
        if solution.lifetime < _WITHIN_REACH * portfolio.goal:
            return


def is_tight(portfolio: Portfolio) -> bool:
    """Return whether the network is so crowded that rows are sampled, and has little battery to waste."""
    problem = portfolio.problem
    return sampled_fraction(problem) < 1 and problem.supply.mean() < _TIGHT * portfolio.goal


def greedy_work(problem: Problem, solution: TimedCovers) -> float:
    judged = problem.matrix.nnz * min(1, 3 * sampled_fraction(problem))
    return len(solution.covers) * (3e-5 + 1e-8 * problem.row_count + 4e-9 * judged)


def greedy_solution(
    problem: Problem,
    goal: float,
    care: Floats,
    budget: Budget,
    core: TimedCovers = NO_COVERS,
    *,
    thorough: bool = False,
) -> tuple[TimedCovers, Floats]:
    """Build a solution of at most `goal`. Also return the supply that it leaves each row.

    `care` weighs the rows. The covers of `core`, which watch only some rows, are kept and filled up.
    """
    residual = Residual.of(problem, goal, care, core.on_time(problem.sensor_count))
    sample = RowSample.of(problem)
    workspace = Workspace.of(problem)
    batch = Batch.of(problem, is_out_of_time=budget.spent)
    swaps = int(thorough and problem.watchers == 1)
    covers: list[Ints] = []
    durations: list[float] = []
    to_go = goal
    began = budget.clock()
    for given, span in [*zip(*core, strict=True), (workspace.cover[:0], goal)]:
        while min(span, to_go) > residual.tolerance and not (covers and budget.spent):
            count, span, to_go = run_next_covers(
                problem.incidence, sample, workspace, residual, batch, given, span, to_go, swaps
            )
            covers += batch.covers(count)
            durations += batch.durations[:count].tolist()
            if count < len(batch.durations) and min(span, to_go) > residual.tolerance:
                return TimedCovers(covers, np.array(durations)), residual.supply  # No cover is left.
            if swaps and len(covers) > _COVERS_TO_JUDGE_THE_PACE:
                # The time limit would cut this solution far short. Quick covers get further.
                swaps = int(2 * budget.seconds_left * (goal - to_go) > (budget.clock() - began) * to_go)
    return TimedCovers(covers, np.array(durations)), residual.supply
