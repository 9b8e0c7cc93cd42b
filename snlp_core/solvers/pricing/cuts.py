"""Cutting planes: constraints that every cover keeps, and that a fractional one breaks.

Each is scaled to read "at least 1". Where every row must be watched, a cut is a row of the matrix.
Under a share, there is one for every set F of rows:

    the sum of x[s] * (the weight in F that s watches)  >=  weight(F) - allowance

Where a row needs several watchers, a sensor watches the part of it that `contributions` gives.
"""

from collections.abc import Callable, Generator

import highspy
import numpy as np
from scipy.sparse import csr_array

from snlp_core.arrays import Floats, Indices
from snlp_core.model.demand import Demand
from snlp_core.runtime.budget import Budget
from snlp_core.solvers.linear import INFINITY, add_constraints, add_variables, new_lp, solve_lp
from snlp_core.solvers.problem import Problem, contributions

_BROKEN = 1 - 1e-6
_LEAST_ENTRY = 1e-7  # HiGHS would drop a smaller one, and that would cut off true covers.
_CUTS_A_ROUND = 150  # More need fewer rounds, and make each solve slower.
_ROWS_LOOKED_AT = 1500  # The cuts are spread over so many of the most broken, since neighbours are alike.
_SHARE_CUTS_A_NODE = 3  # More tighten a node's bound, but branching gains faster.
_SAME_COST = 1e-10
# For `fewest_watchers_cut`. It comes within about 1% of its LP.
_TURNS, _STEPS_A_TURN = 30, 50
_STEP_RATIO = 5.0  # of the options' steps to the rows'
_SECONDS_A_STEP, _SECONDS_A_STEP_ENTRY = 2e-5, 1.5e-9


class CutRelaxation:
    """The LP relaxation of the cheapest cover, with a column for each option, however many rows there are.

    A cut joins it once a solution breaks it. Cuts hold at any prices, so they are kept from call to call,
    except those that `stale_cuts` picks from the LP's rows. No cover takes more than 1 of an `exclusive` row.
    """

    def __init__(
        self,
        problem: Problem,
        stale_cuts: Callable[[highspy.Highs], Indices],
        exclusive: csr_array | None = None,
    ) -> None:
        self._problem = problem
        self._stale_cuts = stale_cuts
        self._options = np.arange(problem.option_count, dtype=np.int32)
        self._costs = np.zeros(problem.option_count)
        self._lp = new_lp()
        add_variables(self._lp, self._costs, 1)
        if exclusive is not None:
            add_constraints(self._lp, exclusive, 0, 1)
        add_constraints(self._lp, _as_row(problem.is_useful), 1, INFINITY)  # No cover is empty.
        self.solves = 0

    def set_costs(self, costs: Floats) -> None:
        self._costs = costs
        self._lp.changeColsCost(len(costs), self._options, costs)

    def solve(self, low: Floats, high: Floats, cutoff: float, budget: Budget) -> tuple[float, Floats] | None:
        """Solve and cut in turn. Return a lower bound and each option's value, or None if time ran out.

        Whole values are a cover, unless they cost the cutoff or more.
        """
        self._lp.changeColsBounds(len(low), self._options, low, high)
        rounds = 0
        while solve_lp(self._lp, budget):
            self.solves += 1
            rounds += 1
            cost = self._lp.getObjectiveValue()
            values = np.clip(self._lp.getSolution().col_value, low, high)
            # A cut can leave a value a hair below 1. That is no cover at this cost, and is branched on.
            whole = values.round()
            is_close = np.abs(values - whole).max() < 1 - _BROKEN and self._costs @ whole <= cost + _SAME_COST
            if is_close or (values == whole).all():
                cost, values = float(self._costs @ whole), whole
            elif self._problem.demand is not None and rounds > _SHARE_CUTS_A_NODE:
                return cost, values
            if cost >= cutoff or not (cuts := broken_cuts(self._problem, values)).shape[0]:
                return cost, values
            if len(stale := self._stale_cuts(self._lp)):
                self._lp.deleteRows(len(stale), stale.astype(np.int32))
            add_constraints(self._lp, cuts, 1, INFINITY)
        return None


def options_by_sensor(problem: Problem) -> csr_array:
    """Return a row for each sensor, with a 1 for each of its options."""
    count = problem.option_count
    return csr_array((np.ones(count), np.arange(count), np.arange(0, count + 1, len(problem.energy.levels))))


def broken_cuts(problem: Problem, values: Floats) -> csr_array:
    """Return some cuts that are broken by taking these fractions of the options."""
    if problem.demand is not None:
        cut = _broken_share_cut(problem, problem.demand, values)
        return csr_array((0, len(values))) if cut is None else _as_row(cut)
    watched = problem.matrix @ values / problem.watchers
    rows = np.flatnonzero(watched < _BROKEN)
    sizes = np.diff(problem.matrix.indptr)[rows]
    rows = rows[np.lexsort((sizes, watched[rows].round(2)))[:_ROWS_LOOKED_AT]]
    return problem.matrix[rows[:: len(rows) // _CUTS_A_ROUND + 1]] / problem.watchers


def fewest_watchers_cut(problem: Problem) -> Generator[float, None, csr_array]:
    """Return one cut that stands for all rows: it asks for about as many watchers as all of them do.

    Every row must be watched, so a cover also keeps their mean under any weights. The best weights solve the
    dual LP of the smallest cover. Chambolle and Pock's primal-dual steps come close, and the work is yielded.
    """
    rows = problem.matrix / problem.watchers
    columns = rows.T.tocsr()
    option_steps = _STEP_RATIO / np.maximum(columns.sum(axis=1), 1)
    row_steps = 1 / _STEP_RATIO / np.maximum(rows.sum(axis=1), 1)
    values = np.zeros(problem.option_count)
    weights = row_steps
    for _ in range(_TURNS):
        for _ in range(_STEPS_A_TURN):
            before = values
            values = np.maximum(values + option_steps * (columns @ weights - 1), 0)
            weights = np.maximum(weights + row_steps * (1 - rows @ (2 * values - before)), 0)
        yield _STEPS_A_TURN * (_SECONDS_A_STEP + _SECONDS_A_STEP_ENTRY * rows.nnz)
    weights = weights + _LEAST_ENTRY * row_steps  # So they never sum to 0.
    return _as_row(np.maximum(columns @ weights / weights.sum(), _LEAST_ENTRY))


def _as_row(entries: np.ndarray) -> csr_array:
    columns = np.flatnonzero(entries)
    return csr_array((entries[columns], columns, [0, len(columns)]), shape=(1, len(entries)))


def _broken_share_cut(problem: Problem, demand: Demand, values: Floats) -> Floats | None:
    """Return the cut of the rows that are watched less than once, if it is broken."""
    counted = contributions(problem.matrix, problem.watchers, values)
    weights = np.where(counted @ values < _BROKEN, demand.weights, 0)
    if (excess := weights.sum() - demand.allowance) <= 0:
        return None
    watched = counted.T @ weights
    cut = np.where(watched > 0, np.clip(watched / excess, _LEAST_ENTRY, 1), 0)
    return cut if cut @ values < _BROKEN else None
