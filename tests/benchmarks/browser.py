"""The app as one visitor sees it, in headless Chromium with no graphics card."""

import re
import shutil
import statistics
import tempfile
import time
from contextlib import contextmanager
from pathlib import Path

from playwright.sync_api import sync_playwright

from snlp_core.analysis.families import field
from snlp_core.files.stored.scenario_file import scenario_text
from tests.benchmarks.measure import Row
from tests.browser.driver import QUIET_CHROMIUM, Server, Visitor, link_to

MOTIONS = {"playing": "no-preference", "paused": "reduce"}
UNTIL_A_NEW_PICTURE = """player => { window.drawn = new Promise((done) => {
    let pressed = 0;
    document.addEventListener("keydown", () => { pressed ||= performance.now(); }, true);
    new MutationObserver((_, observer) => {
        observer.disconnect();
        requestAnimationFrame(() => done(performance.now() - pressed));
    }).observe(player, { attributeFilter: ["data-identity"] });
}); }"""
# The link's click, until the frame after the next page's map has been painted.
UNTIL_THE_NEXT_MAP = """page => { window.drawn = new Promise((done) => {
    let clicked = 0;
    document.addEventListener("click", () => { clicked ||= performance.now(); }, true);
    const isPainted = (host) => {
        const { stage, player } = host.shadowRoot?.querySelector(".stage, .player") ?? {};
        const slide = (stage?.scene ?? player?.panels[0]?.show)?.slide ?? "";
        return slide.startsWith(page) && (stage ?? player.panels[0]).surface.camera.width > 1;
    };
    const look = () => {
        const hosts = [...document.querySelectorAll("[data-testid=stBidiComponentIsolated]")];
        requestAnimationFrame(hosts.some(isPainted) ? () => done(performance.now() - clicked) : look);
    };
    look();
}); }"""
FRAMES_A_SECOND = """player => new Promise((done) => {
    let frames = 0;
    new MutationObserver(() => frames++).observe(player, { attributeFilter: ["data-time"] });
    setTimeout(() => done(frames / 4), 4000);
})"""


@contextmanager
def chromium():
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(
            executable_path=shutil.which("chromium") or shutil.which("chromium-headless-shell"),
            args=QUIET_CHROMIUM,
        )


def rows():
    with chromium() as browser, tempfile.TemporaryDirectory() as folder, Server() as server:
        for seed, (state, motion) in enumerate(MOTIONS.items()):
            yield from _slider(browser, server, field(150, seed), state, motion)
            yield _next(browser, server, field(150, seed), state, motion)
        yield from _sweep(browser, server)
        yield from _animation(browser, server, Path(folder) / "large.json")


def _slider(browser, server, case, state, reduced_motion):
    """Each move comes after a rest. One step is solved ahead by then; a jump of ten takes the round trip."""
    visitor = Visitor(browser, server.url + link_to(case, "schedule"), reduced_motion=reduced_motion)
    visitor.page.wait_for_timeout(2000)  # The server works ahead only once the last visitor has been quiet.
    visitor.slide("delta", "ArrowRight")
    for move, key, rounds, goal in (("one step", "ArrowRight", 6, 100), ("a jump", "PageUp", 3, None)):
        times = []
        for slider in ["delta", "epsilon"] * rounds:
            visitor.page.locator(".player").evaluate(UNTIL_A_NEW_PICTURE)
            visitor.slider(slider).press(key)
            times.append(visitor.page.evaluate("window.drawn"))
            visitor.settle()
        yield _milliseconds(f"From slider to new picture, field(150), {move}, {state}", goal, times)
    visitor.page.context.close()


def _next(browser, server, case, state, reduced_motion):
    visitor = Visitor(browser, server.url + link_to(case, "snap"), reduced_motion=reduced_motion)
    stages = ("partitions", "covers", "schedule")
    times = []
    for _ in range(4):
        for stage in stages:
            visitor.page.evaluate(UNTIL_THE_NEXT_MAP, stage)
            visitor.page.get_by_role("link", name="Next:").click()
            times.append(visitor.page.evaluate("window.drawn"))
            visitor.settle()
        visitor.go("Snap")
    visitor.page.context.close()
    warm = times[len(stages) :]  # In the first round the browser still fetches scripts.
    return _milliseconds(f"Next, from one stage to the following one, field(150), {state}", 300, warm)


def _milliseconds(work, goal, times):
    median = statistics.median(times)
    measured = f"median {median:.0f} ms, from {min(times):.0f} to {max(times):.0f}"
    return Row(work, f"{goal} ms" if goal else "", measured, not goal or median <= goal)


def _sweep(browser, server):
    visitor = Visitor(browser, server.url + link_to("meadow", "tradeoffs"))
    began = time.perf_counter()
    visitor.page.get_by_role("button", name="Open a site where both pay").click()
    # The cheapest cell lasts 27 days on the meadow, and 70 on the dyke.
    cheapest = visitor.main.locator("[data-measure=lifetime] td button").nth(5)
    cheapest.filter(has_text=re.compile("^70")).wait_for()
    first = time.perf_counter() - began
    visitor.settle()
    whole = time.perf_counter() - began
    visitor.page.context.close()
    yield Row(
        "Trade-offs, from opening the long dyke to its first cells", "2 s", f"{first:.1f} s", first <= 2
    )
    yield Row("Trade-offs, the long dyke's whole sweep", "10 s", f"{whole:.1f} s", whole <= 10)


def _animation(browser, server, path):
    path.write_text(scenario_text(field(5000)))
    visitor = Visitor(browser, server.url + link_to("orchard", "design"), reduced_motion="no-preference")
    visitor.page.get_by_role("tab", name="Open and save").click()
    visitor.upload("open_scenario", path)
    for page in ("Schedule", "Overview"):
        visitor.go(page)
        rate = visitor.page.locator(".player").evaluate(FRAMES_A_SECOND)
        yield Row(f"Animation of 5,000 sensors, {page}", "30 frames a second", f"{rate:.0f}", rate >= 30)
