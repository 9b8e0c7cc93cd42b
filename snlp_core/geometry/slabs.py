"""Cut an area into cells that no border crosses, by a line that sweeps from left to right.

Between two places where borders start, end or meet, they lie in one order from bottom to top. Going
up, each border that is passed switches its owner in or out. A set of sensors goes by a key: their
random numbers, joined by xor.

Where borders coincide, as those of cameras on one pole do, rounding may put them in either order.
That changes only a cell of no size, so such cases need no care.
"""

import math
from typing import NamedTuple

import numpy as np

from snlp_core.arrays import BitTable, Floats, Ints, Points, Words
from snlp_core.geometry.borders import AREA, Borders
from snlp_core.runtime.budget import Budget
from snlp_core.runtime.kernels import Kernel, kernel_helper

# The columns of a cell's measures, and of its keys.
SIZE, THICKNESS, X, Y = range(4)
KEY, LESS_THE_FLOOR, LESS_THE_CEILING = range(3)

_OFF_CENTRE = 0.381966  # Symmetric layouts have their coincidences in the middle.
_NONE = -1
_LOOKS_A_STEP = 10_000_000  # Stops times borders. More saves calls, and meets a deadline later.
_ON_THE_LINE, _STARTED, _CELLS = range(3)


class Band(NamedTuple):
    """A strip of the plane, swept on its own. Its first two borders are its bottom and its top."""

    borders: Borders
    """After those two, sorted by their left ends."""
    stops: Floats
    keys: BitTable
    """In its one row, the number of each border's owner."""


class _Open(NamedTuple):
    """The sweep line's borders in order, and the cell above each of them."""

    order: Ints
    height: Floats
    ceiling: Ints
    since: Floats
    keys: BitTable
    counters: Words

    @classmethod
    def of(cls, count: int) -> "_Open":
        order, ceiling = np.full((2, count), _NONE, np.int32)
        height, since = np.empty((2, count))
        return cls(order, height, ceiling, since, np.zeros((1, count), np.int64), np.zeros(3, np.int64))


def cells_of(band: Band, budget: Budget) -> tuple[Points, BitTable]:
    """Return the measures and the keys of the band's cells within the area."""
    count = len(band.borders.owner)
    room = 4 * len(band.stops) + 64
    step = max(1, _LOOKS_A_STEP // count)
    while True:
        measures = np.empty((room, 4))
        keys = np.empty((room, 3), np.int64)
        state = _Open.of(count)
        for first in range(0, len(band.stops), step):
            budget.check()
            _sweep(band, state, measures, keys, first, min(first + step, len(band.stops)))
        if (needed := int(state.counters[_CELLS])) <= room:
            return measures[:needed], keys[:needed]
        room = needed


@kernel_helper
def _height(borders: Borders, border: int, x: float) -> float:
    bulge = borders.bulge[border]
    if bulge == 0:
        fraction = (x - borders.left[border, 0]) / (borders.right[border, 0] - borders.left[border, 0])
        return borders.left[border, 1] + fraction * (borders.right[border, 1] - borders.left[border, 1])
    aside = x - borders.centre[border, 0]
    return borders.centre[border, 1] + math.copysign(math.sqrt(max(bulge**2 - aside**2, 0.0)), bulge)


@kernel_helper
def _beyond_the_chord(borders: Borders, border: int, since: float, until: float) -> float:
    """Return the signed area between an arc and its chord."""
    bulge = borders.bulge[border]
    middle = borders.centre[border, 0]
    if bulge == 0:
        return 0.0
    left, right = since - middle, until - middle
    angle = math.atan2(math.sqrt(max(bulge**2 - left**2, 0.0)), left)
    angle -= math.atan2(math.sqrt(max(bulge**2 - right**2, 0.0)), right)
    return bulge * abs(bulge) * (angle - math.sin(angle)) / 2


@kernel_helper
def _close(
    band: Band, state: _Open, floor: int, until: float, measures: Points, keys: BitTable, cell: int
) -> None:
    """Write down the cell above `floor`, if there is room."""
    if cell >= len(measures):
        return
    borders = band.borders
    ceiling = state.ceiling[floor]
    since = state.since[floor]
    low_left, low_right = _height(borders, floor, since), _height(borders, floor, until)
    high_left, high_right = _height(borders, ceiling, since), _height(borders, ceiling, until)
    width = until - since
    sides = high_left - low_left + high_right - low_right
    below, above = math.hypot(width, low_right - low_left), math.hypot(width, high_right - high_left)
    size = width * sides / 2
    size += _beyond_the_chord(borders, ceiling, since, until) - _beyond_the_chord(
        borders, floor, since, until
    )
    x = since + _OFF_CENTRE * width
    measures[cell, SIZE], measures[cell, THICKNESS] = size, 2 * size / (below + above + abs(sides))
    measures[cell, X], measures[cell, Y] = x, (_height(borders, floor, x) + _height(borders, ceiling, x)) / 2
    key = state.keys[0, floor]
    keys[cell, KEY] = key
    keys[cell, LESS_THE_FLOOR] = key ^ band.keys[0, floor] if borders.is_floor[floor] else key
    keys[cell, LESS_THE_CEILING] = key if borders.is_floor[ceiling] else key ^ band.keys[0, ceiling]


@kernel_helper
def _sort_by_height(borders: Borders, state: _Open, size: int, x: float) -> None:
    """Sort the sweep line's borders within the band, by insertion, since the order has hardly changed."""
    bottom, top = borders.left[0, 1], borders.left[1, 1]
    for place in range(size):
        border = state.order[place]
        height = _height(borders, border, x)
        if border > 1 and not bottom < height < top:
            height = -math.inf if height <= bottom else math.inf
        while place and state.height[place - 1] > height:
            state.order[place], state.height[place] = state.order[place - 1], state.height[place - 1]
            place -= 1
        state.order[place], state.height[place] = border, height


@Kernel
def _sweep(band: Band, state: _Open, measures: Points, keys: BitTable, first: int, end: int) -> None:
    """Sweep from the stop `first` up to `end`, and write down the cells. Those with no room are counted."""
    borders = band.borders
    counters = state.counters
    size, started, cells = counters[_ON_THE_LINE], counters[_STARTED], counters[_CELLS]
    for stop in range(first, end):
        x = band.stops[stop]
        kept = 0
        is_last = stop + 1 == len(band.stops)
        while started < len(borders.owner) and borders.left[started, 0] <= x:
            state.order[size] = started
            size += 1
            started += 1
        for border in state.order[:size]:
            if borders.right[border, 0] > x and not is_last:
                state.order[kept] = border
                kept += 1
            elif state.ceiling[border] != _NONE:
                _close(band, state, border, x, measures, keys, cells)
                cells += 1
        size = kept
        if is_last:
            break
        _sort_by_height(borders, state, size, x + _OFF_CENTRE * (band.stops[stop + 1] - x))
        key = 0
        is_in_area = is_in_band = False
        for place in range(size):
            border = state.order[place]
            key ^= band.keys[0, border]
            is_in_band ^= border <= 1
            is_in_area ^= border > 1 and borders.owner[border] == AREA
            ceiling = state.order[place + 1] if is_in_band and is_in_area else _NONE
            if ceiling != state.ceiling[border] or key != state.keys[0, border]:
                if state.ceiling[border] != _NONE:
                    _close(band, state, border, x, measures, keys, cells)
                    cells += 1
                state.ceiling[border], state.since[border], state.keys[0, border] = ceiling, x, key
    counters[_ON_THE_LINE], counters[_STARTED], counters[_CELLS] = size, started, cells
