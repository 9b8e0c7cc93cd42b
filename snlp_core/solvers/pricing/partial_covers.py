"""The oracle for covers that watch a share: local search, then branch and cut.

The local search starts from the master's own covers, which cost exactly 1, so any saving is worth adding.
"""

import math

import highspy
import numpy as np

from snlp_core.arrays import Floats, Indices, Ints
from snlp_core.runtime.budget import Budget
from snlp_core.solvers.pricing.branch_and_bound import Cheapest, Fixed, best_first, branch_bounds
from snlp_core.solvers.pricing.cuts import CutRelaxation
from snlp_core.solvers.pricing.oracle import Effort, Oracle
from snlp_core.solvers.pricing.partial_search import PartialSearch
from snlp_core.solvers.problem import Problem
from snlp_core.solvers.solution import TimedCovers

_EFFORT = Effort(first_steps=20, most_steps=2000, first_nodes=50, node_growth=1.5, tie_break=0.01)
_MOST_CUTS = 300  # More make each solve slower, and fewer must be found again.

# Estimates of the work.
_SECONDS_A_SOLVE, _SECONDS_A_SOLVE_ENTRY = 4e-4, 3e-9


class PartialCovers(Oracle):
    def __init__(self, problem: Problem) -> None:
        super().__init__(problem, _EFFORT)
        self._search = PartialSearch(problem)
        self._lp = CutRelaxation(problem, _stale_cuts)

    def search_count(self, solution: TimedCovers) -> int:
        return min(max(8, self.problem.sensor_count // 6), 40)

    def search(self, prices: Floats, surcharges: Floats, solution: TimedCovers, attempt: int) -> Ints | None:
        start = self.any_cover_of(solution)
        cover = self._search.cover(prices + surcharges, start, self.steps, self.next_seed())
        self.work += self._search.work
        return cover

    def cheapest(self, prices: Floats, budget: Budget, cutoff: float, most_nodes: float) -> Cheapest:
        problem = self.problem

        def relax(fixed: Fixed) -> tuple[float, Floats] | None:
            low, high = branch_bounds(fixed, np.zeros(len(prices)), problem.is_useful.astype(float))
            if not problem.is_covered_by(high > 0):
                return math.inf, high
            return self._lp.solve(low, high, cutoff, budget)

        self._lp.set_costs(prices)
        self._lp.solves = 0
        found = best_first(relax, prices, budget, cutoff, most_nodes)
        self.work += self._lp.solves * (_SECONDS_A_SOLVE + _SECONDS_A_SOLVE_ENTRY * problem.matrix.nnz)
        return found


def _stale_cuts(lp: highspy.Highs) -> Indices:
    """Return the slacker half of the cuts, once there are too many. The first one stays."""
    if lp.getNumRow() < _MOST_CUTS:
        return np.empty(0, int)
    values = np.array(lp.getSolution().row_value)
    slack = np.flatnonzero(values > max(float(np.median(values)), 1 + 1e-6))
    return slack[slack > 0]
