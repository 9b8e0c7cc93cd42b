"""OpenStreetMap's JSON, as the Overpass API writes it. Tags are the properties."""

from dataclasses import replace
from typing import Any

import numpy as np

from snlp_core import limits
from snlp_core.arrays import Points
from snlp_core.files.step1_source.pieces import chained, with_their_holes
from snlp_core.files.step1_source.sheet import Shape, Sheet, sheet_of
from snlp_core.files.step2_formats.maps.json_values import as_list, as_object, object_at, position, positions
from snlp_core.model.projection import LON_LAT

_Element = dict[str, Any]


class _MissingPartError(Exception):
    """A way or a relation names a part that the file does not hold."""


def is_overpass(document: Any) -> bool:
    elements = document.get("elements") if isinstance(document, dict) else None
    if not isinstance(elements, list):
        return False
    kinds = (it.get("type") for it in elements[:5] if isinstance(it, dict))
    return "osm3s" in document or any(kind in ("node", "way", "relation") for kind in kinds)


def read_overpass(document: dict[str, Any]) -> list[Sheet]:
    limits.ROWS.check(len(document["elements"]))
    elements = _Elements([as_object(element) for element in document["elements"]])
    own = elements.of_their_own()
    features = [(elements.shape(key, it), _tags(key, it)) for key, it in own.items()]
    notes = [f"The server remarked: {str(document['remark'])[:200]}"] if document.get("remark") else []
    firsts = {elements.numbers[key] for key in own}
    others = [it for it in range(1, len(document["elements"]) + 1) if it not in firsts]
    sheet = sheet_of(features, LON_LAT, notes=notes, skipped={"with only a part of another element": others})
    return [replace(sheet, records=replace(sheet.records, numbers=sorted(firsts)))]


def _tags(key: str, element: _Element) -> dict[str, Any]:
    return {"name": key, "osm_id": key} | object_at(element, "tags")


def _key(kind: Any, number: Any) -> str:
    return f"{kind}/{number}"


class _Elements:
    def __init__(self, elements: list[_Element]) -> None:
        self._all: dict[str, _Element] = {}
        self._corners = 0
        self.numbers: dict[str, int] = {}
        for number, element in enumerate(elements):
            # A query may list a node twice: with its tags, and bare as the corner of a way.
            key = _key(element.get("type"), element.get("id", f"number {number}"))
            self._all[key] = self._all.get(key, {}) | element
            self.numbers.setdefault(key, number + 1)

    def of_their_own(self) -> dict[str, _Element]:
        """Return the elements, but for untagged ones that only give another its corners or outline."""
        members = set()
        for element in self._all.values():
            members |= {_key("node", node) for node in as_list(element.get("nodes", []))}
            members |= {_key(it.get("type"), it.get("ref")) for it in _members(element)}
        return {key: it for key, it in self._all.items() if it.get("tags") or key not in members}

    def shape(self, key: str, element: _Element) -> Shape:
        try:
            return self._whole_shape(element)
        except _MissingPartError as missing:
            how = "End the query with 'out geom;', with no bounding box"
            return Shape(flaw=f"{key[:60]} lacks {missing}, so its outline is not known. {how}.")

    def _whole_shape(self, element: _Element) -> Shape:
        shape = Shape()
        place = element if "lat" in element else object_at(element, "center")
        if place:
            shape.add_point(*position([place.get("lon"), place.get("lat")]))
        elif element.get("type") == "way":
            shape.add_line(self._path(element))
        elif element.get("type") == "relation":
            shape.parts = with_their_holes(self._rings(element, False), self._rings(element, True))
        return shape

    def _rings(self, relation: _Element, inner: bool) -> list[Points]:
        ways = [it for it in _members(relation) if it.get("type") == "way"]
        checked = Shape()
        for way in (way for way in ways if (way.get("role") == "inner") == inner):
            checked.add_line(self._path(way if "geometry" in way else self._find("way", way.get("ref"))))
        lines = [line for line in checked.lines if len(line) > 1]
        return [np.concatenate(chain) for chain in chained(lines, widest_gap=0)]

    def _path(self, way: _Element) -> np.ndarray:
        corners = way.get("geometry") or [self._find("node", it) for it in as_list(way.get("nodes", []))]
        if None in as_list(corners) or len(corners) < len(as_list(way.get("nodes", []))):
            raise _MissingPartError("a corner")
        self._corners += len(corners)
        limits.ROWS.check(self._corners)
        return positions([[as_object(it).get("lon"), it.get("lat")] for it in corners])

    def _find(self, kind: str, number: Any) -> _Element:
        if (key := _key(kind, number)) not in self._all:
            raise _MissingPartError(key[:60])
        return self._all[key]


def _members(element: _Element) -> list[_Element]:
    return [as_object(member) for member in as_list(element.get("members", []))]
