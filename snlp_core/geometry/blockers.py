"""From untidy outlines and lines to obstacles, and what the user should know about them."""

from collections.abc import Sequence

import shapely

from snlp_core import limits
from snlp_core.arrays import Points
from snlp_core.geometry.outline import Rings, area_from_rings
from snlp_core.model.obstacles import Obstacles
from snlp_core.model.scenario import Scenario


def obstacles_from(parts: Sequence[Rings], lines: Sequence[Points]) -> tuple[Obstacles, list[str]]:
    """Build the obstacles, with a note for each kind of repair. A building of no width becomes a wall."""
    limits.WALL_CORNERS.check(sum(len(run) for runs in (*parts, lines) for run in runs))
    buildings, walls, notes = [], [line for line in lines if (line != line[:1]).any()], []
    for rings in parts:
        if len(rings) and len(rings[0]) > 2 and shapely.multipoints(rings[0]).convex_hull.area:
            ground, repairs = area_from_rings([rings])
            buildings += shapely.get_parts(ground).tolist()
            notes += repairs
        elif len(rings) and (rings[0] != rings[0][:1]).any():
            walls.append(rings[0])
            notes.append("A building that encloses no ground was taken as a thin wall.")
    return Obstacles(tuple(buildings), tuple(map(shapely.LineString, walls))), list(dict.fromkeys(notes))


def walled_in_notes(scenario: Scenario) -> list[str]:
    if not scenario.obstacles.buildings:
        return []
    notes = []
    if (inside := scenario.viewpoints.is_indoors).any():
        first = scenario.ids[inside.argmax()]
        notes.append(f"Sensors inside an obstacle see nothing: {inside.sum():,}, starting with {first!r}.")
    if (
        scenario.targets is not None
        and (inside := scenario.floor_plan.place(scenario.targets).is_indoors).any()
    ):
        first = scenario.name_place(*scenario.targets[inside.argmax()])
        notes.append(f"Targets inside an obstacle cannot be seen: {inside.sum():,}, starting at {first}.")
    return notes
