"""Circles and an area's edges as curves, each with the stretches of it that lie in a disc.

A place on a curve is a number from 0 to 1: of a full turn anticlockwise from east, or of the edge.
The circles come first, so that circle i is curve i, and then the edges.
"""

from typing import NamedTuple

import numpy as np
import scipy
import shapely

from snlp_core import limits
from snlp_core.arrays import Floats, Indices, Points
from snlp_core.geometry.footprints import Discs
from snlp_core.geometry.visibility import TURN, towards
from snlp_core.model.noding import cross
from snlp_core.runtime.budget import Budget

_PAST_THE_CORNER = 1e-9  # of an edge. A crossing at a corner must not slip between its two edges.
_SAMPLED_DISCS = 400  # More estimates the number of crossings better, and delays every solve.


class Stretches(NamedTuple):
    """From `enter` up to `leave`, the curve lies inside the disc."""

    curve: Indices
    disc: Indices
    enter: Floats
    leave: Floats


class Curves:
    """The circles of discs with distinct centres, and the edges of an area, which lies to their left."""

    def __init__(self, area: shapely.Geometry, discs: Discs, budget: Budget) -> None:
        self.centres, self.radius = discs.centres, discs.radius
        self.tails, self.heads = edges_of(area)
        self.count = len(self.centres) + len(self.tails)
        on_edges, self.outline_crossings = self._on_edges(discs, budget)
        """Each circle that meets the outline, and the place on it."""
        both: list[np.ndarray] = [
            np.concatenate(pair) for pair in zip(self._on_circles(), on_edges, strict=True)
        ]
        order = np.argsort(both[0], kind="stable")
        self.stretches = Stretches(*(column[order] for column in both))

    def points(self, curve: Indices, place: Floats) -> Points:
        on_circle = curve < len(self.centres)
        points = np.empty((len(curve), 2))
        edge = curve[~on_circle] - len(self.centres)
        points[on_circle] = self.centres[curve[on_circle]] + self.radius * towards(TURN * place[on_circle])
        points[~on_circle] = self.tails[edge] + place[~on_circle, None] * (self.heads - self.tails)[edge]
        return points

    def _on_circles(self) -> Stretches:
        pairs = _overlapping_pairs(self.centres, self.radius)
        circle, disc = np.concatenate([pairs, pairs[:, ::-1]]).T
        dx, dy = (self.centres[disc] - self.centres[circle]).T
        bearing = np.arctan2(dy, dx) / TURN
        spread = np.arccos(np.minimum(np.hypot(dx, dy) / (2 * self.radius), 1)) / TURN
        enter, leave = (bearing - spread) % 1, (bearing + spread) % 1
        # A stretch that runs across east is cut in two.
        wraps = enter > leave
        return Stretches(
            curve=np.concatenate([circle, circle[wraps]]),
            disc=np.concatenate([disc, disc[wraps]]),
            enter=np.concatenate([enter, np.zeros(wraps.sum())]),
            leave=np.concatenate([np.where(wraps, 1.0, leave), leave[wraps]]),
        )

    def _on_edges(self, discs: Discs, budget: Budget) -> tuple[Stretches, tuple[Indices, Floats]]:
        lengths = np.hypot(*(self.heads - self.tails).T)
        near = discs.index.within(
            (self.tails + self.heads) / 2, (lengths / 2 + self.radius) * (1 + 1e-9), budget
        )
        limits.CROSSINGS.check(near.nnz)
        edge = np.repeat(np.arange(len(lengths)), np.diff(near.indptr))
        disc = near.indices
        direction = ((self.heads - self.tails) / lengths[:, None])[edge]
        to_centre = self.centres[disc] - self.tails[edge]
        along = (to_centre * direction).sum(axis=1)
        across = cross(direction, to_centre)
        half_chord = np.sqrt(np.maximum(self.radius**2 - across**2, 0))
        enter, leave = (along - half_chord) / lengths[edge], (along + half_chord) / lengths[edge]

        circles = []
        places = []
        heading = np.arctan2(direction[:, 1], direction[:, 0])
        for place, forward in ((enter, -half_chord), (leave, half_chord)):
            crosses = (half_chord > 0) & (np.abs(place - 0.5) <= 0.5 + _PAST_THE_CORNER)
            circles.append(disc[crosses])
            places.append(((heading + np.arctan2(-across, forward)) / TURN % 1)[crosses])
        enter, leave = np.clip(enter, 0, 1), np.clip(leave, 0, 1)
        real = enter < leave
        stretches = Stretches(len(self.centres) + edge[real], disc[real], enter[real], leave[real])
        return stretches, (np.concatenate(circles), np.concatenate(places))


def edges_of(area: shapely.Geometry) -> tuple[Points, Points]:
    """Return the tails and heads of the area's edges, with the area on the left."""
    rings = shapely.get_rings(shapely.get_parts(shapely.orient_polygons(area)))
    corners, ring = shapely.get_coordinates(rings, return_index=True)
    is_edge = (ring[1:] == ring[:-1]) & (corners[1:] != corners[:-1]).any(axis=1)
    return corners[:-1][is_edge], corners[1:][is_edge]


def _overlapping_pairs(centres: Points, radius: float) -> Indices:
    if len(centres) < 2:
        return np.empty((0, 2), np.int32)
    tree = scipy.spatial.cKDTree(centres, balanced_tree=False)
    sample = centres[:: max(1, len(centres) // _SAMPLED_DISCS)]
    limits.CROSSINGS.check(
        tree.query_ball_point(sample, 2 * radius, return_length=True).mean() * len(centres)
    )
    return tree.query_pairs(2 * radius, output_type="ndarray").astype(np.int32)
