"""From discs and an area, or targets, to the coverage matrix.

An area reduces to finitely many witness points: sensors that watch the outline and every minimal face
inside it watch all of it. Lengths here are of the order of one sensing range.

Witnesses are found on circles widened by two steps, and their sensors are listed within one step.
So a true cover watches every witness, and whatever watches every witness is a cover to within two
steps. That also settles tangent circles and many circles through one point.

Footprints with blind sides are no discs. Their witnesses come from a sweep.
"""

from copy import copy
from typing import NamedTuple

import numpy as np
import shapely
from scipy.sparse import csr_array

from snlp_core.arrays import Points
from snlp_core.geometry.boundary import outline_minima
from snlp_core.geometry.footprints import Discs
from snlp_core.geometry.minimal_faces import minimal_face_corners
from snlp_core.geometry.swept_faces import scarce_faces
from snlp_core.limits import TOLERANCE
from snlp_core.runtime.budget import UNLIMITED, Budget

_WIDENED = 1 + 2 * TOLERANCE / 10


class WitnessSet(NamedTuple):
    """What must be watched: all of `points`, and the outline of `area` if there is one.

    For an area, the points are corners of its minimal faces. Otherwise they are the targets, with heights.
    """

    points: Points
    area: shapely.Geometry | None


class Coverage(NamedTuple):
    """`matrix[i, j]` says whether sensor j watches `witnesses[i]`."""

    matrix: csr_array
    witnesses: Points


def witness_set_of(region: shapely.Geometry, discs: Discs, budget: Budget = UNLIMITED) -> WitnessSet:
    """Reduce an area, or a multi-point of targets, to what the given discs must watch."""
    if shapely.get_dimensions(region) == 0:
        return WitnessSet(shapely.get_coordinates(region, include_z=discs.heights is not None), None)
    if discs.visibility is not None:
        return WitnessSet(np.empty((0, 2)), region)
    centres, radius = discs.centres, discs.radii
    low, high = np.reshape(region.bounds, (2, 2))
    nearest = np.hypot(*(centres - np.clip(centres, low, high)).T)
    farthest = np.hypot(*np.maximum(centres - low, high - centres).T)
    crosses_the_box = (nearest <= radius * _WIDENED) & (farthest >= radius)
    corners = minimal_face_corners(centres[crosses_the_box], radius[crosses_the_box] * _WIDENED, budget)
    # The test prepares its geometry in place, and threads may share `region`.
    return WitnessSet(corners[shapely.intersects_xy(copy(region), corners)], region)


def coverage_of(witness_set: WitnessSet, discs: Discs, budget: Budget = UNLIMITED) -> Coverage:
    """Build the coverage matrix for `discs`: any subset of those that the witness set was made for."""
    witnesses = witness_set.points
    if witness_set.area is not None and discs.visibility is not None:
        return Coverage(*scarce_faces(witness_set.area, discs, budget))
    if witness_set.area is not None:
        witnesses = np.concatenate([outline_minima(witness_set.area, discs, _WIDENED, budget), witnesses])
    return Coverage(discs.seeing(witnesses, budget), witnesses[:, :2])
