from datetime import timedelta

import pytest

from snlp_core import InputError
from tests.files.formats import ods
from tests.files.forms import read, workbook


def listing(header, *cells):
    return f"x;y;{header}\n" + "".join(f"{500 * row};7;{cell}\n" for row, cell in enumerate(cells))


def batteries(data, **answers):
    found = read(data, **answers).scenario
    return pytest.approx(found.batteries.tolist()), found.time_unit


@pytest.mark.parametrize(
    ("cell", "hours"),
    [
        ("90 min", 1.5),
        ("5400 s", 1.5),
        ("2 weeks", 336),
        ("2w", 336),
        ("1,5 Tage", 36),
        ("3 días", 72),
        ("1 d 12 h", 36),
        ("1 day, 12 hours", 36),
        ("1h30", 1.5),
        ("1h 30m", 1.5),
        ("36:30", 36.5),
        ("1 days 12:00:00", 36),
        ("P1DT30M", 24.5),
        ("1 year", 8766),
        ("1e2 h", 100),
    ],
)
def test_a_time_as_people_write_it(cell, hours):
    assert batteries(listing("battery", cell, "2 h"), time_unit="h") == ([hours, 2], "h")


@pytest.mark.parametrize("header", ["Battery (days)", "battery_days", "Laufzeit [d]", "batteryLifeInDays"])
def test_a_unit_in_the_header(header):
    assert batteries(listing(header, 2, 3)) == ([2, 3], "days")
    assert batteries(listing(header, 2, "12 h")) == ([48, 12], "hours")
    assert batteries(listing(header, 2, 3), time_unit="hours") == ([48, 72], "hours")


def test_a_row_of_units_and_a_workbook_s_formats_count_too():
    assert batteries("x,y,battery\nm,m,days\n0,0,2\n", time_unit="h") == ([48], "h")
    assert batteries(workbook([["x", "y", "battery"], [0, 0, timedelta(hours=36)]])) == ([36], "hours")
    assert batteries(workbook([["x", "y", "battery"], [0, 0, 2]], {"C": '0.0 "days"'})) == ([2], "days")


def test_a_run_time_is_preferred_to_a_gauge_which_is_told():
    found, notes = read(listing("battery;battery_type;runtime (h)", "80%;AA;30"))
    assert (found.batteries.tolist(), "'battery' was not read" in " ".join(notes)) == ([30], True)


def test_columns_that_never_meet_are_one():
    assert batteries(listing("battery_h;battery_days", "5;", ";2")) == ([5, 48], "hours")


def test_charges_share_one_unit_and_are_told():
    found, notes = read(listing("capacity", "2 Ah", "500 mAh"))
    assert (found.batteries.tolist(), "drain alike" in " ".join(notes)) == ([2000, 500], True)


PERCENT_CELL = '<table:table-cell office:value-type="percentage" office:value="{}"/>'
HALF_AND_FULL = {
    "cells": listing("battery", "50 %", "100%"),
    "header": listing("Battery [%]", 50, 100),
    "suffix": listing("batt_pct", 50, 100),
    "level": listing("Akkustand", 50, 100),
    "fractions": listing("batteryLevel", 0.5, 1),
    "xlsx": workbook([["x", "y", "battery"], [0, 0, 0.5], [500, 0, 1]], {"C": "0%"}),
    "ods": ods(
        {"A": [["x", "y", "battery"], [0, 0, PERCENT_CELL.format(0.5)], [9, 0, PERCENT_CELL.format(1)]]}
    ),
}


@pytest.mark.parametrize("form", HALF_AND_FULL)
def test_percentages_need_the_time_of_a_full_battery(form):
    with pytest.raises(InputError, match=r"percentages.*--full-battery"):
        read(HALF_AND_FULL[form])
    assert batteries(HALF_AND_FULL[form], full_battery=200) == ([100, 200], "")


def test_one_percent_is_not_a_full_battery():
    assert batteries(listing("battery", "1%", "0.5%"), full_battery=200) == ([2, 1], "")


@pytest.mark.parametrize(
    "text",
    [
        listing("battery", "3.5 V", "4.1V"),
        listing("battery_mV", 3500, 4100),
        listing("Batteriespannung", 3.5, 4.1),
    ],
)
def test_volts_need_their_two_ends(text):
    with pytest.raises(InputError, match=r"volts.*--volts"):
        read(text, full_battery=10)
    assert batteries(text, full_battery=10, volts=(3, 4)) == ([5, 10], "")


@pytest.mark.parametrize(
    ("text", "note"),
    [
        (listing("battery", 3.31, 3.48, 3.62), "looks like volts"),
        (listing("hours_left", 3), "'hours_left' was not read"),
        (listing("vbat", 3), "'vbat' was not read"),
        (listing("battery", "3 h", 4), "no unit were read as hours"),
        (listing("battery;quantity", "3;2"), "each row is one sensor"),
        (listing("azimuth", 90), "'azimuth' was not read"),
    ],
)
def test_what_could_change_the_answer_is_told(text, note):
    assert note in " ".join(read(text).notes)


FORMULA_CELL = '<table:table-cell table:formula="of:=1+1"/>'


@pytest.mark.parametrize(
    ("data", "answers", "complaint"),
    [
        (listing("battery", "3 h", "50%"), {}, "mixes hours and %"),
        (listing("battery", "3 h", "2 d", 4), {}, "numbers with no unit"),
        (listing("battery", "3 h", "30 m"), {}, "mixes hours and m"),
        (listing("battery", "3 apples"), {}, "Row 2, battery: '3 apples'"),
        (listing("battery", "3 h"), {"full_battery": 5}, "holds hours"),
        (listing("battery", "3.6 V"), {"full_battery": 5, "volts": (10, 12)}, "does not fit"),
        (listing("hours", ""), {"choice": {"battery": "hours"}}, "No row has a value for 'hours'"),
        (workbook([["x", "y", "battery"], [0, 0, 2], [5, 0, "=C2*2"]]), {}, "Row 3, battery.*formula"),
        (workbook([["x", "y"], [0, 0], ["=A2+1", "=B2"]]), {}, "Row 3, x.*formula"),
        (workbook([["x", "y", "battery"], [0, 0, "#DIV/0!"]]), {}, "'#DIV/0!' is not"),
        (ods({"A": [["x", "y", "battery"], [0, 0, 1], [5, 0, FORMULA_CELL]]}), {}, "Row 3, battery.*formula"),
    ],
    ids=lambda it: "file" if isinstance(it, bytes) else None,
)
def test_a_refusal_names_its_cause(data, answers, complaint):
    with pytest.raises(InputError, match=complaint):
        read(data, **answers)


def test_a_formula_in_a_column_that_is_not_read_does_no_harm():
    assert batteries(workbook([["x", "y", "cost"], [0, 0, "=1+1"]])) == ([1], "")
