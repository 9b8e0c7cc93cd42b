"""Hardware, prices, a datasheet and measured charges, as flags for a scenario file and as keywords."""

import json
import warnings

import pandas as pd
import pytest

from snlp_core import InputError, make_scenario, read_scenario
from snlp_core.model.hardware import Costs, Hardware

SENSORS = [
    {"id": name, "x": 0, "y": 0, "battery": days} for name, days in {"a": 50, "b": 20, "c": 10}.items()
]
SITE = {"format": "snlp-scenario", "version": 3, "range": 1, "sensors": SENSORS, "targets": [[0, 0]]}


@pytest.fixture
def site(tmp_path):
    def written(unit="days", **keys):
        (path := tmp_path / "site.json").write_text(json.dumps(SITE | {"units": {"time": unit}} | keys))
        return path

    return written


@pytest.fixture
def saved(snlp, tmp_path):
    """Solve with these flags, and return the scenario that was solved, and the notes."""

    def solving(*arguments):
        code, _, notes = snlp(
            "solve", *arguments, "--method", "always-on", "--save-scenario", tmp_path / "new.json"
        )
        assert code == 0, notes
        return json.loads((tmp_path / "new.json").read_text()), notes

    return solving


@pytest.fixture
def charges(tmp_path):
    def written(text):
        (path := tmp_path / "charges.csv").write_text(text, encoding="utf-8")
        return "--batteries", path

    return written


def batteries(document):
    return [sensor["battery"] for sensor in document["sensors"]]


def test_a_flag_replaces_only_its_keys(site, saved):
    stored = site(hardware={"sleep": 0.01, "reserve": 0.2}, costs={"sensor": 5, "currency": "EUR"})
    document, _ = saved(stored, "--hardware", "reserve=0,warm_up=0.5", "--costs", "visit=800")
    assert document["hardware"] == {"sleep": 0.01, "warm_up": 0.5}
    assert document["costs"] == {"sensor": 5, "visit": 800, "currency": "EUR"}


def test_verify_checks_against_the_hardware_that_is_given(snlp, site, tmp_path):
    result = tmp_path / "result.json"
    snlp("solve", site(), "--method", "exact", "--hardware", "reserve=0.1", "--out", result)
    assert [snlp("verify", site(), result, "--hardware", f"reserve={it}")[0] for it in (0.1, 0.2)] == [0, 1]


def test_a_datasheet_replaces_every_battery(site, saved):
    stored = site(
        assumed={"reading": "Of 4 rows, 3 count. Batteries in mAh became days at a steady 9 mA awake."}
    )
    document, _ = saved(stored, "--battery", "1.2Ah", "--awake-current", "2mA", "--sleep-current", "20µA")
    assert (batteries(document), document["hardware"]) == ([25] * 3, {"sleep": 0.01})
    assert document["assumed"] == {"reading": "Of 4 rows, 3 count."}


def test_a_scenario_in_mah_becomes_one_in_time(site, saved):
    document, _ = saved(
        site("mAh", hardware={"warm_up": 1}), "--awake-current", "2mA", "--time-unit", "hours"
    )
    assert (batteries(document), document["hardware"]) == ([25, 10, 5], {"warm_up": 0.5})


def test_beside_times_two_currents_set_only_the_sleep(site, saved):
    document, notes = saved(site(), "--awake-current", "2mA", "--sleep-current", "20uA")
    assert (batteries(document), document["hardware"]) == ([50, 20, 10], {"sleep": 0.01})
    assert "only the sleep drain" in notes


def test_a_plan_s_new_sensors_may_have_a_charge(snlp, site):
    _, summary, _ = snlp("plan", site(), "--count", 1, "--battery", "2400mAh", "--awake-current", "4mA")
    assert "with a battery of 25 days, to 3 given ones" in summary
    assert "105 days, up from 80 days" in summary


