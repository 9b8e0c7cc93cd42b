"""Decomposition: solve a window of rows round the scarcest one on its own.

Watching fewer rows is never harder, so the window's bound holds for the whole problem. Its solution,
filled up greedily, is often optimal for the whole as well. It pays on lattices, where it lowers the bound
of `families.lattice(20)` from 8 to 7.56, and gains nothing on the samples that column generation finishes.
"""

import numpy as np

from snlp_core.arrays import Indices
from snlp_core.solvers.exact.column_generation import generate_columns
from snlp_core.solvers.heuristics.critical_target import build_greedily, greedy_solution, greedy_work
from snlp_core.solvers.portfolio import Portfolio, Strategy
from snlp_core.solvers.problem import Bound, Problem
from snlp_core.solvers.solution import Goal

_FIRST_SIZE = 30  # rows. A larger window bounds more tightly, and is harder to solve.
_FIRST_WORK = 0.05  # Both grow whenever a window is not solved.


def solve_windows(portfolio: Portfolio) -> Strategy:
    problem = portfolio.problem
    size = _FIRST_SIZE
    most_work = _FIRST_WORK
    rows: Indices = np.empty(0, int)
    yield 2 * greedy_work(problem, portfolio.incumbent)
    while 2 * size < problem.row_count:
        rows = np.union1d(rows, _rows_round(problem, portfolio.scarcest_row, size, rows))
        if 2 * len(rows) > problem.row_count:
            return
        window, sensors = problem.window(rows)
        inner = Portfolio(window, portfolio.budget.part(), Goal(portfolio.goal))
        work = inner.run([build_greedily, generate_columns], most_work)
        prices = np.zeros(problem.sensor_count)
        prices[sensors] = inner.bound.prices
        portfolio.prove(Bound(inner.bound.value, prices))
        if inner.settled:
            core = inner.incumbent._replace(covers=[sensors[cover] for cover in inner.incumbent.covers])
            solution, supply = greedy_solution(
                problem, portfolio.goal, np.ones(problem.row_count), portfolio.budget, core
            )
            portfolio.offer(solution)
            portfolio.scarcest_row = int(supply.argmin())
            work += greedy_work(problem, solution)
        else:
            rows = rows[:0]
            size = int(1.3 * size)
            most_work = 1.5 * most_work
        yield work


def _rows_round(problem: Problem, row: int, count: int, taken: Indices) -> Indices:
    """Return the rows, other than those taken, that compete most with `row` for its sensors."""
    closeness = np.zeros(problem.row_count)
    closeness[row] = 1
    for _ in range(2):  # Spread to the rows that draw on the same batteries, and from those once more.
        closeness = problem.matrix @ (problem.matrix.T @ closeness * problem.batteries) / problem.supply
        closeness /= closeness.max()
    closeness *= (problem.supply[row] / problem.supply) ** 2
    closeness[row] = np.inf
    closeness[taken] = -1
    return np.argpartition(-closeness, count)[:count]
