"""Tabu search with row weighting, over a whole schedule of equal periods.

Time is cut into equal periods, and each sensor can afford so many of them. A sensor moves into a
period where a row is uncovered, out of the period that misses it least, and may not go back for a while.
That ban shortens as the search goes on. Rows that stay uncovered gain weight.

A search that fails has often found a good pattern with a few flaws. Its periods are then split into
shorter ones, and one of those is given up to mend the flaws.

It pays on lattices, where column generation stalls: a lifetime of 7.0 against 6.1 on `families.lattice(20)`.
It gains nothing on the samples that column generation finishes.
"""

from collections.abc import Generator

import numpy as np

from snlp_core.arrays import FlagTable, Ints, IntTable
from snlp_core.runtime.kernels import Kernel, kernel_helper
from snlp_core.solvers.portfolio import Portfolio, Strategy
from snlp_core.solvers.pricing.tally import STEP, UNCOVERED, Tally, join, leave, raise_weight, random_below
from snlp_core.solvers.problem import Incidence, Problem
from snlp_core.solvers.solution import TimedCovers

_UNUSED = -1
# Shorter periods can get nearer the bound, and are harder to fill.
_PERIODS_A_BATTERY = (1, 2, 3, 4, 5)
_SPLITS = (2, 3, 4, 6, 8, 12)
_MOST_PERIODS = 200
_MOST_PAIRS = 10_000_000  # of a period and a row. Each takes 20 bytes.
_FIRST_WEIGHT = 20  # With more, the weights steer the search more slowly.
_STEPS_A_SENSOR = 400  # More solve harder patterns, and waste more on impossible ones.
_WORK_A_TURN = 0.01  # Shorter turns let other strategies in sooner, and call the kernel more often.
# The first and the last ban, in steps for each uncovered row and each period that a sensor can afford.
_BANS = (0.13, 0.05)
_BANS_AFTER_A_SPLIT = (0.05, 0.03)


def search_periods(portfolio: Portfolio) -> Strategy:
    """Try each period length for the next longer schedule, with more steps on each attempt."""
    problem = portfolio.problem
    battery = float(np.median(problem.batteries[problem.is_useful]))
    yield 0.02
    for attempt in range(1000):
        tried = set()
        for per_battery in _PERIODS_A_BATTERY:
            length = battery / per_battery
            while (periods := int(portfolio.lifetime / length + 1e-6) + 1) / per_battery not in tried:
                if not _may_fit(problem, periods, length, portfolio.bound.value):
                    break
                tried.add(periods / per_battery)
                steps = int(_STEPS_A_SENSOR * 1.6**attempt * per_battery * problem.sensor_count)
                yield from _search_and_split(portfolio, _Search(problem, periods, length, attempt), steps)
        if not tried:
            return


def _search_and_split(portfolio: Portfolio, search: "_Search", steps: int) -> Strategy:
    if (yield from search.run(portfolio, steps, _BANS)):
        return
    for parts in _SPLITS:
        periods = search.periods * parts - 1
        length = search.length / parts
        if periods * length > portfolio.lifetime * (1 + 1e-6):
            fits = _may_fit(portfolio.problem, periods, length, portfolio.bound.value)
            if not fits or not (yield from search.split(parts).run(portfolio, steps, _BANS_AFTER_A_SPLIT)):
                return


def _quotas(problem: Problem, periods: int, length: float) -> Ints:
    return np.minimum(problem.batteries / length * (1 + 1e-12), periods).astype(np.int32)


def _may_fit(problem: Problem, periods: int, length: float, bound: float) -> bool:
    is_too_large = periods > _MOST_PERIODS or periods * problem.row_count > _MOST_PAIRS
    if is_too_large or periods * length > bound * (1 + 1e-9):
        return False
    return (problem.matrix @ _quotas(problem, periods, length)).min() >= periods * problem.watchers


