"""Every face of the discs within an area, with its exact size. A share needs them all.

Crossings cut the circles and the area's edges into pieces. By Green's theorem a face's size is a sum
over the pieces round it, so no face is ever put together: each piece adds its term to the set of
discs on its left, and an arc takes it from the set on its right. Faces with one set become one row.

A set goes by a key: its discs' random 64-bit numbers, joined by xor. Rounding can misplace only
pieces of next to no length, so tangent circles and many circles through one point need no care.
"""

from copy import copy
from typing import NamedTuple

import numpy as np
import shapely
from scipy.sparse import csr_array

from snlp_core import limits
from snlp_core.arrays import Floats, Indices, Ints, Points, distinct_points, group_starts
from snlp_core.geometry.curves import Curves
from snlp_core.geometry.footprints import Discs
from snlp_core.geometry.nearby import band_order
from snlp_core.model.noding import cross
from snlp_core.runtime.budget import UNLIMITED, Budget
from snlp_core.runtime.kernels import Kernel

_OFF_CENTRE = 0.381966  # Where an arc is tested. In its middle, it may well touch the outline.
_NOISE = 1e-14  # of a disc, or of the area if that is smaller
_NO_DISC = -1


class Faces(NamedTuple):
    """Row i holds the sensors that watch `areas[i]` of ground. `witnesses[i]` lies on its border."""

    matrix: csr_array
    witnesses: Points
    areas: Floats


class _Pieces(NamedTuple):
    curve: Indices
    start: Floats
    end: Floats
    key: np.ndarray
    """Of the discs that hold the piece, apart from its own."""


def face_areas(area: shapely.Geometry, discs: Discs, budget: Budget = UNLIMITED) -> Faces:
    """Measure every face of equal discs within the area. Ground that no disc reaches is an empty row."""
    centres, disc_of = _distinct_discs(area, discs)
    curves = Curves(area, Discs(centres, discs.radius), budget)
    keys = np.random.default_rng(0).integers(1, 2**64, len(centres), np.uint64)
    budget.check()
    pieces = _pieces_within(area, curves, keys)
    budget.check()

    # Every piece has ground on its left, which for an arc is inside its disc. An arc has some on its right.
    arcs = np.flatnonzero(pieces.curve < len(centres))
    piece = np.concatenate([np.arange(len(pieces.curve)), arcs])
    own_disc = np.full(len(piece), _NO_DISC)
    own_disc[arcs] = pieces.curve[arcs]
    side_keys = pieces.key[piece]
    side_keys[arcs] ^= keys[pieces.curve[arcs]]
    face_keys, first_side, face = np.unique(side_keys, return_index=True, return_inverse=True)
    budget.check()

    middles = (pieces.start + pieces.end) / 2
    witnesses = curves.points(pieces.curve[piece[first_side]], middles[piece[first_side]])
    terms = _greens_terms(curves, pieces, piece, witnesses[face])
    terms[len(pieces.curve) :] *= -1
    areas = np.bincount(face, terms).astype(float)
    # Unreached ground may be scattered far and wide, which would cost its sum many digits.
    areas[face_keys == 0] = area.area - areas[face_keys != 0].sum()

    kept = np.flatnonzero(areas > _NOISE * min(area.area, discs.radius**2))
    kept = kept[np.argsort(piece[first_side[kept]], kind="stable")]  # Neighbours stay close in memory.
    sides = first_side[kept]
    matrix = _members(curves, pieces.curve[piece[sides]], pieces.start[piece[sides]], own_disc[sides])
    return Faces(_by_sensor(matrix, disc_of), witnesses[kept], areas[kept])


def _distinct_discs(area: shapely.Geometry, discs: Discs) -> tuple[Points, Indices]:
    """Return the distinct centres near the area, and which of them each sensor has, if any."""
    low, high = np.reshape(area.bounds, (2, 2))
    near = np.hypot(*(discs.centres - np.clip(discs.centres, low, high)).T) < discs.radius
    centres, index = distinct_points(discs.centres[near])
    order = band_order(centres)
    disc_of = np.full(len(near), _NO_DISC)
    disc_of[near] = np.argsort(order)[index]
    return centres[order], disc_of


