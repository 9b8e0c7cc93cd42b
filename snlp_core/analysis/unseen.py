"""Gaps where sensors are not plain discs. There the nearest sensor tells nothing, and the matrix does."""

import math
from contextlib import suppress
from dataclasses import replace

import numpy as np

from snlp_core.arrays import Flags, Points
from snlp_core.errors import InputError, OutOfTimeError
from snlp_core.geometry.frame import Frame, demanded_coverage, scenario_coverage, scenario_faces
from snlp_core.geometry.links import without_radio
from snlp_core.model.demand import Demand
from snlp_core.model.scenario import Scenario
from snlp_core.runtime.budget import UNLIMITED, Budget
from snlp_core.verifier.farthest import Gap

_MOST_STRETCH_PAST_WALLS = 4  # times the range. A wider one rarely helps, and its matrix is slow.
_PRECISION = 1.002  # of the least range. Each halving costs a matrix.
_SECONDS_TO_COUNT = 3  # It only improves a message, so it may not delay one for long.


class GapOfUnknownRange(Gap):
    """A gap whose distance is infinite only because time ran out before a range that covers was found."""


def seen_rows(scenario: Scenario, budget: Budget = UNLIMITED) -> tuple[Flags, Points, Demand | None]:
    """Flag the rows that enough charged sensors see. Also return their witnesses, and the demand."""
    (matrix, witnesses), demand = demanded_coverage(scenario, budget)
    return matrix @ (scenario.batteries > 0).astype(float) >= scenario.watchers, witnesses, demand


def share_seen(scenario: Scenario, budget: Budget = UNLIMITED) -> float:
    # Any share brings the rows' weights.
    is_seen, _, demand = seen_rows(replace(scenario, share=0.5), budget)
    assert demand is not None
    return float(demand.weights[is_seen].sum() / demand.weights.sum())


def unseen_place(scenario: Scenario, budget: Budget = UNLIMITED) -> Gap | None:
    """Return a place that lacks watchers, if no cover exists, with a range that covers or infinity.

    Whether a cover exists is always settled. The budget ends the search for the least such range.
    """
    if not len(places := _unwatched_places(scenario, UNLIMITED)):
        return None
    kind = Gap
    enough = math.inf
    try:
        blind = _blind_spots(scenario, places, budget)
        if scenario.share < 1 or not len(blind):
            enough = _range_that_covers(scenario, budget)
        if enough == math.inf and len(blind):
            places = blind
    except OutOfTimeError:
        kind = GapOfUnknownRange
    return kind(enough, 0.0, *places[len(places) // 2].tolist())


def why_no_range_helps(scenario: Scenario) -> str:
    """Say why a gap's distance is infinite."""
    if scenario.batteries.any() and not (scenario := without_radio(scenario)).batteries.any():
        return "no sensor can reach a sink"
    if not scenario.batteries.any():
        return "no sensor has any battery"
    if (charged := np.count_nonzero(scenario.batteries)) < scenario.watchers:
        return f"the sensors with any battery are only {charged:,}"
    if scenario.has_blind_sides:
        return f"at {_MOST_STRETCH_PAST_WALLS} times the range, views or obstacles still hide too much"
    return "the range would have to be too wide to work with"


def most_watchers(scenario: Scenario) -> int | None:
    """Return the most charged sensors that see one place, or None if there are too many faces to tell."""
    budget = Budget.starting_now(_SECONDS_TO_COUNT)
    with suppress(InputError, OutOfTimeError):
        build = scenario_faces if scenario.targets is None else scenario_coverage
        return int((build(scenario, budget).matrix @ (scenario.batteries > 0).astype(float)).max())
    return None


def _unwatched_places(scenario: Scenario, budget: Budget) -> Points:
    """Return the places with too few watchers, or none of them if enough is seen."""
    is_seen, witnesses, demand = seen_rows(scenario, budget)
    return witnesses[:0] if demand is not None and demand.is_met(is_seen) else witnesses[~is_seen]


def _range_that_covers(scenario: Scenario, budget: Budget) -> float:
    """Return the least range found to cover, or infinity. Raise `OutOfTimeError` if neither is known yet."""

    def covers(reach: float) -> bool:
        budget.check()
        return not len(_unwatched_places(scenario.stretched_to(reach), budget))

    if np.count_nonzero(scenario.batteries) < scenario.watchers:
        return math.inf
    short = scenario.range
    enough = 2 * short
    try:
        while not covers(enough):
            short = enough
            enough *= 2
            if scenario.has_blind_sides and enough > _MOST_STRETCH_PAST_WALLS * scenario.range:
                return math.inf
    except InputError:  # A wider range passes a limit.
        return math.inf
    with suppress(InputError, OutOfTimeError):  # What is known to cover is still true.
        while enough > short * _PRECISION:
            if covers(middle := math.sqrt(short * enough)):
                enough = middle
            else:
                short = middle
    return enough


def _blind_spots(scenario: Scenario, places: Points, budget: Budget) -> Points:
    """Return the places that lack watchers even at the widest range that is tried, whatever their height."""
    if not scenario.has_blind_sides or not scenario.ids:
        return places[:0]
    with suppress(InputError):  # A wider range may pass a limit.
        wide = replace(scenario, target_heights=None).stretched_to(_MOST_STRETCH_PAST_WALLS * scenario.range)
        frame = Frame.of(wide)
        seeing = frame.discs_of(wide, budget).seeing(frame.inward(places), budget)
        return places[seeing @ (scenario.batteries > 0).astype(float) < scenario.watchers]
    return places[:0]
