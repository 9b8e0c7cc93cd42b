"""A schedule in whole slots: every switch falls on a multiple of one length.

Batteries are rounded down to whole slots, which loses nothing, and the LP over those gives the bound.
Its whole durations are kept, and what is left is solved again. Where no duration is whole, the
longest is rounded up.

Very short slots are first taken in equal bundles, since equal spans are what lets watches be joined.
"""

import math
from collections import Counter

import numpy as np

from snlp_core.arrays import Floats, Ints
from snlp_core.runtime.budget import Budget
from snlp_core.runtime.stop import Stop
from snlp_core.solvers.exact.exact import strategies_for
from snlp_core.solvers.portfolio import Portfolio
from snlp_core.solvers.problem import Bound, Problem
from snlp_core.solvers.solution import NO_COVERS, Goal, Solution, TimedCovers
from snlp_core.solvers.timetabling.wake_ups import with_few_wake_ups

_ROUNDING = 1e-7
_FIRST_WORK, _LATER_WORK = 3.0, 0.05  # estimated seconds
_NEARLY_WHOLE = 0.8
_BUNDLES = 100  # at most, in a lifetime
_TIME_FOR_THE_LP, _TIME_FOR_ROUNDING = 0.4, 0.7  # of what is left


class _WholePortfolio(Portfolio):
    """A fraction of a slot is worth nothing."""

    whole_incumbent = NO_COVERS
    """The longest so far whose durations happened to be whole."""

    def offer(self, solution: TimedCovers, *, to_master: bool = True) -> None:
        super().offer(solution, to_master=to_master)
        if solution.lifetime > self.whole_incumbent.lifetime and not (solution.durations % 1).any():
            self.whole_incumbent = solution

    @property
    def goal(self) -> float:
        return math.floor(super().goal * (1 + _ROUNDING))


def whole_slots(batteries: Floats, slot: float) -> Floats:
    return np.floor(batteries / slot * (1 + 1e-12))


def solve_in_slots(problem: Problem, budget: Budget) -> Solution:
    """For batteries that are whole numbers: whole durations, in an order that needs few wake-ups."""
    portfolio = _WholePortfolio(problem, budget.for_fraction(_TIME_FOR_THE_LP))
    portfolio.run(strategies_for(problem), _FIRST_WORK)
    is_cut_short = portfolio.budget.spent and not portfolio.settled
    budget.report("Rounding to whole slots", 0.6)
    for_rounding = budget.part(budget.seconds_left * _TIME_FOR_ROUNDING)
    solution, span = _rounded(problem, portfolio.incumbent, portfolio.goal, for_rounding), 1.0
    solution = max(solution, portfolio.whole_incumbent, key=lambda candidate: candidate.lifetime)
    if solution.lifetime > _BUNDLES:
        span = _bundle(problem, solution.lifetime)
        bundled = _in_bundles(problem, span, solution.lifetime, for_rounding)
        solution = max(bundled, solution, key=lambda candidate: candidate.lifetime)
    is_cut_short |= for_rounding.spent
    budget.report("Sparing wake-ups", 0.8)
    solution = with_few_wake_ups(problem, solution, span, budget)
    stop = Stop.cut_short(budget) if is_cut_short or budget.spent else Stop.FINISHED
    return Solution.of(problem, solution, Bound(portfolio.goal, portfolio.bound.prices), stop)


def _bundle(problem: Problem, lifetime: float) -> float:
    """The slots in a bundle. Batteries of whole days in slots of an hour are best bundled by the day."""
    common = float(np.gcd.reduce(problem.batteries.astype(np.int64)))
    return common * math.ceil(lifetime / _BUNDLES / common)


def _in_bundles(problem: Problem, bundle: float, most: float, budget: Budget) -> TimedCovers:
    """As many whole bundles as fit, and then single slots from what is left."""
    covers, durations, left = list[Ints](), np.empty(0), problem.batteries
    for length in (bundle, 1.0):
        part, wanted = (
            problem.with_batteries(left // length),
            (most - durations.sum()) // length,
        )
        portfolio = _WholePortfolio(part, budget.part(budget.seconds_left / 3), Goal(wanted))
        portfolio.run(strategies_for(part), _FIRST_WORK / 3)
        found = _rounded(part, portfolio.incumbent, portfolio.goal, budget)
        covers, durations = [*covers, *found.covers], np.append(durations, found.durations * length)
        left = left - found.on_time(len(left)) * length
    return TimedCovers(covers, durations)


def _rounded(problem: Problem, solution: TimedCovers, most: float, budget: Budget) -> TimedCovers:
    kept, left, best = Counter[bytes](), problem.batteries.copy(), NO_COVERS
    while solution.covers:
        by_fraction = np.argsort(-((solution.durations + _ROUNDING) % 1), kind="stable")
        whole = np.floor(solution.durations + _ROUNDING)
        if not whole.any():
            whole[solution.durations >= min(_NEARLY_WHOLE, solution.durations.max())] = 1
        for cover, slots in zip(solution.covers, whole, strict=True):
            _take(cover, slots, kept, left)
        # Time may end at any round, so each is also finished at once, with the covers at hand.
        finished, still_left = kept.copy(), left.copy()
        for index in by_fraction:
            _take(solution.covers[index], 1, finished, still_left)
        if finished.total() > best.lifetime:
            best = TimedCovers.of(finished)
        if best.lifetime >= most or budget.spent:
            break
        solution = _rest(problem, left, solution, most - kept.total(), budget)
    return best


def _take(cover: Ints, slots: float, kept: Counter[bytes], left: Floats) -> None:
    if affordable := int(min(slots, left[cover].min())):
        kept[cover.astype(np.int32).tobytes()] += affordable
        left[cover] -= affordable


def _rest(problem: Problem, left: Floats, earlier: TimedCovers, wanted: float, budget: Budget) -> TimedCovers:
    rest = problem.with_batteries(left)
    portfolio = _WholePortfolio(rest, budget, Goal(wanted))
    portfolio.fresh_covers = [cover for cover in earlier.covers if left[cover].all()]
    portfolio.run(strategies_for(rest), _LATER_WORK)
    return portfolio.incumbent
