"""The point of one tile that is ever farthest from the nearest sensor awake.

Within a sensor's Voronoi cell the distance to it is convex. So it peaks at a vertex of the cell,
where the outline crosses the cell's side, or at a corner of the outline.

A sensor is a row of x, y and its squared height over the tile. With heights, the cells are a power diagram's.
"""

import math
from typing import NamedTuple

from snlp_core.arrays import Floats, Ints, Points
from snlp_core.runtime.kernels import Kernel, kernel_helper

SQUARED_DISTANCE, TIME, X, Y = range(4)


class Tile(NamedTuple):
    """Targets, or the edges of a piece of area, within `half_width` of the origin either way."""

    targets: Points
    tails: Points
    heads: Points
    half_width: float


class Switches(NamedTuple):
    """In order of time: a sensor's count of open intervals changes by +1 or −1."""

    time: Floats
    sensor: Ints
    change: Ints


class Scratch(NamedTuple):
    open_intervals: Ints
    awake: Ints
    place_in_awake: Ints
    near: Points
    cell: Points
    clipped: Points


@kernel_helper
def _record(worst: Floats, squared_distance: float, time: float, x: float, y: float) -> None:
    if squared_distance > worst[SQUARED_DISTANCE]:
        worst[SQUARED_DISTANCE], worst[TIME], worst[X], worst[Y] = squared_distance, time, x, y


@kernel_helper
def _apart(sensors: Points, index: int, x: float, y: float) -> float:
    """Return the squared distance from a sensor to the place (x, y) on the ground."""
    return (sensors[index, 0] - x) ** 2 + (sensors[index, 1] - y) ** 2 + sensors[index, 2]


@kernel_helper
def _past_bisector(near: Points, own: int, other: int, x: float, y: float) -> float:
    """Return a number that is above 0 where `other` is nearer to (x, y) than `own`."""
    across = (x - (near[own, 0] + near[other, 0]) / 2) * (near[other, 0] - near[own, 0])
    up = (y - (near[own, 1] + near[other, 1]) / 2) * (near[other, 1] - near[own, 1])
    return across + up + (near[own, 2] - near[other, 2]) / 2


@kernel_helper
def _is_inside(tile: Tile, x: float, y: float) -> bool:
    inside = False
    for edge in range(len(tile.tails)):
        x0, y0, x1, y1 = tile.tails[edge, 0], tile.tails[edge, 1], tile.heads[edge, 0], tile.heads[edge, 1]
        if (y0 > y) != (y1 > y) and x < x0 + (y - y0) / (y1 - y0) * (x1 - x0):
            inside = not inside
    return inside


@kernel_helper
def _clip(scratch: Scratch, size: int, dx: float, dy: float, limit: float) -> int:
    """Keep the part of the cell where x·dx + y·dy is at most the limit. Return its vertex count."""
    cell, clipped = scratch.cell, scratch.clipped
    kept = 0
    last_x, last_y = float(cell[size - 1, 0]), float(cell[size - 1, 1])
    last_side = last_x * dx + last_y * dy - limit
    for vertex in range(size):
        x, y = float(cell[vertex, 0]), float(cell[vertex, 1])
        side = x * dx + y * dy - limit
        if (side > 0) != (last_side > 0):
            fraction = last_side / (last_side - side)
            clipped[kept, 0] = last_x + fraction * (x - last_x)
            clipped[kept, 1] = last_y + fraction * (y - last_y)
            kept += 1
        if side <= 0:
            clipped[kept, 0], clipped[kept, 1] = x, y
            kept += 1
        last_x, last_y, last_side = x, y, side
    return kept


@kernel_helper
def _voronoi_cell(tile: Tile, scratch: Scratch, count: int, own: int, harmless: float) -> int:
    """Clip the tile to the sensor's cell, with the sensor as origin.

    Return its vertex count, or 0 once all of it is near enough.
    """
    near, cell, clipped = scratch.near, scratch.cell, scratch.clipped
    own_x, own_y, own_height = float(near[own, 0]), float(near[own, 1]), float(near[own, 2])
    size = 4
    for corner in range(4):
        cell[corner, 0] = tile.half_width * (1 if 0 < corner < 3 else -1) - own_x
        cell[corner, 1] = tile.half_width * (1 if corner > 1 else -1) - own_y
    reach = math.inf
    for other in range(count):
        dx, dy = float(near[other, 0]) - own_x, float(near[other, 1]) - own_y
        if dx * dx + dy * dy > 4 * reach:
            continue  # It is more than twice as far as any vertex, so it cuts off none.
        size = _clip(scratch, size, dx, dy, (dx * dx + dy * dy + float(near[other, 2]) - own_height) / 2)
        reach = 0.0
        for vertex in range(size):
            x, y = float(clipped[vertex, 0]), float(clipped[vertex, 1])
            cell[vertex, 0], cell[vertex, 1] = x, y
            reach = max(reach, x * x + y * y + own_height)
        if not size or reach <= harmless:
            return 0
    return size


