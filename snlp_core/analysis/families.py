"""Families of random scenarios, of any size and at range 1. A family, a size and a seed name one instance."""

import math
from collections.abc import Callable
from dataclasses import replace
from numbers import Integral
from typing import NamedTuple

import numpy as np
import shapely

from snlp_core import limits
from snlp_core.arrays import Floats, Points
from snlp_core.errors import InputError
from snlp_core.model.scenario import Scenario
from snlp_core.model.sensors import Sensors
from snlp_core.model.settings import check_choice


def field(count: int, seed: int = 0, side: float | None = None) -> Scenario:
    """Scatter sensors, six to the unit square unless `side` is given. Easy for the LP, heavy on geometry."""
    random = np.random.default_rng(seed)
    side = side or math.sqrt(count / 6)
    return _in_square(random.uniform(0, side, (count, 2)), random.uniform(0.5, 1.5, count), side, margin=0.5)


def strip(count: int, patch: int = 2000) -> Scenario:
    """Repeat one random field in a row, so that its size changes and its difficulty does not."""
    one = field(patch, seed=1)
    side = math.sqrt(patch / 6)
    copies = max(1, count // patch)
    positions = np.concatenate([one.positions + np.array([side * copy, 0]) for copy in range(copies)])
    area = shapely.box(0.5, 0.5, side * copies - 0.5, side - 0.5)
    return _numbered(positions, np.tile(one.batteries, copies), area)


def lattice(rows: int, seed: int = 0) -> Scenario:
    """Build a slightly disturbed square lattice with equal batteries. Hard for the LP."""
    line = 0.55 * np.arange(rows)
    points = np.stack(np.meshgrid(line, line), axis=-1).reshape(-1, 2)
    points = points + np.random.default_rng(seed).normal(0, 0.03, points.shape)
    return _in_square(points, np.ones(rows * rows), line[-1], margin=0.8)


def dense(count: int, seed: int = 0) -> Scenario:
    """Scatter sensors, 24 to the unit square. From 600 on the square stays 5 wide, and only gets fuller."""
    random = np.random.default_rng(seed)
    side = min(5.0, math.sqrt(count / 24))
    positions = random.uniform(0, side, (count, 2))
    return _in_square(positions, random.uniform(0.5, 1.5, count), side, margin=min(0.5, side / 4))


def clusters(count: int, seed: int = 0) -> Scenario:
    """Scatter half of the sensors as in a field, which keeps a cover, and the rest in heaps of about 50."""
    random = np.random.default_rng(seed)
    side = math.sqrt(count / 12)
    heaped = count // 2
    centres = random.uniform(0, side, (math.ceil(heaped / 50), 2))
    heaps = random.normal(random.choice(centres, heaped), 0.4) % side
    positions = np.concatenate([random.uniform(0, side, (count - heaped, 2)), heaps])
    return _in_square(positions, random.uniform(0.5, 1.5, count), side, margin=min(0.5, side / 4))


class Family(NamedTuple):
    build: Callable[[int, int], Scenario]
    """From the number of sensors and the seed."""
    description: str
    fewest: int = 7
    """With fewer sensors, the margin may leave no area."""
    nearest_size: Callable[[int], int] = int


FAMILIES = {
    "field": Family(field, "Random sensors, six to the unit square, with batteries from 0.5 to 1.5."),
    "lattice": Family(
        lambda count, seed: lattice(math.isqrt(count), seed),
        "A slightly disturbed square lattice, 0.55 apart, with batteries of 1.",
        fewest=16,
        nearest_size=lambda count: round(math.sqrt(count)) ** 2,
    ),
    "dense": Family(dense, "Random sensors crowded into a square at most 5 ranges wide."),
    "clusters": Family(clusters, "Half of the sensors as in a field, and half in heaps of about 50."),
}


class Instance(NamedTuple):
    family: str
    sensors: int
    seed: int

    @classmethod
    def nearest(cls, family: str, sensors: int, seed: int) -> "Instance":
        """Return the family's instance that is nearest in size, or raise `InputError` if it has none."""
        check_choice("family", family, list(FAMILIES))
        for name, value in {"number of sensors": sensors, "seed": seed}.items():
            if not isinstance(value, Integral) or value < 0:
                raise InputError(f"The {name} must be a whole number, and not negative. It is {value!r:.40}.")
        limits.SENSORS.check(min(sensors, 10**100))  # A larger one would not fit a float.
        own = FAMILIES[family]
        if (size := own.nearest_size(sensors)) < own.fewest:
            raise InputError(f"The family {family} needs at least {own.fewest} sensors, not {sensors}.")
        return cls(family, size, int(seed))

    def scenario(self) -> Scenario:
        own = FAMILIES[self.family]
        name = f"{self.family}, {self.sensors} sensors, seed {self.seed}"
        return replace(own.build(self.sensors, self.seed), name=name, description=own.description)


def _in_square(positions: Points, batteries: Floats, side: float, margin: float) -> Scenario:
    return _numbered(positions, batteries, shapely.box(margin, margin, side - margin, side - margin))


def _numbered(positions: Points, batteries: Floats, area: shapely.Geometry) -> Scenario:
    ids = [f"s{number}" for number in range(len(positions))]
    return Scenario(sensors=Sensors.of(positions, ids, battery=batteries), range=1.0, area=area)
