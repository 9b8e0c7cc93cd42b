from playwright.sync_api import expect

from pages.ui.navigation import PAGES
from snlp_core.lessons.tour import STOPS
from tests.browser.driver import link_to


def sees_stop(visitor, place):
    expect(visitor.page.locator(".st-key-tour")).to_contain_text(f"{place + 1} of {len(STOPS)}.")
    expect(visitor.page).to_have_title(f"{PAGES[STOPS[place].page]} · SNLP Explorer")
    visitor.settle()


def test_the_tour_runs_by_mouse_and_clicker_and_ends_on_the_drawing(arrive):
    visitor = arrive(link_to("orchard", "design"))
    drawn = visitor.draw_three()
    visitor.go("Overview")
    visitor.press("Take the tour")
    for place, stop in enumerate(STOPS[:-1]):
        sees_stop(visitor, place)
        visitor.sees(stop.words)
        if stop.view not in ("prices", "simpler"):  # These have instances of their own.
            assert visitor.open_site() == "Meadow"
        box = visitor.first_picture_box()
        assert box["y"] + box["height"] <= 768
        if place % 2:
            visitor.page.keyboard.press("PageDown")
        else:
            visitor.press("Next")
    sees_stop(visitor, len(STOPS) - 1)
    visitor.press("Done")
    expect(visitor.page.locator(".st-key-tour")).to_have_count(0)
    assert visitor.saved_scenario() == drawn
    visitor.go("Partitions")
    expect(visitor.page.get_by_test_id("stSidebar")).to_contain_text("k = 50")


def test_a_tour_that_is_left_gives_back_what_was_open(arrive):
    visitor = arrive()
    visitor.choose("scenario", "Three sensors")
    visitor.press("Take the tour")
    visitor.page.keyboard.press("ArrowRight")
    sees_stop(visitor, 1)
    visitor.go("Design")
    visitor.press("Go back to it")
    visitor.reload()
    sees_stop(visitor, 1)
    visitor.page.keyboard.press("Escape")
    expect(visitor.box("scenario")).to_have_value("Three sensors")