@kernel_helper
def _check_edge(
    tile: Tile, edge: int, near: Points, count: int, own: int, time: float, worst: Floats
) -> None:
    """Look at both ends of the part of the edge that lies in the sensor's cell."""
    x0, y0, x1, y1 = tile.tails[edge, 0], tile.tails[edge, 1], tile.heads[edge, 0], tile.heads[edge, 1]
    if max(_apart(near, own, x0, y0), _apart(near, own, x1, y1)) <= worst[SQUARED_DISTANCE]:
        return
    low, high = 0.0, 1.0
    for other in range(count):
        at_tail, at_head = _past_bisector(near, own, other, x0, y0), _past_bisector(near, own, other, x1, y1)
        if at_tail > 0 and at_head > 0:
            return
        if at_tail > 0:
            low = max(low, at_tail / (at_tail - at_head))
        elif at_head > 0:
            high = min(high, at_tail / (at_tail - at_head))
        if low > high:
            return
    for fraction in (low, high):
        x, y = x0 + fraction * (x1 - x0), y0 + fraction * (y1 - y0)
        _record(worst, _apart(near, own, x, y), time, x, y)


@kernel_helper
def _check_area(tile: Tile, scratch: Scratch, count: int, time: float, worst: Floats) -> None:
    for own in range(count):
        size = _voronoi_cell(tile, scratch, count, own, worst[SQUARED_DISTANCE])
        for vertex in range(size):
            x = scratch.cell[vertex, 0] + scratch.near[own, 0]
            y = scratch.cell[vertex, 1] + scratch.near[own, 1]
            if _apart(scratch.near, own, x, y) > worst[SQUARED_DISTANCE] and _is_inside(tile, x, y):
                _record(worst, _apart(scratch.near, own, x, y), time, x, y)
        for edge in range(len(tile.tails) if size else 0):
            _check_edge(tile, edge, scratch.near, count, own, time, worst)


@kernel_helper
def _check_moment(
    tile: Tile, sensors: Points, scratch: Scratch, awake: int, time: float, worst: Floats
) -> None:
    nearest = math.inf
    count = 0
    for sensor in scratch.awake[:awake]:
        nearest = min(nearest, _apart(sensors, sensor, 0.0, 0.0))
    # A sensor more than the tile's diagonal beyond the one nearest its centre is nearest to no part of it.
    relevant = (math.sqrt(nearest) + 3 * tile.half_width) ** 2 * (1 + 1e-9)
    for sensor in scratch.awake[:awake]:
        if _apart(sensors, sensor, 0.0, 0.0) <= relevant:
            for column in range(3):
                scratch.near[count, column] = sensors[sensor, column]
            count += 1
    for target in range(len(tile.targets)):
        x, y = tile.targets[target, 0], tile.targets[target, 1]
        closest = math.inf
        for sensor in range(count):
            closest = min(closest, _apart(scratch.near, sensor, x, y))
        _record(worst, closest, time, x, y)
    if len(tile.tails) and count:
        _check_area(tile, scratch, count, time, worst)
    elif len(tile.tails):
        _record(worst, math.inf, time, tile.tails[0, 0], tile.tails[0, 1])


@Kernel
def raise_to_worst(
    tile: Tile,
    sensors: Points,
    switches: Switches,
    lifetime: float,
    instant: float,
    scratch: Scratch,
    worst: Floats,
) -> None:
    """Play the switches, and overwrite `worst` with any worse moment that lasts longer than `instant`."""
    awake = 0
    time = 0.0
    switch = 0
    may_be_worse = True
    while time < lifetime:
        while switch < len(switches.time) and switches.time[switch] <= time:
            sensor, change = switches.sensor[switch], switches.change[switch]
            scratch.open_intervals[sensor] += change
            if change > 0 and scratch.open_intervals[sensor] == 1:
                scratch.awake[awake] = sensor
                scratch.place_in_awake[sensor] = awake
                awake += 1
            elif change < 0 and scratch.open_intervals[sensor] == 0:
                awake -= 1
                scratch.awake[scratch.place_in_awake[sensor]] = scratch.awake[awake]
                scratch.place_in_awake[scratch.awake[awake]] = scratch.place_in_awake[sensor]
                may_be_worse = True
            switch += 1
        until = min(switches.time[switch], lifetime) if switch < len(switches.time) else lifetime
        if may_be_worse and until - time > instant:
            _check_moment(tile, sensors, scratch, awake, time, worst)
            may_be_worse = False
        time = until
