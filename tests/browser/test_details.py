"""Small things that only a browser shows: typed commas, accessible names, cut text and painted pixels."""

import json
import random

import pytest
from playwright.sync_api import expect

from pages.ui.navigation import PAGES
from snlp_core.lessons.exercises import ByHand
from snlp_core.views.web import bundle
from tests.browser.driver import Server, link_to

PHONE = {"width": 390, "height": 844}
SMALL_SCREEN = {"width": 1024, "height": 768}
# "<" stands for Backspace.
TYPED_NUMBERS = {
    "1,000": 1000,
    "2,500": 2500,
    "12,5": 12.5,
    "1,000,000": 1e6,
    "0,125": 0.125,
    "1,000.5": 1000.5,
    "1.500": 1.5,
    ",75": 0.75,
    "2.000,5": 2000.5,
    "3,0000<": 3000,
    "4,500<": 4.5,
    "5,9<000": 5000,
    "6,0<<.250": 6.25,
    "7,000,0<<": 7000,
}


def type_over(box, keys):
    box.select_text()
    for key in keys:
        box.press("Backspace" if key == "<" else key)


def paste_over(box, text):
    box.page.evaluate("text => navigator.clipboard.writeText(text)", text)
    box.select_text()
    box.press("ControlOrMeta+v")


def commit(visitor, how):
    if how == "click":
        visitor.main.locator("h3").first.click()
    else:
        visitor.page.keyboard.press(how)
    visitor.settle()


def range_box(visitor):
    return visitor.page.get_by_role("spinbutton", name="Sensing range")


def comma_note(visitor):
    return visitor.page.locator(".comma-note")


@pytest.mark.parametrize("how", ["Enter", "Tab", "click"])
def test_a_typed_thousand_reaches_the_scenario_from_each_kind_of_box(arrive, how):
    visitor = arrive(link_to("three-sensors", "design"))
    type_over(range_box(visitor), "2,500")
    commit(visitor, how)
    expect(comma_note(visitor)).to_contain_text("2,500 is read as 2500")
    type_over(visitor.page.locator(".editor").get_by_label("Battery"), "1,000")
    commit(visitor, how)
    visitor.click((0.1, 0.5))
    saved = visitor.saved_scenario()
    assert (saved["range"], saved["sensors"][3].get("battery")) == (2500, 1000)


def test_commas_and_corrections_key_by_key(arrive):
    visitor = arrive(link_to("three-sensors", "design"))
    for box in (range_box(visitor), visitor.page.locator(".editor").get_by_label("Battery")):
        read = {}
        for keys in TYPED_NUMBERS:
            type_over(box, keys)
            commit(visitor, "Enter")
            read[keys] = float(box.input_value())
        assert read == TYPED_NUMBERS
        type_over(box, "1,00,000")
        commit(visitor, "Enter")
        expect(comma_note(visitor)).to_contain_text("second separator was left out")


def test_a_pasted_number_is_read_or_visibly_refused(arrive):
    visitor = arrive(link_to("three-sensors", "design"), permissions=["clipboard-read", "clipboard-write"])
    box = range_box(visitor)
    pasted = {"1,000": 1000, "12,5": 12.5, "1,000,000": 1e6, "1,000.5": 1000.5}
    for text, number in pasted.items():
        paste_over(box, text)
        commit(visitor, "Enter")
        assert float(box.input_value()) == number
    paste_over(box, "1,2,3")
    expect(comma_note(visitor)).to_contain_text("“1,2,3” is no clear number")
    assert visitor.saved_scenario()["range"] == 1000.5


def test_run_it_takes_the_duration_just_typed(arrive):
    visitor = arrive(link_to("orchard", "schedule", view="exercise"))
    exercise = ByHand.of(1)
    for sensor in exercise.best.covers[0]:
        visitor.main.get_by_text(exercise.scenario.ids[sensor], exact=True).click()
        visitor.settle()
    box = visitor.page.get_by_role("spinbutton", name="For how long")
    for typed, answer in {"0": "must be from 0.01 to 100, not 0.", "0.125": "It lasts 0.125,"}.items():
        type_over(box, typed)
        visitor.press("Run it")
        visitor.sees(answer)
        expect(box).to_have_value(typed)


