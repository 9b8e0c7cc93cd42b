"""Step 3: k partitions of the plane, each shifted by one range (§4.2).

As in the paper, a cell is called a square, although the tiling may have other cells.
"""

import math
from collections import defaultdict
from collections.abc import Hashable, Iterator
from copy import copy
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise
from typing import NamedTuple

import numpy as np
import shapely

from snlp_core.arrays import Flags, Floats, Indices, Points, distinct_points
from snlp_core.geometry.coverage import WitnessSet
from snlp_core.geometry.nearby import PointIndex
from snlp_core.paper.snap import Snapping
from snlp_core.paper.snapped_instance import SnappedInstance
from snlp_core.paper.tilings import HAIR, Outline, Tiling
from snlp_core.runtime.budget import Budget

_CLEAR = 1e-6  # A point this far from a cut is on its side of it, whatever the rounding.


@dataclass(frozen=True, eq=False)
class Square:
    """A square's piece of the region. What lies in it is looked up late, so solving begins early."""

    outline: tuple
    """Its corners, or its targets' numbers. Equal for equal squares of one snapping."""
    piece: shapely.Geometry
    cutter: "_TargetCutter | _AreaCutter"

    @property
    def witness_set(self) -> WitnessSet:
        return self.cutter.witness_set_of(self)

    @cached_property
    def grid_points(self) -> Indices:
        """The grid points that serve the square."""
        return self.cutter.grid_points_of(self)


class Partition(NamedTuple):
    """The shifts that cut the region into the same squares. Most small regions escape most cuts."""

    shifts: tuple[int, ...]
    squares: tuple[int, ...]


def partition(
    snapped: SnappedInstance, tiling: Tiling, budget: Budget
) -> tuple[list[Partition], list[Square]]:
    """Return the distinct partitions, and the distinct squares that they index."""
    snapping = snapped.snapping
    witness_set = snapped.witness_set
    cutter: _TargetCutter | _AreaCutter
    if witness_set.area is None:
        cutter = _TargetCutter(snapping, witness_set)
        shifts = target_groups(tiling, witness_set.points)
    else:
        # Squares that no sensor reaches may be left out, but for the one that holds the bottleneck.
        places = np.concatenate([snapping.grid_points, snapped.bottleneck])
        cutter = _AreaCutter(snapping, witness_set)
        shifts = tiling.outlines(places, np.array(witness_set.area.bounds[2:]))
    squares: list[Square] = []
    index_of: dict[Hashable, int | None] = {}
    shifts_of = defaultdict(list)
    for shift, outlines in enumerate(shifts):
        budget.check()
        indices = []
        for outline in outlines:
            if outline not in index_of:
                square = cutter.square(outline)
                index_of[outline] = None if square is None else len(squares)
                squares += [] if square is None else [square]
            indices.append(index_of[outline])
        shifts_of[tuple(sorted(index for index in indices if index is not None))].append(shift)
    return [Partition(tuple(shifts), indices) for indices, shifts in shifts_of.items()], squares


def target_groups(tiling: Tiling, targets: Points) -> Iterator[list[tuple]]:
    """Yield, for each shift, the numbers of each cell's targets."""
    for shift in range(tiling.k):
        cell = distinct_points(tiling.cells_holding(targets[:, :2], shift))[1]
        groups = np.split(np.argsort(cell, kind="stable"), np.cumsum(np.bincount(cell))[:-1])
        yield [tuple(members.tolist()) for members in groups]


def piece_of(area: shapely.Geometry, outline: Outline) -> shapely.MultiPolygon | None:
    parts = shapely.get_parts(shapely.intersection(area, shapely.polygons(outline)))
    return shapely.multipolygons(parts) if len(parts := parts[shapely.area(parts) > 0]) else None


def serves(piece: shapely.Geometry, grid_points: np.ndarray, radii: Floats) -> Flags:
    """Return which discs reach into the piece. Counting one that only touches it would overdraw."""
    return shapely.dwithin(piece, grid_points, radii - HAIR)


class _TargetCutter:
    def __init__(self, snapping: Snapping, witness_set: WitnessSet) -> None:
        self._targets = witness_set.points
        self._discs = snapping.discs

    def square(self, outline: tuple) -> Square | None:
        return Square(outline, shapely.multipoints(self._targets[list(outline), :2]), self)

    def witness_set_of(self, square: Square) -> WitnessSet:
        return WitnessSet(self._targets[list(square.outline)], None)

    def grid_points_of(self, square: Square) -> Indices:
        return np.unique(self._discs.seeing(square.witness_set.points).indices)


class _AreaCutter:
    """Cuts an area into pieces. Only the points near a cut need Shapely to tell whose they are.

    Its tests get copies, since they prepare a geometry in place and threads may share it.
    """

    def __init__(self, snapping: Snapping, witness_set: WitnessSet) -> None:
        self._area = snapping.region
        self._corners = witness_set.points
        self._discs = snapping.discs
        self._corner_index = PointIndex.of(witness_set.points)
        self._serves_own_place = shapely.intersects_xy(copy(self._area), snapping.grid_points)
        self._serves_own_place &= snapping.discs.radii > HAIR

    def square(self, outline: tuple) -> Square | None:
        piece = piece_of(self._area, outline)
        return None if piece is None else Square(outline, piece, self)

    def witness_set_of(self, square: Square) -> WitnessSet:
        corners = self._corners.take(self._corner_index.round_box(square.piece.bounds, _CLEAR), axis=0)
        depths = _depths_in(square.outline, corners)
        is_own = depths > _CLEAR
        if len(unsure := np.flatnonzero(np.abs(depths) <= _CLEAR)):
            # A corner on a cut may belong to ground that lies wholly on its other side.
            is_own[unsure] = shapely.intersects_xy(copy(square.piece), corners[unsure])
        return WitnessSet(corners.compress(is_own, axis=0), square.piece)

    def grid_points_of(self, square: Square) -> Indices:
        discs = self._discs
        piece = copy(square.piece)
        near = np.sort(discs.index.round_box(piece.bounds, discs.radius))
        centres, radii = discs.centres.take(near, axis=0), discs.radii[near]
        depths = _depths_in(square.outline, centres)
        is_serving = self._serves_own_place[near] & (depths > _CLEAR)
        unsure = np.flatnonzero(~is_serving & (depths > -radii))
        shapely.prepare(piece)
        is_serving[unsure] = serves(piece, shapely.points(centres[unsure]), radii[unsure])
        return near[is_serving]


def _depths_in(outline: Outline, points: Points) -> Floats:
    """Return how far each point is inside the line of every side. Cells are convex."""
    sides = []
    middle_x, middle_y = (sum(values) / len(outline) for values in zip(*outline, strict=True))
    for (x, y), (next_x, next_y) in pairwise([*outline, outline[0]]):
        if length := math.hypot(next_x - x, next_y - y):
            a, b = (y - next_y) / length, (next_x - x) / length
            inward = math.copysign(1, a * (middle_x - x) + b * (middle_y - y))
            sides.append([inward * a, inward * b, inward * (a * x + b * y)])
    lines = np.array(sides)
    return (lines[:, :1] * points[:, 0] + lines[:, 1:2] * points[:, 1] - lines[:, 2:]).min(axis=0)
