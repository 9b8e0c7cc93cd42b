"""A point of every minimal face: one of the disc arrangement that lies outside all circles round it.

Any other face has a neighbour with one sensor fewer, and is watched whenever that neighbour is.
About one face in thirteen is minimal.

Walk anticlockwise round a circle. Each neighbouring disc is entered at one crossing and left at
another. A minimal face's side starts where a disc is left and ends where the next is entered, and the
following side goes on along that disc's circle. So these faces are the cycles of "leave, then enter".
"""

import math
from itertools import pairwise
from typing import NamedTuple

import numpy as np
from scipy.sparse import csr_array

from snlp_core import limits
from snlp_core.arrays import Flags, Floats, Indices, Ints, Points
from snlp_core.geometry.nearby import PointIndex
from snlp_core.runtime.budget import UNLIMITED, Budget
from snlp_core.runtime.kernels import Kernel, kernel_helper

_TOO_CLOSE_TO_ORDER = 1e-9  # In quarter turns. More adds needless rows, and less trusts rounding.
_CROSSINGS_A_STEP = 500_000  # More saves calls, and meets a deadline later.
_CIRCLES_SAMPLED = 400  # More estimates the number of overlaps better, and delays every solve.
_DEAD_END = -1


class _Crossings(NamedTuple):
    """Crossing c, from `start[i]` up to `start[i + 1]`, is where circle i leaves the disc `other[c]`.

    The other circle enters disc i there. Each circle lists the others in order, and may list itself.
    """

    centres: Points
    radii: Floats
    start: Ints
    other: Ints


class _Links(NamedTuple):
    successor: Ints  # for each crossing, the next corner of its face
    is_corner: Flags  # for each crossing, whether it is to stand for a minimal face
    next_unmet: Ints  # for each circle, its first crossing with a circle that is still to be walked


class _Walk(NamedTuple):
    """Room to sort one circle's events: first where it leaves each disc, then where it enters each."""

    bearing: Floats
    crossing: Ints
    order: Ints
    bucket_start: Ints


def minimal_face_corners(centres: Points, radii: Floats, budget: Budget = UNLIMITED) -> Points:
    """Return one corner of each minimal face, and every crossing whose place in the order is in doubt."""
    if len(centres) < 2:
        return np.empty((0, 2))
    crossings = _crossings_of(*_distinct_circles(centres, radii), budget)
    count = len(crossings.other)
    links = _Links(np.full(count, _DEAD_END, np.int32), np.zeros(count, bool), crossings.start.copy())
    room = 2 * int(np.diff(crossings.start).max()) + 2
    walk = _Walk(np.empty(room), *np.empty((3, room), np.int32))
    firsts = crossings.start[:-1].searchsorted(np.arange(0, count, _CROSSINGS_A_STEP))
    for first, last in pairwise([*firsts.tolist(), len(crossings.radii)]):
        budget.check()
        _link_crossings(crossings, links, walk, first, last)
    _mark_each_cycle(links.successor, links.is_corner)
    return _crossing_points(crossings, np.flatnonzero(links.is_corner))


def _distinct_circles(centres: Points, radii: Floats) -> tuple[Points, Floats]:
    order = np.lexsort((radii, centres[:, 1], centres[:, 0], np.floor(centres[:, 1])))
    centres, radii = centres[order], radii[order]
    is_new = np.ones(len(radii), bool)
    is_new[1:] = (centres[1:] != centres[:-1]).any(axis=1) | (radii[1:] != radii[:-1])
    return centres[is_new], radii[is_new]


def _crossings_of(centres: Points, radii: Floats, budget: Budget) -> _Crossings:
    index = PointIndex.of(centres)
    if len(centres) > limits.OVERLAPS_A_DISC.most:
        step = len(centres) // _CIRCLES_SAMPLED
        overlaps = index.mean_count(centres[::step], 2 * radii[::step])
        limits.OVERLAPS_A_DISC.check(overlaps)
        limits.OVERLAPS.check(overlaps * len(centres) / 2)
    start, other = index.listed(centres, 2 * radii, budget)
    if radii.min() == radii.max():
        return _Crossings(centres, radii, start, other)
    # The larger of two circles looks for the other, so that one wide range slows down no other search.
    own = np.repeat(np.arange(len(radii), dtype=np.int32), np.diff(start))
    rank = np.argsort(np.argsort(radii, kind="stable"))
    is_larger = rank[own] > rank[other]
    own, other = own[is_larger], other[is_larger]
    distances = np.hypot(centres[own, 0] - centres[other, 0], centres[own, 1] - centres[other, 1])
    crosses = (distances <= radii[own] + radii[other]) & (distances > radii[own] - radii[other])
    shape = len(radii), len(radii)
    one_way = csr_array((np.ones(crosses.sum(), bool), (own[crosses], other[crosses])), shape=shape)
    both_ways = (one_way + one_way.T).sorted_indices()
    return _Crossings(centres, radii, both_ways.indptr.astype(np.int32), both_ways.indices.astype(np.int32))


