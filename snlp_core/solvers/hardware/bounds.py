"""Upper bounds on the lifetime with sleep drain and warm-ups. docs/algorithm.md has the proofs."""

import math

import numpy as np

from snlp_core.arrays import Floats, Indices
from snlp_core.solvers.hardware.overheads import Overheads
from snlp_core.solvers.problem import Problem

_ROWS_TRIED = 10  # They are ranked by an estimate. More seldom tighten the bound.
_ROUNDING = 1e-7  # of the slots in a lifetime


def upper_bound(problem: Problem, overheads: Overheads, prices: Floats) -> float:
    """Return the least of the bounds. At `prices`, every cover costs at least 1."""
    bound = min(_from_prices(problem, overheads, it) for it in (prices, problem.bottleneck_bound().prices))
    if bound and problem.energy.is_uniform and problem.demand is None:
        bound = min(bound, _from_places(problem, overheads, bound))
    if not overheads.in_whole_slots:
        return bound
    if problem.energy.is_uniform:
        bound = min(bound, float(prices @ np.floor(problem.batteries * (1 + _ROUNDING))))
    return float(math.floor(bound * (1 + _ROUNDING)))


def _from_prices(problem: Problem, overheads: Overheads, prices: Floats) -> float:
    """Return a bound that leaves out the warm-ups: the sensors retire in turn, each worth its price."""
    batteries = problem.batteries
    without_sleep = float(prices @ batteries)
    least_drain = problem.energy.least_drain
    if overheads.sleep.max(initial=0) >= least_drain:
        return without_sleep
    order = _by_shelf_life(batteries, overheads.sleep)
    time = 0.0
    for sensor in order[prices[order] > 0].tolist():
        sleep = overheads.sleep[sensor]
        price = prices[sensor]
        time += price * (batteries[sensor] - sleep * time) / (1 - sleep / least_drain + sleep * price)
    return min(time, without_sleep)


def _from_places(problem: Problem, overheads: Overheads, lifetime: float) -> float:
    """Return a bound from the places that are scarcest if their sensors sleep for half of `lifetime`."""
    estimates = problem.matrix @ np.maximum(
        problem.batteries - overheads.warm_up - overheads.sleep * lifetime / 2, 0
    )
    scarcest = np.argsort(estimates, kind="stable")[:_ROWS_TRIED]
    return min(_longest_watch(problem, overheads, problem.sensors_of(row)) for row in scarcest)


def _longest_watch(problem: Problem, overheads: Overheads, sensors: Indices) -> float:
    """Return how long these sensors can watch one place. Each has a try as the first, with no warm-up."""
    sleep = overheads.sleep[sensors]
    after_warm_up = np.maximum(problem.batteries[sensors] - overheads.warm_up, 0)
    ends = problem.batteries[sensors].copy()
    for turn in _by_shelf_life(after_warm_up, sleep):
        gains = np.maximum(after_warm_up[turn] - sleep[turn] * ends, 0)
        gains[turn] = 0
        ends += gains
    longest = float(ends.max(initial=0))
    if not overheads.in_whole_slots:
        return longest
    as_the_first, later = (
        np.floor(it * (1 + _ROUNDING)) for it in (problem.batteries[sensors], after_warm_up)
    )
    return min(longest, float(later.sum() + (as_the_first - later).max(initial=0)))


def _by_shelf_life(batteries: Floats, sleep: Floats) -> Indices:
    """Order the sensors by how soon sleep alone would empty them."""
    shelf_lives = np.divide(batteries, sleep, out=np.full(len(sleep), np.inf), where=sleep > 0)
    return np.argsort(shelf_lives, kind="stable")
