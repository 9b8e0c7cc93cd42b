"""The LP of §6 over the covers found so far.

maximise    the sum of the durations t[C]
subject to  the sum of t[C] * (what cover C drains from s)  <=  battery[s],  for every s
            t >= 0
"""

from collections.abc import Iterable

import numpy as np

from snlp_core.arrays import Floats, Ints
from snlp_core.runtime.budget import Budget
from snlp_core.solvers.linear import (
    INFINITY,
    PRIMAL_SIMPLEX,
    new_lp,
    no_entries,
    run_interior_point,
    run_slice,
)
from snlp_core.solvers.problem import Problem
from snlp_core.solvers.solution import TimedCovers

# Estimates of the work. A pivot takes longer with each entry of the LP, and each cell of its basis.
_SECONDS_A_SLICE = 2e-4
_SECONDS_A_PIVOT = 5e-6
_SECONDS_AN_ENTRY = 5e-9
_SECONDS_A_BASIS_CELL = 1.5e-9
_SECONDS_AN_INTERIOR_ENTRY = 2e-5

_NO_DURATION = 1e-12  # of the bound
_NO_PRICE = 1e-11
# Beyond so many covers the dearest are forgotten. More make pivots slower, and fewer must be found again.
_COVERS_A_SENSOR = 3
_EXTRA_COVERS = 200


class Master:
    """The restricted master LP. Its times are in units of `bound`, which keeps it well scaled."""

    def __init__(self, problem: Problem, bound: float) -> None:
        self._problem = problem
        self._unit = bound
        self._entries: list[int] = []
        self._covers: list[Ints] = []
        self._known: set[bytes] = set()
        self._lp = new_lp()
        self._lp.setOptionValue("simplex_strategy", PRIMAL_SIMPLEX)
        # Batteries are clipped to what lasts twice the bound. That never binds, and keeps the LP well scaled.
        capacity = np.minimum(problem.batteries / bound, problem.energy.most_spent(2.0))
        count = len(capacity)
        self._lp.addRows(count, np.full(count, -INFINITY), capacity, *no_entries(count))
        self.work = 0.0
        """The work of the latest `improve`."""

    def add(self, covers: Iterable[Ints]) -> None:
        new = list({key: cover for cover in covers if (key := cover.tobytes()) not in self._known}.values())
        if count := len(new):
            self._known.update(cover.tobytes() for cover in new)
            self._covers += new
            starts, sensors, amounts = self._problem.energy.columns(new)
            self._entries += np.diff(starts).tolist()
            bounds = np.zeros(count), np.full(count, INFINITY)
            entries = starts[-1], starts[:-1], sensors, amounts
            self._lp.addCols(count, -np.ones(count), *bounds, *entries)

    def improve(self, budget: Budget) -> tuple[TimedCovers, Floats | None] | None:
        """Pivot for a while. Return the solution, with its dual prices if optimal; None if time ran out."""
        if (is_optimal := run_slice(self._lp, budget)) is None:
            return None
        found = self._lp.getSolution()
        pivots = self._lp.getInfoValue("simplex_iteration_count")[1]
        durations, prices = np.array(found.col_value), -np.array(found.row_dual)
        used = np.flatnonzero(durations > _NO_DURATION)
        solution = TimedCovers([self._covers[column] for column in used], durations[used] * self._unit)
        entries = sum(self._entries)
        basis = min(len(self._covers), len(prices))
        a_pivot = _SECONDS_A_PIVOT + _SECONDS_AN_ENTRY * entries + _SECONDS_A_BASIS_CELL * basis**2
        self.work = _SECONDS_A_SLICE + pivots * a_pivot
        if not is_optimal:
            return solution, None
        if len(self._covers) > _COVERS_A_SENSOR * len(prices) + _EXTRA_COVERS:
            self._forget_dearest(np.array(found.col_dual))
        return solution, np.where(prices > _NO_PRICE, prices, 0.0)

    def solve_afresh(self, budget: Budget) -> TimedCovers | None:
        """Return the optimum, or None if time ran out. After thousands of new covers this beats pivoting."""
        solved = self.improve(budget) if run_interior_point(self._lp, budget) else None
        self.work = _SECONDS_AN_INTERIOR_ENTRY * sum(self._entries)
        return solved and solved[0]

    def _forget_dearest(self, excess_cost: Floats) -> None:
        dear = excess_cost > max(float(np.median(excess_cost)), 1e-6)
        self._lp.deleteCols(dear.sum(), np.flatnonzero(dear).astype(np.int32))
        self._covers = [cover for cover, gone in zip(self._covers, dear, strict=True) if not gone]
        self._entries = np.compress(~dear, self._entries).tolist()
        self._known = {cover.tobytes() for cover in self._covers}