class _Search:
    """A search for so many periods. A sensor can afford its quota of them, and `_held` lists which."""

    def __init__(self, problem: Problem, periods: int, length: float, seed: int) -> None:
        self.periods = periods
        self.length = length
        self._problem = problem
        self._seed = seed
        self._quota = _quotas(problem, periods, length)
        self._held = np.full((problem.sensor_count, self._quota.max()), _UNUSED, np.int32)
        self._tally = Tally.empty(problem, periods, seed, _FIRST_WEIGHT)

    def split(self, parts: int) -> "_Search":
        """Return a search from the same pattern in shorter periods, less the last of them."""
        finer = _Search(self._problem, self.periods * parts - 1, self.length / parts, self._seed)
        wanted = np.tile(self._tally.member, (parts, 1))[:-1]
        _take_periods(self._problem.incidence, finer._tally, finer._quota, finer._held, wanted)
        return finer

    def run(
        self, portfolio: Portfolio, steps: int, bans: tuple[float, float]
    ) -> Generator[float, None, bool]:
        """Search, and yield the work. Return whether the incumbent is then as long as these periods."""
        problem = self._problem
        tally = self._tally
        per_battery = float(self._quota.mean())
        rows_a_sensor, sensors_a_row = (problem.matrix.nnz / size for size in problem.matrix.shape[::-1])
        step_work = 1e-9 * (100 + 2 * sensors_a_row * per_battery + rows_a_sensor * (15 + sensors_a_row / 8))
        turn = max(1, min(steps // 10, int(_WORK_A_TURN / step_work)))
        for done in range(0, steps, turn):
            ban = per_battery * bans[0] * (bans[1] / bans[0]) ** (done / steps)
            _move_sensors(problem.incidence, tally, self._quota, self._held, ban, turn)
            if not tally.counters[UNCOVERED]:
                covers = [np.flatnonzero(members).astype(np.int32) for members in tally.member]
                portfolio.offer(TimedCovers(covers, np.full(self.periods, self.length)))
            yield turn * step_work
            if self.periods * self.length <= portfolio.lifetime * (1 + 1e-9):
                return True
        portfolio.scarcest_row = int(tally.weight.sum(axis=0).argmax())
        return False


@Kernel
def _take_periods(matrix: Incidence, tally: Tally, quota: Ints, held: IntTable, wanted: FlagTable) -> None:
    for sensor in range(len(quota)):
        place = 0
        for period in range(len(wanted)):
            if wanted[period, sensor] and place < quota[sensor]:
                join(matrix, tally, period, sensor)
                held[sensor, place] = period
                place += 1


@kernel_helper
def _cheapest_to_give_up(tally: Tally, quota: Ints, held: IntTable, sensor: int) -> tuple[int, int]:
    """Return which of its periods the sensor would leave, and the weight that this would uncover."""
    best, best_loss = 0, 1 << 40
    for place in range(quota[sensor]):
        period = held[sensor, place]
        if period == _UNUSED:
            return place, 0
        if tally.score[period, sensor] < best_loss:
            best, best_loss = place, int(tally.score[period, sensor])
    return best, best_loss


@Kernel
def _move_sensors(
    matrix: Incidence, tally: Tally, quota: Ints, held: IntTable, ban: float, steps: int
) -> None:
    """Move sensors into periods where a row is uncovered, until none is or the steps end."""
    rows = tally.coverage.shape[1]
    for _ in range(steps):
        if not tally.counters[UNCOVERED]:
            return
        tally.counters[STEP] += 1
        pair = tally.uncovered[random_below(tally, tally.counters[UNCOVERED])]
        period, row = pair // rows, pair % rows
        banned_since = (
            tally.counters[STEP] - 2 - random_below(tally, int(2 * ban * tally.counters[UNCOVERED]) + 4)
        )
        mover, mover_place, best_gain = -1, 0, -(1 << 39)
        for sensor in matrix.row_sensors[matrix.row_start[row] : matrix.row_start[row + 1]]:
            if tally.moved_at[period, sensor] <= banned_since and not tally.member[period, sensor]:
                place, loss = _cheapest_to_give_up(tally, quota, held, sensor)
                if int(tally.score[period, sensor]) - loss > best_gain:
                    mover, mover_place, best_gain = sensor, place, int(tally.score[period, sensor]) - loss
        if best_gain <= 0:
            raise_weight(matrix, tally, period, row)
        if mover >= 0:
            if held[mover, mover_place] != _UNUSED:
                leave(matrix, tally, held[mover, mover_place], mover)
            join(matrix, tally, period, mover)
            held[mover, mover_place] = period
