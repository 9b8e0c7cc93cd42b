"""The fewest discs for a lifetime: find any plan, bound the count, and then thin the plan."""

import math
from contextlib import suppress
from copy import copy

from snlp_core import limits
from snlp_core.analysis.planner.discs.benders import benders_bounds
from snlp_core.analysis.planner.discs.bounds import capacity_bound, covering_bound
from snlp_core.analysis.planner.discs.greedy import extended, extended_by_prices, first_layout
from snlp_core.analysis.planner.discs.instance import DiscInstance
from snlp_core.analysis.planner.discs.out_of_reach import check_reach
from snlp_core.analysis.planner.discs.thinning import Thinning
from snlp_core.analysis.planner.places import NOWHERE, ListedPlaces
from snlp_core.analysis.planner.search import FewestSearch, NoPlanError, NoPlanReason
from snlp_core.analysis.planner.trials import Trial
from snlp_core.arrays import Points
from snlp_core.errors import OutOfTimeError

_PATIENCE = 4  # of the thinning. More finds smaller plans, and takes longer to give up.
_MOST_FAILED_WORK = 1.0  # on failed trials of thinning, in estimated seconds. More may find smaller plans.
_LEAST_WORK_A_FAILURE = 0.06  # Quick failures count as this much, so that they end too.
_TIME_TO_THIN = 0.7  # of what is left. The rest is for the trial, without which a layout is worthless.
_CHECKPOINTS = 10  # A layout changes by 1/this between trials. More waste less on a failure.
_WORK_BY_PRICE = 0.7  # on trials that grow a layout by prices. Doubling is quicker, and adds more sensors.
_MOST_NEAR_PLACES = 3000  # in a sample. With more, the integer programme costs more than it gains.
_MOST_SLACK = 1.15  # on the first layout's lifetime. More saves trials, and leaves more to thin.


