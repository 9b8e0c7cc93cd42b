"""A scenario remembers its datasheet and its full batteries when its charges are measured."""

import json
import re

import pytest

MASTS = "id,x,y,battery_mAh,awake_mA,sleep_uA\na,0,0,2400,2,20\nb,0,0,2400,4,20\nc,0,0,2400,2,20"
IN_MAH = "id,charge\na,900 mAh\nb,900 mAh\nc,0 mAh"
SENSORS = [{"id": name, "x": 0, "y": 0} for name in "ab"]
BARE = {"format": "snlp-scenario", "version": 1, "range": 1.0, "sensors": SENSORS, "targets": [[0, 0]]}
PRICED = BARE | {
    "version": 3,
    "units": {"time": "days"},
    "costs": {"visit": 1200},
    "sensors": [it | {"battery": 60} for it in SENSORS],
}


@pytest.fixture
def file(tmp_path):
    def written(name, content):
        (path := tmp_path / name).write_text(content if isinstance(content, str) else json.dumps(content))
        return path

    return written


@pytest.fixture
def solved(snlp, tmp_path):
    """Solve with these flags, and return the scenario that was solved, and all that was said."""

    def solving(*arguments):
        saved = tmp_path / "saved.json"
        code, summary, notes = snlp("solve", *arguments, "--method", "exact", "--save-scenario", saved)
        assert code == 0, notes
        return json.loads(saved.read_text()), " ".join(f"{summary} {notes}".split())

    return solving


@pytest.fixture
def masts(file):
    return "--sensors", file("masts.csv", MASTS), "--targets", file("t.csv", "x,y\n1,1"), "--range", 10


@pytest.fixture
def at_a_fifth(file):
    return file("site.json", PRICED), "--batteries", file("charges.csv", "id,charge\na,20%\nb,20%")


def column(document, name):
    return [sensor.get(name) for sensor in document["sensors"]]


@pytest.mark.parametrize("flags", [(), ("--awake-current", "2mA")])
def test_charges_in_mah_last_by_each_sensor_s_current(solved, file, masts, flags):
    for site in (masts, [file("site.json", solved(*masts)[0])]):
        document, _ = solved(*site, "--batteries", file("charges.csv", IN_MAH), *flags)
        assert column(document, "battery") == [18.75, 9.375, 0]
        assert column(document, "full_battery") == [50, 25, 50]


@pytest.mark.parametrize(
    ("flags", "drains"),
    [
        ("--hardware sleep=0.05", [0.05] * 3),
        ("--sleep-current 40uA", [0.02, 0.01, 0.02]),
        ("--battery 1200mAh --awake-current 10mA --sleep-current 500uA", [0.05] * 3),
    ],
)
def test_a_sleep_drain_for_the_scenario_replaces_the_sensors_own(solved, file, masts, flags, drains):
    document, _ = solved(file("site.json", solved(*masts)[0]), *flags.split())
    assert [own or document["hardware"]["sleep"] for own in column(document, "sleep")] == drains


def test_the_cost_a_year_is_that_of_full_batteries(solved, at_a_fifth, tmp_path):
    _, said = solved(*at_a_fifth, "--start", "2030-01-01", "--report", tmp_path / "report.html")
    for text in (said, (tmp_path / "report.html").read_text(encoding="utf-8")):
        assert "by 2030-01-25" in text
        assert re.findall(r"([\d,]+) a year", text)[:2] == ["3,652", "7,305"]


def test_the_visit_to_count_on_is_priced_with_full_batteries_too(solved, at_a_fifth):
    yearly = [
        re.findall(r"([\d,]+) a year", solved(*site, "--hardware", "sleep=0.01")[1])
        for site in (at_a_fifth, at_a_fifth[:1])
    ]
    assert yearly[0] == yearly[1]
    assert len(set(yearly[0])) == 3


def test_new_sensors_are_bought_full(snlp, at_a_fifth):
    _, summary, _ = snlp("plan", *at_a_fifth, "--lifetime", 80)
    assert "1 sensor with a battery of 60 days" in summary
    assert "2,435 a year" in " ".join(summary.split())


def test_a_second_percentage_is_of_the_full_battery_too(solved, file, at_a_fifth):
    later = file("later.csv", "id,charge\na,40%\nb,100%")
    document, _ = solved(file("site.json", solved(*at_a_fifth)[0]), "--batteries", later)
    assert (column(document, "battery"), column(document, "full_battery")) == ([24, 60], [60, None])


def test_a_charge_above_the_full_battery_is_taken_with_a_note(solved, file):
    document, said = solved(file("site.json", PRICED), "--batteries", file("c.csv", "id,battery\na,85\nb,5"))
    assert column(document, "battery") == [85, 5]
    assert "'a', which has 85 days where a full one has 60. If they are percentages, write" in said


@pytest.mark.parametrize(
    "table", ["a,40%\nb,50%", "id charge\na 40%\nb 50%", "a,9 days\nb,5 days", "1,4\n2,5"]
)
def test_charges_that_are_no_table_with_a_header_are_told_what_is_wanted(snlp, file, table):
    code, _, complaint = snlp("solve", file("site.json", PRICED), "--batteries", file("c.csv", table))
    assert code == 2
    assert "a first row such as id,charge" in complaint


def test_the_report_gives_the_datasheet_and_a_short_warm_up(solved, masts, tmp_path):
    solved(*masts, "--hardware", f"warm_up={120 / 86_400}", "--report", tmp_path / "report.html")
    report = (tmp_path / "report.html").read_text(encoding="utf-8")
    assert "holds 2,400 mAh, and a sensor draws 2 mA to 4 mA awake and 20 µA asleep" in report
    assert "a warm-up of 2 minutes" in report


def test_a_scenario_with_no_batteries_counts_battery_lives_and_is_saved_plainly(solved, file):
    document, said = solved(file("site.json", BARE))
    assert "2 battery lives" in said
    assert document == BARE | {"sensors": [it | {"battery": 1} for it in SENSORS]}


def test_the_real_life_is_taken_only_where_a_scenario_has_none(snlp, solved, file):
    flags = "--full-battery", 30, "--time-unit", "days"
    assert "Lifetime 60 days" in solved(file("site.json", BARE), *flags)[1]
    assert "has its batteries already" in snlp("solve", file("site.json", PRICED), *flags)[2]


def test_an_older_file_s_own_keys_stay_its_own(solved, file):
    sensors = [it | {"battery": 1, "full_battery": "yes", "awake_mA": -1} for it in SENSORS]
    assert solved(file("site.json", BARE | {"sensors": sensors}))[0] == BARE | {"sensors": sensors}
