"""The LP heuristic of Cardei et al.: relax p covers at once, round them, and repeat on what is left.

    maximise    the sum of t[j] over the covers j
    subject to  the sum of y[s, j] over j  <=  battery[s],                        for every sensor s
                the sum of y[s, j] over the sensors that watch row r  >=  t[j],   for every r and j
                0 <= y[s, j] <= t[j] <= the largest battery

Rounding shortens cover j until every row has one sensor with y[s, j] that large, and takes for each
uncovered row the one of those with the least y.

Guarantee: none. The authors count O(n³ p³) steps for n sensors.

Filled in here: p is the fewest covers with which the LP reaches the bottleneck bound, and no cover is
longer than that bound. Of the LP's many optima, HiGHS picks a corner. The rounds end once one adds
under a thousandth. The authors assume equal batteries.

If an LP is too large, or not solved in time, a note says so. From then on each round takes one cover, and
rounds the batteries left in place of y.

Source: the paper's §2. The form of the LP, its rounding and the repeats are unchecked.

M. Cardei, M. T. Thai, Y. Li and W. Wu, Energy-efficient target coverage in wireless sensor networks,
IEEE Infocom 2005.
"""

import math
from dataclasses import dataclass, replace

import highspy
import numpy as np
from scipy import sparse

from snlp_core.arrays import Floats, Ints
from snlp_core.runtime.budget import Budget
from snlp_core.runtime.notes import note
from snlp_core.runtime.stop import Stop
from snlp_core.solvers.baselines.heuristic import Steps, run_out
from snlp_core.solvers.linear import INFINITY, add_constraints, add_variables, new_lp, solve_lp
from snlp_core.solvers.problem import Problem
from snlp_core.solvers.solution import NO_GOAL, Goal, Solution

_MOST_ENTRIES = 5_000_000  # So many take over half a gigabyte, and setting them up cannot be cut short.
_TIME_FOR_LPS = 0.8  # of the time left. The rest is for going on without them.
_LEAST_GAIN = 1e-3


def solve_cardei_lp(problem: Problem, budget: Budget, goal: Goal = NO_GOAL) -> Solution:
    relaxations = _Relaxations(problem, budget.for_fraction(_TIME_FOR_LPS))
    found = run_out(problem, _rounded_covers(problem, relaxations), budget, goal)
    if relaxations.is_late and found.stop == Stop.FINISHED:
        return replace(found, stop=Stop.TIME_LIMIT)
    return found


@dataclass
class _Relaxations:
    """Each round's LP, until one cannot be solved."""

    problem: Problem
    budget: Budget
    solved: int = 0
    is_given_up: bool = False
    is_late: bool = False

    def times(self, left: Floats, bound: float) -> list[Floats]:
        """Return y for each cover or, once the LP is given up, the batteries left as the y of one cover."""
        problem = self.problem
        longest = min(float(left.max()), bound)
        if not self.is_given_up:
            count = math.ceil(bound / longest * (1 - 1e-12))
            entries = count * (problem.matrix.nnz + problem.row_count + 3 * problem.sensor_count)
            if count > 1 and entries > _MOST_ENTRIES:
                self._give_up(f"it has {entries:,} entries, and the limit is {_MOST_ENTRIES:,}")
            elif (optimum := _optimum(problem, left / longest, count, self.budget)) is not None:
                self.solved += 1
                return list(longest * optimum)
            elif self.budget.cancelled:
                self._give_up("it was cancelled")
            else:
                self.is_late = self.budget.spent
                self._give_up("time ran out" if self.is_late else "the LP solver gave up")
        return [np.minimum(left, longest)]

    def _give_up(self, reason: str) -> None:
        self.is_given_up = True
        if self.solved:
            which, covers = f" in round {self.solved + 1}", "The later covers"
        else:
            which, covers = "", "The covers"
        note(
            f"Cardei's LP was not solved{which}: {reason}. "
            f"{covers} go by battery left instead, so this is not the published method."
        )


def _rounded_covers(problem: Problem, relaxations: _Relaxations) -> Steps:
    left = problem.batteries.copy()
    lifetime = 0.0
    gain = math.inf
    starts = problem.matrix.indptr[:-1]
    while gain > _LEAST_GAIN * lifetime and (bound := (problem.matrix @ left).min()) > 1e-12 * lifetime:
        gain = 0.0
        for times in relaxations.times(left, bound):
            times = np.minimum(times, left)
            duration = np.maximum.reduceat(times[problem.matrix.indices], starts).min()
            if duration > 1e-9 * bound:
                cover = _least_times_cover(problem, times, duration)
                left[cover] -= duration
                gain += duration
                lifetime += duration
                yield cover, duration


def _least_times_cover(problem: Problem, times: Floats, duration: float) -> Ints:
    """Give each uncovered row in turn its sensor with the least time that lasts `duration`."""
    starts, rows = problem.incidence.sensor_start, problem.incidence.sensor_rows
    uncovered = np.ones(problem.row_count, bool)
    cover = []
    usable = np.where(times >= duration, times, np.inf)
    for row in range(problem.row_count):
        if uncovered[row]:
            sensors = problem.sensors_of(row)
            cover.append(sensor := sensors[usable[sensors].argmin()])
            uncovered[rows[starts[sensor] : starts[sensor + 1]]] = False
    return np.array(cover, np.int32)


def _optimum(problem: Problem, batteries: Floats, count: int, budget: Budget) -> Floats | None:
    """Return a row of y for each of `count` covers, which last at most 1; None if the LP is unsolved."""
    if count == 1:
        return np.minimum(batteries, 1)[None]  # One cover has nothing to divide, so this is an optimum.
    sensors = problem.sensor_count
    # A cover's columns are its y and then its t. Every constraint reads "at most".
    one_cover = sparse.block_array(
        [
            [-problem.matrix.astype(float), np.ones((problem.row_count, 1))],
            [sparse.eye_array(sensors), -np.ones((sensors, 1))],
        ]
    )
    spending = sparse.hstack([sparse.eye_array(sensors, sensors + 1)] * count)
    rows = sparse.vstack([spending, sparse.block_diag([one_cover] * count)], format="csr")
    most = np.concatenate([np.minimum(batteries, count), np.zeros(rows.shape[0] - sensors)])
    costs = np.tile(np.append(np.zeros(sensors), -1), count)
    lp = _interior_point_lp(budget)
    add_variables(lp, costs, 1)
    add_constraints(lp, rows, -INFINITY, most)
    if not solve_lp(lp, budget):
        return None
    return np.reshape(lp.getSolution().col_value, (count, sensors + 1))[:, :-1]


def _interior_point_lp(budget: Budget) -> highspy.Highs:
    """Return an LP for the interior-point method. The simplex stalls on interchangeable covers."""

    def heed_budget(event: "highspy.HighsCallbackEvent") -> None:
        if budget.spent:
            event.interrupt()

    lp = new_lp()
    lp.setOptionValue("solver", "ipm")
    lp.setOptionValue("simplex_iteration_limit", highspy.kHighsIInf)  # A second slice would start afresh.
    lp.cbIpmInterrupt.subscribe(heed_budget)
    lp.cbSimplexInterrupt.subscribe(heed_budget)
    return lp
