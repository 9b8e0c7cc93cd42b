"""A site is a document: nothing replaces it, Undo stays inside it, and no edit to it is lost."""

import re

import pytest
from playwright.sync_api import expect
from shapely import box

from snlp_core import make_scenario
from tests.browser.driver import HOLD_REPLIES, SPOTS, link_to
from tests.browser.line import Line
from tests.browser.test_real_sensors import at
from tests.browser.test_tour import sees_stop
from tests.support import CASES

SQUARE = [(0.25, 0.2), (0.5, 0.2), (0.5, 0.5), (0.25, 0.5)]
MORE_SPOTS = [(0.6, 0.6), (0.7, 0.6)]
PLOT = make_scenario([(1, 1), (3, 1), (2, 2)], range=3, batteries=2, area=box(0, 0, 4, 3))


def sees_sensors(visitor, count):
    expect(visitor.page.locator(".editor")).to_have_attribute("data-sensors", str(count))
    visitor.settle()
    assert len(visitor.saved_scenario()["sensors"]) == count


def test_a_blank_page_and_a_file_open_beside_the_drawing(arrive):
    visitor = arrive("design")
    drawn = visitor.draw_three()
    visitor.press("Start with a blank page")
    visitor.click(*MORE_SPOTS)
    visitor.upload("open_scenario", CASES / "stored" / "release-13de942" / "backdrop.scenario.json")
    visitor.reload()
    assert visitor.sites_listed() == ["Hall", "Site 2", "Site 1"]
    visitor.choose("scenario", "Site 1")
    assert visitor.saved_scenario() == drawn


def test_undo_steps_back_in_this_site_only(arrive):
    visitor = arrive("design")
    visitor.draw_three()
    visitor.reload()
    visitor.press("Undo")
    sees_sensors(visitor, 2)
    visitor.press("Start with a blank page")
    visitor.click(MORE_SPOTS[0])
    for detour, left in (("Site 2", 1), ("Orchard", 0)):
        visitor.choose("scenario", detour)
        visitor.choose("scenario", "Site 1")
        visitor.press("Undo")
        sees_sensors(visitor, left)
    expect(visitor.page.get_by_role("button", name="Undo", exact=True)).to_be_disabled()
    visitor.choose("scenario", "Site 2")
    sees_sensors(visitor, 1)


def test_sensors_placed_while_the_line_is_down_stay(arrive, server):
    with Line(server) as line:
        visitor = arrive("design", at=line)
        visitor.draw_three()
        line.cut()
        app = visitor.page.locator(".stApp")
        expect(app).not_to_have_attribute("data-test-connection-state", "CONNECTED")
        visitor.click(*MORE_SPOTS)
        line.mend()
        visitor.sees("5 sensors")
        visitor.reload()
        sees_sensors(visitor, 5)


def test_a_click_that_the_server_never_heard_outlasts_a_reload(arrive, server):
    with Line(server) as line:
        visitor = arrive("design", at=line)
        visitor.draw_three()
        line.cut()
        visitor.click(MORE_SPOTS[0])
        line.mend()
        visitor.reload()
        sees_sensors(visitor, 4)


def test_a_click_straight_after_typing_a_range_stays_and_so_does_the_range(arrive):
    visitor = arrive("design", script=HOLD_REPLIES)
    visitor.draw_three()
    with visitor.replies_held():
        visitor.box("range").fill("55")
        visitor.click(*MORE_SPOTS)
    visitor.sees("5 sensors")
    assert visitor.saved_scenario()["range"] == 55


def test_a_reload_on_schedule_and_a_click_at_once_show_the_visitors_site(arrive, server):
    with Line(server, delay=0.15) as line:
        visitor = arrive(link_to(PLOT, "design"), at=line)
        visitor.click((0.5, 0.6))
        visitor.sees("4 sensors")
        visitor.go("Schedule")
        visitor.page.reload()
        visitor.view("Timetable")
        expect(visitor.map).to_have_attribute("aria-label", re.compile(r"Sensors: 4\."))
        assert visitor.open_site() == "Untitled"


