"""Which stored points lie within a distance of each query point, as a sparse matrix."""

import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
from scipy.sparse import csr_array

from snlp_core import limits
from snlp_core.arrays import Floats, Indices, Ints, Points, unsigned
from snlp_core.runtime.budget import UNLIMITED, Budget
from snlp_core.runtime.kernels import Kernel, kernel_helper

_POINTS_A_STEP = 500_000  # More saves calls, but takes more memory and meets a deadline later.


class PointIndex(NamedTuple):
    """Points in horizontal bands one unit high, each band sorted from left to right."""

    x: Floats
    y: Floats
    original: Ints
    band_floor: Floats
    band_start: Ints

    @classmethod
    def of(cls, points: Points) -> "PointIndex":
        order = band_order(points)
        x, y = points[order, 0], points[order, 1]
        floors, starts = np.unique(np.floor(y), return_index=True)
        return cls(x, y, order.astype(np.int32), floors, np.append(starts, len(x)).astype(np.int32))

    def within(self, queries: Points, radius: float | Floats, budget: Budget = UNLIMITED) -> csr_array:
        """Return the matrix of who is within `radius`: a row for each query, a column for each point."""
        starts, found = self.listed(queries, radius, budget)
        return csr_array((np.ones(len(found), bool), found, starts), shape=(len(queries), len(self.x)))

    def listed(
        self, queries: Points, radius: float | Floats, budget: Budget = UNLIMITED
    ) -> tuple[Ints, Ints]:
        """Return where each query's points start, and all those points."""
        counts = [np.zeros(1, np.int32)]
        found = [np.empty(0, np.int32)]
        total = 0
        for some_counts, some_found in self._in_steps(queries, radius):
            budget.check()
            total += len(some_found)
            limits.MATRIX_ENTRIES.check(total)
            counts.append(some_counts)
            found.append(some_found.copy())
        return np.concatenate(counts).cumsum(dtype=np.int32), np.concatenate(found)

    def mean_count(self, queries: Points, radius: float | Floats) -> float:
        return sum(len(found) for _, found in self._in_steps(queries, radius)) / len(queries)

    def _in_steps(self, queries: Points, radius: float | Floats) -> Iterator[tuple[Ints, Ints]]:
        """Yield the counts and points of a few queries at a time. Each step overwrites the last one's."""
        queries = np.array(queries, dtype=float, order="C")
        radii = np.full(len(queries), radius, dtype=float)
        counts = np.empty(len(queries), np.int32)
        room = np.empty(min(_POINTS_A_STEP, len(queries) * len(self.x)) + len(self.x) + 1, np.int32)
        while len(queries):
            done = _list_within(self, queries, radii, counts, room)
            yield counts[:done], room[: counts[:done].sum()]
            queries, radii, counts = queries[done:], radii[done:], counts[done:]

    def round_box(self, bounds: tuple[float, float, float, float], margin: float) -> Ints:
        """Return the stored points within `margin` of the circle round a box, band by band."""
        west, south, east, north = bounds
        middle = [(west + east) / 2, (south + north) / 2]
        radius = math.hypot(east - west, north - south) / 2
        return next(self._in_steps(np.array([middle]), radius * (1 + 1e-9) + margin))[1]


def band_order(points: Points) -> Indices:
    """Return an order in which neighbours in the plane are close in memory."""
    bands = np.floor(points[:, 1])
    up, right, higher = np.diff(bands), np.diff(points[:, 0]), np.diff(points[:, 1])
    if ((up > 0) | (up == 0) & ((right > 0) | (right == 0) & (higher >= 0))).all():
        return np.arange(len(points))  # A square's grid points come so.
    return np.lexsort((points[:, 1], points[:, 0], bands))


@kernel_helper
def _first_at_least(values: Floats, low: int, high: int, wanted: float) -> int:
    while low < high:
        middle = (low + high) >> 1
        is_below = values[unsigned(middle)] < wanted
        low, high = (middle + 1, high) if is_below else (low, middle)
    return low


@Kernel
def _list_within(index: PointIndex, queries: Points, radii: Floats, counts: Ints, found: Ints) -> int:
    """Count and list each query's points, for as long as `found` has room. Returns the queries done."""
    bands = len(index.band_floor)
    total = 0
    for query in range(len(queries)):
        if total + len(index.x) >= len(found):
            return query
        x, y = queries[query, 0], queries[query, 1]
        radius = radii[query]
        # The box is a hair wider, so that the distance alone decides, and alike from both its ends.
        before = total
        half_box = radius * (1 + 1e-12)
        band = _first_at_least(index.band_floor, 0, bands, y - half_box - 1)
        while band < bands and index.band_floor[band] <= y + half_box:
            end = int(index.band_start[band + 1])
            point = _first_at_least(index.x, int(index.band_start[band]), end, x - half_box)
            while point < end and index.x[unsigned(point)] <= x + half_box:
                dx, dy = index.x[unsigned(point)] - x, index.y[unsigned(point)] - y
                # Writing first and counting after spares a branch that cannot be predicted.
                found[unsigned(total)] = index.original[unsigned(point)]
                total += int(dx * dx + dy * dy <= radius * radius)
                point += 1
            band += 1
        counts[query] = total - before
    return len(queries)
