import numpy as np
import pyproj
import pytest
import shapely

from snlp_core import InputError
from snlp_core.files.step2_formats.tables.place_cells import parse_mgrs
from tests.files.forms import RING, SENSORS, UTM, minutes, polygon, read

PLACES = np.array([sensor[1:3] for sensor in SENSORS])
NEXT_ZONE = pyproj.Transformer.from_crs("EPSG:4326", "EPSG:32720", always_xy=True).transform


def listing(header, row):
    return "\n".join([header, *(row(x, y) for x, y in PLACES.tolist())])


def mgrs(x, y):
    east, north = (int(it) % 100_000 for it in UTM(x, y))
    return f"21H UB {east:05d} {north:05d}"


def by_zone(names):
    def row(x, y):
        is_next = x == SENSORS[1][1]
        return "{};{};{}".format(names[is_next], *(NEXT_ZONE if is_next else UTM)(x, y))

    return row


FORMS = {
    "band": listing("Zone;Easting;Northing", by_zone(["21H", "20H"])),
    "S for south": listing("utm_zone;x;y", by_zone(["21S", "20 S"])),
    "south in words": listing("Huso;X;Y", by_zone(["21 south", "20 sur"])),
    "hemisphere column": listing("zone;hemisphere;x;y", by_zone(["21;S", "20;South"])),
    "the area tells the hemisphere": listing("zone;x;y", by_zone(["21", "20"])),
    "codes": listing("EPSG;x;y", by_zone([32721, "EPSG:32720"])),
    "zone in the header": listing(
        "Easting (UTM 21H);Northing (UTM 21H)", lambda *it: "{};{}".format(*UTM(*it))
    ),
    "utm in one cell": listing("id;where", lambda *it: ";21H {:.2f} {:.2f}".format(*UTM(*it))),
    "mgrs": listing("ref;battery", lambda *it: f"{mgrs(*it)};1"),
    "west and south": listing("Lat °S,lon_w", lambda x, y: f"{-y},{-x}"),
    "west in words": listing("South latitude,Longitude (deg West)", lambda x, y: f"{-y},{-x}"),
    "west, already negative": listing("Lat (S),Lon (W)", lambda x, y: f"{y},{x}"),
    "hemisphere columns": listing("lat,lat_dir,lon,lon_dir", lambda x, y: f"{-y},S,{-x},W"),
    "lon/lat": listing("lon/lat;battery", lambda x, y: f"{x} {y};1"),
    "latlng": listing("LatLng\tbattery", lambda x, y: f"({y}, {x})\t1"),
    "web map": listing("Standort;battery", lambda x, y: f"{y}, {x};1"),
    "unnamed, longitude first": listing("spot;battery", lambda x, y: f"{x}, {y};1"),
    "decimal commas": listing("GPS|battery", lambda x, y: f"{y}; {x}|1".replace(".", ",")),
    "list": listing("geometry.coordinates;battery", lambda x, y: f"[{x}, {y}, 12];1"),
    "labels": listing("p;battery", lambda x, y: f"lat: {y}, lon: {x};1"),
    "minutes": listing("position;battery", lambda x, y: f"{minutes(y, 'NS')} {minutes(x, 'EW')};1"),
    "wkt, no header": listing("", lambda x, y: f"POINT({x} {y});1"),
    "wkb, big end first": listing(
        "shape,battery",
        lambda *it: f"\\x{shapely.to_wkb(shapely.Point(*it, 5), True, byte_order=0, flavor='iso')},1",
    ),
    "geojson in a cell": listing(
        ".geo\tbattery", lambda x, y: f'{{"type":"Point","coordinates":[{x},{y}]}}\t1'
    ),
    "comments": listing("# Survey\n# columns: lat, lon\n# by hand", lambda x, y: f"{y} {x}"),
    "matlab comment": listing("% lat lon", lambda x, y: f"{y},{x}"),
    "tight comment": listing("#lat\tlon", lambda x, y: f"{y}\t{x}"),
}


def lon_lat(found):
    user = found.user_coordinates(found.positions).T
    return np.column_stack(
        pyproj.Transformer.from_crs(found.projection.crs, "EPSG:4326", always_xy=True).transform(*user)
    )


@pytest.mark.parametrize("form", FORMS)
def test_every_way_to_write_a_place(form):
    found = read(FORMS[form], polygon(RING)).scenario
    assert lon_lat(found) == pytest.approx(PLACES, abs=1e-5 if form == "mgrs" else 2e-6)


