"""Greedy set multicover: layouts built one sensor at a time, each where it removes most deficit."""

import math

import numpy as np

from snlp_core import limits
from snlp_core.analysis.planner.discs.instance import Deficits, DiscInstance
from snlp_core.analysis.planner.places import NOWHERE, ListedPlaces
from snlp_core.analysis.planner.trials import Trial
from snlp_core.arrays import Floats, Points
from snlp_core.geometry.footprints import Discs
from snlp_core.runtime.budget import Budget

_NO_GAIN = 1e-9
_SWAP_ROUNDS = 3  # Each costs a pass over the sensors, and gains less than the last.
_MOST_RAISES = 60  # of the lifetime, in the search for a deficit that left-over sensors can close
_RAISE = 1.1  # A larger factor takes fewer raises, but spreads the sensors less evenly.
_WORTH_A_HONEYCOMB = 12  # sensors. With fewer, the outline spoils the pattern.


class _Gains:
    """What one more sensor would do at each place, kept up to date as sensors come and go."""

    def __init__(self, instance: DiscInstance, deficits: Deficits, places: Points, budget: Budget) -> None:
        self.weights = deficits.weights
        self.deficit = deficits.amounts.copy()
        self._is_partial = instance.is_partial
        self.by_point = Discs(places, 1.0).seeing(deficits.points, budget)
        self._by_place = self.by_point.tocsc()
        self.gains = self.by_point.T @ (self.weights * _worth(self.deficit, self._is_partial))

    def add(self, place: int, sensors: int = 1) -> None:
        rows = self._by_place.indices[self._by_place.indptr[place] : self._by_place.indptr[place + 1]]
        before = _worth(self.deficit[rows], self._is_partial)
        self.deficit[rows] -= sensors
        change = self.weights[rows] * (_worth(self.deficit[rows], self._is_partial) - before)
        self.gains += self.by_point[rows].T @ change


def _worth(deficit: Floats, is_partial: bool) -> Floats:
    """Return what one more sensor is worth to each point. Under full coverage the neediest count most."""
    return np.clip(deficit, 0, 1) if is_partial else np.ceil(np.maximum(deficit, 0))


def usefulness(instance: DiscInstance, deficits: Deficits, layout: Points) -> Floats:
    """Return, for each sensor of the layout, the worth that the points would lose without it."""
    seeing = Discs(layout, 1.0).seeing(deficits.points)
    without_one = deficits.amounts - np.diff(seeing.indptr) + 1
    return seeing.T @ (deficits.weights * _worth(without_one, instance.is_partial))


def first_layout(instance: DiscInstance, lifetime: float, budget: Budget) -> Points:
    """Close the deficits greedily, from nothing or from a honeycomb, which pays on a wide, empty area."""
    layout = _filled(instance, NOWHERE, lifetime, budget)
    if isinstance(instance.places, ListedPlaces) or instance.is_partial or len(layout) < _WORTH_A_HONEYCOMB:
        return layout
    honeycomb = instance.places.honeycomb(instance.deficits(lifetime).points)
    if len(honeycomb) >= len(layout):
        return layout
    return min(layout, _filled(instance, honeycomb, lifetime, budget), key=len)


def _filled(instance: DiscInstance, layout: Points, lifetime: float, budget: Budget) -> Points:
    """Add sensors until no deficit and no short face is left, as far as the places allow."""
    while True:
        room = limits.PLANNED_SENSORS.most // instance.bundle + 1 - len(layout)
        deficits = instance.deficits(lifetime).after(layout)
        more = _picks(instance, deficits, room, instance.allowance(lifetime), budget)
        layout = np.concatenate([layout, more])
        if len(more) >= room or not len(short_faces := instance.add_short_faces(layout, lifetime, budget)):
            return layout
        if not len(_picks(instance, instance.deficits_at(short_faces, lifetime).after(layout), 1, 0, budget)):
            return layout  # No allowed place reaches them.


def extended(instance: DiscInstance, layout: Points, count: int, lifetime: float, budget: Budget) -> Points:
    """Add sensors up to `count`. Once `lifetime` has no deficit left, they serve a longer one."""
    for raises in range(_MOST_RAISES):
        more = _picks(instance, instance.deficits(lifetime).after(layout), count - len(layout), 0, budget)
        layout = np.concatenate([layout, more])
        if len(layout) >= count:
            return layout
        lifetime = max(lifetime + instance.battery, lifetime * _RAISE ** (1 + raises // 5))
    # The places reach only faces that hold no demand point, so repeat any of them up to the count.
    return np.resize(layout if len(layout) else instance.places.near(instance.demand.points), (count, 2))


def extended_by_prices(
    instance: DiscInstance, layout: Points, trial: Trial, more: int, budget: Budget
) -> Points:
    """Add up to `more` sensors at the faces that only high-priced sensors watch, which limit the trial."""
    matrix = trial.problem.matrix
    prices = trial.solution.prices
    if not matrix.nnz:
        return layout
    watched = np.flatnonzero(np.diff(matrix.indptr))
    costs = np.minimum.reduceat(prices[matrix.indices], matrix.indptr[watched])
    faces = Deficits(instance.frame.inward(trial.witnesses[watched]), costs, np.ones(len(costs)))
    return np.concatenate([layout, _picks(instance, faces.take(costs > _NO_GAIN), more, 0, budget)])


def _picks(
    instance: DiscInstance, deficits: Deficits, most: float, allowance: float, budget: Budget
) -> Points:
    """Pick up to `most` places. Under full coverage, each is the best in reach of the neediest point."""
    if most <= 0 or not len(deficits.points) or not len(places := instance.places.near(deficits.points)):
        return NOWHERE
    state = _Gains(instance, deficits, places, budget)
    picks = list[int]()
    starts = state.by_point.indptr
    members = state.by_point.indices
    out_of_reach = np.where(np.diff(starts) > 0, 0, math.inf)
    while len(picks) < most and state.weights @ np.maximum(state.deficit, 0) > allowance:
        budget.check()
        if instance.is_partial:
            place = int(state.gains.argmax())
        elif (urgency := state.deficit - out_of_reach).max() > 0:
            neediest = int(urgency.argmax())
            near = members[starts[neediest] : starts[neediest + 1]]
            place = int(near[state.gains[near].argmax()])
        else:
            break
        if state.gains[place] <= _NO_GAIN:
            break
        state.add(place)
        picks.append(place)
    return places[picks]


def swapped(instance: DiscInstance, deficits: Deficits, layout: Points, budget: Budget) -> Points:
    """Move each sensor in turn to the place where it does most (swap local search)."""
    if not len(deficits.points):
        return layout
    places = np.concatenate([layout, instance.places.near(deficits.points)])
    state = _Gains(instance, deficits, places, budget)
    picks = list(range(len(layout)))
    for place in picks:
        state.add(place)
    for _ in range(_SWAP_ROUNDS):
        before = list(picks)
        for sensor, place in enumerate(before):
            budget.check()
            state.add(place, -1)
            if state.gains.max() > state.gains[place] + _NO_GAIN:
                picks[sensor] = int(state.gains.argmax())
            state.add(picks[sensor])
        if picks == before:
            break
    return places[picks]
