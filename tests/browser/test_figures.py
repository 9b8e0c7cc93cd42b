"""Saved SVG files: what they hold, and that they look like the screen."""

import base64
import io
import json
from xml.etree import ElementTree

import numpy as np
from PIL import Image
from playwright.sync_api import expect
from shapely import box

from snlp_core import make_scenario
from snlp_core.analysis.study import solve_and_study
from snlp_core.files.stored.samples import load_sample
from snlp_core.model.settings import Settings
from snlp_core.runtime.budget import UNLIMITED
from snlp_core.views.scenes.cover_scene import cover_scene
from snlp_core.views.scenes.partition_scene import partition_scene
from snlp_core.views.scenes.playback import race_show, schedule_show
from snlp_core.views.scenes.snap_scene import snap_scene
from snlp_core.views.web import bundle
from tests.browser.driver import link_to
from tests.browser.test_accessibility import AXE, violations
from tests.pictures import encoded, flag

SVG = "{http://www.w3.org/2000/svg}"
PAGE = """<!doctype html><style>{style} .snlp .surface {{ flex: none; width: 602px; height: 402px }}</style>
<body><script type="module">{script}
mount({{ parentElement: document.body, data: {data} }});</script>"""
RENDER = """async ([canvas, svg]) => {
    const image = Object.assign(new Image(), { src: `data:image/svg+xml,${encodeURIComponent(svg)}` });
    await image.decode();
    const copy = canvas.cloneNode();
    copy.getContext("2d").drawImage(image, 0, 0);
    return [canvas.toDataURL(), copy.toDataURL()];
}"""
# Letters are in another font, and edges are smoothed in another way. A missing layer differs by far more.
MOST_LEVELS_APART = 40
MOST_PIXELS_THAT_DIFFER = 0.01
MOST_MEAN_DIFFERENCE = 3
MARKUP = '<b>&"x'


def studied(scenario, **settings):
    return solve_and_study(scenario, Settings(**settings), UNLIMITED)


def saved(page, folder, name, choice="Map as SVG", button=0):
    page.get_by_role("button", name="Save as a picture").nth(button).click()
    with page.expect_download() as download:
        page.get_by_role("button", name=choice).click()
    assert download.value.suggested_filename.endswith(".svg")
    download.value.save_as(folder / f"{name}.svg")
    return ElementTree.parse(folder / f"{name}.svg").getroot()


def words(svg):
    return [text.text or "" for text in svg.iter(f"{SVG}text")]


def circles(svg, layer):
    """Those of a layer on the map itself, and not in an inset."""
    return svg.findall(f"{SVG}g[@aria-label='Map']/{SVG}g/{SVG}g[@aria-label='{layer}']/{SVG}circle")


def checked_map(page, folder, name, lane=0, pictures=0):
    svg = saved(page, folder, name, button=lane)
    legend = page.locator(".legend span").all_text_contents()
    assert legend == words(svg.find(f"{SVG}g[@aria-label='Legend']")) != [], name
    assert len(list(svg.iter(f"{SVG}image"))) == pictures, name
    canvas = page.locator("canvas.map").nth(lane).element_handle()
    screen, file = (
        np.asarray(Image.open(io.BytesIO(base64.b64decode(address.split(",")[1]))), float)
        for address in page.evaluate(RENDER, [canvas, (folder / f"{name}.svg").read_text(encoding="utf-8")])
    )
    apart = abs(screen - file).max(axis=2)
    assert (apart > MOST_LEVELS_APART).mean() < MOST_PIXELS_THAT_DIFFER, name
    assert apart.mean() < MOST_MEAN_DIFFERENCE, name
    return svg


