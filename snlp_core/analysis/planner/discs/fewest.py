"""The fewest sensors for a lifetime: any plan that works first, then ever smaller ones."""

import math
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace

from snlp_core import limits
from snlp_core.analysis.planner.discs.benders import benders_bounds
from snlp_core.analysis.planner.discs.bounds import capacity_bound, covering_bound
from snlp_core.analysis.planner.discs.greedy import extended, extended_by_prices, first_layout
from snlp_core.analysis.planner.discs.instance import DiscInstance
from snlp_core.analysis.planner.discs.thinning import Thinning
from snlp_core.analysis.planner.places import NOWHERE, ListedPlaces
from snlp_core.analysis.planner.trials import Trial, try_places
from snlp_core.arrays import Points
from snlp_core.errors import OutOfTimeError
from snlp_core.runtime.budget import Budget

_PATIENCE = 4
_MOST_FAILED_WORK = 1.0  # on real solves that fall short while a plan is thinned, in estimated seconds
_LEAST_WORK_A_FAILURE = 0.06
_TIME_TO_THIN = 0.7  # of what is left
_CHECKPOINTS = 10  # A real solve follows each time that the plan has shrunk by one part in so many.
_WORK_BY_PRICE = 0.7
_SHORT_LIST = 3000  # places
_MOST_SLACK = 1.15
_EVEN_NEED = 0.85  # Where the mean need is this share of the greatest, sensors are tried in bundles.


