"""Algorithm 𝒜: the longest schedule for any coverage matrix, with a proof.

Column generation, as the paper's §7 proposes, takes turns with other strategies that are often faster:
five for full covers, one under a share, and two with levels or radio. Given time, it ends with a lifetime
that meets its bound, so f = 1. Read `generate_columns` first: for full covers it needs only
`build_greedily` to start it off. The other four each pay on one family of hard instances.
"""

import math
import threading
from collections.abc import Callable
from typing import Any

from snlp_core.runtime.budget import Budget, Progress
from snlp_core.runtime.kernels import compile_kernels
from snlp_core.solvers.exact.column_generation import generate_columns
from snlp_core.solvers.exact.flow_relaxation import relax_to_flows
from snlp_core.solvers.exact.windows import solve_windows
from snlp_core.solvers.heuristics.annealing import anneal
from snlp_core.solvers.heuristics.cover_repair import repair_covers
from snlp_core.solvers.heuristics.critical_target import build_greedily
from snlp_core.solvers.heuristics.multiplicative_weights import (
    dense_passes,
    nonuniform_passes,
)
from snlp_core.solvers.heuristics.tabu_search import search_periods
from snlp_core.solvers.portfolio import Portfolio, Strategy
from snlp_core.solvers.problem import Problem
from snlp_core.solvers.solution import NO_GOAL, Goal, Solution, Solver

_QUICK_WORK = 0.4  # More gives a better first answer, later.


def solve_exact(
    problem: Problem, budget: Budget, goal: Goal = NO_GOAL, most_work: float = math.inf
) -> Solution:
    """Return the longest solution with its proof, or the best so far once the goal or a limit is reached."""
    portfolio = Portfolio(problem, budget, goal)
    portfolio.run(strategies_for(problem), most_work)
    return portfolio.solution()


def solve_quickly(problem: Problem, budget: Budget, goal: Goal = NO_GOAL) -> Solution:
    """Return a first answer. It stops by work and not by the clock, so it is the same on any machine."""
    return solve_exact(problem, budget, goal, _QUICK_WORK)


def exact_solver(is_quick: bool) -> Solver:
    return solve_quickly if is_quick else solve_exact


def strategies_for(problem: Problem) -> list[Callable[[Portfolio], Strategy]]:
    if not problem.energy.is_uniform:
        return [nonuniform_passes, relax_to_flows, generate_columns]
    if problem.demand is None:
        return [repair_covers, build_greedily, generate_columns, solve_windows, search_periods, dense_passes]
    return [anneal, generate_columns]


def max_lifetime(
    coverage: Any,
    batteries: Any,
    time_limit: float | None = 10,
    *,
    cancel: threading.Event | None = None,
    on_progress: Callable[[Progress], None] | None = None,
) -> Solution:
    """Find the longest schedule for any coverage matrix, with a proof.

    Parameters
    ----------
    coverage
        A 0/1 matrix, dense or sparse, with a row for each target and a column for each sensor.
    batteries
        How long each sensor can be awake.
    time_limit, cancel
        Seconds or None, and a `threading.Event`. Either ends the work with the best covers and bound so far.
    on_progress
        Is called with a message and a rough fraction from 0 to 1, as a pair.

    Returns
    -------
    Solution
        The covers, their durations, and the prices that prove the upper bound.

    Examples
    --------
    >>> round(snlp.max_lifetime([[1, 1, 0], [0, 1, 1], [1, 0, 1]], [1, 1, 1]).lifetime, 6)
    1.5
    """
    compile_kernels()
    budget = Budget.starting_now(time_limit, cancel, on_progress)
    return solve_exact(Problem.checked(coverage, batteries), budget)
