"""Mend a cover that has lost a sensor, by *moves*: each member may hand over to a similar sensor.

Moves are judged by a small sample of the rows, which fits into a few words. Only then is the cover
held against all rows. Some of those that it misses join the sample, and the moves go on.
"""

import math
from typing import NamedTuple

import numpy as np

from snlp_core.arrays import BitTable, Floats, Ints, IntTable, Words, bit_count, unsigned
from snlp_core.runtime.kernels import Kernel, first_bit, kernel_helper, only_bit
from snlp_core.solvers.problem import Problem, starts_and_entries

_SAMPLE_WORDS = 16  # A larger sample misjudges fewer moves, and makes each slower.
_LASTING_POSITIONS = 6 * 64  # These keep their random rows. Missed rows take the sample's others in turn.
_MISSED_ROWS_A_ROUND = 8  # More close the gaps in fewer rounds, and push older rows out sooner.
_LOOKS_A_MOVE = 24  # successors tried. More find better ones, more slowly.
# What an uncovered row of the sample costs, where the average sensor costs 1. It rises from round to round.
_FIRST_PENALTY = 0.06
_PENALTY_GROWTH = 1.15
_TOLL = 0.7  # on a move, as a fraction of the penalty's rise. Without it each move would open new gaps.
_ROUNDS_OF_MOVES = 60  # After these, sensors are only added. So every search ends.


