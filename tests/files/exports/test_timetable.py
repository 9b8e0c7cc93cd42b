from collections import Counter
from datetime import UTC, datetime
from fractions import Fraction
from types import SimpleNamespace

import pytest
from hypothesis import given
from hypothesis import strategies as st

from snlp_core.files.exports.timetable import timetable
from snlp_core.limits import TOLERANCE

START = datetime(2027, 3, 1, 8)


def result_with(on, routes=None):
    return SimpleNamespace(on=on, levels={}, routes=routes or {}, slot=None, lifetime=4.0)


def dates(on, unit, start=START):
    return [row[-2:] for row in timetable(result_with(on), unit, start)[1]]


def seconds_at(date):
    whole, _, digits = date.partition(".")
    return int((datetime.fromisoformat(whole) - START).total_seconds()) + Fraction(f"0.{digits}0")


def test_whole_seconds_have_no_decimals():
    assert dates({"a": [(0.0, 0.1 + 0.2)]}, "hours") == [["2027-03-01 08:00:00", "2027-03-01 08:18:00"]]


def test_nor_have_times_so_long_that_a_second_is_within_the_tolerance():
    assert dates({"a": [(0.0, 1000 / 7)]}, "days") == [["2027-03-01 08:00:00", "2027-07-22 04:34:17"]]


def test_half_a_second_keeps_its_length_and_the_offset_stays_last():
    assert dates({"a": [(0.0, 0.5)], "b": [(0.5, 1.0)]}, "s", START.replace(tzinfo=UTC)) == [
        ["2027-03-01 08:00:00.000+00:00", "2027-03-01 08:00:00.500+00:00"],
        ["2027-03-01 08:00:00.500+00:00", "2027-03-01 08:00:01.000+00:00"],
    ]


@given(
    st.lists(st.floats(1e-12, 1e4), min_size=1, max_size=8, unique=True),
    st.sampled_from([("s", 1), ("minutes", 60), ("days", 86_400)]),
    st.sampled_from([0, 499_999, 999_999]),
)
def test_dates_overdraw_no_battery_and_leave_no_gap_and_no_empty_row(times, unit, microsecond):
    times = sorted([0.0, *times])
    on = {
        name: list(zip(times[first::2], times[first + 1 :: 2], strict=False))
        for first, name in enumerate("ab")
    }
    true = Counter()
    dated = Counter()
    date_of = {}
    for name, begins, ends, *pair in timetable(
        result_with(on), unit[0], START.replace(microsecond=microsecond)
    )[1]:
        assert seconds_at(pair[1]) > seconds_at(pair[0])
        assert [date_of.setdefault(begins, pair[0]), date_of.setdefault(ends, pair[1])] == pair
        true[name] += (ends - begins) * unit[1]
        dated[name] += float(seconds_at(pair[1]) - seconds_at(pair[0]))
    assert dated == pytest.approx(true, rel=TOLERANCE, abs=0)


def test_a_sensor_s_id_is_never_taken_for_the_sink():
    on = {"a": [(0.0, 1.0)], "(sink)": [(0.0, 1.0)]}
    routes = {"a": [(0.0, 1.0, "(sink)")], "(sink)": [(0.0, 1.0, None)]}
    assert [row[-1] for row in timetable(result_with(on, routes))[1]] == ["(sink)", "((sink))"]


def test_a_warm_up_comes_before_each_spell_that_follows_sleep_and_relaying_is_no_sleep():
    on = {"a": [(0.0, 1.0), (3.0, 4.0)], "b": [(2.0, 3.0)]}
    routes = {"a": [(0.0, 1.0, None), (3.0, 4.0, None)], "b": [(1.0, 2.5, None), (2.5, 3.0, "a")]}
    header, rows = timetable(result_with(on, routes), "h", warm_up=0.25)
    assert header == ["id", "on (h)", "off (h)", "task", "next hop", "wake (h)"]
    assert [(row[1], row[-1]) for row in rows] == [(0, 0), (3, 2.75), (1, 0.75), (2, 2), (2.5, 2.5)]


def test_a_warm_up_has_a_date_with_enough_decimals_to_tell_it_from_the_start():
    header, rows = timetable(result_with({"a": [(1.0, 2.0)]}), "s", START, 0.002)
    assert header[3:] == ["wake (s)", "on date", "off date", "wake date"]
    assert [date[-6:] for date in rows[0][4:]] == ["01.000", "02.000", "00.998"]
