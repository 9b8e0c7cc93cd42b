"""Adjustable ranges. A sensor at one level is an *option*: number `sensor * len(levels) + rank`."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from snlp_core import limits
from snlp_core.arrays import Floats, Indices
from snlp_core.errors import InputError
from snlp_core.model.schedule import Choices, Schedule


class Level(NamedTuple):
    range: float
    """A multiple of the sensor's own."""
    drain: float
    """The battery used in a unit of time."""


@dataclass(frozen=True)
class Levels:
    """The levels that a sensor may pick. Files number them as `given`, and options go by rank."""

    given: tuple[Level, ...]

    def __post_init__(self) -> None:
        if not self.given:
            raise InputError("The list of levels is empty. Give at least one, or leave it out.")
        limits.LEVELS.check(len(self.given))
        for number, level in enumerate(self.given, 1):
            for name, value in level._asdict().items():
                if not 1 / limits.LARGEST_FACTOR <= value <= limits.LARGEST_FACTOR:
                    raise InputError(
                        f"Level {number} has a {name} of {value:g}. It must be above 0: "
                        f"from {1 / limits.LARGEST_FACTOR:g} to {limits.LARGEST_FACTOR:g}."
                    )

    @classmethod
    def of(cls, pairs: Iterable[tuple[float, float]]) -> "Levels":
        return cls(tuple(Level(float(reach), float(drain)) for reach, drain in pairs))

    @classmethod
    def squared(cls, ranges: Iterable[float]) -> "Levels":
        return cls.of((reach, squared_drain(reach)) for reach in ranges)

    @classmethod
    def parse(cls, text: str) -> "Levels":
        """Read levels as they are typed, such as "0.5:0.25,1:1". Ranges alone get their squares as drains."""
        try:
            rows = [[float(it) for it in part.split(":")] for part in text.split(",") if part.strip()]
        except ValueError:
            rows = [[]]
        if all(len(row) == 1 for row in rows):
            return cls.squared(reach for (reach,) in rows)
        if all(len(row) == 2 for row in rows):
            return cls.of((reach, drain) for reach, drain in rows)
        raise InputError(
            f"Cannot read the levels {text[:60]!r}. Write RANGE:DRAIN for each, as in 0.5:0.25,1:1, or the "
            "ranges alone for drains that go with their squares. Decimals take a point."
        )

    def __len__(self) -> int:
        return len(self.given)

    @cached_property
    def by_rank(self) -> Indices:
        """The levels' numbers from narrowest to widest. Of two with one range, the cheaper is later."""
        ranges, drains = np.transpose(self.given)
        return np.lexsort((-drains, ranges))

    @cached_property
    def ranges(self) -> Floats:
        return np.array(self.given)[self.by_rank, 0]

    @cached_property
    def drains(self) -> Floats:
        return np.array(self.given)[self.by_rank, 1]

    @property
    def widest(self) -> Level:
        return self.given[self.by_rank[-1]]

    def options_of(self, sensors: Indices) -> Indices:
        return (sensors[:, None] * len(self) + np.arange(len(self))).ravel()

    def by_sensor(self, by_option: Schedule) -> Schedule:
        """Turn a schedule of options, in which no sensor has two at once, into one of sensors with levels."""
        sensors, ranks = np.divmod(by_option.sensors, len(self))
        intervals = by_option.lifetime, sensors, by_option.starts, by_option.ends
        return replace(Schedule.merging(*intervals), levels=Choices.merging(*intervals, self.by_rank[ranks]))

    def by_option(self, schedule: Schedule) -> Schedule:
        if schedule.levels is None:
            return replace(Schedule.empty(), lifetime=schedule.lifetime)
        sensors, starts, ends, values = schedule.levels
        options = sensors * len(self) + np.argsort(self.by_rank)[values]
        return Schedule.merging(schedule.lifetime, options, starts, ends)

    def only_widest(self, by_option: Schedule) -> Schedule:
        """Return the merged schedule with only the widest level wherever a sensor is at several at once."""
        sensors, ranks = np.divmod(np.tile(by_option.sensors, 2).astype(int), len(self))
        times = np.concatenate([by_option.starts, by_option.ends])
        order = np.lexsort((times, sensors))
        signs = np.repeat([1, -1], len(by_option.sensors))
        asked = np.cumsum((signs * 2**ranks)[order])  # A bit for each level.
        spans = np.flatnonzero(asked > 0)
        options = sensors[order][spans] * len(self) + np.log2(asked[spans]).astype(int)
        return Schedule.merging(by_option.lifetime, options, times[order][spans], times[order][spans + 1])


def squared_drain(reach: float) -> float:
    return float(f"{reach * reach:.12g}")


ONE_LEVEL = Levels.of([(1, 1)])
