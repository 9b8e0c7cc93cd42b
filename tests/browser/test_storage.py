"""The sites that the browser keeps: across reloads, restarts, tabs and a full store."""

import json

import pytest
from playwright.sync_api import expect

from snlp_core.analysis.families import field
from snlp_core.files.stored.scenario_file import scenario_text
from tests.browser.driver import HOLD_REPLIES, HOLDS_SCRIPTS_BACK, Server, link_to
from tests.support import CASES

STORED = CASES / "stored"
RELEASED = json.loads((STORED / "release-0.1.0" / "browser.json").read_text(encoding="utf-8"))
MORE_SPOTS = [(0.6, 0.6), (0.7, 0.6), (0.6, 0.7), (0.7, 0.7)]
WARNING = "storage is full or blocked"
FILL_THE_STORE = """() => {
    for (let size = 1 << 22, text = ""; size; size >>= 1) {
        try {
            localStorage.setItem("filler", text + "x".repeat(size));
            text += "x".repeat(size);
        } catch {}
    }
}"""
BLOCK_THE_STORE = """for (const name of ["localStorage", "sessionStorage"]) {
    Object.defineProperty(window, name, { get() { throw new DOMException("Denied", "SecurityError"); } });
}"""


def add(visitor, spots):
    """A run that the storage's report began may end just after the clicks, so wait for their own answer."""
    before = int(visitor.page.locator(".editor").get_attribute("data-sensors"))
    visitor.click(*spots)
    visitor.sees(f"{before + len(spots)} sensor")
    return visitor.saved_scenario()


def plant(visitor, storage, session=None):
    """The browser then holds just this, as when an earlier release was the last that it opened."""
    visitor.page.evaluate(
        """([storage, session]) => {
            for (const [store, items] of [[localStorage, storage], [sessionStorage, session]]) {
                store.clear();
                Object.assign(store, items);
            }
        }""",
        [storage, session or {}],
    )
    visitor.reload()


def test_a_reload_and_a_restart_keep_the_drawing(arrive):
    with Server() as server:
        visitor = arrive("design", at=server)
        drawn = visitor.draw_three()
        visitor.page.reload()
        visitor.sees("3 sensors")
    with server:
        visitor.page.reload()
        visitor.sees("3 sensors")
        assert visitor.saved_scenario() == drawn


def test_an_open_tab_survives_a_restart_with_its_latest_click(arrive):
    with Server() as server:
        visitor = arrive("design", at=server)
        drawn, app = visitor.draw_three(), visitor.page.locator(".stApp")
    expect(app).not_to_have_attribute("data-test-connection-state", "CONNECTED")
    with server:
        expect(app).to_have_attribute("data-test-connection-state", "CONNECTED")
        visitor.click((0.35, 0.34))
        visitor.sees("4 sensors")
        assert visitor.saved_scenario()["sensors"][:3] == drawn["sensors"]


def test_a_lesson_leaves_the_drawing_alone_and_visitors_apart(arrive, server):
    visitor, other = arrive("design"), arrive("design")
    drawn = visitor.draw_three()
    visitor.page.goto(server.url + link_to("lake", "design"))
    visitor.sees("130 sensors")
    visitor.settle()
    visitor.choose("scenario", "Site 1")
    assert visitor.saved_scenario() == drawn
    other.page.reload()
    other.sees("240 sensors")


def test_changing_a_sample_does_not_cost_the_drawing(arrive):
    visitor = arrive("design")
    drawn = visitor.draw_three()
    visitor.choose("scenario", "Blind spot")
    visitor.press("Trim to reach")
    visitor.page.reload()
    visitor.sees("is within reach")
    expect(visitor.box("scenario")).to_have_value("Blind spot copy")
    visitor.settle()
    visitor.choose("scenario", "Site 1")
    assert visitor.saved_scenario() == drawn


