"""The points of an area's outline where the set of sensors in reach is at a local minimum."""

import math
from typing import NamedTuple

import numpy as np
import shapely

from snlp_core.arrays import Flags, Floats, Ints, Points
from snlp_core.geometry.footprints import Discs
from snlp_core.runtime.budget import UNLIMITED, Budget
from snlp_core.runtime.kernels import Kernel


class _Outline(NamedTuple):
    """An area's edges. Edge e may meet the discs `near[start[e] : start[e + 1]]`."""

    tails: Points
    heads: Points
    start: Ints
    near: Ints


class _Events(NamedTuple):
    """Where edges enter or leave discs, as fractions of their lengths."""

    edge: Ints
    fraction: Floats
    leaves: Flags


def outline_minima(
    area: shapely.Geometry, discs: Discs, widening: float, budget: Budget = UNLIMITED
) -> Points:
    """Return each ring's first corner, and each point where a ring enters a disc just after leaving one."""
    tails, heads, first_corners = _edges_of(area)
    reach = (np.hypot(*(heads - tails).T) / 2 + discs.radius * widening) * (1 + 1e-9)
    edges = _Outline(tails, heads, *discs.index.listed((tails + heads) / 2, reach, budget))
    room = 2 * len(edges.near)
    events = _Events(np.empty(room, np.int32), np.empty(room), np.empty(room, bool))
    count = _list_events(edges, np.array(discs.centres, float, order="C"), discs.radii * widening, events)
    edge, fraction, leaves = events.edge[:count], events.fraction[:count], events.leaves[:count]
    order = np.lexsort((leaves, fraction, edge))
    leaves = leaves[order]
    minima = order[1:][leaves[:-1] & ~leaves[1:]]
    edge = edge[minima]
    fraction = fraction[minima, None]
    return np.concatenate([first_corners, tails[edge] + fraction * (heads[edge] - tails[edge])])


def _edges_of(area: shapely.Geometry) -> tuple[Points, Points, Points]:
    """Return the edges' tails and heads, and each ring's first corner."""
    corners = shapely.get_coordinates(area)
    is_edge = (corners[1:] != corners[:-1]).any(axis=1)
    firsts = [0]
    if shapely.get_num_geometries(outline := shapely.boundary(area)) > 1:
        ends = shapely.get_num_coordinates(shapely.get_parts(outline)).cumsum()[:-1]
        is_edge[ends - 1] = False
        firsts = [0, *ends]
    return corners[:-1][is_edge], corners[1:][is_edge], corners[firsts]


@Kernel
def _list_events(edges: _Outline, centres: Points, radii: Floats, events: _Events) -> int:
    count = 0
    for edge in range(len(edges.tails)):
        dx, dy = edges.heads[edge, 0] - edges.tails[edge, 0], edges.heads[edge, 1] - edges.tails[edge, 1]
        length = math.hypot(dx, dy)
        for disc in edges.near[edges.start[edge] : edges.start[edge + 1]]:
            x, y = centres[disc, 0] - edges.tails[edge, 0], centres[disc, 1] - edges.tails[edge, 1]
            head_x, head_y = centres[disc, 0] - edges.heads[edge, 0], centres[disc, 1] - edges.heads[edge, 1]
            along, across = (x * dx + y * dy) / length, (x * dy - y * dx) / length
            squared = radii[disc] * radii[disc]
            half_chord = math.sqrt(max(squared - across * across, 0.0))
            # Both edges at a corner use the same test of it, so no crossing can slip between them.
            tail_inside, head_inside = x * x + y * y <= squared, head_x * head_x + head_y * head_y <= squared
            if tail_inside or head_inside or (half_chord > 0 and 0 < along < length):
                # It enters (0) unless its tail is inside, and leaves (1) unless its head is.
                for leaves in range(int(tail_inside), 2 - int(head_inside)):
                    events.edge[count], events.leaves[count] = edge, leaves == 1
                    events.fraction[count] = min(
                        max((along + (2 * leaves - 1) * half_chord) / length, 0.0), 1.0
                    )
                    count += 1
    return count
