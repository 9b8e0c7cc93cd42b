"""One step of the critical-target greedy: rank the rows by what is left to them, fill a cover, and run it."""

from typing import NamedTuple

import numpy as np

from snlp_core.arrays import FlagTable, Floats, Ints, Words, unsigned
from snlp_core.runtime.kernels import Kernel, kernel_helper
from snlp_core.solvers.heuristics.critical_target_cover import RowSample, Workspace, fill_cover
from snlp_core.solvers.problem import Incidence, Problem

_RANKS = 256
_STILL_IN_ORDER = 0.997  # Ranks hold until the time in reach shrinks to this fraction. More is slower.
_BITS_OF_ONE = 1023 << 52
# Larger batches save calls, and meet a deadline later.
_ENTRIES_A_BATCH = 4_000_000  # of the matrix, counted once for each cover
_MOST_COVERS_A_BATCH = 16


class Residual(NamedTuple):
    """What the covers so far have left, and room to rank the rows in."""

    tolerance: float  # Less time than this counts as none.
    ranked_for: Floats  # One number: the time that was within reach when the rows were last ranked.
    # For each sensor.
    spare: Floats
    available: Floats  # to this cover, with what was set aside for it
    # For each row.
    supply: Floats
    care: Floats  # a weight that grows each time the row fails an attempt
    urgency: Floats  # its care over the cube of its slack
    urgency_bits: Words  # the same memory, as whole numbers
    order: Ints
    rank_start: Ints

    @classmethod
    def of(cls, problem: Problem, goal: float, care: Floats, set_aside: Floats) -> "Residual":
        spare = problem.batteries - set_aside
        tolerance = goal * 1e-12
        spare[spare <= tolerance] = 0
        urgency = np.empty(problem.row_count)
        return cls(
            tolerance=tolerance,
            ranked_for=np.array([np.inf]),
            spare=spare,
            available=np.empty(problem.sensor_count),
            supply=_supply_within(problem, goal),
            care=care,
            urgency=urgency,
            urgency_bits=urgency.view(np.int64),
            order=np.empty(problem.row_count, np.int32),
            rank_start=np.empty(_RANKS + 1, np.int32),
        )


