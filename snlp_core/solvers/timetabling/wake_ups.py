"""The same lifetime with fewer wake-ups, for a solution in whole slots.

Similar covers are put next to each other. Then each cover in turn is chosen anew, favouring the
sensors that are awake before and after it. For full covers `long_watches.py` follows. Last, sensors
with battery to spare stay on through their *naps*, the breaks between two of their intervals.
"""

from collections.abc import Callable

import numpy as np
from scipy.sparse import csr_array

from snlp_core.arrays import Floats, Indices, Ints
from snlp_core.runtime.budget import Budget
from snlp_core.solvers.energy import Drains
from snlp_core.solvers.pricing.local_search import cheap_cover
from snlp_core.solvers.pricing.partial_search import PartialSearch
from snlp_core.solvers.problem import Problem
from snlp_core.solvers.solution import TimedCovers
from snlp_core.solvers.timetabling.long_watches import with_long_watches

_COST_BY_NEIGHBOURS = np.array([1.15, 0.15, 0.01])
"""The cost of a sensor that is awake in none, one or both of the neighbouring covers."""
_UNAFFORDABLE = 1e9
# A longer search saves more wake-ups, and never changes the lifetime.
_STEPS = 60
_MOST_SWEEPS = 40
_MOST_IDLE_SWEEPS = 6
_MOST_ENTRIES_SWEPT = 1e9  # of the matrix, times covers, over all sweeps
_NOBODY = np.empty(0, np.int32)

_Search = Callable[[Floats, Ints, int], Ints | None]
"""A cheap cover from costs, a cover to start with, and a seed."""


def with_few_wake_ups(problem: Problem, solution: TimedCovers, span: float, budget: Budget) -> TimedCovers:
    """Return an equally long solution with fewer wake-ups. Watches change by `span` slots at a time."""
    if len(solution.covers) < 2:
        return solution
    search = _search_for(problem)
    random = np.random.default_rng(0)
    idle = 0
    best = solution = _in_good_order(solution, problem.sensor_count, budget)
    sweeps = min(_MOST_SWEEPS, 1 + int(_MOST_ENTRIES_SWEPT / (problem.matrix.nnz * len(solution.covers))))
    for _ in range(sweeps):
        solution = _chosen_anew(problem, solution, search, random, budget)
        solution = _in_good_order(solution, problem.sensor_count, budget)
        idle += 1
        if wake_ups(solution) < wake_ups(best):
            best = solution
            idle = 0
        if idle == _MOST_IDLE_SWEEPS or budget.spent:
            break
    if problem.demand is None:
        best = with_long_watches(problem, best, span, budget)
    return _without_naps(best, problem.batteries)


def wake_ups(solution: TimedCovers) -> int:
    before = [_NOBODY, *solution.covers]
    return sum(len(np.setdiff1d(now, last, True)) for now, last in zip(solution.covers, before, strict=False))


def _search_for(problem: Problem) -> _Search:
    if problem.demand is None:
        return lambda costs, _, seed: cheap_cover(problem, costs, _STEPS, seed)
    search = PartialSearch(problem)
    return lambda costs, start, seed: search.cover(costs, start, _STEPS, seed)


def membership(solution: TimedCovers, sensor_count: int) -> csr_array:
    starts, sensors, _ = Drains.uniform(solution.covers)
    shape = len(solution.covers), sensor_count
    return csr_array((np.ones(len(sensors), np.int32), sensors, starts), shape=shape)


def _in_good_order(solution: TimedCovers, sensor_count: int, budget: Budget) -> TimedCovers:
    """Reverse stretches of the order (2-opt) while that gives neighbours more sensors in common."""
    members = membership(solution, sensor_count)
    count = len(solution.covers)
    shared = np.zeros((count + 1, count + 1), int)  # The last is the empty cover before and after all.
    shared[:count, :count] = (members @ members.T).toarray()
    tour: Indices = np.array([count, *range(count), count])
    is_improving = True
    while is_improving and not budget.spent:
        is_improving = False
        for first in range(1, count):
            before = tour[first - 1]
            lasts = tour[first:-1]
            afters = tour[first + 1 :]
            gains = (
                shared[before, lasts]
                + shared[tour[first], afters]
                - shared[before, tour[first]]
                - shared[lasts, afters]
            )
            if gains.max() > 0:
                end = first + int(gains.argmax()) + 1
                tour[first:end] = tour[first:end][::-1].copy()
                is_improving = True
    return TimedCovers([solution.covers[index] for index in tour[1:-1]], solution.durations[tour[1:-1]])


def _chosen_anew(
    problem: Problem, solution: TimedCovers, search: _Search, random: np.random.Generator, budget: Budget
) -> TimedCovers:
    """Replace each cover by one that is more like its two neighbours, unless that adds wake-ups."""
    count = problem.sensor_count
    covers = [_NOBODY, *solution.covers, _NOBODY]
    left = problem.batteries - solution.on_time(count)
    for place, slots in enumerate(solution.durations, 1):
        if budget.spent:
            break
        old = covers[place]
        left[old] += slots
        neighbours = np.bincount(np.concatenate([covers[place - 1], covers[place + 1]]), minlength=count)
        costs = _COST_BY_NEIGHBOURS[neighbours] * random.uniform(0.9, 1.1, count)
        new = search(np.where(left >= slots, costs, _UNAFFORDABLE), old, int(random.integers(2**30)))
        if new is not None and left[new].min() >= slots:
            new = np.union1d(new, np.flatnonzero((neighbours == 2) & (left >= slots))).astype(np.int32)
            if (1 - neighbours[new]).sum() <= (1 - neighbours[old]).sum():
                covers[place] = new
        left[covers[place]] -= slots
    return TimedCovers(covers[1:-1], solution.durations)


def _without_naps(solution: TimedCovers, batteries: Floats) -> TimedCovers:
    """Keep sensors with battery to spare awake between their watches, the shortest naps first."""
    awake = membership(solution, len(batteries)).T.toarray().astype(bool)
    times = np.concatenate([[0], np.cumsum(solution.durations)])
    left = batteries - solution.on_time(len(batteries))
    for sensor in np.flatnonzero(awake.any(axis=1) & (left >= 1)):
        places = np.flatnonzero(awake[sensor])
        naps = times[places[1:]] - times[places[:-1] + 1]
        by_length = np.argsort(naps, kind="stable")
        for nap in by_length[np.cumsum(naps[by_length]) <= left[sensor]]:
            awake[sensor, places[nap] : places[nap + 1]] = True
    return TimedCovers([np.flatnonzero(column).astype(np.int32) for column in awake.T], solution.durations)
