"""`make_scenario`: a scenario from arrays and Shapely geometry, by the same road as one from files."""

import json
import math
from collections.abc import Iterable, Mapping, Sized
from os import PathLike
from typing import Any

import numpy as np
import shapely
from numpy.typing import ArrayLike

from snlp_core import limits
from snlp_core.arrays import Points
from snlp_core.errors import InputError
from snlp_core.files.step1_source.pictures import picture_from_url, read_picture
from snlp_core.files.step1_source.source import Source, naming
from snlp_core.files.step3_schema.layer import Layer
from snlp_core.files.step4_scenario.assemble import assemble
from snlp_core.files.step4_scenario.onto_map import FLAT_SINKS, with_backdrop, with_radio
from snlp_core.geometry.outline import rings_of
from snlp_core.library.hardware_options import with_hardware
from snlp_core.library.keywords import for_python
from snlp_core.model.backdrop import Picture
from snlp_core.model.levels import Level, Levels
from snlp_core.model.projection import PLANE
from snlp_core.model.radio import COSTS, Radio
from snlp_core.model.scenario import Scenario
from snlp_core.model.sensors import Sensors
from snlp_core.runtime.notes import note


@for_python
def make_scenario(
    positions: Any,
    *,
    range: ArrayLike,
    batteries: ArrayLike = 1,
    ids: Iterable[object] | None = None,
    area: Any = None,
    targets: Any = None,
    crs: Any = None,
    share: float = 1,
    watchers: int = 1,
    heading: ArrayLike | None = None,
    view: ArrayLike | None = None,
    obstacles: Any = None,
    dimensions: int = 2,
    z: ArrayLike | None = None,
    levels: Iterable[Any] | None = None,
    radio: Mapping[str, Any] | None = None,
    backdrop: Mapping[str, Any] | None = None,
    hardware: str | Mapping[str, float] | None = None,
    costs: str | Mapping[str, Any] | None = None,
) -> Scenario:
    """Build a scenario from arrays and Shapely geometry. A repair issues a warning.

    Parameters
    ----------
    positions
        The sensors, as rows of x and y or as Shapely points.
    range, batteries
        How far a sensor sees, and how long it can be awake. One number for all, or one for each.
    ids
        A name for each sensor. The default is s1, s2 and so on.
    area, targets
        What must be watched: Shapely polygons or rows of corners, or else points. With neither, it is the
        sensors' convex hull.
    crs
        A name such as "EPSG:4326", an EPSG number or a `pyproj.CRS`. Then x is east, and `range` is metres.
    share, watchers
        The part that must be watched at every moment, and how many sensors a place needs at once.
    heading, view, z
        Degrees clockwise from north, the full angle that a sensor sees, and its height. One number for all,
        or one for each, where NaN takes the default.
    obstacles
        Shapely polygons and lines, or GeoJSON as a dict.
    dimensions
        With 3, positions and targets have a third coordinate.
    levels
        Dicts of a `range` and a `drain`, or such pairs.
    radio
        A dict of its `sinks`, its `range`, and any of the costs `send`, `receive`, `amplifier` and `relay`.
    backdrop
        A dict of a `picture`, as a path or bytes, and its `top_left` and `top_right` corners.
    hardware, costs
        A dict of any of `sleep`, `reserve` and `warm_up`, and one of `sensor`, `visit` and `currency`.

    Returns
    -------
    Scenario

    Examples
    --------
    >>> snlp.make_scenario([[0, 0], [1, 0]], range=2, batteries=[3, 4], targets=[[0, 1]]).ids
    ('s1', 's2')
    """
    if area is not None and targets is not None:
        raise InputError("Give an area or targets, not both.")
    watched = None
    if area is not None:
        watched = _area_layer(area)
    elif targets is not None:
        watched = _target_layer(targets, dimensions)
    with naming("range"):
        ranges = _numbers(range)
    attributes = {"range": ranges if ranges.ndim else None, "heading": heading, "view": view, "z": z}
    sensors = _sensor_layer(positions, batteries, ids, attributes, dimensions)
    if ranges.ndim and np.isnan(ranges).all():
        raise InputError("range: No sensor has one.")
    scenario, notes = assemble(
        sensors,
        watched,
        None if ranges.ndim else _one_number(range, "range"),
        crs_text(crs),
        None if obstacles is None else _obstacle_layer(obstacles),
        _one_number(dimensions, "dimensions"),
        share=_one_number(share, "share"),
        watchers=_one_number(watchers, "watchers"),
        levels=None if levels is None else levels_from(levels),
    )
    if radio is not None:
        with naming("radio"):
            scenario = with_radio(scenario, _radio(radio, notes), crs_text(crs))
    if backdrop is not None:
        with naming("backdrop"):
            corners = _top_corners(backdrop)
            scenario = with_backdrop(scenario, _picture(backdrop["picture"], notes), corners, crs_text(crs))
    for text in notes:
        note(text)
    return with_hardware(scenario, hardware, costs)


