"""Which demand points each candidate sees, and which way a camera there should look.

A candidate's *entries* are its points, sorted by bearing. The best view starts at one of them, so an
angular sweep with running sums finds it.
"""

from typing import NamedTuple

import numpy as np

from snlp_core.arrays import Floats, Indices, Points, group_starts, spans
from snlp_core.geometry.footprints import Discs
from snlp_core.runtime.budget import Budget

_SAME_PLACE = 1e-9  # A point this near is seen whichever way the camera looks.
_ROUNDING = 1e-6  # degrees


class Pose(NamedTuple):
    candidate: int
    heading: float


class VisibilityTable:
    def __init__(self, candidates: Discs, views: Floats, points: Points, budget: Budget) -> None:
        self.matrix = candidates.seeing(points, budget)
        """A row for each demand point, and a column for each candidate, as if it saw all round."""
        self._views = views
        point, candidate = self.matrix.nonzero()
        offsets = points[point, :2] - candidates.centres[candidate]
        bearings = np.degrees(np.arctan2(*offsets.T)) % 360 % 360  # The first % rounds a hair below 0 to 360.
        is_apart = np.hypot(*offsets.T) > _SAME_PLACE
        self._at_candidate = candidate[~is_apart], point[~is_apart]
        # A camera's points come twice, so that a view may run across north.
        once = np.flatnonzero(is_apart)
        twice = once[views[candidate[once]] < 360]
        pairs = np.append(once, twice)
        bearings = np.append(bearings[once], bearings[twice] + 360)
        keys = (
            candidate[pairs] * 2000.0 + bearings
        )  # Bearing plus view is under 2000, so candidates stay apart.
        order = np.argsort(keys)
        keys = keys[order]
        candidate = candidate[pairs[order]]
        self._point = point[pairs[order]]
        self._bearings = bearings[order]
        self._first = group_starts(candidate, len(views))
        self._view_end = keys.searchsorted(keys + views[candidate] + _ROUNDING, "right")
        self.work = len(keys)
        """How many entries have been read: a measure of effort that needs no clock."""

    @property
    def unseen(self) -> Indices:
        """The demand points that no candidate sees."""
        return np.flatnonzero(np.diff(self.matrix.indptr) == 0)

    def candidates_seeing(self, points: Indices) -> Indices:
        entries = spans(self.matrix.indptr[points], self.matrix.indptr[points + 1])[1]
        return np.flatnonzero(np.bincount(self.matrix.indices[entries], minlength=len(self._views)))

    def gains(self, candidates: Indices, worth: Floats) -> Floats:
        """Return, for each candidate, the total worth of the points in its best view."""
        owner, _, sums = self._views_from(candidates, worth)
        gains = np.zeros(len(candidates))
        has_any = self._first[candidates + 1] > self._first[candidates]
        if len(sums):
            gains[has_any] = np.maximum.reduceat(sums, group_starts(owner, len(candidates))[:-1][has_any])
        candidate, point = self._at_candidate
        return gains + np.bincount(candidate, worth[point], len(self._views))[candidates]

    def best_pose(self, candidate: int, worth: Floats) -> Pose:
        """Return the best view, centred on those of its points that are worth anything."""
        _, entries, sums = self._views_from(np.array([candidate]), worth)
        if not sums.any() or self._views[candidate] == 360:
            return Pose(candidate, 0.0)
        start = entries[sums.argmax()]
        seen = slice(start, self._view_end[start])
        left, right = self._bearings[seen][worth[self._point[seen]] > 0][[0, -1]]
        room = self._views[candidate] - (right - left)  # With some to spare, a whole degree will do.
        return Pose(candidate, round(float(left + right) / 2, 0 if room > 4 else 6) % 360)

    def seen_by(self, pose: Pose) -> Indices:
        own = slice(self._first[pose.candidate], self._first[pose.candidate + 1])
        off_heading = np.abs((self._bearings[own] - pose.heading + 180) % 360 - 180)
        is_in_view = off_heading <= self._views[pose.candidate] / 2 + 2 * _ROUNDING
        is_seen = is_in_view & (self._bearings[own] < 360)
        candidate, point = self._at_candidate
        return np.append(self._point[own][is_seen], point[candidate == pose.candidate])

    def _views_from(self, candidates: Indices, worth: Floats) -> tuple[Indices, Indices, Floats]:
        """Return, for the view that starts at each entry: its index in `candidates`, the entry, its worth."""
        owner, entries = spans(self._first[candidates], self._first[candidates + 1])
        self.work += len(entries)
        running = np.append(0, np.cumsum(worth[self._point[entries]]))
        here = np.arange(len(entries))
        return owner, entries, running[here + self._view_end[entries] - entries] - running[here]
