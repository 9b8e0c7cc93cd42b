"""One cover of the critical-target greedy: serve each uncovered row with the sensor that wastes least."""

import math
from typing import NamedTuple

import numpy as np

from snlp_core.arrays import Flags, Floats, Ints, unsigned
from snlp_core.runtime.kernels import kernel_helper
from snlp_core.solvers.problem import Incidence, Problem

# Larger samples judge the sensors better, and make each pick slower.
_SAMPLED_ROWS_A_SENSOR = 100
_LOOKS_A_PICK = 15_000  # entries of the sample that are read to choose one sensor
_CALM = 0.125  # The urgency of a row with three times the supply that it needs.
_LOOKS_IF_CALM = 3  # sensors tried for a row up to that urgency. More waste less, more slowly.


class RowSample(NamedTuple):
    """The rows by which each sensor is judged, and how many rows each of them stands for."""

    sensor_start: Ints
    sensor_rows: Ints
    stands_for: Floats

    @classmethod
    def of(cls, problem: Problem) -> "RowSample":
        """Take all rows, unless sensors watch very many; then a sample that favours the scarce ones."""
        if (fraction := sampled_fraction(problem)) == 1:
            matrix = problem.incidence
            return cls(matrix.sensor_start, matrix.sensor_rows, np.ones(problem.row_count))
        scarcity = (problem.supply / max(problem.supply.min(), 1e-300) - 0.9) ** -3.0
        chance = np.minimum(fraction * (1 + scarcity / scarcity.mean()), 1)
        rows = np.flatnonzero(np.random.default_rng(0).random(len(chance)) < chance).astype(np.int32)
        by_sensor = problem.matrix[rows].tocsc()
        return cls(by_sensor.indptr.astype(np.int32), rows[by_sensor.indices], 1 / chance)


def sampled_fraction(problem: Problem) -> float:
    """Return the fraction of the rows to sample. It is 1 where sampling would save little."""
    entries = max(problem.matrix.nnz, 1)
    rows_a_sensor = min(_SAMPLED_ROWS_A_SENSOR, _LOOKS_A_PICK * problem.row_count / entries)
    fraction = rows_a_sensor * problem.sensor_count / entries
    return fraction if fraction < 0.3 else 1


class Workspace(NamedTuple):
    """Room to build a cover in."""

    cover: Ints
    coverage: Ints  # for each row, how many of the cover watch it
    worth: Floats  # for each row, its weight; negative once it is watched
    latest: Ints  # for each row, the place in `cover` of the last sensor that came to watch it
    tried_for: Ints  # for each place, the row for which a stand-in was last sought
    merit: Floats  # for each sensor; 0 rules it out
    pool: Ints  # the sensors that might still stand in
    mark: Ints  # for each sensor, a row that it watches
    is_taken: Flags  # for each sensor

    @classmethod
    def of(cls, problem: Problem) -> "Workspace":
        cover, tried_for, pool, mark = np.full((4, problem.sensor_count), -1, np.int32)
        coverage, latest = np.zeros((2, problem.row_count), np.int32)
        worth = np.empty(problem.row_count)
        merit = np.zeros(problem.sensor_count)
        return cls(cover, coverage, worth, latest, tried_for, merit, pool, mark, np.zeros(len(merit), bool))


@kernel_helper
def _merit(sample: RowSample, sensor: int, worth: Floats) -> float:
    """Return the weight of the sensor's uncovered rows, over that of its rows that are watched already."""
    won = 1e-100
    wasted = 0.0
    for row in sample.sensor_rows[sample.sensor_start[sensor] : sample.sensor_start[sensor + 1]]:
        signed = worth[unsigned(row)]
        gain = max(signed, 0.0)
        won += gain
        wasted += gain - signed
    return won / (wasted + 0.05 * won)


@kernel_helper
def _count(matrix: Incidence, workspace: Workspace, sensor: int, change: int, place: int) -> None:
    workspace.is_taken[sensor] = change > 0
    for entry in matrix.sensor_rows[matrix.sensor_start[sensor] : matrix.sensor_start[sensor + 1]]:
        row = unsigned(entry)
        workspace.coverage[row] = coverage = workspace.coverage[row] + change
        workspace.worth[row] = math.copysign(workspace.worth[row], matrix.watchers - 1 - coverage)
        if change > 0:
            workspace.latest[row] = place


@kernel_helper
def _count_in(matrix: Incidence, workspace: Workspace, sensor: int, place: int) -> None:
    workspace.cover[place] = sensor
    workspace.tried_for[place] = -1
    _count(matrix, workspace, sensor, 1, place)


@kernel_helper
def _first_lost(matrix: Incidence, workspace: Workspace, old: int, new: int) -> int:
    """Return the first row lost if `new` (−1 for nobody) took over from `old`, or −1. Rows come sorted."""
    entry, end = matrix.sensor_start[max(new, 0)], matrix.sensor_start[new + 1]
    for row in matrix.sensor_rows[matrix.sensor_start[old] : matrix.sensor_start[old + 1]]:
        if workspace.coverage[unsigned(row)] == matrix.watchers:
            while entry < end and matrix.sensor_rows[unsigned(entry)] < row:
                entry += 1
            if entry == end or matrix.sensor_rows[unsigned(entry)] != row:
                return row
    return -1


