"""Noding with a tolerance: lines that nearly touch are made to meet exactly, in a corner of both.

Afterwards a corner is either an end of an edge or clear of it, and no edges cross. So what follows
needs no tolerance of its own, and Shapely's overlays have no new point to round.
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
import scipy
import shapely

from snlp_core import limits
from snlp_core.arrays import Flags, Indices, Points, distinct_points

_MOST_ROUNDS = 12  # Two or three settle all but a knot of edges about as short as the tolerance.
_EDGES_A_STEP = 50  # More saves calls, and overshoots a batch by more.
_PAIRS_A_STEP = 100_000  # More saves calls, and takes more memory before a tangle is refused.


class Lines(NamedTuple):
    """A row for each corner, in order along its line."""

    corners: Points
    line: Indices
    gives_way: Flags
    """Whether its line moves to meet the others, and ignores those of its own kind."""

    @property
    def edges(self) -> Indices:
        """The row of each edge's tail. Its head is in the next."""
        return np.flatnonzero(self.line[1:] == self.line[:-1])

    def take(self, rows: Indices | Flags) -> "Lines":
        return Lines(self.corners[rows], self.line[rows], self.gives_way[rows])


class _Meetings(NamedTuple):
    """Points that each belong on the edge that starts in row `edge`."""

    edge: Indices
    points: Points
    is_crossing: Flags
    """If not, the point is a corner of another edge."""


def noded(lines: Lines, tolerance: float) -> Lines:
    """Return the lines with close corners merged, and a corner wherever they touch or cross."""
    lines = _merged(lines, np.zeros(len(lines.line), bool), tolerance)
    for done in range(_MOST_ROUNDS):
        meetings = _meetings(lines, tolerance)
        if not len(meetings.edge):
            break
        if not done:
            lines, meetings = _straightened(lines, meetings)
        lines = _merged(*_split(lines, meetings), tolerance)
    return lines


def cross(one: Points, other: Points) -> np.ndarray:
    """Return the cross product of each pair, which is positive if the other lies to the left."""
    return one[:, 0] * other[:, 1] - one[:, 1] * other[:, 0]


def feet_on(tails: Points, heads: Points, points: Points) -> Points:
    """Return the nearest point of the line through each edge. One that is on it stays as it is."""
    along = heads - tails
    aside = cross(along, points - tails) / (along**2).sum(axis=1)
    return points + aside[:, None] * along[:, ::-1] * [1, -1]


def _merged(lines: Lines, is_new: Flags, tolerance: float) -> Lines:
    """Move each corner to an earlier one within the tolerance. That one stays, so no chain collapses."""
    points, point_of = distinct_points(lines.corners)
    rows = np.flatnonzero(~lines.gives_way)
    rank = np.full(len(points), np.inf)
    np.minimum.at(rank, point_of[rows], rows + is_new[rows] * len(is_new))
    tree = scipy.spatial.cKDTree(points, balanced_tree=False)
    firm = np.flatnonzero(rank < np.inf)
    crowded = firm[np.isfinite(tree.query(points[firm], [2], distance_upper_bound=tolerance)[0][:, 0])]
    leader = np.arange(len(points))
    is_free = np.ones(len(points), bool)
    for point in crowded[np.argsort(rank[crowded])]:
        if is_free[point]:
            near = np.array(tree.query_ball_point(points[point], tolerance))
            leader[near[is_free[near]]] = point
            is_free[near] = False
    point_of = leader[point_of]
    is_kept = np.ones(len(point_of), bool)
    is_kept[1:] = (np.diff(point_of) != 0) | (np.diff(lines.line) != 0)
    return lines._replace(corners=points[point_of]).take(is_kept)