class Batch(NamedTuple):
    """Room for the covers of one call. With a call for each, threads would trade the interpreter lock."""

    members: FlagTable
    durations: Floats

    @classmethod
    def of(cls, problem: Problem, *, is_out_of_time: bool) -> "Batch":
        most = 1 if is_out_of_time else _MOST_COVERS_A_BATCH
        room = min(1 + _ENTRIES_A_BATCH // max(problem.matrix.nnz, 1), most)
        return cls(np.empty((room, problem.sensor_count), bool), np.empty(room))

    def covers(self, count: int) -> list[Ints]:
        sensors = np.arange(self.members.shape[1], dtype=np.int32)
        return [sensors[is_member] for is_member in self.members[:count]]


def _supply_within(problem: Problem, goal: float) -> Floats:
    """Return each row's supply. With several watchers, no sensor gives more than the whole time."""
    if problem.watchers == 1:
        return problem.supply.copy()
    return problem.matrix @ np.minimum(problem.batteries, goal) / problem.watchers


@kernel_helper
def _rank(urgency_bits: int) -> int:
    """Return the urgency's bucket: two to a factor of 2, and small for urgent rows.

    A float's first bits are a rough logarithm.
    """
    return min(max(_RANKS // 2 - (int(urgency_bits) - _BITS_OF_ONE >> 51), 0), _RANKS - 1)


@kernel_helper
def _order_by_urgency(residual: Residual, reachable: float) -> None:
    """Sort the rows into buckets by urgency, which takes linear time and keeps neighbours together."""
    for rank in range(_RANKS + 1):
        residual.rank_start[rank] = 0
    for row in range(len(residual.supply)):
        slack = residual.supply[row] / reachable - 0.98
        residual.urgency[row] = residual.care[row] / min(slack * slack * slack, 1e12)
    for bits in residual.urgency_bits:
        residual.rank_start[unsigned(_rank(bits) + 1)] += 1
    for rank in range(_RANKS):
        residual.rank_start[rank + 1] += residual.rank_start[rank]
    for row in range(len(residual.supply)):
        rank = _rank(residual.urgency_bits[row])
        residual.order[unsigned(residual.rank_start[rank])] = row
        residual.rank_start[rank] += 1


@kernel_helper
def _before_slack_runs_out(
    residual: Residual, coverage: Ints, watchers: int, reachable: float, span: float
) -> float:
    """Return the span, cut short where a row watched twice runs out of slack, if a twentieth remains."""
    fastest = 0.0
    a_part = 1 / watchers
    for row in range(len(coverage)):
        slack = max(residual.supply[row] - reachable, span * 1e-9)
        waste = coverage[row] * a_part - 1
        if waste > fastest * slack:
            fastest = waste / slack
    return 1 / fastest if 1 < fastest * span < 20 else span


@kernel_helper
def _spend(
    residual: Residual, given: Ints, cover: Ints, coverage: Ints, watchers: int, duration: float
) -> None:
    for sensor in given:
        residual.spare[sensor] += duration
    for sensor in cover:
        left = residual.spare[sensor] - duration
        residual.spare[sensor] = left if left > residual.tolerance else 0.0
    for row in range(len(coverage)):
        left = residual.supply[row] - coverage[row] / watchers * duration
        residual.supply[row] = max(left, residual.tolerance)


@kernel_helper
def _run_next_cover(
    matrix: Incidence,
    sample: RowSample,
    workspace: Workspace,
    residual: Residual,
    given: Ints,
    span: float,
    to_go: float,
    thorough: int,
) -> tuple[int, float]:
    """Build a cover in the workspace, and spend its batteries. Return its size, or 0, and its duration.

    It starts from the `given` sensors, which have `span` set aside, and runs for at most that long.
    """
    reachable = to_go
    for supply in residual.supply:
        reachable = min(reachable, max(supply, residual.tolerance))
    if reachable < residual.ranked_for[0] * _STILL_IN_ORDER:
        residual.ranked_for[0] = reachable
        _order_by_urgency(residual, reachable)
    for sensor in range(len(residual.spare)):
        residual.available[sensor] = residual.spare[sensor]
    for place in range(len(given)):
        workspace.cover[place] = given[place]
        residual.available[given[place]] = span
    longest = min(span, reachable)
    order, urgency = residual.order, residual.urgency
    size = fill_cover(
        matrix, sample, workspace, order, urgency, residual.available, longest, len(given), thorough
    )
    if not size:
        return 0, 0.0
    duration = min(span, to_go)
    for sensor in workspace.cover[:size]:
        duration = min(duration, residual.available[sensor])
    duration = _before_slack_runs_out(residual, workspace.coverage, matrix.watchers, reachable, duration)
    _spend(residual, given, workspace.cover[:size], workspace.coverage, matrix.watchers, duration)
    return size, duration


@Kernel
def run_next_covers(
    matrix: Incidence,
    sample: RowSample,
    workspace: Workspace,
    residual: Residual,
    batch: Batch,
    given: Ints,
    span: float,
    to_go: float,
    thorough: int,
) -> tuple[int, float, float]:
    """Run covers until the batch is full, time is used up or none is left.

    Return how many ran, and what remains of `span` and `to_go`.
    """
    count = 0
    while count < len(batch.durations) and min(span, to_go) > residual.tolerance:
        size, duration = _run_next_cover(matrix, sample, workspace, residual, given, span, to_go, thorough)
        if not size:
            break
        for sensor in range(len(workspace.is_taken)):
            batch.members[count, sensor] = workspace.is_taken[sensor]
        batch.durations[count] = duration
        span -= duration
        to_go -= duration
        count += 1
    return count, span, to_go
