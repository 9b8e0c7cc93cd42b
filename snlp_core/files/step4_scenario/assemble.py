"""From the layers that were read to one scenario on one flat map."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from snlp_core.arrays import Floats, Points
from snlp_core.errors import InputError, about
from snlp_core.files.step1_source.columns import METRES
from snlp_core.files.step1_source.source import naming
from snlp_core.files.step3_schema.layer import Layer
from snlp_core.files.step4_scenario.axes import converted, fitted_to_system, mend_swapped_axes
from snlp_core.files.step4_scenario.strays import map_around
from snlp_core.files.step4_scenario.systems import coordinates_of, refuse_what_is_no_degrees, settle_systems
from snlp_core.geometry.long_edges import flattened_edges
from snlp_core.geometry.outline import area_from_rings, obstacles_from, walled_in_notes
from snlp_core.model.floor_plan import Obstacles
from snlp_core.model.projection import Projection, is_geographic, to_lon_lat
from snlp_core.model.scenario import NO_AREA_IN_SPACE, Scenario, check_dimensions
from snlp_core.model.sensors import COLUMNS, Column, Sensors

_CIRCLE_CORNERS = 64  # More asks for less ground outside a drawn circle, and slows the geometry.


class Reading(NamedTuple):
    """A scenario, and what the user should know about how it was read."""

    scenario: Scenario
    notes: list[str]


def assemble(
    sensors: Layer,
    watched: Layer | None,
    sensing_range: float | None,
    crs: str | None,
    obstacles: Layer | None = None,
    dimensions: float = 2,
    **words: Any,
) -> Reading:
    """Build the scenario. `watched` holds the area's parts or the targets, and `words` its name and such.

    With no `sensing_range`, it is the largest of the sensors' own.
    """
    check_dimensions(dimensions)
    if dimensions == 3 and (watched is None or watched.parts):
        raise InputError(NO_AREA_IN_SPACE)
    layers = [layer for layer in (sensors, watched, obstacles) if layer is not None]
    if len({base for layer in layers for base in layer.height_bases}) > 1:
        names = " and ".join(dict.fromkeys(layer.name for layer in layers if layer.height_bases))
        raise InputError(
            f"{names}: by altitudeMode, some heights are above sea level and some above the ground, whose "
            "height is not known. Give them all in one way."
        )
    placed = [layer for layer in layers if len(coordinates_of(layer))]
    rough_range = range_of(sensors) if sensing_range is None else sensing_range
    systems = settle_systems(placed, crs, rough_range) if placed else []
    projection, flat = _flatten(placed, systems, rough_range, crs)
    points = defaultdict(lambda: np.empty((0, 2)), zip(map(id, placed), flat, strict=True))
    unit = "m" if projection else next((layer.unit for layer in layers if layer.unit), "")
    unit = unit or next((own for layer in layers for own in layer.units.values()), "")
    if watched is not None and watched.parts:
        with naming(watched.name):
            words["area"], repairs = area_from_rings(_outlines(points[id(watched)], watched, unit))
        watched.notes += repairs
    elif watched is not None:
        words["targets"] = points[id(watched)]
        if dimensions == 3:
            words["target_heights"] = np.nan_to_num(_heights(watched, unit))
    if obstacles is not None:
        words["obstacles"] = obstacles_at(points[id(obstacles)], obstacles, unit)
    table = _sensor_table(sensors, points[id(sensors)], unit, dimensions)
    if sensing_range is None:
        sensing_range = float(np.nanmax(table.columns["range"]))
    scenario = Scenario(sensors=table, range=sensing_range, projection=projection, **words)
    if unit:
        scenario = replace(scenario, length_unit=unit)
    return Reading(scenario, notes_of(*layers) + walled_in_notes(scenario))


def with_sleep_drains(scenario: Scenario, drains: Floats) -> Scenario:
    """Give the hardware the median drain, for new sensors. Sensors keep their own only if those differ."""
    known = drains[~np.isnan(drains)]
    if not len(known):
        return scenario
    own = drains if np.ptp(known) else np.nan
    hardware = replace(scenario.hardware, sleep=float(f"{np.median(known):.12g}"))
    return replace(scenario, sensors=scenario.sensors.with_columns(sleep=own), hardware=hardware)


def notes_of(*layers: Layer) -> list[str]:
    notes = (about(layer.name, note, layer.role) for layer in layers for note in layer.notes)
    return list(dict.fromkeys(notes))


def range_of(sensors: Layer) -> float:
    """Return the largest of the sensors' own ranges, in the file's unit."""
    return max(own for own in sensors.numbers["range"] if own is not None)


def obstacles_at(points: Points, layer: Layer, unit: str) -> Obstacles:
    """Build the layer's obstacles from `points`, its corners on the flat map."""
    with naming(layer.name):
        obstacles, repairs = obstacles_from(*_parts_and_lines(_outlines(points, layer, unit), layer))
    layer.notes += repairs
    return obstacles


