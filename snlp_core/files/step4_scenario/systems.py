"""Settle each file's coordinate system from what it says, what the user says, and what fits."""

from collections.abc import Sequence

import numpy as np

from snlp_core.arrays import Points
from snlp_core.errors import InputError, Option
from snlp_core.files.step1_source.sheet import Evidence
from snlp_core.files.step3_schema.coordinate_columns import why_not_degrees
from snlp_core.files.step3_schema.layer import Layer
from snlp_core.model.projection import LON_LAT, NAME_THE_SYSTEM, PLANE, TAKE_AS_PLANE, is_geographic

_SAY_WHICH = Option("crs", LON_LAT, "take them as degrees"), NAME_THE_SYSTEM, TAKE_AS_PLANE


def coordinates_of(layer: Layer) -> Points:
    rings = (ring for own in layer.runs for ring in own)
    return np.concatenate([np.reshape(layer.points, (-1, 2)), *rings])


def settle_systems(layers: Sequence[Layer], crs: str | None, sensing_range: float) -> list[str | None]:
    """Return a system for each layer, or None for all of them if they are in plain plane units."""
    if crs is not None and crs.strip().lower() == PLANE:
        return [None] * len(layers)
    systems = [_own_system(layer, crs) for layer in layers]
    if crs is None and any(layer.evidence == Evidence.PLANE for layer in layers):
        return _on_a_plane(layers, systems)
    if crs is None and not any(systems):
        if not _all_in_degrees(layers, sensing_range):
            return systems
        systems = [LON_LAT if layer.evidence == Evidence.CUSTOM else None for layer in layers]
    known = next(system for system in systems if system)
    return [system or _borrow(layer, known) for layer, system in zip(layers, systems, strict=True)]


def _on_a_plane(layers: Sequence[Layer], systems: list[str | None]) -> list[str | None]:
    for layer, system in zip(layers, systems, strict=True):
        if system:
            raise InputError(
                f"{layer.name} is on a real map, but a simulation is on a plain plane.", TAKE_AS_PLANE
            )
    return systems


def _own_system(layer: Layer, crs: str | None) -> str | None:
    if layer.evidence == Evidence.DECLARED:
        return layer.crs
    points = coordinates_of(layer)
    if crs is not None:
        means_degrees = layer.evidence in (Evidence.CUSTOM, Evidence.LABELS) and _fits_degrees(points)
        return LON_LAT if means_degrees and not is_geographic(crs) else crs
    return LON_LAT if layer.evidence == Evidence.LABELS else None


def _borrow(layer: Layer, known: str) -> str:
    points = coordinates_of(layer)
    if _fits_degrees(points) and not layer.unit:
        if layer.evidence == Evidence.NONE:
            layer.note("X and Y were read as degrees of longitude and latitude, to go with the other file.")
        return LON_LAT
    if is_geographic(known):
        raise _not_in_degrees(layer, "as the other file is")
    layer.note("It names no coordinate system, so it was read in that of the other file.")
    return known


def _all_in_degrees(layers: Sequence[Layer], sensing_range: float) -> bool:
    """Tell whether files are in degrees, where none declares a system or labels its degrees."""
    points = [coordinates_of(layer) for layer in layers]
    geojson = [layer for layer in layers if layer.evidence == Evidence.CUSTOM]
    if len(geojson) == len(layers):
        for layer, own in zip(layers, points, strict=True):
            if not _fits_degrees(own):
                raise _not_in_degrees(layer, "as GeoJSON should be")
        return True
    may_be_degrees = all(map(_fits_degrees, points)) and not any(layer.unit for layer in layers)
    if may_be_degrees and _looks_like_degrees(points[0], sensing_range):
        if geojson:
            return True
        raise InputError(
            f"{layers[0].name}: {_example(points[0])} may be degrees or plain units: a range of "
            f"{sensing_range:g} dwarfs the whole map.",
            *_SAY_WHICH,
        )
    if geojson and distance_between(points[0], points[-1]) > 2 * sensing_range:
        raise InputError(
            f"{_example(points[0])} and {_example(points[-1])} seem to be in different systems.", *_SAY_WHICH
        )
    for layer in geojson:
        layer.note("The GeoJSON was read in plain plane units, like the other file.", NAME_THE_SYSTEM)
    return False


def distance_between(some: Points, others: Points) -> float:
    """Return the distance between the bounding boxes of two sets of points."""
    apart = np.maximum(some.min(axis=0) - others.max(axis=0), others.min(axis=0) - some.max(axis=0))
    return float(np.hypot(*np.maximum(apart, 0)))


def _fits_degrees(points: Points) -> bool:
    # In either order, so that swapped axes get their own message.
    return bool(np.abs(points).max(initial=0) <= 360 and np.abs(points).min(axis=1).max(initial=0) <= 90)


def _looks_like_degrees(points: Points, sensing_range: float) -> bool:
    """Tell a small, finely measured patch far from the origin, whose range makes sense only in metres."""
    extent = float(np.ptp(points, axis=0).max())
    far_out = np.abs(points).max() > 3 * extent or sensing_range > 200 * extent
    finely_measured = bool((np.abs(points - np.round(points, 1)) > 1e-9).any())
    return _fits_degrees(points) and sensing_range >= max(5, 3 * extent) and bool(far_out) and finely_measured


def refuse_what_is_no_degrees(layer: Layer) -> None:
    """Raise unless the layer fits degrees. Mere swapped axes pass, since the other file may tell."""
    if not _fits_degrees(coordinates_of(layer)):
        raise _not_in_degrees(layer, "as its system asks")


def _not_in_degrees(layer: Layer, why: str) -> InputError:
    points = coordinates_of(layer)
    misfits = np.flatnonzero((np.abs(points).max(axis=1) > 360) | (np.abs(points).min(axis=1) > 90))
    cause = why_not_degrees(points[misfits])
    said = f"{layer.name}: {place_in(layer, points, misfits[0])} is not in degrees, {why}."
    return InputError(f"{said} It {cause}.") if cause else InputError(said, NAME_THE_SYSTEM, TAKE_AS_PLANE)


def place_in(layer: Layer, points: Points, index: int) -> str:
    """Return one of the layer's places as a message names it: with its row, if it has one."""
    place = _example(points[index : index + 1])
    return f"{place} in {layer.title_of(index)}" if layer.title_of and index < len(layer.points) else place


def _example(points: Points) -> str:
    x, y = points[np.abs(points).max(axis=1).argmax()]
    return f"({x:.10g}, {y:.10g})"