def test_damaged_storage_gets_a_message_and_is_not_overwritten(arrive):
    visitor = arrive()
    visitor.page.evaluate("localStorage.setItem('snlp-explorer', '7.abc')")
    visitor.page.reload()
    visitor.sees("version 7, which is newer")
    assert visitor.page.evaluate("localStorage.getItem('snlp-explorer')") == "7.abc"


def test_another_tab_follows_the_edits_and_keeps_its_own_settings(arrive):
    first = arrive("design")
    first.draw_three()
    other = arrive("snap", beside=first)
    other.slide("delta", "ArrowRight")
    drawn = add(first, MORE_SPOTS)
    other.sees("of 7")
    first.reload()
    assert (first.saved_scenario(), first.sites_listed()) == (drawn, ["Site 1"])
    other.reload()
    other.sees("of 7")
    expect(other.control("delta")).to_contain_text("0.61")


def test_edits_that_two_tabs_make_to_one_site_at_once_are_both_kept(arrive):
    first = arrive("design", script=HOLD_REPLIES)
    first.draw_three()
    second = arrive("design", beside=first)
    with first.replies_held():
        first.click(MORE_SPOTS[0])
        first.page.wait_for_function("window.held.length > 30")
        theirs = add(second, MORE_SPOTS[1:])
    expect(first.box("scenario")).to_have_value("Site 1 (2)")
    first.settle()
    first.reload()
    assert (len(first.saved_scenario()["sensors"]), first.sites_listed()) == (4, ["Site 1 (2)", "Site 1"])
    first.choose("scenario", "Site 1")
    assert first.saved_scenario() == theirs


def test_a_click_in_a_tab_that_outlived_its_server_joins_the_other_tabs_edits(arrive):
    with Server() as server:
        first = arrive("design", at=server)
        first.draw_three()
        other = arrive("design", at=server, beside=first)
        drawn, app = add(first, MORE_SPOTS), other.page.locator(".stApp")
    expect(app).not_to_have_attribute("data-test-connection-state", "CONNECTED")
    first.page.close()
    with server:
        expect(app).to_have_attribute("data-test-connection-state", "CONNECTED")
        other.click((0.35, 0.34))
        other.sees("8 sensors")
        other.settle()
        other.reload()
        assert (other.saved_scenario()["sensors"][:7], other.sites_listed()) == (drawn["sensors"], ["Site 1"])


@pytest.mark.parametrize("path", sorted(STORED.glob("release-*/browser.json")), ids=lambda it: it.parent.name)
def test_what_a_release_stored_opens_whole_and_outlasts_an_edit(arrive, path):
    released, visitor = json.loads(path.read_text(encoding="utf-8")), arrive("design")
    earlier = released["earlier"] if isinstance(released["earlier"], list) else [released["earlier"]]
    plant(visitor, released["storage"], released.get("session"))
    assert visitor.saved_scenario() == released["own"]
    edited, name = add(visitor, MORE_SPOTS[:1]), visitor.open_site()
    visitor.reload()
    assert visitor.saved_scenario() == edited
    others = []
    for other in [it for it in visitor.sites_listed() if it != name]:
        visitor.choose("scenario", other)
        others.append(visitor.saved_scenario())
    assert others == earlier
    visitor.go("Snap")
    expect(visitor.control("delta")).to_contain_text(str(released["delta"]))


def test_bad_entries_hide_no_good_one_and_outlast_drawing(arrive):
    visitor = arrive("design")
    good = RELEASED["storage"]["snlp-explorer"].split()[0]
    plant(visitor, {"snlp-explorer": f"7.abc 1.eNpV {good}"})
    assert visitor.saved_scenario() == RELEASED["own"]
    drawn = add(visitor, MORE_SPOTS)
    visitor.reload()
    assert visitor.saved_scenario() == drawn
    visitor.sees("damaged or cut short")
    visitor.press("Forget it")
    visitor.sees("version 7, which is newer")
    assert visitor.download("Save its text") == b"7.abc"
    visitor.press("Leave it")
    assert visitor.page.evaluate("localStorage.getItem('snlp-explorer')") == "7.abc"


