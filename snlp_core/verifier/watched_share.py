"""The share of the area, or of the targets, that a schedule watches at each moment."""

from collections.abc import Iterator
from copy import copy

import numpy as np
import scipy
import shapely

from snlp_core.arrays import FlagTable, Floats, Indices, Points, group_starts
from snlp_core.limits import TOLERANCE
from snlp_core.model.scenario import Scenario
from snlp_core.model.schedule import Schedule, intervals_of
from snlp_core.verifier.cell_area import measure_cells
from snlp_core.verifier.moments import ShareOverTime, Spans, moments_of
from snlp_core.verifier.watchers import count_watchers

_TARGETS_A_STEP = 2000  # More saves calls, and holds more intervals at once.
_WINDOW = 1.01 * np.array([[-1.0, -1.0], [1.0, -1.0], [1.0, 1.0], [-1.0, 1.0]])  # round a disc


def watched_shares(scenario: Scenario, schedule: Schedule, reach: float) -> ShareOverTime:
    """Measure the share that is watched at each moment. The schedule must have a lifetime."""
    if not scenario.has_plain_sensors:
        return count_watchers(scenario, schedule, reach, measures=True).shares
    schedule = Schedule.merging(schedule.lifetime, schedule.sensors, schedule.starts, schedule.ends)
    if scenario.targets is None:
        spans = _watched_cells(scenario.region, scenario.positions, schedule, reach)
    else:
        spans = _watched_targets(scenario.targets, scenario.positions, schedule, reach)
    return ShareOverTime.of(spans, schedule.lifetime)


def share_reached(scenario: Scenario, sensors: Indices, reach: float) -> float:
    """Return the share that these sensors watch if all of them are awake."""
    return float(watched_shares(scenario, Schedule.all_on(sensors), reach).shares[0])


def _watched_targets(targets: Points, positions: Points, schedule: Schedule, reach: float) -> Iterator[Spans]:
    tree = scipy.spatial.cKDTree(positions)
    first = group_starts(schedule.sensors, len(positions))
    for step in range(0, len(targets), _TARGETS_A_STEP):
        near = tree.query_ball_point(targets[step : step + _TARGETS_A_STEP], reach * (1 + TOLERANCE))
        target = np.repeat(np.arange(len(near)), [len(sensors) for sensors in near])
        pair, intervals = intervals_of(first, np.concatenate(near).astype(int))
        seen = Schedule.merging(
            schedule.lifetime, target[pair], schedule.starts[intervals], schedule.ends[intervals]
        )
        yield seen.starts, seen.ends, np.full(len(seen.starts), 1 / len(targets))


def _watched_cells(
    area: shapely.Geometry, positions: Points, schedule: Schedule, reach: float
) -> Iterator[Spans]:
    """Yield what each sensor's Voronoi cell adds, and when. Sensors at one place count as one."""
    places, place_of = np.unique(positions[schedule.sensors], axis=0, return_inverse=True)
    by_place = Schedule.merging(schedule.lifetime, place_of.ravel(), schedule.starts, schedule.ends)
    tree = scipy.spatial.cKDTree(places)
    first = group_starts(by_place.sensors, len(places))
    area = copy(area)  # Threads may share it, and preparing changes it in place.
    shapely.prepare(area)
    for own, place in enumerate(places):
        corners, ring_start = _rings_round(area, place, reach)
        if not len(corners):
            continue
        others = np.array([other for other in tree.query_ball_point(place, 2 * reach) if other != own], int)
        offsets = (places[others] - place) / reach
        nearest_first = np.argsort(np.hypot(*offsets.T))
        starts, ends, awake = _moments_awake(by_place, first, own, others[nearest_first])
        cells = np.empty(len(starts))
        measure_cells(corners, ring_start, offsets[nearest_first], awake, cells)
        yield starts, ends, cells * (reach**2 / area.area)


def _rings_round(area: shapely.Geometry, place: Points, reach: float) -> tuple[Points, np.ndarray]:
    """Return the area near a sensor, in ranges from it; and where each ring starts."""
    window = shapely.Polygon(place + reach * _WINDOW)
    if area.contains(window):
        return _WINDOW, np.array([0, len(_WINDOW)], np.int32)
    parts = shapely.get_parts(shapely.intersection(area, window))
    rings = shapely.get_rings(shapely.orient_polygons(parts[shapely.area(parts) > 0]))
    corners, ring = shapely.get_coordinates(rings, return_index=True)
    return (corners - place) / reach, group_starts(ring, len(rings))


def _moments_awake(
    schedule: Schedule, first: Indices, own: int, others: Indices
) -> tuple[Floats, Floats, FlagTable]:
    """Return the spans in which `own` is awake and no other switches, and which others are awake."""
    times, awake = moments_of(schedule, first, np.append(others, own))
    moments = np.flatnonzero(awake[:, -1])
    return times[moments], times[moments + 1], np.ascontiguousarray(awake[moments, :-1])
