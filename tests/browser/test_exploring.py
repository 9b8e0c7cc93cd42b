"""Trade-offs, comparison, advice and what a stakeholder takes away."""

import csv
import re
from dataclasses import replace
from xml.etree import ElementTree

import numpy as np
from playwright.sync_api import expect

from pages.ui.navigation import PAGES, VIEWS
from snlp_core import solve
from snlp_core.analysis.families import lattice
from snlp_core.files.stored.samples import load_sample
from snlp_core.methods.registry import METHODS, title_of
from snlp_core.wording.quantities import amount
from tests.browser.driver import Server, link_to
from tests.support import with_awkward_names


def drawn(visitor, measure):
    """A heat map's figures. δ rises from row to row, and ε from column to column."""
    texts = visitor.main.locator(f"[data-measure={measure}] td button").all_inner_texts()
    return np.reshape([float(text.rstrip("*").replace(",", "")) for text in texts], (2, 2))[::-1]


def test_on_the_site_offered_both_settings_have_a_gain_and_a_price(arrive):
    visitor = arrive(link_to(replace(load_sample("three-sensors"), name="Mine", range=1.1), "tradeoffs"))
    visitor.sees("too small for ε to shrink")
    visitor.sees("too sparse for δ to save many places")
    visitor.main.get_by_text("The grid").click()
    visitor.type_in("sweep_epsilons", "0.2, 0.75")
    visitor.type_in("sweep_deltas", "0, 1")
    visitor.press("Open a site where both pay")
    assert (visitor.open_site(), visitor.sites_listed()) == ("Long dyke", ["Mine"])
    lifetime, reach, places, squares = (
        drawn(visitor, it) for it in ("lifetime", "range_needed", "places", "squares")
    )
    assert (places[:, 1] < 0.6 * places[:, 0]).all()  # What ε gains
    assert (squares[:, 1] < squares[:, 0]).all()
    assert (lifetime[:, 1] < 0.6 * lifetime[:, 0]).all()  # and its price
    assert (places[1] < 0.6 * places[0]).all()  # What δ gains
    assert (lifetime[1] > lifetime[0]).all()
    assert (reach[1] > 1.4 * reach[0]).all()  # and its price
    visitor.sees(f"it goes from {places[1, 0]:g} to {places[1, 1]:g} places")

    lit = visitor.main.locator(".sweep button.previewed")
    visitor.main.locator("[data-measure=places] td button").nth(1).hover()
    expect(lit).to_have_count(5)
    for button in lit.all():
        expect(button).to_have_accessible_name(re.compile("at ε = 0.75, δ = 1$"))
    assert visitor.picture("Heat maps as PNG").startswith(b"\x89PNG")
    heat_maps = ElementTree.fromstring(visitor.picture("Heat maps as SVG"))
    assert set(visitor.main.locator(".scale b").all_text_contents()) <= set(heat_maps.itertext())
    assert "Sensor" in ElementTree.fromstring(visitor.picture("Grid as SVG")).itertext()


def test_a_click_on_the_heat_map_sets_every_page(arrive):
    visitor = arrive(link_to("orchard", "tradeoffs"))
    wanted = amount(solve(load_sample("orchard"), epsilon=0.1, delta=1).lifetime)
    visitor.sees("δ from 0 to 0.2 adds no lifetime")
    expect(visitor.main.locator("tr.idle th")).to_have_text(["0.5", "0.35", "0.2", "0.1", "0"])
    visitor.main.get_by_role("button", name=f"{wanted} at ε = 0.1, δ = 1", exact=True).click()
    expect(visitor.control("epsilon")).to_contain_text("0.10")
    assert len(list(csv.DictReader(visitor.download("Sweep CSV").decode().splitlines()))) == 36
    visitor.go("Overview")
    visitor.sees(f"The paper's algorithm: {wanted} days at a range of 100 m")


def test_the_heat_map_by_keyboard_and_then_an_allowance(arrive):
    visitor = arrive(link_to("orchard", "tradeoffs"))
    keys, in_use = visitor.page.keyboard, visitor.main.locator(".sweep [aria-current=true]").first
    visitor.main.get_by_role("link", name="Next: Plan").focus()
    for _ in range(5):
        keys.press("Tab")
        if visitor.main.locator(".sweep td :focus").count():
            break
    expect(in_use).to_be_focused()
    keys.press("ArrowRight")
    keys.press("ArrowUp")
    expect(visitor.main.locator(".sweep .caption")).to_contain_text(["ε = 0.35: squares", "δ = 0.35: a grid"])
    keys.press("Enter")
    expect(in_use).to_have_accessible_name(re.compile("at ε = 0.35, δ = 0.35$"))
    visitor.settle()
    expect(in_use).to_be_focused()
    visitor.main.get_by_text("From what I can allow").click()
    visitor.press("Use ε = 0.05 and δ = 0.1")
    visitor.go("Schedule")
    visitor.sees("10% more than the stated")
    visitor.sees("At least 95%")


