"""The oracle for covers with levels and routes: local search, then branch and cut.

The master's prices swing from round to round, so the local search smooths them towards those of the best
bound. The exact search solves

    minimise    the sum of x[o] * (o's drain at its sensor's price + its cheapest path to a sink)
    subject to  the cuts of `cuts.py`, at most one option of each sensor, and x[o] is 0 or 1

That leaves out the cost of relaying. So a priced sensor that a solution uses only to relay is branched on
too: either it is awake and pays, less what it saves by watching, or no path may pass it. A branch's
variables are the options and then, for each sensor, whether it is awake.
"""

import math
from collections.abc import Callable
from functools import partial

import highspy
import numpy as np

from snlp_core.arrays import Flags, Floats, Indices, Ints
from snlp_core.runtime.budget import Budget
from snlp_core.solvers.pricing.branch_and_bound import Cheapest, Fixed, best_first, branch_bounds
from snlp_core.solvers.pricing.cuts import CutRelaxation, options_by_sensor
from snlp_core.solvers.pricing.greedy_options import greedy_options
from snlp_core.solvers.pricing.nonuniform_search import NonuniformSearch
from snlp_core.solvers.pricing.oracle import Effort, Oracle
from snlp_core.solvers.problem import Problem
from snlp_core.solvers.routing import Tree, barring
from snlp_core.solvers.solution import TimedCovers

_EFFORT = Effort(first_steps=100, most_steps=3000, first_nodes=30, node_growth=2, tie_break=0.03)
_PULLS = (0.0, 0.5, 0.8)  # Towards the bound's prices. A stronger pull is steadier, and misses more covers.
# A large cover needs a long search from the first round on: poor ones gain a little for many rounds.
_FEW_WATCHERS, _STEPS_A_WATCHER = 40, 40
_MOST_SLACK_CUTS = 600  # More make each solve slower, and fewer must be found again.
_NO_COST = 1e-11

# Estimates of the work.
_SECONDS_A_SOLVE, _SECONDS_A_SOLVE_ENTRY = 1e-3, 2e-8


