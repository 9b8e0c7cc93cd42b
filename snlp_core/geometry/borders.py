"""The borders of footprints and of an area, as graphs of functions of x, and where they meet.

Upright edges are no graphs, and are needed only for their x, which the borders beside them share.
"""

from typing import NamedTuple

import numpy as np
import shapely

from snlp_core import limits
from snlp_core.arrays import Flags, Floats, Indices, Ints, Points
from snlp_core.geometry.curves import edges_of
from snlp_core.geometry.footprints import Discs
from snlp_core.geometry.visibility import TURN, VisibilityPolygons
from snlp_core.model.noding import cross
from snlp_core.runtime.budget import Budget

AREA = -1
_HAIR = 1e-9  # In ranges. More finds needless meetings, and less loses tangent ones to rounding.
_BORDERS_A_STEP = 2000  # More saves calls, but holds more pairs and meets a deadline later.


class Borders(NamedTuple):
    """Graphs that each run from `left` to `right`: straight, or along the circle round `centre`."""

    left: Points
    right: Points
    centre: Points
    bulge: Floats
    """The radius for an arc above its centre, its negative for one below, and 0 for a straight edge."""
    owner: Ints
    """A sensor, or `AREA`."""
    is_floor: Flags
    """Whether its owner lies above it."""

    def take(self, rows: Indices | Flags) -> "Borders":
        return Borders._make(column[rows] for column in self)

    def heights(self) -> tuple[Floats, Floats]:
        """Return the least and the greatest y of each."""
        passes_the_top = (self.left[:, 0] < self.centre[:, 0]) & (self.centre[:, 0] < self.right[:, 0])
        peak = np.where(passes_the_top & (self.bulge != 0), self.centre[:, 1] + self.bulge, self.left[:, 1])
        ys = np.stack([self.left[:, 1], self.right[:, 1], peak])
        return ys.min(axis=0), ys.max(axis=0)


def borders_of(area: shapely.Geometry, discs: Discs) -> Borders:
    """List the borders of the footprints and the area. Two that meet share the very same corner."""
    visibility = discs.visibility or _whole_discs(discs.radii)
    owner = visibility.owner
    centres = discs.centres[owner]
    tails, heads = centres + visibility.tail, centres + visibility.head
    following = np.arange(1, len(owner) + 1)
    has_wedges = np.diff(visibility.first) > 0
    following[visibility.first[1:][has_wedges] - 1] = visibility.first[:-1][has_wedges]
    # Between two wedges the border runs along a ray, or by way of the sensor if it is blind there.
    is_blind = np.abs((visibility.start[following] - visibility.end + np.pi) % TURN - np.pi) > 10 * _HAIR
    turning = np.where(is_blind[:, None], centres, heads)
    outline_tails, outline_heads = edges_of(area)

    tails, heads = (
        np.concatenate([tails, heads, turning, outline_tails]),
        np.concatenate([heads, turning, tails[following], outline_heads]),
    )
    bulge = np.zeros(len(tails))
    bulge[: len(owner)] = (
        visibility.is_arc * discs.radii[owner] * np.where(visibility.start + visibility.end < TURN, 1, -1)
    )
    is_floor = tails[:, 0] < heads[:, 0]
    borders = Borders(
        left=np.where(is_floor[:, None], tails, heads),
        right=np.where(is_floor[:, None], heads, tails),
        centre=np.concatenate([centres, tails[len(owner) :]]),
        bulge=bulge,
        owner=np.concatenate([np.tile(owner, 3), np.full(len(outline_tails), AREA)]).astype(np.int32),
        is_floor=is_floor,
    )
    return borders.take(tails[:, 0] != heads[:, 0])


def _whole_discs(radii: Floats) -> VisibilityPolygons:
    owner = np.repeat(np.arange(len(radii)), 2)
    east = np.outer(np.outer(radii, [1, -1]), [1, 0])
    start = np.tile([0, TURN / 2], len(radii))
    return VisibilityPolygons.of(
        owner, len(radii), (start, start + TURN / 2, east, -east, np.ones(len(owner), bool))
    )


def meetings(borders: Borders, budget: Budget) -> Points:
    """Return every point where two borders cross or touch. One too many does no harm."""
    low, high = borders.heights()
    boxes = shapely.box(borders.left[:, 0], low - _HAIR, borders.right[:, 0], high + _HAIR)
    tree = shapely.STRtree(boxes)
    found = [np.empty((0, 2))]
    pairs = 0
    for first in range(0, len(boxes), _BORDERS_A_STEP):
        budget.check()
        one, other = tree.query(boxes[first : first + _BORDERS_A_STEP])
        one += first
        limits.BORDER_PAIRS.check((pairs := pairs + len(one)) / 2)
        apart = borders.owner[one] != borders.owner[other]
        one, other = one[apart], other[apart]
        is_arc, is_other_an_arc = borders.bulge[one] != 0, borders.bulge[other] != 0
        for meet, chosen in (
            (_of_lines, ~is_arc & ~is_other_an_arc & (one < other)),
            (_of_a_line_and_a_circle, ~is_arc & is_other_an_arc),
            (_of_circles, is_arc & is_other_an_arc & (one < other)),
        ):
            ones, others = one[chosen], other[chosen]
            for points in meet(borders, ones, others):
                x, y = points.T
                is_on_both = np.ones(len(points), bool)
                for rows in (ones, others):
                    is_on_both &= (borders.left[rows, 0] <= x) & (x <= borders.right[rows, 0])
                    is_on_both &= (low[rows] - _HAIR <= y) & (y <= high[rows] + _HAIR)
                found.append(points[is_on_both])
    return np.concatenate(found)


def _of_lines(borders: Borders, one: Indices, other: Indices) -> list[Points]:
    along = borders.right - borders.left
    turn = cross(along[one], along[other])
    place = cross(borders.left[other] - borders.left[one], along[other]) / np.where(turn != 0, turn, np.nan)
    return [borders.left[one] + place[:, None] * along[one]]


def _of_a_line_and_a_circle(borders: Borders, line: Indices, arc: Indices) -> list[Points]:
    along = borders.right - borders.left
    direction = (along / np.hypot(along[:, :1], along[:, 1:]))[line]
    to_centre = borders.centre[arc] - borders.left[line]
    foot = borders.left[line] + direction * (to_centre * direction).sum(axis=1, keepdims=True)
    half_chord = direction * _root(borders.bulge[arc] ** 2 - cross(direction, to_centre) ** 2)[:, None]
    return [foot - half_chord, foot + half_chord]


def _of_circles(borders: Borders, one: Indices, other: Indices) -> list[Points]:
    apart = borders.centre[other] - borders.centre[one]
    squared_radius = borders.bulge[one] ** 2
    distance = np.hypot(*apart.T)
    distance[distance < _HAIR**2] = np.nan
    direction = apart / distance[:, None]
    ahead = (distance**2 + squared_radius - borders.bulge[other] ** 2) / (2 * distance)
    foot = borders.centre[one] + direction * ahead[:, None]
    half_chord = direction[:, ::-1] * [-1, 1] * _root(squared_radius - ahead**2)[:, None]
    return [foot - half_chord, foot + half_chord]


def _root(squares: Floats) -> Floats:
    """Return the square roots, with NaN for curves that miss each other by more than rounding."""
    return np.sqrt(np.where(squares > -_HAIR, np.maximum(squares, 0), np.nan))
