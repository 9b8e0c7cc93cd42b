"""Fewer and longer watches, by a row-weighting local search over all slots at once, for full covers.

A *span* is some slots with one cover, and a *watch* is a sensor's unbroken run of spans.
The search drops the watch that is least missed (whose loss uncovers least weight), and mends the uncovered
rows without a new wake-up: a sensor stays on longer or wakes earlier, if need be by leaving its least missed
span. Rows that stay uncovered gain weight. Once none is uncovered, the next watch is dropped.
"""

import numpy as np

from snlp_core.arrays import FlagTable, Floats, Ints
from snlp_core.runtime.budget import Budget
from snlp_core.runtime.kernels import Kernel, kernel_helper
from snlp_core.solvers.pricing.tally import STEP, UNCOVERED, Tally, join, leave, raise_weight, random_below
from snlp_core.solvers.problem import Incidence, Problem
from snlp_core.solvers.solution import TimedCovers

_MOST_PAIRS = 10_000_000  # of a span and a row. More take more memory.
# A longer search saves more wake-ups, and never changes the lifetime.
_STEPS_A_TURN = 20_000
_MOST_TURNS = 60
_MOST_IDLE_TURNS = 10
_SENSORS_SAMPLED = 20
_TENURE = 3  # steps for which a move is not taken back
_NO_SPAN = -1
_OUT_OF_REACH = 1 << 60

# The kernel's own counters.
_WAKE_UPS, _FEWEST = range(2)


def with_long_watches(
    problem: Problem, solution: TimedCovers, longest_span: float, budget: Budget
) -> TimedCovers:
    """Return the solution cut into spans, and with fewer wake-ups unless it is too large to search."""
    solution = _in_short_spans(solution, longest_span)
    if len(solution.covers) * max(problem.row_count, problem.sensor_count) > _MOST_PAIRS:
        return solution
    tally = Tally.empty(problem, len(solution.covers), seed=0)
    best = np.zeros_like(tally.member)
    for span, cover in enumerate(solution.covers):
        best[span, cover] = True
    wake_ups = int(best[0].sum() + (best[1:] & ~best[:-1]).sum())
    counts = np.array([wake_ups, wake_ups], np.int32)
    left = problem.batteries - solution.on_time(problem.sensor_count)
    idle = 0
    for _ in range(_MOST_TURNS):
        if budget.spent or idle == _MOST_IDLE_TURNS:
            break
        fewest = counts[_FEWEST]
        _search(problem.incidence, tally, solution.durations, left, counts, best, _STEPS_A_TURN)
        idle = idle + 1 if counts[_FEWEST] == fewest else 0
    return TimedCovers([np.flatnonzero(awake).astype(np.int32) for awake in best], solution.durations)


def _in_short_spans(solution: TimedCovers, longest: float) -> TimedCovers:
    covers = []
    durations = []
    for cover, slots in zip(solution.covers, solution.durations, strict=True):
        whole, rest = divmod(slots, longest)
        spans = [longest] * int(whole) + ([rest] if rest else [])
        covers += [cover] * len(spans)
        durations += spans
    return TimedCovers(covers, np.array(durations))


@kernel_helper
def _awake_beside(tally: Tally, span: int, sensor: int) -> int:
    before = span > 0 and tally.member[span - 1, sensor]
    return int(before) + int(span + 1 < len(tally.member) and tally.member[span + 1, sensor])


@kernel_helper
def _drop_a_watch(matrix: Incidence, tally: Tally, lengths: Floats, left: Floats) -> bool:
    """Drop the least missed watch of some random sensors. Return False if those have none."""
    least, least_sensor, least_end = _OUT_OF_REACH, 0, _NO_SPAN
    for _ in range(_SENSORS_SAMPLED):
        sensor = random_below(tally, len(left))
        loss = 0
        for span in range(len(lengths)):
            if tally.member[span, sensor]:
                loss += int(tally.score[span, sensor])
                if span + 1 == len(lengths) or not tally.member[span + 1, sensor]:
                    if loss < least:
                        least, least_sensor, least_end = loss, sensor, span
                    loss = 0
    span = least_end
    while span >= 0 and tally.member[span, least_sensor]:
        leave(matrix, tally, span, least_sensor)
        left[least_sensor] += lengths[span]
        span -= 1
    return least_end != _NO_SPAN


