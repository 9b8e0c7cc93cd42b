"""The Overview's figures with hardware and prices, and its question for the real battery life."""

from dataclasses import replace

from snlp_core.model.hardware import Costs, Hardware
from snlp_core.model.scenario import Assumed
from tests.pages.apps import labelled, opened, text_of
from tests.support import scenario

PAIR = scenario([[0, 0]] * 2, targets=[[0, 0]])


def test_the_real_battery_life_turns_battery_lives_into_days():
    app = opened("overview", replace(PAIR, assumed=Assumed("Each was taken as 1."), costs=Costs(visit=100)))
    assert "watched for 2 battery lives" in text_of(app)
    assert "need the real life of a battery" in text_of(app)
    labelled(app.number_input, "Always awake, it lasts").set_value(90)
    labelled(app.button, "Use for every sensor").click().run()
    assert "watched for 180 days" in text_of(app)
    assert "visits cost 203 a year" in text_of(app)
    assert "taken as 1" not in text_of(app)


def test_a_risky_schedule_leads_to_the_remedies():
    app = opened("overview", replace(PAIR, hardware=Hardware(sleep=0.1), time_unit="days"))
    assert "2 days ideal, 1.9 with your hardware, and it holds in" in text_of(app)
    assert labelled(app.button, "Lower the risk ›")


def test_each_way_out_has_its_cost():
    thin = scenario([[0, 0]], 10, targets=[[0, 0]], time_unit="days", costs=Costs(120, 800, "EUR"))
    label = labelled(opened("overview", thin).button, "Add 1 sensor").label
    assert "120 EUR to buy, 14,610 EUR a year" in label
    assert "next visit by" in label
