"""The ways out when too much is beyond every sensor: more range, a smaller region, or a smaller share."""

import math
from dataclasses import replace

import numpy as np
import shapely

from snlp_core.analysis.unseen import seen_rows, share_seen, unseen_place, why_no_range_helps
from snlp_core.errors import InputError
from snlp_core.geometry.footprints import polygons_of
from snlp_core.geometry.frame import Frame
from snlp_core.geometry.links import stranded, without_radio
from snlp_core.limits import TOLERANCE
from snlp_core.model.scenario import Scenario
from snlp_core.runtime.budget import UNLIMITED, Budget
from snlp_core.verifier.farthest import Gap
from snlp_core.verifier.verdict import hardest_place, is_enough
from snlp_core.verifier.watched_share import share_reached

_SIDES_A_QUARTER = 16  # More sides trim less away, and make a longer outline.
_MARGIN = 1e-4  # ranges
_RANGE_PRECISION = 1 + 5e-5


def find_gap(scenario: Scenario, budget: Budget = UNLIMITED) -> Gap | None:
    """Return the place farthest beyond reach, if no cover exists, with the least range that covers.

    Once the budget is spent, the distance is any range that is known to cover; see `unseen_place`.
    """
    scenario = without_radio(scenario)
    if not scenario.has_plain_sensors:
        return unseen_place(scenario, budget)
    place = hardest_place(scenario)
    if place.distance <= scenario.range * (1 + TOLERANCE / 20):
        return None
    if scenario.share == 1 or place.distance == math.inf:
        return place
    charged = np.flatnonzero(scenario.batteries > 0)

    def suffices(reach: float) -> bool:
        return is_enough(scenario, share_reached(scenario, charged, reach))

    short = scenario.range
    enough = place.distance
    if suffices(short):
        return None
    while enough > short * _RANGE_PRECISION and not budget.spent:
        middle = math.sqrt(short * enough)
        short, enough = (short, middle) if suffices(middle) else (middle, enough)
    return place._replace(distance=enough * (1 + TOLERANCE))


def certain_gap(scenario: Scenario, budget: Budget = UNLIMITED) -> Gap | None:
    """Return a gap for a scenario in which a solver found no cover, even one too slight for `find_gap`."""
    scenario = without_radio(scenario)
    return find_gap(scenario, budget) or (hardest_place(scenario) if scenario.has_plain_sensors else None)


def reachable_share(scenario: Scenario, budget: Budget = UNLIMITED) -> float:
    """Return what the charged sensors watch together, rounded down to three digits.

    A schedule can keep that share. It raises `OutOfTimeError` if the budget ends first.
    """
    scenario = without_radio(scenario)
    if scenario.has_plain_sensors:
        share = share_reached(scenario, np.flatnonzero(scenario.batteries > 0), scenario.range)
    else:
        share = share_seen(scenario, budget)
    if not share or share > 1 - 1e-9:
        return float(round(share))
    step = 10.0 ** (math.floor(math.log10(share * (1 - 1e-9))) - 2)
    return float(f"{math.floor(share / step * (1 + 1e-12)) * step:.3g}")


def round_up(length: float, digits: int = 4) -> float:
    step = 10.0 ** (math.floor(math.log10(length)) + 1 - digits)
    return float(f"{math.ceil(length / step * (1 - 1e-12)) * step:.{digits + 1}g}")


def with_enough_range(scenario: Scenario) -> Scenario:
    """Raise the range to the smallest that covers, rounded up to four digits."""
    if (gap := find_gap(scenario)) is None:
        return scenario
    if gap.distance == math.inf:
        raise InputError(f"No range is enough: {why_no_range_helps(scenario)}.")
    return scenario.stretched_to(round_up(gap.distance))


def with_all_connected(scenario: Scenario) -> Scenario:
    """Raise the radio range to the least, rounded up, at which every charged sensor reaches a sink."""
    if scenario.radio is None or not len(needed := stranded(scenario).ranges):
        return scenario
    return replace(scenario, radio=replace(scenario.radio, range=round_up(float(needed.max()))))


def trimmed_to_reach(scenario: Scenario) -> tuple[Scenario, float]:
    """Cut away the area or targets that no charged sensor reaches. Also return the fraction that is left.

    The new outline follows polygons inscribed in the discs, so all that is left can be covered.
    """
    if find_gap(scenario, UNLIMITED.part(0)) is None:  # No time goes into a range that is not wanted.
        return scenario, 1.0
    if scenario.targets is not None:
        reached = seen_rows(without_radio(scenario))[0]
        if reached.any():
            heights = None if scenario.target_heights is None else scenario.target_heights[reached]
            trimmed = replace(scenario, targets=scenario.targets[reached], target_heights=heights)
            return trimmed, float(reached.mean())
    else:
        watched = _surely_watched(without_radio(scenario))
        parts = shapely.get_parts(shapely.intersection(scenario.region, watched))
        if len(parts := parts[shapely.area(parts) > 0]):
            area = shapely.multipolygons(parts)
            return replace(scenario, area=area), area.area / scenario.region.area
    raise InputError("Trimming would leave nothing: no sensor reaches any part of what must be watched.")


def _surely_watched(scenario: Scenario) -> shapely.Geometry:
    """Return polygons just inside what the charged sensors watch."""
    charged = np.flatnonzero(scenario.batteries > 0)
    if scenario.has_plain_sensors:
        places = shapely.points(np.unique(scenario.positions[charged], axis=0))
        discs = shapely.buffer(places, scenario.range * (1 - _MARGIN), quad_segs=_SIDES_A_QUARTER)
        return shapely.union_all(discs)
    frame = Frame.of(scenario)
    seen_by = [shapely.Polygon()] * scenario.watchers
    for footprint in polygons_of(frame.discs_of(scenario).take(charged)):
        gains = [footprint, *shapely.intersection(seen_by[:-1], footprint)]
        seen_by = list(shapely.buffer(shapely.union(seen_by, gains), 0))  # That drops stray lines.
    # Views that abut leave cracks, which are closed before the margin is taken off.
    closed = seen_by[-1].buffer(TOLERANCE / 100, join_style="mitre")
    return frame.region_outward(closed.buffer(-_MARGIN, join_style="mitre"))