@kernel_helper
def _span_to_give_up(
    tally: Tally, lengths: Floats, sensor: int, joined: int, lacking: float, room: int
) -> int:
    """Return the least missed span that frees what is `lacking`, and adds at most `room` wake-ups."""
    best, best_loss = _NO_SPAN, _OUT_OF_REACH
    for span in range(len(lengths)):
        if tally.member[span, sensor] and tally.score[span, sensor] < best_loss and lengths[span] >= lacking:
            added = _awake_beside(tally, span, sensor) + int(abs(span - joined) == 1) - 1
            if added <= room and tally.counters[STEP] - tally.moved_at[span, sensor] > _TENURE:
                best, best_loss = span, int(tally.score[span, sensor])
    return best


@kernel_helper
def _mend_a_row(matrix: Incidence, tally: Tally, lengths: Floats, left: Floats, room: int) -> int:
    """Serve a random uncovered row unless that loses weight. Return the wake-ups added, at most `room`."""
    rows = tally.coverage.shape[1]
    pair = tally.uncovered[random_below(tally, tally.counters[UNCOVERED])]
    span, row = pair // rows, pair % rows
    raise_weight(matrix, tally, span, row)
    mover, mover_gives_up, best_gain = -1, _NO_SPAN, -_OUT_OF_REACH
    for sensor in matrix.row_sensors[matrix.row_start[row] : matrix.row_start[row + 1]]:
        gain = int(tally.score[span, sensor])
        gives_up = _NO_SPAN
        is_resting = tally.counters[STEP] - tally.moved_at[span, sensor] <= _TENURE
        if gain <= best_gain or is_resting or tally.member[span, sensor]:
            continue
        room_left = room - 1 + _awake_beside(tally, span, sensor)
        lacking = lengths[span] - left[sensor]
        if room_left < 0 or lacking > 0:
            gives_up = _span_to_give_up(tally, lengths, sensor, span, lacking, room_left)
            if gives_up == _NO_SPAN:
                continue
            gain -= int(tally.score[gives_up, sensor])
        if gain > best_gain:
            mover, mover_gives_up, best_gain = sensor, gives_up, gain
    if mover < 0 or best_gain < 0:
        return 0
    added = 1 - _awake_beside(tally, span, mover)
    join(matrix, tally, span, mover)
    left[mover] -= lengths[span]
    if mover_gives_up != _NO_SPAN:
        added += _awake_beside(tally, mover_gives_up, mover) - 1
        leave(matrix, tally, mover_gives_up, mover)
        left[mover] += lengths[mover_gives_up]
    return added


@Kernel
def _search(
    matrix: Incidence, tally: Tally, lengths: Floats, left: Floats, counts: Ints, best: FlagTable, steps: int
) -> None:
    """Search from `best`, and overwrite it with each solution of fewer wake-ups."""
    if not tally.counters[STEP]:
        for span in range(len(lengths)):
            for sensor in range(len(left)):
                if best[span, sensor]:
                    join(matrix, tally, span, sensor)
    for _ in range(steps):
        tally.counters[STEP] += 1
        if tally.counters[UNCOVERED]:
            room = counts[_FEWEST] - 1 - counts[_WAKE_UPS]
            counts[_WAKE_UPS] += _mend_a_row(matrix, tally, lengths, left, room)
            continue
        if counts[_WAKE_UPS] < counts[_FEWEST]:
            counts[_FEWEST] = counts[_WAKE_UPS]
            for span in range(len(lengths)):
                for sensor in range(len(left)):
                    best[span, sensor] = tally.member[span, sensor]
        counts[_WAKE_UPS] -= int(_drop_a_watch(matrix, tally, lengths, left))
