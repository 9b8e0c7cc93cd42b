"""KML placemarks, folder by folder."""

import re
from collections.abc import Iterator
from xml.etree.ElementTree import Element, tostring

import numpy as np

from snlp_core import limits
from snlp_core.errors import InputError
from snlp_core.files.step1_source.sheet import Feature, Shape, Sheet, sheet_of
from snlp_core.files.step2_formats.maps.markup import leaves
from snlp_core.model.projection import LON_LAT

_NO_FOLDER = "(no folder)"
_CONTAINERS = ("Folder", "Document")
_TYPED_DATA = ("Data", "SimpleData", "SchemaData", "value", "displayName")


def read_kml(root: Element) -> list[Sheet]:
    folders: dict[str, list[Feature]] = {}
    for path, placemark in _placemarks(_innermost_whole(root), ()):
        shape = _shape(placemark)
        folders.setdefault("/".join(path) or _NO_FOLDER, []).append((shape, _data(placemark, shape)))
    links = next(root.iter("NetworkLink"), None) is not None
    if not folders:
        advice = " It only links to a map online: export the map's data itself." if links else ""
        raise InputError(f"The XML holds no KML placemarks.{advice}")
    notes = ["It also links to other maps, which were not opened."] if links else []
    return [sheet_of(it, LON_LAT, name=name, kind="folder", notes=notes) for name, it in folders.items()]


def _innermost_whole(element: Element) -> Element:
    """Return the innermost folder that holds everything. It names the map, and not a part of it."""
    inner = [child for child in element if child.tag in (*_CONTAINERS, "Placemark")]
    return _innermost_whole(inner[0]) if len(inner) == 1 and inner[0].tag in _CONTAINERS else element


def _placemarks(element: Element, path: tuple[str, ...]) -> Iterator[tuple[tuple[str, ...], Element]]:
    if element.tag == "Placemark":
        yield path, element
        return
    for child in element:
        name = child.findtext("name", "").strip() if child.tag in _CONTAINERS else ""
        yield from _placemarks(child, (*path, name) if name else path)


def _shape(placemark: Element) -> Shape:
    shape = Shape()
    in_polygons = set()
    for point in placemark.iter("Point"):
        shape.add("point", [_coordinates(point)])
    for polygon in placemark.iter("Polygon"):
        sides = (*polygon.iter("outerBoundaryIs"), *polygon.iter("innerBoundaryIs"))
        rings = [ring for side in sides for ring in side.iter("LinearRing")]
        in_polygons.update(rings)
        shape.add_part([_coordinates(ring) for ring in rings])
    for ring in placemark.iter("LinearRing"):
        if ring not in in_polygons:
            shape.add_part([_coordinates(ring)])
    for line in placemark.iter("LineString"):
        shape.add_line(_coordinates(line))
    for track in placemark.iter("Track"):
        shape.add_line(_parsed(" ".join(",".join((it.text or "").split()) for it in track.iter("coord"))))
    return shape


def _data(placemark: Element, shape: Shape) -> dict[str, str]:
    properties = {"name": placemark.findtext("name", "")}
    for key, path in (("timestamp", "TimeStamp/when"), ("begin", "TimeSpan/begin"), ("end", "TimeSpan/end")):
        if moment := placemark.findtext(path):
            properties[key] = moment
    if (description := placemark.find("description")) is not None:
        inner = (tostring(child, encoding="unicode") for child in description)
        properties["description"] = "".join([description.text or "", *inner])
    if shape.heights or (shape.points and placemark.find(".//altitudeMode") is not None):
        properties["altitudeMode"] = placemark.findtext(".//altitudeMode") or "clampToGround"
    for extended in placemark.iterfind("ExtendedData"):
        properties |= {tag: text for tag, text in leaves(extended) if tag not in _TYPED_DATA}
    data = (*placemark.iter("Data"), *placemark.iter("SimpleData"))
    return properties | {it.get("name", ""): next(it.iter("value"), it).text or "" for it in data}


def _coordinates(element: Element) -> np.ndarray:
    return _parsed(" ".join(found.text or "" for found in element.iter("coordinates")))


def _parsed(text: str) -> np.ndarray:
    limits.ROWS.check(text.count(",") / 2)
    points = []
    for corner in re.sub(" ?, ?", ",", " ".join(text.split())).split():
        try:
            x, y, *height = map(float, corner.rstrip(",").split(","))
        except ValueError:
            height = [0, 0]
        if len(height) > 1:
            raise InputError(f"{corner[:60]!r} in the KML is not longitude,latitude with an optional height.")
        points.append((x, y, sum(height)))
    return np.array(points).reshape(-1, 3)