def test_a_reload_keeps_an_edit_to_a_linked_drawing_and_the_keys_then_undo_it(arrive):
    visitor = arrive(link_to(PLOT, "design"))
    visitor.click((0.5, 0.6))
    visitor.settle()
    visitor.reload()
    expect(visitor.page.locator(".editor")).to_have_attribute("data-sensors", "4")
    visitor.page.keyboard.press("Control+z")
    sees_sensors(visitor, 3)
    assert visitor.sites_listed() == ["Untitled"]


@pytest.mark.parametrize("way", ["next", "tour"])
def test_a_drawing_from_a_link_is_kept(arrive, way):
    visitor = arrive(link_to(PLOT, "overview"))
    if way == "next":
        visitor.page.get_by_role("link", name="Next: Design").click()
    else:
        visitor.press("Take the tour")
        visitor.go("Design")
    visitor.sees("sensors, and the area")
    visitor.settle()
    visitor.reload()
    sees_sensors(visitor, 3)


def test_a_sensor_added_in_the_tour_does_not_keep_it_from_ending_on_the_visitors_site(arrive):
    visitor = arrive("design")
    drawn = visitor.draw_three()
    visitor.go("Overview")
    visitor.press("Take the tour")
    visitor.press("Next")
    sees_stop(visitor, 1)
    visitor.press("Add this sensor")
    for _ in range(15):
        visitor.page.keyboard.press("PageDown")
    visitor.press("Done")
    assert visitor.saved_scenario() == drawn
    assert visitor.sites_listed() == ["Meadow copy", "Site 1"]


def test_a_key_press_that_is_sent_again_from_the_old_page_does_not_turn_the_tour_back(arrive):
    visitor = arrive(script=HOLD_REPLIES)
    visitor.press("Take the tour")
    visitor.press("Next")
    with visitor.replies_held():
        visitor.page.keyboard.press("PageDown")
        visitor.page.wait_for_timeout(2500)  # The unconfirmed letter goes again each second.
    visitor.settle()
    sees_stop(visitor, 2)
    expect(visitor.page).to_have_title("Hardness · SNLP Explorer")


def test_a_browser_that_lags_by_many_pages_can_still_draw_the_one_that_it_comes_back_to(arrive):
    visitor = arrive(script=HOLD_REPLIES)
    visitor.press("Take the tour")
    with visitor.replies_held():
        for key in ["PageDown"] * 5 + ["PageUp"] * 5:
            visitor.page.keyboard.press(key)
            visitor.page.wait_for_timeout(400)  # Only a run that ends ages the browser's cache.
        while visitor.page.evaluate("held.splice(0, 5).map((hear) => hear()).length"):
            visitor.page.wait_for_timeout(20)  # The replies trickle in, as on a slow line.
    visitor.settle()
    sees_stop(visitor, 0)
    expect(visitor.page.get_by_text("Connection error")).to_have_count(0)


@pytest.mark.parametrize("order", [("sensors.csv", "site.geojson"), ("site.geojson", "sensors.csv")])
def test_sensors_and_a_boundary_that_are_imported_in_turn_make_one_site(arrive, order):
    visitor = arrive("design")
    for name in order:
        visitor.view("Import files")
        visitor.upload("upload_files", CASES / "files" / name)
        visitor.press("Use these")
    saved = visitor.saved_scenario()
    assert (len(saved["sensors"]), saved["area"]["type"], len(visitor.sites_listed())) == (4, "Polygon", 1)


def test_the_side_bars_range_is_the_imports_and_leaves_the_open_site_alone(arrive):
    visitor = arrive("design")
    drawn = visitor.draw_three()
    visitor.view("Import files")
    visitor.upload("upload_files", CASES / "files" / "sensors.csv")
    expect(visitor.page.get_by_role("spinbutton", name="ange")).to_have_count(1)
    visitor.type_in("range", 77)
    visitor.press("Use these")
    assert visitor.saved_scenario()["range"] == 77
    visitor.choose("scenario", "Site 1")
    assert visitor.saved_scenario() == drawn


