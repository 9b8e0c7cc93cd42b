"""Other people's algorithms in the app: plugged-in functions, and dropped result files."""

import json

import pytest
from playwright.sync_api import expect

from snlp_core import save_result, solve
from snlp_core.files.stored.samples import load_sample
from tests.browser.driver import Server, link_to
from tests.support import CASES

FILE = CASES / "plugins" / "algorithms.py"
# The app's first time limit is five seconds, which a busy machine can spend on drawing the page.
WITH_NO_HURRY = (
    "-c",
    "import runpy; from snlp_core import limits; limits.APP_FIRST_SOLVE = 3600;"
    "runpy.run_module('snlp_core', run_name='__main__')",
)


def serving(*names, launch=Server.launch):
    server = Server()
    server.launch = (*launch, *(it for name in names for it in ("--plugin", f"{FILE}:{name}")))
    return server


@pytest.fixture(scope="module")
def plugged(browser):
    with serving("mine", "broken") as running:
        yield running


def test_a_function_is_a_method_a_rival_and_the_inner_solver(arrive, plugged):
    visitor = arrive(link_to("meadow", "schedule"), at=plugged)
    visitor.choose("method", "mine")
    visitor.go("Overview")
    visitor.reload()
    expect(visitor.box("method")).to_have_value("mine")
    visitor.go("Compare")
    expect(visitor.page.locator(".ytick", has_text="mine")).to_be_visible()
    visitor.sees("broken raised ZeroDivisionError")
    visitor = arrive(link_to("meadow", "covers", "covers", k=4, inner="mine"), at=plugged)
    visitor.sees("came from 𝒜: mine")


def test_its_traceback_is_shown_and_another_method_can_be_chosen(arrive, plugged):
    visitor = arrive(link_to("meadow", "schedule", method="broken"), at=plugged)
    expect(visitor.page.locator("pre")).to_contain_text("return len(batteries) / 0")
    visitor.choose("method", "Exact solver")
    visitor.sees_the_animation_advance()


def test_stop_on_compare_ends_one_that_never_returns(arrive, browser):
    with serving("endless", launch=WITH_NO_HURRY) as server:
        visitor = arrive(link_to("three-sensors", "compare", "table"), at=server, settled=False)
        visitor.sees("7 of 8 methods")
        visitor.page.get_by_test_id("stMain").get_by_text("Stop", exact=True).click()
        visitor.settle()
        visitor.sees("7 of 8 methods")


def test_one_that_never_returns_meets_the_time_limit_and_stop(arrive, browser):
    with serving("endless") as server:
        visitor = arrive(link_to("three-sensors", "schedule", method="endless"), at=server)
        visitor.sees("Stopped at the time limit")
        visitor.page.get_by_role("button", name="Go on for up to 20 s").click()
        visitor.sees("Running endless")
        visitor.page.locator(".st-key-floating").get_by_role("button", name="Stop").click()
        expect(visitor.page.get_by_role("button", name="Go on for up to 20 s")).to_be_enabled()
        expect(visitor.page.get_by_text("Running endless")).to_have_count(0)


def test_a_dropped_result_is_verified_and_its_claims_are_not_believed(arrive, tmp_path):
    good, bad, junk = (tmp_path / f"{name}.json" for name in ("good", "bad", "junk"))
    save_result(solve(load_sample("three-sensors"), "disjoint"), good)
    document = json.loads(good.read_text())
    good.write_text(json.dumps(document | {"stop": "optimal", "upper_bound": document["lifetime"]}))
    bad.write_text(json.dumps(document | {"lifetime": 5, "upper_bound": 5}))
    junk.write_text("x,y")
    visitor = arrive(link_to("three-sensors", "compare", "table"))
    visitor.page.get_by_text("Add a result of your own").click()
    visitor.page.locator("input[type=file]").set_input_files([good, bad, junk])
    visitor.sees("bad.json: The verifier refuses this schedule")
    visitor.sees("junk.json: Not valid JSON")
    expect(visitor.page.locator(".ytick", has_text="File: good.json")).to_be_visible()
    visitor.settle()
    assert min(
        visitor.page.locator(".js-plotly-plot").evaluate("plot => Array.from(plot.data[0].x)")
    ) == pytest.approx(1.5)
    visitor.press("Remove these results")
    expect(visitor.page.locator(".ytick", has_text="File:")).to_have_count(0)
    nine = [{"name": f"{it}.json", "mimeType": "application/json", "buffer": b"x,y"} for it in range(9)]
    visitor.page.get_by_text("Add a result of your own").click()
    visitor.page.locator("input[type=file]").set_input_files(nine)
    visitor.sees("Only the last 8 files are kept. Left out: 0.json.")
