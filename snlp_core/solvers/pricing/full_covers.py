"""The oracle for covers that watch every row: local search, then branch and bound.

In a small, dense matrix, listing all cheap covers takes over once the local search begins to miss them.
"""

from snlp_core.arrays import Floats, Ints
from snlp_core.runtime.budget import Budget
from snlp_core.solvers.pricing.all_cheap_covers import all_cheap_covers, is_small_and_dense
from snlp_core.solvers.pricing.branch_and_bound import Cheapest, cheapest_cover, made_minimal
from snlp_core.solvers.pricing.local_search import cheap_cover
from snlp_core.solvers.pricing.oracle import WORTH_ADDING, Effort, Oracle, Priced
from snlp_core.solvers.problem import Problem
from snlp_core.solvers.solution import TimedCovers

_EFFORT = Effort(first_steps=40, most_steps=3000, first_nodes=200, node_growth=2, tie_break=0.03)
_MOST_LISTED = 100  # covers a round. More need fewer rounds, and make the master slower.
_MOST_LISTING_NODES = 1_000_000  # A listing that finds nothing in so many gives way to branch and bound.

# Estimates of the work.
_SECONDS_A_SEARCH, _SECONDS_A_SEARCH_ENTRY = 5e-5, 2e-9
_SECONDS_A_PROOF = 5e-4
_SECONDS_A_NODE = 1e-4
_SECONDS_A_NODE_ENTRY = 1e-7
_SECONDS_A_LISTING_NODE = 3e-7


class FullCovers(Oracle):
    def __init__(self, problem: Problem) -> None:
        super().__init__(problem, _EFFORT)
        rows_a_sensor = problem.matrix.nnz / problem.sensor_count
        sensors_a_row = problem.matrix.nnz / problem.row_count
        self._seconds_a_step = 1e-9 * (200 + rows_a_sensor * (12 + sensors_a_row / 8))
        self._may_list = is_small_and_dense(problem)

    def search_count(self, solution: TimedCovers) -> int:
        problem = self.problem
        return int(max(8, min(problem.sensor_count / 6, 16 * solution.lifetime / problem.batteries.mean())))

    def search(self, prices: Floats, surcharges: Floats, solution: TimedCovers, attempt: int) -> Ints:
        self.work += _SECONDS_A_SEARCH + _SECONDS_A_SEARCH_ENTRY * self.problem.matrix.nnz
        self.work += self.steps * self._seconds_a_step
        return cheap_cover(self.problem, prices + surcharges, self.steps, self.next_seed())

    def cheapest(self, prices: Floats, budget: Budget, cutoff: float, most_nodes: float) -> Cheapest:
        found = cheapest_cover(self.problem, prices, budget, cutoff, most_nodes)
        a_node = _SECONDS_A_NODE + _SECONDS_A_NODE_ENTRY * self.problem.matrix.nnz
        self.work += _SECONDS_A_PROOF + found.nodes * a_node
        return found

    def price(self, prices: Floats, solution: TimedCovers, budget: Budget) -> Priced:
        if self._may_list and self.steps > _EFFORT.first_steps:  # A round has found few covers.
            if (listed := self._listed(prices, budget)) is not None:
                return listed
            self._may_list = False
        return super().price(prices, solution, budget)

    def _listed(self, prices: Floats, budget: Budget) -> Priced | None:
        """List the covers that are worth adding. Return None if that finds none and proves nothing."""
        found = all_cheap_covers(
            self.problem, prices, WORTH_ADDING, budget, _MOST_LISTED, _MOST_LISTING_NODES
        )
        self.work += _SECONDS_A_PROOF + found.nodes * _SECONDS_A_LISTING_NODE
        self.work += len(found.covers) * _SECONDS_A_SEARCH
        if not (found.covers or found.complete):
            return None
        covers = [made_minimal(self.problem, cover) for cover in found.covers]
        least_cost = min([WORTH_ADDING, *(float(prices[cover].sum()) for cover in covers)])
        return Priced(covers, least_cost if found.complete else 0.0)
