"""The offline lesson: made once with the app's button, and then opened from disk with no network."""

import re
from html import escape

import pytest
from playwright.sync_api import expect

from snlp_core.lessons.exercises import ByHand, FindTheBottleneck
from tests.browser.driver import Visitor
from tests.browser.test_accessibility import AXE

PICTURE = """root => {
    const { key, slide, plays, clickable, startAt, sliders, dial, ...picture } =
        root.stage?.scene ?? root.player.panels[0].show;
    return { ...picture, snapped: dial?.stops[dial.stop] };
}"""


@pytest.fixture(scope="module")
def app(browser, server):
    visitor = Visitor(browser, server.url)
    yield visitor
    visitor.page.context.close()
    assert visitor.trouble == []


@pytest.fixture(scope="module")
def file(app, tmp_path_factory):
    expect(app.page.get_by_role("button", name="Make an offline lesson")).to_have_count(0)
    app.press("Link")
    app.page.get_by_role("button", name="Make an offline lesson").click()
    expect(app.page.get_by_role("button", name="Save lesson.html")).to_be_visible(timeout=240_000)
    path = tmp_path_factory.mktemp("lesson") / "lesson.html"
    path.write_bytes(app.download("Save lesson.html"))
    app.page.keyboard.press("Escape")
    return path


@pytest.fixture
def page(browser, file):
    """Any script error, breach of the file's own policy or request for another file fails the test."""
    context = browser.new_context(
        offline=True, viewport={"width": 1366, "height": 768}, reduced_motion="reduce"
    )
    page = context.new_page()
    trouble = []
    page.on("pageerror", lambda error: trouble.append(str(error)))
    page.on("console", lambda message: message.type == "error" and trouble.append(message.text))
    page.on("request", lambda it: it.url.startswith(file.parent.as_uri()) or trouble.append(it.url))
    page.goto(file.as_uri())
    is_at(page, "tour/1")
    yield page
    context.close()
    assert trouble == []


def is_at(page, address):
    expect(page.locator("#lesson")).to_have_attribute("data-step", address)


def go(page, address):
    page.evaluate("address => { location.hash = address; }", address)
    is_at(page, address.partition("?")[0])


def press(page, name):
    page.locator("#work").get_by_role("button", name=name, exact=True).click()


def test_leaving_the_page_stops_the_making_and_says_so(arrive):
    visitor = arrive()
    visitor.choose("scenario", "Orchard")
    visitor.press("Link")
    visitor.page.get_by_role("button", name="Make an offline lesson").click()
    expect(visitor.page.get_by_role("button", name="keep this panel open")).to_be_visible()
    visitor.go("Schedule")
    expect(visitor.page.get_by_text("The offline lesson was stopped")).to_be_visible()


def test_a_clicker_pages_through_it_and_every_step_has_an_address(page, file):
    steps = page.evaluate("document.getElementById('lesson').lesson.steps.map((it) => it.address)")
    chapters = {step.partition("/")[0] for step in steps}
    assert chapters == {"tour", "snap", "partitions", "covers", "schedule", "tradeoffs", "exercises"}
    for number, step in enumerate(steps[1:]):
        page.keyboard.press(["PageDown", "ArrowRight"][number % 2])
        is_at(page, step)
        assert page.url.endswith(f"#{step}?k=4&delta=0.6")
        expect(page.locator("#picture :is(canvas.map, table, ol)").first).to_be_visible()
    page.keyboard.press("PageUp")
    page.go_back()
    is_at(page, steps[-1])

    go(page, "schedule/play")
    page.get_by_role("slider", name="ε").fill("2")
    page.get_by_role("slider", name="δ").fill("2")
    page.reload()
    assert page.url.endswith("#schedule/play?epsilon=0.2&delta=0.2")
    expect(page.locator("#notes")).to_contain_text("The 50 partitions run in turn")
    expect(page.locator("#settings")).to_contain_text("solved in advance")
    go(page, "tradeoffs/heat")
    page.locator("[data-measure=lifetime] td button").first.click()
    expect(page).to_have_url(re.compile(r"heat\?epsilon=0.05&delta=1$"))
    go(page, "schedule/play?epsilon=0.3&delta=0.25")
    assert page.url.endswith("#schedule/play?epsilon=0.35&delta=0.2")
    page.goto(f"{file.as_uri()}#nowhere?k=x")
    is_at(page, "tour/1")


