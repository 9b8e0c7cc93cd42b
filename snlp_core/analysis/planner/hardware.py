"""Between real sensors and the ideal ones that the searches take."""

import math
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from snlp_core.analysis.planner.trials import REACHED
from snlp_core.limits import LARGEST_NUMBER
from snlp_core.methods.problems import build_problem
from snlp_core.methods.solving import run_method
from snlp_core.model.result import Result
from snlp_core.model.scenario import Scenario
from snlp_core.model.sensors import Sensors
from snlp_core.model.settings import Settings
from snlp_core.runtime.budget import Budget
from snlp_core.solvers.baselines.always_on import first_dark

_NEAR_MISS = 1.04  # A full solve seldom gains more than this factor on the first answer.
_SECONDS_IN_FULL = 5.0  # on a near miss, at most. More may save a sensor, and leaves less for the search.


class SensorLife(NamedTuple):
    """What decides how long a sensor can serve."""

    usable: float
    sleep: float
    warm_up: float

    @classmethod
    def of_new(cls, scenario: Scenario, battery: float) -> "SensorLife":
        """Describe a new sensor. It sleeps as the middle one of the given sensors does."""
        hardware = scenario.hardware
        drains = np.sort(scenario.sleep_drains)
        sleep = float(drains[len(drains) // 2]) if len(drains) else hardware.sleep
        return cls(battery * (1 - hardware.reserve), sleep, hardware.warm_up)

    def watch_from(self, time: float) -> float:
        """Return how long it can watch if it sleeps until then."""
        return max(self.usable - self.warm_up - self.sleep * time, 0.0) if time else self.usable

    @property
    def latest(self) -> float:
        """The time after which it cannot be awake, whether it watches from the start or sleeps first."""
        if self.usable <= self.warm_up:
            return self.usable
        return max(self.usable, (self.usable - self.warm_up) / self.sleep) if self.sleep else math.inf

    def ideal_time(self, time: float) -> float:
        """Return the battery that such sensors need in all, to watch one place in turn until then.

        With n of them the watch ends at t(n) = t(n − 1) + `watch_from`(t(n − 1)). This solves that for n.
        """
        if time <= self.usable:
            return time
        if time >= self.latest:
            return math.inf
        later = (time - self.usable) / self.watch_from(self.usable)
        if self.sleep:
            later = math.log1p(-self.sleep * later) / math.log1p(-self.sleep)
        return (1 + later) * self.usable


def relaxed(scenario: Scenario) -> Scenario:
    """Return ideal sensors with the usable batteries. Their bounds hold for the real ones."""
    if not scenario.has_hardware:
        return scenario
    ideal = scenario.ideal
    return replace(ideal, sensors=ideal.sensors.with_batteries_times(1 - scenario.hardware.reserve))


def as_real(scenario: Scenario, new: Sensors, battery: float) -> Sensors:
    """Return the new sensors with their whole battery, and a sleep drain of their own if they need one."""
    sleep = SensorLife.of_new(scenario, battery).sleep
    return new.with_columns(battery=battery, sleep=math.nan if sleep == scenario.hardware.sleep else sleep)


def lifetime_ceiling(scenario: Scenario, new: SensorLife, budget: Budget) -> float:
    """Return a time that no number of new sensors outlasts: too few sensors can be awake after it."""
    lives = zip(scenario.usable_batteries.tolist(), scenario.sleep_drains.tolist(), strict=True)
    latest = np.array([SensorLife(usable, sleep, new.warm_up).latest for usable, sleep in lives])
    if latest.max(initial=0) <= new.latest:
        return new.latest
    problem = build_problem(scenario, budget)[0].with_batteries(np.minimum(latest, LARGEST_NUMBER))
    return max(new.latest, first_dark(problem)[0])


def solved_with_hardware(scenario: Scenario, budget: Budget, wanted: float = 0.0) -> Result:
    """Return the exact solver's first answer, or its full one if that may just reach `wanted`."""
    first = run_method(scenario, Settings(method="exact", is_quick=True), budget.part())
    if not first.lifetime < wanted * REACHED <= min(first.upper_bound, first.lifetime * _NEAR_MISS):
        return first
    brief = budget.part(min(budget.seconds_left / 4, _SECONDS_IN_FULL))
    full = run_method(scenario, Settings(method="exact"), brief)
    return full if full.lifetime > first.lifetime else first
