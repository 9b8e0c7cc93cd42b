"""The longest lifetime for a number of sensors: any layout first, then layouts for longer and longer."""

import math
from contextlib import suppress

import numpy as np

from snlp_core.analysis.planner.discs.benders import FEW_PLACES, benders_bounds
from snlp_core.analysis.planner.discs.bounds import capacity_bound, covering_bound
from snlp_core.analysis.planner.discs.fewest import bundle_size
from snlp_core.analysis.planner.discs.greedy import extended, extended_by_prices, first_layout
from snlp_core.analysis.planner.discs.instance import DiscInstance
from snlp_core.analysis.planner.discs.thinning import Thinning, polished
from snlp_core.analysis.planner.places import NOWHERE, ListedPlaces
from snlp_core.analysis.planner.trials import Trial, try_places
from snlp_core.arrays import Points
from snlp_core.errors import OutOfTimeError
from snlp_core.limits import TOLERANCE
from snlp_core.runtime.budget import Budget

_ROUNDS = 10
_PRECISION = 1.01
_PATIENCE = 3
_MENDS = 4
_THINNING_GAINS = 2.2  # A first layout that is too large by more than this factor is not worth thinning.
_PARTIAL_GOALS = (1.0, 1.25)  # times the best bound so far
_A_HAIR_LONGER = 1 + 10 * TOLERANCE


