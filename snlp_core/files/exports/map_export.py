"""The map as GeoJSON, in the user's own coordinates."""

from typing import Any

import numpy as np
import shapely

from snlp_core.files.stored.packing import to_text
from snlp_core.files.stored.scenario_file import (
    area_geometry,
    drain_keys,
    hardware_keys,
    obstacle_geometries,
    user_targets,
)
from snlp_core.geometry.long_edges import unflattened_edges
from snlp_core.geometry.outline import rings_of
from snlp_core.model.projection import LON_LAT
from snlp_core.model.result import Result
from snlp_core.model.scenario import Scenario


def map_geojson(scenario: Scenario, result: Result | None = None) -> str:
    """Write the sensors, with their part of any result; then what they watch, obstacles and sinks."""
    places = scenario.user_coordinates(scenario.positions)
    features = []
    if scenario.dimensions == 3:
        places = np.column_stack([places, scenario.heights])
    ranges = scenario.stretched_to(scenario.range if result is None else result.range).ranges.tolist()
    for row, position, reach in zip(scenario.sensors.rows(), places.tolist(), ranges, strict=True):
        properties = {"kind": "sensor", **row, "range": reach}
        if result is not None:
            properties["on"] = result.on.get(row["id"], [])
            choices: dict[str, dict[str, Any]] = {"levels": result.levels, "routes": result.routes}
            properties |= {key: by_id.get(row["id"], []) for key, by_id in choices.items() if by_id}
        features.append(_feature({"type": "Point", "coordinates": position}, properties))
    if scenario.targets is not None:
        features += [
            _feature({"type": "Point", "coordinates": it}, {"kind": "target"})
            for it in user_targets(scenario)
        ]
    elif scenario.area is not None:
        area = scenario.area
        if scenario.projection is not None:
            parts = unflattened_edges(rings_of(area), scenario.projection)
            area = shapely.MultiPolygon([(rings[0], rings[1:]) for rings in parts])
        features.append(_feature(area_geometry(shapely.orient_polygons(area)), {"kind": "area"}))
    features += [_feature(geometry, {"kind": "obstacle"}) for geometry in obstacle_geometries(scenario)]
    document: dict[str, Any] = {
        "type": "FeatureCollection",
        **drain_keys(scenario),
        **hardware_keys(scenario),
    }
    for sink in document.get("radio", {}).pop("sinks", []):
        features.append(_feature({"type": "Point", "coordinates": sink}, {"kind": "sink"}))
    if scenario.share < 1:
        document["share"] = float(scenario.share)
    if scenario.watchers > 1:
        document["watchers"] = scenario.watchers
    if scenario.projection is not None and scenario.projection.crs != LON_LAT:
        document["crs"] = {"type": "name", "properties": {"name": scenario.projection.crs}}
    return to_text(document | {"features": features}, "features")


def _feature(geometry: dict[str, Any], properties: dict[str, Any]) -> dict[str, Any]:
    return {"type": "Feature", "geometry": geometry, "properties": properties}
