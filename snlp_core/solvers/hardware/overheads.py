"""What sensors spend beside their covers' drains, and a ledger that keeps a schedule within its batteries."""

import math
from typing import NamedTuple

import numpy as np

from snlp_core.arrays import Floats, Ints
from snlp_core.solvers.problem import Problem
from snlp_core.solvers.solution import TimedCovers

_ROUNDING = 1e-9  # of a slot
_INSTANT = 1e-8  # of the time so far. A shorter cover is not worth its switches.


class Overheads(NamedTuple):
    """In the problem's units of energy and time. With `in_whole_slots`, that of time is the slot."""

    sleep: Floats
    """Each sensor's drain in a unit of time asleep."""
    warm_up: float
    in_whole_slots: bool = False


class Ledger:
    """A schedule that grows at its end, one cover at a time, and never overdraws a battery."""

    def __init__(self, problem: Problem, overheads: Overheads) -> None:
        self._problem = problem
        self._overheads = overheads
        self._covers: list[Ints] = []
        self._durations: list[float] = []
        self._left = problem.batteries.copy()
        self.is_awake = np.ones(problem.sensor_count, bool)  # At time 0, waking is free.
        self.time = 0.0

    @property
    def spendable(self) -> Floats:
        """What each sensor has for the next cover, once it has paid for any warm-up."""
        return np.maximum(self._left - self._overheads.warm_up * ~self.is_awake, 0)

    @property
    def solution(self) -> TimedCovers:
        return TimedCovers(list(self._covers), np.array(self._durations))

    def run(self, cover: Ints, wanted: float = math.inf) -> int | None:
        """Append the cover for as much of `wanted` as it lasts. If it cannot run, return who prevents it."""
        energy = self._problem.energy
        awake = energy.awake_in(cover)
        sensors, rates = energy.column(cover)
        spendable = self.spendable
        if not spendable[awake].all():
            return int(awake[spendable[awake].argmin()])
        run_times = spendable[sensors] / rates
        duration = min(wanted, float(run_times.min()))
        if self._overheads.in_whole_slots:
            duration = math.floor(duration + _ROUNDING)
        if duration <= _INSTANT * self.time:
            return int(sensors[run_times.argmin()])
        self._left -= self._overheads.sleep * duration
        self._left[awake] = spendable[awake]
        self._left[sensors] -= rates * duration
        self.is_awake = np.zeros_like(self.is_awake)
        self.is_awake[awake] = True
        self.time += duration
        self._covers.append(cover)
        self._durations.append(duration)
        return None


def affordable(problem: Problem, overheads: Overheads, solution: TimedCovers) -> Ledger:
    """Run the covers in their order, and shorten or leave out those that a battery cannot pay for."""
    ledger = Ledger(problem, overheads)
    for cover, duration in zip(*solution, strict=True):
        ledger.run(cover, duration)
    return ledger