@kernel_helper
def _bearing(x: float, y: float) -> float:
    """Return a pseudo-angle, from 0 to 4 in a turn: it orders directions with no arc tangent."""
    return 2 - math.copysign(1 + x / (abs(x) + abs(y) + 1e-300), y)


@kernel_helper
def _list_events(crossings: _Crossings, links: _Links, walk: _Walk, own: int) -> int:
    """List where the circle leaves each disc (even events) and enters it (odd). Return their count."""
    count = 0
    radius = crossings.radii[own]
    for leaving in range(crossings.start[own], crossings.start[own + 1]):
        other = crossings.other[leaving]
        entering = links.next_unmet[other]
        links.next_unmet[other] += 1
        if other != own:
            dx = crossings.centres[other, 0] - crossings.centres[own, 0]
            dy = crossings.centres[other, 1] - crossings.centres[own, 1]
            # The two legs from the centre to a crossing, each times twice the distance.
            apart = dx * dx + dy * dy
            other_radius = crossings.radii[other]
            ahead = apart + (radius - other_radius) * (radius + other_radius)
            aside = math.sqrt(max(4 * apart * radius * radius - ahead * ahead, 0.0))
            walk.bearing[count] = _bearing(dx * ahead - dy * aside, dy * ahead + dx * aside)
            walk.bearing[count + 1] = _bearing(dx * ahead + dy * aside, dy * ahead - dx * aside)
            walk.crossing[count], walk.crossing[count + 1] = leaving, entering
            count += 2
    return count


@kernel_helper
def _sort_events(walk: _Walk, count: int) -> None:
    """Sort the events by bearing: a bucket sort, then Shell sort, which is quick even on crowded ones."""
    for bucket in range(count + 2):
        walk.bucket_start[bucket] = 0
    for event in range(count):
        walk.bucket_start[int(walk.bearing[event] * count / 4) + 1] += 1
    fullest = 0
    for bucket in range(1, count + 2):
        fullest = max(fullest, int(walk.bucket_start[bucket]))
        walk.bucket_start[bucket] += walk.bucket_start[bucket - 1]
    for event in range(count):
        bucket = int(walk.bearing[event] * count / 4)
        walk.order[walk.bucket_start[bucket]] = event
        walk.bucket_start[bucket] += 1
    gap = 1
    while 30 * gap < fullest:
        gap = 3 * gap + 1
    while gap:
        for unsorted in range(gap, count):
            place = unsorted
            moved = walk.order[unsorted]
            while place >= gap and walk.bearing[walk.order[place - gap]] > walk.bearing[moved]:
                walk.order[place] = walk.order[place - gap]
                place -= gap
            walk.order[place] = moved
        gap //= 3


@Kernel
def _link_crossings(crossings: _Crossings, links: _Links, walk: _Walk, first: int, last: int) -> None:
    """Walk round the circles from `first` up to `last`. All earlier ones must have been walked."""
    for own in range(first, last):
        count = _list_events(crossings, links, walk, own)
        _sort_events(walk, count)
        for place in range(count):
            event = walk.order[place - 1 if place else count - 1]
            following = walk.order[place]
            here, there = walk.crossing[event], walk.crossing[following]
            if (event & 1) < (following & 1):
                links.successor[here] = there
            if walk.bearing[following] + 4 * (place == 0) - walk.bearing[event] < _TOO_CLOSE_TO_ORDER:
                links.is_corner[here] = links.is_corner[there] = True


@Kernel
def _mark_each_cycle(successor: Ints, is_corner: Flags) -> None:
    """Mark one crossing of each cycle, using the links up. No two lead to the same crossing."""
    for first in range(len(successor)):
        crossing = first
        while successor[crossing] != _DEAD_END:
            following = successor[crossing]
            successor[crossing] = _DEAD_END
            crossing = following
            is_corner[first] |= crossing == first


def _crossing_points(crossings: _Crossings, chosen: Indices) -> Points:
    centres, radii = crossings.centres, crossings.radii
    own = crossings.start.searchsorted(chosen, "right") - 1
    other = crossings.other[chosen]
    dx, dy = (centres.take(other, axis=0) - centres.take(own, axis=0)).T
    distance = np.hypot(dx, dy)
    radius, other_radius = radii[own], radii[other]
    ahead = distance / 2 + (radius - other_radius) * (radius + other_radius) / (2 * distance)
    aside = np.sqrt(np.maximum(radius**2 - ahead**2, 0))
    ahead, aside = ahead / distance, aside / distance
    return centres.take(own, axis=0) + np.column_stack([dx * ahead - dy * aside, dy * ahead + dx * aside])
