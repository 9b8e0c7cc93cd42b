"""Who sees a place, and footprints as polygons. Lengths are of the order of the largest sensing range."""

import math
from functools import cached_property

import numpy as np
import shapely
from scipy.sparse import csr_array

from snlp_core.arrays import Flags, Floats, Indices, Points
from snlp_core.geometry.nearby import PointIndex
from snlp_core.geometry.visibility import TURN, VisibilityPolygons, towards
from snlp_core.limits import TOLERANCE
from snlp_core.runtime.budget import UNLIMITED, Budget

SLACK = TOLERANCE / 10  # A point at exactly the range, or on an edge, is seen whatever the rounding.
_ENTRIES_A_STEP = 1_000_000  # More saves calls, but takes more memory and meets a deadline later.
_SIDES_A_TURN = 96  # More looks rounder, and slows every overlay of the polygons.


class Discs:
    """The paper's footprints: a disc round each sensor, of one radius or each of its own.

    With `heights` they are balls, and places have a third coordinate. With `visibility`, a sensor sees
    only the part of its disc that its view and the walls leave.
    """

    def __init__(
        self,
        centres: Points,
        radius: float | Floats,
        heights: Floats | None = None,
        visibility: VisibilityPolygons | None = None,
    ) -> None:
        self.centres = centres
        self.heights = heights
        self.visibility = visibility
        self.radii: Floats = np.full(len(centres), radius, dtype=float)
        self.radius = float(self.radii.max()) if len(centres) else float(np.max(radius, initial=1))
        """The largest."""
        self.are_equal = bool((self.radii == self.radius).all())

    @cached_property
    def index(self) -> PointIndex:
        return PointIndex.of(self.centres)

    def take(self, rows: Indices) -> "Discs":
        heights = None if self.heights is None else self.heights[rows]
        visibility = None if self.visibility is None else self.visibility.take(rows)
        return Discs(self.centres[rows], self.radii[rows], heights, visibility)

    def widened(self, factor: float) -> "Discs":
        assert self.visibility is None or factor == 1, "A wider disc may reach other walls."
        return Discs(self.centres, self.radii * factor, self.heights, self.visibility)

    def seeing(self, places: Points, budget: Budget = UNLIMITED, slack: float = SLACK) -> csr_array:
        """Return who sees what: a row for each place and a column for each sensor."""
        flat = places[:, :2]
        if self.are_equal:
            near = self.index.within(flat, self.radius * (1 + slack), budget)
        else:
            near = csr_array(PointIndex.of(flat).within(self.centres, self.radii * (1 + slack), budget).T)
        if self.heights is None and self.visibility is None:
            return near
        place_of = np.repeat(np.arange(len(places), dtype=np.int32), np.diff(near.indptr))
        for first in range(0, near.nnz, _ENTRIES_A_STEP):
            budget.check()
            step = slice(first, first + _ENTRIES_A_STEP)
            near.data[step] = self._sees(near.indices[step], places[place_of[step]], slack)
        near.eliminate_zeros()
        return near

    def _sees(self, sensors: Indices, places: Points, slack: float) -> Flags:
        """Tell whether each sensor sees its place, which must lie over its disc."""
        offsets = places[:, :2] - self.centres[sensors]
        seen = np.ones(len(sensors), bool)
        if self.visibility is not None:
            seen = self.visibility.hold(sensors, offsets, slack / TOLERANCE * self.visibility.tolerance)
        if self.heights is not None:
            distances = np.hypot(np.hypot(*offsets.T), places[:, 2] - self.heights[sensors])
            seen &= distances <= self.radii[sensors] * (1 + slack)
        return seen


def outlines_of(discs: Discs) -> list[Points]:
    """Return each footprint's corners in order. A sensor that sees nothing has none."""
    if (visibility := discs.visibility) is None:
        circle = towards(np.arange(_SIDES_A_TURN) * TURN / _SIDES_A_TURN)
        return [centre + radius * circle for centre, radius in zip(discs.centres, discs.radii, strict=True)]
    outlines = []
    for sensor, centre in enumerate(discs.centres):
        wedges = range(visibility.first[sensor], visibility.first[sensor + 1])
        corners = [np.empty((0, 2))]
        for wedge in wedges:
            start, end = visibility.start[wedge], visibility.end[wedge]
            if (start - visibility.end[wedges[wedge - wedges.start - 1]] + 1e-8) % TURN > 2e-8:
                corners.append(np.zeros((1, 2)))
            if visibility.is_arc[wedge]:
                sides = math.ceil((end - start) / TURN * _SIDES_A_TURN)
                corners.append(discs.radii[sensor] * towards(np.linspace(start, end, sides + 1)))
            else:
                corners.append(np.array([visibility.tail[wedge], visibility.head[wedge]]))
        outlines.append(centre + np.concatenate(corners))
    return outlines


def polygons_of(discs: Discs) -> list[shapely.Geometry]:
    rings = [outline for outline in outlines_of(discs) if len(outline) > 2]
    return [shapely.Polygon(ring).buffer(0) for ring in rings]
