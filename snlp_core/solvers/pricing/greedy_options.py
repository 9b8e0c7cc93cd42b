"""The greedy cover where a sensor has one option at a time, and rows may have weights.

It keeps taking the option that watches most for its cost. A wider option replaces its sensor's narrower one.
"""

from typing import NamedTuple

import numpy as np

from snlp_core.arrays import Floats, Indices, Ints
from snlp_core.runtime.kernels import Kernel, kernel_helper
from snlp_core.solvers.problem import Incidence, Problem

_ASLEEP = -1


class _Chosen(NamedTuple):
    option_of: Ints
    short: Ints
    """The watchers that each row lacks. It is negative where it has more than enough."""
    weights: Floats
    lacking: Floats
    """One number: the weight that must still be won."""


def greedy_options(problem: Problem, costs: Floats, start: Indices, *, trimmed: bool) -> Indices | None:
    """Complete `start` to a cover, or return None if the options of finite cost make none.

    If `trimmed`, each sensor is then narrowed as far as it can be, the dearest first.
    """
    weights, allowance = problem.demand or (np.ones(problem.row_count), 0.0)
    chosen = _Chosen(
        option_of=np.full(problem.sensor_count, _ASLEEP, np.int32),
        short=np.full(problem.row_count, problem.watchers, np.int32),
        weights=weights,
        lacking=np.array([max(weights.sum() - allowance, 1e-300)]),
    )
    costs = np.where(problem.run_times > 0, np.maximum(costs, 1e-200), np.inf)
    start = np.sort(start[np.isfinite(costs[start])]).astype(np.int32)
    heap = np.argsort(costs, kind="stable").astype(np.int32)[: np.isfinite(costs).sum()]
    dearest_first = heap[::-1].copy() if trimmed else heap[:0]
    merit = np.full(len(costs), np.inf)  # So each is measured when it first comes to the top.
    _choose(problem.incidence, chosen, costs, merit, heap, start, dearest_first)
    options = chosen.option_of[chosen.option_of != _ASLEEP]
    return options if chosen.lacking[0] <= 0 else None


@kernel_helper
def sink_top(heap: Ints, merit: Floats) -> None:
    """Restore a max-heap whose top has lost merit."""
    place, child = 0, 1
    while child < len(heap):
        if child + 1 < len(heap) and merit[heap[child + 1]] > merit[heap[child]]:
            child += 1
        if merit[heap[child]] <= merit[heap[place]]:
            return
        heap[place], heap[child] = heap[child], heap[place]
        place, child = child, 2 * child + 1


@kernel_helper
def _weight_short(matrix: Incidence, chosen: _Chosen, option: int) -> float:
    weight = 0.0
    if option != _ASLEEP:
        for row in matrix.sensor_rows[matrix.sensor_start[option] : matrix.sensor_start[option + 1]]:
            weight += chosen.weights[row] * (chosen.short[row] > 0)
    return weight


@kernel_helper
def _count(matrix: Incidence, chosen: _Chosen, option: int, change: int) -> None:
    if option != _ASLEEP:
        for row in matrix.sensor_rows[matrix.sensor_start[option] : matrix.sensor_start[option + 1]]:
            was_short = chosen.short[row] > 0
            chosen.short[row] -= change
            if was_short != (chosen.short[row] > 0):
                chosen.lacking[0] -= change * chosen.weights[row]


@kernel_helper
def _switch(matrix: Incidence, chosen: _Chosen, sensor: int, option: int) -> None:
    _count(matrix, chosen, option, 1)
    _count(matrix, chosen, chosen.option_of[sensor], -1)
    chosen.option_of[sensor] = option


@Kernel
def _choose(
    matrix: Incidence, chosen: _Chosen, costs: Floats, merit: Floats, heap: Ints, start: Ints, to_trim: Ints
) -> None:
    """Take the best option until enough is watched, and then narrow those in `to_trim`.

    Merits only fall, so an option that stays on top of the heap after a recount is the best.
    """
    levels = len(costs) // len(chosen.option_of)
    for option in start:
        _switch(matrix, chosen, option // levels, option)
    while chosen.lacking[0] > 0 and len(heap):
        option = heap[0]
        won = 0.0
        held = chosen.option_of[option // levels]
        if option > held:
            won = _weight_short(matrix, chosen, option) - _weight_short(matrix, chosen, held)
        merit[option] = min(won, chosen.lacking[0]) / costs[option] if won > 0 else -1.0
        sink_top(heap, merit)
        if heap[0] == option:
            if won <= 0:
                return
            _switch(matrix, chosen, option // levels, option)
    for option in to_trim:
        sensor = option // levels
        if chosen.option_of[sensor] != option or chosen.lacking[0] > 0:
            continue
        lacking = chosen.lacking[0]
        for narrower in range(sensor * levels - 1, option + 1):
            is_sleep = narrower < sensor * levels
            if is_sleep or costs[narrower] < np.inf:
                _switch(matrix, chosen, sensor, _ASLEEP if is_sleep else narrower)
                if chosen.lacking[0] <= 0:
                    break
        if chosen.option_of[sensor] == option:
            chosen.lacking[0] = lacking  # Rounding must not creep in.
