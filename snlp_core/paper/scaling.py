"""Step 5: how much to shorten each partition's schedule, so that together they overdraw no battery.

Always paper ≤ tight ≤ optimal.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from snlp_core.arrays import Floats
from snlp_core.model.schedule import Schedule
from snlp_core.model.settings import Settings
from snlp_core.paper.combine import energy_spent
from snlp_core.paper.partition import Partition
from snlp_core.paper.snap import Snapping
from snlp_core.paper.tilings import shortening
from snlp_core.runtime.budget import Budget
from snlp_core.solvers.linear import INFINITY, new_lp, no_entries, solve_lp

_GRID_POINTS_A_ROUND = 200  # More takes fewer rounds, and makes each LP larger.


class Loads(NamedTuple):
    """What the unscaled partitions ask of the batteries. Equal partitions appear once."""

    shift_counts: Floats
    lifetimes: Floats
    drain: Floats
    """A row for each partition and a column for each grid point: the fraction of its battery that it uses."""


class Scaling(NamedTuple):
    loads: Loads
    paper_factor: float
    """(1 − ε)/k, or for a k by hand 1 over the most uses."""
    factors: Floats


def scale(
    schedules: Sequence[Schedule],
    partitions: Sequence[Partition],
    snapping: Snapping,
    settings: Settings,
    budget: Budget,
) -> Scaling:
    batteries = snapping.batteries
    spent = np.array([energy_spent(schedule, snapping) for schedule in schedules])
    loads = Loads(
        shift_counts=np.array([len(partition.shifts) for partition in partitions], float),
        lifetimes=np.array([schedule.lifetime for schedule in schedules]),
        drain=np.divide(spent, batteries, out=spent, where=batteries > 0),
    )
    paper_factor = shortening(settings)
    return Scaling(loads, paper_factor, factors_for(settings.scaling, loads, paper_factor, budget))


def factors_for(scaling: str, loads: Loads, paper_factor: float, budget: Budget) -> Floats:
    """Return a factor for each partition, summed over the shifts that have it."""
    if scaling == "paper":
        return _standing_in(loads.shift_counts * paper_factor, loads)
    tight = _as_large_as_allowed(loads.shift_counts, loads)
    if scaling == "tight" or not tight.any():
        return tight
    return max(tight, _best_weights(loads, tight, budget), key=lambda factors: factors @ loads.lifetimes)


def _standing_in(factors: Floats, loads: Loads) -> Floats:
    """Give the turns of partitions with no schedule to the others, as far as batteries allow."""
    has_schedule = loads.lifetimes > 0
    if has_schedule.all() or not has_schedule.any():
        return factors
    all_turns = factors * (factors.sum() / factors[has_schedule].sum())
    return np.minimum(all_turns, _as_large_as_allowed(factors, loads))


def _as_large_as_allowed(factors: Floats, loads: Loads) -> Floats:
    heaviest = (factors @ loads.drain).max(initial=0)
    return factors / heaviest if heaviest else 0 * factors


def _best_weights(loads: Loads, start: Floats, budget: Budget) -> Floats:
    """Maximise weights · lifetimes subject to weights · drain ≤ 1, adding rows as they are violated."""
    lp = new_lp()
    count = len(start)
    most = np.divide(1, loads.drain.max(axis=1), out=np.zeros(count), where=loads.lifetimes > 0)
    lp.addCols(count, -loads.lifetimes / loads.lifetimes.max(), np.zeros(count), most, *no_entries(count))
    weights = start
    added = np.zeros(loads.drain.shape[1], bool)
    while solve_lp(lp, budget):
        weights = np.maximum(lp.getSolution().col_value, 0)
        drain = np.where(added, 0, weights @ loads.drain)
        heaviest = np.argsort(-drain, kind="stable")[:_GRID_POINTS_A_ROUND]
        if not len(overdrawn := heaviest[drain[heaviest] > 1 + 1e-9]):
            break
        added[overdrawn] = True
        for grid_point in overdrawn:
            lp.addRow(
                -INFINITY, 1, count, np.arange(count, dtype=np.int32), loads.drain[:, grid_point].copy()
            )
    return _as_large_as_allowed(weights, loads)
