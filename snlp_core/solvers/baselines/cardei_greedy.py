"""The greedy heuristic of Cardei et al. for covers that need not be disjoint.

Each cover runs for a slice w of a battery. It grows by taking the critical row, the uncovered one that is
most thinly watched, and giving it the sensor that contributes most.

Guarantee: none. With d the fewest sensors over any row, m rows and n sensors, the authors count
O(d m² n) steps.

Filled in here: the critical row has the least battery left round it. A sensor's contribution is the uncovered
rows that it watches times its battery left. Ties go by the order in the coverage matrix. A cover ends
early if a battery runs out. The authors assume equal batteries; here w is a fraction of the median battery,
or of the cover's weakest if that is larger.

Sources: the paper's §2, and a third party's Java version for the choice of row and sensor. That each
cover runs for a slice w is unchecked.

M. Cardei, M. T. Thai, Y. Li and W. Wu, Energy-efficient target coverage in wireless sensor networks,
IEEE Infocom 2005.
"""

import numpy as np

from snlp_core.arrays import Floats, Ints
from snlp_core.model.settings import DEFAULT_SLICE
from snlp_core.runtime.budget import Budget
from snlp_core.runtime.kernels import Kernel
from snlp_core.solvers.baselines.heuristic import Steps, run_out
from snlp_core.solvers.problem import Incidence, Problem
from snlp_core.solvers.solution import NO_GOAL, Goal, Solution


def solve_greedy(
    problem: Problem, budget: Budget, goal: Goal = NO_GOAL, slice: float = DEFAULT_SLICE
) -> Solution:
    return run_out(problem, _short_steps(problem, 1 / slice), budget, goal)


def _short_steps(problem: Problem, steps_a_battery: float) -> Steps:
    batteries = problem.batteries
    left = problem.batteries.copy()
    typical = np.median(batteries[batteries > 0])
    room = np.empty(problem.sensor_count, np.int32)
    while (supply := problem.matrix @ left).all():
        order = np.argsort(supply, kind="stable").astype(np.int32)
        cover = room[: _serve_in_order(problem.incidence, order, left, room)].copy()
        duration = min(left[cover].min(), max(typical, batteries[cover].min()) / steps_a_battery)
        left[cover] -= duration
        left[left < 1e-12 * batteries] = 0
        yield cover, duration


@Kernel
def _serve_in_order(matrix: Incidence, order: Ints, left: Floats, cover: Ints) -> int:
    """Fill `cover`, and return its size. Every row must have a sensor with battery left."""
    starts, sensor_rows = matrix.sensor_start, matrix.sensor_rows
    uncovered = np.ones(len(order), np.int32)
    size = 0
    for critical in order:
        if not uncovered[critical]:
            continue
        best, most = -1, 0.0
        for sensor in matrix.row_sensors[matrix.row_start[critical] : matrix.row_start[critical + 1]]:
            if left[sensor] > 0:
                gained = 0
                for row in sensor_rows[starts[sensor] : starts[sensor + 1]]:
                    gained += uncovered[row]
                if gained * left[sensor] > most:
                    best, most = sensor, gained * left[sensor]
        for row in sensor_rows[starts[best] : starts[best + 1]]:
            uncovered[row] = 0
        cover[size] = best
        size += 1
    return size