def test_each_kind_of_map_saves_as_it_looks(browser, tmp_path):
    page = browser.new_page(reduced_motion="reduce", viewport={"width": 1366, "height": 768})

    def open_widget(data):
        text = json.dumps(data).replace("<", "\\u003c")
        html = PAGE.format(style=bundle.style(), script=bundle.script(), data=text)
        (tmp_path / "page.html").write_text(html, encoding="utf-8")
        page.goto((tmp_path / "page.html").as_uri())

    orchard = load_sample("orchard")
    study = studied(orchard)
    stages = study.result.stages
    open_widget(snap_scene(orchard, stages.snapping, 0, []))
    svg = checked_map(page, tmp_path, "snap")
    assert len(circles(svg, "Sensor")) == len(orchard.ids)
    assert any(word.startswith("Close-up") for word in words(svg))
    assert "20 m" in words(svg) or "50 m" in words(svg)

    open_widget(partition_scene(orchard, stages, 2, 0, 50))
    checked_map(page, tmp_path, "partitions")
    open_widget(cover_scene(orchard, stages, 0, stages.partitions[stages.partition_of(0)].squares[0]))
    checked_map(page, tmp_path, "covers")
    assert "Time (days)" in words(saved(page, tmp_path, "strip", "Covers as SVG"))

    open_widget(race_show(study))
    svg = checked_map(page, tmp_path, "all-on")
    assert f"At the start · {len(orchard.ids)} sensors awake" in " ".join(words(svg))
    rims = [it for it in circles(svg, "Sensors") if it.get("stroke")]
    assert len(rims) == len(orchard.ids)
    open_widget({**race_show(study), "startAt": 20})
    checked_map(page, tmp_path, "dark-lane")
    svg = checked_map(page, tmp_path, "lane", lane=1)
    assert any("After 20 days" in word for word in words(svg))

    cameras = make_scenario(
        [[0, 0], [10, 0], [10, 8], [0, 8], [5, 0]],
        range=11,
        heading=[45, 315, 225, 135, 0],
        view=80,
        area=box(0, 0, 10, 8),
        obstacles=box(4, 3, 6, 5),
        share=0.4,
        watchers=2,
    )
    open_widget(schedule_show(studied(cameras, method="exact")))
    svg = checked_map(page, tmp_path, "cameras")
    assert any("A" in path.get("d") for path in svg.iterfind(f"{SVG}defs/{SVG}clipPath/{SVG}path"))
    page.get_by_role("button", name="Time watched").click()
    checked_map(page, tmp_path, "time-watched")

    backdrop = {"picture": encoded(flag()), "top_left": (-2, 1), "top_right": (2, 1)}
    site = make_scenario([[0, 0]], range=1, targets=[[0.5, 0]], ids=[MARKUP], backdrop=backdrop)
    open_widget(schedule_show(studied(site, method="always-on")))
    page.wait_for_function("document.querySelector('.player').player.panels[0].surface.underlay.painted")
    checked_map(page, tmp_path, "backdrop", pictures=1)
    assert MARKUP in words(saved(page, tmp_path, "timeline", "Timeline as SVG"))
    page.close()


def test_the_editor_and_a_chart_save_from_the_app(arrive, tmp_path):
    visitor = arrive(link_to("three-sensors", "design", "draw"))
    page = visitor.page
    svg = checked_map(page, tmp_path, "editor")
    assert len(circles(svg, "Range")) == 3

    visitor.go("Compare")
    visitor.sees("Upper bound at that range")
    expect(page.locator(".barlayer .trace").first.locator(".point")).to_have_count(
        page.locator(".ytick").count()
    )  # Each method has been solved, so the chart stays as it is.
    visitor.settle()
    legend = page.locator(".legendtext").all_text_contents()
    chart = saved(page, tmp_path, "chart", "Chart as SVG")
    assert set(legend) <= {"".join(text.itertext()) for text in chart.iter(f"{SVG}text")}

    button = page.get_by_role("button", name="Save as a picture")
    button.press("Enter")
    expect(page.get_by_role("button", name="Chart as PNG")).to_be_focused()
    if AXE.exists():
        page.add_script_tag(path=AXE)
        assert violations(visitor) == []
    page.keyboard.press("Escape")
    expect(button).to_be_focused()
    expect(page.get_by_role("dialog")).to_have_count(0)
