"""Plans for real hardware: plan for ideal sensors, and solve that plan with the real ones.

A reserve only scales the batteries, so every proof carries over. With sleep or a warm-up the ideal goal is
raised until the real one is met, and only the ideal problem at the true goal gives bounds.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace

from snlp_core.analysis.planner.hardware import (
    SensorLife,
    as_real,
    lifetime_ceiling,
    relaxed,
    solved_with_hardware,
)
from snlp_core.analysis.planner.options import PlacementOptions
from snlp_core.analysis.planner.proposal import Proposal
from snlp_core.analysis.planner.search import PRECISION, NoPlanReason
from snlp_core.analysis.planner.trials import REACHED
from snlp_core.errors import OutOfTimeError
from snlp_core.model.result import Result
from snlp_core.model.scenario import Scenario
from snlp_core.runtime.budget import Budget

IdealPlanner = Callable[..., Proposal]
"""It takes a scenario with no hardware, a lifetime or a count, the options and a budget."""

_ROUNDS = 6  # of raising or lowering the ideal goal. Each costs a search and a solve.
_FIRST_MARGIN = 1.07  # on the first ideal goal. With more the first plan works more often, and is larger.
_TIME_TO_BOUND = 0.25  # of what is left, at the true goal. More proves more, and leaves less to find a plan.
_TIME_A_SEARCH = 0.35  # of what is left. More gives smaller plans, and fewer rounds.
_TIME_FOR_THE_LAST = 0.7  # of what is left, where no other search will follow. The rest solves its plan.
_TIME_AS_GIVEN = 0.25  # of the budget, at most
_MOST_RAISE = 2.0  # of the ideal goal in one round
_WORTH_LOWERING = 1.03  # A plan that works is searched again if its goal may fall by this factor.


def fewest_with_hardware(
    planner: IdealPlanner, scenario: Scenario, lifetime: float, options: PlacementOptions, budget: Budget
) -> Proposal:
    bridge = _Bridge(planner, scenario, options)
    if not scenario.has_overheads:
        return bridge.with_reserve(bridge.plan(lifetime, budget))
    unchanged = bridge.unchanged(lifetime, budget)
    if _reaches(unchanged.result, lifetime):
        return unchanged
    try:
        ceiling = lifetime_ceiling(scenario, bridge.new, budget)
    except OutOfTimeError:
        return replace(unchanged, is_cut_short=True, reason=NoPlanReason.OUT_OF_TIME)
    # Once no new sensor can be awake, the given ones watch alone.
    ceiling = min(ceiling, bridge.new.latest + unchanged.result.upper_bound)
    # A sensor that sleeps until its very last moment has nothing left to watch with.
    sleeps_until_flat = bridge.new.usable < ceiling == bridge.new.latest
    if lifetime * REACHED > ceiling or (sleeps_until_flat and lifetime >= ceiling):
        return replace(unchanged, reason=NoPlanReason.FLAT_TOO_SOON, ceiling=ceiling)
    return _Rounds(bridge, unchanged, lifetime, budget).run()


def longest_with_hardware(
    planner: IdealPlanner, scenario: Scenario, count: int, options: PlacementOptions, budget: Budget
) -> Proposal:
    bridge = _Bridge(planner, scenario, options)
    if not scenario.has_overheads:
        return bridge.with_reserve(bridge.plan(count, budget))
    unchanged = bridge.unchanged(None, budget)
    today = unchanged.result
    if not count and today.lifetime:
        return replace(unchanged, is_longest=_reaches(today, today.upper_bound))
    ideal = bridge.plan(count, budget.for_fraction(_TIME_FOR_THE_LAST))
    found = replace(bridge.solved(unchanged, ideal, budget), reason=ideal.reason, gap=ideal.gap)
    if ideal.reached and not found.result.lifetime:
        return replace(found, is_cut_short=True, reason=NoPlanReason.OUT_OF_TIME)
    if _reaches(found.result, ideal.result.lifetime):  # The ideal proofs are about this lifetime.
        return replace(found, least=ideal.least, is_longest=ideal.is_longest)
    return found


def _reaches(result: Result, lifetime: float) -> bool:
    return result.lifetime >= lifetime * REACHED


@dataclass(frozen=True)
class _Bridge:
    """Asks the ideal planner about a real scenario, and turns its answers into real ones."""

    planner: IdealPlanner
    scenario: Scenario
    options: PlacementOptions

    @property
    def new(self) -> SensorLife:
        return SensorLife.of_new(self.scenario, self.options.battery_for(self.scenario))

    def plan(self, goal: float, budget: Budget) -> Proposal:
        options = replace(self.options, battery=self.new.usable)
        return self.planner(relaxed(self.scenario), goal, options, budget)

    def unchanged(self, wanted: float | None, budget: Budget) -> Proposal:
        """Return the proposal that adds nothing."""
        budget.report("Solving the network as it is", 0)
        result = solved_with_hardware(self.scenario, budget.for_fraction(_TIME_AS_GIVEN), wanted or 0.0)
        return Proposal(
            given=self.scenario,
            scenario=self.scenario,
            options=self.options,
            result=result,
            given_lifetime=result.lifetime,
            wanted=wanted,
        )

    def with_reserve(self, ideal: Proposal) -> Proposal:
        return replace(ideal, given=self.scenario, scenario=self._planned(ideal), options=self.options)

    def solved(self, unchanged: Proposal, ideal: Proposal, budget: Budget) -> Proposal:
        """Return the ideal plan's sensors with a real schedule, and with no proof."""
        if not ideal.added:
            return replace(unchanged, is_cut_short=ideal.is_cut_short)
        budget.report("Solving the plan with the hardware", 1)
        planned = self._planned(ideal)
        result = solved_with_hardware(planned, budget, unchanged.wanted or 0.0)
        is_cut_short = ideal.is_cut_short or result.stop.is_cut_short
        if result.lifetime < unchanged.result.lifetime:  # The new sensors may also sleep throughout.
            result = replace(result, schedule=unchanged.result.schedule)
        return replace(
            unchanged, scenario=planned, result=result, added=ideal.added, is_cut_short=is_cut_short
        )

    def _planned(self, ideal: Proposal) -> Scenario:
        given = self.scenario
        if not ideal.added:
            return given
        new = ideal.scenario.sensors.take(range(len(given.ids), len(ideal.scenario.ids)))
        sensors = given.sensors.concat(as_real(given, new, self.options.battery_for(given)))
        return replace(ideal.scenario, sensors=sensors, hardware=given.hardware)


