"""A schedule in whole slots where drains differ, so that a battery holds no whole number of them.

The LP gives the bound. Its whole durations are kept, single slots are added while they fit, and what is
left is solved again.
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
from snlp_core.solvers.solution import Solution, TimedCovers

_ROUNDING = 1e-7
_FIRST_WORK, _LATER_WORK = 3.0, 0.05  # estimated seconds
_TIME_FOR_THE_LP = 0.6  # of what is left
_TRIES = 8


def solve_nonuniform_in_slots(problem: Problem, budget: Budget) -> Solution:
    """A slot is the unit of time."""
    portfolio = Portfolio(problem, budget.for_fraction(_TIME_FOR_THE_LP))
    portfolio.run(strategies_for(problem), _FIRST_WORK)
    is_cut_short, most = (
        portfolio.budget.spent and not portfolio.settled,
        math.floor(portfolio.goal * (1 + _ROUNDING)),
    )
    budget.report("Rounding to whole slots", 0.6)
    kept, left, solution = Counter[bytes](), problem.batteries.copy(), portfolio.incumbent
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
    stop = Stop.cut_short(budget) if is_cut_short or budget.spent else Stop.FINISHED
    return Solution.of(
        problem, _alike_together(problem, TimedCovers.of(kept)), Bound(most, portfolio.bound.prices), stop
    )


def _take(problem: Problem, cover: Ints, slots: float, kept: Counter[bytes], left: Floats) -> None:
    rates = problem.energy.rates(cover)
    if (affordable := int(min(slots, (left[rates > 0] / rates[rates > 0]).min() + _ROUNDING))) > 0:
        kept[cover.tobytes()] += affordable
        left -= affordable * rates


def _usable(problem: Problem, left: Floats) -> Floats:
    """Without the remains that pay for no slot of anything."""
    energy = problem.energy
    costs = energy.activities.cost
    least = costs[: energy.first_link].min()
    if energy.router is not None:
        least = min(least, costs[: energy.first_relay].min() + costs[-1])
    return np.where(left >= least * (1 - _ROUNDING), left, 0)


def _take_any(problem: Problem, kept: Counter[bytes], left: Floats) -> None:
    """One slot of a greedy cover. Sensors that it would overdraw become dearer, and then drop out."""
    search, is_available = NonuniformSearch(problem), _usable(problem, left) > 0
    prices = 1 / np.maximum(left, 1e-9 * left.max(initial=0) + 1e-300)
    for attempt in range(_TRIES):
        if (cover := search.greedy(prices, is_available)) is None:
            return None
        if not (is_overdrawn := problem.energy.rates(cover) > left * (1 + _ROUNDING / 2)).any():
            return _take(problem, cover, 1, kept, left)
        prices[is_overdrawn] *= 3
        is_available &= ~is_overdrawn | (attempt < _TRIES / 2)
    return None


def _alike_together(problem: Problem, solution: TimedCovers) -> TimedCovers:
    """Each cover is followed by the one that wakes the fewest sensors."""
    awake = [set(problem.energy.activities.sensor[cover].tolist()) for cover in solution.covers]
    waiting, order = list(range(1, len(awake))), [0] if awake else []
    while waiting:
        order.append(min(waiting, key=lambda index: len(awake[index] - awake[order[-1]])))
        waiting.remove(order[-1])
    return TimedCovers([solution.covers[index] for index in order], solution.durations[order])
