"""Where taking turns gains little: the places that too few sensors reach."""

from typing import NamedTuple

import numpy as np

from snlp_core.arrays import Points
from snlp_core.solvers.problem import Problem

_LITTLE_GAIN = 1.5 * (1 - 1e-6)
# A gain of up to so much is little too, if the typical place has so many times the supply.
_MODEST_GAIN = 2.0
_PLENTY = 3.0
_MOST_ROWS = 500


class ThinSpot(NamedTuple):
    places: Points
    """One for each set of sensors that is as scarce as the scarcest."""
    watchers: int
    supply: float


def thin_spot(problem: Problem, witnesses: Points, always_on: float) -> ThinSpot | None:
    """Return the bottleneck of a full-coverage problem if it is hardly better than all sensors always on."""
    supply = float(problem.supply.min())
    watchers = np.diff(problem.narrowest.indptr)
    is_modest = supply <= _MODEST_GAIN * always_on and np.median(problem.supply) >= _PLENTY * supply
    if not supply or not (supply < _LITTLE_GAIN * always_on or is_modest):
        return None
    fewest = int(watchers[problem.bottleneck])
    alike = np.flatnonzero((problem.supply <= supply * (1 + 1e-9)) & (watchers == fewest))[:_MOST_ROWS]
    row_of_set = {frozenset(problem.sensors_of(row).tolist()): row for row in alike[::-1]}
    return ThinSpot(witnesses[sorted(row_of_set.values())], fewest, supply)