@dataclass(eq=False)
class _Rounds:
    """A safeguarded secant search for the least ideal goal whose plan really lasts for `lifetime`."""

    bridge: _Bridge
    unchanged: Proposal
    lifetime: float
    budget: Budget
    best: Proposal | None = None
    is_cut_short: bool = False

    def run(self) -> Proposal:
        ideal = self.bridge.plan(self.lifetime, self.budget.for_fraction(_TIME_TO_BOUND))
        least = max(ideal.least, int(self.unchanged.result.upper_bound < self.lifetime * REACHED))
        if ideal.reason not in (None, NoPlanReason.OUT_OF_TIME):  # Even ideal sensors cannot do it.
            return replace(self.unchanged, least=least, reason=ideal.reason, gap=ideal.gap)
        self.is_cut_short = ideal.is_cut_short
        reason = self._search(_TIME_A_SEARCH if ideal.reached else _TIME_FOR_THE_LAST)
        if ideal.reached and not self.budget.spent:
            self._try(ideal)
        if self.best is not None:
            return replace(self.best, least=least, is_cut_short=self.is_cut_short)
        reason = NoPlanReason.OUT_OF_TIME if self.is_cut_short else reason
        return replace(self.unchanged, least=least, is_cut_short=self.is_cut_short, reason=reason)

    def _search(self, time_a_search: float) -> NoPlanReason:
        """Look for plans at raised goals. Return the reason to give if none works."""
        reason = NoPlanReason.NOT_FOUND
        too_low = self.lifetime
        too_high = math.inf
        goal = self._needs(self.lifetime) * _FIRST_MARGIN
        for number in range(_ROUNDS):
            ideal = self.bridge.plan(goal, self.budget.for_fraction(time_a_search))
            self.is_cut_short |= ideal.is_cut_short
            if ideal.reason == NoPlanReason.OUT_OF_TIME and self.best is None:
                ideal = self.bridge.plan(goal, self.budget.for_fraction(_TIME_FOR_THE_LAST))
            if ideal.reason == NoPlanReason.TOO_MANY:
                reason = ideal.reason
            if ideal.reason == NoPlanReason.OUT_OF_TIME:
                break
            if not ideal.reached:
                too_high = goal
            elif (real := self._try(ideal)) is None:
                break
            else:
                fitting = ideal.result.lifetime * self._shortfall(real.lifetime)
                if not _reaches(real, self.lifetime):
                    too_low = ideal.result.lifetime
                    goal = fitting * PRECISION ** (2**number)
                elif fitting * _WORTH_LOWERING < goal:
                    too_high = goal
                    goal = fitting
                else:
                    break
            if self.budget.spent or too_high <= too_low * PRECISION:
                break
            if not too_low < goal < too_high:
                goal = (too_low + too_high) / 2
        return reason

    def _try(self, ideal: Proposal) -> Result | None:
        """Solve a plan with the hardware, and keep it if it works. Return None if it would save no sensor."""
        if self.best is not None and ideal.added >= self.best.added:
            return None
        found = self.bridge.solved(self.unchanged, ideal, self.budget)
        self.is_cut_short |= found.is_cut_short
        if _reaches(found.result, self.lifetime):
            self.best = found
        return found.result

    def _needs(self, lifetime: float) -> float:
        """Estimate the ideal lifetime that a real one takes. Beyond the new sensors' reach it is the same."""
        new = self.bridge.new
        return new.ideal_time(lifetime) if self.lifetime < new.latest else lifetime

    def _shortfall(self, reached: float) -> float:
        """Return the factor by which a plan that lasts for `reached` must grow."""
        return min(self._needs(self.lifetime) / self._needs(reached), _MOST_RAISE) if reached else _MOST_RAISE
