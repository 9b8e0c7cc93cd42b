"""Take a sensor away, and move its neighbours to close the gap."""

from copy import copy

import numpy as np
import scipy
import shapely

from snlp_core.analysis.planner.discs.greedy import swapped, total_deficit, usefulness
from snlp_core.analysis.planner.discs.instance import Deficits, DiscInstance
from snlp_core.analysis.planner.discs.sliding import slid_to_cover, slid_to_gain
from snlp_core.analysis.planner.places import FreePlaces
from snlp_core.arrays import Indices, Points
from snlp_core.runtime.budget import Budget

_NEIGHBOURS = 40  # At most so many move at once, so that a step costs the same on a site of any size.
_LINKED = 3.0  # Sensors farther apart than this, with none between them, cannot help each other.
_STEPS = 120
_STEPS_A_SENSOR = 12
_POINTS_A_FACE = 4
_SCATTER = 0.04
_SAMPLING_ERROR = 1.05


class Thinning:
    """Each call of `step` tries one sensor. It is over once all have been near `patience` failures."""

    def __init__(
        self, instance: DiscInstance, layout: Points, lifetime: float, patience: int, passed_over: int = 0
    ) -> None:
        """It would first try the sensors of least use. `passed_over` of those wait, for a fresh start."""
        self.layout = layout
        self._instance, self._lifetime, self._patience = instance, lifetime, patience
        self._failures, self._tries = np.zeros(len(layout)), np.zeros(len(layout))
        self._tries[
            np.argsort(usefulness(instance, instance.deficits(lifetime), layout), kind="stable")[:passed_over]
        ] = 1
        self._random = np.random.default_rng(passed_over)

    @property
    def is_over(self) -> bool:
        return bool((self._failures >= self._patience).all())

    def step(self, budget: Budget) -> bool:
        """Whether the layout now has a sensor fewer, and still enough battery in reach."""
        budget.check()
        instance, layout, deficits = self._instance, self.layout, self._instance.deficits(self._lifetime)
        use = usefulness(instance, deficits, layout)
        removed = int(np.lexsort((use, self._tries, self._failures >= self._patience))[0])
        window = _neighbours(layout, removed)
        others, movers = np.delete(layout, window, axis=0), window[window != removed]
        if instance.is_partial:
            moved = polished(instance, deficits.after(others), layout[movers], budget)
            left = total_deficit(deficits.after(others).after(moved))
            closed = moved if left <= _SAMPLING_ERROR * instance.allowance(self._lifetime) else None
        else:
            closed = self._closed(deficits.after(others), others, layout[movers], layout[window], budget)
        if closed is None:
            self._tries[removed] += 1
            self._failures[window] += self._patience / min(len(window), self._patience)
            return False
        layout = layout.copy()
        layout[movers] = closed
        self.layout, self._failures, self._tries = (
            np.delete(values, removed, axis=0) for values in (layout, self._failures, self._tries)
        )
        return True

    def _closed(
        self, deficits: Deficits, others: Points, movers: Points, before: Points, budget: Budget
    ) -> Points | None:
        instance, steps = self._instance, _STEPS + _STEPS_A_SENSOR * len(movers)
        if deficits.sensors.max(initial=0) > len(movers):
            return None
        while True:
            if len(deficits.after(movers).points):
                if isinstance(instance.places, FreePlaces):
                    movers, steps = slid_to_cover(instance.places, deficits, movers, steps, budget)
                else:
                    movers = swapped(instance, deficits, movers, budget)
                if len(deficits.after(movers).points):
                    return None
            short_faces = instance.add_short_faces(
                np.concatenate([others, movers]), self._lifetime, budget, before
            )
            if not len(short_faces):
                return movers
            deficits = deficits.joined(
                instance.deficits_at(self._scattered(short_faces), self._lifetime).after(others)
            )
            steps -= 1
            if steps <= 0 or deficits.sensors.max(initial=0) > len(movers):
                return None

    def _scattered(self, short_faces: Points) -> Points:
        """A sliver's point lies on its edge. With more of it, it closes in fewer rounds."""
        cloud = self._random.normal(np.repeat(short_faces, _POINTS_A_FACE, axis=0), _SCATTER)
        return np.concatenate([short_faces, cloud[shapely.intersects_xy(copy(self._instance.region), cloud)]])


def polished(instance: DiscInstance, deficits: Deficits, layout: Points, budget: Budget) -> Points:
    """Under a share: as many sensors, where they make up for more of what the probes lack."""
    layout = swapped(instance, deficits, layout, budget)
    return (
        slid_to_gain(instance.places, deficits, layout, budget)
        if isinstance(instance.places, FreePlaces)
        else layout
    )


def _neighbours(layout: Points, sensor: int) -> Indices:
    distances = np.hypot(*(layout - layout[sensor]).T)
    distances[sensor] = -1
    nearest = np.argsort(distances, kind="stable")[:_NEIGHBOURS]
    links = scipy.spatial.distance.cdist(layout[nearest], layout[nearest]) < _LINKED
    group = scipy.sparse.csgraph.connected_components(links, directed=False)[1]
    return nearest[group == group[0]]
