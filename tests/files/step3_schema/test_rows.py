"""Which rows are sensors. The same rules serve every format."""

import json

import pytest
import shapely

from snlp_core import InputError
from snlp_core.files.exports.map_export import map_geojson
from tests.files import formats
from tests.files.formats import RECORDS, ROWS, as_rows, features, folders, gis_file, ods, placemarks
from tests.files.forms import RING, polygon, read, workbook

NAMES = tuple(row["id"] for row in RECORDS)
SPARE = {"id": "spare", "lon": -58.3821, "lat": -34.6041, "battery": 50}


def as_csv(records):
    return "\n".join(";".join(map(str, row)) for row in as_rows(records))


def as_geopackage(records):
    columns = {key: [row[key] for row in records] for key in records[0] if key not in ("lon", "lat")}
    return gis_file("GPKG", {"a": (shapely.points([[it["lon"], it["lat"]] for it in records]), columns)})


WRITERS = {
    "csv": as_csv,
    "xlsx": lambda it: workbook(as_rows(it)),
    "records": json.dumps,
    "geojson": features,
    "kml": lambda it: folders(All=placemarks(it)),
    "gpx": formats.gpx,
    "esri": formats.esri,
    "overpass": formats.overpass,
    "geopackage": as_geopackage,
}


def marked(column, good, bad):
    return [*(row | {column: good} for row in RECORDS), SPARE | {column: bad}]


@pytest.mark.parametrize("form", WRITERS)
def test_every_format_follows_the_same_rules(form):
    """A logger's rows, newest first, with units, a sensor that retired, and a reading with no fix."""
    day = [row | {"battery": f"{row['battery']} days", "status": "ok"} for row in [*RECORDS, SPARE]]
    older = [row | {"battery": "900 h", "time": "2025-06-01T08:00"} for row in day]
    newer = [row | {"time": "2025-06-02T08:00"} for row in day]
    newer[0] |= {"lon": 0.0, "lat": 0.0}
    newer[3] |= {"status": "Decommissioned"}
    found, notes = read(WRITERS[form](newer + older), polygon(RING), time_unit="h")
    assert (found.ids, found.batteries.tolist()) == (NAMES, [36, 48, 294])
    assert found.user_coordinates(found.positions)[0] == pytest.approx([-58.3815, -34.6035])
    for words in ("latest reading", "Decommissioned (1)", "0, 0", "converted to hours"):
        assert words in " ".join(notes)


@pytest.mark.parametrize(
    ("column", "good", "bad"),
    [
        ("Zustand", "in Betrieb", "außer Betrieb"),
        ("Device status", "In service", "Out of service"),
        ("state", "online", "planned"),
        ("statut", "actif", "hors service"),
        ("active", "yes", "no"),
        ("is_enabled", 1, 0),
        ("retired", "false", "true"),
        ("decommissioned_on", "", "2024-05-01"),
        ("disused:man_made", "", "monitoring_station"),
        ("remark", "working", "broken"),
        ("type", "soil probe", "Gateway"),
        ("kind", "sensor", "photo"),
    ],
)
def test_a_row_that_is_plainly_no_working_sensor(column, good, bad):
    text = as_csv(marked(column, good, bad))
    found, notes = read(text)
    assert (found.ids, f"Left out for their {column!r}" in " ".join(notes)) == (NAMES, True)
    assert len(read(text, keeps_all=True).scenario.ids) == 4
    assert read(text, keep={column: [str(bad).upper()]}).scenario.ids == ("spare",)


@pytest.mark.parametrize(
    ("good", "bad"), [("active", "maintenance"), ("A", "B"), (1, 0), ("planned", "planned")]
)
def test_an_unclear_status_is_a_question(good, bad):
    with pytest.raises(InputError, match=r'Which rows count.*--keep "status='):
        read(as_csv(marked("status", good, bad)))


@pytest.mark.parametrize(
    ("column", "good", "bad"),
    [
        ("state", "OK", "TX"),
        ("status", "A", "A"),
        ("led", "on", "off"),
        ("type", "gateway", "LoRa gateway"),
        ("category", "LORIX", "The Things Gateway v1"),
    ],
)
def test_what_only_looks_like_a_status(column, good, bad):
    assert len(read(as_csv(marked(column, good, bad))).scenario.ids) == 4


@pytest.mark.parametrize(("column", "bad"), [("end_date", "2018-06-04"), ("notes", "mast removed in May")])
def test_a_hint_of_retirement_is_told(column, bad):
    found, notes = read(as_csv(marked(column, "", bad)))
    assert (len(found.ids), f'--keep "{column}=' in " ".join(notes)) == (4, True)


@pytest.mark.parametrize("keep", [{"staus": ["active"]}, {"status": ["activ"]}])
def test_a_misspelt_filter_is_an_error(keep):
    with pytest.raises(InputError, match=r"'staus'|'activ'"):
        read(as_csv(marked("status", "active", "retired")), keep=keep)


def logged(header, newer, older, place=(500, 0)):
    return f"{header};x;y;battery\n{newer};500;0;2\n{older};{place[0]};{place[1]};3\n"


@pytest.mark.parametrize(
    ("header", "newer", "older"),
    [
        ("id;Zeit", "a;02.06.2025 08:00", "a;30.05.2025 09:00"),
        ("id;time", "a;6/13/2025 1:00 PM", "a;6/13/2025 11:00 AM"),
        ("id;last_seen", "a;1 Jul 2025", "a;28 Jun 2025"),
        ("id;ts", "a;1750000000", "a;999999999"),
        ("id;timestamp", "a;2025-06-01T08:00Z", "a;2025-06-01T09:00+02:00"),
        ("id;date;time", "a;2025-06-01;10:00", "a;2025-06-01;9:00"),
        ("id;device;time", "1;a;2025-06-02", "2;a;2025-06-01"),
        ("time", "2025-06-02", "2025-06-01"),
    ],
)
def test_the_latest_reading_counts(header, newer, older):
    text = logged(header, newer, older)
    assert read(text).scenario.batteries.tolist() == [2]
    assert read(text, repeats="last").scenario.batteries.tolist() == [3]
    assert read(text, repeats="all").scenario.batteries.tolist() == [2, 3]


