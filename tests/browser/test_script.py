"""How the widgets' script reaches the browser, and how Streamlit calls it."""

from playwright.sync_api import expect

from snlp_core.views.web import bundle
from tests.browser.driver import Server, link_to
from tests.browser.test_backdrop import add_picture, red_on
from tests.pictures import encoded, flag

COUNT_THE_BYTES = """window.received = 0;
performance.setResourceTimingBufferSize(10000);
window.WebSocket = class extends WebSocket {
    constructor(...given) {
        super(...given);
        this.addEventListener("message", ({ data }) => { window.received += data.byteLength ?? data.size; });
    }
};"""
FETCHED = """performance.getEntriesByType("resource").filter((it) => it.name.match("media/[0-9a-f]{8}"))"""
TWO_CALLS_AT_ONCE = f"""async () => {{
    const mount = (await import({FETCHED}[0].name)).default;
    const parentElement = document.body.appendChild(document.createElement("div"));
    const data = {{ ...window.shownScene, key: "other" }};
    const [overtaken, latest] = [mount({{ parentElement, data }}), mount({{ parentElement, data }})];
    overtaken();
    const left = parentElement.childElementCount;
    latest();
    return [left, parentElement.childElementCount];
}}"""


def test_it_is_fetched_once_and_outlives_a_call_that_was_overtaken(arrive):
    visitor = arrive(link_to("orchard", "schedule"), script=COUNT_THE_BYTES)
    player, before = visitor.page.locator(".player"), visitor.page.evaluate("window.received")
    identity = player.get_attribute("data-identity")
    visitor.slide("epsilon", "ArrowRight")
    expect(player).not_to_have_attribute("data-identity", identity)
    assert 0 < visitor.page.evaluate("window.received") - before < len(bundle.script())
    assert visitor.page.evaluate(f"{FETCHED}.length") == 1
    player.evaluate("root => { window.shownScene = root.player.panels[0].show; }")
    assert visitor.page.evaluate(TWO_CALLS_AT_ONCE) == [1, 0]


class ServerWithChangedInternals(Server):
    """Streamlit's own calls to add a media file work, and those from the app's code do not."""

    launch = (
        "-c",
        """import runpy, sys
from streamlit.runtime.media_file_manager import MediaFileManager
add = MediaFileManager.add
def for_streamlit_alone(*given, **named):
    if not sys._getframe(1).f_globals["__name__"].startswith("streamlit."):
        raise TypeError("add() has changed")
    return add(*given, **named)
MediaFileManager.add = for_streamlit_alone
runpy.run_module("snlp_core", run_name="__main__")""",
    )


def test_without_media_files_a_click_reaches_the_server_and_a_picture_the_map(arrive):
    with ServerWithChangedInternals() as server:
        visitor = arrive("design", at=server)
        visitor.press("Start with a blank page")
        visitor.press("Sensor")
        visitor.click((0.4, 0.4), (0.6, 0.6))
        visitor.sees("2 sensors")
        add_picture(visitor, "plan.png", encoded(flag()))
        assert max(red_on(visitor.page)) < 0.5
        assert visitor.page.evaluate(f"{FETCHED}.length") == 0
