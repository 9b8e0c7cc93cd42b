"""The check for sensors that are not plain discs, and for places that need several watchers.

Ground lacks watchers just if some piece of a rim does, on its outer side. And the ground that has
enough of them is bounded by the pieces whose owner is the last one needed, which gives its size.
"""

import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
import scipy
import shapely

from snlp_core.arrays import FlagTable, Floats, Indices, Points, group_starts
from snlp_core.limits import TOLERANCE
from snlp_core.model.scenario import Scenario
from snlp_core.model.schedule import Schedule
from snlp_core.verifier.farthest import INSTANT
from snlp_core.verifier.moments import ShareOverTime, Spans, moments_of
from snlp_core.verifier.rims import GROUND, Rim, Rims
from snlp_core.verifier.sight import Sights

_TARGETS_A_STEP = 64  # More saves calls, but tests each target against more sensors that are far from it.
_CELLS_A_STEP = 4_000_000  # Moments times pieces. More saves calls, and takes more memory.


class Lack(NamedTuple):
    """At `time`, only `watchers` sensors that are awake see the place."""

    time: float
    place: Points
    watchers: int


class Count(NamedTuple):
    shares: ShareOverTime
    lack: Lack | None
    """The earliest."""


def count_watchers(scenario: Scenario, schedule: Schedule, reach: float, *, measures: bool = False) -> Count:
    """Return what is watched when. The schedule must have a lifetime.

    A real map's tolerance would add to every area. It is left out for a share, or if the caller `measures`.
    """
    used, own_index = np.unique(schedule.sensors, return_inverse=True)
    schedule = Schedule.merging(schedule.lifetime, own_index, schedule.starts, schedule.ends)
    sights = Sights.of(scenario, used, reach)
    first = group_starts(schedule.sensors, len(used))
    region = sights.local(scenario.region)
    spans: list[Spans] = []
    lacks: list[Lack] = []
    if scenario.targets is None:
        is_measured = measures or scenario.share < 1
        rims = Rims(region, sights._replace(tolerance=TOLERANCE) if is_measured else sights)
        pieces = iter(rims)
        whole = rims.ground.area
    else:
        pieces = _targets_as_pieces(scenario, region, sights)
        whole = len(scenario.targets)
    for rim in pieces:
        for starts, ends, counts in _counts_over_time(rim, schedule, first):
            is_short = counts < scenario.watchers
            borders_watched = ~is_short if rim.owner == GROUND else counts == scenario.watchers - 1
            spans.append((starts, ends, borders_watched @ rim.swept / whole))
            is_short &= (ends - starts > INSTANT * schedule.lifetime)[:, None]
            if is_short.any():
                moment, piece = np.unravel_index(is_short.argmax(), is_short.shape)
                place = rim.points[piece] * sights.unit + sights.origin
                lacks.append(Lack(float(starts[moment]), place, int(counts[moment, piece])))
    return Count(ShareOverTime.of(spans, schedule.lifetime), min(lacks, key=lambda it: it.time, default=None))


def _counts_over_time(
    rim: Rim, schedule: Schedule, first: Indices
) -> Iterator[tuple[Floats, Floats, np.ndarray]]:
    """Yield the spans in which the rim's owner is awake, and how many others then see each piece."""
    if not len(rim.points):
        return
    is_ground = rim.owner == GROUND
    times, awake = moments_of(schedule, first, rim.others if is_ground else np.append(rim.others, rim.owner))
    moments = np.arange(len(awake)) if is_ground else np.flatnonzero(awake[:, -1])
    seen = rim.seen.T.astype(np.float32)
    for some in np.array_split(moments, math.ceil(len(moments) * len(rim.points) / _CELLS_A_STEP) or 1):
        yield times[some], times[some + 1], awake[some, : len(rim.others)].astype(np.float32) @ seen


def _targets_as_pieces(scenario: Scenario, region: shapely.Geometry, sights: Sights) -> Iterator[Rim]:
    """Yield the targets in batches, each target as a piece of the ground that sweeps 1."""
    targets = shapely.get_coordinates(region)
    tree = scipy.spatial.cKDTree(sights.centres)
    order = scipy.spatial.cKDTree(targets).indices  # Neighbours share their sensors.
    for step in range(0, len(order), _TARGETS_A_STEP):
        rows = order[step : step + _TARGETS_A_STEP]
        near = tree.query_ball_point(targets[rows], sights.radii.max(initial=0) + TOLERANCE)
        others = np.unique(np.concatenate(near)).astype(int)
        heights = None if scenario.target_heights is None else scenario.target_heights[rows] / sights.unit
        yield Rim(
            GROUND, others, targets[rows], np.ones(len(rows)), _seen(sights, others, targets[rows], heights)
        )


def _seen(sights: Sights, sensors: Indices, targets: Points, heights: Floats | None) -> FlagTable:
    distances = scipy.spatial.distance.cdist(targets, sights.centres[sensors])
    if heights is not None:
        distances = np.hypot(distances, heights[:, None] - sights.heights[sensors])
    seen = distances <= sights.radii[sensors] * (1 + TOLERANCE)
    target, column = np.nonzero(seen & ~shapely.is_missing(sights.shapes[sensors]))
    seen[target, column] = shapely.dwithin(
        sights.shapes[sensors[column]], shapely.points(targets[target]), sights.tolerance
    )
    return seen
