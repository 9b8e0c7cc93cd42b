"""Continuous local search for free places: demand points pull their nearest sensors towards them."""

from typing import NamedTuple

import numpy as np
import scipy

from snlp_core.analysis.planner.discs.instance import Deficits
from snlp_core.analysis.planner.places import FreePlaces
from snlp_core.arrays import Floats, Indices, Points
from snlp_core.runtime.budget import Budget

_PULL_TO = 0.985  # A point pulls until its sensor is this near, so that what lies round it is reached too.
_NEAR_ENOUGH = 0.998  # It is served at this distance, which leaves room for rounding.
_MOMENTUM = 0.8  # More of it travels faster, and overshoots more.
_WEIGHT_GROWTH = 1.1  # An unserved point pulls this much harder at each step. More is bolder, less steady.
_WEIGHT_DECAY = 0.98  # Each step raises the weights to this power, so that old ones fade.
_STEPS_A_LOOK = 8  # More steps between two looks at all points are quicker, but miss some for longer.
_EDGE = 0.85  # In between, only points farther than this from their sensor are looked at.
_BAND = 0.2  # Under partial coverage, only points this near the edge of a disc pull.
_ASCENT_STEPS = np.geomspace(0.4, 0.05, 25)  # Long steps explore, and short ones settle.


class _Assignment(NamedTuple):
    """Each point paired with its nearest sensors, as many as it needs. `rank` is 0 for the nearest."""

    point: Indices
    sensor: Indices
    rank: Indices
    distance: Floats


def _assignment(deficits: Deficits, layout: Points) -> _Assignment:
    most = min(int(deficits.sensors.max()), len(layout))
    distances, sensors = scipy.spatial.cKDTree(layout).query(deficits.points, range(1, most + 1))
    point, rank = np.nonzero(np.arange(most) < deficits.amounts[:, None])
    return _Assignment(point, sensors[point, rank], rank, distances[point, rank])


def _mean_pull(
    deficits: Deficits, layout: Points, assigned: _Assignment, weights: Floats, lengths: Floats
) -> Points:
    """Return each sensor's move: the weighted mean of steps of these `lengths` towards its points."""
    ways = deficits.points[assigned.point] - layout[assigned.sensor]
    ways /= np.maximum(assigned.distance, 1e-12)[:, None]
    sums = [np.bincount(assigned.sensor, weights * lengths * way, len(layout)) for way in ways.T]
    totals = np.bincount(assigned.sensor, weights, len(layout))
    return np.column_stack(sums) / np.maximum(totals, 1e-300)[:, None]


def slid_to_cover(
    places: FreePlaces, deficits: Deficits, layout: Points, steps: int, budget: Budget
) -> tuple[Points, int]:
    """Slide until every point has its sensors in reach. Also return the steps left: 0 on failure."""
    if not len(deficits.points):
        return layout, steps
    speed = np.zeros_like(layout)
    point_weights = np.ones(len(deficits.points))
    while steps > 0:
        budget.check()
        assigned = _assignment(deficits, layout)
        if assigned.distance.max() <= _NEAR_ENOUGH:
            return places.as_saved(layout), steps
        rows = np.unique(assigned.point[assigned.distance > _EDGE])
        at_the_edge = deficits.take(rows)
        for _ in range(_STEPS_A_LOOK):
            steps -= 1
            assigned = _assignment(at_the_edge, layout)
            if assigned.distance.max() <= _NEAR_ENOUGH:
                break
            point_weights[rows[assigned.point[assigned.distance > _NEAR_ENOUGH]]] *= _WEIGHT_GROWTH
            point_weights **= _WEIGHT_DECAY
            weights = np.where(assigned.distance > _PULL_TO, point_weights[rows[assigned.point]], 0)
            pull = _mean_pull(at_the_edge, layout, assigned, weights, assigned.distance - _PULL_TO)
            moved = places.pulled_in(layout + _MOMENTUM * speed + pull)
            speed = moved - layout
            layout = moved
    return layout, 0


def slid_to_gain(places: FreePlaces, deficits: Deficits, layout: Points, budget: Budget) -> Points:
    """Slide by gradient ascent, for partial coverage. Return the layout on the way with the least deficit."""
    if not len(deficits.points) or not len(layout):
        return layout
    best = layout
    least = deficits.after(layout).total
    for step in _ASCENT_STEPS:
        budget.check()
        assigned = _assignment(deficits, layout)
        lacking = deficits.amounts[assigned.point] - assigned.rank
        worth = deficits.weights[assigned.point] * np.minimum(lacking, 1)
        weights = worth * np.maximum(1 - np.abs(assigned.distance - 1) / _BAND, 0)
        layout = places.pulled_in(layout + _mean_pull(deficits, layout, assigned, weights, np.array(step)))
        if (left := deficits.after(layout).total) < least:
            best = layout
            least = left
    return places.as_saved(best)
