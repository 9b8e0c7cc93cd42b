"""The fewest sensors for a lifetime, and the longest lifetime for a count, by greedy and local search."""

import math

import numpy as np

from snlp_core import limits
from snlp_core.analysis.planner.directional.bounds import lower_bound
from snlp_core.analysis.planner.directional.instance import DirectionalInstance
from snlp_core.analysis.planner.directional.local_search import LocalSearch, extended, filled, improved
from snlp_core.analysis.planner.directional.visibility import Pose
from snlp_core.analysis.planner.search import PRECISION, FewestSearch, LongestSearch, Search

_MOST_WORK = 1.5e8  # entries of the visibility table. More find better plans for large instances, slowly.
_SETBACKS = 3  # So many failures in a row end the shrinking. Each costs a local search.
_IDLE_GROWTHS = 4  # So many doublings that gain nothing end the growing. Each costs a larger trial.
_ROUNDS = 8  # of bisection on the lifetime. Each costs a local search and a trial.


class DirectionalFewest(FewestSearch):
    """Fill greedily, grow until a trial succeeds, and then drop one sensor at a time."""

    def _search(self) -> None:
        instance = _started(self, self.lifetime)
        self._needs_at_least(lower_bound(instance, self.given, self.lifetime))
        layout = filled(instance, self.lifetime, limits.PLANNED_SENSORS.most)
        instance.check_reach(self.lifetime)  # Filling has added demand points.
        self._shrink(instance, self._grown(instance, layout))

    def _grown(self, instance: DirectionalInstance, layout: list[Pose]) -> list[Pose]:
        """Add sensors in doubling steps until a trial succeeds. Return no layout if they stop helping."""
        step = math.ceil(len(layout) / 10) or 1
        idle = 0
        bound = 0.0
        while idle < _IDLE_GROWTHS and len(layout) <= limits.PLANNED_SENSORS.most:
            trial = self._try(instance.sensors(layout))
            if trial.reaches(self.lifetime):
                return layout
            idle = 0 if trial.solution.upper_bound > bound * PRECISION else idle + 1
            bound = max(bound, trial.solution.upper_bound)
            layout = extended(instance, layout, len(layout) + step, self.lifetime)
            step *= 2
        return []

    def _shrink(self, instance: DirectionalInstance, layout: list[Pose]) -> None:
        setbacks = 0
        fewest = max(self.least, 1)
        while len(layout) > fewest and setbacks < _SETBACKS and instance.visibility.work < _MOST_WORK:
            self._report()
            local = LocalSearch(instance, self.lifetime, layout)
            local.drop(passed_over=setbacks)
            fewer, is_enough = improved(instance, local.layout, self.lifetime)
            is_promising = is_enough or instance.is_partial
            if is_promising and self._try(instance.sensors(fewer)).reaches(self.lifetime):
                layout = fewer
                setbacks = 0
            else:
                setbacks += 1


class DirectionalLongest(LongestSearch):
    """Bisect on the lifetime, with a fresh layout for each. It never proves a plan the longest."""

    def _search(self) -> None:
        a_moment = limits.TOLERANCE * self.options.battery_for(self.given.scenario)
        instance = _started(self, a_moment)  # It asks only that a cover be possible.
        wanted = self.given.solution.upper_bound + instance.battery
        too_long = self.given.solution.upper_bound + (self.count + 1) * instance.battery
        failed = np.empty(0)  # The sensors that each point needed at the last lifetime that failed.
        for number in range(_ROUNDS):
            is_repeat = np.array_equal(np.ceil(instance.deficit(wanted)), failed) and not instance.is_partial
            if self.plans and (is_repeat or lower_bound(instance, self.given, wanted) > self.count):
                too_long = wanted
                wanted = (self.best_lifetime + wanted) / 2
                continue
            layout = filled(instance, wanted, self.count)
            layout = improved(instance, layout, wanted)[0]
            layout = extended(instance, layout, self.count, wanted)
            if len(layout) < self.count:
                return
            if not self._try(instance.sensors(layout)).reaches(wanted):
                too_long = wanted
                failed = np.ceil(instance.deficit(wanted))
            self._report(number / _ROUNDS)
            if too_long <= self.best_lifetime * PRECISION or instance.visibility.work > _MOST_WORK:
                break
            wanted = self._next_lifetime(too_long, instance.battery)
        if self.best_lifetime:
            self.least = lower_bound(instance, self.given, self.best_lifetime)


def _started(search: Search, lifetime: float) -> DirectionalInstance:
    """Build the instance, or raise `NoPlanError` if the lifetime is out of reach."""
    search.budget.report("Looking for a first plan", 0)
    instance = DirectionalInstance(search.given.scenario, search.options, search.budget)
    instance.add_short_faces([], lifetime)
    instance.check_reach(lifetime)
    return instance
