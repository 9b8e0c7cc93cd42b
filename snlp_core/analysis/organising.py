"""A run of sensors that organise themselves, judged by the verifier; and what such runs cost, by size."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
import scipy
import shapely

from snlp_core.analysis.families import field
from snlp_core.arrays import Floats
from snlp_core.model.scenario import Scenario
from snlp_core.model.settings import Settings
from snlp_core.runtime.budget import Budget
from snlp_core.self_organising.simulation import Simulation, simulate
from snlp_core.verifier.batteries import overdrawn_sensors
from snlp_core.verifier.farthest import INSTANT
from snlp_core.verifier.moments import ShareOverTime
from snlp_core.verifier.watched_share import watched_shares

SIZE_SETTINGS = Settings(method="self-organising", k=4, delta=0.3, time_limit=None)
_ROUNDING = 1e-7  # of the region


@dataclass(frozen=True, eq=False)
class Outage:
    """What the verifier's geometry finds unwatched."""

    shares: ShareOverTime | None
    """None where there is no schedule."""
    time: float
    """The total time for which anything is unwatched."""
    worst_share: float
    worst_time: float
    last_time: float
    """When the last gap ends."""
    overdrawn: int
    lifetime: float
    """The schedule's, unless a gap is never repaired: then it ends where that one opens."""
    is_repaired: bool = True


def outage(scenario: Scenario, run: Simulation) -> Outage:
    """Measure when and how much a run leaves unwatched."""
    schedule = run.schedule
    if not schedule.lifetime:
        return Outage(None, 0.0, 0.0, 0.0, 0.0, 0, 0.0)
    shares = watched_shares(scenario, schedule, scenario.range * (1 + run.protocol.snapping.delta))
    spans = np.diff(shares.times)
    worst = shares.lowest()
    is_gap = (shares.shares < 1 - _ROUNDING) & (spans > INSTANT * schedule.lifetime)
    opening = _lasting_gap(run, shares.times[:-1][is_gap], shares.times[1:][is_gap])
    return Outage(
        shares=shares,
        time=float(spans[is_gap].sum()),
        worst_share=float(1 - shares.shares[worst]) if is_gap.any() else 0.0,
        worst_time=float(shares.times[worst : worst + 2].mean()),
        last_time=float(shares.times[1:][is_gap].max(initial=0)),
        overdrawn=len(overdrawn_sensors(scenario, schedule)),
        lifetime=schedule.lifetime if opening is None else opening,
        is_repaired=opening is None,
    )


def _lasting_gap(run: Simulation, starts: Floats, ends: Floats) -> float | None:
    """Return when the first gap opens that outlasts the last new schedule, or None if none does.

    A square's gap comes back with its shift in every round, so stretches up to a round apart are one gap.
    """
    length = run.protocol.round_length
    last_repair = max((group.round_number + 1) * length for group in run.groups if group.is_informed)
    outlasting = np.flatnonzero(ends > last_repair + INSTANT * run.schedule.lifetime)
    if not len(outlasting):
        return None
    first = outlasting[0]
    while first and starts[first] - ends[first - 1] < length:
        first -= 1
    return float(starts[first])


def loneliest_watcher(scenario: Scenario, run: Simulation, rounds: float) -> int | None:
    """Return the sensor over the region that is farthest from the others awake at that time."""
    awake = run.schedule.awake_at(rounds * run.protocol.round_length)
    if not len(awake):
        return None
    places = scenario.positions[awake]
    to_others = scipy.spatial.cKDTree(places).query(places, [2])[0].ravel()
    return int(awake[(to_others - shapely.distance(scenario.region, shapely.points(places))).argmax()])


class Cost(NamedTuple):
    sensors: int
    messages_each: float
    ticks: int
    """The time until every sensor has its first schedule."""


def cost_on_a_field(sensors: int, budget: Budget) -> Cost:
    run = simulate(field(sensors), SIZE_SETTINGS, budget)
    return Cost(sensors, float(run.messages.mean()), run.ready_at)