def test_a_target_sets_the_outline_aside_and_it_comes_back(arrive):
    visitor = arrive(link_to(PLOT, "design"))
    area = visitor.saved_scenario()["area"]
    visitor.press("Target")
    visitor.click((0.5, 0.6))
    visitor.sees("Area, not watched")
    visitor.type_in("range", 4)
    visitor.reload()
    visitor.press("Watch the area again")
    assert visitor.saved_scenario()["area"] == area


def test_another_range_keeps_pending_table_edits_and_the_battery_for_new_sensors(arrive):
    visitor = arrive(link_to("three-sensors", "design"))
    visitor.page.get_by_label("Battery", exact=True).fill("7")
    visitor.page.keyboard.press("Enter")
    visitor.type_in("range", 2)
    visitor.click((0.5, 0.5))
    assert visitor.saved_scenario()["sensors"][3]["battery"] == 7
    visitor.view("Table")
    visitor.type_first_battery(77)
    visitor.type_in("range", 3)
    visitor.press("Apply the tables")
    visitor.view("Draw")
    saved = visitor.saved_scenario()
    assert (saved["range"], saved["sensors"][0]["battery"]) == (3, 77)


def test_a_site_forgotten_in_one_tab_is_forgotten_in_the_other(arrive):
    first = arrive("design")
    first.draw_three()
    second = arrive("design", beside=first)
    second.press("Forget this site")
    second.press("Forget it")
    first.sees("240 sensors")
    for tab in (first, second):
        tab.reload()
        assert tab.sites_listed() == []


def test_a_room_is_traced_a_pixel_off_and_can_be_watched(arrive):
    visitor = arrive("design")
    visitor.press("Start with a blank page")
    visitor.click((0.37, 0.35))
    visitor.type_in("range", 200)
    visitor.page.get_by_text("Real sensors").click()
    visitor.press("Wall")
    visitor.click(*SQUARE, SQUARE[0])
    visitor.press("Area")
    for spot in [*SQUARE, SQUARE[0]]:
        left, top = visitor.spot(*spot)
        visitor.page.mouse.click(left - 1, top - 1)
    visitor.sees("A closed wall makes a solid building")
    visitor.press("Make it a room, with walls only")
    visitor.sees("1 sensor, and the area is within reach")
    saved = visitor.saved_scenario()
    (wall,) = saved["obstacles"]["geometries"]
    assert sorted(wall["coordinates"]) == sorted(saved["area"]["coordinates"][0])


def test_radio_comes_back_with_its_sinks(arrive):
    radio = {"sinks": [(0, 0), (4, 3)], "range": 2.5, "send": 0.5}
    visitor = arrive(link_to(make_scenario([(1, 1)], range=3, targets=[(2, 2)], radio=radio), "design"))
    before = visitor.saved_scenario()
    for _ in range(2):
        visitor.main.get_by_text("Radio", exact=True).click()
        visitor.settle()
    assert visitor.saved_scenario() == before


def test_a_point_in_the_hand_is_not_dropped_by_the_servers_answer(arrive):
    visitor = arrive(link_to(PLOT, "design"), script=HOLD_REPLIES)
    mouse = visitor.page.mouse
    with visitor.replies_held():
        visitor.type_in("range", 4, settled=False)
        mouse.move(*at(visitor, 1, 1))
        mouse.down()
        mouse.move(*at(visitor, 1, 2), steps=3)
    visitor.settle()
    mouse.up()
    saved = visitor.saved_scenario()
    assert (saved["range"], saved["sensors"][0]["y"]) == (4, pytest.approx(2, abs=0.05))


def test_a_click_on_a_page_that_lags_goes_to_the_site_that_it_showed(arrive):
    visitor = arrive(link_to("orchard", "design"), script=HOLD_REPLIES)
    with visitor.replies_held():
        visitor.choose("scenario", "Three sensors", settled=False)
        visitor.page.wait_for_function("window.held.length > 30")
        visitor.click(SPOTS[0])
    saved = visitor.saved_scenario()
    assert (len(saved["sensors"]), saved["range"], saved.get("units")) == (3, 1, None)
    visitor.choose("scenario", "Orchard copy")
    assert len(visitor.saved_scenario()["sensors"]) == 91
