"""The longest schedule that we can find with sleep drain and warm-ups, and a proven bound.

There are two sources of schedules, and an LP sets the durations of each:

1. Long spells, in a few styles. They win on most real sites.
2. The exact solver, on batteries that have their sleep set aside. It wins where sensors must share their
   time in many ways, and overheads are small.

Both stop by work and not by the clock, so the result is the same on any machine.
"""

import math
from itertools import cycle
from typing import NamedTuple

from snlp_core.arrays import Floats
from snlp_core.limits import consistent_bound
from snlp_core.runtime.budget import Budget
from snlp_core.runtime.stop import Stop
from snlp_core.solvers.exact.exact import solve_exact
from snlp_core.solvers.hardware.bounds import upper_bound
from snlp_core.solvers.hardware.durations import Retiming
from snlp_core.solvers.hardware.horizon import batteries_until, within_horizon
from snlp_core.solvers.hardware.long_spells import LongSpells, Style
from snlp_core.solvers.hardware.overheads import Ledger, Overheads, affordable
from snlp_core.solvers.problem import Problem
from snlp_core.solvers.solution import CLOSE_ENOUGH, NO_COVERS, Solution, TimedCovers
from snlp_core.solvers.timetabling.timetable import alike_together, solve_in_slots, whole_slots

# The work for the long spells, and for each run of the exact solver. More gains little, and later.
_QUICK_WORK = 0.25
_FULL_WORK = 1.0
_MOST_IDLE_ATTEMPTS = 16
_NEAR_THE_BOUND = 0.998  # From here on the exact solver's covers are not worth their solves.
_FEW_COVERS = 30  # So many are worth ordering even if they start out shorter than the best.
_WORTH_ORDERING = 0.9  # of the best lifetime. Less tries other orders of more schedules.
_STYLES = (
    Style(steps=150, waking=1.2, by_duals=0),
    Style(steps=150, waking=1.1, by_duals=0.5),
    Style(steps=400, waking=1.1, by_duals=0),
    Style(steps=150, waking=1.5, by_duals=0.9),
)


class Sequenced(NamedTuple):
    """Covers that must run in their order, with a proven limit on every other schedule."""

    solution: TimedCovers
    upper_bound: float
    stop: Stop


def solve_with_overheads(problem: Problem, overheads: Overheads, budget: Budget, is_quick: bool) -> Sequenced:
    work = _QUICK_WORK if is_quick else _FULL_WORK
    for_ideal = budget.for_fraction(0.3)  # The rest is for the schedule itself.
    ideal = solve_exact(problem, for_ideal, most_work=work)
    if not (bound := upper_bound(problem, overheads, ideal.prices)):
        return Sequenced(NO_COVERS, 0.0, Stop.FINISHED if ideal.upper_bound else Stop.NO_COVER)
    search = _Search(problem, overheads, ideal, bound, work, budget)
    search.try_long_spells()
    if search.best.lifetime < _NEAR_THE_BOUND * bound and not budget.spent:
        search.try_the_exact_solver()
    best = search.best
    if best.lifetime >= bound * CLOSE_ENOUGH:
        stop = Stop.OPTIMAL
    else:
        stop = Stop.cut_short(budget) if ideal.stop.is_cut_short else Stop.unproven(budget)
    return Sequenced(best, consistent_bound(best.lifetime, bound), stop)


class _Search:
    def __init__(
        self,
        problem: Problem,
        overheads: Overheads,
        ideal: Solution,
        bound: float,
        work: float,
        budget: Budget,
    ) -> None:
        self._problem = problem
        self._overheads = overheads
        self._ideal = ideal
        self._bound = bound
        self._work = work
        self._budget = budget
        self._spells = LongSpells(problem, overheads, bound, ideal.prices)
        self._retiming = Retiming(problem, overheads, bound, 2 * work, budget)
        self.best = NO_COVERS

    def try_long_spells(self) -> None:
        idle = 0
        for style in cycle(_STYLES):
            idle = 0 if self._offer(Ledger(self._problem, self._overheads), style) else idle + 1
            is_settled = self.best.lifetime >= self._bound * CLOSE_ENOUGH
            is_tired = idle == _MOST_IDLE_ATTEMPTS or self._spells.work + self._retiming.work > self._work
            if is_settled or is_tired or self._budget.spent:
                return

    def try_the_exact_solver(self) -> None:
        found = self._solved_until(self.best.lifetime)
        if found.lifetime > self.best.lifetime:
            found = within_horizon(self._solved_until, self._ideal.lifetime, self._budget) or found
        elif len(found.covers) > _FEW_COVERS:
            return
        if self._overheads.in_whole_slots:
            if found.lifetime * (2 - CLOSE_ENOUGH) < self.best.lifetime + 1:
                return
            batteries = self._batteries_until(math.floor(found.lifetime * (2 - CLOSE_ENOUGH)))
            whole = whole_slots(batteries, 1.0) if self._problem.energy.is_uniform else batteries
            found = solve_in_slots(self._problem.with_batteries(whole), self._budget.part())
        ordered = alike_together(self._problem, TimedCovers(found.covers, found.durations))
        self._offer(affordable(self._problem, self._overheads, ordered), _STYLES[0])

    def _solved_until(self, horizon: float) -> Solution:
        budget = self._budget.part(self._budget.seconds_left / 2)
        problem = self._problem.with_batteries(self._batteries_until(horizon))
        return solve_exact(problem, budget, most_work=self._work / 2)

    def _batteries_until(self, horizon: float) -> Floats:
        problem = self._problem
        return batteries_until(horizon, problem.batteries, self._overheads.sleep, problem.energy.most_drain)

    def _offer(self, ledger: Ledger, style: Style) -> bool:
        """Finish the schedule with long spells, retime it, and keep it if it is the longest."""
        self._spells.extend(ledger, style, self._budget)
        found = self._retiming.retimed(ledger.solution)
        if found.lifetime > _WORTH_ORDERING * self.best.lifetime:
            found = self._retiming.reordered(found, self._ideal.covers)
        if is_better := found.lifetime * CLOSE_ENOUGH > self.best.lifetime:
            self.best = found
        self._budget.report(
            f"Lifetime {self.best.lifetime:.4g} so far, of at most {self._bound:.4g}",
            self.best.lifetime / self._bound,
        )
        return is_better
