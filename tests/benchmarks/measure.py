"""Timing, and the two yardsticks."""

import re
import statistics
import time
from typing import NamedTuple

import numpy as np
from scipy.optimize import Bounds, LinearConstraint, linprog, milp
from scipy.spatial import cKDTree

from snlp_core import solve, verify
from snlp_core.geometry.frame import scenario_coverage


class Row(NamedTuple):
    work: str
    goal: str
    measured: str
    met: bool = True


def summary(runs):
    """One row for several runs of it. A goal is met if most runs meet it."""
    work, goal, measured, met = zip(*runs, strict=True)
    return Row(_merged(work), _merged(goal), _merged(measured), statistics.median_low(met))


def _merged(texts):
    """Give each number that differs between the texts as its median and its spread."""
    pieces = [re.split(r"(\d+(?:[.,]\d+)*)", text) for text in texts]
    if len({tuple(own[::2]) for own in pieces}) > 1:
        return " / ".join(texts)
    return "".join(
        same[0] if len(set(same)) == 1 else median_and_spread(same) for same in zip(*pieces, strict=True)
    )


def median_and_spread(numbers):
    """Write printed numbers as "median [lowest–highest]"."""
    ordered = sorted(numbers, key=lambda number: float(number.replace(",", "")))
    return f"{ordered[len(ordered) // 2]} [{ordered[0]}–{ordered[-1]}]"


def timed(action):
    began = time.perf_counter()
    value = action()
    return time.perf_counter() - began, value


def median_time(action, repeats=7):
    return statistics.median(timed(action)[0] for _ in range(repeats))


def solved(case, *given, **settings):
    """The seconds and the result, which must pass the verifier."""
    seconds, result = timed(lambda: solve(case, *given, **settings))
    assert verify(case, result).valid
    return seconds, result


def floor(case):
    """The seconds to list the pairs of overlapping discs, which any exact geometry must at least do."""
    return median_time(lambda: cKDTree(case.positions).query_pairs(2 * case.range, output_type="ndarray"), 5)


def textbook(case, cap=60):
    """Column generation with `linprog` and `milp`, from one cover. Its seconds, lifetime, and if it ended.

    It is handed the solver's reduced coverage matrix for free, which flatters it.
    """
    matrix, count = scenario_coverage(case).matrix.astype(float), len(case.ids)
    began, columns, lifetime, prices = time.perf_counter(), [], 0.0, np.zeros(count)
    while (left := cap - (time.perf_counter() - began)) > 0:
        covering = LinearConstraint(matrix, lb=1)
        cheapest = milp(
            prices,
            constraints=covering,
            integrality=np.ones(count),
            bounds=Bounds(0, 1),
            options={"time_limit": left},
        )
        if not cheapest.success:
            break
        if cheapest.fun >= 1 - 1e-7:
            return time.perf_counter() - began, lifetime, True
        columns.append(cheapest.x.round())
        master = linprog(-np.ones(len(columns)), A_ub=np.transpose(columns), b_ub=case.batteries)
        lifetime, prices = -master.fun, -master.ineqlin.marginals
    return time.perf_counter() - began, lifetime, False
