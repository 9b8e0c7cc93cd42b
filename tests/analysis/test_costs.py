from datetime import date, datetime, timedelta

import pytest

from snlp_core.analysis.costs import Cost
from snlp_core.model.hardware import Costs
from snlp_core.wording.costs import cost_figures, cost_notes
from tests.support import scenario

START = datetime(2027, 3, 1, 18)
PRICES = Costs(120, 800, "EUR")


def site(unit="days", costs=PRICES):
    return scenario([[0, 0]] * 5, targets=[[0, 0]], time_unit=unit, costs=costs)


@pytest.mark.parametrize(
    ("lifetime", "unit", "visit", "a_year"),
    [
        (365.25 / 4, "days", date(2027, 6, 1), 3200),
        (6, "h", date(2027, 3, 2), 800 * 4 * 365.25),
        (2, "Jahre", date(2029, 3, 1), 400),
    ],
)
def test_one_visit_is_paid_for_each_lifetime(lifetime, unit, visit, a_year):
    cost = Cost(site(unit), lifetime, 2, START)
    assert (cost.to_buy, cost.all_sensors, cost.next_visit) == (240, 600, visit)
    assert cost.a_year == pytest.approx(a_year)


def test_the_notes_tell_new_sensors_from_old_and_name_the_first_day():
    assert cost_notes(Cost(site(), 100, 2, START), Cost(site(), 10, 2, START)) == [
        "240 EUR to buy 2 sensors; with the 3 already there, 600 EUR in all.",
        "Next visit by 2027-06-09, counted from the start (2027-03-01); visits cost 2,922 EUR a year.",
        "With all sensors always on: next visit by 2027-03-11, 29,220 EUR a year.",
    ]


def test_without_a_start_the_count_begins_today():
    before = date.today()
    cost = Cost(site(), 10)
    assert before <= cost.next_visit - timedelta(days=10) <= date.today()
    assert "counted from today" in cost_notes(cost, None)[1]


@pytest.mark.parametrize(
    ("unit", "lifetime", "lacking"),
    [
        ("", 5, "none is named"),
        ("rounds", 5, "“rounds” has no known length"),
        ("days", 0, "lifetime above 0"),
    ],
)
def test_without_a_length_of_time_there_is_no_date_and_no_cost_a_year(unit, lifetime, lacking):
    cost = Cost(site(unit), lifetime)
    assert cost_figures(cost) == {"To buy": "0 EUR"}
    assert lacking in cost_notes(cost, cost)[-1]


def test_a_figure_needs_its_price():
    assert list(cost_figures(Cost(site(costs=Costs(visit=5)), 1))) == ["Next visit", "Cost a year"]
    assert list(cost_figures(Cost(site(costs=Costs(sensor=5)), 1))) == ["To buy", "Next visit"]
    unpriced = Cost(site(costs=Costs(currency="EUR")), 1)
    assert (cost_figures(unpriced), cost_notes(unpriced, unpriced)) == ({}, [])


def test_a_lifetime_may_outlast_the_calendar():
    assert "after the year 9999" in cost_notes(Cost(site("years"), 1e12), None)[1]
