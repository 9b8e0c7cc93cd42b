"""A schedule in whole slots, by iterative rounding of the LP. A slot is the unit of time here.

The LP gives the bound. Its whole durations are kept, and what is left is solved again.

- With uniform drains, the caller rounds batteries down to whole slots, which loses nothing. Where no
  duration reaches a slot, the longest are rounded up. A lifetime of very many slots is also solved in equal
  bundles of them, since a sensor saves wake-ups most easily by trading equal stretches of time.
- With levels or radio, a battery holds no whole number of slots. Single slots are added while they fit.
"""

import math
from collections import Counter

import numpy as np

from snlp_core.arrays import Floats, Ints
from snlp_core.runtime.budget import Budget
from snlp_core.runtime.stop import Stop
from snlp_core.solvers.exact.exact import strategies_for
from snlp_core.solvers.portfolio import Portfolio
from snlp_core.solvers.pricing.nonuniform_search import NonuniformSearch
from snlp_core.solvers.problem import Bound, Problem
from snlp_core.solvers.solution import NO_COVERS, Goal, Solution, TimedCovers
from snlp_core.solvers.timetabling.wake_ups import membership, with_few_wake_ups

_ROUNDING = 1e-7
_FIRST_WORK = 3.0  # for the LP. More tightens the bound, and delays the rounding.
_LATER_WORK = 0.05  # for each remainder, of which there may be hundreds
_NEARLY_WHOLE = 0.8  # Rounding up shorter durations takes fewer rounds, and wastes more.
_BUNDLES = 100  # at most, in a lifetime. More waste less battery, and make the search for long watches slow.
_TRIES = 8  # for one more greedy cover that overdraws nobody


class _WholePortfolio(Portfolio):
    """A portfolio to which a fraction of a slot is worth nothing."""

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
    """Return a solution with whole durations, in an order that needs few wake-ups."""
    solve = _solve_uniform if problem.energy.is_uniform else _solve_nonuniform
    solution, bound, is_cut_short = solve(problem, budget)
    stop = Stop.cut_short(budget) if is_cut_short or budget.spent else Stop.FINISHED
    return Solution.of(problem, solution, bound, stop)


def _solve_uniform(problem: Problem, budget: Budget) -> tuple[TimedCovers, Bound, bool]:
    """Return a solution for whole batteries, its bound, and whether a step ran out of its time."""
    portfolio = _WholePortfolio(problem, budget.for_fraction(0.4))  # The rest is for rounding.
    portfolio.run(strategies_for(problem), _FIRST_WORK)
    is_cut_short = portfolio.budget.spent and not portfolio.settled
    budget.report("Rounding to whole slots", 0.6)
    for_rounding = budget.part(budget.seconds_left * 0.7)  # The rest is for the wake-ups.
    solution = _rounded(problem, portfolio.incumbent, portfolio.goal, for_rounding)
    solution = max(solution, portfolio.whole_incumbent, key=lambda it: it.lifetime)
    span = 1.0
    if solution.lifetime > _BUNDLES:
        span = _bundle(problem, solution.lifetime)
        bundled = _in_bundles(problem, span, solution.lifetime, for_rounding)
        solution = max(bundled, solution, key=lambda it: it.lifetime)
    is_cut_short |= for_rounding.spent
    budget.report("Sparing wake-ups", 0.8)
    solution = with_few_wake_ups(problem, solution, span, budget)
    return solution, Bound(portfolio.goal, portfolio.bound.prices), is_cut_short


def _bundle(problem: Problem, lifetime: float) -> float:
    """Return the slots in a bundle: a multiple of the batteries' common divisor, such as a whole day."""
    common = float(np.gcd.reduce(problem.batteries.astype(np.int64)))
    return common * math.ceil(lifetime / _BUNDLES / common)


