"""Lower bounds on the new discs that a lifetime takes, wherever they stand."""

import math

import numpy as np
import scipy
from scipy.sparse import csr_array

from snlp_core.analysis.planner.covering import distinct_rows, rounded_up, solve_multicover
from snlp_core.analysis.planner.discs.instance import Deficits, DiscInstance
from snlp_core.analysis.planner.places import extreme_centres, one_a_cell
from snlp_core.analysis.planner.trials import REACHED, Trial
from snlp_core.geometry.footprints import Discs
from snlp_core.limits import TOLERANCE
from snlp_core.runtime.budget import Budget

_SAFE_RANGE = 1 + TOLERANCE  # No solver takes a sensor to reach this far.
_PAST_THE_EDGE = _SAFE_RANGE * _SAFE_RANGE  # An extreme centre's points lie at _SAFE_RANGE, to rounding.
_ROUNDING = 1e-9
_ROUNDS = 8  # More rounds, and narrower cells, tighten the covering bound but enlarge its LP.
_MANY_CELLS = 300  # With more, the first rounds are kept quick by wide cells.
_WIDE_CELL = 2.0
_CELL = 0.8  # Each round adds one point from each cell this wide, or wider if they are too many.


def capacity_bound(instance: DiscInstance, given: Trial, lifetime: float) -> int:
    """Bound by counting: a sensor adds at most its battery to the lifetime, and a disc to what is watched."""
    wanted = lifetime * REACHED
    problem = given.problem
    least = given.sensors_missing(lifetime, instance.battery)
    if instance.scenario.targets is None:
        disc = math.pi * _SAFE_RANGE**2 / instance.region.area  # the most of the area that one sensor sees
        if problem.demand is None:
            uncovered = 1 - disc * np.count_nonzero(instance.scenario.batteries)
            least = max(least, uncovered / disc * math.ceil(wanted / instance.battery - _ROUNDING))
    else:
        tree = scipy.spatial.cKDTree(instance.demand.points)
        disc = tree.query_ball_point(instance.demand.points, 2 * _SAFE_RANGE, return_length=True).max()
    if problem.demand is not None:
        # In any set F of rows, a cover watches a weight of at least w(F) − allowance. Take the scarcest.
        order = np.argsort(problem.supply, kind="stable")
        excess = np.cumsum(problem.demand.weights[order]) - problem.demand.allowance
        held = np.cumsum((problem.demand.weights * problem.supply)[order])[excess > 0]
        excess = excess[excess > 0]
        least = ((wanted * excess - held) / (instance.battery * np.minimum(disc, excess))).max(initial=least)
    return rounded_up(least)


def covering_bound(deficits: Deficits, enough: float, budget: Budget) -> int:
    """Bound by the multicover LP on some of the demand points. It holds only for full coverage.

    The extreme centres stand for every place in the plane. Each round adds the points that are served worst
    (row generation), until the bound is `enough`.
    """
    least = 0
    taken = np.empty(0, int)
    unmet = deficits.sensors
    cell = _WIDE_CELL if len(one_a_cell(deficits.points, _CELL)) > _MANY_CELLS else _CELL
    for _ in range(_ROUNDS):
        worst = one_a_cell(deficits.points, cell, unmet)
        if least >= enough or not len(worst := worst[unmet[worst] > TOLERANCE]):
            break
        if (centres := extreme_centres(deficits.points[np.union1d(taken, worst)], _SAFE_RANGE)) is None:
            cell *= 2
            continue
        taken = np.union1d(taken, worst)
        reach = Discs(deficits.points[taken], _PAST_THE_EDGE).seeing(centres, budget)
        kept = distinct_rows(reach)
        matrix = csr_array(reach[kept].T)
        if (found := solve_multicover(matrix, deficits.sensors[taken], budget, whole=False)).amounts is None:
            break
        least = max(least, _rounded_up_in_parts(matrix, found.amounts))
        used = found.amounts > 0
        serving = Discs(centres[kept][used], _PAST_THE_EDGE).seeing(deficits.points, budget)
        unmet = deficits.sensors - serving @ found.amounts[used]
    return least


def _rounded_up_in_parts(matrix: csr_array, amounts: np.ndarray) -> int:
    """Round the LP's value up in each connected part, since parts that share no disc share no sensor."""
    part_of_point = scipy.sparse.csgraph.connected_components(matrix @ matrix.T, directed=False)[1]
    by_disc = matrix.tocsc()
    totals = np.bincount(part_of_point[by_disc.indices[by_disc.indptr[:-1]]], amounts)
    return int(np.ceil(totals * (1 - 10 * TOLERANCE)).sum())
