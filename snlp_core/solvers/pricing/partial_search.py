"""Cheap partial covers by tabu search: the fast, unproven answer to pricing under a share.

The search is guided by a sample of the rows, with whole numbers for weights. What it finds is then
held against the exact weights, so the sample never decides what is watched.
"""

from dataclasses import replace

import numpy as np

from snlp_core.arrays import Floats, Indices, Ints
from snlp_core.model.demand import Demand
from snlp_core.runtime.kernels import Kernel, kernel_helper
from snlp_core.solvers.pricing.tally import STEP, Tally, join, leave, random_below
from snlp_core.solvers.problem import Incidence, Problem

_WHOLE = 2**30  # the weight of all rows together, for the search
# A larger sample of the rows needs less mending afterwards, and makes each swap slower.
_LEAST_SAMPLE = 4000
_SAMPLE_A_SENSOR = 12
_SAMPLE_IN_THE_ALLOWANCE = 150
_NOISE = 0.05  # More escapes local optima sooner, by worse moves.

# Estimates of the work.
_SECONDS_A_SEARCH = 1e-4
_SECONDS_AN_ENTRY = 2.5e-9
_SECONDS_A_SENSOR = 3e-9


class PartialSearch:
    def __init__(self, problem: Problem) -> None:
        assert problem.demand is not None
        self._problem = problem
        self._demand = demand = problem.demand
        rows, weights = _sample(problem, demand)
        self._sampled = replace(problem, matrix=problem.matrix[rows], demand=None)
        self._weights = np.floor(weights * (_WHOLE / weights.sum())).astype(np.int32)
        self._scores = (self._sampled.matrix.T @ self._weights.astype(np.int64)).astype(np.int32)
        self._allowance = demand.allowance * _WHOLE / demand.weights.sum()
        self.work = 0.0
        """The work of the latest search."""

    def cover(self, costs: Floats, start: Indices, steps: int, seed: int) -> Ints | None:
        """Return the cheapest cover seen in `steps` swaps from `start`, or None if there is no cover.

        Costs must be above 0. A sensor that costs infinity is not available.
        """
        tally = Tally.empty(self._sampled, 1, seed)
        tally.weight[0] = self._weights
        tally.score[0] = self._scores
        members, best = np.empty((2, len(costs)), np.int32)
        start = start[np.isfinite(costs[start])]
        members[: len(start)] = start
        excess = int(self._weights.sum()) - int(self._allowance)
        size = _search(self._sampled.incidence, tally, 1 / costs, excess, steps, members, len(start), best)
        self.work = self._work(size, steps)
        if not size and not self._demand.is_met(self._problem.watched_by(np.isfinite(costs))):
            return None
        return self._made_exact(best[:size].copy(), costs)

    def _made_exact(self, cover: Ints, costs: Floats) -> Ints | None:
        """Add sensors until the exact weights agree. That is rare, unless the rows were sampled."""
        problem = self._problem
        weights, allowance = self._demand
        short = problem.watchers - problem.coverage_by(cover)
        uncovered = np.flatnonzero(short > 0)
        while (lacking := weights[uncovered].sum() - allowance) > 0 or not len(cover):
            rest = problem.matrix[uncovered]
            gains = rest.T @ (weights[uncovered] / short[uncovered])
            gains[cover] = 0
            worth = np.minimum(gains, lacking) / costs if lacking > 0 else (gains > 0) / costs
            if not worth.any():
                return None
            cover = np.append(cover, worth.argmax())
            short[uncovered] -= rest @ (np.arange(len(costs)) == cover[-1])
            uncovered = uncovered[short[uncovered] > 0]
        return np.sort(cover).astype(np.int32)

    def _work(self, size: int, steps: int) -> float:
        problem = self._problem
        rows, options = self._sampled.matrix.shape
        entries = self._sampled.matrix.nnz
        a_move = _SECONDS_AN_ENTRY * entries / options * (4 + entries / rows / 5)
        a_move += _SECONDS_A_SENSOR * options
        checking = _SECONDS_AN_ENTRY * (3 * problem.row_count + 2 * size * problem.matrix.nnz / options)
        return _SECONDS_A_SEARCH + checking + (size + 2 * steps) * a_move


