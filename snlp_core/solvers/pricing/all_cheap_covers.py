"""The pricing problem for a small, dense matrix, by trying every cover that might be cheap enough.

A handful of sensors covers such a matrix, and its relaxation says little. But rows and sensors fit
into a few words each, so a node of this search is a thousand times cheaper than an LP.
"""

from typing import NamedTuple

import numpy as np

from snlp_core.arrays import BitTable, Floats, Ints, IntTable, as_bits, bit_count
from snlp_core.runtime.budget import Budget
from snlp_core.runtime.kernels import Kernel, first_bit, kernel_helper, only_bit
from snlp_core.solvers.problem import Problem

# In a sparser or larger matrix covers are larger, and too many to list.
_LEAST_DENSITY = 0.25
_MOST_SENSORS = 256
_MOST_ROWS = 1024
_NODES_A_STEP = 20_000  # between looks at the budget
_DEPTH, _FOUND = range(2)


class Listing(NamedTuple):
    """Covers under the cutoff. If it is `complete`, every other such cover contains one of them."""

    covers: list[Ints]
    complete: bool
    nodes: int


class _Matrix(NamedTuple):
    """The matrix as bits, both ways round. Sensors are numbered from the cheapest."""

    rows_of: BitTable
    sensors_of: BitTable
    prices: Floats


class _Path(NamedTuple):
    """A row for each depth of the search."""

    uncovered: BitTable
    allowed: BitTable  # the sensors that no earlier branch has tried
    untried: BitTable  # those of them that watch this depth's row
    left: Floats  # to spend
    taken: Ints
    counters: Ints


def is_small_and_dense(problem: Problem) -> bool:
    rows, sensors = problem.matrix.shape
    is_small = sensors <= _MOST_SENSORS and rows <= _MOST_ROWS
    return is_small and problem.watchers == 1 and problem.matrix.nnz >= _LEAST_DENSITY * rows * sensors


def all_cheap_covers(
    problem: Problem, prices: Floats, cutoff: float, budget: Budget, most_covers: int, most_nodes: float
) -> Listing:
    """List covers that cost less than the cutoff, by a depth-first search on bit sets."""
    order = np.argsort(prices, kind="stable").astype(np.int32)
    watches = problem.matrix.toarray()[:, order]
    depths = problem.sensor_count + 1
    matrix = _Matrix(as_bits(watches.T), as_bits(watches), prices[order])
    path = _Path(
        uncovered=as_bits(np.ones((depths, problem.row_count), bool)),
        allowed=as_bits(np.ones((depths, problem.sensor_count), bool)),
        untried=as_bits(np.tile(watches[0], (depths, 1))),
        left=np.full(depths, cutoff, float),
        taken=np.zeros(depths, np.int32),
        counters=np.zeros(2, np.int32),
    )
    found = np.full((most_covers, depths), -1, np.int32)
    nodes = 0
    while path.counters[_DEPTH] >= 0 and path.counters[_FOUND] < most_covers:
        if nodes >= most_nodes or budget.spent:
            break
        nodes += _search(matrix, path, found, _NODES_A_STEP)
    covers = [np.sort(order[own[own >= 0]]) for own in found[: path.counters[_FOUND]]]
    return Listing(covers, bool(path.counters[_DEPTH] < 0), nodes)


@kernel_helper
def _next_untried(path: _Path, depth: int) -> int:
    """Return the next sensor to branch on, or −1, and mark it as tried."""
    for word in range(path.untried.shape[1]):
        if path.untried[depth, word]:
            bit = first_bit(path.untried[depth, word])
            path.untried[depth, word] ^= only_bit(bit)
            path.allowed[depth, word] ^= only_bit(bit)
            return 64 * word + bit
    return -1


@kernel_helper
def _allow_the_promising(matrix: _Matrix, path: _Path, depth: int, uncovered_count: int) -> bool:
    """Allow the affordable sensors that add a row. Return whether a cheap cover may lie below."""
    left = path.left[depth]
    best_rate = np.inf
    for word in range(path.allowed.shape[1]):
        path.allowed[depth, word] = 0
        others = path.allowed[depth - 1, word]
        while others:
            bit = first_bit(others)
            sensor = 64 * word + bit
            others = others ^ only_bit(bit)
            if matrix.prices[sensor] >= left:
                break
            won = 0
            for part in range(path.uncovered.shape[1]):
                won += bit_count(path.uncovered[depth, part] & matrix.rows_of[sensor, part])
            if won:
                path.allowed[depth, word] |= only_bit(bit)
                best_rate = min(best_rate, matrix.prices[sensor] / won)
    return best_rate * uncovered_count < left


@kernel_helper
def _branch_on_the_scarcest_row(matrix: _Matrix, path: _Path, depth: int) -> None:
    scarcest, fewest = 0, 1 << 30
    for part in range(path.uncovered.shape[1]):
        uncovered = path.uncovered[depth, part]
        while uncovered and fewest:
            bit = first_bit(uncovered)
            row = 64 * part + bit
            count = 0
            uncovered = uncovered ^ only_bit(bit)
            for word in range(path.allowed.shape[1]):
                count += bit_count(matrix.sensors_of[row, word] & path.allowed[depth, word])
            if count < fewest:
                scarcest, fewest = row, count
    for word in range(path.allowed.shape[1]):
        path.untried[depth, word] = matrix.sensors_of[scarcest, word] & path.allowed[depth, word]


@Kernel
def _search(matrix: _Matrix, path: _Path, found: IntTable, most_nodes: int) -> int:
    """Resume the depth-first search until it ends or a limit is met. Return the nodes visited."""
    depth = int(path.counters[_DEPTH])
    nodes = 0
    while depth >= 0 and nodes < most_nodes and path.counters[_FOUND] < len(found):
        sensor = _next_untried(path, depth)
        if sensor < 0 or matrix.prices[sensor] >= path.left[depth]:
            depth -= 1
            continue
        nodes += 1
        uncovered_count = 0
        path.taken[depth] = sensor
        path.left[depth + 1] = path.left[depth] - matrix.prices[sensor]
        for part in range(path.uncovered.shape[1]):
            path.uncovered[depth + 1, part] = path.uncovered[depth, part] & ~matrix.rows_of[sensor, part]
            uncovered_count += bit_count(path.uncovered[depth + 1, part])
        if not uncovered_count:
            for place in range(depth + 1):
                found[path.counters[_FOUND], place] = path.taken[place]
            path.counters[_FOUND] += 1
        elif _allow_the_promising(matrix, path, depth + 1, uncovered_count):
            depth += 1
            _branch_on_the_scarcest_row(matrix, path, depth)
    path.counters[_DEPTH] = depth
    return nodes