def levels_from(levels: Any) -> Levels:
    """Read levels from a text as it is typed, or from dicts or pairs of a range and a drain."""
    if isinstance(levels, str):
        return Levels.parse(levels)
    with naming("levels"):
        if not isinstance(levels, Iterable) or isinstance(levels, Mapping):
            raise InputError(f"Give a list of them, not {levels!r:.60}.")
        pairs = []
        for level in levels:
            is_named = isinstance(level, Mapping)
            if is_named and set(level) != set(Level._fields):
                raise InputError(f"Each needs the keys range and drain, not {level!r:.60}.")
            pairs.append(_numbers([level[name] for name in Level._fields] if is_named else level))
            if pairs[-1].shape != (2,):
                raise InputError(f"Each needs a range and a drain, not {level!r:.60}.")
        return Levels.of((reach, drain) for reach, drain in pairs)


def _radio(radio: Any, notes: list[str]) -> Radio:
    if not (isinstance(radio, Mapping) and "range" in radio and set(radio) <= {"sinks", "range", *COSTS}):
        raise InputError(f"It must be a dict with the keys sinks and range, and any of {', '.join(COSTS)}.")
    layer = Layer("sinks")
    sinks = _points(radio.get("sinks", []), layer)
    notes += [FLAT_SINKS] if layer.notes else []
    return Radio(sinks, **{name: _one_number(radio[name], name) for name in radio if name != "sinks"})


def _sensor_layer(
    positions: Any,
    batteries: ArrayLike,
    ids: Iterable[object] | None,
    attributes: dict[str, Any],
    dimensions: int,
) -> Layer:
    layer = Layer("positions")
    with naming(layer.name):
        points = _points(positions, layer, dimensions)
    with naming("batteries"):
        numbers = {"battery": _numbers(batteries)}
    if points.shape[1] == 3:
        numbers["z"] = points[:, 2]
    for name, values in attributes.items():
        with naming(name):
            numbers |= {} if values is None else {name: _numbers(values)}
    if isinstance(ids, str) or not isinstance(ids, Iterable | None):
        raise InputError(f"ids: Give one for each sensor, not {ids!r:.60}.")
    table = Sensors.of(points[:, :2], None if ids is None else [str(name) for name in ids], None, **numbers)
    layer.points = [(x, y) for x, y in table.positions.tolist()]
    layer.ids = list(table.ids)
    layer.numbers = {
        name: [None if math.isnan(it) else it for it in values.tolist()]
        for name, values in table.columns.items()
    }
    return layer


def _target_layer(targets: Any, dimensions: int) -> Layer:
    layer = Layer("targets")
    with naming(layer.name):
        points = _points(targets, layer, dimensions)
        limits.TARGETS.check(len(points))
        for x, y, *height in points.tolist():
            layer.add_point(x, y, z=height[0] if height else None)
    return layer


def _obstacle_layer(obstacles: Any) -> Layer:
    layer = Layer("obstacles")
    with naming(layer.name):
        if isinstance(obstacles, Mapping):
            obstacles = _from_geojson(obstacles)
        if (shapes := _shapes(obstacles)) is None and not (
            isinstance(obstacles, Sized) and not len(obstacles)
        ):
            raise InputError("Give Shapely polygons and lines.")
        for shape in () if shapes is None else shapes[~shapely.is_empty(shapes)]:
            if isinstance(shape, shapely.Polygon):
                layer.add_part(rings_of(shape)[0])
            elif isinstance(shape, shapely.LineString):
                layer.add_line(shapely.get_coordinates(shape))
            else:
                raise InputError(f"It holds a {shape.geom_type}, which blocks no sight.")
    return layer


