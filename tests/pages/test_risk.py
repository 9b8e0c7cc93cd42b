"""Plan: will it hold?"""

from dataclasses import replace

from pages.ui.session.state import Visit
from pages.ui.shell.links import lesson_of, open_link
from pages.ui.sites.version import Timing, Version
from pages.ui.sites.version_text import read_version, version_text
from snlp_core.analysis.risk.hazards import USUAL_HAZARDS, Hazards
from snlp_core.files.stored.lesson import lesson_text
from snlp_core.model.levels import Levels
from tests.pages.apps import control, labelled, opened, text_of
from tests.support import scenario

PAIR = scenario([[0, 0], [0.1, 0]], 10, targets=[[0.5, 0]])


def taken(app, label):
    """Press a remedy's button, and return the figure that it showed."""
    button = labelled(app.main.button, label)
    figure = button.label.partition("holds in ")[2].removesuffix("**")
    button.click().run()
    return figure


def test_the_reserve_is_one_step_that_gives_the_figure_on_its_button():
    app = opened("plan", PAIR, "risk")
    visit = app.session_state["visit"]
    assert "It keeps no reserve" in text_of(app)
    figure = taken(app, "Keep a reserve of")
    assert f"It holds in {figure}." in text_of(app)
    assert visit.scenario.hardware.reserve > 0
    visit.travel(-1)
    assert visit.scenario.fingerprint == PAIR.fingerprint


def test_a_second_watcher_stays_a_spare_until_the_watchers_are_changed():
    app = opened("plan", PAIR, "risk")
    visit = app.session_state["visit"]
    control(app.number_input, "risk_failures").set_value(10.0).run()
    figure = taken(app, "Add a second watcher")
    assert f"It holds in {figure}." in text_of(app)
    assert (visit.scenario.watchers, visit.site.version.hazards) == (2, Hazards(0.1, 0.1, 1))
    visit.adjust("More watchers", watchers=3)
    assert visit.site.version.hazards == Hazards(0.1, 0.1)


def test_with_a_slot_every_figure_is_of_the_timetable_in_slots():
    app = opened("plan", replace(PAIR, time_unit="days"), "risk")
    visit = app.session_state["visit"]
    visit.write("Change the slot", replace(visit.site.version, timing=Timing(2.5)))
    assert "15 days" in labelled(app.run().main.button, "Keep a reserve of").label
    taken(app, "Keep a reserve of")
    assert "No trial has a gap in all 15 days" in text_of(app)
    assert read_version(version_text(visit.site.version), None).promise.slot == 2.5
    said = text_of(app.switch_page("pages/overview.py").run())
    assert "20 days ideal, 15 with a reserve, and it holds in 100 of 100" in said
    assert "For comparison, the exact solver's schedule without slots lasts 19.8 days" in said


def test_it_takes_levels_which_the_planner_refuses():
    app = opened("plan", replace(PAIR, levels=Levels.squared([0.5, 1])), "risk")
    assert "It holds in" in text_of(app)


def test_with_no_cover_it_says_so():
    app = opened("plan", scenario([[0, 0]], targets=[[5, 0]]), "risk")
    assert "nothing to replay" in text_of(app)


def test_the_hazards_are_stored_only_once_changed_and_travel_in_a_link():
    usual = version_text(Version(PAIR))
    assert ("spread" in usual, read_version(usual, None).hazards) == (False, USUAL_HAZARDS)
    version = Version(replace(PAIR, watchers=2), hazards=Hazards(0, 0.05, 1))
    assert read_version(version_text(version), None).hazards == version.hazards
    sender = Visit(page="plan")
    sender.open(sender.library.add(version))
    receiver = Visit()
    open_link(receiver, lesson_text(lesson_of(sender)))
    assert receiver.site.version.hazards == version.hazards
