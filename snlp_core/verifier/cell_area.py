"""The ground within range that is nearer to one sensor than to any other sensor awake.

These Voronoi cells share out the watched ground, so their sizes add up to it. A cell is the area's
rings clipped by bisectors, and its size within the disc is a sum of triangles and sectors.
"""

import math

import numpy as np

from snlp_core.arrays import FlagTable, Floats, Ints, Points
from snlp_core.runtime.kernels import Kernel, kernel_helper


@kernel_helper
def _clip(ring: Points, size: int, x: float, y: float, clipped: Points) -> int:
    """Keep what is nearer to the origin than to (x, y). Returns the new count of corners."""
    kept = 0
    last = size - 1
    limit = (x * x + y * y) / 2
    last_side = ring[last, 0] * x + ring[last, 1] * y - limit
    for corner in range(size):
        side = ring[corner, 0] * x + ring[corner, 1] * y - limit
        if (side > 0) != (last_side > 0):
            fraction = last_side / (last_side - side)
            clipped[kept, 0] = ring[last, 0] + fraction * (ring[corner, 0] - ring[last, 0])
            clipped[kept, 1] = ring[last, 1] + fraction * (ring[corner, 1] - ring[last, 1])
            kept += 1
        if side <= 0:
            clipped[kept, 0], clipped[kept, 1] = ring[corner, 0], ring[corner, 1]
            kept += 1
        last, last_side = corner, side
    return kept


@kernel_helper
def _sector(x0: float, y0: float, x1: float, y1: float) -> float:
    return math.atan2(x0 * y1 - y0 * x1, x0 * x1 + y0 * y1) / 2


@kernel_helper
def _in_unit_disc(x0: float, y0: float, x1: float, y1: float) -> float:
    """Return the signed area that the triangle of the origin and an edge shares with the disc."""
    dx, dy = x1 - x0, y1 - y0
    squared_length = dx * dx + dy * dy
    if squared_length == 0:
        return 0.0
    nearest = -(x0 * dx + y0 * dy) / squared_length
    room = 1 - (x0 + nearest * dx) ** 2 - (y0 + nearest * dy) ** 2
    half_chord = math.sqrt(max(room, 0.0) / squared_length)
    enter, leave = min(max(nearest - half_chord, 0.0), 1.0), min(max(nearest + half_chord, 0.0), 1.0)
    enter_x, enter_y, leave_x, leave_y = x0 + enter * dx, y0 + enter * dy, x0 + leave * dx, y0 + leave * dy
    area = (enter_x * leave_y - enter_y * leave_x) / 2
    if enter > 0:
        area += _sector(x0, y0, enter_x, enter_y)
    if leave < 1:
        area += _sector(leave_x, leave_y, x1, y1)
    return area


@Kernel
def measure_cells(corners: Points, ring_start: Ints, others: Points, awake: FlagTable, areas: Floats) -> None:
    """Fill `areas` with the cell of a sensor at the origin, of range 1, for each row of `awake`.

    Outer rings run anticlockwise and holes clockwise. No other sensor may stand at the origin.
    """
    for moment in range(len(awake)):
        areas[moment] = 0
        for number in range(len(ring_start) - 1):
            ring = corners[ring_start[number] : ring_start[number + 1]]
            size = len(ring)
            for other in range(len(others)):
                if awake[moment, other] and size:
                    clipped = np.empty((2 * size, 2))
                    size = _clip(ring, size, others[other, 0], others[other, 1], clipped)
                    ring = clipped
            for corner in range(size):
                last = corner - 1 if corner else size - 1
                areas[moment] += _in_unit_disc(ring[last, 0], ring[last, 1], ring[corner, 0], ring[corner, 1])
