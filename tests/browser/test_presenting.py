"""A presentation and the tour, under a quick hand."""

import pytest
from playwright.sync_api import expect

from snlp_core.lessons.tour import STOPS
from tests.browser.driver import link_to
from tests.browser.test_links import copied_link
from tests.browser.test_tour import sees_stop

EXAMPLE = {"k": 4, "delta": 0.6}
PAUSES = (60, 300, 120, 200, 80)  # milliseconds


def press_quickly(visitor, times):
    for number in range(times):
        visitor.page.keyboard.press(("ArrowRight", "PageDown")[number % 2])
        visitor.page.wait_for_timeout(PAUSES[number % len(PAUSES)])


def test_every_quick_press_moves_the_tour_on(arrive):
    visitor = arrive()
    visitor.press("Take the tour")
    press_quickly(visitor, len(STOPS) - 2)
    sees_stop(visitor, len(STOPS) - 2)


def test_quick_presses_reach_the_end_of_a_presentation(arrive):
    visitor = arrive(link_to("three-sensors", "overview", presenting=True))
    press_quickly(visitor, 60)
    visitor.sees("A sensor talks only within its own few squares")
    visitor.page.keyboard.press("PageUp")
    visitor.sees("§7 hopes that sensors can do all this alone")
    visitor.settle()


def test_the_clicker_moves_on_after_the_dial_and_space_plays_on_snap(arrive):
    visitor = arrive(link_to("meadow", "snap", presenting=True, **EXAMPLE))
    visitor.page.locator(".dial input").click()
    visitor.settle()
    chosen = visitor.page.locator(".dial .readout").inner_text()
    visitor.page.keyboard.press("Space")
    expect(visitor.main.get_by_role("button", name="Pause")).to_be_visible()
    visitor.page.locator(".dial input").focus()
    visitor.page.keyboard.press("ArrowRight")
    visitor.sees("Shift 1 of 4")
    visitor.settle()
    visitor.page.keyboard.press("ArrowLeft")
    expect(visitor.page.locator(".dial .readout")).to_have_text(chosen)


def test_schedule_presents_its_scaling_and_its_verdict_and_the_clicker_moves_on_after_its_switch(arrive):
    visitor = arrive(link_to("meadow", "schedule", presenting=True, **EXAMPLE))
    lead = visitor.page.locator(".st-key-lead")
    visitor.choose("presented_scaling", "tight")
    expect(lead).not_to_contain_text("21.5 days")
    expect(lead).to_contain_text("Verified")
    visitor.choose("presented_scaling", "paper")
    visitor.page.get_by_text("Leave out the factor").click()
    expect(lead).to_contain_text("Not valid")
    visitor.settle()
    visitor.page.keyboard.press("ArrowRight")
    visitor.sees("What ε and δ buy and cost")


def test_each_view_of_covers_starts_at_its_first_frame(arrive):
    visitor = arrive(link_to("three-sensors", "covers", "covers", presenting=True))
    chosen, first_frames = visitor.page.locator(".st-key-heading [aria-checked=true]"), {}
    while "Covers" in visitor.page.title():
        first_frames.setdefault(
            chosen.inner_text(), visitor.page.locator(".stage").get_attribute("data-frame")
        )
        visitor.page.keyboard.press("ArrowRight")
        visitor.settle()
    assert first_frames == {"One square": "0", "Faces": "0", "Rounds": "0"}


@pytest.mark.parametrize("pause", ["on the timeline", "at the start"])
def test_a_link_holds_the_moment_however_it_was_paused(arrive, pause):
    visitor = arrive(link_to("orchard", "schedule"))
    visitor.press("Step forward")
    if pause == "on the timeline":
        visitor.page.locator(".timeline canvas").click()
    else:
        visitor.map.press("Home")
    visitor.settle()
    student = arrive(copied_link(visitor), reduced_motion="no-preference")
    expect(student.page.get_by_role("button", name="Play")).to_be_visible()
    assert student.clock() == visitor.clock()
    assert (visitor.clock() > 10) == (pause == "on the timeline")


def test_an_instance_and_the_dead_outlast_a_look_at_another_view(arrive):
    visitor = arrive("partitions")
    visitor.view("Exercise")
    visitor.type_in("focus_seed", 5)
    visitor.go("Beyond")
    visitor.view("Self-organising")
    visitor.press("Kill a leader")
    for view in ("Turn the shift", "Self-organising"):
        visitor.view(view)
    visitor.sees("It dies in the first round")
    visitor.go("Partitions")
    expect(visitor.box("focus_seed")).to_have_value("5")


def test_a_presented_sentence_is_not_squeezed_by_its_controls_on_a_phone(arrive):
    phone = {"viewport": {"width": 390, "height": 844}}
    visitor = arrive(link_to("three-sensors", "schedule", presenting=True), **phone)
    assert visitor.page.locator(".st-key-lead p").first.bounding_box()["width"] > 300
