"""Small things that only a browser shows: typed commas, accessible names, cut text and painted pixels."""

import pytest
from playwright.sync_api import expect

from snlp_core.lessons.exercises import ByHand
from tests.browser.driver import link_to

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
