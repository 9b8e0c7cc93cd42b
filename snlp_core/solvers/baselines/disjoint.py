"""Disjoint covers by the most-constrained, least-constraining heuristic.

Each sensor serves in at most one cover. Of N sensors in all, let a(e) be those still available over
row e. Until no row is uncovered:

1. The critical row is the uncovered one with the least a(e).
2. Of its available sensors, take the one with the largest score: the sum of N − a(e) over the uncovered rows
   that it watches, less the sum of ⌊(N − a(e))/100⌋ over those that are watched already.
3. All sensors of the critical row are unavailable for the rest of this cover.

Guarantee: none for the lifetime, and the covers are disjoint. Even the best disjoint covers can fall
short: three sensors that each watch two of three targets last 1, against 1.5.

Filled in here: ties go by the order in the coverage matrix, and N leaves out empty batteries. The
authors assume equal batteries; here a cover runs until its weakest sensor is empty.

Sources: the paper's §2, and for step 1 the survey in bilbo.iut-bm.univ-fcomte.fr/and/gitweb/ThesisAli.git.
Steps 2 and 3 are unchecked: they follow an account of Slijepcevic's github.com/rainbow-src/sensors.

S. Slijepcevic and M. Potkonjak, Power efficient organization of wireless sensor networks, IEEE ICC 2001.
"""

import numpy as np

from snlp_core.arrays import Flags, Ints
from snlp_core.runtime.budget import Budget
from snlp_core.runtime.kernels import Kernel, kernel_helper
from snlp_core.solvers.baselines.heuristic import Steps, run_out
from snlp_core.solvers.problem import Incidence, Problem
from snlp_core.solvers.solution import NO_GOAL, Goal, Solution

_DISCOUNT = 100  # Watching a row twice costs this many times less than watching it once gains.
_WATCHED = 2**31 - 1  # In place of a(e), so that the row is never critical again.


def solve_disjoint(problem: Problem, budget: Budget, goal: Goal = NO_GOAL) -> Solution:
    return run_out(problem, _disjoint_covers(problem), budget, goal)


def _disjoint_covers(problem: Problem) -> Steps:
    unused = problem.batteries > 0
    total = int(unused.sum())
    room = np.empty(problem.sensor_count, np.int32)
    while (counts := problem.matrix @ unused.astype(np.int32)).all():
        tree = np.empty(2 * problem.row_count, np.int32)
        cover = room[: _most_constrained_first(problem.incidence, total, unused.copy(), counts, tree, room)]
        unused[cover] = False
        yield cover.copy(), problem.batteries[cover].min()


@Kernel
def _most_constrained_first(
    matrix: Incidence, total: int, available: Flags, counts: Ints, tree: Ints, cover: Ints
) -> int:
    """Fill `cover`, and return its size. `counts` is a(e).

    Step 3 strands no row: one with no sensors but the critical row's has all of them, and so is watched.
    `tree` is a tournament of the rows, with node i above 2i and 2i + 1. Node 1 holds the critical row.
    """
    starts, sensor_rows = matrix.sensor_start, matrix.sensor_rows
    rows = len(counts)
    size = 0
    ranks = counts.copy()
    for row in range(rows):
        tree[rows + row] = row
    for node in range(rows - 1, 0, -1):
        tree[node] = _scarcer(ranks, tree[2 * node], tree[2 * node + 1])
    while ranks[tree[1]] != _WATCHED:
        rivals = matrix.row_sensors[matrix.row_start[tree[1]] : matrix.row_start[tree[1] + 1]]
        best, best_score = -1, 0
        for sensor in rivals:
            if available[sensor]:
                score = 0
                for row in sensor_rows[starts[sensor] : starts[sensor + 1]]:
                    worth = total - int(counts[row])
                    score += -(worth // _DISCOUNT) if ranks[row] == _WATCHED else worth
                if best < 0 or score > best_score:
                    best, best_score = sensor, score
        cover[size] = best
        size += 1
        for row in sensor_rows[starts[best] : starts[best + 1]]:
            if ranks[row] != _WATCHED:
                _set_rank(tree, ranks, row, _WATCHED)
        for sensor in rivals:
            if available[sensor]:
                available[sensor] = False
                for row in sensor_rows[starts[sensor] : starts[sensor + 1]]:
                    counts[row] -= 1
                    if ranks[row] != _WATCHED:
                        _set_rank(tree, ranks, row, counts[row])
    return size


@kernel_helper
def _scarcer(ranks: Ints, one: int, other: int) -> int:
    return one if (ranks[one], one) < (ranks[other], other) else other


@kernel_helper
def _set_rank(tree: Ints, ranks: Ints, row: int, rank: int) -> None:
    ranks[row] = rank
    node = (len(ranks) + row) // 2
    while node:
        winner = _scarcer(ranks, tree[2 * node], tree[2 * node + 1])
        if winner == tree[node] and winner != row:
            break  # Nothing above it changes.
        tree[node] = winner
        node //= 2
