"""Who is on when. Covers are derived on demand: a flat list of them can be quadratic in size."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from snlp_core.arrays import Floats, Indices, spans


class Choices(NamedTuple):
    """`values[i]` holds for `sensors[i]` from `starts[i]` to `ends[i]`. Sorted by sensor, then by time."""

    sensors: Indices
    starts: Floats
    ends: Floats
    values: Indices

    @classmethod
    def merging(
        cls, lifetime: float, sensors: Indices, starts: Floats, ends: Floats, values: Indices
    ) -> "Choices":
        """Build the table from intervals in any order, joined where a sensor keeps its value."""
        pairs, pair_of = np.unique(sensors + 1j * values, return_inverse=True)
        joined = Schedule.merging(lifetime, pair_of, starts, ends)
        own = pairs[joined.sensors]
        return cls(own.real.astype(int), joined.starts, joined.ends, own.imag.astype(int)).in_order()

    def in_order(self) -> "Choices":
        order = np.lexsort((self.starts, self.sensors))
        return Choices._make(column[order] for column in self)

    def stretched(self, factor: float) -> "Choices":
        return self._replace(starts=self.starts * factor, ends=self.ends * factor)

    def at(self, time: float) -> tuple[Indices, Indices]:
        """Return the sensors that have a value then, and their values."""
        now = (self.starts <= time) & (time < self.ends)
        return self.sensors[now], self.values[now]


@dataclass(frozen=True, eq=False)
class Schedule:
    """Sensor `sensors[i]` is on from `starts[i]` to `ends[i]`. Sorted by sensor, then by time."""

    lifetime: float
    sensors: Indices
    starts: Floats
    ends: Floats
    levels: Choices | None = None
    """While a sensor is on: the index of its level, where the scenario has levels."""
    routes: Choices | None = None
    """While a sensor is on or relays: the next sensor, or `radio.SINK`, where the scenario has radio."""

    @classmethod
    def empty(cls) -> "Schedule":
        return cls(0.0, np.empty(0, np.int32), np.empty(0), np.empty(0))

    @classmethod
    def all_on(cls, sensors: Indices) -> "Schedule":
        return cls(1.0, sensors, np.zeros(len(sensors)), np.ones(len(sensors)))

    @classmethod
    def merging(cls, lifetime: float, sensors: Indices, starts: Floats, ends: Floats) -> "Schedule":
        """Build a schedule from intervals in any order: cut off at `lifetime`, and joined where they meet."""
        ends = np.minimum(ends, lifetime)
        lasting = starts < ends
        sensors, starts, ends = sensors[lasting], starts[lasting], ends[lasting]
        # With starts and ends sorted apart, a sensor sleeps just where a start passes the end before it.
        by_start = np.lexsort((starts, sensors))
        sensors, starts, ends = sensors[by_start], starts[by_start], ends[by_start]
        same_sensor = sensors[1:] == sensors[:-1]
        if (same_sensor & (ends[1:] < ends[:-1])).any():
            ends = ends[np.lexsort((ends, sensors))]
        opens = np.ones(len(sensors), bool)
        opens[1:] = ~same_sensor | (starts[1:] > ends[:-1])
        return cls(float(lifetime), sensors[opens].astype(np.int32), starts[opens], ends[np.roll(opens, -1)])

    @classmethod
    def from_covers(cls, covers: Sequence[Indices], durations: Floats) -> "Schedule":
        """Build the schedule that runs the covers one after another."""
        if not len(covers):
            return cls.empty()
        times = np.concatenate([[0.0], np.cumsum(durations)])
        step = np.repeat(np.arange(len(covers)), [len(cover) for cover in covers])
        return cls.merging(times[-1], np.concatenate(covers), times[step], times[step + 1])

    def stretched(self, factor: float) -> "Schedule":
        levels, routes = (own and own.stretched(factor) for own in (self.levels, self.routes))
        return Schedule(
            self.lifetime * factor, self.sensors, self.starts * factor, self.ends * factor, levels, routes
        )

    def on_time(self, sensor_count: int) -> Floats:
        """Return how long each sensor is on. Without levels and radio, that is the energy that it spends."""
        return np.bincount(self.sensors, self.ends - self.starts, sensor_count).astype(float)

    def spells(self) -> "Schedule":
        """Return each sensor's unbroken spells awake, whether it watches or only relays."""
        parts: list[Schedule | Choices] = [self, *([self.routes] if self.routes else [])]
        sensors = np.concatenate([part.sensors for part in parts])
        starts = np.concatenate([part.starts for part in parts])
        ends = np.concatenate([part.ends for part in parts])
        return Schedule.merging(self.lifetime, sensors, starts, ends)

    def awake_at(self, time: float) -> Indices:
        return self.sensors[(self.starts <= time) & (time < self.ends)]

    def covers(self) -> Iterator[tuple[Indices, float]]:
        """Yield each cover in turn, with its duration."""
        times = np.unique(np.concatenate([self.starts, self.ends]))
        for start, end in pairwise(times):
            yield self.awake_at(start), float(end - start)


def intervals_of(first: Indices, sensors: Indices) -> tuple[Indices, Indices]:
    """Return, for each interval of these sensors, its sensor's place in `sensors` and its own index.

    `first` holds where each sensor's intervals start in a schedule.
    """
    return spans(first[sensors], first[sensors + 1])
