"""Scenarios of any size for timing the solver, at range 1."""

import math

import numpy as np
import shapely

from snlp_core.arrays import Floats, Points
from snlp_core.model.scenario import Scenario
from snlp_core.model.sensors import Sensors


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


def _in_square(positions: Points, batteries: Floats, side: float, margin: float) -> Scenario:
    return _numbered(positions, batteries, shapely.box(margin, margin, side - margin, side - margin))


def _numbered(positions: Points, batteries: Floats, area: shapely.Geometry) -> Scenario:
    ids = [f"s{number}" for number in range(len(positions))]
    return Scenario(sensors=Sensors.of(positions, ids, battery=batteries), range=1.0, area=area)