def _flatten(
    layers: Sequence[Layer], systems: Sequence[str | None], sensing_range: float, crs: str | None
) -> tuple[Projection | None, list[Points]]:
    points = [coordinates_of(layer) for layer in layers]
    if not (known := [system for system in systems if system]):
        common = next((layer.unit for layer in layers if layer.unit), "")
        return None, [converted(own, layer, common) for own, layer in zip(points, layers, strict=True)]
    for index, layer in enumerate(layers):
        if layer.is_from_a_map and is_geographic(known[index]):
            refuse_what_is_no_degrees(layer)
        with naming(layer.name, layer.role):
            points[index] = fitted_to_system(points[index], layer, known[index])
    for other in range(1, len(layers)):
        pair = [points[0], points[other]]
        mend_swapped_axes([layers[0], layers[other]], pair, [known[0], known[other]], sensing_range)
        points[0], points[other] = pair
    lon_lat = []
    for layer, own, system in zip(layers, points, known, strict=True):
        with naming(layer.name):
            lon_lat.append(to_lon_lat(own, system))
    projection = map_around(layers, lon_lat, crs or known[0])
    flat = [projection.flatten(own) for own in lon_lat]
    for index, layer in enumerate(layers):
        if layer.runs and layer.is_from_a_map:
            runs = flattened_edges(_regroup(points[index], layer), known[index], projection)
            layer.parts, layer.lines = _parts_and_lines(runs, layer)
            flat[index] = coordinates_of(layer)
    return projection, flat


def _outlines(points: Points, layer: Layer, unit: str) -> list[list[Points]]:
    """Return the layer's runs on the flat map. A circle becomes a polygon round it, to be safe."""
    runs = _regroup(points, layer)
    angles = np.linspace(0, 2 * np.pi, _CIRCLE_CORNERS, endpoint=False)
    ring = np.column_stack([np.cos(angles), np.sin(angles)]) / np.cos(np.pi / _CIRCLE_CORNERS)
    for part, radius in layer.radii.items():
        corners = runs[part][0][0] + _in_unit(radius * ring, layer.units.get("radius", ""), unit)
        runs[part] = [np.concatenate([corners, corners[:1]])]
    return runs


def _parts_and_lines(runs: list[list[Points]], layer: Layer) -> tuple[list[list[Points]], list[Points]]:
    return runs[: len(layer.parts)], [line for (line,) in runs[len(layer.parts) :]]


def _regroup(points: Points, layer: Layer) -> list[list[Points]]:
    rings = iter(np.split(points, np.cumsum([len(ring) for part in layer.runs for ring in part], dtype=int)))
    return [[next(rings) for _ in part] for part in layer.runs]


def _sensor_table(layer: Layer, positions: Points, unit: str, dimensions: float) -> Sensors:
    ids = _unique_ids(layer)
    numbers = {column.name: _filled(layer, column) for column in COLUMNS}
    numbers["range"] = _in_unit(numbers["range"], layer.units.get("range", ""), unit)
    if dimensions == 3:
        numbers["z"] = _heights(layer, unit)
    elif np.nan_to_num(numbers["z"]).any():
        layer.note("The sensors' heights count only with three dimensions.")
    if layer.is_from_a_map and 0 < (lacking := np.isnan(numbers["range"]).sum()) < len(ids):
        layer.note(f"Sensors with no range of their own take the scenario's: {lacking:,}.")
    return Sensors.of(positions, ids, layer.extras, **numbers)


def _heights(layer: Layer, unit: str) -> Floats:
    heights = np.array(layer.numbers["z"], float)
    if lacking := np.isnan(heights).sum():
        layer.note(f"Points with no height were put at 0: {lacking:,} of {len(heights):,}.")
    return _in_unit(heights, layer.units.get("z", layer.unit), unit)


def _in_unit(lengths: Floats, own: str, unit: str) -> Floats:
    return lengths if own in ("", unit) or unit not in METRES else lengths * METRES[own] / METRES[unit]


def _unique_ids(layer: Layer) -> tuple[str, ...]:
    given = [name and name.encode(errors="replace").decode() for name in layer.ids]
    taken = set(given)
    used = set()
    copies: dict[str, int] = {}
    ids = []
    renamed = []
    for number, name in enumerate(given, 1):
        new = stem = name or f"s{number}"
        while new in used or (new != name and new in taken):
            copies[stem] = copies.get(stem, 1) + 1
            new = f"{stem} ({copies[stem]})"
        if new != name:
            renamed.append(new)
        used.add(new)
        ids.append(new)
    if renamed and any(given):
        layer.note(
            f"Repeated or missing ids: {len(renamed)}. All those sensors were kept, such as {renamed[0]!r}."
        )
    return tuple(ids)


def _filled(layer: Layer, column: Column) -> Floats:
    values = layer.numbers[column.name]
    name = column.name
    default = column.default
    if column.is_optional:
        return np.array(values, float)
    empty = [number for number, value in enumerate(values, 1) if value is None]
    if empty and len(empty) == len(values):
        layer.note(f"No {column.plural} are given, so each is {default:g}.")
    elif empty:
        first = layer.ids[empty[0] - 1] or f"sensor {empty[0]}"
        layer.note(f"Empty {name} cells were read as {default:g}: {len(empty)}, starting with {first!r}.")
    return np.array([default if value is None else value for value in values])