def _in_bundles(problem: Problem, bundle: float, most: float, budget: Budget) -> TimedCovers:
    """Schedule as many whole bundles as fit, and then single slots from what is left."""
    covers = list[Ints]()
    durations = np.empty(0)
    left = problem.batteries
    for length in (bundle, 1.0):
        part = problem.with_batteries(left // length)
        wanted = (most - durations.sum()) // length
        portfolio = _WholePortfolio(part, budget.part(budget.seconds_left / 3), Goal(wanted))
        portfolio.run(strategies_for(part), _FIRST_WORK / 3)
        found = _rounded(part, portfolio.incumbent, portfolio.goal, budget)
        covers = [*covers, *found.covers]
        durations = np.append(durations, found.durations * length)
        left = left - found.on_time(len(left)) * length
    return TimedCovers(covers, durations)


def _rounded(problem: Problem, solution: TimedCovers, most: float, budget: Budget) -> TimedCovers:
    """Keep whole durations and solve the rest again, until `most` is reached or no cover is left."""
    kept = Counter[bytes]()
    left = problem.batteries.copy()
    best = NO_COVERS
    while solution.covers:
        by_fraction = np.argsort(-((solution.durations + _ROUNDING) % 1), kind="stable")
        whole = np.floor(solution.durations + _ROUNDING)
        if not whole.any():
            whole[solution.durations >= min(_NEARLY_WHOLE, solution.durations.max())] = 1
        for cover, slots in zip(solution.covers, whole, strict=True):
            _take(problem, cover, slots, kept, left)
        # Time may end at any round, so each is also finished at once, with the covers at hand.
        finished = kept.copy()
        still_left = left.copy()
        for index in by_fraction:
            _take(problem, solution.covers[index], 1, finished, still_left)
        if finished.total() > best.lifetime:
            best = TimedCovers.of(finished)
        if best.lifetime >= most or budget.spent:
            break
        solution = _rest(problem, left, solution, most - kept.total(), budget)
    return best


def _rest(problem: Problem, left: Floats, earlier: TimedCovers, wanted: float, budget: Budget) -> TimedCovers:
    rest = problem.with_batteries(left)
    portfolio = _WholePortfolio(rest, budget, Goal(wanted))
    portfolio.fresh_covers = [cover for cover in earlier.covers if left[cover].all()]
    portfolio.run(strategies_for(rest), _LATER_WORK)
    return portfolio.incumbent


def _solve_nonuniform(problem: Problem, budget: Budget) -> tuple[TimedCovers, Bound, bool]:
    """Return a solution with levels or radio, its bound, and whether a step ran out of its time."""
    portfolio = Portfolio(problem, budget.for_fraction(0.6))  # The rest is for rounding.
    portfolio.run(strategies_for(problem), _FIRST_WORK)
    is_cut_short = portfolio.budget.spent and not portfolio.settled
    most = math.floor(portfolio.goal * (1 + _ROUNDING))
    budget.report("Rounding to whole slots", 0.6)
    kept = Counter[bytes]()
    left = problem.batteries.copy()
    solution = portfolio.incumbent
    while kept.total() < most:
        before = kept.total()
        for cover, slots in zip(solution.covers, np.floor(solution.durations + _ROUNDING), strict=True):
            _take(problem, cover, slots, kept, left)
        for index in np.argsort(-solution.durations, kind="stable"):
            if kept.total() == before or budget.spent:
                _take(problem, solution.covers[index], 1, kept, left)
        if kept.total() == before:
            _take_any(problem, kept, left)
        if kept.total() == before or budget.spent:
            break
        rest = Portfolio(problem.with_batteries(_usable(problem, left)), budget)
        rest.run(strategies_for(rest.problem), _LATER_WORK)
        solution = rest.incumbent
    return alike_together(problem, TimedCovers.of(kept)), Bound(most, portfolio.bound.prices), is_cut_short


def _take(problem: Problem, cover: Ints, slots: float, kept: Counter[bytes], left: Floats) -> None:
    """Keep the cover for as many of the slots as the batteries left can pay for."""
    awake, rates = problem.energy.column(cover)
    if (affordable := int(min(slots, (left[awake] / rates).min() + _ROUNDING))) > 0:
        kept[cover.astype(np.int32).tobytes()] += affordable
        left[awake] -= affordable * rates


def _usable(problem: Problem, left: Floats) -> Floats:
    """Return the batteries without the remains that pay for no slot of anything."""
    energy = problem.energy
    costs = energy.activities.cost
    least = costs[: energy.first_link].min()
    if energy.router is not None:
        least = min(least, costs[: energy.first_relay].min() + costs[-1])  # The last is the cost of relaying.
    return np.where(left >= least * (1 - _ROUNDING), left, 0)


def _take_any(problem: Problem, kept: Counter[bytes], left: Floats) -> None:
    """Keep one slot of a greedy cover. Sensors that it would overdraw become dearer, then drop out."""
    search = NonuniformSearch(problem)
    is_available = _usable(problem, left) > 0
    prices = 1 / np.maximum(left, 1e-9 * left.max(initial=0) + 1e-300)
    for attempt in range(_TRIES):
        if (cover := search.greedy(prices, is_available)) is None:
            return
        if not (is_overdrawn := problem.energy.rates(cover) > left * (1 + _ROUNDING / 2)).any():
            _take(problem, cover, 1, kept, left)
            return
        prices[is_overdrawn] *= 3
        is_available &= ~is_overdrawn | (attempt < _TRIES / 2)


def alike_together(problem: Problem, solution: TimedCovers) -> TimedCovers:
    """Order the covers so that each is followed by the one that wakes the fewest sensors."""
    if not solution.covers:
        return solution
    awake = [problem.energy.awake_in(cover) for cover in solution.covers]
    members = membership(TimedCovers(awake, solution.durations), problem.sensor_count)
    sizes = np.diff(members.indptr).astype(float)
    order = [0]
    for _ in awake[1:]:
        sizes[order[-1]] = np.inf
        is_awake = np.bincount(awake[order[-1]], minlength=problem.sensor_count)
        order.append(int((sizes - members @ is_awake).argmin()))
    return TimedCovers([solution.covers[index] for index in order], solution.durations[order])