def _pieces_within(area: shapely.Geometry, curves: Curves, keys: np.ndarray) -> _Pieces:
    """Cut each curve where it crosses a circle or the outline, and return the pieces within the area."""
    stretches = curves.stretches
    circles, places = curves.outline_crossings
    every = np.arange(curves.count)
    curve, place = (
        np.concatenate([every, circles, stretches.curve, stretches.curve, every]),
        np.concatenate(
            [np.zeros(curves.count), places, stretches.enter, stretches.leave, np.ones(curves.count)]
        ),
    )
    breaks = curves.count + len(circles)
    change = np.zeros(len(curve), np.uint64)
    change[breaks : -curves.count] = np.tile(keys[stretches.disc], 2)
    order = np.lexsort((place, curve))
    curve, place = curve[order], place[order]
    key = np.bitwise_xor.accumulate(change[order])

    is_break = order < breaks
    begins = np.flatnonzero(is_break)
    is_last = np.append(curve[begins[1:]] != curve[begins[:-1]], True)
    ends = np.where(is_last, 1.0, np.roll(place[begins], -1))
    probes = curves.points(curve[begins], place[begins] + _OFF_CENTRE * (ends - place[begins]))
    # The test prepares its geometry in place, and threads may share `area`.
    within = (curve[begins] >= len(curves.centres)) | shapely.contains_xy(copy(area), probes)

    is_piece = (curve[1:] == curve[:-1]) & (place[1:] > place[:-1]) & within[np.cumsum(is_break) - 1][:-1]
    first = np.flatnonzero(is_piece)
    return _Pieces(curve[first], place[first], place[first + 1], key[first])


def _greens_terms(curves: Curves, pieces: _Pieces, piece: Indices, origins: Points) -> Floats:
    """Return the area that each piece sweeps, seen from a point of its face, so that no digits cancel."""
    tails, heads = curves.points(pieces.curve, pieces.start), curves.points(pieces.curve, pieces.end)
    angle = 2 * np.pi * (pieces.end - pieces.start) * (pieces.curve < len(curves.centres))
    beyond_the_chord = curves.radius**2 * (angle - np.sin(angle))
    return (cross(tails[piece] - origins, (heads - tails)[piece]) + beyond_the_chord[piece]) / 2


def _members(curves: Curves, curve: Indices, place: Floats, own_disc: Indices) -> csr_array:
    """Return the matrix of the discs over each place, found by the very numbers that made its key."""
    stretches = curves.stretches
    counts = np.zeros(len(curve), np.int32)
    table = _Table(
        group_starts(stretches.curve, curves.count),
        stretches.disc.astype(np.int32),
        stretches.enter,
        stretches.leave,
    )
    asked = table, curve.astype(np.int32), place, own_disc.astype(np.int32), counts
    total = _list_members(*asked, np.empty(0, np.int32))
    limits.MATRIX_ENTRIES.check(total)
    members = np.empty(total + 1, np.int32)
    _list_members(*asked, members)
    starts = np.concatenate([[0], np.cumsum(counts)]).astype(np.int32)
    return csr_array((np.ones(total, bool), members[:total], starts), shape=(len(curve), len(curves.centres)))


def _by_sensor(matrix: csr_array, disc_of: Indices) -> csr_array:
    sensors = np.flatnonzero(disc_of != _NO_DISC)
    shape = (matrix.shape[0], len(disc_of))
    if len(sensors) == matrix.shape[1]:
        sensor_of = sensors[np.argsort(disc_of[sensors])].astype(np.int32)
        return csr_array((matrix.data, sensor_of[matrix.indices], matrix.indptr), shape=shape)
    at_one_place = np.bincount(disc_of[sensors])
    limits.MATRIX_ENTRIES.check(int(np.bincount(matrix.indices, minlength=len(at_one_place)) @ at_one_place))
    entries = np.ones(len(sensors), bool), (disc_of[sensors].astype(np.int32), sensors.astype(np.int32))
    return matrix @ csr_array(entries, shape=(matrix.shape[1], len(disc_of)))


class _Table(NamedTuple):
    curve_start: Ints
    disc: Ints
    enter: Floats
    leave: Floats


@Kernel
def _list_members(
    table: _Table, curve: Ints, place: Floats, own_disc: Ints, counts: Ints, found: Ints
) -> int:
    """Count each face's discs and, unless `found` is empty, list them there."""
    listing = len(found) > 0
    total = 0
    for face in range(len(curve)):
        before = total
        if listing:
            found[total] = own_disc[face]
        total += int(own_disc[face] != _NO_DISC)
        for stretch in range(table.curve_start[curve[face]], table.curve_start[curve[face] + 1]):
            if listing:
                found[total] = table.disc[stretch]
            total += int((table.enter[stretch] <= place[face]) & (place[face] < table.leave[stretch]))
        counts[face] = total - before
    return total
