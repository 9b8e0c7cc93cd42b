import json

import numpy as np
import pytest
import shapely
from shapely import LineString, box

from snlp_core.files.exports.map_export import map_geojson
from snlp_core.files.step1_source.source import Source
from snlp_core.files.stored.scenario_file import read_scenario
from tests.files.formats import RECORDS, ROWS, features, folders, placemarks
from tests.files.forms import RING, pairs, polygon, read, table, workbook

YARD = box(500, 0, 510, 10)
TRACK = LineString([(100, 0), (200, -20), (300, 0)])
WEST, EAST = [(100, 0), (0, 0), (0, 100), (100, 100)], [(100, 0), (100, 100)]


@pytest.mark.parametrize(
    ("shapes", "area"),
    [
        ([YARD, LineString([*WEST, (100, 0)])], 10_100),
        ([YARD, LineString([*WEST, (100, 3)])], 10_100),
        ([YARD, TRACK], 100),
        ([YARD, LineString(WEST)], 100),
        ([YARD, LineString(WEST), LineString(EAST), TRACK], 10_100),
        ([LineString(WEST), LineString([(100, 0.5), (100, 99.5)])], 10_000),
        ([LineString(WEST), LineString(EAST), LineString([(100, 0), (200, 50), (100, 100)])], 15_000),
        ([LineString([(0, 0), (100, 0)]), LineString([(0, 100), (100, 100)])], 10_000),
        ([LineString(WEST), LineString(np.add(WEST, 400))], 20_000),
        ([LineString([*WEST, (100, 0)]), TRACK], 10_000),
    ],
    ids=[
        "closed path",
        "nearly closed",
        "track",
        "three sides",
        "pieces and a spur",
        "small gaps",
        "a shared fence",
        "wide gaps",
        "two open plots",
        "a fence and a track",
    ],
)
def test_which_lines_are_outlines(shapes, area):
    for text in ("\n".join(it.wkt for it in shapes), features([], *shapes)):
        found, notes = read("x,y\n50,50\n", text, crs="plane")
        assert found.area.area == pytest.approx(area)
        assert any(word in " ".join(notes) for word in ("lines", "closed"))


def test_esri_rings_go_by_their_winding():
    outer, hole, island = (np.array(it.exterior.coords) for it in (box(0, 0, 9, 9), box(1, 1, 2, 2), YARD))
    text = json.dumps({"rings": [hole.tolist(), island[::-1].tolist(), outer[::-1].tolist()]})
    assert read("x,y\n5,5\n", text).scenario.area.area == 180


OUTLINE = (
    f"<Placemark><LinearRing><coordinates>{pairs(RING, ',', ' ')}</coordinates></LinearRing></Placemark>"
)
SHED = OUTLINE.replace("58.38", "58.37")
WITH_SITE = {
    "geojson": features(RECORDS, shapely.Polygon(RING)),
    "closed path": features(RECORDS, LineString(RING)),
    "kml": folders(Sensors=placemarks(RECORDS), Grenze=OUTLINE, Buildings=SHED),
    "wkt column": table("id;wkt", '{0};"SRID=4326;POINT ({1} {2})"')
    + f"site;SRID=4326;{shapely.Polygon(RING)}".replace(";S", ';"S')
    + '"',
    "sheet of corners": workbook(Masts=ROWS, Boundary=[["lon", "lat"], *RING]),
}


@pytest.mark.parametrize("form", WITH_SITE)
def test_a_site_in_the_sensors_own_file(form):
    found, notes = read(WITH_SITE[form])
    assert (len(found.ids), "--hull" in " ".join(notes)) == (3, True)
    assert found.area.area == pytest.approx(read(table(), polygon(RING)).scenario.area.area)
    assert read(WITH_SITE[form], takes_hull=True).scenario.watches_hull


def test_an_open_track_in_the_sensors_file_is_no_site():
    assert read(features(RECORDS, LineString(RING[:4]))).scenario.watches_hull


def distance_to_outline(found, lon_lat):
    return found.area.boundary.distance(shapely.Point(found.projection.flatten(np.array([lon_lat]))[0]))


@pytest.mark.parametrize(("west", "east", "middle"), [(8, 9, 8.5), (179.5, -179.5, 180)])
def test_a_long_edge_is_straight_in_degrees(west, east, middle):
    ring = [(west, 60), (east, 60), (east, 60.1), (west, 60.1), (west, 60)]
    found = read(f"lon,lat\n{west},60\n", polygon(ring)).scenario
    assert distance_to_outline(found, [middle, 60]) < 0.011


def test_a_scenario_s_edge_stays_straight_on_its_map_even_through_an_export():
    area = json.loads(polygon([(8, 60), (9, 60), (9, 60.1), (8, 60)]))
    document = {"format": "snlp-scenario", "version": 1, "range": 300, "crs": "EPSG:4326", "area": area}
    stored = read_scenario(
        Source("a", json.dumps(document | {"sensors": [{"x": 8, "y": 60}]}).encode())
    ).scenario
    assert len(stored.area.exterior.coords) == 4
    assert read(map_geojson(stored)).scenario.area.area == pytest.approx(stored.area.area, rel=1e-5)
