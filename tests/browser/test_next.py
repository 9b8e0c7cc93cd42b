"""A new visitor who presses only Next sees each page's idea, in the data that its picture draws."""

import json
import re

import numpy as np
import pytest
from playwright.sync_api import expect

from snlp_core import solve
from snlp_core.files.stored.samples import load_sample
from snlp_core.paper.snap import snap

MEADOW = load_sample("meadow")
# The stage's layers at each animation frame in which they change, until a picture passes the test.
FILM = """async (root, isLast) => {
  const [film, hasEnded, deadline] = [[], eval(isLast), performance.now() + 60000];
  while (performance.now() < deadline) {
    const { drawn } = root.stage;
    if (drawn !== film.at(-1)) film.push(drawn);
    if (drawn.layers.length && hasEnded(drawn, film)) return JSON.stringify(film);
    await new Promise(requestAnimationFrame);
  }
  throw new Error(`It never came to ${isLast}`);
}"""


@pytest.fixture(scope="module")
def stages():
    return solve(MEADOW, k=4, delta=0.6).stages


def press_next(visitor, name):
    visitor.page.get_by_role("link", name=f"Next: {name}").click()
    expect(visitor.page).to_have_title(f"{name} · SNLP Explorer")
    visitor.settle()


def film_until(visitor, is_last):
    return json.loads(visitor.page.locator(".stage").evaluate(FILM, is_last))


def drawn(visitor):
    """After the next painting."""
    return visitor.page.locator(".stage").evaluate(
        "async root => (await new Promise(requestAnimationFrame), root.stage.drawn.layers)"
    )


def points(layers, label):
    return np.reshape([x for layer in layers if layer.get("label") == label for x in layer["xy"]], (-1, 2))


def texts(layers):
    return [text for layer in layers if layer["kind"] == "labels" and layer["xy"] for text in layer["texts"]]


def says(visitor, pattern):
    expect(visitor.map).to_have_attribute("aria-label", re.compile(pattern))


def sees_sensors_glide_and_merge(visitor, stages):
    snapping = stages.snapping
    says(visitor, f"^240 sensors on {len(snapping.grid_points)} places")
    assert len(snapping.grid_points) <= 0.9 * 240
    has_merged = (
        "picture => picture.layers.some(layer => layer.label?.startsWith('Merged') && layer.xy.length)"
    )
    first_x = "picture.layers.find(layer => layer.label === 'Sensor')?.xy[0]"
    has_glided = f"new Set(film.map(picture => {first_x})).size > 4"
    film = film_until(visitor, f"(picture, film) => ({has_merged})(picture) && {has_glided}")
    film = [picture["layers"] for picture in film if picture["layers"]]
    to_go = np.array([np.abs(points(layers, "Sensor") - snapping.places).max() for layers in film])
    assert ((to_go > 0.01) & (to_go < np.abs(MEADOW.positions - snapping.places).max() - 0.01)).any()
    assert to_go[-1] < 0.01
    pooled = snapping.batteries[np.bincount(snapping.grid_point_of) > 1]
    chosen, *totals = texts(film[-1])
    terms, total = chosen.split(" = ")
    assert sum(map(float, terms.split(" + "))) == float(total)
    assert sorted(map(float, [*totals, total])) == sorted(pooled)


def sees_squares_slide_and_loads_build_up(visitor, stages):
    says(visitor, r"^Shift \d of 4: (6|9|12) squares")
    assert min(len(partition.squares) for partition in stages.partitions) >= 6
    is_sliding = "picture => picture.layers.some(layer => layer.cameFrom && layer.xy[0] % 40)"
    film = film_until(visitor, f"(picture, film) => film.some({is_sliding}) && !({is_sliding})(picture)")
    assert points(film[-1]["layers"], "Cut").tolist() == [[film[-1]["frame"] * MEADOW.range] * 2]
    shift, pies = film[-1]["frame"], [layer for layer in film[-1]["layers"] if layer["kind"] == "pies"]
    loads = sum(stages.squares_served(stages.partition_of(each)) for each in range(shift + 1))
    sites = stages.snapping.frame.outward(stages.snapping.grid_points).round(3)
    shown = {
        tuple(place): round(13 * share, 6)
        for layer in pies
        for place, share in zip(np.reshape(layer["xy"], (-1, 2)), layer["shares"], strict=True)
    }
    assert shown == dict(zip(map(tuple, sites), loads, strict=True))
    far_view = visitor.page.locator(".stage").evaluate("root => root.stage.scene.farView")
    assert far_view["width"] == 50 * MEADOW.range < (far_view["bounds"][2] - far_view["bounds"][0]) / 2


