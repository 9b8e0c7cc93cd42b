"""A seeded walk that clicks and presses keys without waiting for the page."""

import random
from contextlib import suppress

import pytest
from playwright.sync_api import Error, expect

from pages.ui.navigation import PAGES
from snlp_core.files.stored.samples import SAMPLES, load_sample
from tests.browser.driver import UNDER_MORE
from tests.browser.line import Line

STEPS, STEPS_BETWEEN_CHECKS = 60, 10
GLANCE = 400  # milliseconds. What is not there by then is passed over.
SAMPLES_VISITED = ("three-sensors", "nests", "orchard")
BUTTONS = (
    "Start with a blank page",
    "Take the tour",
    "Present",
    "Undo",
    "Redo",
    "Add this sensor",
    "Next",
    "End",
)
KEYS = ("ArrowRight", "PageDown", "ArrowRight", "ArrowLeft", "Space", "Escape", "Control+z")
# A traceback that the next run replaces counts too.
WATCH_FOR_TRACEBACKS = """new MutationObserver(() => {
    const found = document.querySelector("[data-testid=stException]");
    if (found) reportError(new Error(found.textContent));
}).observe(document, { childList: true, subtree: true })"""


def act(visitor, chance):
    page = visitor.page

    def click(locator):
        locator.click(timeout=GLANCE, no_wait_after=True)

    def choose_a_site():
        click(visitor.box("scenario"))
        names = [*(SAMPLES[key] for key in SAMPLES_VISITED), "copy", "Site"]
        click(page.get_by_role("option", name=chance.choice(names)).first)

    def turn_to_a_page():
        names = [name for name in PAGES.values() if name not in UNDER_MORE]
        click(page.get_by_role("link", name=chance.choice([*names, "Design", "Design"]), exact=True).last)

    def click_the_map():
        box = visitor.map.bounding_box(timeout=GLANCE)
        for _ in range(chance.randint(1, 3) if box else 0):
            page.mouse.click(
                *(
                    box[at] + chance.uniform(0.2, 0.8) * box[side]
                    for at, side in (("x", "width"), ("y", "height"))
                )
            )

    def press_keys():
        key = chance.choice(KEYS)
        for _ in range(chance.randint(1, 4)):
            page.keyboard.press(key)

    def type_a_range():
        box = visitor.box("range")
        box.fill(f"{1.1 * float(box.input_value(timeout=GLANCE)):.3g}", timeout=GLANCE)

    actions = {
        choose_a_site: 3,
        turn_to_a_page: 4,
        click_the_map: 4,
        press_keys: 4,
        type_a_range: 2,
        (lambda: click(page.get_by_role("button", name=chance.choice(BUTTONS)).first)): 5,
        (lambda: click(page.locator(".st-key-heading [role=radio]").nth(chance.randrange(2)))): 2,
        (lambda: page.reload(wait_until="commit")): 0.5,
        (lambda: page.evaluate("location.pathname.length > 1 && history.length > 3 && history.back()")): 0.5,
    }
    with suppress(Error):
        chance.choices(list(actions), list(actions.values()))[0]()
    page.wait_for_timeout(chance.choice([0, 0, 60, 150, 300]))


def sees_the_named_site_on_the_map(visitor):
    """A sample's map is the sample's. Any other site's is the one that its file holds, under that name."""
    page = visitor.page
    expect(visitor.main.locator("h3").first).to_be_visible()
    for _ in range(3):  # A list, the tour and a presentation each take one.
        page.keyboard.press("Escape")
        visitor.settle()
    visitor.go("Design")
    visitor.view("Draw")
    name, saved, shown = (
        visitor.open_site(),
        visitor.saved_scenario(),
        int(page.locator(".editor").get_attribute("data-sensors")),
    )
    assert (saved["name"], len(saved["sensors"])) == (name, shown)
    for key in (key for key, title in SAMPLES.items() if title == name):
        assert (shown, saved["range"]) == (len(load_sample(key).ids), load_sample(key).range)
    return {*visitor.sites_listed()}


@pytest.mark.parametrize(("seed", "delay"), [(1, 0), (2, 0.15)])
def test_it_meets_no_traceback_loses_no_site_and_the_name_matches_the_map(arrive, server, seed, delay):
    chance, listed = random.Random(seed), set()
    with Line(server, delay) as line:
        visitor = arrive(
            "design", at=line, script=WATCH_FOR_TRACEBACKS, viewport={"width": 1366, "height": 900}
        )
        visitor.draw_three()
        for _ in range(STEPS // STEPS_BETWEEN_CHECKS):
            for _ in range(STEPS_BETWEEN_CHECKS):
                act(visitor, chance)
            before, listed = listed, sees_the_named_site_on_the_map(visitor)
            assert listed >= before | {"Site 1"}
