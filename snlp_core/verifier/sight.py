"""What each sensor sees, as a circle and a polygon: its view, less the shadow of every wall.

Lengths are in the largest range, from the region's lower left corner.
"""

import math
from typing import NamedTuple

import numpy as np
import shapely

from snlp_core.arrays import Floats, Indices, Points
from snlp_core.limits import TOLERANCE
from snlp_core.model.scenario import Scenario

_FAR = 2.0  # radii. Sides that span at most a quarter turn then stay outside the circle.
_ROUNDING = 1e-7  # In ranges. A part of the view this near its sensor touches it.


class Sights(NamedTuple):
    origin: Points
    unit: float
    centres: Points
    radii: Floats
    heights: Floats
    shapes: np.ndarray
    """A sensor sees what is in both its circle and its shape. None if the circle says it all."""
    tolerance: float
    """How far a shape's edges may be off."""

    @classmethod
    def of(cls, scenario: Scenario, sensors: Indices, reach: float) -> "Sights":
        """Work out what these sensors see, with every range stretched as the scenario's is to `reach`."""
        origin = np.array(scenario.region.bounds[:2])
        unit = scenario.largest_range
        centres = (scenario.viewpoints.points[sensors] - origin) / unit
        radii = scenario.ranges[sensors] * (reach / scenario.range) / unit
        tolerance = scenario.wall_tolerance / unit if scenario.has_blind_sides else TOLERANCE
        heights = scenario.heights[sensors] / unit
        sights = cls(origin, unit, centres, radii, heights, np.full(len(radii), None), tolerance)
        if scenario.has_blind_sides:
            floor = scenario.floor_plan
            ends = (np.stack([floor.tails, floor.heads], axis=1) - origin) / unit
            blockers = _Blockers(sights.local(floor.solid), ends, tolerance)
            aims = np.radians([scenario.headings[sensors], scenario.views[sensors]]).T
            for index, wall in enumerate(scenario.viewpoints.wall[sensors]):
                sights.shapes[index] = blockers.visible(centres[index], wall, radii[index], *aims[index])
        return sights

    def local(self, shape: shapely.Geometry) -> shapely.Geometry:
        return shapely.transform(shape, lambda points: (points - self.origin) / self.unit)


class _Blockers:
    def __init__(self, solid: shapely.Geometry, ends: np.ndarray, tolerance: float) -> None:
        self._tolerance = tolerance
        self._buildings = shapely.STRtree(shapely.get_parts(solid))
        self._ends = ends
        self._edges = shapely.STRtree(shapely.linestrings(ends))

    def visible(
        self, centre: Points, wall: int, radius: float, heading: float, view: float
    ) -> shapely.Geometry:
        """Return the view less the shadows. A wall that carries the sensor casts none."""
        viewpoint = shapely.Point(centre)
        bearings = heading + view * np.linspace(-0.5, 0.5, 13)
        rim = centre + 1.1 * radius * np.column_stack([np.sin(bearings), np.cos(bearings)])
        seen = shapely.Polygon(rim[:-1] if view >= 2 * math.pi else [centre, *rim])
        if not seen.is_valid:  # The two edges of a view of nearly a full turn may cross by rounding.
            seen = seen.buffer(0)
        near = self._edges.query(viewpoint, "dwithin", 1.2 * radius)
        near = near[(near != wall) & (self._ends[near] != centre).any(axis=2).all(axis=1)]
        ends = self._ends[near] - centre
        distances = np.linalg.norm(ends, axis=2, keepdims=True)
        rays = ends / distances
        turn = rays[:, 0, 0] * rays[:, 1, 1] - rays[:, 0, 1] * rays[:, 1, 0]
        # The ray between the two, by a sum that does not cancel when they are nearly opposite.
        between = rays.sum(axis=1) + np.sign(turn)[:, None] * (rays[:, 1] - rays[:, 0])[:, ::-1] * [1, -1]
        casts = np.abs(turn) > 1e-12
        between = between[casts] / np.linalg.norm(between[casts], axis=1, keepdims=True)
        # Each corner's ray has one length, so the shadows of walls that meet there leave no crack.
        beyond = _FAR * np.maximum(radius, distances[casts])
        rims = rays[casts] * beyond
        back = np.stack([rims[:, 1], between * beyond.max(axis=1), rims[:, 0]], axis=1)
        shadows = shapely.polygons(np.concatenate([self._ends[near][casts], centre + back], axis=1))
        hidden = [
            *shadows[shapely.is_valid(shadows)],
            *self._buildings.geometries[self._buildings.query(seen)],
        ]
        parts = shapely.get_parts(shapely.difference(seen, shapely.union_all(hidden)) if hidden else seen)
        # All that can be seen touches the sensor, and is no needle. Rounding left the other parts.
        low, high = np.split(shapely.bounds(parts), 2, axis=1)
        needle = min(self._tolerance, view) / 8 * ((high - low) ** 2).sum(axis=1)
        is_wide = shapely.area(parts) > np.maximum(needle, 1e-11 * shapely.length(parts))
        return shapely.multipolygons(parts[is_wide & shapely.dwithin(parts, viewpoint, _ROUNDING)])