class LongestSearch:
    """After `run`, `plans` holds ever longer plans, each of exactly `count` sensors."""

    def __init__(self, instance: DiscInstance, given: Trial, count: int, budget: Budget) -> None:
        self._instance, self._given, self._count, self._budget = instance, given, count, budget
        self.plans: list[Trial] = []
        self.is_longest = False
        """Whether it is proven that no other places do better."""
        self.is_cut_short = False
        self.least = 0
        """Proven: the last plan's lifetime takes so many sensors."""

    def run(self) -> None:
        instance = self._instance
        with suppress(OutOfTimeError):
            first_aim = self._given.solution.upper_bound + instance.battery
            instance.remember(instance.short_faces(NOWHERE, first_aim, self._budget))
            self._solve(instance, NOWHERE, first_aim)
            if instance.is_partial:
                self._spread()
            else:
                self._bisect()
            self._prove()
        self.is_cut_short = self._budget.spent
        if self.plans:
            self.least = max(self.least, capacity_bound(instance, self._given, self._lifetime))

    @property
    def _lifetime(self) -> float:
        return self.plans[-1].lifetime

    def _solve(self, instance: DiscInstance, layout: Points, aim: float) -> Trial:
        """Sensors that `layout` leaves over go to the scarcest ground."""
        own = self._instance
        layout = extended(own, np.repeat(layout, instance.bundle, axis=0), self._count, aim, self._budget)
        trial = try_places(self._given, own.outward(layout), own.battery, self._budget)
        if not self.plans or trial.lifetime > self._lifetime * (1 + TOLERANCE):
            self.plans.append(trial)
        return trial

    def _report(self, share: float) -> None:
        self._budget.report(f"Lifetime {self._lifetime:.4g} so far", share)

    def _spread(self) -> None:
        """Under a share, all the sensors go where they make up for most of what an aim lacks."""
        own, budget = self._instance, self._budget
        for number, factor in enumerate(_PARTIAL_GOALS):
            self._report(number / len(_PARTIAL_GOALS))
            aim = max(factor * self.plans[-1].solution.upper_bound, own.battery)
            for size in sorted({1, min(bundle_size(own, aim), self._count)}):
                instance = own.bundled(size)
                layout = extended(instance, NOWHERE, self._count // size, aim, budget)
                self._solve(instance, polished(instance, instance.deficits(aim), layout, budget), aim)

    def _bisect(self) -> None:
        instance = self._instance
        too_long = self._given.solution.upper_bound + (self._count + 1) * instance.battery
        unserved = too_long
        for number in range(_ROUNDS):
            self._report(number / _ROUNDS)
            if too_long <= self._lifetime * _PRECISION:
                return
            stride = max(instance.battery, self._lifetime / 2)
            aim = min((self._lifetime + too_long) / 2, self._lifetime + stride)
            if np.array_equal(instance.deficits(aim).sensors, instance.deficits(unserved).sensors):
                too_long = aim  # It asks the same of every probe as an aim that failed.
            elif not self._reach(aim):
                too_long = unserved = aim

    def _reach(self, aim: float) -> bool:
        own = self._instance
        if capacity_bound(own, self._given, aim) > self._count:
            return False
        for size in sorted({1, bundle_size(own, aim)}, reverse=True):
            instance = own.bundled(size)
            layout = self._layout_for(instance, aim)
            if layout is not None and self._solve(instance, self._mended(instance, layout, aim), aim).reaches(
                aim
            ):
                return True
        return self.plans[-1].reaches(aim)

    def _mended(self, instance: DiscInstance, layout: Points, aim: float) -> Points:
        """Sensors that are left over go first where the solver's prices ask for them."""
        for _ in range(_MENDS):
            if (left := self._count // instance.bundle - len(layout)) <= 0:
                break
            trial = try_places(
                self._given, instance.outward(layout), self._instance.battery, self._budget, aim
            )
            if trial.reaches(aim):
                break
            layout = extended_by_prices(instance, layout, trial, math.ceil(left / _MENDS), self._budget)
        return layout

    def _layout_for(self, instance: DiscInstance, aim: float) -> Points | None:
        budget, most = self._budget, self._count // instance.bundle
        layout = first_layout(instance, aim, budget)
        if len(layout) <= most:
            return layout
        if not most or len(layout) > _THINNING_GAINS * (most + 1):
            return None
        with suppress(OutOfTimeError):
            brief = budget.part(budget.seconds_left / 2)
            if (
                isinstance(instance.places, ListedPlaces)
                and not instance.places.is_dense
                and instance.bundle == 1
            ):
                self._is_ruled_out(aim, brief)
                return None
            if covering_bound(instance.deficits(aim), most + 1, brief) > most:
                return None
            thinning = Thinning(instance, layout, aim, _PATIENCE)
            while not thinning.is_over:
                if thinning.step(brief) and len(thinning.layout) <= most:
                    return thinning.layout
        return None

    def _prove(self) -> None:
        """The search for a proof that nothing lasts longer may find something that does."""
        instance = self._instance
        is_small = isinstance(instance.places, ListedPlaces) and len(instance.places.points) <= FEW_PLACES
        for _ in range(_ROUNDS if is_small else 1):
            before = self._lifetime
            longer = before * _A_HAIR_LONGER if before else instance.battery * TOLERANCE
            self.is_longest = self._is_ruled_out(longer, self._budget)
            if self._lifetime == before:
                break
        if self._lifetime:
            self.least = self._bound(self._lifetime, self._count, self._budget)

    def _is_ruled_out(self, aim: float, budget: Budget) -> bool:
        return self._bound(aim, self._count + 1, budget) > self._count

    def _bound(self, aim: float, enough: int, budget: Budget) -> int:
        instance = self._instance
        if (least := capacity_bound(instance, self._given, aim)) >= enough:
            return least
        if not isinstance(instance.places, ListedPlaces) or instance.places.is_dense:
            return (
                least
                if instance.is_partial
                else max(least, covering_bound(instance.deficits(aim), enough, budget))
            )

        def solve(layout: Points) -> Trial:
            trial = try_places(self._given, instance.outward(layout), instance.battery, budget, aim)
            if trial.reaches(aim) and aim > self._lifetime and len(layout) <= self._count:
                self._solve(instance, layout, aim)
            return trial

        for bound in benders_bounds(instance, instance.places, aim, solve, budget):
            if (least := max(least, bound)) >= enough:
                break
        return least
