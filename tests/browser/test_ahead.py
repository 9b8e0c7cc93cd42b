"""The schedule for a slider's next step, which the browser shows before the server has answered."""

import json

import pytest
from playwright.sync_api import expect

from snlp_core.files.stored.samples import SAMPLES, load_sample
from tests.browser.driver import HOLD_REPLIES, link_to

ON_SHOW = "root => root.player.panels[0].show"
ANSWERED = "root => root.player.ahead.answer"
TWO_FRAMES = "new Promise((done) => requestAnimationFrame(() => requestAnimationFrame(done)))"


@pytest.fixture
def visitor(arrive):
    """A visitor on Schedule, whose next steps have come."""
    visitor = arrive(link_to("nests", "schedule"), script=HOLD_REPLIES)
    # The server waits for the compiler, and until the last test's visitor has been quiet for a while.
    for press in ["ArrowRight", "ArrowLeft"] * 60:
        if visitor.control("ahead").count():
            return visitor
        visitor.slide("delta", press)
    return pytest.fail("Nothing was sent ahead")


def step(visitor, slider, press="ArrowRight"):
    visitor.slider(slider).press(press)
    visitor.page.evaluate(TWO_FRAMES)
    return visitor.page.locator(".player").evaluate(ON_SHOW)


@pytest.mark.parametrize("slider", ["delta", "epsilon"])
def test_the_picture_shown_ahead_is_the_one_that_the_server_then_sends(visitor, slider):
    player = visitor.page.locator(".player")
    before = player.evaluate(ON_SHOW)
    with visitor.replies_held():
        ahead = step(visitor, slider)
        assert ahead["runs"] != before["runs"]
        canvas = visitor.map.element_handle()
        player.get_by_role("slider").fill("0.5")
    visitor.settle()
    assert player.evaluate(ANSWERED) | {"startAt": None} == ahead
    assert canvas.evaluate("canvas => canvas.isConnected")
    assert visitor.clock() == 0.5


def test_what_comes_ahead_takes_no_room_on_the_page(visitor):
    expect(visitor.page.locator(".snlp.ahead")).to_be_attached()
    assert visitor.first_picture_box() == visitor.page.locator(".player").bounding_box()


def test_nothing_is_shown_ahead_once_the_site_has_been_edited(visitor):
    player = visitor.page.locator(".player")
    before = player.evaluate(ON_SHOW)
    with visitor.replies_held():
        visitor.type_in("range", 1.5 * float(visitor.box("range").input_value()), settled=False)
        assert step(visitor, "delta") == before
    visitor.settle()
    assert player.evaluate(ON_SHOW) == player.evaluate(ANSWERED)
    assert player.evaluate(ON_SHOW)["runs"][0]["radius"] > 1.4 * before["runs"][0]["radius"]


def test_without_an_answer_the_picture_goes_back_to_the_figures(visitor):
    player = visitor.page.locator(".player")
    before = player.get_attribute("data-identity")
    with visitor.replies_held():
        ahead = step(visitor, "delta")["identity"]
        assert ahead != before
        expect(player).to_have_attribute("data-identity", before)
    expect(player).to_have_attribute("data-identity", ahead)


def test_old_figures_fade_and_a_download_waits_for_the_new_setting(visitor):
    notes = visitor.control("notes")
    with visitor.replies_held():
        delta = step(visitor, "delta")["sliders"]["delta"]
        expect(notes).to_have_css("opacity", "0.45")
        expect(notes.get_by_role("button", name="Result JSON")).to_have_css("pointer-events", "none")
    visitor.settle()
    expect(notes).to_have_css("opacity", "1")
    assert json.loads(visitor.download("Result JSON"))["range"] == pytest.approx(
        load_sample("nests").range * (1 + delta)
    )


def test_after_impatient_sliding_the_picture_is_that_of_the_site_and_the_sliders(visitor):
    player = visitor.page.locator(".player")

    def slide_about():
        for slider, press in [("delta", "Right"), ("delta", "Left"), ("epsilon", "Left"), ("delta", "Right")]:
            visitor.slider(slider).press(f"Arrow{press}")

    def check(sample):
        visitor.settle()
        shown = player.evaluate(ON_SHOW)
        assert shown["ids"] == list(load_sample(sample).ids)
        assert shown["runs"] == player.evaluate(ANSWERED)["runs"]
        for name in ("epsilon", "delta"):
            assert shown["sliders"][name] == float(visitor.slider(name).input_value())

    slide_about()
    check("nests")
    slide_about()
    visitor.choose("scenario", SAMPLES["three-sensors"], settled=False)
    slide_about()
    check("three-sensors")
    slide_about()
    visitor.go("Covers")
    visitor.slide("delta", "ArrowRight")
    visitor.go("Schedule")
    slide_about()
    check("three-sensors")
