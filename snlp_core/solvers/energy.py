"""The energy model: what a cover takes from each battery in a unit of time.

A cover is a sorted list of *activities*, each with a fixed cost. They are numbered in three groups:

1. options: a sensor watches at one level
2. links, each listed once for every message that takes it
3. relays: a sensor is awake only to pass messages on

The paper's model is the *uniform* one. It has one level and no radio, so a cover is just its sensors,
and each of them drains 1.
"""

from collections.abc import Sequence
from functools import cached_property
from typing import NamedTuple

import numpy as np

from snlp_core.arrays import Floats, Indices, Ints
from snlp_core.model.levels import ONE_LEVEL, Levels
from snlp_core.model.radio import Links
from snlp_core.model.schedule import Choices, Schedule
from snlp_core.solvers.routing import Router


class Drains(NamedTuple):
    """Covers as the columns of the LP: in a unit of time, cover j takes `amounts[i]` from the battery
    of `sensors[i]`, for each i from `starts[j]` up to `starts[j + 1]`."""

    starts: Ints
    sensors: Ints
    amounts: Floats

    @classmethod
    def uniform(cls, covers: Sequence[Ints]) -> "Drains":
        starts = np.cumsum([0] + [len(cover) for cover in covers], dtype=np.int32)
        return cls(starts, np.concatenate(covers or [starts[:0]]), np.ones(starts[-1]))


class ActivityCosts(NamedTuple):
    """For each activity, the sensor that does it and the one that receives it, and what each pays."""

    sensor: Indices
    cost: Floats
    receiver: Indices
    cost_to_receiver: Floats


class EnergyModel:
    def __init__(self, sensor_count: int, levels: Levels | None, links: Links | None) -> None:
        self.is_uniform = levels is None and links is None
        self.levels = levels or ONE_LEVEL
        self.router = None if links is None else Router(links, sensor_count)
        self.unit = self.levels.widest.drain
        """Energy is counted in drains of the widest level, which keeps the LPs well scaled."""
        self.first_link = sensor_count * len(self.levels)
        self.first_relay = self.first_link + (0 if links is None else len(links.senders))
        self._sensor_count = sensor_count

    @cached_property
    def activities(self) -> ActivityCosts:
        sensors = np.arange(self._sensor_count)
        owners = np.repeat(sensors, len(self.levels))
        groups: list[tuple[np.ndarray, ...]] = []
        groups.append((owners, np.tile(self.levels.drains, len(sensors)), owners, np.zeros(len(owners))))
        if self.router is not None:
            links = self.router.links
            groups.append((links.senders, links.sending, np.maximum(links.receivers, 0), links.receiving))
            groups.append((sensors, np.full(len(sensors), links.relay), sensors, np.zeros(len(sensors))))
        sensor, cost, receiver, cost_to_receiver = map(np.concatenate, zip(*groups, strict=True))
        return ActivityCosts(sensor, cost / self.unit, receiver, cost_to_receiver / self.unit)

    @property
    def least_drain(self) -> float:
        """A limit below which no sensor drains while it is awake."""
        relay = np.inf if self.router is None else self.router.links.relay
        return min(float(self.levels.drains.min()), relay) / self.unit

    @property
    def most_drain(self) -> float:
        """A limit above which no sensor drains."""
        return np.inf if self.router is not None else float(self.levels.drains.max()) / self.unit

    def run_times(self, batteries: Floats) -> Floats:
        """Return how long each option could run alone, or 0 if a wider level drains no more."""
        if self.is_uniform:
            return batteries
        drains = self.levels.drains
        is_of_use = drains < np.append(np.minimum.accumulate(drains[::-1])[-2::-1], np.inf)
        return np.outer(batteries * self.unit, is_of_use / drains).ravel()

    def rates(self, cover: Ints) -> Floats:
        """Return what the cover takes from every sensor in a unit of time."""
        sensor, cost, receiver, cost_to_receiver = (column[cover] for column in self.activities)
        payers = np.append(sensor, receiver)
        return np.bincount(payers, np.append(cost, cost_to_receiver), self._sensor_count).astype(float)

    def column(self, cover: Ints) -> tuple[Ints, Floats]:
        """Return the cover's column of the LP: the sensors that it drains, and how fast."""
        if self.is_uniform:
            return cover, np.ones(len(cover))
        rates = self.rates(cover)
        sensors = np.flatnonzero(rates).astype(np.int32)
        return sensors, rates[sensors]

    def columns(self, covers: Sequence[Ints]) -> Drains:
        if self.is_uniform or not covers:
            return Drains.uniform(covers)
        sensors, amounts = zip(*map(self.column, covers), strict=True)
        return Drains.uniform(sensors)._replace(amounts=np.concatenate(amounts))

    def cost(self, cover: Ints, prices: Floats) -> float:
        return float(prices[cover].sum() if self.is_uniform else self.rates(cover) @ prices)

    def most_spent(self, lifetime: float) -> float:
        """Return a limit on what any one sensor can spend in that time."""
        if self.router is None:
            return lifetime
        links = self.router.links
        a_message = links.sending.max(initial=0) + links.receiving.max(initial=0)
        return lifetime * (1 + (links.relay + self._sensor_count * a_message) / self.unit)

    def awake_in(self, cover: Ints) -> Ints:
        """Return the cover's sensors, whether they watch or only relay."""
        return cover if self.is_uniform else np.unique(self.activities.sensor[cover]).astype(np.int32)

    def options_in(self, cover: Ints) -> Ints:
        return cover if self.router is None else cover[: cover.searchsorted(self.first_link)]

    def links_in(self, cover: Ints) -> Ints:
        return cover[cover.searchsorted(self.first_link) : cover.searchsorted(self.first_relay)]

    def routed(self, options: Indices, link_of: Indices | None) -> Ints:
        """Build the cover in which these options watch, and each sensor sends along its link."""
        if self.router is None or link_of is None:
            return np.sort(options).astype(np.int32)
        watching = options // len(self.levels)
        hops = self.router.hops(watching, link_of)
        relays = np.setdiff1d(self.router.links.senders[hops], watching)
        activities = [options, self.first_link + hops, self.first_relay + relays]
        return np.sort(np.concatenate(activities)).astype(np.int32)

    def routes(self, covers: Sequence[Ints], durations: Floats) -> Choices | None:
        """Return each sensor's next hop over time, or None without radio."""
        if self.router is None:
            return None
        links = self.router.links
        by_link = Schedule.from_covers([np.unique(self.links_in(cover)) for cover in covers], durations)
        link = by_link.sensors - self.first_link
        return Choices(links.senders[link], by_link.starts, by_link.ends, links.receivers[link]).in_order()
