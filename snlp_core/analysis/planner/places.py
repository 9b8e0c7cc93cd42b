"""Where a new sensor may stand: at listed places, or at free ones. Lengths are in ranges."""

import math
from copy import copy

import numpy as np
import scipy
import shapely

from snlp_core.arrays import Flags, Floats, Indices, Points, distinct_points
from snlp_core.geometry.frame import Frame
from snlp_core.model.scenario import Scenario

NOWHERE: Points = np.empty((0, 2))

_SAME_PLACE = 1e-7
_MANY_PLACES = 2000  # A longer list may be sampled, which is quicker but gives up its exact bound.
_FINE_CELL = 0.12  # The sample has one place in each cell. Finer is better and slower.
_INSETS = (2e-3, 1e-5)  # A place keeps the first of these that fits from the outline, to survive rounding.
_LOST_TO_THE_INSET = 0.3  # A tip of the area that is longer than this calls for a smaller inset.
_HEXAGON = 0.995  # from its centre to a corner: just under the range, to survive rounding
_SAFE_REACH = 0.9999  # A place is put this near its targets, so that rounding leaves them in range.
_SAFE_REACH_ON_A_MAP = 0.998  # A real map is also projected afresh when it is opened.
_MOST_ENTRIES = 300_000  # of points by extreme centres. More tighten the bound, but slow its LP.
_DIGITS = 4  # A free place is rounded to about a ten-thousandth of the range.


class ListedPlaces:
    """A finite list: the given sensors' places, or the user's candidates."""

    def __init__(self, frame: Frame, places: Points) -> None:
        self._exact = distinct_points(places)[0]
        self.points = frame.inward(self._exact)
        self._tree = scipy.spatial.cKDTree(self.points)
        crowd = len(self.points) / max(len(one_a_cell(self.points, 1.0)), 1)
        self.is_dense = len(self.points) > _MANY_PLACES and crowd > _FINE_CELL**-2
        """Whether the list is so long and crowded that a search takes only a sample of it."""

    def is_listed(self, layout: Points) -> Flags:
        return self._tree.query(layout)[0] <= _SAME_PLACE

    def index_of(self, layout: Points) -> Indices:
        return self._tree.query(layout)[1]

    def near(self, points: Points) -> Points:
        """Return the places in reach of the points or, of a dense list, a sample that reaches as many."""
        distances = scipy.spatial.cKDTree(points).query(self.points, distance_upper_bound=1.01)[0]
        near = self.points[np.isfinite(distances)]
        if not self.is_dense or not len(near):
            return near
        choice = near[one_a_cell(near, _FINE_CELL)]
        missed = points[scipy.spatial.cKDTree(choice).query(points)[0] > 1]
        return np.concatenate([choice, self.points[np.unique(self.index_of(missed))]])

    def outward(self, layout: Points) -> Points:
        """Return the places in the scenario's plane, exactly as they were listed."""
        return self._exact[self.index_of(layout)]


