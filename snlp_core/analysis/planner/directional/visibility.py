"""Which probes each mount sees, and which way a camera on it should look.

A mount's probes are sorted by bearing. The best view starts at one of them, so running sums find it.
"""

from typing import NamedTuple

import numpy as np
from scipy.sparse import csr_array

from snlp_core.arrays import Floats, Indices, Points, group_starts, spans
from snlp_core.geometry.footprints import Discs
from snlp_core.runtime.budget import Budget

_SAME_PLACE = 1e-9  # A probe this near is seen whichever way the camera looks.
_ROUNDING = 1e-6  # degrees


class Pose(NamedTuple):
    candidate: int
    heading: float


class VisibilityTable:
    def __init__(self, candidates: Discs, views: Floats, points: Points, budget: Budget) -> None:
        self._by_point = candidates.seeing(points, budget)
        self._views, count = views, len(views)
        point, candidate = self._by_point.nonzero()
        offsets = points[point, :2] - candidates.centres[candidate]
        is_at_candidate = np.hypot(*offsets.T) <= _SAME_PLACE
        self._at_candidate = candidate[is_at_candidate], point[is_at_candidate]
        point, candidate, offsets = (
            point[~is_at_candidate],
            candidate[~is_at_candidate],
            offsets[~is_at_candidate],
        )
        bearings = np.degrees(np.arctan2(*offsets.T)) % 360 % 360  # The first % rounds a hair below 0 to 360.
        # Each camera's probes come twice, so that a view may run across north.
        is_camera = views[candidate] < 360
        point, candidate = np.append(point, point[is_camera]), np.append(candidate, candidate[is_camera])
        bearings = np.append(bearings, bearings[is_camera] + 360)
        order = np.argsort(candidate * 2000.0 + bearings)
        self._point, candidate, self._bearings = point[order], candidate[order], bearings[order]
        self._first = group_starts(candidate, count)
        keys = candidate * 2000.0 + self._bearings
        self._view_end = keys.searchsorted(keys + views[candidate] + _ROUNDING, "right")
        self.work = len(keys)
        """The entries that have been looked at."""

    @property
    def unseen(self) -> Indices:
        """The probes that no mount sees."""
        return np.flatnonzero(np.diff(self._by_point.indptr) == 0)

    @property
    def matrix(self) -> csr_array:
        """A row for each probe, and a column for each mount."""
        return self._by_point

    def candidates_seeing(self, points: Indices) -> Indices:
        entries = spans(self._by_point.indptr[points], self._by_point.indptr[points + 1])[1]
        return np.flatnonzero(np.bincount(self._by_point.indices[entries], minlength=len(self._views)))

    def gains(self, candidates: Indices, worth: Floats) -> Floats:
        """Of the best view from each."""
        owner, _, sums = self._views_from(candidates, worth)
        gains, has_any = np.zeros(len(candidates)), self._first[candidates + 1] > self._first[candidates]
        if len(sums):
            gains[has_any] = np.maximum.reduceat(sums, group_starts(owner, len(candidates))[:-1][has_any])
        candidate, point = self._at_candidate
        return gains + np.bincount(candidate, worth[point], len(self._views))[candidates]

    def best_pose(self, candidate: int, worth: Floats) -> Pose:
        """The view has equal room on both sides of the probes that are worth anything."""
        _, entries, sums = self._views_from(np.array([candidate]), worth)
        if not sums.any() or self._views[candidate] == 360:
            return Pose(candidate, 0.0)
        start = entries[sums.argmax()]
        seen = slice(start, self._view_end[start])
        left, right = self._bearings[seen][worth[self._point[seen]] > 0][[0, -1]]
        room = self._views[candidate] - (right - left)
        return Pose(candidate, round(float(left + right) / 2, 0 if room > 4 else 6) % 360)

    def seen_by(self, pose: Pose) -> Indices:
        own = slice(self._first[pose.candidate], self._first[pose.candidate + 1])
        off_heading = np.abs((self._bearings[own] - pose.heading + 180) % 360 - 180)
        is_seen = (off_heading <= self._views[pose.candidate] / 2 + 2 * _ROUNDING) & (
            self._bearings[own] < 360
        )
        candidate, point = self._at_candidate
        return np.append(self._point[own][is_seen], point[candidate == pose.candidate])

    def _views_from(self, candidates: Indices, worth: Floats) -> tuple[Indices, Indices, Floats]:
        """For the view that starts at each of their entries: its mount's place, the entry, and its worth."""
        owner, entries = spans(self._first[candidates], self._first[candidates + 1])
        self.work += len(entries)
        running, here = np.append(0, np.cumsum(worth[self._point[entries]])), np.arange(len(entries))
        return owner, entries, running[here + self._view_end[entries] - entries] - running[here]
