"""Whether listed places can do at all, however many sensors they get. Lengths are in the scenario's plane."""

from copy import copy
from dataclasses import replace

import numpy as np
import shapely

from snlp_core.analysis.planner.options import PlacementOptions
from snlp_core.analysis.planner.places import one_a_cell
from snlp_core.analysis.planner.search import NoPlanReason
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


def why_hopeless(
    given: Trial, options: PlacementOptions, lifetime: float | None, budget: Budget
) -> tuple[NoPlanReason | None, Gap | None]:
    """Return why no number of sensors gives a cover, or the lifetime, if that is so; and where it fails."""
    scenario = with_fixed_region(given.scenario)
    if (listed := options.places_for(scenario)) is None:
        return None, None
    if not len(places := _useful_places(scenario, listed)):
        return NoPlanReason.NO_PLACE, None
    gap = None
    if not given.lifetime:
        gap = _gap_beyond(scenario, np.concatenate([scenario.positions[scenario.batteries > 0], places]))
    if gap is None and lifetime is not None:
        gap = _gap_for_lifetime(scenario, places, lifetime, budget)
    return (None, None) if gap is None else (NoPlanReason.OUT_OF_REACH, gap)


def _useful_places(scenario: Scenario, places: Points) -> Points:
    """Return the distinct places that reach some of what must be watched."""
    region = copy(scenario.region)  # Threads may share it, and it is prepared in place.
    shapely.prepare(region)
    is_useful = shapely.dwithin(region, shapely.points(places), scenario.range * _REACH)
    return distinct_points(places[is_useful])[0]


def _gap_beyond(scenario: Scenario, places: Points) -> Gap | None:
    """Return a point that none of the places reaches, if all of them together watch too little."""
    reach = scenario.range * _REACH
    for looked_at in (places[one_a_cell(places, _CELL * scenario.range)], places):
        occupied = replace(scenario, sensors=Sensors.of(looked_at))
        if (gap := hardest_place(occupied)).distance <= reach:
            return None
        if scenario.share == 1 and np.hypot(*(places - [gap.x, gap.y]).T).min() > reach:
            return gap
        if scenario.share < 1 and is_enough(
            scenario, share_reached(occupied, np.arange(len(looked_at)), reach)
        ):
            return None
    return gap


def _gap_for_lifetime(scenario: Scenario, places: Points, lifetime: float, budget: Budget) -> Gap | None:
    """Return the scarcest point that no place reaches, if such points rule the lifetime out."""
    if _gap_beyond(scenario, places) is None:
        return None
    try:
        endless = try_as_given(with_added(scenario, places, lifetime), budget.part(budget.seconds_left / 3))
    except (InputError, OutOfTimeError):
        return None  # There are too many places to solve them all at once. The search will tell.
    if not endless.rules_out(lifetime):
        return None
    is_new = np.arange(endless.problem.sensor_count) >= len(scenario.ids)
    supply = np.where(endless.problem.matrix @ is_new, np.inf, endless.problem.supply)
    place = endless.witnesses[supply.argmin()]
    return Gap(float(np.hypot(*(places - place).T).min()), 0.0, *place.tolist())
