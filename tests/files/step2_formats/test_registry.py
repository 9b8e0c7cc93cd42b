import gc
import json
import os
from contextlib import ExitStack
from functools import partial

import numpy as np
import pytest
import shapely
from hypothesis import given, settings
from hypothesis import strategies as st

from snlp_core import InputError, load_result
from snlp_core.files.exports.map_export import map_geojson
from snlp_core.files.step1_source.source import Source, no_garbage_collection, unzip
from snlp_core.files.step2_formats.registry import open_file
from snlp_core.files.stored.samples import load_sample
from snlp_core.files.stored.scenario_file import read_scenario, scenario_text
from tests.files.formats import BINARY_SENSORS, TEXT_AREAS, TEXT_SENSORS
from tests.files.forms import AREA_FORMS, RING, SENSOR_FORMS, SENSORS, UTM, polygon, read, table, zipped
from tests.support import CASES

ALL_SENSORS, ALL_AREAS = SENSOR_FORMS | TEXT_SENSORS, AREA_FORMS | TEXT_AREAS
CLEAN = read(table(), polygon(RING)).scenario


def assert_clean(found):
    assert (found.ids, found.batteries.tolist()) == (CLEAN.ids, [1.5, 2, 12.25])
    assert found.positions - found.positions[0] == pytest.approx(
        CLEAN.positions - CLEAN.positions[0], abs=0.01
    )
    assert found.area.area == pytest.approx(CLEAN.area.area, rel=1e-5)
    assert found.area.boundary.distance(shapely.Point(found.positions[0])) == pytest.approx(45.9, abs=0.1)


@pytest.mark.parametrize("form", ALL_SENSORS)
def test_every_form_of_the_sensors(form):
    assert_clean(read(ALL_SENSORS[form], polygon(RING)).scenario)


@pytest.mark.parametrize("form", ALL_AREAS)
def test_every_form_of_the_area(form):
    assert_clean(read(table(), ALL_AREAS[form]).scenario)


@pytest.mark.parametrize("form", BINARY_SENSORS)
def test_every_binary_form(form):
    data = BINARY_SENSORS[form]()
    assert_clean(read(data, None if form in ("geopackage", "shapefile") else polygon(RING)).scenario)


def test_sensors_in_another_system_need_it_named_and_are_exported_in_it():
    projected = [(name, *UTM(x, y), battery) for name, x, y, battery in SENSORS]
    text = table("id,Easting,Northing,battery", sensors=projected)
    with pytest.raises(InputError, match="--crs"):
        read(text, polygon(RING))
    found = read(text, polygon(RING), crs="EPSG:32721").scenario
    assert_clean(found)
    exported = json.loads(map_geojson(found))
    assert exported["features"][0]["geometry"]["coordinates"] == pytest.approx(projected[0][1:3], abs=1e-4)
    assert_clean(read(json.dumps(exported), json.dumps(exported)).scenario)


def test_a_saved_scenario_opens_the_same():
    assert_clean(read_scenario(Source("saved", scenario_text(CLEAN).encode())).scenario)
    lake = load_sample("lake")
    assert (
        read_scenario(Source("saved", scenario_text(lake).encode())).scenario.fingerprint == lake.fingerprint
    )


def test_naming_the_columns():
    text = table("what,across,up,charge")
    with pytest.raises(InputError, match=r"what, across, up, charge.*--columns"):
        read(text, polygon(RING))
    assert_clean(
        read(
            text, polygon(RING), choice={"id": "what", "x": "ACROSS", "y": "3", "battery": "charge"}
        ).scenario
    )


def test_one_stray_byte_does_not_garble_the_other_names():
    found, notes = read("id,x,y\nÉté,0,0\nBrücke,500,0\n".encode() + b"caf\xe9,0,500\n")
    assert (found.ids[:2], "but for 1 byte, which was" in notes[0]) == (("Été", "Brücke"), True)


