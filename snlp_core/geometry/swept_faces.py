"""The faces of footprints of any shape within an area: all with their sizes, or only the scarcest.

The plane is swept in bands, which keeps the work linear. Cells that the same sensors see become one row.
"""

from collections.abc import Iterator
from itertools import pairwise

import numpy as np
import shapely
from scipy.sparse import csr_array, vstack

from snlp_core.arrays import BitTable, Floats, Indices, Points
from snlp_core.geometry import slabs
from snlp_core.geometry.borders import AREA, Borders, borders_of, meetings
from snlp_core.geometry.face_areas import Faces
from snlp_core.geometry.footprints import SLACK, Discs
from snlp_core.limits import TOLERANCE
from snlp_core.runtime.budget import UNLIMITED, Budget

_BAND = 0.7071  # of the median radius. Round numbers would put the bands' edges on the area's.
_MOST_BANDS = 2000  # More bands sort fewer borders each, but every band scans them all.
_ROUNDING = 1e-13  # In ranges. A face that is no thicker is left out.
_THINNEST = 2 * SLACK


def swept_faces(area: shapely.Geometry, discs: Discs, budget: Budget = UNLIMITED) -> Faces:
    """Measure every face of any footprints within the area. Ground that no sensor sees is an empty row."""
    measures, keys = _cells(area, discs, budget)
    thickest, face = _thickest_of_each_key(measures, keys)
    areas = np.bincount(face, measures[:, slabs.SIZE]).astype(float)
    kept = _in_sweep_order(thickest, (measures[thickest, slabs.THICKNESS] > _ROUNDING) & (areas > 0))
    witnesses = measures[thickest[kept], slabs.X :]
    return Faces(discs.seeing(witnesses, budget, slack=0), witnesses, areas[kept])


def scarce_faces(
    area: shapely.Geometry, discs: Discs, budget: Budget = UNLIMITED
) -> tuple[csr_array, Points]:
    """Return a row and a point for each face, but for those that have a neighbour with one sensor fewer.

    A cell that is thinner than the range's tolerance is put down to rounding, as between two views that
    abut. On a real map shadows have a coarser one. A sliver within that may lie between two shadows
    and be forgiven, or between circles and be real. So each of its cells gets a row with slack.
    """
    assert discs.visibility is not None
    measures, keys = _cells(area, discs, budget)
    thickness = measures[:, slabs.THICKNESS]
    is_real = thickness >= min(_THINNEST, thickness.max(initial=0))
    measures, keys = measures[is_real], keys[is_real]
    thickest, face = _thickest_of_each_key(measures, keys)
    is_sliver = measures[thickest, slabs.THICKNESS] < _THINNEST / TOLERANCE * discs.visibility.tolerance
    is_needed = np.ones(len(thickest), bool)
    known = keys[thickest, slabs.KEY]
    for fewer in (keys[:, slabs.LESS_THE_FLOOR], keys[:, slabs.LESS_THE_CEILING]):
        neighbour = np.searchsorted(known, fewer).clip(max=len(known) - 1)
        exists = (known[neighbour] == fewer) & ~is_sliver[neighbour]
        is_needed[face[exists & (fewer != keys[:, slabs.KEY])]] = False
    places = measures[thickest[_in_sweep_order(thickest, is_needed & ~is_sliver)], slabs.X :]
    slivers = measures[(is_needed & is_sliver)[face], slabs.X :]
    # These stand in for their neighbours, so they must not pass for seen.
    matrix = discs.seeing(places, budget, slack=0)
    if len(slivers):
        matrix = vstack([matrix, discs.seeing(slivers, budget, slack=_THINNEST)], "csr")
    return matrix, np.concatenate([places, slivers])