@kernel_helper
def _keep_watchers_of(matrix: Incidence, workspace: Workspace, row: int, count: int) -> int:
    """Keep those of the pool's first `count` sensors that watch the row, and return how many."""
    for sensor in matrix.row_sensors[matrix.row_start[row] : matrix.row_start[row + 1]]:
        workspace.mark[unsigned(sensor)] = row
    kept = 0
    for sensor in workspace.pool[:count]:
        workspace.pool[unsigned(kept)] = sensor
        kept += int(workspace.mark[unsigned(sensor)] == row)
    return kept


@kernel_helper
def _stand_in(matrix: Incidence, sample: RowSample, workspace: Workspace, row: int, old: int) -> int:
    """Return the best sensor that watches `row` and all that only `old` watches, or −1."""
    count = 0
    for sensor in matrix.row_sensors[matrix.row_start[row] : matrix.row_start[row + 1]]:
        workspace.pool[count] = sensor
        count += int(workspace.merit[sensor] > 0)
    for own in sample.sensor_rows[sample.sensor_start[old] : sample.sensor_start[old + 1]]:
        if count and workspace.coverage[own] == 1:
            count = _keep_watchers_of(matrix, workspace, own, count)
    while count:
        best = workspace.pool[0]
        for sensor in workspace.pool[:count]:
            best = sensor if workspace.merit[sensor] > workspace.merit[best] else best
        lost = _first_lost(matrix, workspace, old, best)
        if lost < 0:
            return best
        count = _keep_watchers_of(matrix, workspace, lost, count)
    return -1


@kernel_helper
def _replace_a_neighbour(
    matrix: Incidence, sample: RowSample, workspace: Workspace, row: int, newcomer: int
) -> int:
    """Watch `row` by a swap with a sensor that `newcomer` would overlap. Return the stand-in, or −1."""
    for near in sample.sensor_rows[sample.sensor_start[newcomer] : sample.sensor_start[newcomer + 1]]:
        place = workspace.latest[near]
        if workspace.coverage[near] and workspace.tried_for[place] != row:
            workspace.tried_for[place] = row
            sensor = _stand_in(matrix, sample, workspace, row, workspace.cover[place])
            if sensor >= 0:
                _count(matrix, workspace, workspace.cover[place], -1, place)
                _count_in(matrix, workspace, sensor, place)
                return sensor
    return -1


@kernel_helper
def _best_for(
    matrix: Incidence,
    sample: RowSample,
    workspace: Workspace,
    row: int,
    urgency: float,
    remaining: Floats,
    span: float,
    looks: int,
) -> int:
    """Return the sensor to serve the row next, or −1. Leave the merits in the workspace, for `_stand_in`.

    After `looks` sensors that last `span`, it settles for one that wins more than it wastes.
    """
    best, best_merit = -1, 0.0
    # Rows are served in order, so the last sensors tend to reach furthest over uncovered ones.
    for entry in range(matrix.row_start[row + 1] - 1, matrix.row_start[row] - 1, -1):
        if looks <= 0 and best_merit > 1:
            break
        sensor = matrix.row_sensors[entry]
        looks -= int(remaining[sensor] >= span)
        is_free = remaining[sensor] > 0 and not workspace.is_taken[sensor]
        merit = _merit(sample, sensor, workspace.worth) if is_free else 0.0
        if remaining[sensor] < span:
            # It would shorten the whole cover, which only an urgent row is worth.
            merit *= 0.7 * math.sqrt(remaining[sensor] / span) * urgency / (urgency + 10)
        if merit > best_merit:
            best, best_merit = sensor, merit
        workspace.merit[sensor] = merit * (remaining[sensor] >= span / 2)
    return best


@kernel_helper
def fill_cover(
    matrix: Incidence,
    sample: RowSample,
    workspace: Workspace,
    order: Ints,
    urgency: Floats,
    remaining: Floats,
    span: float,
    size: int,
    thorough: int,
) -> int:
    """Add to the first `size` sensors of the workspace's cover, preferring any that last `span`.

    Return the new size, or 0 on failure. If `thorough`, it tries a swap before it adds a sensor,
    which works only for one watcher.
    """
    for row in range(len(workspace.coverage)):
        workspace.coverage[row] = 0
        workspace.worth[row] = urgency[row] * sample.stands_for[row]
    for sensor in range(len(workspace.is_taken)):
        workspace.is_taken[sensor] = False
    for place in range(size):
        _count_in(matrix, workspace, workspace.cover[place], place)
    for row in order:
        while workspace.coverage[unsigned(row)] < matrix.watchers:
            looks = len(remaining) if thorough or urgency[row] > _CALM else _LOOKS_IF_CALM
            best = _best_for(matrix, sample, workspace, row, urgency[row], remaining, span, looks)
            if best < 0:
                return 0
            chosen = _replace_a_neighbour(matrix, sample, workspace, row, best) if thorough else -1
            if chosen < 0:
                _count_in(matrix, workspace, best, size)
                chosen = best
                size += 1
            span = min(span, remaining[chosen])
    for place in range(size - 1, -1, -1):
        if _first_lost(matrix, workspace, workspace.cover[place], -1) < 0:
            _count(matrix, workspace, workspace.cover[place], -1, place)
            size -= 1
            workspace.cover[place] = workspace.cover[size]
    return size
