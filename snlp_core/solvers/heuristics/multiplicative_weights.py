"""Multiplicative weights: run cheap covers for short time steps, at prices that grow as batteries drain.

A *pass* builds one solution. Later ones have shorter steps, and start from the prices learnt so far.
This gives the first solutions under a share, and with levels or radio. For full covers it pays only on a
dense matrix: a fifth more lifetime on a half-full one of 500 × 1,000, none on the samples.
"""

from collections.abc import Callable, Generator, Sequence
from functools import partial
from typing import NamedTuple

import numpy as np

from snlp_core.arrays import Flags, Floats, Ints
from snlp_core.solvers.heuristics.bitset_greedy import BitsetGreedy, is_dense
from snlp_core.solvers.master import Master
from snlp_core.solvers.portfolio import Portfolio, Strategy
from snlp_core.solvers.pricing.nonuniform_search import NonuniformSearch
from snlp_core.solvers.pricing.partial_search import PartialSearch
from snlp_core.solvers.solution import TimedCovers

_NEARLY_ALL = 1 - 1e-9
_NEGLIGIBLE = 1e-3  # of the pass's lifetime
_WORK_A_TURN = 0.02  # Shorter turns let other strategies in sooner, and offer more often.

_FindCover = Callable[[Floats, Flags, Sequence[Ints]], tuple[Ints | None, float]]
"""From prices, the available sensors and the pass's covers so far, to a cheap cover and the work."""


class _Tuning(NamedTuple):
    steepness: float
    """An empty battery costs e to this power times a full one. Steeper drains evenly, by larger covers."""
    learning: float
    """The part of a pass's mean rise in price that later passes start with. More adapts fast, and swings."""
    charge: float
    """The part of the work that is reported, since a pass shows its gain only when it ends."""
    offers_early: bool = True
    """Whether unfinished passes, and covers that gain nothing, are offered."""
    stops_at_goal: bool = False
    may_pause_at_first: bool = True
    """Whether other strategies get a turn before there is any solution."""
    most_negligible: float = np.inf
    """A pass ends after so many steps that add next to nothing."""


_DENSE = _Tuning(steepness=0.7, learning=1.5, charge=0.08, offers_early=False)
_PARTIAL = _Tuning(steepness=2.0, learning=0.5, charge=0.3, may_pause_at_first=False, most_negligible=1)
_NONUNIFORM = _Tuning(steepness=3.0, learning=0.4, charge=0.3, stops_at_goal=True, most_negligible=10)


def dense_passes(portfolio: Portfolio) -> Strategy:
    """Run passes of small full covers on a dense matrix, where a handful of sensors watches everything.

    Each pass ends on larger covers, once few sensors are left. An LP over all passes can do without those.
    """
    if not is_dense(portfolio.problem):
        return
    yield 2e-3
    greedy = BitsetGreedy(portfolio.problem)
    learnt = np.zeros(portfolio.problem.sensor_count)
    pool = Master(portfolio.problem, portfolio.bound.value)

    def find(
        tries: int, random: np.random.Generator, prices: Floats, is_available: Flags, _: Sequence[Ints]
    ) -> tuple[Ints | None, float]:
        return greedy.cover(np.where(is_available, prices, np.inf), random.random(tries))

    for steps, tries in ((1, 2), (1, 4), (2, 4), (3, 8), (4, 16)):
        if portfolio.lifetime > 0.75 * portfolio.goal:
            return  # Scarce rows decide the rest, and other strategies are better at those.
        find_cover = partial(find, tries, np.random.default_rng(tries))
        found = yield from _one_pass(portfolio, _DENSE, find_cover, np.exp(learnt), learnt, steps)
        if tries > 2 and found.lifetime < 0.85 * portfolio.lifetime:
            return
        pool.add(found.covers)
        if steps > 2 and (best := pool.solve_afresh(portfolio.budget)):
            portfolio.offer(best, to_master=False)
            yield pool.work * _DENSE.charge