class FreePlaces:
    """Anywhere inside the area, or at a given sensor's place. For targets, anywhere at all."""

    def __init__(self, frame: Frame, scenario: Scenario, region: shapely.Geometry, spacing: float) -> None:
        self._frame = frame
        self._spacing = spacing
        self._old = ListedPlaces(frame, scenario.positions)
        self._inside = None if scenario.targets is not None else _inset(region)
        self._reach = _SAFE_REACH if scenario.projection is None else _SAFE_REACH_ON_A_MAP
        self._decimals = _DIGITS - math.floor(math.log10(scenario.range))
        self._region = copy(region)  # Tests prepare their geometry in place.

    def near(self, points: Points) -> Points:
        """Return candidates round the points, at least one in reach of each."""
        if self._inside is None and (centres := extreme_centres(points, self._reach)) is not None:
            return np.concatenate([self.as_saved(centres), self._old.near(points)])
        steps = np.arange(-math.floor(1 / self._spacing), math.floor(1 / self._spacing) + 1)
        offsets = np.stack(np.meshgrid(steps, steps), axis=-1).reshape(-1, 2)
        offsets = offsets[np.hypot(*offsets.T) * self._spacing < 1]
        own = points[one_a_cell(points, self._spacing)]
        cells = distinct_points((np.round(own / self._spacing)[:, None] + offsets).reshape(-1, 2))[0]
        lattice = cells * self._spacing
        if self._inside is not None:
            lattice = lattice[shapely.intersects_xy(self._inside, lattice)]
        new = self.as_saved(np.concatenate([lattice, self.pulled_in(own)]))
        return np.concatenate([new, self._old.near(own)])

    def inner_corners(self) -> Points:
        """Return places just inside the area's corners, from where a camera sees along two sides."""
        return NOWHERE if self._inside is None else corners_of(self._inside, self._spacing)

    def honeycomb(self, points: Points) -> Points:
        """Return the centres of those cells of a hexagonal tiling that hold one of the points."""
        origin = points.min(axis=0)
        cell = _HEXAGON * np.array([math.sqrt(3), 3])
        # The centres are two rectangular grids, one in the middle of the other's cells.
        first, second = (
            origin + (np.round((points - origin) / cell - shift) + shift) * cell for shift in (0, 0.5)
        )
        is_first = np.hypot(*(points - first).T) <= np.hypot(*(points - second).T)
        return self.as_saved(self.pulled_in(distinct_points(np.where(is_first[:, None], first, second))[0]))

    def pulled_in(self, layout: Points) -> Points:
        """Move each place that is not allowed to the nearest that is."""
        if self._inside is None or (inside := shapely.intersects_xy(self._inside, layout)).all():
            return layout
        moved = layout.copy()
        outside = np.flatnonzero(~inside)
        outside = outside[~self._old.is_listed(layout[outside])]
        ways = shapely.shortest_line(self._inside, shapely.points(layout[outside]))
        moved[outside] = shapely.get_coordinates(ways)[::2]
        return moved

    def as_saved(self, layout: Points) -> Points:
        """Round the places as saving the plan will."""
        return self._frame.inward(self.outward(layout))

    def outward(self, layout: Points) -> Points:
        """Return the places in the scenario's plane, with no more digits than matter."""
        places = self._frame.outward(layout)
        rounded = np.round(places, self._decimals) + 0.0  # Adding 0 turns -0.0 into 0.0.
        if self._inside is not None:
            strays = ~shapely.contains_xy(self._region, self._frame.inward(rounded))
            rounded[strays] = places[strays]
        is_old = self._old.is_listed(layout)
        rounded[is_old] = self._old.outward(layout[is_old])
        return rounded


def one_a_cell(points: Points, width: float, urgency: Floats | None = None) -> Indices:
    """Return the index of one point in each cell of a grid: the most urgent, or else the first."""
    order = np.arange(len(points)) if urgency is None else np.argsort(-urgency, kind="stable")
    cells = np.round(points[order] / width)
    return order[np.unique(cells[:, 0] + 1j * cells[:, 1], return_index=True)[1]]


def corners_of(area: shapely.Geometry, spacing: float) -> Points:
    """Return the corners that simplifying the outline leaves, at most one in a cell of half `spacing`."""
    corners = shapely.get_coordinates(shapely.simplify(area, spacing / 10))
    return corners[one_a_cell(corners, spacing / 2)]


def extreme_centres(points: Points, radius: float) -> Points | None:
    """Return the centres of the discs with two points on their edge, or one in their middle.

    Any other disc can be moved to one of these and lose no point. Return None if there are too many.
    """
    points = distinct_points(points)[0]
    tree = scipy.spatial.cKDTree(points)
    overlaps = (tree.count_neighbors(tree, 2 * radius) - len(points)) / 2
    if overlaps**2 / len(points) > _MOST_ENTRIES:
        return None
    pairs = tree.query_pairs(2 * radius, output_type="ndarray")
    half = (points[pairs[:, 1]] - points[pairs[:, 0]]) / 2
    length = np.hypot(half[:, :1], half[:, 1:])
    aside = half[:, ::-1] * [-1, 1] / length * np.sqrt(np.maximum(radius**2 - length**2, 0))
    middles = points[pairs[:, 0]] + half
    return np.concatenate([points, middles + aside, middles - aside])


def _inset(area: shapely.Geometry) -> shapely.Geometry:
    """Shrink the area a little, without losing a long, thin tip."""
    for inset in _INSETS:
        plain = shapely.simplify(area, inset / 4)
        inside = shapely.buffer(plain, -inset, join_style="mitre")
        if not inside.is_empty:
            shapely.prepare(inside)
            corners = shapely.points(shapely.get_coordinates(shapely.segmentize(plain, 1)))
            if shapely.dwithin(inside, corners, _LOST_TO_THE_INSET).all():
                return inside
    return copy(area)