@pytest.mark.parametrize(
    ("flags", "words"),
    [
        ("--hardware sleep=1", "must be below 1"),
        ("--hardware reserve=10", "For 10%, write 0.1"),
        ("--hardware warm_up=-1", "cannot be negative"),
        ("--hardware warm_up=51", "longer than every battery"),
        ("--hardware sleap=0.1", "each of sleep, reserve, warm_up"),
        ("--hardware sleep=nan", "must be below 1"),
        ("--costs visit=much", "visit must be a number"),
        ("--battery 2400mAh", "give --awake-current 2mA"),
        ("--battery 80%", "Cannot read '80%' as a battery"),
        ("--awake-current 2mA", "these batteries are in days"),
        ("--awake-current 2mA --sleep-current 2uA --hardware sleep=0.1", "not both"),
        ("--battery-columns id=name", "give --batteries FILE"),
    ],
)
def test_bad_flags_are_refused(snlp, site, flags, words):
    code, _, complaint = snlp("solve", site(), "--method", "exact", *flags.split())
    assert code == 2
    assert words in complaint


@pytest.mark.parametrize(
    ("table", "flags"),
    [
        ("id,battery\nb,5\na,25", ""),
        ("Sensor;Battery left\nB;120 h\nA;25 days", ""),
        ("id,battery (%)\nb,25\na,50", ""),
        ("id,charge\nb,25%\na,50%", ""),
        ("id,soc\nb,5\na,25", "--full-battery 100"),
        ("mast,days left\nb,5\na,25", ""),
        ("id,mAh\nb,240\na,1200", "--awake-current 2mA"),
        ("id,battery_mAh,awake_mA\nb,480,4\na,1200,2", ""),
        ("id,voltage\nb,3.25\na,3.5", "--volts 3:4"),
        ("id,date,battery\na,2026-05-02,25\nb,2026-05-01,5\na,2026-04-01,40", ""),
        ("id,old,new\nb,1,5\na,1,25", "--battery-columns battery=new"),
        ("id,battery,\nb,5,\na,25,", ""),
        ("Round of May\n\nid,battery\nb,5\na,25", ""),
    ],
)
def test_measured_charges_replace_batteries_by_id(site, saved, charges, table, flags):
    document, notes = saved(site(), *charges(table), *flags.split())
    assert (batteries(document), document["units"]) == (pytest.approx([25, 5, 10]), {"time": "days"})
    assert "keep their battery: 1 ('c')" in notes
    assert "2 of 3 sensors are as measured in charges.csv" in document["assumed"]["reading"]


def test_no_row_of_the_charges_is_passed_over_in_silence(site, saved, charges):
    document, notes = saved(site(), *charges("id,battery\nb,flat\na,9\nzz,1\n,2\nb,\na,8\nc,0"))
    assert batteries(document) == [8, 20, 0]
    for words in (
        "Unknown ids were left out: 1 ('zz')",
        "no id",
        "remarks were left out: 1, starting with row 2",
        "no charge were left out: 1 ('b')",
        "once: 1 ('a')",
    ):
        assert words in notes


@pytest.mark.parametrize(
    ("table", "unit", "words"),
    [
        ("id,battery\na,1\nb,-1", "days", "Row 3, battery: '-1' is negative"),
        ("id,battery\na,1\nb,flat", "days", "Row 3, battery: 'flat' is not a number"),
        ("id,battery\nx,1", "days", "None of its ids ('x') is in the scenario"),
        ("id,charge\na,40", "days", "'charge' has no unit"),
        ("id,colour\na,7", "days", "no column of charges"),
        ("id,battery_mAh\na,40", "days", "give --awake-current 2mA"),
        ("id,battery\na,40 h", "", "the scenario's batteries have no unit"),
    ],
)
def test_unusable_charges_are_refused(snlp, site, charges, table, unit, words):
    code, _, complaint = snlp("solve", site(unit), *charges(table))
    assert code == 2
    assert words in complaint


def test_python_takes_dicts_texts_and_data_frames():
    sensors = pd.DataFrame({"id": [7, 8, 9], "x": [0, 1, 0], "y": [0, 0, 1], "battery_days": 10})
    measured = pd.DataFrame({"id": [8], "battery": ["50%"]})
    with warnings.catch_warnings(action="ignore"):
        case = read_scenario(
            sensors=sensors,
            range=2,
            batteries=measured,
            hardware={"reserve": 0.1},
            costs="sensor=3,currency=€",
        )
    assert case.batteries.tolist() == [10, 5, 10]
    assert (case.hardware, case.costs) == (Hardware(reserve=0.1), Costs(3, currency="€"))
    assert make_scenario([[0, 0]], range=1, hardware="sleep=0.5").hardware == Hardware(sleep=0.5)
    with pytest.raises(InputError, match="pass hardware='sleep="):
        make_scenario([[0, 0]], range=1, hardware={"sleep": 1})
