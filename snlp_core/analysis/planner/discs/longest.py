"""The longest lifetime for a number of discs: try any layout, then layouts for ever longer lifetimes."""

import math
from contextlib import suppress

import numpy as np

from snlp_core.analysis.planner.discs.benders import FEW_PLACES, benders_bounds
from snlp_core.analysis.planner.discs.bounds import capacity_bound, covering_bound
from snlp_core.analysis.planner.discs.greedy import extended, extended_by_prices, first_layout
from snlp_core.analysis.planner.discs.instance import DiscInstance
from snlp_core.analysis.planner.discs.out_of_reach import check_reach
from snlp_core.analysis.planner.discs.thinning import Thinning, polished
from snlp_core.analysis.planner.places import NOWHERE
from snlp_core.analysis.planner.search import PRECISION, LongestSearch
from snlp_core.analysis.planner.trials import Trial, try_sensors
from snlp_core.arrays import Points
from snlp_core.errors import OutOfTimeError
from snlp_core.limits import TOLERANCE
from snlp_core.runtime.budget import Budget

_ROUNDS = 10  # of bisection, and of the proof. Each costs a layout and its trials.
_PATIENCE = 3  # of the thinning. More reaches longer lifetimes, but makes each failed round slower.
_MENDS = 4  # Left-over sensors come in so many batches. More place them better, at a trial each.
_WORTH_THINNING = 2.2  # A first layout that is too large by more than this factor is not worth thinning.
_PARTIAL_GOALS = (1.0, 1.25)  # times the best bound so far. Each costs a slow trial or two.
_A_HAIR_LONGER = 1 + 10 * TOLERANCE  # A plan is the longest if this multiple of its lifetime is ruled out.


class DiscLongest(LongestSearch):
    def _search(self) -> None:
        check_reach(self.given, self.options, None, self.budget)
        instance = DiscInstance(self.given.scenario, self.options)
        wanted = self.given.solution.upper_bound + instance.battery
        instance.add_short_faces(NOWHERE, wanted, self.budget)
        self._try_in_full(instance, NOWHERE, wanted)
        try:
            if instance.is_partial:
                self._spread(instance)
            else:
                self._bisect(instance)
            self._prove(instance)
        finally:
            self.least = max(self.least, capacity_bound(instance, self.given, self.best_lifetime))

    def _try_in_full(self, instance: DiscInstance, layout: Points, wanted: float) -> Trial:
        """Fill the layout up to the count greedily, and try it."""
        singly = instance.bundled(1)
        layout = extended(singly, np.repeat(layout, instance.bundle, axis=0), self.count, wanted, self.budget)
        return self._try(singly.sensors(layout))

    def _spread(self, instance: DiscInstance) -> None:
        """For partial coverage, try the layouts that remove most deficit at a few lifetimes."""
        for number, factor in enumerate(_PARTIAL_GOALS):
            self._report(number / len(_PARTIAL_GOALS))
            wanted = max(factor * self.plans[-1].solution.upper_bound, instance.battery)
            for size in sorted({1, min(instance.bundle_size(wanted), self.count)}):
                bundled = instance.bundled(size)
                layout = extended(bundled, NOWHERE, self.count // size, wanted, self.budget)
                layout = polished(bundled, bundled.deficits(wanted), layout, self.budget)
                self._try_in_full(bundled, layout, wanted)

    def _bisect(self, instance: DiscInstance) -> None:
        """For full coverage, bisect on the lifetime."""
        too_long = failed = self.given.solution.upper_bound + (self.count + 1) * instance.battery
        for number in range(_ROUNDS):
            self._report(number / _ROUNDS)
            if too_long <= self.best_lifetime * PRECISION:
                return
            wanted = self._next_lifetime(too_long, instance.battery)
            if np.array_equal(instance.deficits(wanted).sensors, instance.deficits(failed).sensors):
                too_long = wanted  # It asks the same of every point as a lifetime that failed.
            elif not self._reach(instance, wanted):
                too_long = failed = wanted

    def _reach(self, instance: DiscInstance, wanted: float) -> bool:
        """Look for a plan that lasts for `wanted`, in bundles first. Return whether one is known."""
        if capacity_bound(instance, self.given, wanted) > self.count:
            return False
        for size in sorted({1, instance.bundle_size(wanted)}, reverse=True):
            bundled = instance.bundled(size)
            if (layout := self._layout_for(bundled, wanted)) is None:
                continue
            if self._try_in_full(bundled, self._mended(bundled, layout, wanted), wanted).reaches(wanted):
                return True
        return self.plans[-1].reaches(wanted)

    def _mended(self, instance: DiscInstance, layout: Points, wanted: float) -> Points:
        """Add left-over sensors where the solver's prices are highest, while trials fall short."""
        for _ in range(_MENDS):
            if (left := self.count // instance.bundle - len(layout)) <= 0:
                break
            trial = try_sensors(self.given, instance.sensors(layout), self.budget, wanted)
            if trial.reaches(wanted):
                break
            layout = extended_by_prices(instance, layout, trial, math.ceil(left / _MENDS), self.budget)
        return layout

    def _layout_for(self, instance: DiscInstance, wanted: float) -> Points | None:
        """Return a layout within the count that closes the deficits, by greedy and thinning, or None."""
        most = self.count // instance.bundle
        layout = first_layout(instance, wanted, self.budget)
        if len(layout) <= most:
            return layout
        if not most or len(layout) > _WORTH_THINNING * (most + 1):
            return None
        with suppress(OutOfTimeError):
            brief = self.budget.part(self.budget.seconds_left / 2)
            if instance.sparse_list is not None and instance.bundle == 1:
                self._bound(instance, wanted, most + 1, brief)  # It keeps any plan that it meets.
                return None
            if covering_bound(instance.deficits(wanted), most + 1, brief) > most:
                return None
            thinning = Thinning(instance, layout, wanted, _PATIENCE)
            while not thinning.is_over:
                if thinning.step(brief) and len(thinning.layout) <= most:
                    return thinning.layout
        return None

    def _prove(self, instance: DiscInstance) -> None:
        """Try to prove that no plan lasts longer, which may find one that does. Then bound the count."""
        is_small = instance.sparse_list is not None and len(instance.sparse_list.points) <= FEW_PLACES
        for _ in range(_ROUNDS if is_small else 1):
            before = self.best_lifetime
            longer = before * _A_HAIR_LONGER if before else instance.battery * TOLERANCE
            self.is_longest = self._bound(instance, longer, self.count + 1, self.budget) > self.count
            if self.best_lifetime == before:
                break
        if self.best_lifetime:
            self.least = self._bound(instance, self.best_lifetime, self.count, self.budget)

    def _bound(self, instance: DiscInstance, wanted: float, enough: int, budget: Budget) -> int:
        """Return a lower bound on the sensors that `wanted` takes. It stops once the bound is `enough`."""
        if (least := capacity_bound(instance, self.given, wanted)) >= enough:
            return least
        if instance.sparse_list is None:
            if instance.is_partial:
                return least
            return max(least, covering_bound(instance.deficits(wanted), enough, budget))

        def solve(layout: Points) -> Trial:
            trial = try_sensors(self.given, instance.sensors(layout), budget, wanted)
            if trial.reaches(wanted) and wanted > self.best_lifetime and len(layout) <= self.count:
                self._try_in_full(instance, layout, wanted)
            return trial

        for bound in benders_bounds(instance, wanted, solve, budget):
            if (least := max(least, bound)) >= enough:
                break
        return least