@pytest.mark.parametrize(
    ("page", "question"),
    [
        ("partitions", "How many squares"),
        ("covers", "Find the bottleneck:"),
        ("schedule", "Keep every target watched"),
        ("tradeoffs", "These sensors are rated"),
    ],
)
def test_on_a_phone_an_exercise_opens_with_its_question(arrive, page, question):
    visitor = arrive(link_to("orchard", page, view="exercise"), viewport=PHONE)
    asked = visitor.main.get_by_text(question).bounding_box()
    assert asked["y"] + asked["height"] <= visitor.map.bounding_box()["y"] < PHONE["height"] / 2


def test_no_accessible_name_has_a_backslash_or_an_invisible_character(arrive):
    visitor = arrive(link_to("nests", "overview", k=3), viewport={"width": 1600, "height": 900})
    session = visitor.page.context.new_cdp_session(visitor.page)
    names = set()
    for title in PAGES.values():
        visitor.go(title)
        nodes = session.send("Accessibility.getFullAXTree")["nodes"]
        names |= {node["name"]["value"] for node in nodes if "value" in node.get("name", {})}
    assert "Sensing range (m)" in names
    assert [name for name in names if "\\" in name or "\u2060" in name] == []


MARKUP = [
    *["**a**", "*a*", "_a_", "__a__", "a_b_ _c", "`a`", "~~a~~", "~a~", "$a$", "$$a$$", "a\\", "\\*a\\*"],
    *["[a](b)", "x [a](b)", "![a](b)", "x [a][b]", "[a]: b", "[a]", "x [^1]", "x [a [b] c](d)", "- [x] a"],
    *["<b>a</b>", "<!-- a -->", "<5@a.test>", "&lt;", "&#42;a&#42;", "a | b"],
    *["# a", "#", "> a", ">a", "- a", "+ a", "-", "---", "- - -", "===", "1. a", "1) a", "1.", "```a"],
    *["http://a.test", "www.a.test", "(WWW.a.test)", "a@b.test", "mailto:a@b.test"],
    *[":smile:", ":+1:", "1:100:2", "1:100", ":material/home:", ":streamlit:", ":red[a]", ":red", "a:help"],
    *["::a", ":::a", "12:30", "12:30:45", "12:30[a]", "12:30{a}", ':color[a]{foreground="red"}', "a [b]{c}"],
]
PIECES = [*"\\`*_{}[]()<>#+-.!|~$&:;@/=^\"'", " ", " ", "a", "1", "12", "red", "www", "smile", "lt", "http"]
SHOWING_APP = """
import json
import streamlit as st
from pages.ui.text import plain

texts = [plain(text) for text in json.loads({texts!r})]
st.subheader("Texts")
with st.container(key="texts"):
    st.markdown("\\n\\n".join(texts))
    st.markdown("\\n\\n".join(f"**{{text}}** {{text}}: {{text}}." for text in texts))
with st.container(key="labels"):
    for text in texts[:{labels}]:
        st.checkbox(text)
"""


