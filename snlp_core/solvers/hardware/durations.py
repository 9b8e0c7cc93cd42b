"""The best durations for covers in a fixed order, by one LP, and a better order for a few covers.

The LP's variables are the times at which the covers end. The order fixes each sensor's wake-ups and its
last cover, so what it spends is linear in those times.
"""

import hashlib
from collections.abc import Iterator, Sequence
from itertools import compress

import numpy as np
from scipy.sparse import csc_array, csr_array, diags_array, eye_array, vstack

from snlp_core.arrays import Floats, Ints
from snlp_core.runtime.budget import Budget
from snlp_core.solvers.energy import Drains
from snlp_core.solvers.hardware.overheads import Overheads, affordable
from snlp_core.solvers.linear import INFINITY, add_constraints, add_variables, new_lp, solve_lp
from snlp_core.solvers.problem import Problem
from snlp_core.solvers.solution import CLOSE_ENOUGH, NO_COVERS, TimedCovers

_FEW_COVERS = 5  # Trying other orders takes an LP for each pair of covers, and whole slots a search.
_DROPPED = 0.1  # of the covers, in each try at saving their warm-ups. Less finds more, in more LPs.

# Estimates of the work.
_SECONDS_AN_LP = 3e-3
_SECONDS_AN_ENTRY = 1e-6


class Retiming:
    def __init__(
        self, problem: Problem, overheads: Overheads, bound: float, most_work: float, budget: Budget
    ) -> None:
        self._problem = problem
        self._overheads = overheads
        self._bound = bound
        self._most_work = most_work
        self._budget = budget
        self._tried: set[bytes] = set()
        self.work = 0.0
        """The work of all LPs so far."""

    def retimed(self, solution: TimedCovers) -> TimedCovers:
        """Return the solution with the best durations, and without the short covers that do not pay."""
        if self._overheads.in_whole_slots and len(solution.covers) > _FEW_COVERS:
            return solution
        covers = solution.covers
        while (found := self._timed(covers)).lifetime * CLOSE_ENOUGH > solution.lifetime:
            solution = found
            is_kept = np.ones(len(found.covers), bool)
            if len(found.covers) == len(covers):
                if not self._overheads.warm_up:
                    break
                is_kept[np.argsort(found.durations)[: 1 + int(_DROPPED * len(covers))]] = False
            covers = list(compress(found.covers, is_kept))
        return solution

    def reordered(self, solution: TimedCovers, others: Sequence[Ints]) -> TimedCovers:
        """Move, drop or insert one cover at a time while that gains, if there are only a few."""
        while len(solution.covers) <= _FEW_COVERS and solution.lifetime < self._bound * CLOSE_ENOUGH:
            neighbours = map(self._timed, _other_orders(list(solution.covers), others[:_FEW_COVERS]))
            better = next((it for it in neighbours if it.lifetime * CLOSE_ENOUGH > solution.lifetime), None)
            if better is None:
                break
            solution = better
        return solution

    def _timed(self, covers: Sequence[Ints]) -> TimedCovers:
        """Solve the LP. Return no covers if it is known or infeasible, or if work or time is used up."""
        key = hashlib.sha256(b"|".join(cover.tobytes() for cover in covers)).digest()
        if not covers or key in self._tried or self.work > self._most_work or self._budget.spent:
            return NO_COVERS
        self._tried.add(key)
        count = len(covers)
        spending, left = self._constraints(covers)
        self.work += _SECONDS_AN_LP + _SECONDS_AN_ENTRY * spending.nnz * (1 + count / 50)
        unit = 1.0 if self._overheads.in_whole_slots else self._bound  # It keeps the LP well scaled.
        lp = new_lp()
        add_variables(lp, -np.eye(1, count, count - 1)[0], self._bound / unit)
        rows = csr_array(vstack([spending, -_differences(count)]))
        add_constraints(lp, rows, -INFINITY, np.append(left / unit, np.zeros(count)))
        if self._overheads.in_whole_slots:
            lp.changeColsIntegrality(count, np.arange(count, dtype=np.int32), np.ones(count, np.uint8))
        if not solve_lp(lp, self._budget):
            return NO_COVERS
        durations = np.diff(lp.getSolution().col_value, prepend=0) * unit
        if self._overheads.in_whole_slots:
            durations = durations.round()
        is_used = durations > self._bound * (1 - CLOSE_ENOUGH)
        used = TimedCovers(list(compress(covers, is_used)), durations[is_used])
        return affordable(self._problem, self._overheads, used).solution

    def _constraints(self, covers: Sequence[Ints]) -> tuple[csr_array, Floats]:
        """Return what the sensors that may run out spend by the covers' ends, and have after warm-ups."""
        problem = self._problem
        sleep = self._overheads.sleep
        shape = problem.sensor_count, len(covers)
        awake = _as_matrix(Drains.uniform([problem.energy.awake_in(cover) for cover in covers]), shape)
        drains = _as_matrix(problem.energy.columns(covers), shape)
        last = np.full(shape[0], -1)
        np.maximum.at(last, awake.indices, np.repeat(np.arange(shape[1]), np.diff(awake.indptr)))
        used = np.flatnonzero(last >= 0)
        # A sensor pays for sleep until its last cover ends, and gets back what it spends awake instead.
        until_last = csr_array((sleep[used], (used, last[used])), shape=shape)
        spending = csr_array((drains - diags_array(sleep) @ awake) @ _differences(len(covers)) + until_last)
        left = problem.batteries - self._overheads.warm_up * (awake[:, 1:] > awake[:, :-1]).sum(axis=1)
        may_run_out = np.flatnonzero(spending.maximum(0).sum(axis=1) * self._bound > left)
        return spending[may_run_out], left[may_run_out]


def _other_orders(covers: list[Ints], others: Sequence[Ints]) -> Iterator[list[Ints]]:
    """Yield the orders in which one cover has another place or none, or one of `others` joins."""
    known = {cover.tobytes() for cover in covers}
    moves = [([*covers[:place], *covers[place + 1 :]], cover) for place, cover in enumerate(covers)]
    yield from (rest for rest, _ in moves)
    for rest, cover in [*moves, *((covers, it) for it in others if it.tobytes() not in known)]:
        yield from ([*rest[:place], cover, *rest[place:]] for place in range(len(rest) + 1))


def _as_matrix(drains: Drains, shape: tuple[int, int]) -> csc_array:
    return csc_array((drains.amounts, drains.sensors, drains.starts), shape=shape)


def _differences(count: int) -> csr_array:
    """Return the matrix that turns the covers' ends into their durations."""
    return csr_array(eye_array(count) - eye_array(count, k=-1))
