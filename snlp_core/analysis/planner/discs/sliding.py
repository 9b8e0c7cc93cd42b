"""Free places only: probes pull the nearest sensors towards themselves."""

from typing import NamedTuple

import numpy as np
import scipy

from snlp_core.analysis.planner.discs.greedy import shortfall
from snlp_core.analysis.planner.discs.instance import Deficits
from snlp_core.analysis.planner.places import FreePlaces
from snlp_core.arrays import Floats, Indices, Points
from snlp_core.runtime.budget import Budget

_AIM = 0.985  # A probe pulls until its sensor is this near, so that the ground round it is reached too.
_NEAR_ENOUGH = 0.998
_MOMENTUM = 0.8
_IMPATIENCE = 1.1  # At each step, a probe that is still out of reach pulls this much harder.
_FORGETTING = 0.98
_STEPS_A_LIST = 8  # Between two searches for the probes that are near the edge of their sensor's reach.
_EDGE = 0.85
_BAND = 0.2  # Under a share, only probes this near the edge of a disc pull.
_SHARE_STEPS = np.geomspace(0.4, 0.05, 25)


class _Ties(NamedTuple):
    """Each probe with the nearest sensors, as many as it needs. `rank` counts from 0."""

    point: Indices
    sensor: Indices
    rank: Indices
    distance: Floats


def _ties(deficits: Deficits, layout: Points) -> _Ties:
    most = min(int(deficits.sensors.max()), len(layout))
    distances, sensors = scipy.spatial.cKDTree(layout).query(deficits.points, range(1, most + 1))
    point, rank = np.nonzero(np.arange(most) < deficits.deficit[:, None])
    return _Ties(point, sensors[point, rank], rank, distances[point, rank])


def _mean_pull(deficits: Deficits, layout: Points, ties: _Ties, weights: Floats, lengths: Floats) -> Points:
    ways = (deficits.points[ties.point] - layout[ties.sensor]) / np.maximum(ties.distance, 1e-12)[:, None]
    sums = [np.bincount(ties.sensor, weights * lengths * way, len(layout)) for way in ways.T]
    return np.column_stack(sums) / np.maximum(np.bincount(ties.sensor, weights, len(layout)), 1e-300)[:, None]


def slid_to_cover(
    places: FreePlaces, deficits: Deficits, layout: Points, steps: int, budget: Budget
) -> tuple[Points, int]:
    """A layout that gives every probe its sensors, and the steps that are left. None are left on failure."""
    if not len(deficits.points):
        return layout, steps
    speed, urge = np.zeros_like(layout), np.ones(len(deficits.points))
    while steps > 0:
        budget.check()
        ties = _ties(deficits, layout)
        if ties.distance.max() <= _NEAR_ENOUGH:
            return places.tidied(layout), steps
        rows = np.unique(ties.point[ties.distance > _EDGE])
        at_the_edge = deficits.take(rows)
        for _ in range(_STEPS_A_LIST):
            steps -= 1
            ties = _ties(at_the_edge, layout)
            if ties.distance.max() <= _NEAR_ENOUGH:
                break
            urge[rows[ties.point[ties.distance > _NEAR_ENOUGH]]] *= _IMPATIENCE
            urge **= _FORGETTING
            weights = np.where(ties.distance > _AIM, urge[rows[ties.point]], 0)
            pull = _mean_pull(at_the_edge, layout, ties, weights, ties.distance - _AIM)
            moved = places.pulled_in(layout + _MOMENTUM * speed + pull)
            speed, layout = moved - layout, moved
    return layout, 0


def slid_to_gain(places: FreePlaces, deficits: Deficits, layout: Points, budget: Budget) -> Points:
    """Under a share: the layout on the way uphill that leaves the probes short of least."""
    if not len(deficits.points) or not len(layout):
        return layout
    best, least = layout, shortfall(deficits.after(layout))
    for step in _SHARE_STEPS:
        budget.check()
        ties = _ties(deficits, layout)
        worth = deficits.weights[ties.point] * np.minimum(deficits.deficit[ties.point] - ties.rank, 1)
        weights = worth * np.maximum(1 - np.abs(ties.distance - 1) / _BAND, 0)
        layout = places.pulled_in(layout + _mean_pull(deficits, layout, ties, weights, np.array(step)))
        if (left := shortfall(deficits.after(layout))) < least:
            best, least = layout, left
    return places.tidied(best)
