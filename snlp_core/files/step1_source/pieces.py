"""Outlines from their pieces: lines that meet end to end, and outer rings and holes that are listed apart."""

from collections.abc import Sequence

import numpy as np
import scipy
import shapely

from snlp_core.arrays import Points

_NEIGHBOURS = 6  # Ends tried for each end. More joins more lines where they crowd, and is slower.


def is_closed(line: Points) -> bool:
    return len(line) > 3 and bool((line[0] == line[-1]).all())


def length_of(line: Points) -> float:
    return float(np.hypot(*np.diff(line, axis=0).T).sum())


def enclosed_by(lines: Sequence[Points]) -> tuple[list[Points], list[Points]]:
    """Return the rings of lines whose ends meet exactly, and the lines left over. Plots may share a fence."""
    if len(lines) < 2:
        return [], list(lines)
    faces, cuts, dangles, tangled = shapely.polygonize_full([shapely.LineString(line) for line in lines])
    rings = [face.exterior for face in shapely.get_parts(faces)] + list(shapely.get_parts(tangled))
    loose = shapely.get_parts([cuts, dangles])
    return [shapely.get_coordinates(it) for it in rings], [shapely.get_coordinates(it) for it in loose]


def chained(lines: Sequence[Points], widest_gap: float) -> list[list[Points]]:
    """Return chains of lines, each turned to follow the one before. The nearest ends are joined first.

    No gap is wider than `widest_gap` times the length of the two lines that it joins.
    """
    partner = _partners(lines, widest_gap)
    chains = []
    used = set()
    # A chain starts at a free end if it has one.
    for end in sorted(range(2 * len(lines)), key=lambda it: it in partner):
        chain: list[Points] = []
        at: int | None = end
        while at is not None and at // 2 not in used:
            used.add(at // 2)
            chain.append(lines[at // 2][::-1] if at % 2 else lines[at // 2])
            at = partner.get(at ^ 1)
        if chain:
            chains.append(chain)
    return chains


def _partners(lines: Sequence[Points], widest_gap: float) -> dict[int, int]:
    """Pair the ends that are to be joined. Line i starts at end 2i and stops at end 2i + 1."""
    if not lines:
        return {}
    ends = np.concatenate([line[[0, -1]] for line in lines])
    lengths = [length_of(line) for line in lines]
    gaps, others = scipy.spatial.cKDTree(ends).query(ends, min(_NEIGHBOURS, len(ends)))
    partner: dict[int, int] = {}
    for place in np.argsort(gaps, axis=None, kind="stable").tolist():
        end = place // gaps.shape[1]
        other = int(others.flat[place])
        is_near = gaps.flat[place] <= widest_gap * (lengths[end // 2] + lengths[other // 2])
        is_loop = end // 2 != other // 2 or gaps.flat[place] < lengths[end // 2] / 2
        if end != other and is_near and is_loop and end not in partner and other not in partner:
            partner[end], partner[other] = other, end
    return partner


def with_their_holes(outer: Sequence[Points], holes: Sequence[Points]) -> list[list[Points]]:
    """Return polygons, with each hole in the smallest ring round it. One that lies in none is ground."""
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
