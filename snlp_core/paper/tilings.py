"""Ways to cut the plane into cells of width k, in k shifts. The paper has squares; hexagons are an extension.

Lengths are in ranges, and the region lies in the box from (0, 0) to its `far_corner`.
"""

import math
from abc import ABC, abstractmethod
from collections.abc import Iterator
from dataclasses import dataclass
from typing import ClassVar

import numpy as np
import shapely

from snlp_core import limits
from snlp_core.arrays import Points, distinct_points
from snlp_core.model.settings import Settings

Outline = tuple[tuple[float, float], ...]
"""The corners of a cell's part of the box. Equal parts have equal outlines, whatever their k and shift."""

HAIR = 1e-9
WIDEST_DISC = 1.5  # 1 + δ/2, at δ = 1


@dataclass(frozen=True)
class Tiling(ABC):
    k: int

    name: ClassVar[str]
    """What a cell is called."""
    extra_uses: ClassVar[int]
    """Over all k shifts a disc meets at most k + `extra_uses` cells."""
    k_times_epsilon: ClassVar[int]
    step: ClassVar[tuple[int, int]]
    """How far the cuts move from one shift to the next."""

    @classmethod
    def k_for(cls, epsilon: float) -> int:
        """Return the k for this ε, rounded up. Rounding in floating point never adds one."""
        return math.ceil(min(cls.k_times_epsilon / epsilon, 1e300) * (1 - 1e-12))

    @property
    def most_uses(self) -> int:
        return self.k + self.extra_uses

    def offset(self, shift: int) -> Points:
        return shift * np.array(self.step, float)

    @abstractmethod
    def cells_holding(self, points: Points, shift: int) -> Points:
        """Return each point's cell, as two whole numbers. A point on a cut belongs to just one."""

    @abstractmethod
    def corners(self, cells: Points, shift: int) -> np.ndarray:
        """Return a ring for each cell. Neighbours have the very same corners."""

    @abstractmethod
    def outlines(self, places: Points, far_corner: Points) -> Iterator[list[Outline]]:
        """Yield, for each shift, at least those cells that a disc round any of the places may meet."""


class Squares(Tiling):
    """The paper's tiling, with k + 9 uses where the proof of Lemma 2 counts k + 6.

    At radius 1 + δ/2 a disc can straddle three cuts in x and three in y, and a shift that cuts it both
    ways adds three squares, not two.
    """

    name = "square"
    extra_uses = 9
    k_times_epsilon = 10
    step = (1, 1)

    def cells_holding(self, points: Points, shift: int) -> Points:
        return np.floor((points - shift) / self.k)

    def corners(self, cells: Points, shift: int) -> np.ndarray:
        return (cells[:, None] + [[1, 0], [1, 1], [0, 1], [0, 0]]) * self.k + shift

    def outlines(self, places: Points, far_corner: Points) -> Iterator[list[Outline]]:
        # A disc is at most 3 wide and so is a square, so the corners of its box find all its squares.
        boxes = places[:, None] + WIDEST_DISC * np.array([[-1, -1], [-1, 1], [1, -1], [1, 1], [0, 0]])
        last_unit = np.maximum(np.floor(far_corner - HAIR), 0)
        units = distinct_points(np.clip(np.floor(boxes.reshape(-1, 2)), 0, last_unit))[0]
        for shift in range(self.k):
            if shift <= last_unit.max() + 1:  # From there on, every cut misses the box.
                corners = self.corners(distinct_points(self.cells_holding(units, shift))[0], shift)
                outlines = _as_outlines(np.where(corners > last_unit, far_corner, np.maximum(corners, 0)))
            yield outlines


class Hexagons(Tiling):
    """Hexagons that are k across the flats and stand on a corner. A shift moves them towards a neighbour.

    docs/algorithm.md proves the count of uses.
    """

    name = "hexagon"
    extra_uses = 12
    k_times_epsilon = 12
    step = (1, 0)

    # A cell goes by its centre, in half widths across and half sides up.
    _CORNERS = np.array([[1, -1], [1, 1], [0, 2], [-1, 1], [-1, -1], [0, -2]])
    _NEIGHBOURS = np.array([[0, 0], [2, 0], [1, 3], [-1, 3], [-2, 0], [-1, -3], [1, -3]])

    @property
    def _units(self) -> Points:
        return np.array([self.k / 2, self.k / 2 / math.sqrt(3)])

    def cells_holding(self, points: Points, shift: int) -> Points:
        # The even rows' centres form a rectangular grid, and so do the odd rows'. The nearer one wins.
        own = (points - self.offset(shift)) / self._units
        period = np.array([2, 6])
        even, odd = (np.floor((own - first) / period + 0.5) * period + first for first in ([1, 1], [0, 4]))
        to_even, to_odd = (np.hypot(*((own - centres) * self._units).T) for centres in (even, odd))
        return np.where((to_even <= to_odd)[:, None], even, odd)

    def corners(self, cells: Points, shift: int) -> np.ndarray:
        return (cells[:, None] + self._CORNERS) * self._units + self.offset(shift)

    def outlines(self, places: Points, far_corner: Points) -> Iterator[list[Outline]]:
        # A side is longer than a disc's radius, so a disc meets only its own cell and the six round it.
        places = distinct_points(np.clip(places, 0, far_corner))[0]
        box = shapely.box(0, 0, *far_corner)
        for shift in range(self.k):
            own = distinct_points(self.cells_holding(places, shift))[0]
            cells = distinct_points((own[:, None] + self._NEIGHBOURS).reshape(-1, 2))[0]
            parts = shapely.intersection(shapely.polygons(self.corners(cells, shift)), box)
            rings = shapely.get_exterior_ring(shapely.normalize(parts[shapely.area(parts) > 0]))
            yield [_as_outlines(shapely.get_coordinates(ring)[None, :-1])[0] for ring in rings]


def _as_outlines(rings: np.ndarray) -> list[Outline]:
    return [tuple(map(tuple, ring)) for ring in rings.tolist()]


TILINGS: dict[str, type[Tiling]] = {"square": Squares, "hexagon": Hexagons}


def tiling_of(settings: Settings, sensors: int = 0) -> Tiling:
    """Build the settings' tiling. Refuse a k that is too large, or too large for so many sensors."""
    kind = TILINGS[settings.tiling]
    k = settings.k or kind.k_for(settings.epsilon)
    limits.PARTITIONS.check(k)
    limits.SENSOR_PARTITIONS.check(k * sensors)
    return kind(k)


def shortening(settings: Settings) -> float:
    """Return each partition's factor: (1 − ε)/k, or for a k by hand what the most uses allow."""
    tiling = tiling_of(settings)
    return 1 / tiling.most_uses if settings.k else (1 - settings.epsilon) / tiling.k
