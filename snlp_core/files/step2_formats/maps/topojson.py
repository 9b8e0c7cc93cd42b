"""TopoJSON: each object is a layer, and its outlines are made of shared arcs."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from snlp_core import limits
from snlp_core.errors import InputError
from snlp_core.files.step1_source.sheet import Evidence, Feature, Shape, Sheet, sheet_of
from snlp_core.files.step2_formats.maps.geojson import named_system, properties_of, type_of
from snlp_core.files.step2_formats.maps.json_values import as_list, as_object, position, positions


def is_topojson(document: Any) -> bool:
    return isinstance(document, dict) and str(document.get("type")).lower() == "topology"


def read_topojson(document: dict[str, Any]) -> list[Sheet]:
    topology = _Topology(document)
    objects = as_object(document.get("objects"))
    limits.SHEETS.check(len(objects))
    return [
        sheet_of(list(topology.features(node)), named_system(document), name=name, evidence=Evidence.CUSTOM)
        for name, node in objects.items()
    ]


class _Topology:
    def __init__(self, document: dict[str, Any]) -> None:
        self._scale = np.ones(3)
        self._shift = np.zeros(3)
        self._corners = 0
        arcs = [positions(arc) for arc in as_list(document.get("arcs", []))]
        if transform := document.get("transform"):
            self._scale[:2] = position(as_object(transform).get("scale"))[:2]
            self._shift[:2] = position(transform.get("translate"))[:2]
            for arc in arcs:  # Each corner is then a step from the one before.
                arc[:, :2] = arc[:, :2].cumsum(axis=0)
        self._arcs = [self._placed(arc) for arc in arcs]

    def features(self, node: Any, depth: int = 0) -> Iterator[Feature]:
        limits.NESTING.check(depth)
        if as_object(node).get("type") is None:
            yield Shape(), properties_of(node)
        elif type_of(node) == "geometrycollection":
            for child in as_list(node.get("geometries")):
                for shape, properties in self.features(child, depth + 1):
                    yield shape, properties_of(node) | dict(properties)
        else:
            yield self._shape(node), properties_of(node)

    def _shape(self, node: dict[str, Any]) -> Shape:
        shape = Shape()
        kind = type_of(node).removeprefix("multi")
        content = as_list(node.get("coordinates" if kind == "point" else "arcs"))
        for single in content if type_of(node).startswith("multi") else [content]:
            if kind == "point":
                shape.add(kind, [self._placed(positions([single]))])
            elif kind == "linestring":
                shape.add_line(self._path(single))
            elif kind == "polygon":
                shape.add_part([self._path(ring) for ring in as_list(single)])
            else:
                raise InputError(f"The TopoJSON type {kind[:60]!r} is not a point, a line or a polygon.")
        return shape

    def _placed(self, corners: np.ndarray) -> np.ndarray:
        with np.errstate(over="ignore", invalid="ignore"):  # The shape refuses what is not finite.
            return corners * self._scale + self._shift

    def _path(self, indices: Any) -> np.ndarray:
        pieces = [np.empty((0, 3))]
        for index in as_list(indices):
            if not isinstance(index, int) or not -len(self._arcs) <= index < len(self._arcs):
                raise InputError(f"The TopoJSON has no arc {str(index)[:60]}.")
            arc = self._arcs[index] if index >= 0 else self._arcs[~index][::-1]
            self._corners += len(arc)  # A small file can name a long arc very often.
            limits.ROWS.check(self._corners)
            pieces.append(arc if len(pieces) == 1 else arc[1:])
        return np.concatenate(pieces)
