"""Scenes on a coarse grid, where things touch all the time, and the ways to write one down."""

import math
import warnings
from collections.abc import Callable
from typing import NamedTuple

import numpy as np
import pyproj
import shapely

from snlp_core import make_scenario

STEP = 10.0  # metres
AREAS = {
    "plot": shapely.box(0, 0, 6, 4),
    "L": shapely.Polygon([(0, 0), (6, 0), (6, 2), (3, 2), (3, 4), (0, 4)]),
    "slanted": shapely.Polygon([(0, 0), (4, 0), (6, 2), (6, 4), (2, 4), (0, 2)]),
}
KINDS = ("area", "room", "targets", "share", "hull")
_RANGES = (47.3, 83.0)  # No two points of the grid are that far apart, so a map's scale changes nothing.
_UTM = "EPSG:32632"
_IN_UTM = np.array([456_000.0, 5_427_000.0])
_IN_DEGREES = np.array([8.4, 49.0])


class Writing(NamedTuple):
    """A scene is mirrored, turned clockwise, placed, and then rounded."""

    turn: float = 0.0
    is_mirrored: bool = False
    place: Callable = np.asarray
    decimals: int = 20
    crs: str | None = None
    grid_north: float = 0.0

    def carry(self, points):
        cosine = math.cos(math.radians(self.turn))
        sine = math.sin(math.radians(self.turn))
        points = STEP * points * [-1 if self.is_mirrored else 1, 1]
        placed = self.place(points @ np.array([[cosine, -sine], [sine, cosine]]))
        return np.array([[round(float(it), self.decimals) for it in point] for point in placed])

    def aim(self, headings):
        return (-headings if self.is_mirrored else headings) + self.turn + self.grid_north


def _shifted(points):
    return points + np.array([5.1, 2.7])


def _to_utm(points):
    return points + _IN_UTM


def _to_degrees(points):
    """By the length of a degree there, so that an edge along a parallel bends on the flat map."""
    globe = pyproj.Geod(ellps="WGS84")
    metres = [globe.inv(*_IN_DEGREES, *(_IN_DEGREES + step))[2] / 1e-4 for step in 1e-4 * np.eye(2)]
    return points / metres + _IN_DEGREES


def writings(seed):
    turn = 7 + 37.3 * seed
    utm = pyproj.Proj(_UTM)
    grid_north = utm.get_factors(*utm(*_IN_UTM, inverse=True)).meridian_convergence
    return {
        "turned": Writing(turn),
        "mirrored": Writing(turn * (seed % 2), is_mirrored=True),
        # A 3-4-5 triangle keeps the grid exact in decimals, though not in binary.
        "in decimals": Writing(math.degrees(math.atan2(3, 4)), place=_shifted, decimals=1),
        "rounded": Writing(turn, decimals=7),
        "far from the origin": Writing(turn, place=_to_utm),
        "in UTM": Writing(turn, place=_to_utm, decimals=4, crs=_UTM, grid_north=grid_north),
        "in degrees": Writing(place=_to_degrees, crs="EPSG:4326"),
        "turned, in degrees": Writing(turn, place=_to_degrees, decimals=9, crs="EPSG:4326"),
    }


def scene(seed, writing=None, sensors=None, reach=None):
    """The kinds take turns. Most sensors and targets stand on a corner, a junction or a wall."""
    random = np.random.default_rng([seed, 7])
    writing = writing or Writing()
    kind = KINDS[seed % len(KINDS)]
    area = AREAS[random.choice(list(AREAS))]
    obstacles = _buildings(random) + _walls(random, area)
    if kind == "room":
        obstacles = [shapely.LineString(area.exterior), *obstacles[: random.integers(3)]]
    count = sensors or {"targets": 12, "share": 8}.get(kind, 24)
    positions = _places(random, [area, *obstacles], count)
    if kind in ("room", "hull"):
        positions[:3] = shapely.get_coordinates(area)[:3]
    watched = {}
    if kind == "targets":
        targets = _places(random, obstacles, 8)
        is_outdoors = ~shapely.contains_xy(shapely.union_all([it for it in obstacles if it.area]), targets)
        watched["targets"] = writing.carry(targets[is_outdoors][:4] if is_outdoors.any() else targets)
    elif kind != "hull":
        watched["area"] = shapely.transform(area, writing.carry)
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", ".* inside an obstacle")
        return make_scenario(
            writing.carry(positions),
            range=random.choice([reach] * 2 if reach else _RANGES),
            batteries=random.integers(1, 4, count),
            heading=writing.aim(45.0 * random.integers(8, size=count)),
            view=random.choice([90, 180, 270, 360, 360, 360, 360], count),
            share=random.choice([0.371, 0.637, 0.853]) if kind == "share" else 1,
            obstacles=[shapely.transform(it, writing.carry) for it in obstacles],
            crs=writing.crs,
            **watched,
        )


def _buildings(random):
    """Each stands against the one before it, or overlaps it."""
    buildings = []
    corner = random.integers([0, 0], [5, 4])
    for _ in range(random.integers(1, 4)):
        size = random.integers(1, 3, 2)
        corners = shapely.get_coordinates(shapely.box(*corner, *(corner + size)))[:4]
        buildings.append(
            shapely.Polygon(np.delete(corners, random.integers(4), 0) if random.random() < 0.2 else corners)
        )
        corner = corner + random.permutation([[size[0], 0], [1, size[1]], size, [-1, -1], [0, -1]])[0]
    return buildings


def _walls(random, area):
    """One may run along half an edge of the area."""
    walls = []
    for _ in range(random.integers(3)):
        steps = random.permutation([[1, 0], [0, 1], [1, 1], [1, -1]])[: random.integers(1, 3)]
        start = random.integers([0, 0], [6, 5])
        walls.append(np.cumsum([start, *steps * random.integers(1, 4)], axis=0))
    if random.random() < 0.5:
        corners = shapely.get_coordinates(area)
        first = random.integers(len(corners) - 1)
        walls.append([corners[first], (corners[first] + corners[first + 1]) / 2])
    return [shapely.LineString(wall) for wall in walls]


def _places(random, shapes, count):
    grid = np.mgrid[0:6.5:0.5, 0:4.5:0.5].reshape(2, -1).T
    lines = [it.boundary if it.area else it for it in shapes]
    touching = shapely.intersects_xy(np.array(lines)[:, None], grid).sum(axis=0)
    weights = (1 + 2 * touching) * np.where((grid % 1).any(axis=1), 1, 6)
    return grid[random.choice(len(grid), count, p=weights / weights.sum())]