def sees_all_squares_work_until_the_weakest_ends(visitor, stages):
    solved = [stages.solved[square] for square in stages.partitions[0].squares]
    visitor.page.get_by_label("Speed").select_option("4")
    is_at_work = "picture => picture.layers.some(layer => layer.within)"
    film = film_until(visitor, f"(picture, film) => film.some({is_at_work}) && !({is_at_work})(picture)")
    at_work, ended = film[-2]["layers"], film[-1]["layers"]
    assert len({tuple(layer["within"]) for layer in at_work if "within" in layer}) == len(solved) >= 6
    assert texts(ended) == [f"≤ {square.solution.upper_bound:g} days" for square in solved]
    (left,) = [layer["shares"] for layer in ended if layer["kind"] == "pies"]
    spent = [square for square, share in zip(stages.partitions[0].squares, left, strict=True) if not share]
    assert spent == [stages.weakest_square(0)]


def opens_a_square_and_points_at_a_cover(visitor, stages):
    visitor.click((0.25, 0.6))
    says(visitor, "^Cover 1:")
    visitor.settle()
    square = stages.partitions[0].squares[0]
    cover = stages.squares[square].grid_points[stages.solved[square].solution.covers[2]]
    visitor.page.locator(".strip div").nth(2).hover()
    says(visitor, f"^Cover 3: {len(cover)} sensors")
    lit = stages.snapping.frame.outward(stages.snapping.grid_points[cover])
    assert points(drawn(visitor), "Awake") == pytest.approx(lit)
    visitor.map.hover()
    says(visitor, "^Cover 1:")


def sees_partitions_take_turns_and_overdraws_batteries(visitor, stages):
    visitor.page.get_by_label("Speed").select_option("4")
    for shift in (2, 3):
        visitor.page.wait_for_function(
            "([map, words]) => map.ariaLabel.endsWith(words)",
            arg=[visitor.map.element_handle(), f"awake · shift {shift} of 4. Sensors: 240."],
        )
    visitor.sees("Verified")
    visitor.page.get_by_text("Leave out the factor 4/13").click()
    overdrawn = (stages.loads.drain.mean(axis=0) > 1 + 1e-6)[stages.snapping.grid_point_of].sum()
    assert overdrawn > 0
    says(visitor, f"Overdrawn by the end: {overdrawn}\\.")
    visitor.sees("Not valid. Sensor")


def sees_both_settings_matter_and_previews_a_cell(visitor):
    cells = visitor.main.locator("[data-measure=lifetime] td button").evaluate_all(
        "buttons => buttons.map(button => [button.textContent, getComputedStyle(button).backgroundColor])"
    )
    lifetimes = np.reshape([float(text) for text, _ in cells], (6, 6))
    lightness = np.reshape([sum(map(int, re.findall(r"\d+", colour))) for _, colour in cells], (6, 6))
    for axis in (0, 1):  # From the top left, δ falls and ε rises.
        assert (np.diff(lifetimes, axis=axis) < 0).all()
        assert (np.diff(lightness, axis=axis) > 0).all()
    assert np.ptp(lightness, axis=0).min() > 60
    assert np.ptp(lightness, axis=1).min() > 60
    expect(visitor.main.locator(".reasons p")).to_have_count(0)
    result = solve(MEADOW, epsilon=0.5, delta=1)
    visitor.main.get_by_role("button", name=f"{result.lifetime:.3g} at ε = 0.5, δ = 1", exact=True).hover()
    layers = visitor.main.locator(".sweep").evaluate(
        "({sweep}) => [...sweep.squares.layers, ...sweep.grid.layers]"
    )
    steps = {layer["label"]: layer["radius"] / MEADOW.range for layer in layers if layer["kind"] == "grid"}
    assert steps == {"Cut": result.stages.k, "Grid": result.stages.snapping.grid}


