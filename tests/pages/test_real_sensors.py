"""Every view of every page with real sensors, and none of their controls without."""

from dataclasses import replace

import pytest

from pages.ui.navigation import PAGES
from pages.ui.panels.tables import _obstacle_table, _point_table, _sensor_table, from_tables
from snlp_core import InputError, load_scenario
from snlp_core.files.stored.samples import load_sample
from snlp_core.files.stored.scenario_file import scenario_document
from snlp_core.model.levels import Levels
from snlp_core.model.radio import Radio
from tests.pages.apps import control, opened, text_of
from tests.support import CASES


def model(name, **changes):
    return replace(load_scenario(CASES / "models" / f"{name}.json"), **changes)


STATES = {
    "a wall": model("wall"),
    "floors": model("two-floors"),
    "ranges and backup": model("two-ranges", watchers=2),
    "too few cameras": model("corner-cameras-narrow", watchers=5),
    "levels": model("levels-take-turns"),
    "radio and levels in space": model(
        "two-floors", levels=Levels.squared([0.8, 1.2]), radio=Radio([(0, 0)], 9, send=0.1)
    ),
    "no sink in reach": model("sink-out-of-reach"),
}
OF_THEIR_OWN = ("size", "exercise", "slip", "simpler", "direction", "messages")


@pytest.mark.parametrize("state", STATES)
@pytest.mark.parametrize("page", [page for page in PAGES if page != "hardness"])
@pytest.mark.slow
def test_it_runs(page, state):
    app = opened(page, STATES[state])
    visit = app.session_state["visit"]
    assert not app.exception
    if state == "too few cameras" and page in ("overview", "design", "schedule"):
        assert "no place is seen by more than 4" in text_of(app)
    if state == "no sink in reach" and page in ("overview", "design", "schedule"):
        assert "1 sensor can reach no sink. A radio range of 5 would connect it." in text_of(app)
    for view in [view for view in visit.offered_views if view not in OF_THEIR_OWN][1:]:
        visit.views[page] = view
        assert not app.run().exception
        assert not app.error


def test_a_plain_scenario_shows_one_switch_and_nothing_else():
    app = opened("design", load_sample("three-sensors"))
    visit = app.session_state["visit"]
    assert visit.hidden_views == {("snap", "wall"), ("schedule", "space")}
    assert "watchers" not in [box.key for box in app.number_input]
    app.toggle("real_sensors").set_value(True).run()
    assert scenario_document(visit.scenario)["version"] == 1
    app.number_input("watchers").set_value(2).run()
    app.checkbox("heights").check().run()
    assert (visit.scenario.features, visit.hidden_views) == ({"watchers", "heights"}, set())


def test_levels_and_radio_are_set_on_design():
    app = opened("design", load_sample("three-sensors"))
    visit = app.session_state["visit"]
    assert not {"has_levels", "has_radio"} & {box.key for box in app.checkbox}
    app.toggle("real_sensors").set_value(True).run()
    app.checkbox("has_levels").check().run()
    app.text_input("levels").set_value("0.5:0.4, 1:1").run()
    assert visit.scenario.levels.given == ((0.5, 0.4), (1, 1))
    next(button for button in app.button if "square of the range" in button.label).click().run()
    assert visit.scenario.levels.given == ((0.5, 0.25), (1, 1))
    app.checkbox("has_radio").check().run()
    app.number_input("radio_send").set_value(-1).run()
    assert "cannot be negative" in visit.error
    control(app.number_input, "radio_send").set_value(0.5).run()
    assert (visit.scenario.radio.send, visit.scenario.features) == (0.5, {"levels", "radio"})
    assert "before the last change" in text_of(app)


def test_the_first_screen_says_what_the_levels_gain():
    assert "so the levels gain 50%" in text_of(opened("overview", STATES["levels"]))


def tables_of(case):
    return (
        _sensor_table(case, ["battery", "range", "heading", "view", "z"]),
        _point_table(case),
        _obstacle_table(case),
    )


@pytest.mark.parametrize("key", ["courtyard", "mixed-fleet", "floors", "orchard", "vineyard", "forest"])
def test_the_tables_lose_nothing(key):
    case = load_sample(key)
    applied = from_tables(case, *tables_of(case), as_targets=case.targets is not None).scenario
    assert scenario_document(applied) == scenario_document(case)


def test_the_tables_make_a_plain_sensor_a_camera_and_add_a_wall():
    case = load_sample("orchard")
    sensors, points, obstacles = tables_of(case)
    sensors.loc[0, ["heading", "view"]] = "12,5", "60"
    obstacles.loc[0] = "LINESTRING (0 0, 4 0)"
    applied = from_tables(case, sensors, points, obstacles, as_targets=False).scenario
    assert (applied.features, applied.headings[0]) == ({"views", "obstacles"}, 12.5)
    obstacles.loc[0] = "a wall"
    with pytest.raises(InputError, match="Row 1 of the obstacles"):
        from_tables(case, sensors, points, obstacles, as_targets=False)


def test_the_lifetime_before_the_last_change_is_that_of_the_version_before():
    app = opened("design", STATES["radio and levels in space"])
    for _ in range(2):
        radio = control(app.checkbox, "has_radio")
        radio.set_value(not radio.value).run()
    assert "The best schedule found lasts" in text_of(app)
    assert "before the last change" not in text_of(app)
