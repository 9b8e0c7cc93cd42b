"""A randomised greedy cover for dense matrices, in which a handful of sensors watches everything.

Rows are bits, which makes a cover a matter of microseconds.
"""

import math

import numpy as np

from snlp_core.arrays import BitTable, Floats, Ints, as_bits, bit_count
from snlp_core.runtime.kernels import Kernel, kernel_helper
from snlp_core.solvers.problem import Problem

_LEAST_DENSITY = 0.04  # In a sparser matrix most words are empty, and lists of rows are faster.
_MOST_CELLS = 5e6  # Every pick reads them all.


def is_dense(problem: Problem) -> bool:
    cells = problem.row_count * problem.sensor_count
    return problem.watchers == 1 and cells <= _MOST_CELLS and problem.matrix.nnz >= _LEAST_DENSITY * cells


class BitsetGreedy:
    def __init__(self, problem: Problem) -> None:
        # A row for each sensor, and a last one that holds every row of the matrix.
        self._bits = as_bits(np.vstack([problem.matrix.T.toarray(), np.ones(problem.row_count, bool)]))
        self._uncovered = self._bits[-1:].copy()
        self._picks, self._best = np.empty((2, problem.sensor_count), np.int32)

    def cover(self, prices: Floats, draws: Floats) -> tuple[Ints | None, float]:
        """Return the cheapest of one greedy cover for each random draw, or None, and the work."""
        if not (size := _small_cover(self._bits, prices, draws, self._uncovered, self._picks, self._best)):
            return None, 0.0
        work = 4e-5 + 1e-9 * len(draws) * size * (self._bits.size + 4 * len(prices))
        return np.sort(self._best[:size]), work


@kernel_helper
def _left_uncovered(bits: BitTable, uncovered: BitTable, sensor: int) -> int:
    count = 0
    for word in range(bits.shape[1]):
        count += bit_count(uncovered[0, word] & ~bits[sensor, word])
    return count


@kernel_helper
def _best_pick(bits: BitTable, prices: Floats, uncovered: BitTable, count: int, noise: float) -> int:
    """Return the sensor that shrinks the uncovered rows by the largest factor for its price, or −1."""
    pick, pick_worth = -1, 0.0
    for sensor in range(len(prices)):
        if prices[sensor] < math.inf:
            shrink = (count + 0.3) / (_left_uncovered(bits, uncovered, sensor) + 0.3)
            if shrink - 1 > pick_worth * prices[sensor]:  # This spares most logarithms.
                worth = math.log(shrink) / prices[sensor] * (1 - 0.3 * (noise * (sensor + 1) * 7919 % 1))
                if worth > pick_worth:
                    pick, pick_worth = sensor, worth
    return pick


@Kernel
def _small_cover(
    bits: BitTable, prices: Floats, draws: Floats, uncovered: BitTable, picks: Ints, best: Ints
) -> int:
    """Build a greedy cover for each draw, and leave the cheapest in `best`. Return its size, or 0."""
    best_size, best_cost = 0, math.inf
    for attempt in range(len(draws)):
        count = 0
        size = 0
        cost = 0.0
        for word in range(bits.shape[1]):
            uncovered[0, word] = bits[-1, word]
            count += bit_count(uncovered[0, word])
        while count and cost < best_cost:
            noise = draws[attempt] * (size + 1) if attempt and size < 2 else 0.0  # Vary the opening.
            picks[size] = pick = _best_pick(bits, prices, uncovered, count, noise)
            if pick < 0:
                return 0
            count = _left_uncovered(bits, uncovered, pick)
            size += 1
            cost += prices[pick]
            for word in range(bits.shape[1]):
                uncovered[0, word] &= ~bits[pick, word]
        if cost < best_cost:
            best_size, best_cost = size, cost
            for place in range(size):
                best[place] = picks[place]
    return best_size
