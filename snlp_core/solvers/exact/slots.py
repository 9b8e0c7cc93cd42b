"""Slot search, for hard instances on which column generation stalls.

Time is cut into equal slots, and each sensor can afford so many of them. A sensor moves into a
slot where a row lies bare, out of the slot that misses it least, and may not go back for a while.
That ban is the search's heat: it shortens as the search goes on. Rows that stay bare gain weight.

A search that fails has often found a good pattern with a few flaws. Its slots are then split into
shorter ones, and one of those is given up to mend the flaws.
"""

from collections.abc import Generator

import numpy as np

from snlp_core.arrays import FlagTable, Ints, IntTable
from snlp_core.runtime.kernels import Kernel, kernel_helper
from snlp_core.solvers.exact.race import Race, Turns
from snlp_core.solvers.pricing.tally import BARE_COUNT, STEP, Tally, join, leave, raise_weight, random_below
from snlp_core.solvers.problem import Incidence, Problem
from snlp_core.solvers.solution import Plan

_UNUSED = -1
_SLOTS_A_BATTERY = (1, 2, 3, 4, 5)
_SPLITS = (2, 3, 4, 6, 8, 12)
_MOST_SLOTS = 200
_MOST_PAIRS = 10_000_000
_FIRST_WEIGHT = 20
_STEPS_A_SENSOR = 400
_WORK_A_TURN = 0.01
# The first and the last ban, in steps for each bare row and each slot that a sensor can afford.
_BANS, _BANS_AFTER_A_SPLIT = (0.13, 0.05), (0.05, 0.03)


def slot_turns(race: Race) -> Turns:
    """Try each slot length for the next longer schedule, with more patience on each pass."""
    problem = race.problem
    battery = float(np.median(problem.batteries[problem.is_useful]))
    yield 0.02
    for attempt in range(1000):
        tried = set()
        for shares in _SLOTS_A_BATTERY:
            length = battery / shares
            while (slots := int(race.plan.lifetime / length + 1e-6) + 1) / shares not in tried:
                if not _may_fit(problem, slots, length, race.bound.value):
                    break
                tried.add(slots / shares)
                steps = int(_STEPS_A_SENSOR * 1.6**attempt * shares * problem.sensor_count)
                yield from _search_and_split(race, _Search(problem, slots, length, attempt), steps)
        if not tried:
            return


def _search_and_split(race: Race, search: "_Search", steps: int) -> Turns:
    if (yield from search.run(race, steps, _BANS)):
        return
    for parts in _SPLITS:
        slots, length = search.slots * parts - 1, search.length / parts
        if slots * length > race.plan.lifetime * (1 + 1e-6):
            fits = _may_fit(race.problem, slots, length, race.bound.value)
            if not fits or not (yield from search.split(parts).run(race, steps, _BANS_AFTER_A_SPLIT)):
                return


def _quotas(problem: Problem, slots: int, length: float) -> Ints:
    return np.minimum(problem.batteries / length * (1 + 1e-12), slots).astype(np.int32)


def _may_fit(problem: Problem, slots: int, length: float, bound: float) -> bool:
    affordable = slots <= _MOST_SLOTS and slots * problem.row_count <= _MOST_PAIRS
    possible = affordable and slots * length <= bound * (1 + 1e-9)
    return possible and (problem.matrix @ _quotas(problem, slots, length)).min() >= slots * problem.depth