def test_a_forgotten_drawing_goes_and_the_others_stay(arrive):
    visitor = arrive("design")
    plant(visitor, RELEASED["storage"])
    visitor.press("Forget this site")
    visitor.press("Forget it")
    visitor.reload()
    assert visitor.sites_listed() == ["Untitled"]
    assert visitor.saved_scenario() == RELEASED["earlier"]


@pytest.mark.parametrize("trouble", ["full", "blocked"])
def test_the_warning_stays_beside_a_button_and_off_the_map(arrive, trouble):
    visitor = arrive("design", script=BLOCK_THE_STORE if trouble == "blocked" else None)
    if trouble == "full":
        visitor.page.evaluate(FILL_THE_STORE)
    expect(visitor.main).not_to_contain_text(WARNING)
    visitor.press("Start with a blank page")
    visitor.sees(WARNING)
    visitor.settle()
    drawn = add(visitor, MORE_SPOTS)
    assert (len(drawn["sensors"]), drawn["name"]) == (4, "Site 1")
    visitor.type_in("range", 41)
    drawn["range"] = 41
    visitor.sees(WARNING)
    notice, picture = (
        visitor.page.locator(".st-key-notice_unstored").bounding_box(),
        visitor.map.bounding_box(),
    )
    assert notice["y"] + notice["height"] <= picture["y"]
    assert picture["y"] + picture["height"] <= 768
    visitor.choose("scenario", "Three sensors")
    visitor.go("Snap")
    visitor.sees(WARNING)
    assert json.loads(visitor.download("Save Site 1 as a file")) == drawn


def test_the_warning_goes_once_there_is_room(arrive):
    visitor = arrive("design")
    visitor.draw_three()
    visitor.page.evaluate(FILL_THE_STORE)
    drawn = add(visitor, MORE_SPOTS)
    visitor.sees(WARNING)
    arrive("design", beside=visitor).sees("3 sensors")
    visitor.page.evaluate("localStorage.removeItem('filler')")
    expect(visitor.main).not_to_contain_text(WARNING)
    visitor.reload()
    assert visitor.saved_scenario() == drawn


def test_a_setting_sends_no_drawing_either_way(arrive, tmp_path):
    (tmp_path / "large.json").write_text(scenario_text(field(300)), encoding="utf-8")
    visitor, frames = arrive("design"), []
    visitor.page.get_by_role("tab", name="Open and save").click()
    visitor.upload("open_scenario", tmp_path / "large.json")
    stored = max(visitor.page.evaluate("Object.values(localStorage)"), key=len)
    excerpt = stored[100:200].encode()

    def listen(socket):
        for event in ("framesent", "framereceived"):
            socket.on(event, lambda frame: frames.append(frame))

    visitor.go("Snap")
    visitor.page.on("websocket", listen)
    visitor.reload()
    assert any(excerpt in frame for frame in frames)
    frames.clear()
    visitor.slide("delta", "ArrowRight")
    assert frames
    assert not any(excerpt in frame for frame in frames)
    assert stored in visitor.page.evaluate("Object.values(localStorage)")


def test_a_text_box_that_loads_late_does_not_empty_the_units(arrive):
    visitor, held = arrive("design", script=HOLDS_SCRIPTS_BACK), []
    drawn = visitor.draw_three()
    visitor.page.route("**/TextInput*.js", lambda request: held.append(request))
    visitor.reload()
    visitor.slide("spread", "ArrowRight")
    assert held
    for request in held:
        request.continue_()
    expect(visitor.page.locator(".st-key-time_unit input")).to_be_attached()
    visitor.slide("spread", "ArrowRight")
    assert visitor.saved_scenario() == drawn
    assert drawn["units"] == {"length": "m", "time": "days"}
