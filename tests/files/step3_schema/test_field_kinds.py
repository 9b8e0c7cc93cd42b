"""What tools in the field write: datums, nested values, second sources, circles, strays and their like."""

import json

import numpy as np
import pyproj
import pytest
import shapely

from snlp_core import InputError
from tests.files.formats import RECORDS, features
from tests.files.forms import RING, SENSORS, UTM, polygon, read, table
from tests.files.step3_schema.test_attributes import site
from tests.files.step3_schema.test_places import PLACES, lon_lat
from tests.files.step3_schema.test_rows import WRITERS, as_csv

BATTERIES = [1.5, 2, 12.25]
SPRING = (-120.43, 39.61)


def collection(*pairs):
    listed = [{"type": "Feature", "geometry": shape, "properties": own} for shape, own in pairs]
    return json.dumps({"type": "FeatureCollection", "features": listed})


def point(*place):
    return {"type": "Point", "coordinates": list(place)}


def moved(place, source, target):
    return pyproj.Transformer.from_crs(source, target, always_xy=True).transform(*place)


def apart(found):
    return np.hypot(*np.diff(found.positions, axis=0)[0])


@pytest.mark.parametrize(
    "name", ["NAD27", "NAD27 CONUS", "nad 1927", "North American Datum of 1927", "EPSG:4267"]
)
@pytest.mark.parametrize("column", ["geodeticDatum", "Horizontal datum"])
def test_each_row_is_placed_on_its_own_datum(name, column):
    x, y = moved(SPRING, 4326, 4267)
    text = f"lon;lat;{column}\n{SPRING[0]};{SPRING[1]};WGS-84\n{x};{y};{name}\n"
    assert apart(read(text).scenario) < 1
    assert apart(read(text, unused=[column]).scenario) > 50


def test_a_zone_is_on_its_row_s_datum():
    rows = [
        "10N;{};{};{}".format(*moved(SPRING, 4326, it), name)
        for it, name in ((32610, "WGS84"), (26710, "NAD27"))
    ]
    assert apart(read("\n".join(["zone;easting;northing;datum", *rows])).scenario) < 5


def test_a_southern_datum_tells_the_hemisphere():
    assert read("zone,x,y,datum\n55,320000,5812000,GDA94\n").scenario.projection.latitude < 0


def test_an_unknown_datum_is_refused_and_a_german_date_is_none():
    with pytest.raises(InputError, match="Row 3, datum: 'Old grid' is no known datum"):
        read("lon,lat,datum\n8,49,WGS84\n8,49.001,Old grid\n")
    assert read("lon,lat,Datum\n8,49,01.03.2024\n").scenario.projection.crs == "EPSG:4326"


def described(text):
    marks = "".join(
        f"<Placemark><name>{name}</name><description>{text.format(battery)}</description>"
        f"<Point><coordinates>{x},{y}</coordinates></Point></Placemark>"
        for name, x, y, battery in SENSORS
    )
    return f"<kml><Document>{marks}</Document></kml>"


def nested(column, value):
    return [
        {key: row[key] for key in ("id", "lon", "lat")} | {column: value(row["battery"])} for row in RECORDS
    ]


NESTED = {
    "objects": features(nested("device", lambda it: {"power": {"battery": it}})),
    "a list of keys": features(nested("attributes", lambda it: [{"key": "battery", "value": it}])),
    "json in a cell": as_csv(nested("payload", lambda it: json.dumps({"battery": it}))),
    "gdal's tags": WRITERS["geopackage"](nested("other_tags", lambda it: f'"a"=>"b","battery"=>"{it}"')),
    "escaped table": described("&lt;table&gt;&lt;tr&gt;&lt;th&gt;Battery:&lt;/th&gt;&lt;td&gt;{}&lt;/td&gt;"),
    "bare table": described("<table><tr><td><b>Battery</b></td><td>{}</td></tr></table>"),
    "names above": described(
        "<![CDATA[<table><tr><th>Kind</th><th>Battery</th></tr><tr><td>a<td>{}</table>]]>"
    ),
    "lines": described("<![CDATA[By the gate.<br>Battery: {}<br>Owner: us]]>"),
    "converted kml": features(nested("description", lambda it: f"<table><tr><td>battery<td>{it}</table>")),
}


