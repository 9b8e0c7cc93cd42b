"""A guess that changes the answer needs evidence in the values, whatever the words and the format."""

import json

import pytest

from snlp_core import InputError
from tests.files.formats import RECORDS
from tests.files.forms import RING, polygon, read
from tests.files.step3_schema.test_rows import WRITERS, as_csv

SEASONS = [("2024-03-01", "2024-04-15"), ("2024-04-15", "2024-06-01"), ("2024-06-01", "2024-07-20")]


def deployments(start="deploymentStart", end="deploymentEnd", seasons=SEASONS):
    return [
        row | {"id": f"{row['id']} {number}", "battery": number + 1, start: begins, end: ends}
        for number, (begins, ends) in enumerate(seasons)
        for row in RECORDS
    ]


def batteries(data, **answers):
    return read(data, **answers).scenario.batteries.tolist()


def listing(header, *rows):
    """Two rows stand at each place."""
    return f"x;y;{header}\n" + "".join(f"{500 * (at // 2)};7;{row}\n" for at, row in enumerate(rows))


@pytest.mark.parametrize("form", WRITERS)
def test_deployments_that_follow_one_another_are_not_in_the_field_together(form):
    data = WRITERS[form](deployments())
    found, notes = read(data)
    assert (found.batteries.tolist(), "At most 3 were in the field" in " ".join(notes)) == ([3] * 3, True)
    assert len(batteries(data, repeats="all")) == 9


@pytest.mark.parametrize(
    ("start", "end", "seasons"),
    [
        ("Aufbau", "Abbau", [("01.03.2024", "15.04.2024"), ("15.04.2024", "01.06.2024")]),
        ("Setup_date", "Retrieval_date", [("3/1/2024", "4/15/2024"), ("4/16/2024", "6/1/2024")]),
        ("deployed", "removed", [SEASONS[0], SEASONS[1]]),
        ("from", "to", [SEASONS[0], ("2024-04-15", "")]),
        (
            "start",
            "end",
            [("2024-03-01T09:00", "2024-04-15T12:00"), ("2024-04-15T11:00", "2024-06-01T09:00")],
        ),
        ("start_time", "end_time", [(1709251200, 1713139200), (1713139200, 1717200000)]),
    ],
)
def test_periods_in_other_words(start, end, seasons):
    assert batteries(as_csv(deployments(start, end, seasons))) == [2] * 3


def test_deployments_at_new_places_go_by_the_fullest_moment():
    rows = [row | {"lon": row["lon"] + at / 1e4} for at, row in enumerate(deployments()[:-1])]
    assert batteries(as_csv(rows)) == [2] * 3
    warranties = as_csv(rows).replace("deployment", "warranty")
    with pytest.raises(InputError, match="at most 3 were at one time"):
        read(warranties)
    assert [len(batteries(warranties, repeats=it)) for it in ("latest", "all")] == [3, 8]
    assert len(batteries(warranties.replace("warrantyEnd", "last_edited"))) == 8
    assert batteries(warranties, choice={"start": "warrantyStart", "end": "warrantyEnd"}) == [2] * 3


def test_periods_that_overlap_all_count():
    assert len(batteries(as_csv(deployments(seasons=[SEASONS[0], ("2024-04-01", "2024-06-01")])))) == 6


@pytest.mark.parametrize("decoy", ["packets_received", "frames seen", "received", "last_updated"])
@pytest.mark.parametrize("is_empty", [False, True])
def test_a_time_parses_as_a_time(decoy, is_empty):
    counts = [""] * 4 if is_empty else [3, 90, 4, 91]
    days = zip("aabb", ["2025-06-02", "2025-06-01"] * 2, counts, [2, 9, 3, 9], strict=True)
    assert batteries(listing(f"id;date;{decoy};battery", *(";".join(map(str, it)) for it in days))) == [2, 3]


def test_a_log_may_spell_a_name_in_several_ways():
    assert batteries(listing("id;date;battery", "Brücke;2025-06-02;2", "bru\u0308cke.;2025-06-01;9")) == [2]


def test_dates_order_the_readings_under_any_name_and_can_be_chosen():
    text = listing("id;Zeitpunkt;seq;battery", "a;2025-06-02;1;2", "a;2025-06-01;2;9")
    assert (batteries(text), batteries(text, choice={"time": "seq"})) == ([2], [9])


