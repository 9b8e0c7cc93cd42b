"""From a sensor's view and the walls in its range to its visibility polygon, by an angular sweep.

Sort the angles at which anything starts or ends. Walls do not cross, so between two such angles the
nearest wall stays the same, and the ray down the middle finds it.
"""

from typing import NamedTuple

import numpy as np
import shapely

from snlp_core import limits
from snlp_core.arrays import Flags, Floats, Indices, Points, spans
from snlp_core.geometry.visibility import CRACK, TURN, VisibilityPolygons, angles_of, towards
from snlp_core.model.noding import cross
from snlp_core.runtime.budget import UNLIMITED, Budget

_SENSORS_A_STEP = 32  # More saves calls, and holds more walls before too many are refused.
_RAYS_A_STEP = 1_000_000  # More saves calls, but takes more memory and meets a deadline later.
_OPEN, _BLIND = -1, -2


class Viewpoints(NamedTuple):
    """Where sensors look from. `facing` is the middle of the view, and `spread` is half of its angle."""

    centres: Points
    radii: Floats
    facing: Floats
    spread: Floats
    wall: Indices
    """The wall that each stands on, unless it stands on a corner."""
    is_indoors: Flags


class Walls(NamedTuple):
    """The floor plan's walls, which meet only at their ends."""

    tails: Points
    heads: Points
    is_solid: Flags


class _Chords(NamedTuple):
    """The parts of the walls within a disc. Each runs anticlockwise round its sensor."""

    owner: Indices
    tails: Points
    heads: Points


class _Footings(NamedTuple):
    """The ways in which a building's walls leave a sensor that stands on them."""

    owner: Indices
    angle: Floats
    is_solid_beyond: Flags
    """Anticlockwise from it."""


def visibility_polygons(
    viewpoints: Viewpoints, walls: Walls, tolerance: float, budget: Budget = UNLIMITED
) -> VisibilityPolygons:
    """Return what each sensor sees. Lengths are in the largest range, so `tolerance` is also an angle."""
    tree = shapely.STRtree(shapely.linestrings(np.stack([walls.tails, walls.heads], axis=1)))
    count = len(viewpoints.centres)
    pairs = 0
    step = _SENSORS_A_STEP if len(walls.tails) else max(count, 1)
    found = []
    for first in range(0, max(count, 1), step):
        budget.check()
        some = Viewpoints._make(column[first : first + step] for column in viewpoints)
        low, high = some.centres - some.radii[:, None], some.centres + some.radii[:, None]
        owner, edge = tree.query(shapely.box(*low.T, *high.T))
        limits.WALLS_IN_SIGHT.check(pairs := pairs + len(owner))
        owner, *columns = _wedges(some, *_seen_from(some, walls, owner, edge), tolerance, budget)
        found.append((owner + first, *columns))
    owner, *columns = map(np.concatenate, zip(*found, strict=True))
    return VisibilityPolygons.of(owner, count, columns, tolerance)


def _seen_from(
    viewpoints: Viewpoints, walls: Walls, owner: Indices, edge: Indices
) -> tuple[_Chords, _Footings]:
    tails = walls.tails[edge] - viewpoints.centres[owner]
    heads = walls.heads[edge] - viewpoints.centres[owner]
    along = walls.heads[edge] - walls.tails[edge]
    is_solid = walls.is_solid[edge]
    squared_length = (along**2).sum(axis=1)
    foot = -(tails * along).sum(axis=1) / squared_length
    # A wall that holds the sensor hides its building, and casts no shadow.
    touches = (edge == viewpoints.wall[owner]) | ~tails.any(axis=1) | ~heads.any(axis=1)

    forward = touches & is_solid & heads.any(axis=1)
    backward = touches & is_solid & tails.any(axis=1)
    footings = _Footings(
        np.concatenate([owner[forward], owner[backward]]),
        angles_of(np.concatenate([heads[forward], tails[backward]])),
        np.arange(forward.sum() + backward.sum()) < forward.sum(),
    )

    turn = cross(tails, heads)
    half_chord = np.sqrt(
        np.maximum(viewpoints.radii[owner] ** 2 - turn**2 / squared_length, 0) / squared_length
    )
    enter, leave = (foot - half_chord).clip(0, 1), (foot + half_chord).clip(0, 1)
    # The far side of a building lies behind its near side.
    hides = ~touches & (enter < leave) & np.where(is_solid, turn < 0, turn != 0)
    tails, heads = tails + enter[:, None] * along, heads - (1 - leave[:, None]) * along
    is_forward = (turn > 0)[:, None]
    ends = np.where(is_forward, tails, heads), np.where(is_forward, heads, tails)
    return _Chords(owner[hides], ends[0][hides], ends[1][hides]), footings


