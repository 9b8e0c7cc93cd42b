import json
import re

import pytest
from playwright.sync_api import expect

from pages.ui.navigation import PAGES
from snlp_core import solve
from snlp_core.analysis.families import lattice
from snlp_core.files.stored.samples import load_sample
from snlp_core.files.stored.scenario_file import scenario_text
from snlp_core.wording.quantities import amount
from tests.browser.driver import Server, link_to
from tests.support import CASES


def test_the_overview_opens_solved_and_playing(arrive):
    visitor = arrive(reduced_motion="no-preference")
    best, paper = (
        amount(solve(load_sample("meadow"), it, k=4, delta=0.6).lifetime) for it in ("exact", "paper")
    )
    visitor.sees(f"watched for {best} days, against 10 days")
    visitor.sees(f"The paper's algorithm: {paper} days at a range of 64 m")
    expect(visitor.main.locator(".st-key-way_0")).to_have_count(0)
    visitor.sees_the_animation_advance()
    visitor.press("Three sensors")
    visitor.choose("method", "Exact solver")
    visitor.sees("every target watched for 1.5 time units, against 1 ")


def test_a_deep_link_on_a_cold_server(arrive):
    with Server() as cold:
        visitor = arrive("covers", at=cold)
        visitor.sees("6 squares at work")
        expect(visitor.page.get_by_test_id("stSidebarNav")).to_have_count(0)
        visitor.go("Snap")


def test_settings_survive_every_page_and_every_picture_fits(arrive):
    visitor = arrive()
    visitor.choose("scenario", "Nesting sites")
    visitor.slide("delta", "ArrowRight")
    visitor.type_in("range", 160)
    for name in PAGES.values():
        visitor.go(name)
        delta, reach = visitor.control("delta"), visitor.box("range")
        expect(delta).to_contain_text([] if name in ("Design", "Plan", "Hardness") else ["0.61"])
        assert [it.input_value() for it in reach.all()] == ([] if name == "Hardness" else ["160"])
        box = visitor.main.locator(".sweep, canvas.map, .js-plotly-plot").first.bounding_box()
        assert box["height"] > 250
        assert box["y"] + box["height"] <= 768


def test_the_player(arrive):
    visitor = arrive(link_to("orchard", "schedule"), reduced_motion="no-preference")
    visitor.sees("no cut")
    visitor.map.press("Space")
    visitor.map.press("Home")
    assert visitor.clock() == 0
    result = json.loads(visitor.download("Result JSON"))
    switches = sorted(
        {time for intervals in result["on"].values() for interval in intervals for time in interval}
    )
    visitor.press("Step forward")
    visitor.map.press("ArrowRight")
    assert visitor.clock() == switches[2]
    awake = sum(start <= switches[2] < end for intervals in result["on"].values() for start, end in intervals)
    visitor.sees(f"{awake} awake")
    visitor.page.locator(".timeline canvas").click()
    assert visitor.clock() == pytest.approx(result["lifetime"] / 2, rel=0.01)
    visitor.page.get_by_label("Speed").select_option("4")
    visitor.map.press("End")
    visitor.sees("Dark after")
    assert visitor.download("Timetable CSV").startswith(b"id,on (days),off (days)\n")


def test_partitions_open_on_a_cut_and_covers_follow_the_shift(arrive):
    visitor = arrive(link_to("orchard", "partitions"))
    visitor.sees("sensors shared")
    visitor.page.get_by_text("More settings").click()
    visitor.page.get_by_text("Set k by hand", exact=True).click()
    visitor.sees("The bound is 13")
    visitor.settle()
    visitor.map.press("End")
    visitor.sees("shift 4 of 4")
    visitor.settle()
    visitor.go("Covers")
    expect(visitor.box("focus_shift")).to_have_value("4")
    chosen = visitor.box("focus_square")
    for spot, square in [((0.2, 0.7), "^1 of"), ((0.85, 0.3), "^[2-4] of")]:
        visitor.click(spot)
        expect(chosen).to_have_value(re.compile(square))
        visitor.settle()


def test_clicking_a_sensor_chooses_it(arrive):
    visitor = arrive(link_to("three-sensors", "snap"))
    for spot, name in [((0.2, 0.7), "s2"), ((0.5, 0.2), "s1")]:
        visitor.click(spot)
        expect(visitor.box("focus_sensor")).to_have_value(name)


def test_a_long_solve_shows_progress_and_a_new_value_cancels_it(arrive, tmp_path):
    (tmp_path / "hard.json").write_text(scenario_text(lattice(30)))
    visitor = arrive(link_to("orchard", "design", method="exact"))
    visitor.page.get_by_role("tab", name="Open and save").click()
    visitor.upload("open_scenario", tmp_path / "hard.json")
    visitor.page.get_by_test_id("stTopNavLink").filter(has_text="Schedule").last.click()
    expect(visitor.page.get_by_role("progressbar")).to_be_visible()
    visitor.sees("Stopped at the time limit")
    visitor.page.get_by_role("button", name="Go on for up to 20 s").click()
    expect(visitor.page.get_by_role("progressbar")).to_be_visible()
    visitor.choose("method", "All sensors always on")
    visitor.sees("Verified")
    expect(visitor.page.get_by_role("progressbar")).to_have_count(0)


def test_a_bad_file_gets_one_message_and_changes_nothing(arrive):
    visitor = arrive("design")
    before = visitor.saved_scenario()
    visitor.upload("open_scenario", CASES / "files" / "site.geojson")
    expect(visitor.page.get_by_test_id("stAlertContentError")).to_contain_text("not a snlp-scenario file")
    assert visitor.saved_scenario() == before


def test_reduced_motion_starts_paused(arrive):
    visitor = arrive("schedule", reduced_motion="reduce")
    expect(visitor.page.get_by_role("button", name="Play")).to_be_visible()
    assert visitor.clock() == 0