class FewestSearch:
    """After `run`, `plans` holds ever smaller plans that work, and `least` is proven."""

    def __init__(self, instance: DiscInstance, given: Trial, lifetime: float, budget: Budget) -> None:
        self._instance, self._given, self._lifetime, self._budget = instance, given, lifetime, budget
        self.plans: list[Trial] = []
        self.least = capacity_bound(instance, given, lifetime)
        self.is_cut_short = False

    def run(self) -> None:
        instance = self._instance
        if self.least > limits.PLANNED_SENSORS.most:
            return
        try:
            instance.remember(instance.short_faces(NOWHERE, self._lifetime, self._budget))
            if (size := bundle_size(instance, self._lifetime)) > 1:
                self._improve(instance.bundled(size))
            self._improve(instance)
            self._budget.check()
        except OutOfTimeError:
            self.is_cut_short = True

    @property
    def _count(self) -> float:
        return len(self.plans[-1].places) if self.plans else math.inf

    def _improve(self, instance: DiscInstance) -> None:
        if self._count <= self.least:
            return
        if self.plans:
            layout = instance.frame.inward(self.plans[-1].places)
        elif (first := self._first_plan(instance)) is not None:
            layout = first
        else:
            return
        if instance.bundle == 1 or not isinstance(instance.places, ListedPlaces):
            self._prove()
        if instance.bundle == 1:
            layout = instance.frame.inward(self.plans[-1].places)
        self._thin(instance, layout)

    def _solve(self, instance: DiscInstance, layout: Points) -> Trial:
        self._report()
        trial = try_places(
            self._given, instance.outward(layout), self._instance.battery, self._budget, self._lifetime
        )
        if trial.reaches(self._lifetime) and len(trial.places) < self._count:
            self.plans.append(trial)
        return trial

    def _report(self) -> None:
        if self.plans:
            self._budget.report(
                f"A plan with {self._count:,} so far, of at least {self.least:,}", self.least / self._count
            )
        else:
            self._budget.report("Looking for a first plan", 0)

    def _first_plan(self, instance: DiscInstance) -> Points | None:
        # Under a share, schedules fall short of the batteries in reach. Expect that of the plan too.
        given = self._given.solution
        slack = given.upper_bound / given.lifetime if instance.is_partial and given.lifetime else 1.0
        layout = first_layout(instance, self._lifetime * min(slack, _MOST_SLACK), self._budget)
        count = max(len(layout), self.least // instance.bundle, 1)
        layout = extended(instance, layout, count, self._lifetime, self._budget)
        return self._grown(instance, layout, limits.PLANNED_SENSORS.most // instance.bundle)

    def _grown(self, instance: DiscInstance, layout: Points, most: float) -> Points | None:
        """Until it works: first by the solver's prices, and then in doubling steps. None beyond `most`."""
        work_left = 0.0 if instance.is_partial else _WORK_BY_PRICE
        too_few, step = len(layout) - 1, math.ceil(len(layout) / _CHECKPOINTS)
        while len(layout) <= most and not (trial := self._solve(instance, layout)).reaches(self._lifetime):
            too_few = len(layout)
            if work_left > 0 and trial.rules_out(self._lifetime):
                work_left -= max(trial.work, _LEAST_WORK_A_FAILURE)
                layout = extended_by_prices(instance, layout, trial, math.ceil(step / 2), self._budget)
            if len(layout) == too_few:
                layout = extended(instance, layout, too_few + step, self._lifetime, self._budget)
                step *= 2
        if len(layout) > most:
            return None
        while len(layout) - too_few > max(1, len(layout) // _CHECKPOINTS):
            middle = (too_few + len(layout)) // 2
            if self._solve(instance, layout[:middle]).reaches(self._lifetime):
                layout = layout[:middle]
            else:
                too_few = middle
        return layout

    def _prove(self) -> None:
        instance, budget = self._instance, self._budget
        if self._count <= self.least:
            return
        self._report()
        is_listed = isinstance(instance.places, ListedPlaces)
        if isinstance(instance.places, ListedPlaces) and not instance.places.is_dense:
            for least in self._choose(instance, instance.places):
                self.least = max(self.least, least)
            return
        deficits = instance.deficits(self._lifetime)
        if not instance.is_partial:
            with suppress(OutOfTimeError):
                brief = budget.part(budget.seconds_left / 4)
                self.least = max(self.least, covering_bound(deficits, self._count, brief))
        if (
            (is_listed or instance.scenario.targets is not None)
            and len(deficits.points)
            and self._count > self.least
        ):
            # A short list is all but as good as a dense one, or as the plane for targets. It proves nothing.
            places = ListedPlaces(
                instance.frame, instance.places.outward(instance.places.near(deficits.points))
            )
            if len(places.points) <= _SHORT_LIST:
                list(self._choose(replace(instance, places=places), places))

    def _choose(self, instance: DiscInstance, places: ListedPlaces) -> Iterator[int]:
        """Look for a plan by integer programming, and give its bounds for these places."""
        tried = list[Points]()

        def solve(layout: Points) -> Trial:
            tried.append(layout)
            return self._solve(instance, layout)

        for least in benders_bounds(instance, places, self._lifetime, solve, self._budget):
            yield least
            if self._count <= max(least, self.least):
                return
        if tried and not instance.is_partial:
            self._grown(
                instance, tried[-1], self._count - 1
            )  # A choice that fell short is often nearly right.

    def _thin(self, instance: DiscInstance, layout: Points) -> None:
        """`layout` works. Whatever is thinned out of it counts only once a real solve agrees."""
        thinning, setbacks, wasted = Thinning(instance, layout, self._lifetime, _PATIENCE), 0, 0.0
        stride = max(1, len(layout) // _CHECKPOINTS)
        while wasted < _MOST_FAILED_WORK and setbacks < len(layout) and self._count > self.least:
            goal = max(len(layout) - stride, math.ceil(self.least / instance.bundle))
            # A thinner layout is worth nothing without the time to solve it.
            brief = self._budget.part(_TIME_TO_THIN * self._budget.seconds_left)
            try:
                while len(thinning.layout) > goal and not thinning.is_over:
                    self._report()
                    thinning.step(brief)
            except OutOfTimeError:
                self.is_cut_short = True
            if len(thinning.layout) == len(layout):
                return
            if (trial := self._solve(instance, thinning.layout)).reaches(self._lifetime):
                layout = thinning.layout
                continue
            if stride == 1:
                setbacks, wasted = setbacks + 1, wasted + max(trial.work, _LEAST_WORK_A_FAILURE)
            stride = max(1, stride // 2)
            thinning = Thinning(instance, layout, self._lifetime, _PATIENCE, passed_over=setbacks)


def bundle_size(instance: DiscInstance, lifetime: float) -> int:
    """Ground that needs k sensors throughout is best served by one cover, k times over.

    Sensors that merely reach all of it k times can seldom be split into k covers.
    """
    wanted = instance.deficits(lifetime).sensors
    return int(wanted.max()) if len(wanted) and wanted.mean() >= _EVEN_NEED * wanted.max() else 1