def sees_bars_as_long_as_their_labels(visitor):
    chart = visitor.main.locator(".js-plotly-plot")
    expect(chart.locator(".bartext")).to_have_count(8)
    _, stated, extra = chart.evaluate("chart => chart.data")
    assert (stated["name"], extra["name"]) == ("At the stated range, 40 m", "With 60% more range, 64 m")
    assert extra["y"] == ["The paper's algorithm", "… with k = 4 by hand"]
    assert extra["text"] == [f"{solve(MEADOW, delta=0.6, k=k).lifetime:.3g} days at 64 m" for k in (None, 4)]
    bars = chart.locator(".point:has(.bartext)").evaluate_all(
        "bars => bars.map(bar => [bar.querySelector('path').getBBox().width, parseFloat(bar.textContent)])"
    )
    pixels_a_day = [pixels / days for pixels, days in bars]
    assert pixels_a_day == pytest.approx([pixels_a_day[0]] * 8, rel=0.02)
    visitor.sees("keeps only 4/13")


def test_each_page_shows_its_idea_to_someone_who_only_presses_next(arrive, stages):
    visitor = arrive(reduced_motion="no-preference")
    visitor.sees(f"The paper's algorithm: {solve(MEADOW, k=4, delta=0.6).lifetime:.3g} days")
    press_next(visitor, "Design")
    says(visitor, "^Sensors: 240; parts of the area: 1")
    press_next(visitor, "Snap")
    sees_sensors_glide_and_merge(visitor, stages)
    press_next(visitor, "Partitions")
    sees_squares_slide_and_loads_build_up(visitor, stages)
    press_next(visitor, "Covers")
    sees_all_squares_work_until_the_weakest_ends(visitor, stages)
    opens_a_square_and_points_at_a_cover(visitor, stages)
    press_next(visitor, "Schedule")
    sees_partitions_take_turns_and_overdraws_batteries(visitor, stages)
    press_next(visitor, "Trade-offs")
    sees_both_settings_matter_and_previews_a_cell(visitor)
    press_next(visitor, "Plan")
    visitor.sees("to keep the area watched for")
    press_next(visitor, "Compare")
    assert visitor.open_site() == "Meadow"
    sees_bars_as_long_as_their_labels(visitor)


def test_dragging_delta_coarsens_the_grid_at_once_and_sets_it_on_release(arrive):
    visitor, coarsest = arrive("snap"), snap(MEADOW, 1.0)
    expect(visitor.main.get_by_role("button", name="Play")).to_be_visible()  # Motion is reduced here.
    dial, mouse = visitor.page.locator(".dial input").bounding_box(), visitor.page.mouse
    mouse.move(dial["x"] + 0.6 * dial["width"], dial["y"] + dial["height"] / 2)
    mouse.down()
    mouse.move(dial["x"] + dial["width"], dial["y"], steps=3)
    says(visitor, f"^240 sensors on {len(coarsest.grid_points)} places")
    assert points(drawn(visitor), "Sensor") == pytest.approx(coarsest.places)
    visitor.settle()
    expect(visitor.slider("delta")).to_have_attribute("aria-valuetext", "0.60")
    mouse.up()
    expect(visitor.slider("delta")).to_have_attribute("aria-valuetext", "1.00")
    visitor.choose("scenario", "Orchard")
    says(visitor, "^90 sensors on")
    expect(visitor.page.locator(".dial")).to_contain_text("δ = 1.00")
