"""Lessons in links."""

import re
from urllib.parse import urlsplit

import pytest
from playwright.sync_api import expect

from snlp_core.analysis.families import field
from tests.browser.driver import Server, link_to
from tests.support import ROOT


def copied_link(visitor):
    visitor.press("Link")
    address = urlsplit(visitor.page.get_by_test_id("stCode").inner_text())
    return f"{address.path[1:]}?{address.query}"


def test_a_link_opens_the_same_step_on_a_cold_server(arrive):
    visitor = arrive(link_to(field(60), "covers", delta=0.4))
    visitor.view("Rounds")
    visitor.map.press("ArrowRight")
    visitor.map.press("ArrowRight")
    visitor.settle()
    caption, link = visitor.page.locator(".caption").inner_text(), copied_link(visitor)
    with Server() as cold:
        student = arrive(link, at=cold)
        student.sees("round 2 of")
        student.sees(caption)
        expect(student.control("delta")).to_contain_text("0.40")


def test_a_link_stays_on_its_own_scenario_view_and_step(arrive):
    """It names no view, and its scenario and settings are those of someone who has chosen nothing."""
    visitor = arrive(link_to("orchard", "covers"), reduced_motion="no-preference")
    visitor.sees("Cover 1:")
    expect(visitor.box("scenario")).to_have_value("Orchard")
    visitor.page.goto(visitor.page.url.split("covers")[0] + link_to("orchard", "partitions"))
    visitor.sees("Shift 3 of 50")
    expect(visitor.main.get_by_role("button", name="Play")).to_be_visible()


@pytest.mark.parametrize("case", ["orchard", field(60)], ids=["a sample", "a drawing"])
def test_settings_changed_after_a_link_outlast_a_reload(arrive, case):
    visitor = arrive(link_to(case, "partitions", k=6))
    sites = visitor.sites_listed()
    visitor.press("Let ε decide k")
    visitor.sees(" of 50")
    visitor.reload()
    visitor.sees(" of 50")
    assert visitor.sites_listed() == sites


def test_a_presentation_from_a_link_stays_ended_after_a_reload(arrive):
    visitor = arrive(link_to("orchard", "partitions", presenting=True))
    visitor.press("End")
    visitor.reload()
    expect(visitor.page.get_by_role("button", name="Present", exact=True)).to_be_visible()


def test_small_squares_are_one_click_away_on_any_site(arrive):
    visitor = arrive(link_to("lake", "covers", "squares"))
    visitor.press("Make the squares small enough to see")
    expect(visitor.map).to_have_attribute("aria-label", re.compile(r" of 4: [4-9] squares at work"))
    assert visitor.open_site() == "Lake with an island"


def test_a_link_holds_the_paused_moment(arrive):
    visitor = arrive("schedule")
    visitor.press("Step forward")
    assert arrive(copied_link(visitor)).clock() == visitor.clock() > 0


@pytest.mark.parametrize(
    ("text", "complaint"),
    [("1.eNpV", "damaged or cut short"), ("1." + "A" * 9000, "limit is 8,000")],
    ids=["damaged", "oversized"],
)
def test_a_bad_link_gets_a_message(arrive, text, complaint):
    visitor = arrive(f"snap?lesson={text}")
    visitor.sees(complaint)
    visitor.sees("208 of 240")


def test_a_scenario_too_large_for_a_link_offers_the_file(arrive):
    visitor = arrive(link_to("flood-plain", "design"))
    visitor.click((0.1, 0.1))
    visitor.settle()
    visitor.press("Link")
    expect(visitor.page.get_by_test_id("stPopoverBody")).to_contain_text("Share the scenario as a file")
    assert (
        visitor.download("Save scenario", within=visitor.page.get_by_test_id("stPopoverBody")).count(b'"x"')
        > 2000
    )


LESSON = (ROOT / "docs" / "teaching.md").read_text(encoding="utf-8")
LINKS = dict(re.findall(r"^\[(.+)\]: http://127.0.0.1:8501/(\S+)$", LESSON, re.MULTILINE))
SHOWN = {
    "the race": "against 10 days",
    "three sensors": "Dark after 1",
    "the hunt": "hunt for a cover",
    "the faces": "faces or more",
    "the rounds": "Start with any cover",
    "snapping": "It merges with",
    "the shifts": "Shift 3 of 4",
    "the slip": "Shared in 6 shifts",
    "the schedule": "The 4 partitions run in turn",
    "the price of δ": "Won back by the tight scaling",
    "the straight line": "Twice the sensors",
    "by hand": "Keep every target watched",
    "the bottleneck": "Find the bottleneck",
    "count the squares": "How many squares",
    "the guarantee": "You must guarantee",
}


def test_every_link_of_the_lesson(arrive, server):
    assert (LINKS.keys(), LESSON.count("?lesson=")) == (SHOWN.keys(), len(SHOWN))
    visitor = arrive()
    for name, shown in SHOWN.items():
        visitor.page.goto(server.url + LINKS[name])
        visitor.sees(shown)
        is_in_class = f"| [{name}] |" in LESSON
        expect(visitor.page.get_by_role("button", name="End", exact=True)).to_have_count(int(is_in_class))
        expect(visitor.page.get_by_test_id("stAlertContentError")).to_have_count(0)