@pytest.mark.parametrize(
    ("text", "batteries"),
    [
        (logged("id", "a", "a"), [3]),
        (logged("id", "a", "b"), [2, 3]),
        (logged("name;serial", "pole;1", "pole;2"), [2, 3]),
        (logged("id", "a", "a", (0, 0)), [2, 3]),
        (logged("id;time", "a;2025-06-02", "b;2025-06-01"), [2, 3]),
        (logged("id;heading", "pole;0", "pole;180"), [2, 3]),
        (logged("name;installed", "a;2024", "a;2025", (0, 0)), [2, 3]),
    ],
)
def test_sensors_that_share_a_place_or_a_name(text, batteries):
    assert read(text).scenario.batteries.tolist() == batteries


@pytest.mark.parametrize(
    ("text", "complaint"),
    [
        (logged("id;date", "a;01/02/2025", "a;02/01/2025"), "day or the month"),
        (logged("id;date", "a;today", "a;yesterday"), "cannot be read"),
        (logged("id;date", "a;2025-06-02", "a;2025-06-01", (0, 0)), "different times and places"),
    ],
)
def test_unclear_readings_are_a_question(text, complaint):
    with pytest.raises(InputError, match=f"{complaint}.*--repeats"):
        read(text)


def test_zero_is_a_place_only_on_a_plane_or_near_the_others():
    with_zero = as_csv([*RECORDS, SPARE | {"lon": 0, "lat": 0}])
    assert read(with_zero.replace("lon;lat", "x;y"), polygon(RING)).scenario.ids == NAMES
    assert len(read(with_zero, crs="plane").scenario.ids) == 4
    assert len(read("x,y\n0,0\n500,500\n510,500\n").scenario.ids) == 3
    assert len(read("x,y\n0,0\n500000,5000000\n", crs="EPSG:32632").scenario.ids) == 1
    assert len(read("lon,lat\n0,0\n0.01,0\n").scenario.ids) == 2
    assert len(read("lon,lat\n0,0\n1,1\n", keeps_zero=True).scenario.ids) == 2


OTHER = as_rows([SPARE])
BOOKS = {"xlsx": lambda sheets: workbook(**sheets), "ods": ods}


@pytest.mark.parametrize("form", BOOKS)
@pytest.mark.parametrize(
    "sheets",
    [
        {"Info": [["Read me"]], "Gateways": OTHER, "Tabelle2": ROWS},
        {"Masts": OTHER, "Sensoren": ROWS},
        {"Old sensors": OTHER, "Sensors": ROWS},
        {"Survey": [row[:3] for row in OTHER], "Stock": ROWS},
    ],
    ids=" ".join,
)
def test_the_plain_choice_of_a_sheet(form, sheets):
    found, notes = read(BOOKS[form](sheets))
    assert (found.ids, "--layer" in notes[0]) == (NAMES, True)


RIVALS = {
    "sheet": lambda: workbook(North=ROWS, South=OTHER),
    "layer": lambda: gis_file(
        "GPKG", {"North": formats.point_layer(), "South": formats.point_layer(OTHER[1:])}
    ),
    "folder": lambda: folders(Plan_A=placemarks(RECORDS), South=placemarks([SPARE])),
    "list": lambda: json.dumps({"North": RECORDS, "South": [SPARE]}),
}


@pytest.mark.parametrize("kind", RIVALS)
def test_rivals_are_a_question(kind):
    data = RIVALS[kind]()
    with pytest.raises(InputError, match=f"Which {kind} holds the sensors.*'South'.*--layer"):
        read(data)
    assert read(data, layers=["south"]).scenario.ids == ("spare",)
    assert read(data, layers=["all"]).scenario.ids == (*NAMES, "spare")


def test_folders_that_are_parts_of_one_network_are_all_read():
    text = folders(
        North_field=placemarks(RECORDS), South_field=placemarks([SPARE]), Fotos=placemarks([SPARE])
    )
    assert read(text).scenario.ids == (*NAMES, "spare")
    with pytest.raises(InputError, match="no folder 'west'"):
        read(text, layers=["West"])


def test_a_flaw_in_the_sensors_sheet_does_not_pass_the_choice_on():
    with pytest.raises(InputError, match=r"Which sheet|no rows"):
        read(workbook(Gateways=OTHER, Sensors=ROWS[:1]))
    with pytest.raises(InputError, match=r"Which sheet|no rows"):
        read(workbook(Tabelle=OTHER, Sensors=ROWS[:1]))


def test_remarks_beside_a_table():
    rows = [[*ROWS[0], None, "battery: see manual"], *ROWS[1:], [], [None] * 5 + ["checked", 2025]]
    found, notes = read(workbook(rows))
    assert (found.ids, "right of the table" in notes[0]) == (NAMES, True)


def test_our_own_map_comes_back_whole():
    site = read(as_csv(RECORDS), targets="lon,lat\n-58.382,-34.604\n").scenario
    exported = map_geojson(site)
    for found in (read(exported).scenario, read(exported, targets=exported).scenario):
        assert (found.ids, found.targets) == (NAMES, pytest.approx(site.targets, abs=1e-3))
    assert read(exported, takes_hull=True).scenario.watches_hull
