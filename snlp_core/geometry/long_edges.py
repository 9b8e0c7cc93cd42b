"""Projecting long edges. One that is straight in degrees bows on the flat map: by 30 m in 37 km."""

from collections.abc import Sequence

import numpy as np

from snlp_core import limits
from snlp_core.arrays import Indices, Points
from snlp_core.model.noding import cross
from snlp_core.model.projection import Projection, is_geographic, to_lon_lat

_WIDEST_BOW = 0.01  # Metres. Less follows the curve more closely, with more corners.

Parts = Sequence[Sequence[Points]]
"""Each polygon's closed rings."""


def flattened_edges(parts: Parts, crs: str, projection: Projection) -> list[list[Points]]:
    """Return the rings on the flat map, with as many corners as their edges in `crs` need."""
    corners, is_last = _joined(parts)
    steps = _steps(corners, is_last, crs)
    pieces = _pieces(corners, steps, crs, projection)
    return _grouped(projection.flatten(to_lon_lat(_divided(corners, steps, pieces, crs), crs)), pieces, parts)


def unflattened_edges(parts: Parts, projection: Projection) -> list[list[Points]]:
    """Return rings of the flat map in the user's coordinates: the reverse of `flattened_edges`."""
    corners, is_last = _joined(parts)
    users = projection.to_user(corners)
    pieces = _pieces(users, _steps(users, is_last, projection.crs), projection.crs, projection)
    divided = _divided(corners, _steps(corners, is_last, None), pieces, None)
    return _grouped(projection.to_user(divided), pieces, parts)


def _joined(parts: Parts) -> tuple[Points, np.ndarray]:
    rings = [ring for own in parts for ring in own if len(ring)]
    is_last = np.zeros(sum(map(len, rings)), bool)
    is_last[np.cumsum([len(ring) for ring in rings]) - 1] = True
    return np.concatenate(rings), is_last


def _steps(corners: Points, is_last: np.ndarray, crs: str | None) -> Points:
    """Return the step from each corner to the next. In degrees it goes the short way, over the date line."""
    steps = np.where(is_last[:, None], 0, np.roll(corners, -1, axis=0) - corners)
    if crs and is_geographic(crs):
        steps[:, 0] -= 360 * np.round(steps[:, 0] / 360)
    return steps


def _pieces(corners: Points, steps: Points, crs: str, projection: Projection) -> Indices:
    """Count the pieces that each edge needs. A bow shrinks with the square of its length.

    Across the equator it is an S, so it is measured at three places.
    """
    start, *inner, end = (
        projection.flatten(to_lon_lat(_wrapped(corners + part * steps, crs), crs))
        for part in np.linspace(0, 1, 5)
    )
    length = np.hypot(*(end - start).T)
    bow = np.max([np.abs(cross(end - start, it - start)) for it in inner], axis=0)
    pieces = np.maximum(np.ceil(np.sqrt(bow / np.maximum(length, _WIDEST_BOW) / _WIDEST_BOW)), 1).astype(int)
    limits.CORNERS.check(pieces.sum())
    return pieces


def _divided(corners: Points, steps: Points, pieces: Indices, crs: str | None) -> Points:
    edge = np.repeat(np.arange(len(corners)), pieces)
    part = (np.arange(len(edge)) - (np.cumsum(pieces) - pieces)[edge]) / pieces[edge]
    return _wrapped(corners[edge] + part[:, None] * steps[edge], crs)


def _wrapped(points: Points, crs: str | None) -> Points:
    if crs and is_geographic(crs):
        points[:, 0] = np.fmod(points[:, 0], 360)
    return points


def _grouped(points: Points, pieces: Indices, parts: Parts) -> list[list[Points]]:
    firsts = np.concatenate([[0], np.cumsum(pieces)])
    rings = iter(np.split(points, firsts[np.cumsum([len(ring) for own in parts for ring in own])]))
    return [[next(rings) for _ in own] for own in parts]
