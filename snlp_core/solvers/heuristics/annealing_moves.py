"""The kernels of `annealing.py`. Periods come in blocks of 64, which the processor takes many at a time."""

from typing import NamedTuple

import numpy as np

from snlp_core.arrays import BitTable, Flags, FlagTable, Floats, Ints, unsigned
from snlp_core.runtime.kernels import Kernel, first_bit, kernel_helper, total

BLOCK = 64
MOST_GAIN = 2**15 - 1
"""No sensor may watch more weight, since gains are added up in 16 bits."""


class Sample(NamedTuple):
    """Some rows, with whole numbers for weights."""

    sensor_start: Ints
    sensor_rows: Ints
    weights: Ints
    order: Ints
    """The sensors that watch any, with neighbours close together so that their rows stay in the cache."""
    watchers: int
    """How many each row needs."""


class Periods(NamedTuple):
    is_awake: FlagTable
    """By sensor and period."""
    coverage: BitTable
    """A line for each block and row, with a byte for each period that counts its watchers."""
    unwatched: Floats
    """The weight that each period leaves out."""


@kernel_helper
def _next_change(is_awake: Flags, worth: Floats, surplus: int) -> int:
    """Return the period to leave or join next, or −1 once the sensor has the best that it can afford."""
    worst = best = -1
    least, most = np.inf, -np.inf
    for period in range(len(worth)):
        if is_awake[period]:
            if worth[period] < least:
                worst, least = period, worth[period]
        elif worth[period] > most:
            best, most = period, worth[period]
    if surplus < 0:
        return best
    return worst if surplus > 0 or most > least else -1


@Kernel
def sweep(
    sample: Sample, periods: Periods, affordable: Ints, noise: Floats, offsets: Ints, push: float
) -> None:
    """Give each sensor in turn the periods in which it would add most, as many as it can afford.

    Its gains are blurred by the noise from its offset on. `push` favours periods that leave more out.
    """
    coverage = periods.coverage.view(np.uint8)
    unwatched = periods.unwatched
    count = len(unwatched)
    gains = np.empty(count)
    worth = np.empty(count)
    for sensor in sample.order:
        rows = sample.sensor_rows[sample.sensor_start[sensor] : sample.sensor_start[sensor + 1]]
        is_awake = periods.is_awake[sensor]
        for first in range(0, count, BLOCK):
            block = coverage[first // BLOCK * len(sample.weights) :]
            # New arrays overlap no others, so the compiler can keep them in registers.
            gain = np.zeros(BLOCK, np.int16)
            decisive = np.empty(BLOCK, np.uint8)  # With so many watchers, a row hangs on this sensor.
            for place in range(BLOCK):
                decisive[place] = sample.watchers - 1 + is_awake[first + place]
            for row in rows:
                weight = np.int16(sample.weights[unsigned(row)])
                for place in range(BLOCK):
                    gain[place] += weight if block[unsigned(row), place] == decisive[place] else np.int16(0)
            for place in range(BLOCK):
                gains[first + place] = gain[place]
        mean = max(total(unwatched) / count, 1.0)
        blur = noise[offsets[sensor] :]
        surplus = -int(affordable[sensor])
        for period in range(count):
            # Halfway between awake and asleep, or a sensor would always long for the periods that it left.
            halfway = unwatched[period] + gains[period] * (0.5 if is_awake[period] else -0.5)
            favour = min(max(1 + push * (halfway / mean - 1), 0.1), 4.0)
            worth[period] = gains[period] * favour + blur[period]
            surplus += int(is_awake[period])
        while True:
            period = _next_change(is_awake, worth, surplus)
            if period < 0:
                break
            change = -1 if is_awake[period] else 1
            is_awake[period] = change > 0
            surplus += change
            unwatched[period] -= change * gains[period]
            watchers = coverage[period // BLOCK * len(sample.weights) :, period % BLOCK]
            for row in rows:
                watchers[unsigned(row)] = (int(watchers[unsigned(row)]) + change) & 255


@Kernel
def add_unwatched(
    row_start: Ints, row_sensors: Ints, weights: Floats, watchers: int, awake: BitTable, sums: Floats
) -> None:
    """Add each row's weight to the periods that leave it out. `awake` has a word for a sensor and block."""
    blocks = awake.shape[1]
    more_than = np.empty((watchers, blocks), np.int64)  # The periods with more than 0, 1, … watchers.
    for row in range(len(weights)):
        more_than[:] = 0
        for sensor in row_sensors[row_start[row] : row_start[row + 1]]:
            for count in range(watchers - 1, 0, -1):
                for block in range(blocks):
                    more_than[count, block] |= more_than[count - 1, block] & awake[unsigned(sensor), block]
            for block in range(blocks):
                more_than[0, block] |= awake[unsigned(sensor), block]
        for block in range(blocks):
            missed = int(~more_than[watchers - 1, block])
            while missed:
                bit = first_bit(missed)
                sums[BLOCK * block + bit] += weights[row]
                missed = 0 if bit == BLOCK - 1 else missed & (missed - 1)