def _meetings(lines: Lines, tolerance: float) -> _Meetings:
    """Return every corner that touches an edge, and every crossing of two edges that touch in no corner."""
    found = []
    total = 0.0
    for one, other in _close_edges(lines, tolerance):
        is_apart = np.ones(len(one), bool)
        for edge, visitor in ((one, other), (other, one)):
            for corner in (visitor, visitor + 1):
                touches = _touches(lines, edge, corner, tolerance)
                is_apart &= ~touches
                found.append((edge[touches], lines.corners[corner[touches]], np.zeros(touches.sum(), bool)))
        crosses = is_apart & _straddles(lines, one, other) & _straddles(lines, other, one)
        points = _crossings(lines, one[crosses], other[crosses])
        found += [(edge[crosses], points, np.ones(len(points), bool)) for edge in (one, other)]
        total += len(points) + np.count_nonzero(~is_apart) / 2
        limits.WALL_CROSSINGS.check(total)
    return _Meetings._make(map(np.concatenate, zip(*found, strict=True)))


def _close_edges(lines: Lines, tolerance: float) -> Iterator[Indices]:
    """Yield each pair whose boxes come within the tolerance, in batches: a tangle has too many to hold."""
    edges = lines.edges
    ends = lines.corners[np.stack([edges, edges + 1])]
    boxes = shapely.box(*(ends.min(axis=0) - tolerance).T, *(ends.max(axis=0) + tolerance).T)
    is_firm = ~lines.gives_way[edges]
    firm = edges[is_firm]
    tree = shapely.STRtree(boxes[is_firm])
    batch = [np.empty((2, 0), int)]
    held = 0
    for first in range(0, len(edges), _EDGES_A_STEP):
        one, other = tree.query(boxes[first : first + _EDGES_A_STEP])
        pairs = np.stack([edges[first + one], firm[other]])
        batch.append(pairs[:, lines.gives_way[pairs[0]] | (pairs[0] > pairs[1])])
        if (held := held + len(one)) > _PAIRS_A_STEP:
            yield np.hstack(batch)
            batch = batch[:1]
            held = 0
    yield np.hstack(batch)


def _touches(lines: Lines, edge: Indices, corner: Indices, tolerance: float) -> Flags:
    """Tell whether each corner is that near its edge, and would split it into two shorter ones."""
    along = lines.corners[edge + 1] - lines.corners[edge]
    from_tail = lines.corners[corner] - lines.corners[edge]
    from_head = lines.corners[corner] - lines.corners[edge + 1]
    length = np.hypot(*along.T)
    is_between = np.maximum(np.hypot(*from_tail.T), np.hypot(*from_head.T)) < length
    return is_between & (np.abs(cross(along, from_tail)) <= tolerance * length)


def _straddles(lines: Lines, edge: Indices, other: Indices) -> Flags:
    """Tell whether the ends of each edge lie on both sides of the other's line."""
    return np.sign(_side(lines, other, edge)) * np.sign(_side(lines, other, edge + 1)) < 0


def _crossings(lines: Lines, edge: Indices, other: Indices) -> Points:
    before = _side(lines, other, edge)
    part = before / (before - _side(lines, other, edge + 1))
    return lines.corners[edge] + part[:, None] * (lines.corners[edge + 1] - lines.corners[edge])


def _side(lines: Lines, edge: Indices, corner: Indices) -> np.ndarray:
    tails = lines.corners[edge]
    return cross(lines.corners[edge + 1] - tails, lines.corners[corner] - tails)


def _straightened(lines: Lines, meetings: _Meetings) -> tuple[Lines, _Meetings]:
    """Move each corner onto an edge that it touches. Bent to meet the corner, a wall would hide itself."""
    moves = ~meetings.is_crossing & ~lines.gives_way[meetings.edge]
    edge = meetings.edge[moves]
    points, point_of = distinct_points(np.concatenate([lines.corners, meetings.points]))
    of_corners, of_meetings = np.split(point_of, [len(lines.corners)])
    points[of_meetings[moves]] = feet_on(lines.corners[edge], lines.corners[edge + 1], meetings.points[moves])
    return lines._replace(corners=points[of_corners]), meetings._replace(points=points[of_meetings])


def _split(lines: Lines, meetings: _Meetings) -> tuple[Lines, Flags]:
    """Return the lines with the meetings as corners, and which rows those are."""
    count = len(lines.corners)
    rows = np.concatenate([np.arange(count), meetings.edge])
    corners = np.concatenate([lines.corners, meetings.points])
    order = np.lexsort((np.hypot(*(corners - lines.corners[rows]).T), rows))
    return lines.take(rows[order])._replace(corners=corners[order]), order >= count
