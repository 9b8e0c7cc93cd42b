"""Cover repair: run one cover until a battery is empty, then mend it by a swap local search.

Prices steer it: a sensor is dear if it watches scarce rows, or if the sensors like it are running low.
It pays in crowded networks, where it takes long to build each cover anew: a lifetime of 217 against 196
for 3,000 sensors in a square 5 ranges wide. It gains nothing on the samples.
"""

import numpy as np

from snlp_core.arrays import Floats, Ints, IntTable
from snlp_core.runtime.budget import Budget
from snlp_core.solvers.heuristics.cover_repair_moves import (
    BitRows,
    BitSample,
    WorkingCover,
    count_differences,
    mend_cover,
)
from snlp_core.solvers.heuristics.critical_target import is_tight
from snlp_core.solvers.portfolio import Portfolio, Strategy
from snlp_core.solvers.problem import Problem
from snlp_core.solvers.solution import TimedCovers

_LEAST_ROWS = 8000  # With fewer, the greedy builds covers fast enough.
_MOST_SENSORS = 10_000  # Every pair of them is compared.
_LEAST_DENSITY = 0.04  # In a sparser matrix most words of bits are empty.
_CARES = (0.3, 0.6, 0.15, 1.2)  # For each pass, what scarce rows weigh in a price against low batteries.
_MOST_ALIKE = 400  # More leave a sensor successors late in a pass, and take memory.
_PEERS = 16  # The sensors whose batteries tell whether one of their kind is running low.
_PRICED_ROWS = 1000  # More give truer prices, more slowly.
_STILL_PRICED = 0.97  # Prices hold until the time to go shrinks to this fraction. More is truer, and slower.
_CUSHION = 0.03  # It keeps a price finite where nothing is left to spare.

# Estimates of the work.
_SECONDS_A_ROUND, _SECONDS_A_ROUND_WORD = 1e-5, 8e-10


def repair_covers(portfolio: Portfolio) -> Strategy:
    """Run the passes if the network is large, crowded and short of battery."""
    problem = portfolio.problem
    is_crowded = problem.matrix.nnz >= _LEAST_DENSITY * problem.row_count * problem.sensor_count
    has_the_size = problem.row_count >= _LEAST_ROWS and problem.sensor_count <= _MOST_SENSORS
    if problem.watchers == 1 and has_the_size and is_crowded and is_tight(portfolio):
        yield from repair_passes(portfolio)


def repair_passes(portfolio: Portfolio) -> Strategy:
    problem = portfolio.problem
    random = np.random.default_rng(0)
    sample = BitSample.of(problem, random)
    alike = _most_alike(sample, portfolio.budget)
    if portfolio.budget.spent:
        return
    rows = BitRows.of(problem)
    for care in _CARES:
        pricing = _ScarcityPricing(problem, alike, care, random)
        solution, work = _one_pass(portfolio, rows, sample, alike, pricing)
        portfolio.offer(solution)
        yield work


def _most_alike(sample: BitSample, budget: Budget) -> IntTable:
    """List for each sensor itself, then those whose rows differ least. Time may run out first."""
    count = len(sample.seen_by)
    alike = np.empty((count, min(count, _MOST_ALIKE)), np.int32)
    differences = np.empty(count, np.int64)
    for sensor in range(count):
        if budget.spent:
            break
        count_differences(sample.seen_by, sensor, differences)
        differences[sensor] = -1
        keys = differences * count + np.arange(count)  # With no ties, any machine sorts them alike.
        alike[sensor] = np.sort(np.partition(keys, alike.shape[1] - 1)[: alike.shape[1]]) % count
    return alike


class _ScarcityPricing:
    """Prices from a sample of the rows, which favours the scarce ones."""

    def __init__(self, problem: Problem, alike: IntTable, care: float, random: np.random.Generator) -> None:
        scarcity = 1 / np.square(problem.supply / problem.supply.min() - 0.9)
        chance = np.minimum(_PRICED_ROWS * (0.7 * scarcity / scarcity.mean() + 0.3) / problem.row_count, 1)
        chance[problem.bottleneck] = 1
        rows = np.flatnonzero(random.random(len(chance)) < chance)
        self._matrix = problem.matrix[rows].astype(float)
        self._stands_for = 1 / chance[rows]
        self._peers = alike[:, :_PEERS]
        self._care = care
        self._peers_held = np.maximum(problem.batteries[self._peers].sum(axis=1), 1e-300)

    def prices(self, left: Floats, to_go: float) -> Floats:
        """Return prices that average 1. An empty sensor's is infinite."""
        supply = self._matrix @ left
        is_alive = left > 0
        if not supply.all():
            return np.full(len(left), np.inf)
        slack = supply / min(to_go, supply.min()) - (1 - _CUSHION)
        for_rows = (self._stands_for / np.square(slack)) @ self._matrix
        for_peers = 1 / np.square(left[self._peers].sum(axis=1) / self._peers_held + _CUSHION)
        prices = self._care * for_rows / for_rows[is_alive].mean() + for_peers / for_peers[is_alive].mean()
        return np.where(is_alive, prices / (self._care + 1), np.inf)


def _one_pass(
    portfolio: Portfolio, rows: BitRows, sample: BitSample, alike: IntTable, pricing: _ScarcityPricing
) -> tuple[TimedCovers, float]:
    left = portfolio.problem.batteries.copy()
    working = WorkingCover.of(rows)
    tolerance = portfolio.goal * 1e-12
    covers: list[Ints] = []
    durations: list[float] = []
    size = 0
    to_go = portfolio.goal
    priced_for = np.inf
    work = 0.0
    while to_go > tolerance and not (covers and portfolio.budget.spent):
        if to_go < _STILL_PRICED * priced_for:
            prices, priced_for = pricing.prices(left, to_go), to_go
        size, rounds = mend_cover(rows, sample, working, alike, prices, size)
        work += rounds * (_SECONDS_A_ROUND + _SECONDS_A_ROUND_WORD * size * len(working.uncovered))
        if not size:
            break
        cover = np.sort(working.cover[:size])
        duration = min(to_go, left[cover].min())
        covers.append(cover)
        durations.append(duration)
        to_go -= duration
        left[cover] -= duration
        emptied = cover[left[cover] <= tolerance]
        left[emptied] = 0
        prices[emptied] = np.inf
    return TimedCovers(covers, np.array(durations)), work