def _wedges(
    viewpoints: Viewpoints, chords: _Chords, footings: _Footings, tolerance: float, budget: Budget
) -> tuple[np.ndarray, ...]:
    """Return each wedge's sensor, and then the columns of `VisibilityPolygons`."""
    count = len(viewpoints.centres)
    owner = np.concatenate([chords.owner, chords.owner, footings.owner, np.tile(np.arange(count), 5)])
    view_edges = (viewpoints.facing + np.outer([-1, 1], viewpoints.spread)) % TURN
    # An arc never runs past east or west, so that it is the graph of a function.
    angle = np.concatenate(
        [
            *(angles_of(chords.tails), angles_of(chords.heads), footings.angle),
            *(view_edges.ravel(), np.repeat([0, TURN / 2, TURN], count)),
        ]
    )
    order = np.lexsort((angle, owner))
    owner, angle = owner[order], angle[order]
    rank = np.argsort(order)
    first_rank = np.searchsorted(owner, np.arange(count + 1))
    middles = (angle + np.roll(angle, -1)) / 2
    ranks = np.split(rank, np.cumsum([len(chords.owner), len(chords.owner), len(footings.owner)]))

    stop = _nearest_chords(chords, ranks[0], ranks[1], first_rank, middles, budget)
    off_heading = np.abs((middles - viewpoints.facing[owner] + np.pi) % TURN - np.pi)
    stop[(off_heading > viewpoints.spread[owner]) | viewpoints.is_indoors[owner]] = _BLIND
    stop[_leads_indoors(footings, ranks[2], owner, count)] = _BLIND
    stop = _without_needles(viewpoints, chords, owner, angle, stop, tolerance)

    kept = np.flatnonzero(np.diff(angle) > CRACK)
    owner, stop = owner[kept], stop[kept]
    start, end = angle[kept], angle[kept + 1]
    is_upper = start + end < TURN
    begins = np.ones(len(kept), bool)
    begins[1:] = (owner[1:] != owner[:-1]) | (stop[1:] != stop[:-1]) | (is_upper[1:] != is_upper[:-1])
    owner, stop = owner[begins], stop[begins]
    start, end = start[begins], end[np.roll(begins, -1)]
    owner, start, end, stop = (column[stop != _BLIND] for column in (owner, start, end, stop))
    rays = map(towards, (start, end))
    tails, heads = (it * _depths(chords, stop, it, viewpoints.radii[owner])[:, None] for it in rays)
    return owner, start, end, tails, heads, stop == _OPEN


