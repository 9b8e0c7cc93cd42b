"""Seeded ways of placing sensors over a region."""

import math
from collections.abc import Callable
from copy import copy

import numpy as np
import shapely

from snlp_core.arrays import Points
from snlp_core.errors import InputError

_MOST_DRAWS = 200  # More fills thinner areas, and takes longer to refuse a hopeless one.


def scatter(pattern: str, region: shapely.Geometry, count: int, seed: int) -> Points:
    """Return `count` positions in the region; a lattice comes as near to that as whole rows allow."""
    # The patterns prepare their geometry in place, and threads may share `region`.
    return PATTERNS[pattern](copy(region), count, np.random.default_rng(seed))


def _random(region: shapely.Geometry, count: int, random: np.random.Generator) -> Points:
    low, high = np.reshape(region.bounds, (2, 2))
    return _draw_inside(region, count, lambda size: random.uniform(low, high, (size, 2)))


def _clusters(region: shapely.Geometry, count: int, random: np.random.Generator) -> Points:
    centres = _random(region, max(2, round(math.sqrt(count) / 1.5)), random)
    spread = 0.3 * math.sqrt(region.area / len(centres))
    return _draw_inside(region, count, lambda size: random.normal(random.choice(centres, size), spread))


def _lattice(region: shapely.Geometry, count: int, random: np.random.Generator) -> Points:
    low, high = np.reshape(region.bounds, (2, 2))
    spacing = math.sqrt(region.area / count)
    lines = np.maximum(np.round((high - low) / spacing), 1)
    if lines.prod() > _MOST_DRAWS * max(count, 1000):
        raise InputError("The area is too thin to lay a lattice over it.")
    x, y = ((low + high)[i] / 2 + spacing * (np.arange(lines[i]) - (lines[i] - 1) / 2) for i in (0, 1))
    points = np.stack(np.meshgrid(x, y), axis=-1).reshape(-1, 2)
    points = points[shapely.intersects_xy(region, points)]
    return random.normal(points, 0.03 * spacing)


def _draw_inside(region: shapely.Geometry, count: int, draw: Callable[[int], Points]) -> Points:
    found = np.empty((0, 2))
    for _ in range(_MOST_DRAWS):
        points = draw(max(count, 1000))
        found = np.concatenate([found, points[shapely.intersects_xy(region, points)]])
        if len(found) >= count:
            return found[:count]
    raise InputError("The area is too thin to scatter sensors over it.")


PATTERNS = {"random": _random, "lattice": _lattice, "clusters": _clusters}
