"""The baseline: no sensor ever sleeps, so a place goes dark when its largest battery runs out."""

from typing import NamedTuple

import numpy as np

from snlp_core.arrays import Floats, Ints
from snlp_core.runtime.budget import Budget
from snlp_core.solvers.problem import Problem
from snlp_core.solvers.routing import barring
from snlp_core.solvers.solution import NO_COVERS, TimedCovers

_EMPTY = 1e-12  # of a battery


class AllOn(NamedTuple):
    plain: Problem
    """A uniform problem, whose batteries say how long each sensor watches."""
    routed: TimedCovers
    """With radio: the covers, from one death to the next."""


def all_on(problem: Problem, budget: Budget, until: float = 0.0, *, in_whole_slots: bool = False) -> AllOn:
    """Run every sensor at its widest level. With radio, go on until no cover is left and `until` is past.

    Messages take the paths of least energy among the living. A sensor that is cut off stops watching.
    """

    def whole(times: Floats) -> Floats:
        return np.floor(times * (1 + _EMPTY)) if in_whole_slots else times

    if problem.energy.is_uniform:
        return AllOn(problem, NO_COVERS)
    if problem.energy.router is None:
        return AllOn(problem.at_widest(whole(problem.batteries)), NO_COVERS)
    left = problem.batteries.copy()
    lasts = np.zeros(problem.sensor_count)
    time = 0.0
    widest = problem.at_widest(left)
    covers = list[Ints]()
    durations = list[float]()
    while not (covers and budget.spent):
        tree = problem.energy.router.tree(np.ones(len(left)), barring(left > _EMPTY * problem.batteries))
        is_on = np.isfinite(tree.costs)
        if not is_on.any() or (time >= until and not widest.is_covered_by(is_on)):
            break
        widest_options = (np.flatnonzero(is_on) + 1) * len(problem.energy.levels) - 1
        cover = problem.energy.routed(widest_options, tree.link_of)
        rates = problem.energy.rates(cover)
        run_times = whole(left[is_on] / rates[is_on])
        if not (duration := float(run_times.min())):
            left[np.flatnonzero(is_on)[run_times == 0]] = 0  # They cannot last another slot.
            continue
        covers.append(cover)
        durations.append(duration)
        left -= duration * rates
        lasts[is_on] = time = time + duration
    return AllOn(problem.at_widest(lasts), TimedCovers(covers, np.array(durations)))


def first_dark(problem: Problem) -> tuple[float, int]:
    """Return when too little is watched, and the row whose loss decides it."""
    times = dark_times(problem)
    if problem.demand is None:
        return float(times.min()), int(times.argmin())
    order = np.argsort(times, kind="stable")
    bearable = int(np.cumsum(problem.demand.weights[order]).searchsorted(problem.demand.allowance, "right"))
    row = int(order[min(bearable, len(order) - 1)])
    return float(times[row]), row


def dark_times(problem: Problem) -> Floats:
    """Return, for each row, when too few of its sensors are left."""
    starts = problem.matrix.indptr
    watched = starts[1:] > starts[:-1]
    times = np.zeros(problem.row_count)
    if problem.watchers > 1:
        # One whole number for an entry's row and its battery's rank sorts many times faster than the pair.
        sizes, rank = np.unique(problem.batteries, return_inverse=True)
        keys = np.repeat(np.arange(problem.row_count) * len(sizes), np.diff(starts))
        keys += rank[problem.matrix.indices]
        keys.sort()
        times[watched] = sizes[keys[starts[1:][watched] - problem.watchers] % len(sizes)]
    elif watched.any():
        times[watched] = np.maximum.reduceat(problem.batteries[problem.matrix.indices], starts[:-1][watched])
    return times