@pytest.mark.parametrize("form", NESTED)
def test_values_inside_a_column_are_columns(form):
    assert read(NESTED[form]).scenario.batteries.tolist() == BATTERIES
    assert read(NESTED[form], choice={"battery": "battery"}).scenario.batteries.tolist() == BATTERIES


def test_prose_in_a_description_is_no_battery():
    assert read(described("Battery: changed in May, {}")).scenario.batteries.tolist() == [1] * 3


def with_a_gap(header, spare):
    first = [f"{x};{y}" if at != 1 else ";" for at, (x, y) in enumerate(PLACES)]
    return "\n".join(
        [f"lon;lat;{header}", *(f"{own};{spare(*it)}" for own, it in zip(first, PLACES, strict=True))]
    )


SPARES = {
    "degrees": with_a_gap("GPS Longitude;GPS Latitude", "{};{}".format),
    "after no fix": with_a_gap("gps_lon;gps_lat", "{};{}".format).replace("\n;;", "\n0;0;"),
    "one cell": with_a_gap("location", "{1}, {0}".format),
    "wkt": with_a_gap("geom", "POINT ({} {})".format),
    "utm": with_a_gap("zone;easting;northing", lambda *it: "21H;{};{}".format(*UTM(*it))),
    "properties": collection(
        *(
            (None if at == 1 else point(x, y), {"lon": x, "lat": y})
            for at, (x, y) in enumerate(PLACES.tolist())
        )
    ),
}


@pytest.mark.parametrize("form", SPARES)
def test_a_second_source_fills_the_gaps(form):
    found, notes = read(SPARES[form])
    assert (lon_lat(found), "were placed by it: 1" in " ".join(notes)) == (
        pytest.approx(PLACES, abs=1e-6),
        True,
    )


def test_a_flaw_in_one_pair_loses_no_row_that_only_it_places():
    with pytest.raises(InputError, match="Row 2, lat: 'oops'"):
        read("lon,lat,gps_lon,gps_lat\n8,oops,8,49\n8.001,49,,\n")


def test_a_source_that_means_something_else_fills_nothing_and_is_told():
    found, notes = read(with_a_gap("office location", lambda *_: "-34.1234, -58.1234"))
    assert (len(found.ids), "only in office location" in " ".join(notes)) == (2, True)


@pytest.mark.parametrize(
    ("header", "cells"),
    [
        *(("direction", it) for it in ("90;270", "E/W", "90, 270", "90,270", "[90, 270]", "east and west")),
        ("heading 1\theading 2", "90\t270"),
    ],
)
def test_each_heading_on_a_pole_is_a_camera(header, cells):
    text = f"id\tx\ty\tbattery\t{header}\npole\t0\t0\t5\t{cells}\n"
    found = read(text, view=60).scenario
    assert (found.ids, found.headings.tolist()) == (("pole 90°", "pole 270°"), [90, 270])
    assert (found.batteries.tolist(), read(text).scenario.ids) == ([5, 5], ("pole",))


def test_a_comma_between_round_headings_is_no_decimal_mark():
    assert read("x;y;azimuth\n0;0;0,180\n9;0;45,225\n", view=60).scenario.headings.tolist() == [
        0,
        180,
        45,
        225,
    ]


def test_a_second_column_of_headings_fills_gaps_unless_it_disagrees():
    text = "x,y,heading,azimuth\n0,0,90,{}\n5,0,,180\n"
    assert read(text.format("E"), view=60).scenario.headings.tolist() == [90, 180]
    assert read(text.format("N"), view=60).scenario.views.tolist() == [60, 360]


MIDDLE = (-58.382, -34.604)
CIRCLES = {
    "a radius alone": collection((point(*MIDDLE), {"radius": 50})),
    "with its unit": collection((point(*MIDDLE), {"subType": "Circle", "radius_km": 0.05})),
    "a table": "lon,lat,radius\n{},{},50\n".format(*MIDDLE),
}


@pytest.mark.parametrize("form", CIRCLES)
def test_a_drawn_circle_is_an_area_that_holds_the_whole_disc(form):
    area = read(table(), CIRCLES[form]).scenario.area
    assert 1 < area.area / (np.pi * 50**2) < 1.001
    assert area.exterior.distance(area.centroid) == pytest.approx(50)


