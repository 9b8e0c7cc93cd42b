"""The side bar under a quick hand."""

import pytest
from playwright.sync_api import expect

from tests.browser.driver import link_to


@pytest.mark.parametrize("page", ["", "partitions"])
def test_a_second_click_on_the_way_back_to_epsilon_changes_nothing(arrive, page):
    visitor = arrive(page)
    button = visitor.page.get_by_role("button", name="Let ε decide k").bounding_box()
    for down in (0.75, 0.1, 0.75, 0.9):
        visitor.page.mouse.click(button["x"] + 0.6 * button["width"], button["y"] + down * button["height"])
        visitor.settle()
        expect(visitor.page.locator(".stSidebar")).to_contain_text("This ε gives k = 50.")


@pytest.mark.parametrize("page", ["", "partitions"])
def test_the_switch_for_k_stays_under_the_pointer(arrive, page):
    visitor = arrive(page)
    more = visitor.page.locator(".stSidebar summary")
    before = more.bounding_box()["y"]
    more.click()
    visitor.page.get_by_text("Set k by hand", exact=True).click()
    expect(more).to_contain_text("More settings")
    visitor.settle()
    assert more.bounding_box()["y"] == pytest.approx(before, abs=3)


def test_the_link_shows_whole_below_a_long_side_bar(arrive):
    visitor = arrive("partitions")
    visitor.page.get_by_text("More: k = 4").click()
    visitor.press("Link")
    expect(visitor.page.get_by_test_id("stCode")).to_be_in_viewport(ratio=1)


def test_small_hexagons_are_one_click_away(arrive):
    visitor = arrive(link_to("meadow", "beyond", "hexagons"))
    visitor.press("Make the squares small enough to see")
    expect(visitor.page.locator(".stSidebar")).to_contain_text("More: k = 4")
