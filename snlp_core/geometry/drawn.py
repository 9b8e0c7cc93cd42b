"""Footprints as polygons, for pictures. Their corners lie on the true border."""

import math

import numpy as np
import shapely

from snlp_core.arrays import Points
from snlp_core.geometry.footprints import Discs
from snlp_core.geometry.visibility import TURN, towards

_SIDES_A_TURN = 96  # More looks rounder, and slows every overlay of the polygons.


def outlines_of(discs: Discs) -> list[Points]:
    """Return each footprint's corners in order. A sensor that sees nothing has none."""
    if discs.visibility is None:
        circle = towards(np.arange(_SIDES_A_TURN) * TURN / _SIDES_A_TURN)
        return [centre + radius * circle for centre, radius in zip(discs.centres, discs.radii, strict=True)]
    visibility, outlines = discs.visibility, []
    for sensor, centre in enumerate(discs.centres):
        wedges, corners = range(visibility.first[sensor], visibility.first[sensor + 1]), [np.empty((0, 2))]
        for wedge in wedges:
            start, end = visibility.start[wedge], visibility.end[wedge]
            if (start - visibility.end[wedges[wedge - wedges.start - 1]] + 1e-8) % TURN > 2e-8:
                corners.append(np.zeros((1, 2)))
            if visibility.is_arc[wedge]:
                sides = math.ceil((end - start) / TURN * _SIDES_A_TURN)
                corners.append(discs.radii[sensor] * towards(np.linspace(start, end, sides + 1)))
            else:
                corners.append(np.array([visibility.tail[wedge], visibility.head[wedge]]))
        outlines.append(centre + np.concatenate(corners))
    return outlines


def polygons_of(discs: Discs) -> list[shapely.Geometry]:
    rings = [outline for outline in outlines_of(discs) if len(outline) > 2]
    return [shapely.Polygon(ring).buffer(0) for ring in rings]
