"""From rings and lines, however untidy, to a valid area and valid obstacles, with notes for the user."""

from collections.abc import Sequence

import numpy as np
import shapely

from snlp_core import limits
from snlp_core.arrays import Points
from snlp_core.errors import InputError
from snlp_core.model.floor_plan import Obstacles
from snlp_core.model.scenario import Scenario

Rings = Sequence[Points]
"""A part of an area: its outer ring, then its holes."""

CROSSES_ITSELF = "The outline crosses itself. All the ground that it encloses was kept."
_EDGES_A_STEP = 50  # More saves calls, and holds more crossings before a tangle is refused.


def area_from_rings(parts: Sequence[Rings]) -> tuple[shapely.Geometry, list[str]]:
    """Return the union of the parts, and a note for each kind of repair. No enclosed ground is lost."""
    limits.CORNERS.check(sum(len(ring) for rings in parts for ring in rings))
    notes: list[str] = []
    pieces = [_part(rings, notes) for rings in parts if rings]
    polygons = shapely.get_parts(pieces) if pieces else []
    if not len(polygons := [polygon for polygon in polygons if polygon.area > 0]):
        raise InputError("The area encloses no ground: it needs three corners that are not on one line.")
    area = polygons[0] if len(polygons) == 1 else shapely.MultiPolygon(polygons)
    return area if area.is_valid else shapely.union_all(polygons), list(dict.fromkeys(notes))


def rings_of(area: shapely.Geometry) -> list[list[Points]]:
    """Return each part's closed rings."""
    return [
        [shapely.get_coordinates(ring) for ring in shapely.get_rings(part)]
        for part in shapely.get_parts(area)
    ]


def _part(rings: Rings, notes: list[str]) -> shapely.Geometry:
    if all(len(ring) > 3 for ring in rings) and (polygon := shapely.Polygon(rings[0], rings[1:])).is_valid:
        return polygon
    ground = _enclosed(rings[0], notes)
    for ring in rings[1:]:
        hole = _enclosed(ring, notes)
        if hole.is_empty:
            continue
        if not shapely.relate_pattern(ground, hole, "T********") or hole.covers(ground):
            notes.append("A ring listed as a hole is not inside its outline, so it was kept as ground.")
            ground = shapely.symmetric_difference(ground, hole)
        else:
            ground = shapely.difference(ground, hole)
    return ground


def _enclosed(ring: Points, notes: list[str]) -> shapely.Geometry:
    if len(np.unique(ring, axis=0)) < 3:
        notes.append("A ring with fewer than three corners encloses nothing and was left out.")
        return shapely.Polygon()
    polygon = shapely.Polygon(ring)
    if polygon.is_valid:
        return polygon
    _refuse_a_tangle(shapely.get_coordinates(polygon))
    notes.append(CROSSES_ITSELF)
    faces = shapely.get_parts(shapely.polygonize([shapely.union_all([polygon.exterior])]))
    return shapely.union_all(faces) if len(faces) else shapely.Polygon()


def _refuse_a_tangle(corners: Points) -> None:
    """Raise if the ring crosses itself too often to untangle, as corners in random order do."""
    edges = shapely.linestrings(np.stack([corners[:-1], corners[1:]], axis=1))
    tree = shapely.STRtree(edges)
    crossings = 0
    for start in range(0, len(edges), _EDGES_A_STEP):
        crossings += tree.query(edges[start : start + _EDGES_A_STEP], "crosses").shape[1] // 2
        limits.SELF_CROSSINGS.check(crossings)


def obstacles_from(parts: Sequence[Rings], lines: Sequence[Points]) -> tuple[Obstacles, list[str]]:
    """Build the obstacles, with a note for each kind of repair. A building of no width becomes a wall."""
    limits.WALL_CORNERS.check(sum(len(run) for runs in (*parts, lines) for run in runs))
    buildings = []
    walls = [line for line in lines if (line != line[:1]).any()]
    notes = []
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
