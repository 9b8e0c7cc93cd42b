"""Local search that shrinks a layout: remove a sensor, and move its neighbours to make up for it."""

from copy import copy

import numpy as np
import scipy
import shapely

from snlp_core.analysis.planner.discs.greedy import swapped, usefulness
from snlp_core.analysis.planner.discs.instance import Deficits, DiscInstance
from snlp_core.analysis.planner.discs.sliding import slid_to_cover, slid_to_gain
from snlp_core.analysis.planner.places import FreePlaces
from snlp_core.arrays import Indices, Points
from snlp_core.runtime.budget import Budget

_NEIGHBOURS = 40  # move at once. More allow harder removals, but make each step slower.
_LINKED = 3.0  # Sensors farther apart than this, with none between them, cannot help each other.
_STEPS = 120  # of sliding, and more for each sensor. More allow harder removals, but slow the failures.
_STEPS_A_SENSOR = 12
_POINTS_A_FACE = 4  # More close a short face in fewer rounds, but make each slower.
_SCATTER = 0.04  # their standard deviation, in ranges
_SAMPLING_ERROR = 1.05  # The points only estimate a share. More leeway risks more failed trials.


class Thinning:
    """A layout from which each `step` tries to remove a sensor: the least tried, and then the least useful.

    A failure counts against the sensor and its neighbours, and thinning ends once all have `patience`.
    The `passed_over` least useful start as tried once, so that a restart takes another course.
    """

    def __init__(
        self, instance: DiscInstance, layout: Points, lifetime: float, patience: int, passed_over: int = 0
    ) -> None:
        self.layout = layout
        self._instance = instance
        self._lifetime = lifetime
        self._patience = patience
        self._failures = np.zeros(len(layout))
        self._tries = np.zeros(len(layout))
        use = usefulness(instance, instance.deficits(lifetime), layout)
        self._tries[np.argsort(use, kind="stable")[:passed_over]] = 1
        self._random = np.random.default_rng(passed_over)

    @property
    def is_over(self) -> bool:
        return bool((self._failures >= self._patience).all())

    def step(self, budget: Budget) -> bool:
        """Try to remove a sensor and still close the deficits. Return whether it did."""
        budget.check()
        instance = self._instance
        layout = self.layout
        deficits = instance.deficits(self._lifetime)
        use = usefulness(instance, deficits, layout)
        removed = int(np.lexsort((use, self._tries, self._failures >= self._patience))[0])
        window = _neighbours(layout, removed)
        others = np.delete(layout, window, axis=0)
        movers = window[window != removed]
        deficits = deficits.after(others)
        if instance.is_partial:
            moved = polished(instance, deficits, layout[movers], budget)
            left = deficits.after(moved).total
            closed = moved if left <= _SAMPLING_ERROR * instance.allowance(self._lifetime) else None
        else:
            closed = self._closed(deficits, others, layout[movers], layout[window], budget)
        if closed is None:
            self._tries[removed] += 1
            self._failures[window] += self._patience / min(len(window), self._patience)
            return False
        layout = layout.copy()
        layout[movers] = closed
        self.layout = np.delete(layout, removed, axis=0)
        self._failures = np.delete(self._failures, removed)
        self._tries = np.delete(self._tries, removed)
        return True

    def _closed(
        self, deficits: Deficits, others: Points, movers: Points, vacated: Points, budget: Budget
    ) -> Points | None:
        """Return new places for the `movers` that leave no deficit and no short face, or None."""
        instance = self._instance
        steps = _STEPS + _STEPS_A_SENSOR * len(movers)
        while steps > 0 and deficits.sensors.max(initial=0) <= len(movers):
            if len(deficits.after(movers).points):
                if isinstance(instance.places, FreePlaces):
                    movers, steps = slid_to_cover(instance.places, deficits, movers, steps, budget)
                else:
                    movers = swapped(instance, deficits, movers, budget)
                if len(deficits.after(movers).points):
                    return None
            layout = np.concatenate([others, movers])
            if not len(short := instance.add_short_faces(layout, self._lifetime, budget, around=vacated)):
                return movers
            more = instance.deficits_at(self._scattered(short), self._lifetime)
            deficits = deficits.joined(more.after(others))
            steps -= 1
        return None

    def _scattered(self, short_faces: Points) -> Points:
        """Add random points round each witness. It lies on its face's edge, so alone it takes more rounds."""
        cloud = self._random.normal(np.repeat(short_faces, _POINTS_A_FACE, axis=0), _SCATTER)
        return np.concatenate([short_faces, cloud[shapely.intersects_xy(copy(self._instance.region), cloud)]])


def polished(instance: DiscInstance, deficits: Deficits, layout: Points, budget: Budget) -> Points:
    """Move the sensors so that they leave less deficit in all. It is for partial coverage."""
    layout = swapped(instance, deficits, layout, budget)
    if isinstance(instance.places, FreePlaces):
        return slid_to_gain(instance.places, deficits, layout, budget)
    return layout


def _neighbours(layout: Points, sensor: int) -> Indices:
    """Return the sensor and the nearest of those that a chain of close sensors links to it."""
    distances = np.hypot(*(layout - layout[sensor]).T)
    distances[sensor] = -1
    nearest = np.argsort(distances, kind="stable")[:_NEIGHBOURS]
    links = scipy.spatial.distance.cdist(layout[nearest], layout[nearest]) < _LINKED
    group = scipy.sparse.csgraph.connected_components(links, directed=False)[1]
    return nearest[group == group[0]]