class DiscFewest(FewestSearch):
    def _search(self) -> None:
        check_reach(self.given, self.options, self.lifetime, self.budget)
        instance = DiscInstance(self.given.scenario, self.options)
        self._needs_at_least(capacity_bound(instance, self.given, self.lifetime))
        instance.add_short_faces(NOWHERE, self.lifetime, self.budget)
        # Search in bundles where they pay, and then sensor by sensor from the best plan so far.
        bundled = instance.bundled(instance.bundle_size(self.lifetime))
        if bundled.bundle > 1 and (layout := self._first_plan(bundled)) is not None:
            if not isinstance(instance.places, ListedPlaces):  # A list's integer programme runs once, below.
                self._prove(instance)
            self._thin(bundled, layout)
        if self.best_count > self.least and (self.plans or self._first_plan(instance) is not None):
            self._prove(instance)
            self._thin(instance, instance.frame.inward(self.plans[-1].places))
        self.budget.check()
        if not self.plans:
            raise NoPlanError(NoPlanReason.TOO_MANY, None)

    def _first_plan(self, instance: DiscInstance) -> Points | None:
        # Under partial coverage the given schedule falls short of its bound. Expect that of the plan too.
        given = self.given.solution
        slack = given.upper_bound / given.lifetime if instance.is_partial and given.lifetime else 1.0
        layout = first_layout(instance, self.lifetime * min(slack, _MOST_SLACK), self.budget)
        count = max(len(layout), self.least // instance.bundle, 1)
        layout = extended(instance, layout, count, self.lifetime, self.budget)
        return self._grown(instance, layout, limits.PLANNED_SENSORS.most // instance.bundle)

    def _grown(self, instance: DiscInstance, layout: Points, most: float) -> Points | None:
        """Add sensors until a trial succeeds, then bisect back. Return None if it takes more than `most`.

        The first go where the solver's prices are highest, and later ones greedily, in doubling steps.
        """
        work_left = 0.0 if instance.is_partial else _WORK_BY_PRICE
        too_few = len(layout) - 1
        step = math.ceil(len(layout) / _CHECKPOINTS)
        while len(layout) <= most:
            if (trial := self._try(instance.sensors(layout))).reaches(self.lifetime):
                break
            too_few = len(layout)
            if work_left > 0 and trial.rules_out(self.lifetime):
                work_left -= max(trial.work, _LEAST_WORK_A_FAILURE)
                layout = extended_by_prices(instance, layout, trial, math.ceil(step / 2), self.budget)
            if len(layout) == too_few:
                layout = extended(instance, layout, too_few + step, self.lifetime, self.budget)
                step *= 2
        if len(layout) > most:
            return None
        while len(layout) - too_few > max(1, len(layout) // _CHECKPOINTS):
            middle = (too_few + len(layout)) // 2
            if self._try(instance.sensors(layout[:middle])).reaches(self.lifetime):
                layout = layout[:middle]
            else:
                too_few = middle
        return layout

    def _prove(self, instance: DiscInstance) -> None:
        """Raise the lower bound. The integer programme that does so may also find a smaller plan."""
        if self.best_count <= self.least:
            return
        self._report()
        if instance.sparse_list is not None:
            self._choose(instance, is_whole_list=True)
            return
        deficits = instance.deficits(self.lifetime)
        if not instance.is_partial:
            with suppress(OutOfTimeError):
                brief = self.budget.part(self.budget.seconds_left / 4)
                self.least = max(self.least, covering_bound(deficits, self.best_count, brief))
        is_discrete = isinstance(instance.places, ListedPlaces) or instance.scenario.targets is not None
        if is_discrete and len(deficits.points) and self.best_count > self.least:
            # A sample is nearly as good as a dense list, or as the plane for targets.
            narrowed = copy(instance)
            near = instance.places.outward(instance.places.near(deficits.points))
            narrowed.places = ListedPlaces(instance.frame, near)
            if len(narrowed.places.points) <= _MOST_NEAR_PLACES:
                self._choose(narrowed, is_whole_list=False)

    def _choose(self, instance: DiscInstance, *, is_whole_list: bool) -> None:
        """Look for a plan by integer programming. Its bounds hold if it has all the allowed places."""
        tried = list[Points]()

        def solve(layout: Points) -> Trial:
            tried.append(layout)
            return self._try(instance.sensors(layout))

        for least in benders_bounds(instance, self.lifetime, solve, self.budget):
            if is_whole_list:
                self.least = max(self.least, least)
            if self.best_count <= max(least, self.least):
                return
        if tried and not instance.is_partial:
            # A choice that fell short is often nearly right.
            self._grown(instance, tried[-1], self.best_count - 1)

    def _thin(self, instance: DiscInstance, layout: Points) -> None:
        """Thin a layout that works, in strides. A trial checks each, and one that fails halves the stride."""
        thinning = Thinning(instance, layout, self.lifetime, _PATIENCE)
        setbacks = 0
        wasted = 0.0
        stride = max(1, len(layout) // _CHECKPOINTS)
        while wasted < _MOST_FAILED_WORK and setbacks < len(layout) and self.best_count > self.least:
            goal = max(len(layout) - stride, math.ceil(self.least / instance.bundle))
            brief = self.budget.part(_TIME_TO_THIN * self.budget.seconds_left)
            try:
                while len(thinning.layout) > goal and not thinning.is_over:
                    self._report()
                    thinning.step(brief)
            except OutOfTimeError:
                self.is_cut_short = True
            if len(thinning.layout) == len(layout):
                return
            if (trial := self._try(instance.sensors(thinning.layout))).reaches(self.lifetime):
                layout = thinning.layout
                continue
            if stride == 1:
                setbacks += 1
                wasted += max(trial.work, _LEAST_WORK_A_FAILURE)
            stride = max(1, stride // 2)
            thinning = Thinning(instance, layout, self.lifetime, _PATIENCE, passed_over=setbacks)
