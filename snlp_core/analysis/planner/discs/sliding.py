"""Free places only: probes pull the nearest sensors towards themselves."""

from typing import NamedTuple

import numpy as np
import scipy

from snlp_core.analysis.planner.discs.greedy import total_deficit
from snlp_core.analysis.planner.discs.instance import Deficits
from snlp_core.analysis.planner.places import FreePlaces
from snlp_core.arrays import Floats, Indices, Points
from snlp_core.runtime.budget import Budget

_PULL_TO = 0.985  # A probe pulls until its sensor is this near, so that the ground round it is reached too.
_NEAR_ENOUGH = 0.998
_MOMENTUM = 0.8
_WEIGHT_GROWTH = 1.1  # At each step, a probe that is still out of reach pulls this much harder.
_WEIGHT_DECAY = 0.98
_STEPS_A_LIST = 8  # Between two searches for the probes that are near the edge of their sensor's reach.
_EDGE = 0.85
_BAND = 0.2  # Under a share, only probes this near the edge of a disc pull.
_ASCENT_STEPS = np.geomspace(0.4, 0.05, 25)


class _Assignment(NamedTuple):
    """Each probe with the nearest sensors, as many as it needs. `rank` counts from 0."""

    point: Indices
    sensor: Indices
    rank: Indices
    distance: Floats


def _assignment(deficits: Deficits, layout: Points) -> _Assignment:
    most = min(int(deficits.sensors.max()), len(layout))
    distances, sensors = scipy.spatial.cKDTree(layout).query(deficits.points, range(1, most + 1))
    point, rank = np.nonzero(np.arange(most) < deficits.deficit[:, None])
    return _Assignment(point, sensors[point, rank], rank, distances[point, rank])


def _mean_pull(
    deficits: Deficits, layout: Points, assigned: _Assignment, weights: Floats, lengths: Floats
) -> Points:
    ways = (deficits.points[assigned.point] - layout[assigned.sensor]) / np.maximum(assigned.distance, 1e-12)[
        :, None
    ]
    sums = [np.bincount(assigned.sensor, weights * lengths * way, len(layout)) for way in ways.T]
    return (
        np.column_stack(sums)
        / np.maximum(np.bincount(assigned.sensor, weights, len(layout)), 1e-300)[:, None]
    )


def slid_to_cover(
    places: FreePlaces, deficits: Deficits, layout: Points, steps: int, budget: Budget
) -> tuple[Points, int]:
    """A layout that gives every probe its sensors, and the steps that are left. None are left on failure."""
    if not len(deficits.points):
        return layout, steps
    speed, point_weights = np.zeros_like(layout), np.ones(len(deficits.points))
    while steps > 0:
        budget.check()
        assigned = _assignment(deficits, layout)
        if assigned.distance.max() <= _NEAR_ENOUGH:
            return places.as_saved(layout), steps
        rows = np.unique(assigned.point[assigned.distance > _EDGE])
        at_the_edge = deficits.take(rows)
        for _ in range(_STEPS_A_LIST):
            steps -= 1
            assigned = _assignment(at_the_edge, layout)
            if assigned.distance.max() <= _NEAR_ENOUGH:
                break
            point_weights[rows[assigned.point[assigned.distance > _NEAR_ENOUGH]]] *= _WEIGHT_GROWTH
            point_weights **= _WEIGHT_DECAY
            weights = np.where(assigned.distance > _PULL_TO, point_weights[rows[assigned.point]], 0)
            pull = _mean_pull(at_the_edge, layout, assigned, weights, assigned.distance - _PULL_TO)
            moved = places.pulled_in(layout + _MOMENTUM * speed + pull)
            speed, layout = moved - layout, moved
    return layout, 0


def slid_to_gain(places: FreePlaces, deficits: Deficits, layout: Points, budget: Budget) -> Points:
    """Under a share: the layout on the way uphill that leaves the probes short of least."""
    if not len(deficits.points) or not len(layout):
        return layout
    best, least = layout, total_deficit(deficits.after(layout))
    for step in _ASCENT_STEPS:
        budget.check()
        assigned = _assignment(deficits, layout)
        worth = deficits.weights[assigned.point] * np.minimum(
            deficits.deficit[assigned.point] - assigned.rank, 1
        )
        weights = worth * np.maximum(1 - np.abs(assigned.distance - 1) / _BAND, 0)
        layout = places.pulled_in(layout + _mean_pull(deficits, layout, assigned, weights, np.array(step)))
        if (left := total_deficit(deficits.after(layout))) < least:
            best, least = layout, left
    return places.as_saved(best)
