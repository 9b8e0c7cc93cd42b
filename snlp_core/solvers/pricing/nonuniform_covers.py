"""The oracle for covers with levels and routes.

The master's prices swing from round to round. So the search looks between them and the prices of the
best bound. Branch and cut comes last, for the proof.
"""

from collections.abc import Callable

from snlp_core.arrays import Floats, Ints
from snlp_core.runtime.budget import Budget
from snlp_core.solvers.pricing.branch_and_bound import Cheapest
from snlp_core.solvers.pricing.nonuniform_proof import NonuniformProof
from snlp_core.solvers.pricing.nonuniform_search import NonuniformSearch
from snlp_core.solvers.pricing.oracle import Effort, Oracle
from snlp_core.solvers.problem import Problem
from snlp_core.solvers.solution import TimedCovers

_EFFORT = Effort(first_steps=100, most_steps=3000, first_nodes=30, node_growth=2, tie_break=0.03)
_PULLS = (0.0, 0.5, 0.8)  # Towards the bound's prices. A stronger pull is steadier, and misses more covers.

# Estimates of the work.
_SECONDS_A_SOLVE, _SECONDS_A_SOLVE_ENTRY = 1e-3, 2e-8


class NonuniformCovers(Oracle):
    def __init__(self, problem: Problem, best_prices: Callable[[], Floats]) -> None:
        super().__init__(problem, _EFFORT)
        self._best_prices = best_prices
        self._search = NonuniformSearch(problem)
        self._proof = NonuniformProof(problem)

    def search_count(self, solution: TimedCovers) -> int:
        return 4 * len(_PULLS)

    def search(self, prices: Floats, surcharges: Floats, solution: TimedCovers, attempt: int) -> Ints | None:
        pull = _PULLS[attempt % len(_PULLS)]
        smoothed = (1 - pull) * prices + pull * self._best_prices() + surcharges
        cover = self._search.improved(smoothed, self.any_cover_of(solution), self.steps, self.next_seed())
        self.work += self._search.work
        return cover

    def cheapest(self, prices: Floats, budget: Budget, cutoff: float, most_nodes: float) -> Cheapest:
        found = self._proof.cheapest(prices, budget, cutoff, most_nodes)
        a_solve = _SECONDS_A_SOLVE + _SECONDS_A_SOLVE_ENTRY * self.problem.matrix.nnz
        self.work += (1 + self._proof.lp.solves) * a_solve
        return found
