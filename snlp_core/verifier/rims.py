"""The rims of the footprints and of the ground, cut into pieces that the same other sensors see.

Each footprint is widened by an amount of its own, within the tolerance, and the ground is narrowed. So
no two rims coincide, and the gaps that rounding leaves between views that abut are closed.
"""

from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np
import scipy
import shapely

from snlp_core.arrays import Flags, FlagTable, Floats, Indices, Points, group_starts, spans
from snlp_core.limits import TOLERANCE
from snlp_core.verifier.sight import Sights

GROUND = -1
_NARROWED = 0.3 * TOLERANCE
# The solver forgives a sliver whose mean width is 0.2 tolerances, and a cusp is widest at its end.
LEAST_WIDENING = 0.8 * TOLERANCE
_EDGES_A_STEP = 32  # More saves calls, but tests each edge against more sensors that are far from it.
_PAST_THE_END = 1e-9  # Of an edge, so that no crossing at a corner slips between two edges.
_OFF_CENTRE = 0.43  # Where a piece is tested. Symmetric layouts have their coincidences in the middle.


class Rim(NamedTuple):
    """Pieces of one sensor's rim that lie on the ground, or of the ground's own outline."""

    owner: int
    others: Indices
    points: Points
    swept: Floats
    """Each piece's term of Green's theorem, with its owner on its left."""
    seen: FlagTable
    """A row for each piece, and a column for each of the others."""


class _Edges(NamedTuple):
    tails: Points
    heads: Points

    @classmethod
    def of(cls, shapes: np.ndarray) -> tuple["_Edges", Indices]:
        """Return the shapes' edges, and the shape that each belongs to."""
        parts, shape = shapely.get_parts(shapely.orient_polygons(shapes), return_index=True)
        rings, part = shapely.get_rings(parts, return_index=True)
        corners, ring = shapely.get_coordinates(rings, return_index=True)
        is_edge = (ring[1:] == ring[:-1]) & (corners[1:] != corners[:-1]).any(axis=1)
        return cls(corners[:-1][is_edge], corners[1:][is_edge]), shape[part[ring[1:][is_edge]]]

    def take(self, rows: Indices | Flags | slice) -> "_Edges":
        return _Edges(self.tails[rows], self.heads[rows])

    def meeting_circles(self, centres: Points, radii: Floats) -> tuple[Indices, Floats]:
        """Return each edge that meets a circle, and the place on it from 0 to 1."""
        along = self.heads - self.tails
        to_centre = centres - self.tails[:, None]
        squared_length = (along**2).sum(axis=1)[:, None]
        foot = (to_centre * along[:, None]).sum(axis=2) / squared_length
        room = radii**2 - _cross(along[:, None], to_centre) ** 2 / squared_length
        half_chord = np.sqrt(np.maximum(room, 0) / squared_length)
        places = np.stack([foot - half_chord, foot + half_chord])
        meets = (room > 0) & (np.abs(places - 0.5) <= 0.5 + _PAST_THE_END)
        return np.nonzero(meets)[1], places[meets].clip(0, 1)

    def meeting_edges(self, others: "_Edges") -> tuple[Indices, Floats]:
        along, across = (self.heads - self.tails)[:, None], others.heads - others.tails
        apart = others.tails - self.tails[:, None]
        turn = _cross(along, across)
        turn[turn == 0] = np.nan
        places = _cross(apart, across) / turn
        on_other = _cross(apart, along) / turn
        meets = (np.abs(places - 0.5) < 0.5) & (np.abs(on_other - 0.5) <= 0.5 + _PAST_THE_END)
        return np.nonzero(meets)[0], places[meets]

    def at(self, edge: Indices, place: Floats) -> Points:
        return self.tails[edge] + place[:, None] * (self.heads - self.tails)[edge]