def _nearest_chords(
    chords: _Chords, begin: Indices, end: Indices, first_rank: Indices, middles: Floats, budget: Budget
) -> Indices:
    """Return the nearest chord, or `_OPEN`, for the gap after each sorted angle. Chords wrap at east."""
    width = (angles_of(chords.heads) - angles_of(chords.tails)) % TURN
    # Rounding may swap the ends of a wall that is seen edge on.
    chord = np.flatnonzero((width > 0) & (width < 1.5 * np.pi))
    begin, end, owner = begin[chord], end[chord], chords.owner[chord]
    wraps = end < begin
    chord = np.concatenate([chord, chord[wraps]])
    starts = np.concatenate([begin, first_rank[owner[wraps]]])
    ends = np.concatenate([np.where(wraps, first_rank[owner + 1] - 1, end), end[wraps]])
    nearest = np.full(len(middles), np.inf)
    stop = np.full(len(middles), _OPEN)
    rays = towards(middles)
    steps = np.flatnonzero(np.diff(np.cumsum(ends - starts) // _RAYS_A_STEP)) + 1
    for some in np.split(np.arange(len(chord)), steps):
        budget.check()
        which, gap = spans(starts[some], ends[some])
        distances = _distances(chords, chord[some][which], rays[gap])
        np.minimum.at(nearest, gap, distances)
        wins = distances == nearest[gap]
        stop[gap[wins]] = chord[some][which[wins]]
    return stop


def _leads_indoors(footings: _Footings, ranks: Indices, owner: Indices, sensor_count: int) -> Flags:
    """Tell whether the gap after each sorted angle faces a building, by the footing that precedes it."""
    last = np.full(sensor_count, -1)
    np.maximum.at(last, footings.owner, ranks)
    is_footing = np.zeros(len(owner), bool)
    is_solid = np.zeros(len(owner) + 1, bool)
    is_footing[ranks], is_solid[ranks] = True, footings.is_solid_beyond
    latest = np.maximum.accumulate(np.where(is_footing, np.arange(len(owner)), -1))
    is_own = (latest >= 0) & (owner[latest] == owner)
    return is_solid[np.where(is_own, latest, last[owner])]


def _without_needles(
    viewpoints: Viewpoints, chords: _Chords, owner: Indices, angle: Floats, stop: Indices, tolerance: float
) -> Indices:
    """Return the stops, with no beam narrower than `tolerance` reaching past the gaps on both its sides.

    Rounding opens such a beam where a line of sight grazes one corner on its left and one on its right.
    """
    widths = np.diff(angle)
    narrowest = np.minimum(tolerance, viewpoints.spread)[owner[:-1]]
    wide = np.flatnonzero(widths >= narrowest)
    gap = np.flatnonzero((widths > CRACK) & (widths < narrowest) & (stop[:-1] != _BLIND))
    if not len(gap):
        return stop
    first = np.searchsorted(owner[wide], owner[gap])
    count = np.searchsorted(owner[wide], owner[gap], "right") - first
    gap, first, count = (column[count > 0] for column in (gap, first, count))
    sides = wide[first + (np.searchsorted(wide, gap) - first - [[1], [0]]) % count]
    is_narrow = (angle[sides[1]] - angle[sides[0] + 1]) % TURN < narrowest[gap]
    gap = gap[is_narrow]
    stops = stop[np.vstack([sides[:, is_narrow], gap])]
    rays = towards(angle[gap] + widths[gap] / 2)
    left, right, own = (_depths(chords, it, rays, viewpoints.radii[owner[gap]]) for it in stops)
    stop = stop.copy()
    stop[gap] = np.select([own <= np.maximum(left, right), left > right], [stops[2], stops[0]], stops[1])
    return stop


def _depths(chords: _Chords, stop: Indices, rays: Points, radii: Floats) -> Floats:
    """Return how far each ray runs to its stop."""
    walled = np.flatnonzero(stop >= 0)
    depths = np.where(stop == _OPEN, radii, 0.0)
    depths[walled] = _distances(chords, stop[walled], rays[walled])
    return depths


def _distances(chords: _Chords, chord: Indices, rays: Points) -> Floats:
    """Return how far each ray runs to its chord. One that is nearly edge on is no farther than its ends."""
    along = chords.heads - chords.tails
    farthest = np.maximum(np.hypot(*chords.tails.T), np.hypot(*chords.heads.T))
    slant = np.maximum(cross(rays, along[chord]), 1e-100)
    return np.minimum(cross(chords.tails, along)[chord] / slant, farthest[chord]).clip(min=0)
