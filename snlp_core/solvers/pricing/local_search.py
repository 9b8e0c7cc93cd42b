"""Cheap full covers by a row-weighting local search: the fast, unproven answer to pricing (MCGDC, §6)."""

import numpy as np

from snlp_core.arrays import Floats, Indices, Ints
from snlp_core.runtime.kernels import Kernel, kernel_helper
from snlp_core.solvers.pricing.tally import STEP, UNCOVERED, Tally, join, leave, raise_weight, random_below
from snlp_core.solvers.problem import Incidence, Problem

_NOBODY = np.empty(0, np.int32)


def cheap_cover(problem: Problem, costs: Floats, steps: int, seed: int, start: Indices = _NOBODY) -> Ints:
    """Return the cheapest cover seen in `steps` swaps. Costs must be above 0, and a cover must exist."""
    members, best = np.empty((2, problem.option_count), np.int32)
    members[: len(start)] = start
    tally = Tally.empty(problem, 1, seed)
    size = _search(problem.incidence, tally, 1 / costs, steps, members, len(start), best)
    return np.sort(best[:size])


@kernel_helper
def _best_to_join(matrix: Incidence, tally: Tally, cheapness: Floats, row: int) -> int:
    best, best_worth = 0, -1.0
    for entry in range(matrix.row_start[row], matrix.row_start[row + 1]):
        sensor = matrix.row_sensors[entry]
        worth = tally.score[0, sensor] * cheapness[sensor]
        if worth > best_worth and not tally.member[0, sensor]:
            just_left = tally.counters[STEP] - tally.moved_at[0, sensor] <= 2
            if not just_left or best_worth < 0:
                best, best_worth = sensor, 0.0 if just_left else worth
    return best


@kernel_helper
def _least_missed(tally: Tally, cheapness: Floats, members: Ints, size: int) -> int:
    least, least_worth = 0, np.inf
    for place in range(size):
        worth = tally.score[0, members[place]] * cheapness[members[place]]
        if worth < least_worth:
            least, least_worth = place, worth
    return least


@Kernel
def _search(
    matrix: Incidence, tally: Tally, cheapness: Floats, steps: int, members: Ints, size: int, best: Ints
) -> int:
    """Keep a set that is cheaper than the best cover, and swap sensors until it covers too."""
    cost = 0.0
    for place in range(size):
        join(matrix, tally, 0, members[place])
        cost += 1 / cheapness[members[place]]
    best_size = 0
    best_cost = np.inf
    while tally.counters[STEP] < steps or best_size == 0 or tally.counters[UNCOVERED] == 0:
        newcomers = 0
        if tally.counters[UNCOVERED]:
            row = tally.uncovered[random_below(tally, tally.counters[UNCOVERED])]
            members[size] = _best_to_join(matrix, tally, cheapness, row)
            join(matrix, tally, 0, members[size])
            cost += 1 / cheapness[members[size]]
            size += 1
            newcomers = 1
        else:
            best_size, best_cost = size, cost
            for place in range(size):
                best[place] = members[place]
        while size and cost >= best_cost * (1 - 1e-9):
            place = _least_missed(tally, cheapness, members, size - newcomers)
            leave(matrix, tally, 0, members[place])
            cost -= 1 / cheapness[members[place]]
            size -= 1
            for later in range(place, size):
                members[later] = members[later + 1]
        if best_size:
            tally.counters[STEP] += 1
            for place in range(min(tally.counters[UNCOVERED], 4)):
                raise_weight(matrix, tally, 0, tally.uncovered[place])
            if tally.counters[UNCOVERED] > 4:
                raise_weight(
                    matrix, tally, 0, tally.uncovered[random_below(tally, tally.counters[UNCOVERED])]
                )
    return best_size
