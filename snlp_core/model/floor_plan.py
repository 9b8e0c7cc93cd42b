"""Obstacles, and the floor plan that settles what touches. Solver and verifier both start from here.

Obstacles move to meet each other, the area moves to meet them, and sensors and targets move last.
"""

from copy import copy
from dataclasses import dataclass
from functools import cached_property, lru_cache
from typing import NamedTuple

import numpy as np
import scipy
import shapely

from snlp_core import limits
from snlp_core.arrays import Flags, Indices, Points, distinct_points
from snlp_core.errors import InputError
from snlp_core.model.noding import Lines, feet_on, noded

NO_WALL = -1


@dataclass(frozen=True, eq=False)
class Obstacles:
    """Buildings, which need no watching, and thin walls, as given. They may touch, cross and overlap."""

    buildings: tuple[shapely.Polygon, ...] = ()
    walls: tuple[shapely.LineString, ...] = ()

    def __post_init__(self) -> None:
        corners = shapely.get_coordinates(self.collection)
        limits.WALL_CORNERS.check(len(corners))
        if not (np.abs(corners) <= limits.LARGEST_NUMBER).all():
            raise InputError("Every corner of an obstacle must be a pair of finite coordinates.")
        for building in self.buildings:
            if not building.is_valid:
                raise InputError(f"A building is not a valid polygon: {shapely.is_valid_reason(building)}.")

    def __bool__(self) -> bool:
        return bool(self.buildings or self.walls)

    @cached_property
    def collection(self) -> shapely.GeometryCollection:
        return shapely.GeometryCollection([*self.buildings, *self.walls])

    @cached_property
    def solid(self) -> shapely.Geometry:
        """The ground under the buildings as they were given, for pictures."""
        return shapely.union_all(self.buildings) if self.buildings else shapely.Polygon()


NO_OBSTACLES = Obstacles()


class PlacedPoints(NamedTuple):
    """Points on a floor plan. One that stands on a corner has that corner's very coordinates."""

    points: Points
    wall: Indices
    """The edge that each stands on between its ends, or `NO_WALL`."""
    is_indoors: Flags


class FloorPlan(NamedTuple):
    """The open ground, the buildings, and the walls that it lies against. None is doubled, and none cross."""

    ground: shapely.MultiPolygon
    """The area less the buildings."""
    solid: shapely.MultiPolygon
    """The ground under the buildings."""
    tails: Points
    heads: Points
    is_solid: Flags
    """Whether a building lies to the edge's left. A thin wall has open ground on both sides."""
    tolerance: float

    def place(self, points: Points) -> PlacedPoints:
        """Put each point on the nearest corner within the tolerance, or else on the nearest such wall."""
        wall = np.full(len(points), NO_WALL)
        if not len(self.tails) or not len(points):
            return PlacedPoints(points, wall, np.zeros(len(points), bool))
        corners = np.concatenate([self.tails, self.heads])
        corner = scipy.spatial.cKDTree(corners).query(points, distance_upper_bound=self.tolerance)[1]
        is_free = corner == len(corners)
        tree = shapely.STRtree(shapely.linestrings(np.stack([self.tails, self.heads], axis=1)))
        row, edge = tree.query_nearest(shapely.points(points), self.tolerance, all_matches=False)
        wall[row] = np.where(is_free[row], edge, NO_WALL)
        placed = points.copy()
        placed[row] = feet_on(self.tails[edge], self.heads[edge], points[row])
        placed[~is_free] = corners[corner[~is_free]]
        return PlacedPoints(placed, wall, is_free & (wall == NO_WALL) & _holds(self.solid, points))


@lru_cache(maxsize=4)  # A search tries many sets of sensors on one site.
def floor_plan(
    obstacles: shapely.GeometryCollection, area: shapely.Geometry | None, tolerance: float
) -> FloorPlan:
    """Return the floor plan in which all that is within `tolerance` of touching touches exactly."""
    if obstacles.is_empty and area is None:
        nothing = shapely.MultiPolygon()
        return FloorPlan(nothing, nothing, np.empty((0, 2)), np.empty((0, 2)), np.empty(0, bool), tolerance)
    shapes = shapely.get_parts(obstacles)
    is_building = shapely.get_dimensions(shapes) == 2
    polygons = np.concatenate([shapes[is_building], shapely.get_parts(area)])
    rings, polygon = shapely.get_rings(polygons, return_index=True)
    corners, line = shapely.get_coordinates([*rings, *shapes[~is_building]], return_index=True)
    is_area = np.append(polygon >= is_building.sum(), np.zeros(np.count_nonzero(~is_building), bool))
    lines = noded(Lines(corners, line, is_area[line]), tolerance)

    is_ring = lines.line < len(rings)
    solid = _enclosed(lines.take(is_ring & ~lines.gives_way), polygon)
    ground = _enclosed(lines.take(lines.gives_way), polygon).difference(solid)
    walls = _walls(lines.take(~lines.gives_way), solid)
    return FloorPlan(_as_multipolygon(ground), solid, *walls, tolerance)


def _enclosed(rings: Lines, polygon_of: Indices) -> shapely.MultiPolygon:
    """Return the union of the rings' polygons, without the parts that have lost their width."""
    ring, first, counts = np.unique(rings.line, return_index=True, return_counts=True)
    # A ring that has collapsed still needs four corners.
    repeats = np.ones(len(rings.line), int)
    repeats[first] += np.maximum(4 - counts, 0)
    closed = shapely.linearrings(
        np.repeat(rings.corners, repeats, axis=0), indices=np.repeat(np.arange(len(ring)), counts.clip(4))
    )
    polygons = shapely.polygons(closed, indices=np.unique(polygon_of[ring], return_inverse=True)[1])
    is_pinched = ~shapely.is_valid(polygons)
    polygons[is_pinched] = shapely.make_valid(polygons[is_pinched], method="structure", keep_collapsed=False)
    return _as_multipolygon(shapely.union_all(polygons))


def _walls(lines: Lines, solid: shapely.MultiPolygon) -> tuple[Points, Points, Flags]:
    """Return the buildings' outer edges, and the other edges that lie outdoors: their ends, and which."""
    corners, ring = shapely.get_coordinates(
        shapely.get_rings(shapely.get_parts(shapely.orient_polygons(solid))), return_index=True
    )
    outer = np.flatnonzero(ring[1:] == ring[:-1])
    points, point_of = distinct_points(np.concatenate([corners, lines.corners]))
    rows = np.concatenate([outer, lines.edges + len(corners)])
    tails = point_of[rows]
    heads = point_of[rows + 1]
    first = np.unique(np.minimum(tails, heads) * len(points) + np.maximum(tails, heads), return_index=True)[1]
    is_solid = first < len(outer)
    is_kept = is_solid.copy()
    thin = first[~is_solid]
    is_kept[~is_solid] = ~_holds(solid, (points[tails[thin]] + points[heads[thin]]) / 2)
    return points[tails[first[is_kept]]], points[heads[first[is_kept]]], is_solid[is_kept]


def _as_multipolygon(shape: shapely.Geometry) -> shapely.MultiPolygon:
    parts = shapely.get_parts(shape)
    return shapely.MultiPolygon(parts[shapely.area(parts) > 0].tolist())


def _holds(solid: shapely.MultiPolygon, points: Points) -> Flags:
    # The test prepares its geometry in place, and threads may share it.
    return shapely.contains_xy(copy(solid), points)
