"""Design's view for hardware: one undoable edit, and no bad entry gets through."""

from dataclasses import replace

import pytest

from pages.ui.panels.hardware_form import Entries, with_entries
from pages.ui.sites.joining import joined
from snlp_core import InputError, make_scenario
from snlp_core.model.hardware import IDEAL, Costs, Hardware
from snlp_core.views.scenes.draft import from_draft, to_draft
from tests.pages.apps import labelled, opened, text_of

CASE = make_scenario([[0, 0], [1, 0]], range=2, batteries=[4, 8], targets=[[0, 1]])
IN_DAYS = replace(CASE, time_unit="days")
MEASURED = replace(
    IN_DAYS, sensors=CASE.sensors.with_columns(full_battery=[50, 25], awake_mA=[2, 4], sleep=[0.01, 0.005])
)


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
    assert "lasts 50 days. A full one holds 2,400 mAh, and a sensor draws 2 mA awake and 20 µA" in text_of(
        app
    )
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
    [only] = [it for it in app.number_input if it.label.startswith("Awake current")]
    only.set_value(2).run()
    press(app, "Apply")
    assert "Unknown ids were left out: 1" in text_of(app)
    visit = press(app, "Use these charges")
    assert (visit.scenario.batteries.tolist(), len(visit.site.past)) == ([4, 2], 2)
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


def test_without_a_unit_of_time_an_awake_current_needs_a_capacity():
    with pytest.raises(InputError, match="needs a capacity"):
        with_entries(CASE, Entries(awake=2))


def test_a_datasheet_applies_to_sensors_with_figures_of_their_own_and_stays_in_its_boxes():
    app = opened("design", MEASURED, "hardware")
    case = press(fill(app, {"Capacity": 1200, "Awake current": 10, "Sleep current": 500}), "Apply").scenario
    assert (case.sleep_drains.tolist(), case.batteries.tolist()) == ([0.05] * 2, [5, 5])
    assert not case.is_part_spent
    boxes = [labelled(app.number_input, it).value for it in ("Capacity", "Awake current", "Sleep current")]
    assert boxes == [1200, 10, 500]


@pytest.mark.parametrize(
    ("boxes", "batteries", "drains"),
    [
        ({"Price of a visit": 5}, [4, 8], [0.01, 0.005]),
        ({"Sleep drain": 3}, [4, 8], [0.03, 0.03]),
        ({"Sleep current": 40}, [4, 8], [0.02, 0.01]),
        ({"Awake current": 1}, [8, 32], [0.02, 0.02]),
        ({"Capacity": 1200}, [25, 12.5], [0.01, 0.005]),
    ],
)
def test_one_box_changes_only_what_rests_on_it(boxes, batteries, drains):
    visit = press(fill(opened("design", MEASURED, "hardware"), boxes), "Apply")
    assert (visit.scenario.batteries.tolist(), visit.scenario.sleep_drains.tolist()) == (batteries, drains)
    assert not visit.shows_real_sensors


def test_batteries_are_renewed_with_one_click():
    case = press(opened("design", MEASURED, "hardware"), "Renew the batteries").scenario
    assert (case.batteries.tolist(), case.is_part_spent) == ([50, 25], False)


def test_the_editor_and_the_tables_keep_full_batteries_and_currents():
    drawn = from_draft(to_draft(MEASURED), MEASURED).scenario
    tabled = press(opened("design", MEASURED, "table"), "Apply the tables").scenario
    assert drawn.sensors.content == tabled.sensors.content == MEASURED.sensors.content