class Rims:
    def __init__(self, ground: shapely.Geometry, sights: Sights) -> None:
        count = len(sights.radii)
        widening = np.random.default_rng(0).permutation(np.linspace(LEAST_WIDENING / TOLERANCE, 1, count))
        self._centres, self._radii = sights.centres, sights.radii + TOLERANCE * widening
        self._shapes = _offset(sights.shapes, sights.tolerance * widening)
        self._has_shapes = any(shape is not None for shape in self._shapes)
        narrowed = _offset(ground, -_NARROWED)
        self.ground = ground if narrowed.is_empty else narrowed
        shapely.prepare([self.ground, *self._shapes])
        self._edges, owner = _Edges.of(self._shapes)
        self._first_edge = group_starts(owner, count)
        self._outline = _Edges.of(np.array([shapely.segmentize(self.ground, 1.0)]))[0]
        self._outline_tree = scipy.spatial.cKDTree((self._outline.tails + self._outline.heads) / 2)
        low, high = self._centres - self._radii[:, None], self._centres + self._radii[:, None]
        if self._has_shapes:
            bounds = shapely.bounds(self._shapes)
            low, high = np.maximum(low, bounds[:, :2]), np.minimum(high, bounds[:, 2:])
        self._boxes = shapely.box(*low.T, *high.T)  # None for a sensor that sees nothing.
        self._tree = shapely.STRtree(self._boxes)

    def __iter__(self) -> Iterator[Rim]:
        for first in range(0, len(self._outline.tails), _EDGES_A_STEP):
            edges = self._outline.take(slice(first, first + _EDGES_A_STEP))
            others = self._tree.query(shapely.multipoints(np.concatenate(edges)).envelope)
            yield self._rim(GROUND, others, *self._cut_edges(edges, others, self._edges_of(others)))
        for owner in np.flatnonzero(shapely.intersects(self.ground, self._boxes)):
            yield self._of_sensor(int(owner))

    def _of_sensor(self, owner: int) -> Rim:
        centre, radius = self._centres[owner], self._radii[owner]
        near = self._tree.query(self._boxes[owner])
        near = near[np.hypot(*(self._centres[near] - centre).T) < self._radii[near] + radius]
        others = near[near != owner]
        own = self._edges_of(np.array([owner]))
        outline = self._outline.take(np.array(self._outline_tree.query_ball_point(centre, radius + 0.6), int))
        cutting = _joined(self._edges_of(others), outline)
        points, swept = self._cut_circle(owner, others, _joined(cutting, own))
        if self._has_shapes:
            in_shape = shapely.contains_xy(self._shapes[owner], points)
            on_edges, swept_by_edges = self._cut_edges(own, near, cutting)
            in_circle = np.hypot(*(on_edges - centre).T) < radius
            points = np.concatenate([points[in_shape], on_edges[in_circle]])
            swept = np.concatenate([swept[in_shape], swept_by_edges[in_circle]])
        on_ground = shapely.contains_xy(self.ground, points)
        return self._rim(owner, others, points[on_ground], swept[on_ground])

    def _edges_of(self, sensors: Indices) -> _Edges:
        return self._edges.take(spans(self._first_edge[sensors], self._first_edge[sensors + 1])[1])

    def _cut_circle(self, owner: int, others: Indices, edges: _Edges) -> tuple[Points, Floats]:
        centre, radius = self._centres[owner], self._radii[owner]
        dx, dy = (self._centres[others] - centre).T
        distances = np.maximum(np.hypot(dx, dy), 1e-100)
        cosines = (distances**2 + radius**2 - self._radii[others] ** 2) / (2 * distances * radius)
        crosses = np.abs(cosines) < 1
        towards = np.arctan2(dy, dx)[crosses]
        spread = np.arccos(cosines[crosses])
        x, y = (edges.at(*edges.meeting_circles(centre[None], np.array([radius]))) - centre).T
        cuts = np.concatenate([towards - spread, towards + spread, np.arctan2(y, x)]) % (2 * np.pi)
        angles = np.unique(np.append(cuts, [0, 2 * np.pi]))
        widths = np.diff(angles)
        corners = centre + radius * np.column_stack([np.cos(angles), np.sin(angles)])
        inner = angles[:-1] + _OFF_CENTRE * widths
        swept = _cross(corners[:-1], np.diff(corners, axis=0)) + radius**2 * (widths - np.sin(widths))
        return centre + radius * np.column_stack([np.cos(inner), np.sin(inner)]), swept / 2

    def _cut_edges(self, edges: _Edges, circles: Indices, cutting: _Edges) -> tuple[Points, Floats]:
        every = np.arange(len(edges.tails))
        cuts: list[tuple[Indices, Floats]] = [(every, np.zeros(len(every))), (every, np.ones(len(every)))]
        cuts += [
            edges.meeting_circles(self._centres[circles], self._radii[circles]),
            edges.meeting_edges(cutting),
        ]
        edge, place = map(np.concatenate, zip(*cuts, strict=True))
        order = np.lexsort((place, edge))
        edge, place = edge[order], place[order]
        first = np.flatnonzero((edge[1:] == edge[:-1]) & (place[1:] > place[:-1]))
        tails, heads = edges.at(edge[first], place[first]), edges.at(edge[first], place[first + 1])
        return tails + _OFF_CENTRE * (heads - tails), _cross(tails, heads - tails) / 2

    def _rim(self, owner: int, others: Indices, points: Points, swept: Floats) -> Rim:
        centres = self._centres[others]
        squared_distances = (points[:, :1] - centres[:, 0]) ** 2 + (points[:, 1:] - centres[:, 1]) ** 2
        seen = squared_distances < self._radii[others] ** 2
        if self._has_shapes:
            piece, column = np.nonzero(seen)
            seen[piece, column] = shapely.contains_xy(self._shapes[others[column]], points[piece])
        return Rim(owner, others, points, swept, seen)


def _offset(shapes: Any, distances: Floats | float) -> Any:
    # Where a straight edge has a corner, GEOS tries to intersect two parallel lines, and then does without.
    with np.errstate(divide="ignore", invalid="ignore"):
        return shapely.buffer(shapes, distances, join_style="mitre", mitre_limit=2)


def _joined(one: _Edges, other: _Edges) -> _Edges:
    return _Edges(*map(np.concatenate, zip(one, other, strict=True)))


def _cross(one: np.ndarray, other: np.ndarray) -> np.ndarray:
    return one[..., 0] * other[..., 1] - one[..., 1] * other[..., 0]