class BitRows(NamedTuple):
    """Some of the matrix's rows: each one's sensors, and each sensor's rows as bits."""

    start: Ints
    sensors: Ints
    seen_by: BitTable

    @classmethod
    def of(cls, problem: Problem, chosen: Ints | None = None) -> "BitRows":
        matrix = problem.matrix if chosen is None else problem.matrix[chosen]
        start, sensors = starts_and_entries(matrix)
        rows = cls(start, sensors, np.empty((problem.sensor_count, -(-matrix.shape[0] // 64)), np.int64))
        _set_bits(rows, np.zeros(problem.sensor_count, np.int64))
        return rows


class BitSample(NamedTuple):
    """The rows by which moves are judged, with each sensor's as bits."""

    rows: Ints  # for each position. A row that is missed again takes another, and so weighs more.
    seen_by: BitTable
    missed_so_far: Words  # One number.

    @classmethod
    def of(cls, problem: Problem, random: np.random.Generator) -> "BitSample":
        rows = random.integers(problem.row_count, size=64 * _SAMPLE_WORDS).astype(np.int32)
        return cls(rows, BitRows.of(problem, rows).seen_by, np.zeros(1, np.int64))


class WorkingCover(NamedTuple):
    """The cover at work, and room to check it in."""

    cover: Ints
    uncovered_in_sample: Words
    every_row: Words
    uncovered: Words
    words_with_gaps: Ints

    @classmethod
    def of(cls, rows: BitRows) -> "WorkingCover":
        every_row = np.bitwise_or.reduce(rows.seen_by)
        cover = np.empty(len(rows.seen_by), np.int32)
        gaps = np.empty(len(every_row), np.int32)
        return cls(cover, np.empty(_SAMPLE_WORDS, np.int64), every_row, every_row.copy(), gaps)


@Kernel
def _set_bits(rows: BitRows, word_of: Words) -> None:
    """Fill `rows.seen_by` one word at a time, since the whole table fits into no cache."""
    for word in range(rows.seen_by.shape[1]):
        for row in range(64 * word, min(64 * word + 64, len(rows.start) - 1)):
            for sensor in rows.sensors[rows.start[row] : rows.start[row + 1]]:
                word_of[unsigned(sensor)] |= only_bit(row % 64)
        for sensor in range(len(word_of)):
            rows.seen_by[sensor, word] = word_of[sensor]
            word_of[sensor] = 0


@Kernel
def count_differences(seen_by: BitTable, sensor: int, counts: Words) -> None:
    """Count, for each other sensor, the rows that just one of the two watches."""
    for other in range(len(counts)):
        count = 0
        for word in range(seen_by.shape[1]):
            count += bit_count(seen_by[sensor, word] ^ seen_by[other, word])
        counts[other] = count


@kernel_helper
def _uncovered_without(sample: BitSample, working: WorkingCover, size: int, left_out: int) -> int:
    """Mark and count the sample's uncovered rows without the sensor at that place (−1 for none)."""
    count = 0
    for word in range(_SAMPLE_WORDS):
        working.uncovered_in_sample[word] = -1
    for place in range(size):
        if place != left_out:
            seen = sample.seen_by[unsigned(working.cover[place])]
            for word in range(_SAMPLE_WORDS):
                working.uncovered_in_sample[word] &= ~seen[word]
    for word in range(_SAMPLE_WORDS):
        count += bit_count(working.uncovered_in_sample[word])
    return count


@kernel_helper
def _rows_won(sample: BitSample, working: WorkingCover, sensor: int) -> int:
    count = 0
    seen = sample.seen_by[unsigned(sensor)]
    for word in range(_SAMPLE_WORDS):
        count += bit_count(working.uncovered_in_sample[word] & seen[word])
    return count


@kernel_helper
def _move_each(
    sample: BitSample, working: WorkingCover, alike: IntTable, prices: Floats, size: int, penalty: float
) -> int:
    """Let each sensor stay, hand over to one like it, or leave. Return the new size."""
    place = 0
    while place < size:
        at_stake = penalty * _uncovered_without(sample, working, size, place)
        best = -1
        best_gain = 0.0
        looks = 0
        for sensor in alike[working.cover[place]]:
            cost = prices[sensor] + (sensor != working.cover[place]) * _TOLL * (penalty - _FIRST_PENALTY)
            if at_stake - cost > best_gain:
                gain = penalty * _rows_won(sample, working, sensor) - cost
                if gain > best_gain:
                    best, best_gain = sensor, gain
            looks += int(cost < math.inf)
            if looks == _LOOKS_A_MOVE:
                break
        if best < 0:
            size -= 1
            working.cover[place] = working.cover[size]
        else:
            working.cover[place] = best
            place += 1
    return size


@kernel_helper
def _best_newcomer(
    rows: BitRows, sample: BitSample, working: WorkingCover, prices: Floats, penalty: float
) -> tuple[int, float]:
    """Return the best sensor for the sample's first uncovered row, or −1, and what it gains."""
    word = 0
    while not working.uncovered_in_sample[word]:
        word += 1
    row = sample.rows[64 * word + first_bit(working.uncovered_in_sample[word])]
    best, best_gain = -1, -math.inf
    for sensor in rows.sensors[rows.start[row] : rows.start[row + 1]]:
        gain = penalty * _rows_won(sample, working, sensor) - prices[sensor]
        if gain > best_gain:
            best, best_gain = sensor, gain
    return best, best_gain


@kernel_helper
def _find_gaps(rows: BitRows, working: WorkingCover, size: int) -> int:
    """Hold the cover against all rows. Return how many words hold an uncovered one."""
    uncovered = working.uncovered
    count = 0
    for word in range(len(uncovered)):
        uncovered[word] = working.every_row[word]
    for sensor in working.cover[:size]:
        seen = rows.seen_by[sensor]
        for word in range(len(uncovered)):
            uncovered[word] &= ~seen[word]
    for word in range(len(uncovered)):
        if uncovered[word]:
            working.words_with_gaps[count] = word
            count += 1
    return count


@kernel_helper
def _take_into_sample(rows: BitRows, sample: BitSample, row: int) -> None:
    position = _LASTING_POSITIONS + sample.missed_so_far[0] % (len(sample.rows) - _LASTING_POSITIONS)
    old = sample.rows[position]
    word = position // 64
    bit = only_bit(position % 64)
    for sensor in rows.sensors[rows.start[old] : rows.start[old + 1]]:
        sample.seen_by[unsigned(sensor), word] &= ~bit
    for sensor in rows.sensors[rows.start[row] : rows.start[row + 1]]:
        sample.seen_by[unsigned(sensor), word] |= bit
    sample.rows[position] = row
    sample.missed_so_far[0] += 1


@Kernel
def mend_cover(
    rows: BitRows, sample: BitSample, working: WorkingCover, alike: IntTable, prices: Floats, size: int
) -> tuple[int, int]:
    """Mend the first `size` sensors of `working.cover`. Return the new size, or 0, and the rounds taken.

    An empty sensor has an infinite price. `alike` lists each sensor, and then those most like it.
    """
    rounds = 0
    penalty = _FIRST_PENALTY
    while True:
        rounds += 1
        if rounds <= _ROUNDS_OF_MOVES:
            size = _move_each(sample, working, alike, prices, size, penalty)
        if _uncovered_without(sample, working, size, -1):
            newcomer, gain = _best_newcomer(rows, sample, working, prices, penalty)
            if newcomer < 0:
                return 0, rounds
            if gain > 0 or rounds > _ROUNDS_OF_MOVES:
                working.cover[size] = newcomer
                size += 1
                continue
        gaps = _find_gaps(rows, working, size)
        if not gaps:
            return size, rounds
        for pick in range(_MISSED_ROWS_A_ROUND):
            word = working.words_with_gaps[(pick * gaps + rounds % gaps) // _MISSED_ROWS_A_ROUND % gaps]
            _take_into_sample(rows, sample, 64 * word + first_bit(working.uncovered[word]))
        penalty = min(penalty * _PENALTY_GROWTH, 1e6)
