"""Charges and currents in a table of sensors become times and sleep drains."""

import warnings

import pytest

from snlp_core import InputError, read_scenario, solve


@pytest.fixture
def read(tmp_path):
    """Read sensors on one spot, and return the scenario with its notes."""

    def reading(header, *rows, **keywords):
        lines = [f"id;x;y;{header}", *(f"s{number};0;0;{row}" for number, row in enumerate(rows, 1))]
        (tmp_path / "sensors.csv").write_text("\n".join(lines), encoding="utf-8")
        (tmp_path / "target.csv").write_text("x,y\n0,0\n")
        with warnings.catch_warnings(record=True) as notes:
            warnings.simplefilter("always")
            files = {"sensors": tmp_path / "sensors.csv", "targets": tmp_path / "target.csv"}
            return read_scenario(**files, range=1, **keywords), " ".join(str(it.message) for it in notes)

    return reading


def test_three_sensors_on_one_spot_last_125_days(read):
    case, _ = read("battery_mAh;awake_mA", "2400;2", "2400;4", "2400;2")
    assert (solve(case, "exact").lifetime, case.time_unit) == (pytest.approx(125), "days")
    assert "2 mA to 4 mA" in case.assumed.reading
    assert not case.has_hardware


@pytest.mark.parametrize(
    ("header", "row"),
    [
        ("capacity (Ah);Awake current (mA);Sleep current (µA)", "2,4;2;20"),
        ("battery;active_current_A;standby_nA", "2400 mAh;0,002;20000"),
        ("BATTERY_M_AH;CURRENT_MA;SLEEP_UA", "2400;2;20"),
        ("battery_mAh;awake;sleep", "2400;2000 μA;0,02mA"),
        ("battery_mAh;awake_milliamps;deep sleep [µA];tx current (mA)", "2400;2;20;90"),
    ],
)
def test_currents_are_found_however_they_are_spelt(read, header, row):
    case, _ = read(header, row)
    assert (case.batteries.tolist(), case.time_unit, case.hardware.sleep) == ([50], "days", 0.01)
    assert (case.sensors.given(), case.awake_currents[0]) == (["battery", "awake_mA"], 2)


def test_drains_that_differ_stay_with_their_sensors(read):
    case, _ = read(
        "battery_mAh;awake_mA", "2400;1", "2400;4", "2400;", awake_current="2mA", sleep_current="20uA"
    )
    assert case.batteries.tolist() == [100, 25, 50]
    assert (case.sleep_drains.tolist(), case.hardware.sleep) == ([0.02, 0.005, 0.01], 0.01)


@pytest.mark.parametrize(
    ("current", "asked", "battery", "unit"),
    [("2mA", "hours", 1200, "hours"), ("100mA", None, 24, "hours"), ("2.4A", None, 60, "minutes")],
)
def test_the_unit_is_the_one_asked_for_or_one_that_suits(read, current, asked, battery, unit):
    case, _ = read("note", "new", battery="2.4Ah", awake_current=current, time_unit=asked)
    assert (case.batteries.tolist(), case.time_unit) == ([battery], unit)


@pytest.mark.parametrize(
    ("header", "unit", "words"),
    [
        ("battery_mAh;current", "mAh", "a current needs a unit"),
        ("battery_mAh;solar current (mA)", "mAh", "pass awake_current='2mA'"),
        ("battery_mAh;sleep_uA", "mAh", "no awake current is given"),
        ("battery_days;awake_mA", "days", "not in mAh or Ah"),
        ("battery_days;sleep", "days", "To read it as the sleep drain"),
    ],
)
def test_a_doubtful_column_changes_nothing_and_gets_a_note(read, header, unit, words):
    case, notes = read(header, "2400;0,5")
    assert (case.batteries.tolist(), case.time_unit, case.has_hardware) == ([2400], unit, False)
    assert words in notes


def test_columns_can_be_named(read):
    assert read("battery_mAh;radio_mA", "2400;4", columns="awake_current=radio_mA")[0].batteries[0] == 25
    assert read("battery;sleep", "1;0,02", columns="sleep=sleep")[0].hardware.sleep == 0.02


@pytest.mark.parametrize(
    ("header", "row", "keywords", "words"),
    [
        ("battery_mAh", "9", {"time_unit": "days"}, "without a current.*awake_current='2mA'"),
        ("battery_mAh", "9", {"awake_current": 2}, "needs a unit"),
        ("battery_mAh", "9", {"awake_current": "2mAh"}, "is no current"),
        ("battery_mAh", "9", {"awake_current": "-2mA"}, "cannot be negative"),
        ("battery_mAh", "9", {"awake_current": "0mA"}, "must be above 0"),
        ("battery_mAh", "9", {"awake_current": "2mA", "sleep_current": "2000uA"}, "must be below the awake"),
        ("battery_mAh", "9", {"awake_current": "2mA", "time_unit": "shifts"}, "no known time"),
        ("battery_mAh", "9", {"sleep_current": "2uA"}, "none is given"),
        ("battery_days", "9", {"awake_current": "2mA"}, "these batteries are in days"),
        ("battery", "9", {"awake_current": "2mA", "sleep_current": "2uA"}, "these batteries have no unit"),
        ("battery;i_mA", "9;2", {"columns": "awake_current=i_mA"}, "these are no charges"),
        ("battery_mAh;i", "9;2", {"columns": "awake_current=i"}, "Row 2, i: '2' needs a unit"),
        ("battery_mAh;awake_mA", "9;-2", {}, "Row 2, awake_mA: '-2' is negative"),
        ("battery_mAh;awake_mA;sleep_mA", "9;2;2", {}, "In row 2 .*must be below the awake"),
        ("battery_mAh;awake_mA;active_mA", "9;2;2", {}, "Both 'awake_mA' and 'active_mA'"),
    ],
)
def test_bad_currents_are_refused(read, header, row, keywords, words):
    with pytest.raises(InputError, match=words):
        read(header, row, **keywords)


def test_a_sensor_with_no_awake_current_is_named(read):
    with pytest.raises(InputError, match=r"no awake current: 1, starting with row 3 \('s2'\)"):
        read("battery_mAh;awake_mA", "9;2", "9;")
