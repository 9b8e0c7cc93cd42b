"""Esri JSON, as ArcGIS services and tools write it."""

from datetime import UTC, datetime
from typing import Any

import numpy as np
import shapely

from snlp_core import limits
from snlp_core.errors import InputError
from snlp_core.files.step1_source.pieces import with_their_holes
from snlp_core.files.step1_source.records import cell_text
from snlp_core.files.step1_source.sheet import Shape, Sheet, sheet_of
from snlp_core.files.step2_formats.maps.json_values import as_list, as_object, object_at, position, positions

_WEB_MERCATOR = (102100, 102113)
_FIRST_OF_ESRI = 32768  # Lower codes are the EPSG's.


def is_esri(document: Any) -> bool:
    if not isinstance(document, dict):
        return False
    features, layers = document.get("features"), document.get("layers")
    if isinstance(layers, list) and layers:
        return isinstance(layers[0], dict) and bool({"featureSet", "features"} & layers[0].keys())
    first = features[0] if isinstance(features, list) and features else None
    has_attributes = isinstance(first, dict) and "attributes" in first
    has_own_keys = bool({"geometryType", "spatialReference", "rings", "paths"} & document.keys())
    return "type" not in document and (has_attributes or has_own_keys)


def read_esri(document: dict[str, Any]) -> list[Sheet]:
    layers = as_list(document.get("layers") or [document])
    limits.SHEETS.check(len(layers))
    return [_layer(as_object(layer), _system(document), number) for number, layer in enumerate(layers, 1)]


def _layer(layer: dict[str, Any], crs: str | None, number: int) -> Sheet:
    definition = object_at(layer, "layerDefinition")
    content = object_at(layer, "featureSet") or layer
    fields = [as_object(it) for it in as_list(content.get("fields") or definition.get("fields") or [])]
    listed = as_list(content.get("features", [{"geometry": content}]))
    features = []
    limits.ROWS.check(len(listed))
    for feature in listed:
        attributes = _decoded(object_at(as_object(feature), "attributes"), fields)
        features.append((_shape(object_at(feature, "geometry"), definition | content), attributes))
    notes = ["The server cut this list short (exceededTransferLimit), so some of its features are missing."]
    return sheet_of(
        features,
        _system(content) or _system(definition) or crs,
        name=str(definition.get("name") or layer.get("name") or f"layer {number}"),
        notes=notes if content.get("exceededTransferLimit") else [],
    )


def _decoded(attributes: dict[str, Any], fields: list[dict[str, Any]]) -> dict[str, Any]:
    """Return the attributes with words for a field's codes, and dates for its milliseconds."""
    decoded = dict(attributes)
    for field in fields:
        if (value := attributes.get(name := str(field.get("name")))) is None:
            continue
        for code in as_list(object_at(field, "domain").get("codedValues", [])):
            if as_object(code).get("code") == value:
                decoded[name] = code.get("name")
        if field.get("type") == "esriFieldTypeDate" and isinstance(value, int) and 0 <= value < 1e14:
            decoded[name] = datetime.fromtimestamp(value / 1000, UTC).isoformat()
    return decoded


def _system(node: dict[str, Any]) -> str | None:
    reference = object_at(node, "spatialReference")
    code = cell_text(reference.get("latestWkid") or reference.get("wkid"))[:20]
    if not code.isdecimal():
        return cell_text(reference.get("wkt")) or code or None
    if int(code) in _WEB_MERCATOR:
        return "EPSG:3857"
    return f"{'EPSG' if int(code) < _FIRST_OF_ESRI else 'ESRI'}:{code}"


def _shape(geometry: dict[str, Any], layer: dict[str, Any]) -> Shape:
    shape = Shape(crs=_system(geometry))
    transform = object_at(layer, "transform")
    if {"curveRings", "curvePaths"} & geometry.keys():
        raise InputError("It holds true curves, which cannot be read. Export it with the curves densified.")
    is_measured = geometry.get("hasM", layer.get("hasM")) and not geometry.get("hasZ", layer.get("hasZ"))

    def run(corners: Any) -> np.ndarray:
        found = positions(corners)
        if is_measured:
            found[:, 2] = 0
        return _unquantised(found, transform) if transform else found

    if geometry.get("x") not in (None, "NaN"):
        point = positions([[geometry["x"], geometry.get("y"), geometry.get("z")]])
        shape.add("point", [_unquantised(point, transform) if transform else point])
    if "xmin" in geometry:
        west, south, _ = run([[geometry["xmin"], geometry.get("ymin")]])[0]
        east, north, _ = run([[geometry.get("xmax"), geometry.get("ymax")]])[0]
        box = np.array([[west, south], [east, south], [east, north], [west, north], [west, south]])
        shape.add_part([box])
    shape.add("point", [run(geometry.get("points", []))])
    shape.add("linestring", [run(path) for path in as_list(geometry.get("paths", []))])
    if rings := [run(ring) for ring in as_list(geometry.get("rings", []))]:
        shape.add_part(rings)
        shape.parts[-1:] = _by_winding(shape.parts[-1])
    return shape


def _unquantised(steps: np.ndarray, transform: dict[str, Any]) -> np.ndarray:
    """Return the corners that a transform's whole steps lead to. By default y counts down."""
    scale, shift = (np.array(position(transform.get(key))) for key in ("scale", "translate"))
    if (origin := transform.get("originPosition") or "upperLeft") not in ("upperLeft", "lowerLeft"):
        raise InputError(f"Its transform starts at {str(origin)[:60]!r}, and not upperLeft or lowerLeft.")
    scale[1] *= -1 if origin == "upperLeft" else 1
    with np.errstate(over="ignore", invalid="ignore"):  # The shape refuses what is not finite.
        flat = steps[:, :2].cumsum(axis=0) * scale[:2] + shift[:2]
        return np.column_stack([flat, steps[:, 2] * (scale[2] or 1) + shift[2]])


def _by_winding(rings: list[np.ndarray]) -> list[list[np.ndarray]]:
    """Group rings, in any order, into polygons. An outer ring runs clockwise and a hole the other way."""
    is_hole = [len(ring) > 3 and shapely.LinearRing(ring).is_ccw for ring in rings]
    if all(is_hole):
        return [rings]
    outer = [ring for ring, hole in zip(rings, is_hole, strict=True) if not hole]
    return with_their_holes(outer, [ring for ring, hole in zip(rings, is_hole, strict=True) if hole])
