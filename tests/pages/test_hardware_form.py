"""Design's view for hardware: one undoable edit, and no bad entry gets through."""

from dataclasses import replace

import pytest

from pages.ui.panels.hardware_form import Entries, with_entries
from pages.ui.sites.joining import joined
from snlp_core import InputError, make_scenario
from snlp_core.model.hardware import IDEAL, Costs, Hardware
from tests.pages.apps import labelled, opened, text_of

CASE = make_scenario([[0, 0], [1, 0]], range=2, batteries=[4, 8], targets=[[0, 1]])
IN_DAYS = replace(CASE, time_unit="days")


def fill(app, boxes):
    for label, value in boxes.items():
        labelled(app.number_input, label).set_value(value)
    return app.run()


def press(app, label):
    labelled(app.button, label).click().run()
    return app.session_state["visit"]


def test_a_datasheet_is_shown_first_and_applied_as_one_edit():
    app = fill(
        opened("design", CASE, "hardware"), {"Capacity": 2400, "Awake current": 2, "Sleep current": 20}
    )
    assert "2,400 mAh at 2 mA: 50 days awake; asleep 1%" in text_of(app)
    fill(app, {"Reserve": 10, "Warm-up (seconds)": 172.8, "Price of a visit": 800})
    visit = press(app, "Apply")
    case = visit.scenario
    assert (case.batteries.tolist(), case.time_unit) == ([50, 50], "days")
    assert (case.hardware, case.costs) == (Hardware(0.01, 0.1, 0.002), Costs(visit=800))
    assert (len(visit.site.past), visit.shows_real_sensors) == (1, False)
    assert "As it is" in text_of(app)
    assert press(app, "Remove the hardware").scenario.hardware == IDEAL
    press(app, "Undo")
    assert press(app, "Undo").scenario.fingerprint == CASE.fingerprint


def test_a_bad_entry_is_not_applied():
    app = fill(opened("design", CASE, "hardware"), {"Reserve": 10, "Warm-up": 9})
    assert not press(app, "Apply").site.past
    assert "longer than every battery" in text_of(app)


@pytest.mark.parametrize(
    ("entries", "words"),
    [
        (Entries(capacity=2400), "needs the awake current"),
        (Entries(capacity=-1, awake=2), "must be above 0"),
        (Entries(awake=2), "needs a capacity"),
        (Entries(asleep=20), "none is given"),
        (Entries(awake=2, asleep=2000), "must be below the awake"),
        (Entries(sleep=100), "must be below 100%"),
        (Entries(reserve=-1), "cannot be negative"),
        (Entries(warm_up_seconds=-1), "cannot be negative"),
        (Entries(sensor=-1), "cannot be negative"),
    ],
)
def test_each_bad_entry_has_its_message(entries, words):
    with pytest.raises(InputError, match=words):
        with_entries(IN_DAYS, entries)


def test_measured_charges_are_one_edit_and_ask_for_the_current():
    app = opened("design", IN_DAYS, "hardware")
    app.file_uploader[0].set_value(("round.csv", b"id,battery_mAh\ns2,96\nzz,5\n", "text/csv")).run()
    assert "fill in “Awake current”" in text_of(app)
    [it for it in app.number_input if it.label.startswith("Awake current")][-1].set_value(2).run()
    assert "Unknown ids were left out: 1" in text_of(app)
    visit = press(app, "Use these charges")
    assert (visit.scenario.batteries.tolist(), len(visit.site.past)) == ([4, 2], 1)
    assert "Use these charges" not in [it.label for it in app.button]


def test_the_import_offers_the_currents_for_charges():
    table = "id,x,y,battery_mAh\na,0,0,2400\nb,1,0,1200\nc,0,1,2400"
    app = opened("design", CASE, "import", {"paste_sensors_0": table})
    fill(fill(app, {"Awake current": 2}), {"Sleep current": 20})
    case = press(app, "Use these").scenario
    assert (case.batteries.tolist(), case.time_unit, case.hardware.sleep) == ([50, 25, 50], "days", 0.01)


def test_imported_sensors_join_the_site_s_hardware_in_their_own_unit():
    site = replace(IN_DAYS, hardware=Hardware(0.01, 0.1, 0.5), costs=Costs(5))
    case = joined(site, replace(CASE, time_unit="hours", hardware=Hardware(sleep=0.02))).scenario
    assert (case.hardware, case.costs) == (Hardware(0.02, 0.1, 12), Costs(5))