def test_a_circle_among_markers_is_the_site_and_a_sensor_s_radius_is_none():
    markers = [(point(*it), {"shape": "Marker"}) for it in PLACES.tolist()]
    found = read(collection(*markers, (point(*MIDDLE), {"shape": "Circle", "radius": 50}))).scenario
    assert (len(found.ids), found.area.area) == (3, pytest.approx(np.pi * 50**2, rel=1e-3))
    ranged = features([row | {"radius": 50} for row in RECORDS])
    assert read(ranged).scenario.watches_hull
    with pytest.raises(InputError, match="holds no polygon"):
        read(ranged, ranged)


def test_one_file_for_both_keeps_its_sensors_radii_out_of_the_area():
    both = collection(
        *((point(*it), {"radius": 500}) for it in PLACES.tolist()), (json.loads(polygon(RING)), {})
    )
    assert read(both, both).scenario.area.area == pytest.approx(
        read(table(), polygon(RING)).scenario.area.area
    )


def test_a_tree_with_a_radius_blocks_sight():
    (tree,) = site(table(), obstacles=CIRCLES["a radius alone"]).scenario.obstacles.buildings
    assert tree.area == pytest.approx(np.pi * 50**2, rel=1e-3)


FIXED = {
    "a ruler": "name lon lat battery\n---- --- --- -------\n"
    + table("", "{0:10} {1:<9} {2:<9} {3:5}").lstrip(),
    "single gaps": table("battery lon      lat      name", "{3:7} {1:<8} {2:<8} {0} by the old mill"),
    "an empty cell": table("name    note lon       lat       battery", "{0:8}     {1:<10}{2:<10}{3}").replace(
        "c            ", "c       new  "
    ),
}


@pytest.mark.parametrize("form", FIXED)
def test_fixed_columns(form):
    found = read(FIXED[form]).scenario
    assert (found.batteries.tolist(), lon_lat(found)) == (BATTERIES, pytest.approx(PLACES))
    assert found.ids[1].startswith("mast 2")


def esri(geometry, **layer):
    return json.dumps({"spatialReference": {"wkid": 32721}, "features": [{"geometry": geometry}], **layer})


@pytest.mark.parametrize(("origin", "sign"), [("upperLeft", -1), ("lowerLeft", 1)])
def test_esri_s_transform_counts_steps(origin, sign):
    x, y = UTM(*MIDDLE)
    transform = {"originPosition": origin, "scale": [0.5, 0.5], "translate": [x, y]}
    ring = [[0, 0], [200, 0], [0, 100], [-200, 0], [0, -100]]
    found = read(esri({"x": 20, "y": 40}, transform=transform), esri({"rings": [ring]}, transform=transform))[
        0
    ]
    assert found.user_coordinates(found.positions)[0] == pytest.approx([x + 10, y + sign * 20], abs=1e-3)
    assert found.area.area == pytest.approx(100 * 50, rel=1e-2)
    assert found.area.contains(shapely.Point(found.positions[0]))


@pytest.mark.parametrize(
    ("data", "height"),
    [
        (esri({"points": [[*UTM(*MIDDLE), 7]]}, hasM=True), 0),
        (esri({"points": [[*UTM(*MIDDLE), 7]], "hasM": True}), 0),
        (esri({"points": [[*UTM(*MIDDLE), 7, 9]]}, hasM=True, hasZ=True), 7),
        ("SRID=4326;POINT M ({} {} 7)".format(*MIDDLE), 0),
        ("SRID=4326;POINT ZM ({} {} 7 9)".format(*MIDDLE), 7),
    ],
)
def test_a_measure_is_no_height(data, height):
    assert site(data, table(), dimensions=3).scenario.heights.tolist() == [height]


def raised(*modes):
    marks = "".join(
        f"<Placemark><Point>{mode and f'<altitudeMode>{mode}</altitudeMode>'}"
        f"<coordinates>{x},{y},30</coordinates></Point></Placemark>"
        for mode, (x, y) in zip(modes, PLACES, strict=False)
    )
    return f"<kml><Document>{marks}</Document></kml>"


