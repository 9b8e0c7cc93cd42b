"""Scenarios that mix the models of real sensors, and brute force for them."""

import math
from dataclasses import replace

import numpy as np
import shapely

from snlp_core.model.floor_plan import Obstacles
from snlp_core.model.scenario import Scenario
from snlp_core.model.schedule import Schedule
from snlp_core.model.sensors import Sensors
from snlp_core.verifier.verdict import is_enough
from snlp_core.verifier.watchers import count_watchers
from tests.support import SHAPES, best_lifetime, subsets


def mixed(seed, sensors=6, side=2.0, reach=2.2, share=None):
    """Each model by chance. Half lie on a coarse grid, where edges coincide and sensors stand on walls."""
    random = np.random.default_rng(seed)
    on_grid, kind = random.random() < 0.5, random.choice([*SHAPES, "square", "targets", "targets", "space"])

    def places(count):
        points = random.uniform(0, side, (count, 2))
        return np.round(points * 2) / 2 if on_grid else points

    columns = {"battery": random.choice([0, 0.5, 1, 1, 1, 1, 2.25], sensors)}
    if random.random() < 0.5:
        columns["range"] = reach * random.choice([0.5, 0.75, 1, 1.5, math.nan], sensors)
    if random.random() < 0.6:
        columns["heading"] = 45 * random.integers(-8, 9, sensors) + random.uniform(0, 45, sensors) * (
            not on_grid
        )
        columns["view"] = random.choice([45, 90, 180, 180, 270, 359, 360, 360], sensors)
    parts = {"watchers": int(random.choice([1, 1, 2, 3]))}
    parts["share"] = share or float(random.choice([1, 1, 0.31, 0.63, 0.87]))
    if random.random() < 0.7:
        corners = places(int(random.integers(3)))
        buildings = [shapely.box(*corner, *(corner + 0.5)) for corner in corners]
        buildings += [
            hull
            for _ in range(random.integers(2))
            if (hull := shapely.multipoints(places(3) / 2).convex_hull).area
        ]
        lines = [shapely.LineString(places(int(random.integers(2, 4)))) for _ in range(random.integers(3))]
        parts["obstacles"] = Obstacles(tuple(buildings), tuple(line for line in lines if line.length))
    if kind in SHAPES:
        parts["area"] = shapely.transform(SHAPES[kind], lambda points: points * side)
    else:
        parts["targets"] = places(5)
    if kind == "space":
        parts["target_heights"], columns["z"] = (
            random.integers(0, 3, 5) / 2,
            random.integers(0, 3, sensors) / 2,
        )
    return Scenario(sensors=Sensors.of(places(sensors), **columns), range=reach, **parts)


def cameras_among_buildings(cameras, buildings, seed=0):
    """A town of turned blocks, with cameras that look every way. Lengths are metres."""
    random = np.random.default_rng(seed)
    side = 32 * math.sqrt(cameras)
    blocks = [
        shapely.affinity.rotate(shapely.box(x, y, x + width, y + depth), angle)
        for x, y, width, depth, angle in random.uniform(
            [0, 0, 12, 12, 0], [side, side, 35, 35, 90], (buildings, 5)
        )
    ]
    places = random.uniform(0, side, (4 * cameras, 2))
    places = places[~shapely.contains_xy(shapely.union_all(blocks), places)][:cameras]
    sensors = Sensors.of(
        places, heading=random.uniform(0, 360, cameras), view=random.uniform(60, 120, cameras)
    )
    return Scenario(
        sensors=sensors, range=80, area=shapely.box(0, 0, side, side), obstacles=Obstacles(tuple(blocks))
    )


def sees(case, sensor, place):
    """By the definition, for a place in general position."""
    offset = place - case.positions[sensor]
    off_heading = (math.degrees(math.atan2(*offset)) - case.headings[sensor] + 180) % 360 - 180
    if math.hypot(*offset) > case.ranges[sensor] or abs(off_heading) > case.views[sensor] / 2:
        return False
    line = shapely.LineString([case.positions[sensor] + 1e-6 * offset, place])
    return not any(line.intersects(obstacle) for obstacle in case.obstacles.collection.geoms)


def brute_force(case):
    """The verifier plays every set of sensors in turn, and an LP over all the covers gives the optimum."""
    sets = subsets(len(case.ids))
    schedule = Schedule.from_covers([np.array(it) for it in sets], np.ones(len(sets)))
    shares = count_watchers(case, schedule, case.range).shares
    return best_lifetime(
        [it for time, it in enumerate(sets) if is_enough(case, shares.at(time + 0.5))], case.batteries
    )


def moved(case, degrees, factor, shift):
    """Turned clockwise, scaled and then shifted."""
    cosine, sine = math.cos(math.radians(degrees)), math.sin(math.radians(degrees))

    def carry(points):
        return factor * points @ np.array([[cosine, -sine], [sine, cosine]]) + shift

    columns = case.sensors.columns
    turned = {
        "heading": case.headings + degrees,
        "range": factor * columns["range"],
        "z": factor * columns["z"],
    }
    buildings, walls = (
        tuple(shapely.transform(it, carry) for it in own)
        for own in (case.obstacles.buildings, case.obstacles.walls)
    )
    return replace(
        case,
        sensors=Sensors.of(carry(case.positions), **columns | turned),
        range=factor * case.range,
        area=case.area and shapely.transform(case.area, carry),
        targets=None if case.targets is None else carry(case.targets),
        target_heights=None if case.target_heights is None else factor * case.target_heights,
        obstacles=Obstacles(buildings, walls),
    )
