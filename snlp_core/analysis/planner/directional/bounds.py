"""Lower bounds on the new sensors that a lifetime takes, whatever their views."""

import math

import numpy as np
import scipy

from snlp_core.analysis.planner.covering import distinct_rows, rounded_up, solve_multicover
from snlp_core.analysis.planner.directional.instance import DirectionalInstance
from snlp_core.analysis.planner.trials import REACHED, Trial
from snlp_core.limits import TOLERANCE
from snlp_core.model.sensors import ALL_ROUND

_FEW_CANDIDATES = 1000  # With more, the integer programme is too slow, and a weaker bound serves.


def lower_bound(instance: DirectionalInstance, given: Trial, lifetime: float) -> int:
    """Return the best of three bounds: by batteries, by the area of the sectors, and by covering."""
    scenario = instance.scenario
    candidates = instance.candidates
    least = given.sensors_missing(lifetime, instance.battery)
    if scenario.targets is None and len(candidates.places):
        # Each is an area times the time for which it is watched.
        needed = scenario.share * scenario.region.area * scenario.watchers * lifetime * REACHED
        old = _sectors(scenario.ranges, scenario.views) @ np.minimum(scenario.batteries, lifetime)
        one_new = _sectors(candidates.ranges, candidates.views).max() * min(instance.battery, lifetime)
        least = max(least, (needed - old) / one_new)
    if not instance.is_partial and len(candidates.places):
        least = max(least, _covering_bound(instance, lifetime))
    return rounded_up(least)


def _sectors(ranges: np.ndarray, views: np.ndarray) -> np.ndarray:
    return math.pi * (ranges * (1 + TOLERANCE)) ** 2 * views / ALL_ROUND


def _covering_bound(instance: DirectionalInstance, lifetime: float) -> int:
    """Bound by multicover, as if a short list saw all round, or else by points that no sensor can share."""
    required = np.ceil(instance.deficit(lifetime))
    needy = np.flatnonzero(required > 0)
    if not len(needy):
        return 0
    is_whole_list = instance.is_listed and (instance.scenario.dimensions == 2 or instance.options.spares)
    if is_whole_list and len(instance.candidates.places) <= _FEW_CANDIDATES:
        matrix = instance.visibility.matrix
        rows = needy[distinct_rows(matrix[needy], required[needy])]
        brief = instance.budget.part(instance.budget.seconds_left / 4)
        return solve_multicover(matrix[rows].astype(float), required[rows], brief, whole=True).least
    apart = 2 * (1 + TOLERANCE) * instance.candidates.ranges.max() / instance.frame.unit
    tree = scipy.spatial.cKDTree(instance.demand.points)
    is_free = np.ones(len(required), bool)
    least = 0
    for point in needy[np.lexsort((instance.demand.points[needy, 0], -required[needy]))]:
        if is_free[point]:
            least += int(required[point])
            is_free[tree.query_ball_point(instance.demand.points[point], apart)] = False
    return least