def test_kml_s_altitude_counts_only_as_its_mode_says():
    mixed = raised("relativeToGround", "clampToGround", "")
    found, notes = site(mixed, table(), dimensions=3)
    assert (found.heights.tolist(), "clamps them to the ground" in " ".join(notes)) == ([30, 0, 0], True)
    assert site(mixed, table(), dimensions=3, unused=["altitudeMode"]).scenario.heights.tolist() == [30] * 3
    assert site(raised("absolute"), raised("absolute"), dimensions=3).scenario.heights.tolist() == [30]
    for sensors, targets in (
        (raised("absolute", ""), table()),
        (raised("absolute"), raised("relativeToGround")),
    ):
        with pytest.raises(InputError, match="some heights are above sea level"):
            site(sensors, targets, dimensions=3)


CORNERS = [{"lon": x, "lat": y} for x, y in RING]


def overpass(*elements):
    return json.dumps({"osm3s": {}, "elements": elements})


@pytest.mark.parametrize(
    ("tags", "buildings"), [({"building": "shed"}, 1), ({"building": "no"}, 0), ({"barrier": "fence"}, 0)]
)
def test_a_closed_way_is_a_building_if_it_is_tagged_so(tags, buildings):
    line = {"type": "LineString", "coordinates": RING}
    way = {"type": "way", "id": 9, "geometry": CORNERS, "tags": tags}
    for data in (overpass(way), collection((line, tags)), collection((line, {"tags": tags}))):
        found = site(table(), obstacles=data).scenario.obstacles
        assert (len(found.buildings), len(found.walls)) == (buildings, 1 - buildings)


@pytest.mark.parametrize(
    "way",
    [
        {"geometry": [*CORNERS[:2], None, *CORNERS[3:]]},
        {"geometry": CORNERS[1:], "nodes": [1] * 5},
        {"nodes": [1, 2]},
    ],
)
def test_a_way_with_a_missing_corner_matters_only_where_it_is_needed(way):
    camera = {"type": "node", "id": 5, "tags": {"man_made": "surveillance"}} | CORNERS[0]
    data = overpass(camera, {"type": "way", "id": 9, "tags": {"building": "yes"}} | way)
    assert read(data).scenario.ids == ("node/5",)
    with pytest.raises(InputError, match=r"way/9 lacks (a corner|node/1)"):
        site(table(), obstacles=data)


@pytest.mark.parametrize("form", WRITERS)
@pytest.mark.parametrize(
    ("place", "cause"),
    [
        ((58.382, -34.604), "longitude may have the wrong sign"),
        ((-34.604, -58.382), "may be swapped"),
        ((9, 9), "km from"),
    ],
)
def test_a_stray_is_named(form, place, cause):
    data = WRITERS[form]([*RECORDS, {"id": "yew", "lon": place[0], "lat": place[1], "battery": 1}])
    with pytest.raises(InputError, match=rf"in \w+ [45] \('yew'\) lies.*{cause}") as refusal:
        read(data, polygon(RING))
    assert "distort" not in str(refusal.value)


def test_a_stray_that_a_map_can_hold_is_kept_and_told():
    found, notes = read(table() + "yew,-57.382,-34.604,1\n")
    assert (len(found.ids), "row 5 ('yew') lies 92 km from the others" in " ".join(notes)) == (4, True)


def test_a_file_that_lies_elsewhere_is_named():
    with pytest.raises(InputError, match="km from the places in file"):
        read(table(), polygon([[-x, y] for x, y in RING]))


@pytest.mark.parametrize(
    ("x", "y", "cause"),
    [(-583815000, -346035000, "times ten million"), (-5822.89, -3436.21, "degrees and minutes run together")],
)
def test_what_is_no_degrees_is_not_blamed_on_a_swap(x, y, cause):
    forms = [
        f"lon,lat\n{x},{y}\n",
        f"x,y\n{x},{y}\n",
        collection((point(x, y), {})),
        table() + f"yew,{x},{y},1\n",
    ]
    for data in forms:
        for crs in (None, "EPSG:4326"):
            with pytest.raises(InputError, match=rf"(?i)(row|feature) \d.*{cause}") as refusal:
                read(data, polygon(RING, crs="EPSG:4326"), crs)
            assert "swap" not in str(refusal.value)