def test_plain_text_shows_as_itself_alone_and_inside_other_markdown(browser, tmp_path):
    chance = random.Random(0)
    jumbles = ("".join(chance.choices(PIECES, k=chance.randint(1, 8))) for _ in range(1500))
    texts = [*MARKUP, *filter(None, (" ".join(text.split()) for text in jumbles))]
    # Streamlit sets these as arrows and dashes, whatever is escaped.
    texts = [text for text in texts if not {"->", "<-", "<->", "--", ">=", "<=", "~="} & {*text.split()}]
    app = tmp_path / "app.py"
    app.write_text(SHOWING_APP.format(texts=json.dumps(texts), labels=len(MARKUP)), encoding="utf-8")
    server = Server()
    options = ("--server.address=127.0.0.1", f"--server.port={server.port}", "--server.headless=true")
    server.launch = ("-m", "streamlit", "run", str(app), *options, "--")
    with server, browser.new_context() as context:
        page = context.new_page()
        page.goto(server.url)
        expect(page.locator(".st-key-labels p")).to_have_count(len(MARKUP))
        expect(page.get_by_test_id("stSkeleton")).to_have_count(0)
        shown = page.locator(".st-key-texts p, .st-key-labels p").evaluate_all(
            """all => all.map(it => [
                it.textContent.replaceAll("\\u2060", ""),
                [...it.querySelectorAll("*")].map(child => child.localName).join(),
            ])"""
        )
    alone = [[text, ""] for text in texts]
    inside = [[f"{text} {text}: {text}.", "strong"] for text in texts]
    assert shown == [*alone, *inside, *alone[: len(MARKUP)]]


@pytest.mark.parametrize(
    ("page", "view"),
    [
        ("overview", "limits"),
        ("snap", "grid"),
        ("snap", "wall"),
        ("partitions", "slip"),
        ("covers", "squares"),
        ("covers", "covers"),
        ("schedule", "play"),
        ("schedule", "timetable"),
        ("beyond", "organise"),
    ],
)
def test_no_figure_is_cut_on_a_small_screen(arrive, page, view):
    visitor = arrive(link_to("meadow", page, view=view, k=4, delta=0.6), viewport=SMALL_SCREEN)
    expect(visitor.page.get_by_test_id("stMetric").first).to_be_visible()
    cut = visitor.page.locator(".stMetric, .stMetric *").evaluate_all(
        "all => all.filter(it => it.scrollWidth > it.clientWidth + 1).map(it => it.textContent)"
    )
    assert cut == []


@pytest.fixture
def canvas(browser):
    """A blank page with the widgets' code, and a `brush` for 400 × 400 pixels around the origin."""
    with browser.new_context() as context:
        page = context.new_page()
        brush = """
            window.widgets = { paintCloseUp, Panel };
            window.newBrush = () => ({
                context: new OffscreenCanvas(400, 400).getContext("2d"),
                camera: new Camera().fit([-2, -2, 2, 2], 400, 400),
                palette: PALETTES.light,
            });"""
        page.add_script_tag(content=bundle.script() + brush, type="module")
        page.wait_for_function("window.newBrush")
        yield page


def test_no_sensor_shows_through_the_label_of_the_close_up(canvas):
    painted = """([xy, top]) => {
        const brush = newBrush();
        widgets.paintCloseUp(brush, [-1, -1, 1, 1], [{ kind: "marks", tone: "sensor", xy, size: 5 }]);
        return [...brush.context.getImageData(275, top, 70, 16).data];
    }"""
    crowd = [value / 10 for x in range(-12, 13) for y in range(-12, 13) for value in (x, y)]
    label, below = 272, 330
    assert canvas.evaluate(painted, [crowd, below]) != canvas.evaluate(painted, [[], below])
    assert canvas.evaluate(painted, [crowd, label]) == canvas.evaluate(painted, [[], label])


def test_the_player_shows_a_nearly_empty_awake_sensor_among_full_sleeping_ones(canvas):
    painted = """count => {
        const brush = newBrush();
        const playback = { run: { radius: 1 }, left: [0.1, 1, 1], awake: [1, 0, 0] };
        Object.assign(playback, { isRelay: () => false, isEmpty: () => false, isDead: () => false });
        const show = { sensors: Array(2 * count).fill(0) };
        const panel = Object.create(widgets.Panel.prototype);
        Object.assign(panel, { playback, show, largestBattery: 1 }).paintSensors(brush);
        return [...brush.context.getImageData(197, 197, 6, 6).data];
    }"""
    assert canvas.evaluate(painted, 3) == canvas.evaluate(painted, 1)
