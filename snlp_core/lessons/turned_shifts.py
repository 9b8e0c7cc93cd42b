"""Lemma 2's count with the shift turned: the most cells that one sensor meets, by direction."""

import math
from typing import NamedTuple

import numpy as np
import shapely

from snlp_core.arrays import Indices, Points, distinct_points
from snlp_core.paper.tilings import HAIR, Tiling

K = 24
DIRECTIONS = tuple(range(0, 91, 5))  # degrees, anticlockwise from east
_STARTS_A_SIDE = 9  # More may find a worse walk, at a cost that grows with its square.
_FARTHEST_START = 1.9  # from a corner
_SIDES_TRIED = 2  # Corners of a cell. Each more repeats all the walks.


class Walk(NamedTuple):
    """A sensor's places under all shifts: to shift the cells one way is to walk it the other way."""

    places: Points
    cells_met: Indices

    @property
    def load(self) -> int:
        return int(self.cells_met.sum())


def own_direction(tiling: Tiling) -> int:
    return round(math.degrees(math.atan2(tiling.step[1], tiling.step[0])))


def step_towards(tiling: Tiling, degrees: float) -> Points:
    """Return a shift's step in that direction: one range long, for squares along the nearer axis."""
    step = np.array([math.cos(math.radians(degrees)), math.sin(math.radians(degrees))]).round(12)
    return step / np.abs(step).max() if tiling.name == "square" else step


def cells_met(tiling: Tiling, places: Points, radius: float) -> Indices:
    """Count the cells of shift 0 that each disc meets. One that it only touches does not count."""
    probes = places[:, None] + tiling.k * np.array([[x, y] for x in (-0.6, 0, 0.6) for y in (-0.6, 0, 0.6)])
    cells = distinct_points(tiling.cells_holding(probes.reshape(-1, 2), 0))[0]
    tree = shapely.STRtree(shapely.polygons(tiling.corners(cells, 0)))
    return np.bincount(tree.query(shapely.points(places), "dwithin", radius - HAIR)[0], minlength=len(places))


def worst_walk(tiling: Tiling, degrees: float, radius: float) -> Walk:
    """Return the walk that meets most cells, of those that start or have their middle near a corner."""
    corners = tiling.corners(tiling.cells_holding(np.ones((1, 2)), 0), 0)[0, :_SIDES_TRIED]
    line = np.linspace(-_FARTHEST_START, _FARTHEST_START, _STARTS_A_SIDE) + 0.013
    starts = (corners[:, None] + np.stack(np.meshgrid(line, line), axis=-1).reshape(-1, 2)).reshape(-1, 2)
    steps = np.arange(tiling.k)[:, None] * step_towards(tiling, degrees)
    walks = np.concatenate([starts[:, None] - steps + steps[before] for before in (2, tiling.k // 2)])
    met = cells_met(tiling, walks.reshape(-1, 2), radius).reshape(len(walks), -1)
    worst = int(met.sum(axis=1).argmax())
    return Walk(walks[worst], met[worst])
