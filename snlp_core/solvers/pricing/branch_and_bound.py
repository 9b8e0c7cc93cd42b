"""The exact answer to the pricing problem: a minimum-cost cover (MCGDC, §6), by branch and bound.

    minimise    the sum of price[s] * x[s]
    subject to  the sum of x[s] over the sensors that watch row r  >=  watchers,  for every r
                x[s] is 0 or 1

HiGHS solves only the relaxations. Its own MILP solver overruns time limits by seconds and cannot
be cancelled; this search can stop after any node and still holds a proven bound.
"""

import heapq
import math
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from snlp_core.arrays import Floats, Ints
from snlp_core.runtime.budget import Budget
from snlp_core.solvers.linear import INFINITY, add_constraints, add_variables, new_lp, solve_lp
from snlp_core.solvers.problem import Problem

_INTEGRAL = 1e-7

Fixed = tuple[tuple[int, int], ...]
"""Sensors that a branch has taken (1) or ruled out (0)."""


class Cheapest(NamedTuple):
    """No cover costs less than `at_least`. `cover` is a cheapest one, if it was found under the cutoff."""

    cover: Ints | None
    at_least: float
    finished: bool
    nodes: int


def cheapest_cover(
    problem: Problem, prices: Floats, budget: Budget, cutoff: float = math.inf, most_nodes: float = math.inf
) -> Cheapest:
    """Search for the cheapest full cover under the cutoff. The problem must have a cover."""
    free = (prices == 0) & (problem.batteries > 0)
    rows = np.flatnonzero(~problem.watched_by(free))
    if not len(rows):
        return Cheapest(made_minimal(problem, np.flatnonzero(free)), 0.0, True, 0)
    rest, sensors = problem.window(rows)
    relaxation = _Relaxation(rest, prices[sensors])
    found = best_first(
        lambda fixed: relaxation.solve(fixed, budget), prices[sensors], budget, cutoff, most_nodes
    )
    if found.cover is None:
        return found
    whole = np.concatenate([np.flatnonzero(free), np.setdiff1d(sensors[found.cover], np.flatnonzero(free))])
    return found._replace(cover=made_minimal(problem, whole))


def best_first(
    relaxation: Callable[[Fixed], tuple[float, Floats] | None],
    prices: Floats,
    budget: Budget,
    cutoff: float,
    most_nodes: float,
) -> Cheapest:
    """Run branch and bound, always on the node with the least bound.

    `relaxation` gives a branch's least cost and each variable's value, or None if time ran out.
    Values that are all exactly 0 or 1 are a cover.
    """
    waiting: list[tuple[float, int, Fixed]] = [(0.0, 0, ())]
    best = None
    nodes = 0
    while waiting and waiting[0][0] < cutoff and nodes < most_nodes and not budget.spent:
        node = heapq.heappop(waiting)
        nodes += 1
        if (found := relaxation(node[2])) is None:
            heapq.heappush(waiting, node)
            break
        cost, values = found
        if cost >= cutoff:
            continue
        doubt = np.minimum(values, 1 - values)
        if not doubt.any():
            best = np.flatnonzero(values > 0.5).astype(np.int32)
            cutoff = cost - 1e-10
            continue
        impact = doubt * (doubt >= _INTEGRAL) * prices
        sensor = int(impact.argmax() if impact.any() else doubt.argmax())
        for value in (0, 1):  # Among equal bounds the newest node is first, so the search dives.
            heapq.heappush(waiting, (cost, -2 * nodes - value, (*node[2], (sensor, value))))
    at_least = min(cutoff, waiting[0][0] if waiting else math.inf)
    return Cheapest(best, at_least, at_least >= cutoff, nodes)


def branch_bounds(fixed: Fixed, low: Floats, high: Floats) -> tuple[Floats, Floats]:
    """Narrow the variables' bounds to the branch, in place, and return them."""
    for variable, value in fixed:
        low[variable] = high[variable] = value
    return low, high


def made_minimal(problem: Problem, cover: np.ndarray) -> Ints:
    """Return the cover without the sensors that it can spare, taken from the front."""
    starts, rows = problem.incidence.sensor_start, problem.incidence.sensor_rows
    coverage = problem.matrix @ np.bincount(cover, minlength=problem.sensor_count)
    needed = []
    for sensor in cover:
        watched = rows[starts[sensor] : starts[sensor + 1]]
        if (coverage[watched] == problem.watchers).any():
            needed.append(sensor)
        else:
            coverage[watched] -= 1
    return np.sort(needed).astype(np.int32)


class _Relaxation:
    def __init__(self, problem: Problem, prices: Floats) -> None:
        self._problem = problem
        self._lp = new_lp()
        add_variables(self._lp, prices, 1)
        add_constraints(self._lp, problem.matrix, problem.watchers, INFINITY)

    def solve(self, fixed: Fixed, budget: Budget) -> tuple[float, Floats] | None:
        """Return the branch's least cost and each sensor's value, or None if time ran out."""
        count = self._problem.sensor_count
        low, high = branch_bounds(fixed, np.zeros(count), np.ones(count))
        if not self._problem.watched_by(high).all():
            return math.inf, high
        self._lp.changeColsBounds(count, np.arange(count, dtype=np.int32), low, high)
        if not solve_lp(self._lp, budget):
            return None
        values = np.array(self._lp.getSolution().col_value)
        is_whole = np.minimum(values, 1 - values).max() < _INTEGRAL
        return self._lp.getObjectiveValue(), values.round() if is_whole else values
