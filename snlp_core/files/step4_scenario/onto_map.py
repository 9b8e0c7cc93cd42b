"""More points, obstacles, a radio or a backdrop, for a scenario that is already on its flat map."""

from collections.abc import Mapping
from dataclasses import replace

import numpy as np

from snlp_core.arrays import Points
from snlp_core.errors import InputError
from snlp_core.files.step1_source.columns import METRES
from snlp_core.files.step1_source.sheet import Evidence
from snlp_core.files.step1_source.source import naming
from snlp_core.files.step3_schema.layer import Axes, Layer
from snlp_core.files.step4_scenario.assemble import Reading, notes_of, obstacles_at
from snlp_core.files.step4_scenario.axes import converted, fitted_to_system
from snlp_core.files.step4_scenario.site import Given
from snlp_core.files.step4_scenario.systems import coordinates_of, distance_between, settle_systems
from snlp_core.geometry.outline import walled_in_notes
from snlp_core.model.backdrop import Backdrop, Picture
from snlp_core.model.floor_plan import Obstacles
from snlp_core.model.projection import PLANE, Projection, is_geographic, to_lon_lat
from snlp_core.model.radio import Radio
from snlp_core.model.scenario import Scenario

FLAT_SINKS = "The sinks' heights were left out: hops are measured on the flat map."


def onto_map(file: Given, scenario: Scenario) -> tuple[Points, list[str], list[str]]:
    """Return the file's points in the scenario's plane, their names or "", and notes.

    A file that names no system is in the scenario's own.
    """
    layer = _layer(file, scenario)
    return _carried(layer, scenario), [name or "" for name in layer.ids], notes_of(layer)


def with_obstacles(file: Given, scenario: Scenario) -> Reading:
    """Add the file's obstacles to those that the scenario has."""
    layer = _layer(file, scenario)
    new = obstacles_at(_carried(layer, scenario), layer, scenario.length_unit)
    old = scenario.obstacles
    scenario = replace(scenario, obstacles=Obstacles(old.buildings + new.buildings, old.walls + new.walls))
    return Reading(scenario, notes_of(layer) + walled_in_notes(scenario))


def with_sinks(file: Given, scenario: Scenario, figures: Mapping[str, float]) -> Reading:
    """Give the scenario a radio with the file's sinks. `figures` are its range and costs."""
    sinks, _, notes = onto_map(file, scenario)
    return Reading(replace(scenario, radio=Radio(sinks, **figures)), notes)


def _layer(file: Given, scenario: Scenario) -> Layer:
    projection = scenario.projection
    return file.layer(keeps_zero=projection is None, is_south=projection and projection.latitude < 0)


def _carried(layer: Layer, scenario: Scenario) -> Points:
    points = coordinates_of(layer)
    projection = scenario.projection
    with naming(layer.name, layer.role):
        if projection is None:
            if layer.evidence in (Evidence.LABELS, Evidence.DECLARED):
                raise InputError("Its places are on a real map, but the scenario is in plain plane units.")
            unit = scenario.length_unit
            return converted(points, layer, unit) if unit in METRES else points
        system = settle_systems([layer], projection.crs, scenario.range)[0] or projection.crs
        points = fitted_to_system(points, layer, system)
        centre = np.array([[projection.longitude, projection.latitude]])
        is_nearer_swapped = distance_between(points[:, ::-1], centre) < distance_between(points, centre)
        if layer.axes == Axes.GUESSED and is_geographic(system) and is_nearer_swapped:
            layer.note("Its two coordinates were taken the other way round, to meet the scenario.")
            points = points[:, ::-1]
        return projection.flatten(to_lon_lat(points, system))


def with_radio(scenario: Scenario, radio: Radio, crs: str) -> Scenario:
    scenario, sinks = _on_its_map(scenario, radio.sinks, crs)
    return replace(scenario, radio=replace(radio, sinks=sinks))


def with_backdrop(scenario: Scenario, picture: Picture, top_corners: Points, crs: str) -> Scenario:
    scenario, corners = _on_its_map(scenario, top_corners, crs)
    return replace(scenario, backdrop=Backdrop(picture, *corners))


def _on_its_map(scenario: Scenario, points: Points, crs: str) -> tuple[Scenario, Points]:
    """Return the points on the scenario's flat map. With nothing else on that map, they decide its centre."""
    if scenario.projection is None and crs.strip().lower() != PLANE:
        projection = Projection.around(to_lon_lat(points, crs), crs)
        scenario = replace(scenario, projection=projection, length_unit="m")
    own = scenario.projection
    return scenario, points if own is None else own.flatten(to_lon_lat(points, own.crs))
