"""GPX. Waypoints are points; tracks and routes are lines, such as a walk round the site."""

from collections.abc import Iterable
from xml.etree.ElementTree import Element

import numpy as np

from snlp_core.files.step1_source.sheet import Feature, Shape, Sheet, sheet_of
from snlp_core.files.step2_formats.maps.markup import leaves, number_in
from snlp_core.model.projection import LON_LAT


def read_gpx(root: Element) -> list[Sheet]:
    features: list[Feature] = [(Shape.at(*_place(it)), dict(leaves(it))) for it in root.iter("wpt")]
    for route in root.iter("rte"):
        features.append(_path(route, [route.iter("rtept")]))
    for track in root.iter("trk"):
        features.append(_path(track, [segment.iter("trkpt") for segment in track.iter("trkseg")]))
    return [sheet_of(features, LON_LAT)]


def _path(element: Element, segments: list[Iterable[Element]]) -> Feature:
    shape = Shape()
    for segment in segments:
        shape.add_line(np.array([_place(point) for point in segment]))
    return shape, {"name": element.findtext("name", "")}


def _place(point: Element) -> tuple[float, float]:
    return number_in(point.get("lon"), "A point's lon"), number_in(point.get("lat"), "A point's lat")
