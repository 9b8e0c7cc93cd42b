"""The running score of a local search over several would-be covers, called slots.

A row lies bare while it has too few watchers. It has a weight in each slot, raised while it lies bare.
A sensor's stake in a slot is the weight of the bare rows that it would help by joining or, if it is a
member, of those that would lie bare without it.
"""

from typing import NamedTuple

import numpy as np

from snlp_core.arrays import Flags, FlagTable, Ints, IntTable, unsigned
from snlp_core.runtime.kernels import kernel_helper
from snlp_core.solvers.problem import Incidence, Problem

_LONG_AGO = -(2**29)


class Tally(NamedTuple):
    # A row for each slot and a column for each sensor.
    member: FlagTable
    stake: IntTable
    moved_at: IntTable
    # A row for each slot and a column for each row of the matrix.
    watchers: IntTable
    watcher_bits: IntTable  # the watchers' indices joined by xor, which names a lone watcher
    weight: IntTable
    # A pair is slot × row count + row.
    place_in_bare: Ints  # for each pair
    bare: Ints  # the pairs that lie bare
    counters: Ints

    @classmethod
    def empty(cls, problem: Problem, slots: int, seed: int, weight: int = 1) -> "Tally":
        by_sensor, by_row = (slots, problem.option_count), (slots, problem.row_count)
        pairs = np.arange(slots * problem.row_count, dtype=np.int32)
        return cls(
            member=np.zeros(by_sensor, bool),
            stake=np.tile(weight * np.diff(problem.incidence.sensor_start), (slots, 1)),
            moved_at=np.full(by_sensor, _LONG_AGO, np.int32),
            watchers=np.zeros(by_row, np.int32),
            watcher_bits=np.zeros(by_row, np.int32),
            weight=np.full(by_row, weight, np.int32),
            place_in_bare=pairs.copy(),
            bare=pairs,
            counters=np.array([len(pairs), 0, 1 + (seed * 7919 + 104_729) % (2**31 - 2)], np.int32),
        )


BARE_COUNT, STEP, RANDOM_STATE = range(3)


@kernel_helper
def random_below(tally: Tally, count: int) -> int:
    """Park and Miller's generator, which gives the same numbers compiled or not."""
    state = int(tally.counters[RANDOM_STATE]) * 48_271 % 2_147_483_647
    tally.counters[RANDOM_STATE] = state
    return (state * int(count)) >> 31


@kernel_helper
def _shift_stakes(matrix: Incidence, stake: Ints, row: int, change: int) -> None:
    for sensor in matrix.row_sensors[matrix.row_start[row] : matrix.row_start[row + 1]]:
        stake[unsigned(sensor)] += change


@kernel_helper
def _shift_members_stakes(matrix: Incidence, stake: Ints, member: Flags, row: int, change: int) -> None:
    for sensor in matrix.row_sensors[matrix.row_start[row] : matrix.row_start[row + 1]]:
        stake[sensor] += change * int(member[sensor])


@kernel_helper
def _count(matrix: Incidence, tally: Tally, slot: int, sensor: int, change: int) -> int:
    """Count the sensor in (1) or out (−1). Returns the weight of the rows that this watches or lays bare."""
    stake, member, weight = tally.stake[slot], tally.member[slot], tally.weight[slot]
    watchers, watcher_bits = tally.watchers[slot], tally.watcher_bits[slot]
    own_stake, turned = stake[sensor], 0
    for entry in matrix.sensor_rows[matrix.sensor_start[sensor] : matrix.sensor_start[sensor + 1]]:
        row = unsigned(entry)
        others, shift = watchers[row] - (change < 0), -change * weight[row]
        watchers[row] += change
        other_bits = watcher_bits[row] ^ sensor * (change < 0)
        watcher_bits[row] ^= sensor
        if matrix.depth == 1:
            stake[unsigned(other_bits * (others == 1))] += shift * (others == 1)
        elif others == matrix.depth or others == matrix.depth - 1:
            _shift_members_stakes(matrix, stake, member, entry, shift if others == matrix.depth else -shift)
        if others == matrix.depth - 1:
            turned += int(weight[row])
            _shift_stakes(matrix, stake, entry, shift)
            _list_as_bare(tally, slot * len(watchers) + entry, change < 0)
    stake[sensor], member[sensor] = own_stake, change > 0
    tally.moved_at[slot, sensor] = tally.counters[STEP]
    return turned


@kernel_helper
def _list_as_bare(tally: Tally, pair: int, is_bare: bool) -> None:
    count = tally.counters[BARE_COUNT]
    moved, place = (pair, count) if is_bare else (tally.bare[count - 1], tally.place_in_bare[pair])
    tally.bare[unsigned(place)], tally.place_in_bare[unsigned(moved)] = moved, place
    tally.counters[BARE_COUNT] = count + 1 if is_bare else count - 1


@kernel_helper
def join(matrix: Incidence, tally: Tally, slot: int, sensor: int) -> int:
    """Returns the weight of the rows that are no longer bare."""
    return _count(matrix, tally, slot, sensor, 1)


@kernel_helper
def leave(matrix: Incidence, tally: Tally, slot: int, sensor: int) -> int:
    """Returns the weight of the rows that it lays bare."""
    return _count(matrix, tally, slot, sensor, -1)


@kernel_helper
def raise_weight(matrix: Incidence, tally: Tally, slot: int, row: int) -> None:
    """Make a bare row matter more."""
    tally.weight[slot, row] += 1
    _shift_stakes(matrix, tally.stake[slot], row, 1)