@pytest.mark.parametrize(
    ("header", "rows"),
    [
        ("project_id;camera", ["7;K1", "7;K2", "7;K3", "7;K4"]),
        ("survey name;unit", ["a;K1", "a;K2", "a;K3", "a;K4"]),
        ("station_id;Kamera", ["ford;1", "ford;2", "stile;1", "stile;2"]),
        ("name;tag", ["ford;K1", "ford;K2", "stile;K3", "stile;K4"]),
        ("station_id;camera;date", [f"{it};2025-06-01" for it in ("a;K1", "a;K2", "b;K3", "b;K4")]),
    ],
)
def test_rows_that_something_tells_apart_are_not_merged(header, rows):
    assert len(read(listing(header, *rows)).scenario.ids) == 4


def test_a_column_that_is_the_same_in_every_row_is_no_id():
    assert read(listing("project_id;camera", "7;K1", "7;K2")).scenario.ids == ("K1", "K2")


def test_a_label_that_may_or_may_not_tell_sensors_apart_is_a_question():
    text = listing("name;side", "ford;left", "ford;right", "stile;left", "stile;right")
    with pytest.raises(InputError, match=r"differ in 'side'.*--repeats last.*--repeats all"):
        read(text)
    assert [len(batteries(text, repeats=it)) for it in ("last", "all")] == [2, 4]


def test_the_measurements_of_one_node_are_no_sensors():
    rows = [f"{node};{what};2025-06-01" for node in "ab" for what in ("heat", "damp")]
    assert read(listing("node_id;sensor;date", *rows)).scenario.ids == ("a", "b")


@pytest.mark.parametrize("code", [101, 255])
def test_percentages_stay_percentages_beside_a_code(code):
    text = listing("name;Akkustand", "a;50", f"roof;{code}")
    with pytest.raises(InputError, match="holds percentages"):
        read(text)
    found, notes = read(text, full_battery=10)
    assert (found.batteries.tolist(), f"row 3 ('roof') with {code}" in " ".join(notes)) == ([5, 10], True)
    with pytest.raises(InputError, match="Row 3, Akkustand: '180' is above 100"):
        read(text.replace(str(code), "180"), full_battery=10)


@pytest.mark.parametrize(
    ("header", "cell", "unit"), [("battery_mAh", 2400, "mAh"), ("capacity", "9 Wh", "Wh")]
)
def test_charge_is_never_called_days(header, cell, unit):
    assert read(listing(header, cell)).scenario.time_unit == unit
    with pytest.raises(InputError, match=f"is in {unit}, which is no time"):
        read(listing(header, cell), time_unit="days")


@pytest.mark.parametrize(
    "text",
    [
        "site,map ref,battery\nalder,SN 90265 72704,1.5\nbirch,SN 90295 72619,4\n",
        "site;map ref;battery\nalder;SN 90265 72704;1,5\nbirch;SN 90295 72619;4\n",
        "site\tmap ref\nalder\tSN 90265 72704\nbirch\tSN 90295 72619\n",
        "map ref,battery\nSN 90265 72704,1\nSN 90295 72619,4\n",
        "site   map ref          battery\nalder  SN 90265 72704   1.5\nbirch  SN 90295 72619   4\n",
    ],
)
def test_a_header_is_not_dropped_for_the_digits_below_it(text):
    with pytest.raises(InputError, match=r"No columns are named x and y.*map ref"):
        read(text)


@pytest.mark.parametrize("names", ["no2;o3", "2023;2024", "s1;s2"])
def test_a_header_may_look_like_numbers(names):
    rows = "".join(f"{at};{at};{it['battery']};{it['lat']}, {it['lon']}\n" for at, it in enumerate(RECORDS))
    assert batteries(f"{names};battery;geo_point\n{rows}", area=polygon(RING)) == [1.5, 2, 12.25]


@pytest.mark.parametrize(
    ("text", "note"),
    [
        (listing("Priority", 3), "'Priority' may be a price or a priority"),
        (listing("energy_cost", 3), "No batteries are given"),
        ("1 2 30\n4 5 60\n", "a price, a priority"),
        (listing("camera:type", "dome", "fixed"), "Dome or panning cameras, by 'camera:type': 1"),
        (listing("Detection distance (m)", 12), "'Detection distance (m)' was not read"),
    ],
)
def test_what_takes_no_part_is_told(text, note):
    assert note in " ".join(read(text).notes)


@pytest.mark.parametrize("header", ["battery;unit", "power.battery.value;power.battery.unit"])
def test_a_battery_s_unit_may_have_its_own_column(header):
    assert batteries(listing(header, "2;days", "5;h")) == [48, 5]


def test_a_distance_to_something_is_no_range():
    with pytest.raises(InputError, match="no column of ranges"):
        read(json.dumps([{"x": 0, "y": 0, "distance_to_road": 5}]), reach=None)