class NonuniformCovers(Oracle):
    def __init__(self, problem: Problem, best_prices: Callable[[], Floats]) -> None:
        super().__init__(problem, _EFFORT)
        self._best_prices = best_prices
        self._search = NonuniformSearch(problem)
        self._lp = CutRelaxation(problem, self._stale_cuts, exclusive=options_by_sensor(problem))
        # For the exact search at hand.
        self._prices = self._relaying = np.zeros(problem.sensor_count)
        self._is_free = np.zeros(problem.sensor_count, bool)
        self._best: Ints | None = None

    def search_count(self, solution: TimedCovers) -> int:
        return 4 * len(_PULLS)

    def search(self, prices: Floats, surcharges: Floats, solution: TimedCovers, attempt: int) -> Ints | None:
        pull = _PULLS[attempt % len(_PULLS)]
        smoothed = (1 - pull) * prices + pull * self._best_prices() + surcharges
        start = self.any_cover_of(solution)
        steps = max(
            self.steps, _STEPS_A_WATCHER * (len(self.problem.energy.options_in(start)) - _FEW_WATCHERS)
        )
        cover = self._search.improved(smoothed, start, steps, self.next_seed())
        self.work += self._search.work
        return cover

    def cheapest(self, prices: Floats, budget: Budget, cutoff: float, most_nodes: float) -> Cheapest:
        energy = self.problem.energy
        self._lp.solves = 0
        self._best = None
        self._prices = prices / energy.unit
        self._is_free = (prices == 0) & (self.problem.batteries > 0)
        if energy.router is not None:
            self._relaying = self._prices * energy.router.links.relay
            self._is_free &= energy.router.tree(self._prices, self._relaying).costs < _NO_COST
        costs = np.append(np.outer(self._prices, energy.levels.drains), self._relaying) + _NO_COST
        relax = partial(self._relax, budget=budget, cutoff=cutoff)
        found = best_first(relax, costs, budget, cutoff, most_nodes)
        a_solve = _SECONDS_A_SOLVE + _SECONDS_A_SOLVE_ENTRY * self.problem.matrix.nnz
        self.work += (1 + self._lp.solves) * a_solve
        return found._replace(cover=self._best)

    def _relax(self, fixed: Fixed, budget: Budget, cutoff: float) -> tuple[float, Floats] | None:
        """Return the branch's lower bound and each variable's value, or None if time ran out."""
        problem = self.problem
        energy = problem.energy
        count = problem.option_count
        levels = len(energy.levels)
        low = np.zeros(count + problem.sensor_count)
        high = np.append(problem.run_times > 0, problem.batteries > 0).astype(float)
        low[levels - 1 : count : levels] = self._is_free  # What costs nothing may as well watch all it can.
        high[:count] *= np.repeat(~self._is_free, levels) | (low[:count] > 0)
        low, high = branch_bounds(fixed, low, high)
        is_paid = low[count:] > 0
        extra = -self._relaying * is_paid
        tree = None
        if energy.router is not None:
            tree = energy.router.tree(self._prices, barring(high[count:] > 0))
            high[:count] *= np.repeat(np.isfinite(tree.costs), levels)
            extra += np.nan_to_num(tree.costs, posinf=0)
        if (low > high).any() or not self._is_possible(low[:count] > 0, high[:count] > 0):
            return math.inf, high
        costs = (np.outer(self._prices, energy.levels.drains) + extra[:, None]).ravel()
        paid = float(self._relaying[is_paid].sum())
        self._lp.set_costs(costs)
        if (solved := self._lp.solve(low[:count], high[:count], cutoff - paid, budget)) is None:
            return None
        cost = solved[0] + paid
        values = np.append(solved[1], is_paid).astype(float)
        if cost < cutoff and not (values % 1).any():
            # A fraction makes the search branch on that relay.
            values[count:][self._unpaid_relays(np.flatnonzero(solved[1]), tree, costs) & ~is_paid] = 0.5
        return cost, values

    def _is_possible(self, is_taken: Flags, is_allowed: Flags) -> bool:
        """Return whether a cover is left, with each sensor at the option it must take or its widest."""
        is_taken, is_allowed = (own.reshape(self.problem.sensor_count, -1) for own in (is_taken, is_allowed))
        if (is_taken.sum(axis=1) > 1).any():
            return False
        is_open = np.where(is_taken.any(axis=1, keepdims=True), is_taken, is_allowed)
        is_widest = is_open & (np.cumsum(is_open[:, ::-1], axis=1)[:, ::-1] == 1)
        return self.problem.is_covered_by(is_widest.ravel())

    def _unpaid_relays(self, options: Indices, tree: Tree | None, costs: Floats) -> Flags:
        """Return the priced sensors that only relay for these options. Keep the cheapest cover seen."""
        problem = self.problem
        link_of = tree and tree.link_of
        covers = [problem.energy.routed(options, link_of)]
        is_unpaid = np.zeros(problem.sensor_count, bool)
        if tree is not None:
            is_unpaid[covers[0][covers[0] >= problem.energy.first_relay] - problem.energy.first_relay] = True
            costs = costs + np.repeat(barring(np.isfinite(tree.costs)), len(problem.energy.levels))
        if (fewer := greedy_options(problem, costs, options, trimmed=True)) is not None:
            covers.insert(0, problem.energy.routed(fewer, link_of))
        covers += [] if self._best is None else [self._best]
        self._best = min(covers, key=lambda cover: problem.energy.cost(cover, self._prices))
        return is_unpaid & (self._relaying > 0)

    def _stale_cuts(self, lp: highspy.Highs) -> Indices:
        slack = np.flatnonzero(np.array(lp.getSolution().row_value) > 1.05)
        slack = slack[slack > self.problem.sensor_count]  # The rows before the cuts stay.
        return slack if len(slack) > _MOST_SLACK_CUTS else slack[:0]