def test_a_stopped_sweep_keeps_what_it_has(arrive):
    visitor = arrive(link_to(lattice(14), "design"))
    visitor.page.get_by_test_id("stTopNavLink").filter(has_text="Trade-offs").last.click()
    expect(visitor.main).to_contain_text(re.compile(r"[1-9]\d* of 36 solves"))
    visitor.main.get_by_text("Stop", exact=True).click()
    visitor.settle()
    done = int(re.search(r"(\d+) of 36 solves", visitor.main.inner_text())[1])
    assert visitor.download("Sweep CSV").count(b"\n") == 1 + done > 1


def test_the_suggested_sensor_gives_the_gain_that_was_shown(arrive):
    visitor = arrive()
    visitor.view("What limits this network?")
    now, promised = visitor.page.get_by_test_id("stMetricValue").all_inner_texts()
    assert float(promised.split()[0]) > float(now.split()[0])
    visitor.press("Add this sensor")
    visitor.view("Race")
    visitor.sees(f"watched for {promised}")


def test_all_methods_and_any_two_on_one_clock(arrive):
    visitor = arrive(link_to("three-sensors", "compare"))
    visitor.main.get_by_text("Run times, guarantees").click()
    table = visitor.page.locator("[data-testid=data-grid-canvas]")
    # That one needs a radio range and has a page of its own.
    for method in METHODS.keys() - {"self-organising"}:
        expect(table).to_contain_text(title_of(method))
    visitor.view("Side by side")
    visitor.choose("focus_right", "Exact solver")
    visitor.sees_the_animation_advance()
    visitor.map.press("End")
    expect(visitor.page.locator(".status")).to_have_text(["Dark after 1", "Dark after 1.5"])


def test_each_shortcut_fails_once_it_is_taken(arrive):
    visitor = arrive(link_to("orchard", "compare", view="simpler", focus={"failure": 1}))
    for name, switch, picture, verdict in [
        ("Partitions", "Use one partition", "1 partition: [1-9]", "rejects it. A sensor is on for"),
        ("Snapping", "Snap without the extra range", "a gap opens", "rejects it. The marked place"),
        ("Covers", "Allow only disjoint covers", "dark after 10 days", "33% is lost"),
    ]:
        if name != "Partitions":
            visitor.main.locator(".st-key-focus_failure").get_by_text(name).click()
        visitor.sees(switch)
        visitor.sees("The verifier accepts it: no gap")
        visitor.settle()
        visitor.main.get_by_text(switch).click()
        visitor.sees(verdict)
        expect(visitor.map).to_have_attribute("aria-label", re.compile(picture))
        visitor.settle()


def test_the_report_plays_with_no_server(arrive, browser, tmp_path):
    case = with_awkward_names(load_sample("nests"))
    with Server() as passing:
        visitor = arrive(link_to(case, "overview"), at=passing)
        (tmp_path / "report.html").write_bytes(visitor.download("Report HTML"))
        assert visitor.download("Animation GIF").startswith(b"GIF")
        visitor.page.close()
    page, requests = browser.new_context(offline=True).new_page(), []
    page.on("request", lambda request: requests.append(request.url))
    page.goto((tmp_path / "report.html").as_uri())
    page.wait_for_function("() => document.querySelector('.player')?.dataset.time > 1")
    expect(page.locator("h1")).to_have_text(case.name)
    expect(page.locator("body")).to_contain_text("Verified by an independent check")
    assert (page.evaluate("window.ran"), len(requests)) == (None, 1)
    page.context.close()


def test_names_stay_text_on_every_page(arrive):
    visitor = arrive(link_to(with_awkward_names(load_sample("three-sensors")), "hardness"))
    views = {"overview": ["limits"], "covers": ["rounds"], "tradeoffs": ["theorem"], "compare": ["pair"]}
    views["plan"] = ["failures"]
    for page in [page for page in PAGES if page != "hardness"]:
        visitor.go(PAGES[page])
        for view in [None, *views.get(page, [])]:
            if view:
                visitor.view(VIEWS[page][view])
            elif visitor.page.get_by_role("button", name="Why it works").count():
                visitor.press("Why it works")
            expect(visitor.page.locator("img[src=x], b:text-is('m'), a[href=b], .katex")).to_have_count(0)
            visitor.page.keyboard.press("Escape")
    expect(visitor.control("range")).to_contain_text("*<b>m</b>*")
    assert visitor.page.evaluate("window.ran") is None