def test_exercises_mark_wrong_and_right_answers(page):
    exercise = FindTheBottleneck.of(2)
    right = int(exercise.problem.bottleneck)
    mark = page.locator(".mark")
    go(page, "exercises/bottleneck?choice=2")
    for target, kind in (((right + 1) % 6, "wrong"), (right, "right")):
        press(page, f"T{target + 1}")
        expect(mark).to_have_text(exercise.mark(target).why)
        expect(mark).to_have_class(f"mark {kind}")

    go(page, "exercises/guarantee")
    expect(page.locator("#notes")).to_contain_text("rated for 60 m and may be pushed to 78 m")
    for epsilon, words in (("0.25", "ε is too large"), ("0.15", "Right: 85% is guaranteed at 78 m")):
        for group, value in (("ε", epsilon), ("δ", "0.3")):
            page.get_by_role("group", name=group).get_by_role("button", name=value, exact=True).click()
        press(page, "Check")
        expect(mark).to_contain_text(words)

    go(page, "exercises/by-hand")
    for name in ("A", "Run it for 1"):
        press(page, name)
    expect(mark).to_contain_text("leaves the marked target unwatched")
    press(page, "Start again")
    best = ByHand.of(1).best
    for cover, time in zip(best.covers, best.durations, strict=True):
        for name in [*("ABCDEF"[it] for it in cover), "Run it for 1"] * round(time):
            press(page, name)
    expect(mark).to_contain_text("100% of the optimum")


def test_its_pictures_and_figures_are_the_app_s(page, app):
    for title, address in {
        "Snap": "snap/grid",
        "Partitions": "partitions/shifts",
        "Covers": "covers/squares",
        "Schedule": "schedule/play",
    }.items():
        app.go(title)
        go(page, address)
        in_the_app = app.page.locator(".snlp:is(.stage, .player)").evaluate(PICTURE)
        assert page.locator("#picture .snlp").evaluate(PICTURE) == in_the_app
        expect(page.locator("#notes dd")).to_have_text(
            app.page.get_by_test_id("stMetricValue").all_inner_texts()
        )
        app.sees(page.locator(".notice").inner_text())


def test_axe_finds_nothing(page):
    if not AXE.exists():
        pytest.skip("axe-core is missing: run `make axe`")
    page.add_script_tag(path=AXE)
    faults = []
    for theme, addresses in {
        "dark": ["tour/1", "tour/3", "tour/16", "snap/why", "tradeoffs/heat", "exercises/by-hand"],
        "light": ["tour/17", "covers/covers", "schedule/play", "tradeoffs/heat"],
    }.items():
        page.emulate_media(color_scheme=theme)
        for address in addresses:
            go(page, address)
            found = page.evaluate("async () => (await axe.run({ resultTypes: ['violations'] })).violations")
            faults += [(address, rule["id"], node["html"]) for rule in found for node in rule["nodes"]]
    assert faults == []


def test_it_works_in_a_sandboxed_frame_of_a_phone_s_width(page, file):
    host = file.with_name("course.html")
    source = escape(file.read_text(encoding="utf-8"))
    frame = f'<iframe sandbox="allow-scripts" width="390" height="700" srcdoc="{source}"></iframe>'
    host.write_text(f'<meta charset="utf-8">{frame}', encoding="utf-8")
    page.goto(host.as_uri())
    inside = page.frame_locator("iframe")
    inside.get_by_role("link", name="Partitions").click()
    inside.get_by_role("link", name="Next").click()
    expect(inside.locator("#notes")).to_contain_text("Lemma 2.")
    assert inside.locator("html").evaluate("root => root.scrollWidth <= root.clientWidth")


def test_a_short_screen_shows_the_whole_picture(page):
    page.set_viewport_size({"width": 844, "height": 390})
    for address in ("tour/1", "snap/grid", "schedule/play", "exercises/squares"):
        go(page, address)
        picture = page.locator("#picture .snlp").bounding_box()
        assert picture["y"] + picture["height"] <= page.locator(".pager").bounding_box()["y"]
        assert page.locator("canvas.map").first.bounding_box()["height"] > 130
    go(page, "tradeoffs/heat")
    figures = page.locator(".sweep .figures").bounding_box()
    assert figures["y"] + figures["height"] <= page.locator(".sweep .scale").first.bounding_box()["y"]


def test_printed_it_has_a_page_with_a_figure_for_each_stage(page):
    page.evaluate("dispatchEvent(new Event('beforeprint'))")
    tones = """canvas => new Set(new Uint32Array(
        canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height).data.buffer)).size"""
    sheets = page.locator("#handout section").all()
    assert [sheet.locator("canvas.map").first.evaluate(tones) > 20 for sheet in sheets] == [True] * 5
    printed = page.pdf(format="Letter", landscape=True, prefer_css_page_size=True)
    assert len(re.findall(rb"/Type\s*/Page\b", printed)) == 6
    expect(page.locator("#handout")).to_be_hidden()
