"""The little of HiGHS that the solvers use."""

import highspy
import numpy as np

from snlp_core.budget import Budget

INFINITY = highspy.kHighsInf
PRIMAL_SIMPLEX = 4


def new_lp() -> highspy.Highs:
    """A silent, warm-starting LP with tolerances well inside the project's own."""
    lp = highspy.Highs()
    lp.setOptionValue("output_flag", False)
    lp.setOptionValue("presolve", "off")
    lp.setOptionValue("solver", "simplex")
    lp.setOptionValue("simplex_iteration_limit", 1000)
    lp.setOptionValue("primal_feasibility_tolerance", 1e-9)
    lp.setOptionValue("dual_feasibility_tolerance", 1e-9)
    return lp


def solve_lp(lp: highspy.Highs, budget: Budget) -> int | None:
    """The pivots that it took to reach an optimum, or None. It runs in slices, so it can be cancelled."""
    pivots = 0
    while not budget.spent:
        lp.setOptionValue("time_limit", lp.getRunTime() + budget.seconds_left)
        lp.run()
        pivots += lp.getInfoValue("simplex_iteration_count")[1]
        if lp.getModelStatus() == highspy.HighsModelStatus.kOptimal:
            return pivots
        if lp.getModelStatus() != highspy.HighsModelStatus.kIterationLimit:
            break
    return None


def no_entries(count: int) -> tuple[int, np.ndarray, np.ndarray, np.ndarray]:
    """The sparse part of the arguments that add `count` empty rows or columns."""
    return 0, np.zeros(count, np.int32), np.empty(0, np.int32), np.empty(0)