def test_units_of_length_are_reconciled():
    found, notes = read("X (km),Y (km)\n0,0\n1,0\n0,1\n", "x_m,y_m\n0,0\n1000,0\n0,1000\n", reach=1)
    assert (found.area.area, found.length_unit, "m were converted to km" in notes[-1]) == (0.5, "km", True)
    in_km = [(name, *np.divide(UTM(x, y), 1000), battery) for name, x, y, battery in SENSORS]
    assert_clean(read(table("id,x [km],y [km],battery", sensors=in_km), polygon(RING), "EPSG:32721").scenario)
    with pytest.raises(InputError, match="different units"):
        read("x (m),y (ft)\n0,0\n")


@pytest.mark.parametrize(
    "text",
    [
        "x,y,Battery life,range\n0,0,3.6,20\n",
        '{"type": "Feature", "properties": {"Battery life": 3.6, "range": 20},'
        '"geometry": {"type": "Point", "coordinates": [0, 0]}}',
    ],
)
def test_a_guessed_battery_and_an_unread_range_are_told(text):
    notes = " ".join(read(text).notes)
    assert ("'Battery life' was read as the time" in notes, "'range' was not read" in notes) == (
        True,
        True,
    )


def test_repeated_ids_and_empty_batteries_are_told():
    found, notes = read("id,x,y,battery\na,0,0,3\na,500,0,\n,0,500,2\n")
    assert (found.ids, found.batteries.tolist()) == (("a", "a (2)", "s3"), [3, 1, 2])
    assert ["Repeated" in notes[0], "Empty battery" in notes[1]] == [True, True]


@pytest.mark.parametrize(
    ("text", "complaint"),
    [
        ("", "empty"),
        ("id,x,y\n", "no rows"),
        ("id,x,y\na,1,2\nb,one,2\n", "Row 3, x: 'one' is not a number"),
        ("id,x,y\na,1,2\nb,,2\n", "Row 3, x"),
        ("id,x,y\na,NaN,2\n", "Row 2, x: 'NaN'"),
        ("id,x,y\na,1,-inf\n", "Row 2, y: '-inf'"),
        ("id,x,y\na,1,1e999\n", "too large"),
        ("x,y,battery\n1,2,-3\n", "Row 2, battery: '-3' is negative"),
        ('x,y\n"1,234",5\n', "may be 1.234 or 1234"),
        ("x,y\n1,5,2,5\n", "Row 2 has 4 cells"),
        ("id x y battery\na 1 2 3\nb 4 5\n", "Row 3 has 3 cells"),
        ("x,y,x\n1,2,3\n", "Two columns are named"),
        ("1,2,3,4,5\n6,7,8,9,1\n", "no header"),
        ("x,y\n8.4151,49.0101\n8.4162,49.0113\n", "may be degrees or plain units.*--crs"),
        ("lon,lat\n-9,38\n37,55\n", r"distort distances there by [\d.]+%"),
        ("lon,lat\n8,95\n", "not a longitude and a latitude"),
        ('{"type": "Point", "coordinates": [NaN, 1]}', "not a usable"),
        ('{"type": "Point", "coordinates": [1', "line 1, column"),
        (
            '<!DOCTYPE k [<!ENTITY a "aaaa"><!ENTITY b "&a;&a;">]><kml>&b;</kml>',
            "entities, which are not expanded",
        ),
    ],
)
def test_a_refusal_names_its_cause(text, complaint):
    with pytest.raises(InputError, match=complaint):
        read(text)


@st.composite
def mangled(draw, originals):
    data = draw(st.sampled_from(originals))
    data = bytearray(data.encode() if isinstance(data, str) else data)
    random = np.random.default_rng(draw(st.integers(0, 2**32)))
    scraps = [
        b"",
        b"",
        b",",
        b'"',
        b"\n",
        b"\x00",
        b"\xff",
        b"-",
        b"9" * 400,
        b"e99",
        b"[",
        b"]",
        b"{}",
        b"(",
        b")",
        b"null",
        b"<",
        b"\t",
    ]
    for _ in range(random.integers(1, 4)):
        start = random.integers(len(data) + 1)
        data[start : start + random.choice([0, 1, 1, 5, 40, 10**6])] = scraps[random.integers(len(scraps))]
    return bytes(data)


def opens_or_is_refused(action):
    try:
        return action()
    except InputError as error:
        message = str(error)
    assert 10 < len(message) < 1000
    return None