def partial_passes(portfolio: Portfolio, until: Callable[[], bool]) -> Strategy:
    """Run passes of partial covers, which spend the allowance wherever batteries run low.

    The first is greedy. Later ones improve each cover by more and more swaps. `until` is asked after each.
    """
    problem = portfolio.problem
    search = PartialSearch(problem)
    learnt = np.log(portfolio.bound.prices / portfolio.bound.prices.mean() + 0.15)
    typical = float(np.median(problem.batteries[problem.is_useful]))

    def find(
        swaps: int, prices: Floats, is_available: Flags, covers: Sequence[Ints]
    ) -> tuple[Ints | None, float]:
        costs = np.where(is_available, prices, np.inf)
        moves = swaps * len(covers[-1]) if covers else 0
        return search.cover(costs, np.empty(0, np.int32), moves, seed=len(covers)), search.work

    for steps, swaps in ((1, 0), (2, 1), (3, 2), (4, 4), (6, 6), (8, 8), (12, 12), (16, 16)):
        # The first pass has some 200 covers at most.
        longest = max(typical, portfolio.bound.value / 200) / steps
        floors = (longest, longest / 2, longest / 4, longest / 8, 0.0)
        yield from _one_pass(portfolio, _PARTIAL, partial(find, swaps), np.exp(learnt), learnt, steps, floors)
        if until():
            return


def nonuniform_passes(portfolio: Portfolio) -> Strategy:
    """Run passes of greedy covers with levels or routes, each from the prices of the best bound so far."""
    search = NonuniformSearch(portfolio.problem)
    learnt = np.zeros(portfolio.problem.sensor_count)

    def find(prices: Floats, is_available: Flags, _: Sequence[Ints]) -> tuple[Ints | None, float]:
        return search.greedy(prices, is_available), search.work

    for steps in (1, 2, 3, 4, 6, 8, 12, 16):
        proven = portfolio.bound.prices
        prices = (proven / proven.max() + 0.05) * np.exp(learnt - learnt.max())
        negligible = _NEGLIGIBLE / steps
        yield from _one_pass(portfolio, _NONUNIFORM, find, prices, learnt, steps, negligible=negligible)


def _one_pass(
    portfolio: Portfolio,
    tuning: _Tuning,
    find_cover: _FindCover,
    prices: Floats,
    learnt: Floats,
    steps: int,
    floors: Sequence[float] = (0.0,),
    negligible: float = _NEGLIGIBLE,
) -> Generator[float, None, TimedCovers]:
    """Build, offer and return one solution. `learnt` gains the mean rise in log price.

    A step spends at most 1/`steps` of a battery, or the floor if that is more. A sensor with less than the
    floor left would cut its cover short, so it waits until no cover is left and the next floor applies.
    """
    batteries = portfolio.problem.batteries
    left = batteries.copy()
    strain = np.zeros(len(batteries))
    covers: list[Ints] = []
    durations: list[float] = []
    lifetime = work = 0.0
    for floor in floors:
        longest = np.maximum(batteries / steps, floor)
        negligible_steps = 0
        while not (covers and portfolio.budget.spent):
            drained = 1 - left / np.maximum(batteries, 1e-300)
            is_available = (drained < _NEARLY_ALL) & (left >= floor * _NEARLY_ALL)
            cover, seconds = find_cover(prices * np.exp(tuning.steepness * drained), is_available, covers)
            work += seconds
            if cover is None:
                break
            awake, rates = portfolio.problem.energy.column(cover)
            duration = float((np.minimum(left[awake], longest[awake]) / rates).min())
            if tuning.stops_at_goal:
                duration = min(duration, portfolio.goal - lifetime)
            covers.append(cover)
            durations.append(duration)
            lifetime += duration
            left[awake] -= duration * rates
            strain += duration * drained
            negligible_steps += not floor and duration < negligible * lifetime
            if negligible_steps == tuning.most_negligible:
                break
            if tuning.stops_at_goal and lifetime >= portfolio.goal * _NEARLY_ALL:
                break
            may_pause = tuning.may_pause_at_first or portfolio.lifetime
            if work > _WORK_A_TURN and may_pause and not portfolio.budget.spent:
                if tuning.offers_early:
                    so_far = TimedCovers(covers.copy(), np.array(durations))
                    portfolio.offer(so_far, to_master=not portfolio.lifetime)
                yield work * tuning.charge
                work = 0.0
    solution = TimedCovers(covers, np.array(durations))
    if covers:
        is_wanted = tuning.offers_early or lifetime > portfolio.lifetime
        portfolio.offer(solution, to_master=is_wanted)
        learnt += tuning.learning * tuning.steepness * strain / lifetime
    yield work * tuning.charge
    return solution
