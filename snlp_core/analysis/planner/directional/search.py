"""The planner's two questions, for sensors that are not plain discs."""

import math
from collections.abc import Callable
from contextlib import suppress

import numpy as np

from snlp_core import limits
from snlp_core.analysis.planner.directional.bounds import lower_bound
from snlp_core.analysis.planner.directional.instance import DirectionalInstance
from snlp_core.analysis.planner.directional.local_search import LocalSearch
from snlp_core.analysis.planner.directional.visibility import Pose
from snlp_core.analysis.planner.options import PlacementOptions
from snlp_core.analysis.planner.trials import Trial, try_sensors
from snlp_core.errors import OutOfTimeError
from snlp_core.runtime.budget import Budget
from snlp_core.verifier.farthest import Gap

_MOST_WORK = 1.5e8  # entries of the outlooks, on improving layouts
_STEPS, _STEPS_A_SENSOR = 20, 8
_SLIVER_ROUNDS, _SLIVER_ROUNDS_TO_FILL = 12, 60
_SETBACKS = 3
_IDLE_GROWTHS = 4
_AIMS = 8
_PRECISION = 1.01
_MOST_RAISES = 60


class DirectionalSearch:
    """After `fewest` or `longest`, `plans` holds ever better plans, and `least` is proven."""

    def __init__(self, given: Trial, options: PlacementOptions, budget: Budget) -> None:
        self._given, self._options, self._budget = given, options, budget
        self._instance: DirectionalInstance
        self.plans: list[Trial] = []
        self.least = 0
        self.is_longest = False
        self.is_cut_short = False
        self.has_no_place = False
        self.gap: Gap | None = None
        """A place that is short of battery, and that no allowed place sees."""

    def fewest(self, lifetime: float) -> None:
        self._run(lifetime, lambda: self._fewest(lifetime))

    def longest(self, count: int) -> None:
        hardly_any = limits.TOLERANCE * self._options.battery_for(self._given.scenario)
        self._run(hardly_any, lambda: self._longest(count))

    def _run(self, lifetime: float, search: Callable[[], None]) -> None:
        with suppress(OutOfTimeError):
            self._budget.report("Looking for a first plan", 0)
            self._instance = DirectionalInstance(self._given.scenario, self._options, self._budget)
            self._instance.add_short_faces([], lifetime)
            self.has_no_place = self._instance.is_listed and not self._instance.visibility.matrix.nnz
            if not (self.has_no_place or self._is_out_of_reach(lifetime)):
                search()
        self.is_cut_short = self._budget.spent

    def _is_out_of_reach(self, lifetime: float) -> bool:
        instance, unseen = self._instance, self._instance.visibility.unseen
        deficit = np.maximum(instance.deficit(lifetime)[unseen], 0)
        # Under a share, probes only sample an area. And free places are more than the mounts.
        is_certain = instance.scenario.targets is not None or (instance.is_listed and not instance.is_partial)
        if is_certain and deficit.sum() > instance.scenario.watchers * instance.allowance(lifetime):
            self.gap = Gap(
                math.inf, 0.0, *instance.frame.outward(instance.points[unseen[deficit.argmax()], :2]).tolist()
            )
        return self.gap is not None

    def _fewest(self, lifetime: float) -> None:
        self.least = lower_bound(self._instance, self._given, lifetime, self._budget)
        if self.least > limits.PLANNED_SENSORS.most:
            return
        layout = self._filled(lifetime, limits.PLANNED_SENSORS.most)
        if self._is_out_of_reach(lifetime) or not (layout := self._grown(layout, lifetime)):
            return
        setbacks = 0
        while len(layout) > max(self.least, 1) and setbacks < _SETBACKS and self._instance.work < _MOST_WORK:
            self._budget.report(
                f"A plan with {len(layout):,} so far, of at least {self.least:,}", self.least / len(layout)
            )
            fewer = LocalSearch(self._instance, lifetime, layout, self._budget)
            fewer.drop(passed_over=setbacks)
            thinner, is_enough = self._improved(fewer.layout, lifetime)
            if (is_enough or self._instance.is_partial) and self._works(thinner, lifetime):
                layout, setbacks = thinner, 0
            else:
                setbacks += 1

    def _grown(self, layout: list[Pose], lifetime: float) -> list[Pose]:
        """Until it works, in doubling steps. Empty if more sensors stop helping."""
        step, idle, bound = math.ceil(len(layout) / 10) or 1, 0, 0.0
        while idle < _IDLE_GROWTHS and len(layout) <= limits.PLANNED_SENSORS.most:
            trial = self._try(layout, lifetime)
            if trial.reaches(lifetime):
                self.plans.append(trial)
                return layout
            idle = 0 if trial.solution.upper_bound > bound * _PRECISION else idle + 1
            bound = max(bound, trial.solution.upper_bound)
            layout, step = self._extended(layout, len(layout) + step, lifetime), 2 * step
        return []

    def _longest(self, count: int) -> None:
        battery, given = self._instance.battery, self._given.solution.upper_bound
        too_long, aim = given + (count + 1) * battery, given + battery
        failed = np.empty(0)
        for number in range(_AIMS):
            wanted = np.ceil(self._instance.deficit(aim))
            is_hopeless = np.array_equal(wanted, failed) and not self._instance.is_partial
            if self.plans and (
                is_hopeless or lower_bound(self._instance, self._given, aim, self._budget) > count
            ):
                too_long, aim = aim, (self.plans[-1].lifetime + aim) / 2
                continue
            layout = self._improved(self._filled(aim, count), aim)[0]
            layout = self._extended(layout, count, aim)
            if len(layout) < count:
                return
            trial = self._try(layout)
            if not self.plans or trial.lifetime > self.plans[-1].lifetime * (1 + limits.TOLERANCE):
                self.plans.append(trial)
            best = self.plans[-1].lifetime
            self._budget.report(f"Lifetime {best:.4g} so far", number / _AIMS)
            if not trial.reaches(aim):
                too_long, failed = aim, np.ceil(self._instance.deficit(aim))
            if too_long <= best * _PRECISION or self._instance.work > _MOST_WORK:
                break
            aim = min((best + too_long) / 2, best + max(battery, best / 2))
        if best:
            self.least = lower_bound(self._instance, self._given, best, self._budget)

    def _filled(self, lifetime: float, most: float) -> list[Pose]:
        """Enough battery in reach, as far as the mounts and the number allow."""
        layout: list[Pose] = []
        for _ in range(_SLIVER_ROUNDS_TO_FILL):
            local = LocalSearch(self._instance, lifetime, layout, self._budget)
            local.fill(most)
            layout = local.layout
            if not (local.is_enough and self._instance.add_short_faces(layout, lifetime)):
                break
        return layout

    def _improved(self, layout: list[Pose], lifetime: float) -> tuple[list[Pose], bool]:
        """As many sensors, better placed; and whether the batteries in reach are now enough."""
        steps = _STEPS + _STEPS_A_SENSOR * len(layout)
        for _ in range(_SLIVER_ROUNDS):
            local = LocalSearch(self._instance, lifetime, layout, self._budget)
            steps, layout = local.improve(steps), local.layout
            if not local.is_enough:
                break
            if not self._instance.add_short_faces(layout, lifetime):
                return layout, True
        return layout, False

    def _extended(self, layout: list[Pose], count: int, lifetime: float) -> list[Pose]:
        """Once `lifetime` has all that it needs, more sensors serve a longer one."""
        for raises in range(_MOST_RAISES):
            local = LocalSearch(self._instance, lifetime, layout, self._budget)
            local.fill(count, beyond_enough=True)
            if len(layout := local.layout) >= count:
                break
            lifetime = max(lifetime + self._instance.battery / 2, lifetime * 1.1 ** (1 + raises // 5))
        return layout

    def _works(self, layout: list[Pose], lifetime: float) -> bool:
        if (trial := self._try(layout, lifetime)).reaches(lifetime):
            self.plans.append(trial)
        return trial.reaches(lifetime)

    def _try(self, layout: list[Pose], wanted: float = math.inf) -> Trial:
        return try_sensors(self._given, self._instance.sensors(layout), self._budget, wanted)