def _thickest_of_each_key(measures: Points, keys: BitTable) -> tuple[Indices, Indices]:
    """Return each key's thickest cell, in the order of the keys; and each cell's place in that order."""
    known, face = np.unique(keys[:, slabs.KEY], return_inverse=True)
    most = np.full(len(known), -np.inf)
    thickest = np.zeros(len(known), int)
    np.maximum.at(most, face, measures[:, slabs.THICKNESS])
    wins = np.flatnonzero(measures[:, slabs.THICKNESS] == most[face])
    thickest[face[wins]] = wins
    return thickest, face


def _in_sweep_order(thickest: Indices, is_kept: np.ndarray) -> Indices:
    """Return the kept faces in the order of the sweep, so that neighbours stay close in memory."""
    kept = np.flatnonzero(is_kept)
    return kept[np.argsort(thickest[kept])]


def _cells(area: shapely.Geometry, discs: Discs, budget: Budget) -> tuple[Points, BitTable]:
    low, high = np.reshape(area.bounds, (2, 2))
    near = np.hypot(*(discs.centres - np.clip(discs.centres, low, high)).T) < discs.radii
    found = [slabs.cells_of(band, budget) for band in _bands(area, discs.take(np.flatnonzero(near)), budget)]
    measures, keys = map(np.concatenate, zip(*found, strict=True))
    return measures, keys


def _bands(area: shapely.Geometry, discs: Discs, budget: Budget) -> Iterator[slabs.Band]:
    borders = borders_of(area, discs)
    west, south, east, north = area.bounds
    borders = borders.take((borders.right[:, 0] > west) & (borders.left[:, 0] < east))
    borders = borders.take(np.argsort(borders.left[:, 0], kind="stable"))
    # AREA comes last.
    numbers = np.append(np.random.default_rng(0).integers(1, 2**63, len(discs.centres)), 0)
    crossings = meetings(borders, budget)
    crossings = crossings[np.argsort(crossings[:, 1])]
    low, high = borders.heights()
    # A border below a band still counts if its owner reaches up into the band.
    top_of_owner = np.full(len(numbers), -np.inf)
    np.maximum.at(top_of_owner, borders.owner, high)
    step = max(
        _BAND * float(np.median(discs.radii)) if len(discs.radii) else np.inf, (north - south) / _MOST_BANDS
    )
    inner = south + step * np.arange(1, (north - south) / step)
    levels = [south - 1, *inner.tolist(), north + 1]
    for bottom, top in pairwise(levels):
        own = borders.take((low < top) & (top_of_owner[borders.owner] > bottom))
        first, last = np.searchsorted(crossings[:, 1], [bottom, top])
        stops = [np.array([west, east]), crossings[first:last, 0], own.left[:, 0], own.right[:, 0]]
        stops += [*_where_at(own, bottom), *_where_at(own, top)]
        framed = _with_frame(own, min(west, own.left[:, 0].min(initial=west)), east, bottom, top)
        yield slabs.Band(
            framed, np.unique(np.concatenate(stops).clip(west, east)), numbers[None, framed.owner]
        )


def _where_at(borders: Borders, y: float) -> list[Floats]:
    """Return the x of each point where a border has that height, and of a few more."""
    low, high = borders.heights()
    there = borders.take((low <= y) & (y <= high) & (low < high))
    lines, arcs = there.take(there.bulge == 0), there.take(there.bulge != 0)
    along = lines.right - lines.left
    aside = np.sqrt(np.maximum(arcs.bulge**2 - (y - arcs.centre[:, 1]) ** 2, 0))
    on_lines = lines.left[:, 0] + (y - lines.left[:, 1]) / along[:, 1] * along[:, 0]
    return [on_lines, arcs.centre[:, 0] - aside, arcs.centre[:, 0] + aside]


def _with_frame(borders: Borders, west: float, east: float, bottom: float, top: float) -> Borders:
    left, right = np.array([[west, bottom], [west, top]]), np.array([[east, bottom], [east, top]])
    frame = Borders(left, right, left, np.zeros(2), np.full(2, AREA, np.int32), np.zeros(2, bool))
    return Borders._make(np.concatenate([getattr(frame, it), getattr(borders, it)]) for it in Borders._fields)
