"""Who watches when, and whose death ends each watch: the watcher's own, or one on its route."""

from itertools import pairwise
from typing import NamedTuple

import numpy as np

from snlp_core.arrays import Floats, Indices
from snlp_core.model.radio import SINK
from snlp_core.model.scenario import Scenario
from snlp_core.model.schedule import Schedule
from snlp_core.verifier.drains import NOTHING, Duties


class Routes(NamedTuple):
    """Route i starts at `senders[i]` and goes on as route `rest[i]`. A last hop is its own rest."""

    senders: Indices
    rest: Indices

    def broken_at(self, deaths: Floats) -> Floats:
        """Return the first death on each route. Each round doubles the hops that have been followed."""
        times = deaths[self.senders]
        rest = self.rest
        while True:
            times = np.minimum(times, times[rest])
            if np.array_equal(further := rest[rest], rest):
                return times
            rest = further


class Watches(NamedTuple):
    """`options[i]` watches from `starts[i]` to `ends[i]`, and reports by route `route_of[i]`."""

    options: Indices
    starts: Floats
    ends: Floats
    route_of: Indices
    routes: Routes
    """Without radio, a route is just the watcher."""

    @classmethod
    def of(cls, scenario: Scenario, duties: Duties) -> "Watches":
        if scenario.radio is None:
            everyone = np.arange(len(scenario.ids))
            options = _options(scenario, duties)
            return cls(options, duties.starts, duties.ends, duties.sensors, Routes(everyone, everyone))
        return _with_routes(scenario, duties)

    def ends_after(self, deaths: Floats) -> Floats:
        """Return when each watch ends, given when each sensor dies. One that is lost ends as it starts."""
        return np.clip(self.routes.broken_at(deaths)[self.route_of], self.starts, self.ends)


def _options(scenario: Scenario, duties: Duties) -> Indices:
    levels = scenario.any_levels
    return duties.sensors.astype(int) * len(levels) + np.argsort(levels.by_rank)[duties.levels]


def _with_routes(scenario: Scenario, duties: Duties) -> Watches:
    """Cut the watches wherever a hop changes on their way to the sink."""
    numbers: dict[tuple[int, int], int] = {}
    pieces = []
    for start, end in pairwise(np.unique(np.concatenate([duties.starts, duties.ends])).tolist()):
        now = duties.at(start)
        routes = _numbered_routes(dict(zip(now.sensors.tolist(), now.hops.tolist(), strict=True)), numbers)
        watching = Duties._make(column[now.levels != NOTHING] for column in now)
        own = np.array([routes[sensor] for sensor in watching.sensors.tolist()], int)
        pieces.append((_options(scenario, watching), own, np.full(len(own), start), np.full(len(own), end)))
    options, route_of, starts, ends = map(np.concatenate, zip(*pieces, strict=True))
    pairs, pair_of = np.unique(np.column_stack([options, route_of]), axis=0, return_inverse=True)
    joined = Schedule.merging(np.inf, pair_of.ravel(), starts, ends)
    options, route_of = pairs[joined.sensors].T
    senders, rest = np.array(list(numbers)).T
    rest = np.where(rest == SINK, np.arange(len(rest)), rest)
    return Watches(options, joined.starts, joined.ends, route_of, Routes(senders, rest))


def _numbered_routes(hops: dict[int, int], numbers: dict[tuple[int, int], int]) -> dict[int, int]:
    """Return each sender's route. `numbers` names a route by its sender and its rest, and gains new ones."""
    routes = {SINK: SINK}
    for sender in hops:
        path = [sender]
        while path[-1] not in routes:
            path.append(hops[path[-1]])
        for receiver, sensor in pairwise(reversed(path)):
            routes[sensor] = numbers.setdefault((sensor, routes[receiver]), len(numbers))
    return routes