def test_mgrs_rows_repeat_and_the_band_tells_which():
    assert parse_mgrs("18SUJ2348706483")[:3] == (323487.5, 4306483.5, "EPSG:32618")
    assert parse_mgrs("4QFJ1267")[:3] == (612500, 2367500, "EPSG:32604")


def test_the_zones_of_an_orchard_are_not_utm():
    found, notes = read("zone,x,y\n1,500000,5000000\n2,500100,5000000\n")
    assert (found.projection, "not taken for a UTM zone" in notes[0]) == (None, True)
    assert read("zone,x,y\n32,5,5\n").scenario.projection is None


def test_a_zone_keeps_the_user_s_datum_and_band_s_is_north():
    text = "zone,x,y\n30S,440000,4200000\n"
    european = read(text, crs="EPSG:23030").scenario
    assert european.user_coordinates(european.positions)[0] == pytest.approx([440000, 4200000], abs=0.01)
    found, notes = read(text)
    assert (found.projection.latitude > 0, "north of the equator" in " ".join(notes)) == (True, True)


@pytest.mark.parametrize(
    ("header", "crs", "metres"),
    [
        ("x (ft),y (ft)", "EPSG:32618", 30.48),
        ("x_m,y_m", "EPSG:2263", 100),
        ("x (ft),y (ft)", "EPSG:2263", 30.48),
    ],
)
def test_a_unit_in_the_header_against_the_system_s(header, crs, metres):
    found = read(f"{header}\n1000000,200000\n1000100,200000\n", crs=crs).scenario
    assert np.hypot(*np.diff(found.positions, axis=0)[0]) == pytest.approx(metres, rel=5e-3)


@pytest.mark.parametrize(
    ("crs", "east", "north"),
    [("EPSG:31467", 3500000, 5400000), ("EPSG:2056", 2600000, 1200000), ("EPSG:2193", 1750000, 5430000)],
)
def test_axes_are_checked_against_the_area_of_use(crs, east, north):
    right = read(f"X,Y\n{east},{north}\n", crs=crs)
    swapped = read(f"X,Y\n{north},{east}\n", crs=crs)
    assert swapped.scenario.projection == right.scenario.projection
    assert ["swapped" in " ".join(it.notes) for it in (right, swapped)] == [False, True]
    assert (
        read(f"X,Y\n{north},{east}\n", crs=crs, choice={"x": "X", "y": "Y"}).scenario.projection
        != right.scenario.projection
    )
    with pytest.raises(InputError, match="look swapped"):
        read(f"easting,northing\n{north},{east}\n", crs=crs)


@pytest.mark.parametrize(
    ("text", "complaint"),
    [
        ("lat,lon (W)\n47,71\n47,-71.1\n", "Row 3.*says west"),
        ("mgrs\n32TPT8963021643\n32TPT89630216431\n", "Row 3.*MGRS"),
        ("mgrs\n32TAT8963021643\n", "not a valid MGRS"),
        ("utm zone,x,y\n61T,500000,5000000\n", "not a UTM zone"),
        ("zone,x,y\n32T,700000,5000000\n33T,300000,5000000\n,300000,5000000\n", "Row 4 names no zone"),
        ("gps;id\n47.123, 11.5;a\nnear the gate;b\n", "Row 3, gps.*not a pair"),
        ("geom\n" + "010700000001000000" * 5000 + "010700000000000000", "levels of nesting"),
        ("geom\n0101000020E61000000000000000002740736891ED7C\n", "damaged or incomplete"),
        ("$node_(0) set X_ [exec touch ran]\n$node_(0) set Y_ 1\n", "never run"),
        ("$node_(0) set X_ 1\n", "has no Y_"),
    ],
    ids=lambda it: it[:30],
)
def test_a_refusal_names_its_cause(text, complaint):
    with pytest.raises(InputError, match=complaint):
        read(text)


def test_a_simulation_is_on_a_plane_however_much_it_looks_like_degrees():
    motes = "".join(
        f'<mote><interface_config><pos x="{x}" y="{y}"/></interface_config>'
        f"<interface_config><id>{x}</id></interface_config></mote>"
        for x, y in PLACES
    )
    script = "".join(
        f"$n({x}) set X_ {x}; $n({x}) set Y_ {y} ;# note\n#$n({x}) set X_ 0\n" for x, y in PLACES
    )
    for text in (f"<simconf><simulation><motetype>{motes}</motetype></simulation></simconf>", script):
        assert read(text).scenario.positions.tolist() == PLACES.tolist()
