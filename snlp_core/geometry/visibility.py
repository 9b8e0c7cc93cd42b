"""Visibility polygons: what a sensor sees of its disc, as wedges that end on the circle or on one wall.

Angles are radians anticlockwise from +x, from 0 to a full turn, and lengths start at the sensor.
"""

from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from snlp_core.arrays import Flags, Floats, Indices, Points, group_starts, spans
from snlp_core.limits import TOLERANCE
from snlp_core.model.noding import cross

TURN = 2 * np.pi
CRACK = 1e-9  # radians. Between wedges that meet, rounding leaves no wider gap.


class VisibilityPolygons(NamedTuple):
    """A row for each wedge, sorted by sensor and then by angle. Where there is none, nothing is seen."""

    first: Indices
    """Where each sensor's wedges start, and where the last one's end."""
    start: Floats
    end: Floats
    tail: Points
    """The corner at the angle `start`."""
    head: Points
    is_arc: Flags
    tolerance: float
    """The floor plan's. It is to the straight edges what `TOLERANCE` is to the range."""

    @classmethod
    def of(
        cls, owner: Indices, sensor_count: int, columns: Iterable[np.ndarray], tolerance: float = TOLERANCE
    ) -> "VisibilityPolygons":
        start, end, tail, head, is_arc = columns
        return cls(group_starts(owner, sensor_count), start, end, tail, head, is_arc, tolerance)

    @property
    def owner(self) -> Indices:
        return np.repeat(np.arange(len(self.first) - 1), np.diff(self.first))

    def take(self, sensors: Indices) -> "VisibilityPolygons":
        owner, wedges = spans(self.first[sensors], self.first[sensors + 1])
        return VisibilityPolygons.of(
            owner, len(sensors), (column[wedges] for column in self[1:-1]), self.tolerance
        )

    def hold(self, sensors: Indices, offsets: Points, slack: float) -> Flags:
        """Tell whether each sensor sees the place at that offset, which must lie in its disc.

        Edges count. So a place is tested in the wedge at its angle, and on to either side within `slack`.
        """
        held = np.zeros(len(sensors), bool)
        counts = np.diff(self.first)[sensors]
        if not len(self.start):
            return held
        angles = angles_of(offsets)
        latest = np.searchsorted(self.owner * 8 + self.start, sensors * 8.0 + angles, "right") - 1
        distances = np.hypot(*offsets.T)
        for step, start in ((-1, latest), (1, latest + 1)):
            rows = np.flatnonzero(~held & (counts > 0))
            passed = 0
            while len(rows):
                first = self.first[sensors[rows]]
                wedges = first + (start[rows] + step * passed - first) % counts[rows]
                past = _past(angles[rows], self.start[wedges], self.end[wedges])
                is_beside = np.minimum(past, 1) * distances[rows] <= slack
                rows, wedges = (column[is_beside] for column in (rows, wedges))
                held[rows] = self.is_arc[wedges] | self._is_before_the_wall(wedges, offsets[rows], slack)
                passed += 1
                rows = rows[~held[rows] & (counts[rows] > passed)]
        return held

    def _is_before_the_wall(self, wedges: Indices, offsets: Points, slack: float) -> Flags:
        tails, heads = self.tail[wedges], self.head[wedges]
        along = heads - tails
        in_front = cross(along, offsets - tails)
        # The line of a wall that is seen nearly edge on runs far past the wedge's own corners.
        is_near = np.hypot(*offsets.T) <= np.maximum(np.hypot(*tails.T), np.hypot(*heads.T)) + slack
        return is_near & (in_front >= -slack * np.hypot(*along.T))


def _past(angles: Floats, start: Floats, end: Floats) -> Floats:
    """Return by how much each angle misses its wedge."""
    from_the_middle = np.abs((angles - (start + end) / 2 + np.pi) % TURN - np.pi)
    return np.maximum(from_the_middle - (end - start) / 2 - CRACK, 0)


def towards(angles: Floats) -> Points:
    return np.column_stack([np.cos(angles), np.sin(angles)])


def angles_of(offsets: Points) -> Floats:
    return np.arctan2(offsets[:, 1], offsets[:, 0]) % TURN