def _sample(problem: Problem, demand: Demand) -> tuple[Indices, Floats]:
    """Return the rows that guide the search, and the weight that each stands for."""
    total = demand.weights.sum()
    for_the_allowance = _SAMPLE_IN_THE_ALLOWANCE * total / max(demand.allowance, 1e-300)
    size = max(_LEAST_SAMPLE, _SAMPLE_A_SENSOR * problem.option_count, for_the_allowance)
    if problem.row_count <= size:
        return np.arange(problem.row_count), demand.weights
    return sample_rows(demand, int(size))


def sample_rows(demand: Demand, size: int) -> tuple[Indices, Floats]:
    """Pick rows at `size` even steps of weight. Return them, and how many steps fall on each."""
    steps = (np.arange(size) + 0.5) * (demand.weights.sum() / size)
    rows, hits = np.unique(np.cumsum(demand.weights).searchsorted(steps), return_counts=True)
    return rows, hits.astype(float)


@kernel_helper
def _noise(tally: Tally) -> float:
    return 1 + _NOISE * random_below(tally, 1024) / 1024


@kernel_helper
def _best_to_join(tally: Tally, cheapness: Floats, lacking: int, least_cheapness: float) -> int:
    """Return the sensor that makes up most of what is lacking for its cost, or −1."""
    best = -1
    best_worth = 0.0
    tenure = 1 + random_below(tally, 6)
    for sensor in range(len(cheapness)):
        worth = min(tally.score[0, sensor], lacking) * cheapness[sensor]
        if worth * (1 + _NOISE) > best_worth and not tally.member[0, sensor]:
            rested = tally.counters[STEP] - tally.moved_at[0, sensor] > tenure or not tally.counters[STEP]
            worth *= _noise(tally)
            if rested and cheapness[sensor] > least_cheapness and worth > best_worth:
                best, best_worth = sensor, worth
    return best


@kernel_helper
def _least_missed(tally: Tally, cheapness: Floats, members: Ints, size: int) -> int:
    least, least_worth = 0, np.inf
    for place in range(size):
        worth = (tally.score[0, members[place]] + 1) * cheapness[members[place]]
        if worth < least_worth * (1 + _NOISE):
            worth *= _noise(tally)
            if worth < least_worth:
                least, least_worth = place, worth
    return least


@Kernel
def _search(
    matrix: Incidence,
    tally: Tally,
    cheapness: Floats,
    lacking: int,
    steps: int,
    members: Ints,
    size: int,
    best: Ints,
) -> int:
    """Keep a set that is cheaper than the best cover, and swap sensors until it watches enough too."""
    cost = 0.0
    best_size = 0
    best_cost = np.inf
    for sensor in members[:size]:
        lacking -= join(matrix, tally, 0, sensor)
        cost += 1 / cheapness[sensor]
    while True:
        newcomers = 0
        if lacking <= 0:
            if not size:
                return best_size
            best_size, best_cost = size, cost
            for place in range(size):
                best[place] = members[place]
        elif best_size and tally.counters[STEP] >= steps:
            return best_size
        else:
            sensor = _best_to_join(tally, cheapness, lacking, 1 / (best_cost * (1 - 1e-9)))
            if sensor >= 0:
                lacking -= join(matrix, tally, 0, sensor)
                members[size] = sensor
                size += 1
                cost += 1 / cheapness[sensor]
                newcomers = 1
            elif not best_size:
                return 0
        while size > newcomers and cost >= best_cost * (1 - 1e-9):
            place = _least_missed(tally, cheapness, members, size - newcomers)
            sensor = members[place]
            size -= 1
            lacking += leave(matrix, tally, 0, sensor)
            cost -= 1 / cheapness[sensor]
            for later in range(place, size):
                members[later] = members[later + 1]
        if best_size:
            tally.counters[STEP] += 1
