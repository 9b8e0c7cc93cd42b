"""Input just past each limit, for the tests and for the benchmark that times the refusals."""

import json
from dataclasses import replace

import numpy as np
import shapely

from snlp_core import limits, solve
from snlp_core.analysis.families import field
from snlp_core.files.step1_source.source import Source, unzip
from snlp_core.files.stored.scenario_file import read_scenario
from snlp_core.model.floor_plan import Obstacles
from tests.files.formats import gis_file, ods, point_layer
from tests.files.forms import polygon, read, table, workbook, zipped
from tests.support import scenario


def _past(limit):
    return int(limit.most) + 1


def _reading(make, as_area=False):
    return make, (lambda data: read(table(), data)) if as_area else read


def _circle(corners):
    turns = np.linspace(0, 2 * np.pi, corners)
    return np.round(np.column_stack([np.cos(turns), np.sin(turns)]) / 100 + [-58.38, -34.6], 9)


def _scenario_file():
    sensors = [{"x": 0, "y": 0}] * _past(limits.SENSORS)
    return Source(
        "file", json.dumps({"format": "snlp-scenario", "version": 1, "range": 1, "sensors": sensors}).encode()
    )


def _far_cell(reference):
    members = unzip(workbook([["x", "y"], [1, 2]]))
    far = f'<row r="{reference[3:]}"><c r="{reference}"><v>1</v></c></row></sheetData>'.encode()
    return zipped({name: data.replace(b"</sheetData>", far) for name, data in members.items()})


def _repeated_rows():
    members = unzip(ods({"A": [[1, 2]]}))
    repeated = b'<table:table-row table:number-rows-repeated="%d">' % _past(limits.ROWS)
    return zipped({name: data.replace(b"<table:table-row>", repeated) for name, data in members.items()})


def _many_features():
    """Its header says so, and nothing more is read."""
    data, count = gis_file("FlatGeobuf", {"a": point_layer([("a", 0, 0, 1)] * 77)}), _past(limits.ROWS)
    return data.replace((77).to_bytes(8, "little"), count.to_bytes(8, "little"), 1)


def _reused_arc():
    line = {"type": "LineString", "arcs": [0] * (_past(limits.ROWS) // 1000 + 10)}
    return json.dumps({"type": "Topology", "arcs": [[[0, 0]] * 1000], "objects": {"a": line}})


def _among(corners):
    return solve(
        replace(field(150, side=1.2), obstacles=Obstacles(walls=(shapely.LineString(corners),))), "exact"
    )


def _rows(start, row, end):
    return _reading(lambda: start + row * _past(limits.ROWS) + end)


OVERSIZED = {
    "a far cell": (limits.CELLS, *_reading(lambda: _far_cell("XFD1048576"))),
    "a wide and long sheet": (limits.CELLS, *_reading(lambda: _far_cell("AAA30000"))),
    "sheets": (limits.SHEETS, *_reading(lambda: ods({f"s{it}": [] for it in range(_past(limits.SHEETS))}))),
    "ods rows": (limits.ROWS, *_reading(_repeated_rows)),
    "GIS features": (limits.ROWS, *_reading(_many_features)),
    "a reused arc": (limits.ROWS, *_reading(_reused_arc)),
    "waypoints": (limits.ROWS, *_rows("<gpx>", '<wpt lat="1" lon="2"/>', "</gpx>")),
    "motes": (limits.ROWS, *_rows("<simconf>", "<mote></mote>", "</simconf>")),
    "ns-2 nodes": (limits.ROWS, *_rows("", "$n set X_ 1\n", "")),
    "records": (limits.ROWS, *_rows("[", '{"x":1,"y":2},', "{}]")),
    "Esri features": (
        limits.ROWS,
        *_rows('{"features":[', '{"attributes":{},"geometry":{"x":1,"y":2}},', "{}]}"),
    ),
    "OSM nodes": (limits.ROWS, *_rows('{"elements":[', '{"type":"node","lat":1,"lon":2},', "{}]}")),
    "file size": (limits.FILE_BYTES, *_reading(lambda: bytes(_past(limits.FILE_BYTES)))),
    "unpacked size": (
        limits.UNPACKED_BYTES,
        *_reading(lambda: zipped({"a.kml": bytes(_past(limits.UNPACKED_BYTES))})),
    ),
    "nested JSON": (limits.NESTING, *_reading(lambda: "[" * 100_000)),
    "nested XML": (limits.NESTING, *_reading(lambda: "<a>" * 5000 + "</a>" * 5000)),
    "columns": (limits.COLUMNS, *_reading(lambda: "x,y\n" + "1," * 5000)),
    "rows": (limits.ROWS, *_reading(lambda: "x,y\n" + "1,2\n" * _past(limits.ROWS))),
    "sensors": (limits.SENSORS, _scenario_file, read_scenario),
    "corners": (
        limits.CORNERS,
        *_reading(lambda: polygon(_circle(_past(limits.ROWS)).tolist()), as_area=True),
    ),
    "a tangle": (
        limits.SELF_CROSSINGS,
        *_reading(
            lambda: polygon(np.random.default_rng(0).permutation(_circle(5000)).tolist()), as_area=True
        ),
    ),
    "wall corners": (limits.WALL_CORNERS, lambda: _circle(_past(limits.WALL_CORNERS)), _among),
    "a tangle of walls": (limits.WALL_CROSSINGS, lambda: np.random.default_rng(0).random((3000, 2)), _among),
    "walls in range": (limits.WALLS_IN_SIGHT, lambda: _circle(90_000) - [-59, -35.2], _among),
    "extent": (limits.EXTENT, lambda: [[0, 0], [1e9, 0]], scenario),
    "5,000 that all overlap": (
        limits.OVERLAPS_A_DISC,
        lambda: replace(field(5000, side=1.4), area=None),
        lambda it: solve(it, "exact"),
    ),
    "overlapping pairs": (limits.OVERLAPS, lambda: field(150_000, side=55), lambda it: solve(it, "exact")),
    "k": (limits.PARTITIONS, lambda: field(60), lambda it: solve(it, epsilon=1e-9)),
    "sensors times k": (limits.SENSOR_PARTITIONS, lambda: field(100_000), lambda it: solve(it, epsilon=0.01)),
}