def _from_geojson(geometry: Mapping[str, Any]) -> shapely.Geometry:
    try:
        return shapely.from_geojson(json.dumps(geometry))
    except (TypeError, ValueError, shapely.errors.GEOSException) as error:
        raise InputError(f"It is not GeoJSON: {error}.") from error


def _area_layer(area: Any) -> Layer:
    layer = Layer("area")
    with naming(layer.name):
        if (shapes := _shapes(area)) is None:
            corners = _points(area, layer)
            layer.add_part([np.concatenate([corners, corners[:1]])])
            return layer
        _refuse_other_kinds(shapes, "Polygon")
        layer.drop_height(np.nan_to_num(shapely.get_coordinates(shapes, include_z=True)[:, 2]).any())
        for rings in rings_of(shapes):
            layer.add_part(rings)
        if not layer.parts:
            raise InputError("It is empty.")
    return layer


def _top_corners(backdrop: Any) -> Points:
    if not isinstance(backdrop, Mapping) or set(backdrop) != {"picture", "top_left", "top_right"}:
        raise InputError("It must be a dict with the keys picture, top_left and top_right.")
    corners = _numbers([backdrop["top_left"], backdrop["top_right"]])
    if corners.shape != (2, 2):
        raise InputError("Each of top_left and top_right needs an x and a y.")
    return corners


def _picture(given: Any, notes: list[str]) -> Picture:
    if isinstance(given, str) and (given.startswith("data:") or "://" in given):
        return picture_from_url(given, notes)
    if isinstance(given, str | PathLike):
        given = Source.at(given).data
    if not isinstance(given, bytes):
        raise InputError(f"The picture must be a path or bytes, not {given!r:.60}.")
    return read_picture(given, notes)


def _points(given: Any, layer: Layer, dimensions: int = 2) -> Points:
    if (shapes := _shapes(given)) is not None:
        _refuse_other_kinds(shapes, "Point")
        if shapely.is_empty(shapes).any():
            raise InputError("It holds an empty point.")
        given = shapely.get_coordinates(shapes, include_z=bool(shapely.has_z(shapes).any()))
    points = _numbers(given)
    if not points.size:
        return np.empty((0, 2))
    if points.ndim != 2 or points.shape[1] not in (2, 3):
        raise InputError(f"It needs a row of x and y for each point, and has the shape {points.shape}.")
    if dimensions == 3:
        return points
    layer.drop_height(np.nan_to_num(points[:, 2:]).any())
    return points[:, :2]


def _shapes(given: Any) -> np.ndarray | None:
    """Return the single parts of one geometry or of several, or None if it is anything else."""
    if isinstance(given, shapely.Geometry):
        given = [given]
    if not isinstance(given, Iterable) or not isinstance(next(iter(given), None), shapely.Geometry):
        return None
    shapes = list(given)
    if not all(isinstance(shape, shapely.Geometry) for shape in shapes):
        raise InputError("It mixes geometry with other values.")
    return shapely.get_parts(shapely.get_parts(shapes))  # A collection may hold multi-parts.


def _refuse_other_kinds(shapes: np.ndarray, kind: str) -> None:
    for shape in shapes:
        if shape.geom_type != kind:
            raise InputError(f"It holds a {shape.geom_type} where a {kind} belongs.")


def _numbers(given: Any) -> np.ndarray:
    try:
        return np.asarray(given, float)
    except (TypeError, ValueError, OverflowError) as error:
        raise InputError(f"It is not an array of numbers: {error}.") from error


def _one_number(given: Any, name: str) -> float:
    try:
        return float(given)
    except (TypeError, ValueError, OverflowError) as error:
        raise InputError(f"The {name} must be one number, not {given!r:.60}.") from error


def crs_text(crs: Any) -> str:
    """Return the text of a system that is given as a name, an EPSG number or a `pyproj.CRS`."""
    if crs is None:
        return PLANE
    return f"EPSG:{crs}" if isinstance(crs, int | np.integer) else str(crs)