@settings(max_examples=1500)
@given(mangled(list(SENSOR_FORMS.values())))
@pytest.mark.slow
def test_mangled_sensors(data):
    reading = opens_or_is_refused(lambda: read(data))
    assert reading is None or np.isfinite(reading.scenario.positions).all()


@settings(max_examples=1000)
@given(mangled(list(AREA_FORMS.values())))
@pytest.mark.slow
def test_mangled_areas(data):
    reading = opens_or_is_refused(lambda: read(table(), data or b" "))
    assert reading is None or reading.scenario.area.is_valid


SIMULATIONS = [(CASES / "files" / name).read_bytes() for name in ("cooja.csc", "ns2-scenario.tcl")]
ONE_CELL = [
    (CASES / "files" / f"{name}.csv").read_bytes()
    for name in (
        "mgrs",
        "hex-wkb",
        "grid-32t-and-33t",
        "lat-lon-in-one-column",
        "logger-export",
        "inventory",
        "battery-h-and-days",
        "two-utm-codes",
    )
]


@settings(max_examples=2000)
@given(mangled([*TEXT_SENSORS.values(), *TEXT_AREAS.values(), *SIMULATIONS, *ONE_CELL]), st.booleans())
@pytest.mark.slow
def test_mangled_text_of_the_other_formats(data, as_area):
    reading = opens_or_is_refused(lambda: read(table(), data or b" ") if as_area else read(data))
    assert reading is None or np.isfinite(reading.scenario.positions).all()


@pytest.mark.parametrize("form", [*BINARY_SENSORS, "xlsx", "xls"])
@pytest.mark.slow
def test_mangled_binary_files(form):
    """Inside the archive, whose checksum would catch it first. Each try starts a process."""
    others = {"xlsx": lambda: SENSOR_FORMS["xlsx"], "xls": (CASES / "files" / "sensors.xls").read_bytes}
    whole, random = (BINARY_SENSORS | others)[form](), np.random.default_rng(0)
    for _ in range(int(os.environ.get("SNLP_MANGLINGS", 4))):
        members = unzip(whole) if whole.startswith(b"PK") else {"": whole}
        name = random.choice(list(members))
        data = np.frombuffer(members[name], np.uint8).copy()
        data[random.choice(np.flatnonzero(data), 3)] = random.choice([0, 48, 57, 127, 255], 3)
        members[name] = data.tobytes()
        reading = opens_or_is_refused(partial(read, members.get("") or zipped(members)))
        assert reading is None or np.isfinite(reading.scenario.positions).all()


@settings(max_examples=600)
@given(mangled([scenario_text(CLEAN), scenario_text(load_sample("three-sensors"))]))
def test_mangled_scenarios(data):
    reading = opens_or_is_refused(lambda: read_scenario(Source("file", data)))
    assert reading is None or reading.scenario.range > 0


@settings(max_examples=300)
@given(mangled([(CASES / "stored" / "result-1.json").read_bytes()]))
@pytest.mark.filterwarnings("ignore:.*not part of the format")
def test_mangled_results(tmp_path, data):
    (tmp_path / "result.json").write_bytes(data)
    result = opens_or_is_refused(lambda: load_result(tmp_path / "result.json"))
    assert result is None or (result.schedule.starts < result.schedule.ends).all()


def test_json_under_a_comment_is_not_taken_for_a_table():
    with pytest.raises(InputError, match="Not valid JSON at line 1"):
        read("// exported today\n" + polygon(RING))


@pytest.mark.parametrize("was_on", [True, False])
def test_a_refused_file_leaves_the_garbage_collector_as_it_was(was_on):
    (gc.enable if was_on else gc.disable)()
    try:
        with pytest.raises(InputError):
            open_file(Source("broken.json", b'{"type": '))
        assert gc.isenabled() == was_on
    finally:
        gc.enable()


def test_a_reading_that_begins_as_another_ends_leaves_the_garbage_collector_on(monkeypatch):
    is_enabled, other_reading = gc.isenabled, ExitStack()
    other_reading.enter_context(no_garbage_collection())

    def answer_and_let_the_other_end():
        with other_reading:
            return is_enabled()

    monkeypatch.setattr(gc, "isenabled", answer_and_let_the_other_end)
    try:
        with no_garbage_collection():
            pass
        assert is_enabled()
    finally:
        gc.enable()
