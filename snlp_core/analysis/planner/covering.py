"""The set multicover programme behind the bounds. x[p] is the number of sensors at place p.

minimise    the sum of x[p]
subject to  matrix @ x >= required,  x >= 0
"""

import math
from typing import NamedTuple

import highspy
import numpy as np
from scipy.sparse import csr_array

from snlp_core.arrays import Floats, Indices
from snlp_core.runtime.budget import Budget
from snlp_core.solvers.linear import INFINITY, add_variables, new_lp, run_mip, solve_lp

_MOST_NODES = 200  # of branch and bound. More tighten the bound on long lists, slowly.
_ROUNDING = 1e-4  # of a sensor


class Multicover(NamedTuple):
    amounts: Floats | None
    """The sensors at each place, or None if no solution was found in time."""
    least: int = 0
    """The integer programme's lower bound on their sum. The LP relaxation leaves it at 0."""


def solve_multicover(matrix: csr_array, required: Floats, budget: Budget, *, whole: bool) -> Multicover:
    """Solve the programme in whole numbers, or else its LP relaxation."""
    lp = new_lp()
    rows, count = matrix.shape
    add_variables(lp, np.ones(count), INFINITY)
    entries = matrix.indptr[:-1].astype(np.int32), matrix.indices.astype(np.int32), matrix.data.astype(float)
    lp.addRows(rows, required, np.full(rows, INFINITY), matrix.nnz, *entries)
    if not whole:
        return Multicover(np.array(lp.getSolution().col_value) if solve_lp(lp, budget) else None)
    lp.changeColsIntegrality(count, np.arange(count, dtype=np.int32), np.ones(count, np.uint8))
    lp.setOptionValue("solver", "choose")
    lp.setOptionValue("presolve", "on")
    lp.setOptionValue("simplex_iteration_limit", highspy.kHighsIInf)
    lp.setOptionValue("mip_max_nodes", _MOST_NODES)
    if not run_mip(lp, budget):
        return Multicover(None)
    info = lp.getInfo()
    if not info.valid or info.primal_solution_status != highspy.kSolutionStatusFeasible:
        return Multicover(None)
    least = math.ceil(max(info.mip_dual_bound, 0) - _ROUNDING)
    return Multicover(np.round(lp.getSolution().col_value), least)


def rounded_up(bound: float) -> int:
    """Return a fractional lower bound as a count. Floating-point error never raises it."""
    return max(math.ceil(min(bound, 1e18) * (1 - 1e-9)), 0)


def distinct_rows(matrix: csr_array, urgency: Floats | None = None) -> Indices:
    """Return the most urgent of each group of equal rows. Rows are compared by a random 64-bit hash."""
    keys = matrix.astype(np.uint64) @ np.random.default_rng(0).integers(1, 2**64, matrix.shape[1], np.uint64)
    order = np.arange(len(keys)) if urgency is None else np.argsort(-urgency, kind="stable")
    return np.sort(order[np.unique(keys[order], return_index=True)[1]])
