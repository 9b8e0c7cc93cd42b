"""GeoJSON, with heights, unclosed rings and the legacy `crs` member."""

from collections.abc import Iterator
from typing import Any

from snlp_core import limits
from snlp_core.errors import InputError
from snlp_core.files.step1_source.sheet import Evidence, Feature, Shape, Sheet, sheet_of
from snlp_core.files.step2_formats.maps.json_values import as_list, object_at, position, positions

_OF_THE_MODEL = ("share", "watchers", "levels", "radio", "hardware", "costs")  # Our own export has them.
_SIMPLE = ("point", "linestring", "polygon")
TYPES = {"feature", "featurecollection", "geometrycollection", *_SIMPLE, *(f"multi{it}" for it in _SIMPLE)}


def read_geojson(document: Any) -> list[Sheet]:
    features = list(_features(document, None, depth=0))
    unread = [key for key in _OF_THE_MODEL if isinstance(document, dict) and key in document]
    note = f"A map gives only sensors and places, so these keys were not read: {', '.join(unread)}."
    return [sheet_of(features, evidence=Evidence.CUSTOM, notes=[note] if unread else [])]


def geojson_shape(geometry: Any) -> Shape:
    """Return all the geometry in a GeoJSON value, without its properties."""
    whole = Shape()
    for shape, _ in _features(geometry, None, depth=0):
        whole.points += shape.points
        whole.lines += shape.lines
        whole.parts += shape.parts
        whole.crs = shape.crs or whole.crs
        whole.has_height = shape.has_height or whole.has_height
    return whole


def named_system(node: dict[str, Any]) -> str | None:
    """Return the system that the `crs` member names. A link to a definition is never followed."""
    if not (member := node.get("crs")):
        return None
    details = member.get("properties") if isinstance(member, dict) else {"name": member}
    name = isinstance(details, dict) and (details.get("name") or details.get("code"))
    if not name:
        raise InputError(f"The crs member {str(member)[:80]!r} names no coordinate system. Remove it.")
    return str(name)


def type_of(node: Any) -> str:
    if not isinstance(node, dict) or not isinstance(node.get("type"), str):
        raise InputError(f'This is not GeoJSON: {str(node)[:60]!r} is not an object with a "type".')
    return node["type"].strip().lower()


def properties_of(node: dict[str, Any]) -> dict[str, Any]:
    inherited = {"id": node["id"]} if node.get("id") is not None else {}
    return inherited | object_at(node, "properties")


def _features(node: Any, crs: str | None, depth: int) -> Iterator[Feature]:
    limits.NESTING.check(depth)
    if isinstance(node, list):
        for child in node:
            yield from _features(child, crs, depth + 1)
    elif node is not None and type_of(node) == "featurecollection":
        yield from _features(as_list(node.get("features")), named_system(node) or crs, depth + 1)
    else:
        shape = Shape(crs=crs)
        _add(node, shape, depth)
        yield shape, properties_of(node) if node is not None and type_of(node) == "feature" else {}


def _add(node: Any, shape: Shape, depth: int) -> None:
    limits.NESTING.check(depth)
    if node is None:
        return
    kind = type_of(node)
    shape.crs = named_system(node) or shape.crs
    if kind == "feature":
        _add(node.get("geometry"), shape, depth + 1)
    elif kind == "geometrycollection":
        for child in as_list(node.get("geometries")):
            _add(child, shape, depth + 1)
    elif kind.removeprefix("multi") in _SIMPLE:
        coordinates = as_list(node.get("coordinates"))
        for single in coordinates if kind.startswith("multi") else [coordinates]:
            _add_single(kind.removeprefix("multi"), single, shape)
    else:
        raise InputError(f"The GeoJSON type {node['type'][:60]!r} is not a point, a line or a polygon.")


def _add_single(kind: str, coordinates: Any, shape: Shape) -> None:
    if not as_list(coordinates):
        return
    if kind == "point":
        shape.add_point(*position(coordinates))
    elif kind == "linestring":
        shape.add_line(positions(coordinates))
    else:
        shape.add_part([positions(ring) for ring in coordinates])
