"""Polygons from formats that list outer rings and holes apart."""

from collections.abc import Sequence

import shapely

from snlp_core.arrays import Points


def with_their_holes(outer: Sequence[Points], holes: Sequence[Points]) -> list[list[Points]]:
    """Each hole goes to the smallest ring round it. One that lies in none is ground."""
    parts = [[ring] for ring in outer]
    grounds = [_polygon(ring) for ring in outer]
    tree = shapely.STRtree(grounds)
    for hole in holes:
        own = _polygon(hole)
        around = [it for it in tree.query(own.point_on_surface(), "within") if grounds[it].area > own.area]
        if around:
            parts[min(around, key=lambda it: grounds[it].area)].append(hole)
        else:
            parts.append([hole])
    return parts


def _polygon(ring: Points) -> shapely.Polygon:
    return shapely.Polygon(ring if len(ring) > 3 else None)
