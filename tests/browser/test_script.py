"""How the widgets' script reaches the browser, and how Streamlit calls it."""

from playwright.sync_api import expect

from snlp_core.views.web import bundle
from tests.browser.driver import link_to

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
