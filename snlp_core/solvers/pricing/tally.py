"""The running scores of a row-weighting local search, over one would-be cover for each period.

A row is uncovered while it has too few watchers. It has a weight in each period, which a search raises
while the row stays uncovered. A sensor's score in a period is the weight of the uncovered rows that it would
help by joining or, if it is a member, of those that it would uncover by leaving.
"""

from typing import NamedTuple

import numpy as np

from snlp_core.arrays import Flags, FlagTable, Ints, IntTable, unsigned
from snlp_core.runtime.kernels import kernel_helper
from snlp_core.solvers.problem import Incidence, Problem

_LONG_AGO = -(2**29)


class Tally(NamedTuple):
    # By period and sensor.
    member: FlagTable
    score: IntTable
    moved_at: IntTable
    # By period and row.
    coverage: IntTable
    watcher_bits: IntTable  # the watchers' indices joined by xor, which names a lone watcher
    weight: IntTable
    # A pair is period × row count + row.
    place_in_uncovered: Ints  # for each pair
    uncovered: Ints  # the pairs that are uncovered
    counters: Ints

    @classmethod
    def empty(cls, problem: Problem, periods: int, seed: int, weight: int = 1) -> "Tally":
        by_sensor, by_row = (periods, problem.option_count), (periods, problem.row_count)
        pairs = np.arange(periods * problem.row_count, dtype=np.int32)
        return cls(
            member=np.zeros(by_sensor, bool),
            score=np.tile(weight * np.diff(problem.incidence.sensor_start), (periods, 1)),
            moved_at=np.full(by_sensor, _LONG_AGO, np.int32),
            coverage=np.zeros(by_row, np.int32),
            watcher_bits=np.zeros(by_row, np.int32),
            weight=np.full(by_row, weight, np.int32),
            place_in_uncovered=pairs.copy(),
            uncovered=pairs,
            counters=np.array([len(pairs), 0, 1 + (seed * 7919 + 104_729) % (2**31 - 2)], np.int32),
        )


# The counters. `UNCOVERED` counts the uncovered pairs.
UNCOVERED, STEP, RANDOM_STATE = range(3)


@kernel_helper
def random_below(tally: Tally, count: int) -> int:
    """Draw from Park and Miller's generator, which gives the same numbers compiled or not."""
    state = int(tally.counters[RANDOM_STATE]) * 48_271 % 2_147_483_647
    tally.counters[RANDOM_STATE] = state
    return (state * int(count)) >> 31


@kernel_helper
def _shift_scores(matrix: Incidence, score: Ints, row: int, change: int) -> None:
    for sensor in matrix.row_sensors[matrix.row_start[row] : matrix.row_start[row + 1]]:
        score[unsigned(sensor)] += change


@kernel_helper
def _shift_members_scores(matrix: Incidence, score: Ints, member: Flags, row: int, change: int) -> None:
    for sensor in matrix.row_sensors[matrix.row_start[row] : matrix.row_start[row + 1]]:
        score[sensor] += change * int(member[sensor])


@kernel_helper
def _count(matrix: Incidence, tally: Tally, period: int, sensor: int, change: int) -> int:
    """Count the sensor in (1) or out (−1). Return the weight of the rows that this watches or uncovers."""
    # The innermost loop of four searches. Even splitting its assignments costs the tabu search about 5%.
    score, member, weight = tally.score[period], tally.member[period], tally.weight[period]
    coverage, watcher_bits = tally.coverage[period], tally.watcher_bits[period]
    own_score, turned = score[sensor], 0
    for entry in matrix.sensor_rows[matrix.sensor_start[sensor] : matrix.sensor_start[sensor + 1]]:
        row = unsigned(entry)
        others, shift = coverage[row] - (change < 0), -change * weight[row]
        coverage[row] += change
        other_bits = watcher_bits[row] ^ sensor * (change < 0)
        watcher_bits[row] ^= sensor
        if matrix.watchers == 1:
            score[unsigned(other_bits * (others == 1))] += shift * (others == 1)
        elif others == matrix.watchers or others == matrix.watchers - 1:
            _shift_members_scores(
                matrix, score, member, entry, shift if others == matrix.watchers else -shift
            )
        if others == matrix.watchers - 1:
            turned += int(weight[row])
            _shift_scores(matrix, score, entry, shift)
            _list_as_uncovered(tally, period * len(coverage) + entry, change < 0)
    score[sensor], member[sensor] = own_score, change > 0
    tally.moved_at[period, sensor] = tally.counters[STEP]
    return turned


@kernel_helper
def _list_as_uncovered(tally: Tally, pair: int, is_uncovered: bool) -> None:
    count = tally.counters[UNCOVERED]
    moved, place = (
        (pair, count) if is_uncovered else (tally.uncovered[count - 1], tally.place_in_uncovered[pair])
    )
    tally.uncovered[unsigned(place)], tally.place_in_uncovered[unsigned(moved)] = moved, place
    tally.counters[UNCOVERED] = count + 1 if is_uncovered else count - 1


@kernel_helper
def join(matrix: Incidence, tally: Tally, period: int, sensor: int) -> int:
    """Add the sensor to the period. Return the weight of the rows that this covers."""
    return _count(matrix, tally, period, sensor, 1)


@kernel_helper
def leave(matrix: Incidence, tally: Tally, period: int, sensor: int) -> int:
    """Take the sensor out of the period. Return the weight of the rows that this uncovers."""
    return _count(matrix, tally, period, sensor, -1)


@kernel_helper
def raise_weight(matrix: Incidence, tally: Tally, period: int, row: int) -> None:
    """Make an uncovered row matter more."""
    tally.weight[period, row] += 1
    _shift_scores(matrix, tally.score[period], row, 1)
