"""The place and moment farthest from any sensor awake. Tiles keep the work linear."""

import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
import shapely

from snlp_core.arrays import Floats, Indices, Points, group_starts
from snlp_core.model.schedule import Schedule, intervals_of
from snlp_core.verifier.voronoi import SQUARED_DISTANCE, Scratch, Switches, Tile, raise_to_worst

INSTANT = 1e-9
"""A moment shorter than this fraction of the lifetime is put down to rounding."""

_SENSORS_A_TILE = 250  # More makes fewer tiles, but a tile's work grows faster than its sensors.


class Gap(NamedTuple):
    """At `time`, the nearest sensor awake is `distance` away from (`x`, `y`), which must be watched."""

    distance: float
    time: float
    x: float
    y: float


def discs_cover(region: shapely.Geometry, centres: Points, radii: Floats, schedule: Schedule) -> bool:
    """Return whether discs of unequal radii cover the region at every moment.

    A disc of radius r is where a ball of the largest radius R meets the ground, from a height of √(R² − r²).
    """
    largest = float(radii.max())
    squared_heights = largest**2 - radii**2
    return farthest_point(region, centres, schedule, largest, squared_heights).distance <= largest


def farthest_point(
    region: shapely.Geometry,
    positions: Points,
    schedule: Schedule,
    expected: float,
    squared_heights: Floats | None = None,
) -> Gap:
    """Find the schedule's widest gap. `expected` is a guess of its distance, and affects only the speed."""
    used, own_index = np.unique(schedule.sensors, return_inverse=True)
    positions = positions[used]
    squared_heights = np.zeros(len(used)) if squared_heights is None else squared_heights[used]
    first_interval = group_starts(own_index, len(used))
    tree = shapely.STRtree(shapely.points(positions))
    worst = Gap(-1.0, 0.0, 0.0, 0.0)
    for piece in _tiles(region, tree, expected):
        centre, half_width = _box_round(piece)
        tile = _tile(piece, centre, half_width)
        margin = max(expected, worst.distance) * 1.001
        while True:
            near = np.sort(_in_square(tree, centre, half_width + margin))
            found = np.array([math.copysign(worst.distance**2, worst.distance), math.nan, 0, 0])
            switches = _switches(schedule, first_interval, near)
            scratch = _scratch(len(near))
            lifetime = schedule.lifetime
            sensors = np.column_stack([positions[near] - centre, squared_heights[near]])
            raise_to_worst(tile, sensors, switches, lifetime, INSTANT * lifetime, scratch, found)
            distance = math.sqrt(max(found[SQUARED_DISTANCE], 0))
            # Beyond the margin, a sensor that was left out may be nearer.
            if distance <= margin or len(near) == len(used):
                break
            margin = min(distance * 1.001, 4 * margin)
        if not math.isnan(found[1]):
            worst = Gap(distance, float(found[1]), *(found[2:] + centre).tolist())
        if worst.distance == math.inf:
            break
    return worst


def _tiles(piece: shapely.Geometry, tree: shapely.STRtree, margin: float) -> Iterator[shapely.Geometry]:
    centre, half_width = _box_round(piece)
    crowd = len(_in_square(tree, centre, half_width + margin))
    if half_width <= margin or crowd <= _SENSORS_A_TILE:
        yield piece
        return
    for half in _halves(piece, centre):
        if not half.is_empty:
            yield from _tiles(half, tree, margin)


def _in_square(tree: shapely.STRtree, centre: Points, half_width: float) -> Indices:
    return tree.query(shapely.box(*(centre - half_width), *(centre + half_width)))


def _halves(piece: shapely.Geometry, centre: Points) -> list[shapely.Geometry]:
    low, high = np.reshape(piece.bounds, (2, 2))
    along = np.arange(2) == (high - low).argmax()
    if shapely.get_dimensions(piece) == 0:
        points = shapely.get_coordinates(piece)
        below = (points < centre) @ along
        return [shapely.MultiPoint(points[side]) for side in (below, ~below)]
    boxes = (
        shapely.box(*low, *np.where(along, centre, high)),
        shapely.box(*np.where(along, centre, low), *high),
    )
    halves = [shapely.get_parts(shapely.intersection(piece, box)) for box in boxes]
    return [shapely.MultiPolygon(list(parts[shapely.area(parts) > 0])) for parts in halves]


def _box_round(piece: shapely.Geometry) -> tuple[Points, float]:
    low, high = np.reshape(piece.bounds, (2, 2))
    return (low + high) / 2, float((high - low).max() / 2)


def _tile(piece: shapely.Geometry, centre: Points, half_width: float) -> Tile:
    nothing = np.empty((0, 2))
    if shapely.get_dimensions(piece) == 0:
        return Tile(shapely.get_coordinates(piece) - centre, nothing, nothing, half_width)
    rings = [shapely.get_coordinates(ring) - centre for ring in shapely.get_rings(shapely.get_parts(piece))]
    tails, heads = np.concatenate([ring[:-1] for ring in rings]), np.concatenate([ring[1:] for ring in rings])
    return Tile(nothing, tails, heads, half_width)


def _switches(schedule: Schedule, first_interval: Indices, sensors: Indices) -> Switches:
    owner, intervals = intervals_of(first_interval, sensors)
    times = np.concatenate([schedule.starts[intervals], schedule.ends[intervals]])
    order = np.argsort(times)
    return Switches(
        times[order],
        np.tile(owner.astype(np.int32), 2)[order],
        np.where(order < len(owner), 1, -1).astype(np.int32),
    )


def _scratch(count: int) -> Scratch:
    open_intervals, awake, place_in_awake = np.zeros((3, count), np.int32)
    cell, clipped = np.empty((2, 2 * count + 16, 2))
    return Scratch(open_intervals, awake, place_in_awake, np.empty((count, 3)), cell, clipped)
