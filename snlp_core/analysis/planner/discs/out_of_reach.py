"""Whether listed places can do at all, however many sensors they get. Lengths are in the scenario's plane."""

from dataclasses import replace

import numpy as np

from snlp_core.analysis.planner.options import PlacementOptions, is_near_region
from snlp_core.analysis.planner.places import one_a_cell
from snlp_core.analysis.planner.search import NoPlanError, NoPlanReason
from snlp_core.analysis.planner.trials import Trial, try_as_given, with_added, with_fixed_region
from snlp_core.arrays import Points, distinct_points
from snlp_core.errors import InputError, OutOfTimeError
from snlp_core.limits import TOLERANCE
from snlp_core.model.scenario import Scenario
from snlp_core.model.sensors import Sensors
from snlp_core.runtime.budget import Budget
from snlp_core.verifier.farthest import Gap
from snlp_core.verifier.verdict import hardest_place, is_enough
from snlp_core.verifier.watched_share import share_reached

_REACH = 1 + TOLERANCE / 10
_CELL = 0.2  # in ranges. A first look takes one place from each, since a dense list is slow to check.


def check_reach(given: Trial, options: PlacementOptions, lifetime: float | None, budget: Budget) -> None:
    """Raise `NoPlanError` if no number of sensors at listed places gives a cover, or the lifetime."""
    scenario = with_fixed_region(given.scenario)
    if (listed := options.places_for(scenario)) is None:
        return
    places = distinct_points(listed[is_near_region(scenario, listed, scenario.range * _REACH)])[0]
    if not len(places):
        raise NoPlanError(NoPlanReason.NO_PLACE, None)
    gap = None
    if not given.lifetime:
        gap = _gap_beyond(scenario, np.concatenate([scenario.positions[scenario.batteries > 0], places]))
    if gap is None and lifetime is not None:
        gap = _gap_for_lifetime(scenario, places, lifetime, budget)
    if gap is not None:
        raise NoPlanError(NoPlanReason.OUT_OF_REACH, gap)


def _gap_beyond(scenario: Scenario, places: Points) -> Gap | None:
    """Return a point that none of the places reaches, if all of them together watch too little."""
    reach = scenario.range * _REACH
    for looked_at in (places[one_a_cell(places, _CELL * scenario.range)], places):
        occupied = replace(scenario, sensors=Sensors.of(looked_at))
        if (gap := hardest_place(occupied)).distance <= reach:
            return None
        if scenario.share < 1:
            if is_enough(scenario, share_reached(occupied, np.arange(len(looked_at)), reach)):
                return None
        elif np.hypot(*(places - [gap.x, gap.y]).T).min() > reach:
            return gap
    return gap


def _gap_for_lifetime(scenario: Scenario, places: Points, lifetime: float, budget: Budget) -> Gap | None:
    """Return the scarcest point that no place reaches, if such points rule the lifetime out."""
    if _gap_beyond(scenario, places) is None:
        return None
    try:  # A battery that lasts the whole lifetime is as good as any number of sensors at its place.
        endless = try_as_given(with_added(scenario, places, lifetime), budget.part(budget.seconds_left / 3))
    except (InputError, OutOfTimeError):
        return None  # There are too many places to solve them all at once. The search will tell.
    if not endless.rules_out(lifetime):
        return None
    is_new = np.arange(endless.problem.sensor_count) >= len(scenario.ids)
    supply = np.where(endless.problem.matrix @ is_new, np.inf, endless.problem.supply)
    place = endless.witnesses[supply.argmin()]
    return Gap(float(np.hypot(*(places - place).T).min()), 0.0, *place.tolist())
