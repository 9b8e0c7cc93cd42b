"""What a solver returns."""

import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from snlp_core import limits
from snlp_core.arrays import Floats, Ints
from snlp_core.limits import consistent_bound
from snlp_core.runtime.budget import Budget
from snlp_core.runtime.stop import Stop
from snlp_core.solvers.energy import Drains
from snlp_core.solvers.problem import Bound, Problem

CLOSE_ENOUGH = 1 - limits.TOLERANCE / 100
"""A lifetime has reached a bound when it is this fraction of it."""


class TimedCovers(NamedTuple):
    """Covers, and how long each one runs: the paper's solution (C, t)."""

    covers: Sequence[Ints]
    durations: Floats

    @classmethod
    def of(cls, durations: Mapping[bytes, float]) -> "TimedCovers":
        """Build from durations that are keyed by the bytes of their sorted covers."""
        covers = [np.frombuffer(key, np.int32) for key in durations]
        return cls(covers, np.array([*durations.values()], float))

    @property
    def lifetime(self) -> float:
        return float(self.durations.cumsum()[-1]) if len(self.durations) else 0.0

    def on_time(self, sensor_count: int) -> Floats:
        return self.spent(Drains.uniform(self.covers), sensor_count)

    def spent(self, drains: Drains, sensor_count: int) -> Floats:
        amounts = drains.amounts * np.repeat(self.durations, np.diff(drains.starts))
        return np.bincount(drains.sensors, amounts, sensor_count).astype(float)

    def within(self, batteries: Floats, drains: Drains | None = None) -> "TimedCovers":
        """Return the same covers, shortened where rounding overdraws a battery."""
        if not self.covers:
            return self
        drains = drains or Drains.uniform(self.covers)
        used = self.spent(drains, len(batteries))
        affordable = np.divide(batteries, used, out=np.ones(len(used)), where=used > batteries)
        factors = np.minimum.reduceat(affordable[drains.sensors], drains.starts[:-1])
        return TimedCovers(self.covers, self.durations * factors)


NO_COVERS = TimedCovers((), np.empty(0))


@dataclass(frozen=True, eq=False)
class Solution:
    """A schedule as a list of covers, with a proven limit on every other schedule.

    `prices` proves the limit: every cover costs at least 1, and `prices @ batteries` is
    `upper_bound`. When `stop` is "optimal", they solve the dual LP of §6.
    """

    covers: Sequence[Ints]
    durations: Floats
    lifetime: float
    upper_bound: float
    prices: Floats
    stop: Stop

    @classmethod
    def of(cls, problem: Problem, solution: TimedCovers, bound: Bound, otherwise: Stop) -> "Solution":
        """Join covers and a bound. `otherwise` is the reason to stop, unless the bound is met or is 0."""
        lifetime = solution.lifetime
        stop = Stop.OPTIMAL if lifetime >= bound.value * CLOSE_ENOUGH else otherwise
        prices = np.where(problem.batteries > 0, bound.prices, 1.0)  # Solvers never see empty sensors.
        upper_bound = consistent_bound(lifetime, bound.value)
        return cls(*solution, lifetime, upper_bound, prices, stop if upper_bound else Stop.NO_COVER)


class Goal(NamedTuple):
    """A solver need not go beyond `wanted`. Where that proves hard, it may settle for `enough`."""

    wanted: float = math.inf
    enough: float = math.inf
    patience: float = 0.3
    """The work after which it settles."""


NO_GOAL = Goal()

Solver = Callable[[Problem, Budget, Goal], Solution]
"""The paper's algorithm 𝒜."""
