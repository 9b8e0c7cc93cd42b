import io

from PIL import Image
from playwright.sync_api import expect

from pages.ui.navigation import PAGES
from snlp_core.lessons.exercises import ByHand, CountTheSquares, FindTheBottleneck, MeetTheGuarantee
from snlp_core.lessons.hardness import NAMES, puzzle
from tests.browser.driver import link_to


def pill(visitor, name):
    visitor.page.locator(".st-key-notes").get_by_text(name, exact=True).click()
    visitor.settle()


def test_the_lit_step_and_the_lemma_with_this_scenarios_numbers(arrive):
    visitor = arrive(link_to("orchard", "partitions"))
    expect(visitor.page.locator(".algorithm [aria-current]")).to_have_text("3 Cut into squares, k ways")
    visitor.press("Why it works")
    expect(visitor.page.get_by_test_id("stPopoverBody")).to_contain_text("59 × 0.016 = 94%")


def test_dragging_the_sensor_shows_the_slip(arrive):
    visitor = arrive(link_to("orchard", "partitions", view="slip", focus={"x": 4.75, "y": 5.65}, delta=0))
    visitor.sees("Shared in 3 shifts")
    visitor.drag((0.5, 0.5), (0.35, 0.32))
    visitor.sees("Shared in 4 shifts")


def test_hunting_for_a_cheap_cover(arrive):
    visitor, instance = arrive("hardness"), puzzle(1)
    first, *rest = (NAMES[it] for it in instance.covers[0])
    visitor.press(f"Sensor {first}")
    visitor.sees("Not a cover: it misses")
    for name in rest:
        visitor.press(f"Sensor {name}")
    visitor.sees("less than 1. So these prices prove nothing")
    expect(visitor.page.locator(".lp .chosen")).to_have_count(len(NAMES) + 2)
    visitor.page.get_by_label(f"Price of {first}").press("End")
    visitor.sees("which is not less than 1")
    visitor.settle()
    visitor.press("Show the cheapest cover")
    visitor.sees("Raise one of its prices")
    expect(visitor.page.get_by_label(f"Price of {first}")).to_have_value("1")
    visitor.press("Use the best prices")
    visitor.sees(f"no schedule outlasts {instance.best.lifetime:.2f}, and the LP's lasts just that")


def test_building_a_schedule_by_hand(arrive):
    visitor, exercise = arrive(link_to("orchard", "schedule", view="exercise")), ByHand.of(1)
    names = [exercise.scenario.ids[it] for it in max(exercise.best.covers, key=len)]
    pill(visitor, names[0])
    visitor.press("Run it")
    expect(visitor.page.locator(".legend")).to_contain_text("Not watched")
    for name in names[1:]:
        pill(visitor, name)
    visitor.press("Run it")
    visitor.sees(f"It lasts 1, which is {1 / exercise.best.lifetime:.0%} of the optimum")


def test_a_wrong_bottleneck_is_shown_on_the_map(arrive):
    visitor = arrive(link_to("orchard", "covers", view="exercise", focus={"seed": 3}))
    right = FindTheBottleneck.of(3).problem.bottleneck
    pill(visitor, f"T{(right + 1) % 6 + 1}")
    visitor.sees("Not that one")
    expect(visitor.page.locator(".legend")).to_contain_text("Watches the bottleneck")
    pill(visitor, f"T{right + 1}")
    visitor.sees("Right.")


def test_counting_squares(arrive):
    visitor, exercise = arrive(link_to("orchard", "partitions", view="exercise")), CountTheSquares.of(1)
    pill(visitor, str(exercise.stages.uses_of(0)[exercise.shift]))
    visitor.sees("Right: its disc reaches")
    visitor.type_in("focus_seed", 2)
    expect(visitor.page.locator(".legend")).not_to_contain_text("Square served")


def test_choosing_epsilon_and_delta(arrive):
    visitor, exercise = arrive(link_to("orchard", "tradeoffs", view="exercise")), MeetTheGuarantee.of(1)
    visitor.press("Check")
    visitor.sees("δ is too large")
    visitor.type_in("answer_epsilon", round(1 - exercise.fraction, 2))
    visitor.type_in("answer_delta", round(exercise.allowed / exercise.scenario.range - 1, 2))
    visitor.press("Check")
    visitor.sees("Right:")


def test_presenting_by_clicker(arrive):
    visitor = arrive(link_to("orchard", "snap"))
    small = visitor.map.bounding_box()["width"]
    visitor.press("Present")
    expect(visitor.page.get_by_test_id("stSidebar")).to_be_hidden()
    assert visitor.map.bounding_box()["width"] > 1.6 * small
    for key, shown in [
        ("PageDown", "Shift 3 of 50:"),
        ("ArrowRight", "Shift 4 of 50:"),
        ("PageUp", "Shift 3 of 50:"),
        ("ArrowLeft", "Snap every sensor"),
    ]:
        visitor.page.keyboard.press(key)
        visitor.sees(shown)
        visitor.settle()
    visitor.page.keyboard.press("Escape")
    expect(visitor.page.get_by_test_id("stSidebar")).to_be_visible()


def test_a_map_saves_as_a_picture(arrive):
    picture = Image.open(io.BytesIO(arrive("snap").picture("Map as PNG")))
    assert picture.width == 1920
    assert len(picture.getcolors(10**6)) > 500


def test_nothing_overflows_a_dark_phone(arrive):
    phone = {"viewport": {"width": 390, "height": 844}, "color_scheme": "dark"}
    visitor = arrive(link_to("three-sensors", "overview"), **phone)
    expect(visitor.page.locator(".map-buttons button").first).to_have_css(
        "background-color", "rgb(21, 26, 35)"
    )
    for name in [*list(PAGES.values())[1:], None]:
        assert visitor.main.evaluate("main => main.scrollWidth") <= 390
        views = visitor.main.locator(".st-key-heading .stButtonGroup button")
        right_edges = views.evaluate_all("all => all.map(it => it.getBoundingClientRect().right)")
        assert max(right_edges, default=0) <= 390
        assert visitor.main.locator(".sweep, canvas.map, .js-plotly-plot").first.bounding_box()["width"] > 330
        if name:
            visitor.page.get_by_role("link", name=f"Next: {name}").click()
            expect(visitor.page).to_have_title(f"{name} · SNLP Explorer")
            visitor.settle()
