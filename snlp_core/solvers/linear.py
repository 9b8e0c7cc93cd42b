"""The little of HiGHS that the solvers use."""

from concurrent.futures import ThreadPoolExecutor, wait
from functools import partial
from typing import Any

import highspy
import numpy as np
from scipy.sparse import csr_array

from snlp_core.arrays import Floats
from snlp_core.runtime.budget import Budget
from snlp_core.runtime.cpu_time import on_my_behalf

INFINITY = highspy.kHighsInf
DUAL_SIMPLEX, PRIMAL_SIMPLEX = 1, 4
_ANY_THREADS = 0
_SECONDS_BETWEEN_LOOKS = 0.02


def new_lp() -> highspy.Highs:
    """Return a silent, warm-starting LP with tolerances well inside the project's own."""
    lp = highspy.Highs()
    lp.setOptionValue("output_flag", False)
    lp.setOptionValue("threads", 1)  # Or each of our threads would start a pool of its own.
    lp.setOptionValue("presolve", "off")
    lp.setOptionValue("solver", "simplex")
    lp.setOptionValue("simplex_iteration_limit", 1000)
    lp.setOptionValue("primal_feasibility_tolerance", 1e-9)
    lp.setOptionValue("dual_feasibility_tolerance", 1e-9)
    return lp


def run_slice(lp: highspy.Highs, budget: Budget) -> bool | None:
    """Run up to 1,000 pivots. Return whether that is optimal; None if time ran out or HiGHS gave up."""
    if budget.spent:
        return None
    lp.setOptionValue("time_limit", lp.getRunTime() + budget.seconds_left)
    _run(lp)
    statuses = highspy.HighsModelStatus
    return {statuses.kOptimal: True, statuses.kIterationLimit: False}.get(lp.getModelStatus())


def _run(lp: highspy.Highs) -> None:
    """Run HiGHS, which keeps a scheduler for each thread and refuses a run that asks for another size."""
    if lp.run() == highspy.HighsStatus.kError:
        # The caller has used HiGHS with more threads. Borrow that scheduler, and leave it as it is.
        lp.setOptionValue("threads", _ANY_THREADS)
        lp.run()
        lp.setOptionValue("threads", 1)
    else:
        highspy.Highs.resetGlobalScheduler(False)  # Ours would refuse the caller's next run in turn.


def solve_lp(lp: highspy.Highs, budget: Budget) -> bool:
    """Solve in slices, so that it can be cancelled. Return whether it reached an optimum."""
    while (is_optimal := run_slice(lp, budget)) is False:
        pass
    return bool(is_optimal)


def run_interior_point(lp: highspy.Highs, budget: Budget) -> bool:
    """Solve from scratch by the interior point method. Return whether it reached an optimal basis."""
    stop_if_cancelled = partial(_stop_if_cancelled, budget)
    lp.cbIpmInterrupt.subscribe(stop_if_cancelled)
    lp.setOptionValue("solver", "ipm")
    is_optimal = run_slice(lp, budget)
    lp.setOptionValue("solver", "simplex")
    lp.cbIpmInterrupt.unsubscribe(stop_if_cancelled)
    return bool(is_optimal)


def _stop_if_cancelled(budget: Budget, event: Any) -> None:
    if budget.cancelled:
        event.interrupt()


def run_mip(lp: highspy.Highs, budget: Budget) -> bool:
    """Run an integer programme. Return False if it was cancelled; `lp` may then be in use, and not be read.

    HiGHS hears no interrupt during presolve and the first LP, which can take all the time there is.
    So it runs in a thread, which a cancelled caller leaves to end at its next look or its time limit.
    """
    lp.cbMipInterrupt.subscribe(partial(_stop_if_cancelled, budget))
    thread = ThreadPoolExecutor(1, "snlp-mip")
    run = thread.submit(on_my_behalf(lambda: run_slice(lp, budget)))
    thread.shutdown(wait=False)
    while not wait([run], _SECONDS_BETWEEN_LOOKS).done:
        if budget.cancelled:
            return False
    run.result()
    return True


def add_variables(lp: highspy.Highs, costs: Floats, high: Floats | float) -> None:
    """Add a column for each cost, with a value from 0 to `high`."""
    count = len(costs)
    lp.addCols(count, costs, np.zeros(count), np.full(count, high, float), *no_entries(count))


def add_constraints(lp: highspy.Highs, rows: csr_array, low: float, high: Floats | float) -> None:
    count = rows.shape[0]
    entries = rows.nnz, rows.indptr[:-1], rows.indices, rows.data.astype(float)
    lp.addRows(count, np.full(count, low, float), np.full(count, high, float), *entries)


def no_entries(count: int) -> tuple[int, np.ndarray, np.ndarray, np.ndarray]:
    """Return the sparse part of the arguments that add `count` empty rows or columns."""
    return 0, np.zeros(count, np.int32), np.empty(0, np.int32), np.empty(0)