class _Search:
    def __init__(self, problem: Problem, slots: int, length: float, seed: int) -> None:
        self.slots, self.length, self._problem, self._seed = slots, length, problem, seed
        self._quota = _quotas(problem, slots, length)
        self._held = np.full((problem.sensor_count, self._quota.max()), _UNUSED, np.int32)
        self._tally = Tally.empty(problem, slots, seed, _FIRST_WEIGHT)

    def split(self, parts: int) -> "_Search":
        """The same pattern in shorter slots, less the last of them."""
        finer = _Search(self._problem, self.slots * parts - 1, self.length / parts, self._seed)
        wanted = np.tile(self._tally.member, (parts, 1))[:-1]
        _take_slots(self._problem.incidence, finer._tally, finer._quota, finer._held, wanted)
        return finer

    def run(self, race: Race, steps: int, bans: tuple[float, float]) -> Generator[float, None, bool]:
        """Yields its work, and returns whether the race now has a plan as long as these slots."""
        problem, tally, shares = self._problem, self._tally, float(self._quota.mean())
        rows_a_sensor, sensors_a_row = (problem.matrix.nnz / size for size in problem.matrix.shape[::-1])
        step_work = 1e-9 * (100 + 2 * sensors_a_row * shares + rows_a_sensor * (15 + sensors_a_row / 8))
        turn = max(1, min(steps // 10, int(_WORK_A_TURN / step_work)))
        for done in range(0, steps, turn):
            ban = shares * bans[0] * (bans[1] / bans[0]) ** (done / steps)
            _move_sensors(problem.incidence, tally, self._quota, self._held, ban, turn)
            if not tally.counters[BARE_COUNT]:
                covers = [np.flatnonzero(members).astype(np.int32) for members in tally.member]
                race.offer(Plan(covers, np.full(self.slots, self.length)))
            yield turn * step_work
            if self.slots * self.length <= race.plan.lifetime * (1 + 1e-9):
                return True
        race.scarcest_row = int(tally.weight.sum(axis=0).argmax())
        return False


@Kernel
def _take_slots(matrix: Incidence, tally: Tally, quota: Ints, held: IntTable, wanted: FlagTable) -> None:
    for sensor in range(len(quota)):
        share = 0
        for slot in range(len(wanted)):
            if wanted[slot, sensor] and share < quota[sensor]:
                join(matrix, tally, slot, sensor)
                held[sensor, share] = slot
                share += 1


@kernel_helper
def _cheapest_to_give_up(tally: Tally, quota: Ints, held: IntTable, sensor: int) -> tuple[int, int]:
    """Which of its slots the sensor would leave, and the weight that this would lay bare."""
    best, best_loss = 0, 1 << 40
    for share in range(quota[sensor]):
        slot = held[sensor, share]
        if slot == _UNUSED:
            return share, 0
        if tally.stake[slot, sensor] < best_loss:
            best, best_loss = share, int(tally.stake[slot, sensor])
    return best, best_loss


@Kernel
def _move_sensors(
    matrix: Incidence, tally: Tally, quota: Ints, held: IntTable, ban: float, steps: int
) -> None:
    rows = tally.watchers.shape[1]
    for _ in range(steps):
        if not tally.counters[BARE_COUNT]:
            return
        tally.counters[STEP] += 1
        pair = tally.bare[random_below(tally, tally.counters[BARE_COUNT])]
        slot, row = pair // rows, pair % rows
        banned_since = (
            tally.counters[STEP] - 2 - random_below(tally, int(2 * ban * tally.counters[BARE_COUNT]) + 4)
        )
        mover, mover_share, best_gain = -1, 0, -(1 << 39)
        for sensor in matrix.row_sensors[matrix.row_start[row] : matrix.row_start[row + 1]]:
            if tally.moved_at[slot, sensor] <= banned_since and not tally.member[slot, sensor]:
                share, loss = _cheapest_to_give_up(tally, quota, held, sensor)
                if int(tally.stake[slot, sensor]) - loss > best_gain:
                    mover, mover_share, best_gain = sensor, share, int(tally.stake[slot, sensor]) - loss
        if best_gain <= 0:
            raise_weight(matrix, tally, slot, row)
        if mover >= 0:
            if held[mover, mover_share] != _UNUSED:
                leave(matrix, tally, held[mover, mover_share], mover)
            join(matrix, tally, slot, mover)
            held[mover, mover_share] = slot
