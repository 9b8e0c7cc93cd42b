"""The street map, always from a tile server of the test's own."""

import base64
import io
import json
import os

import numpy as np
import pyproj
import pytest
from PIL import Image
from playwright.sync_api import expect

from snlp_core import make_scenario
from snlp_core.views.web import bundle
from tests.browser.driver import Server, link_to
from tests.browser.tile_server import TO_MERCATOR, WORLD, TileServer

WIDTH, HEIGHT = 800, 500
PAGE = """<!doctype html><style>{style} body {{ margin: 0 }} .snlp .surface {{ flex: none; border: 0;
width: {width}px; height: {height}px }}</style><body><script type="module">{script}
mount({{ parentElement: document.body, data: {scene} }});</script>"""
SPOTS = np.array([[left, top] for left in range(50, WIDTH, 140) for top in range(45, HEIGHT - 50, 125)])
WINDOW = 30  # pixels round a spot


@pytest.fixture
def tiles():
    with TileServer() as server:
        yield server


@pytest.fixture
def bare_map(browser, tiles):
    """Opens a map with nothing on it but the streets, at so many metres to the pixel."""
    pages = []

    def open_map(centre, metres, **context):
        half = metres * (HEIGHT - 16) / 2
        source = {"address": tiles.address, "credit": "© Test", "creditLink": ""}
        scene = {key: [] for key in ("under", "over", "frames", "shared")} | {
            "widget": "stage",
            "identity": "bare",
            "frame": 0,
            "bounds": [-half, -half, half, half],
            "beneath": {"centre": centre, "tiles": source},
        }
        tiles.page = PAGE.format(
            style=bundle.style(), script=bundle.script(), scene=json.dumps(scene), width=WIDTH, height=HEIGHT
        )
        pages.append(browser.new_page(**context))
        pages[-1].goto(tiles.url)
        return pages[-1]

    yield open_map
    for page in pages:
        page.close()


def wait_for(page, state):
    page.evaluate("new Promise(done => requestAnimationFrame(() => requestAnimationFrame(done)))")
    for credit in page.locator(".credit").all():
        expect(credit).to_have_attribute("data-state", state)


def greys(data):
    return np.asarray(Image.open(io.BytesIO(data)).convert("L"), float)


def shown(page):
    return greys(base64.b64decode(page.locator("canvas.map").evaluate("it => it.toDataURL()").split(",")[1]))


def saved(page):
    page.get_by_role("button", name="Save as a picture").click()
    with page.expect_download() as download:
        page.get_by_role("button", name="Map as PNG").click()
    return greys(download.value.path().read_bytes())


def misses(picture):
    """How many pixels of the screen each spot lies from where it belongs."""
    sharpness, found = picture.shape[1] / WIDTH, []
    for spot in SPOTS:
        (left, top), (right, bottom) = (np.int64((spot + edge) * sharpness) for edge in (-WINDOW, WINDOW))
        window = picture[top:bottom, left:right]
        ink = np.maximum(window.max() - window - 20, 0)
        if not ink.any():
            return [np.inf]
        rows, columns = np.mgrid[top:bottom, left:right] + 0.5
        middle = np.array([np.average(columns, weights=ink), np.average(rows, weights=ink)])
        found.append(np.hypot(*(middle / sharpness - spot)))
    return found


def lon_lat(centre, pixels, metres, pan=(0, 0)):
    plane = (pixels - np.array([WIDTH, HEIGHT]) / 2 - pan) * [metres, -metres]
    return pyproj.Proj(proj="aeqd", lon_0=centre[0], lat_0=centre[1], ellps="WGS84")(*plane.T, inverse=True)


@pytest.mark.parametrize(
    ("centre", "metres", "pan", "zooms", "sharpness"),
    [
        pytest.param([-73.57, 45.52], 30, (0, 0), 0, 2, id="a city on a sharp screen"),
        pytest.param([151.2, -33.87], 0.25, (90, -40), 4, 1, id="past the deepest zoom"),
        pytest.param([15.6, 78.2], 1500, (-120, 60), 0, 1, id="far north and 1200 km wide"),
        pytest.param([179.99, -16.8], 200, (35, 20), 1, 1, id="the date line"),
        pytest.param([-150, 65], 2000, (330, 200), 18, 1, id="a street 770 km from the centre"),
        pytest.param([10, 20], 2000, (0, 0), -5, 1, id="a hemisphere"),
    ],
)
def test_tiles_lie_where_pyproj_puts_them(bare_map, tiles, centre, metres, pan, zooms, sharpness):
    factor = 1.5**zooms
    tiles.mark(*lon_lat(centre, SPOTS, metres / factor, np.multiply(pan, factor)))
    page = bare_map(centre, metres, device_scale_factor=sharpness)
    page.mouse.move(WIDTH / 2, HEIGHT / 2)
    page.mouse.down()
    page.mouse.move(WIDTH / 2 + pan[0], HEIGHT / 2 + pan[1])
    page.mouse.up()
    button = page.get_by_role("button", name="Zoom in" if zooms > 0 else "Zoom out")
    button.evaluate("(button, times) => { while (times--) button.click(); }", abs(zooms))
    wait_for(page, "shown")
    assert max(misses(shown(page))) < 2
    assert max(z for (z, _, _), _ in tiles.requests) <= 19


def test_only_the_tiles_in_view_are_asked_for_and_only_once(bare_map, tiles):
    centre, metres, zoom = [-73.57, 45.52], 30, 12
    tiles.mark(*lon_lat(centre, SPOTS, metres))
    page = bare_map(centre, metres)
    wait_for(page, "shown")
    page.reload()
    wait_for(page, "shown")
    everywhere = np.mgrid[0 : WIDTH + 1 : 5, 0 : HEIGHT + 1 : 5].reshape(2, -1).T
    east, north = TO_MERCATOR.transform(*lon_lat(centre, everywhere, metres))
    in_view = np.int64(np.column_stack([0.5 + east / WORLD, 0.5 - north / WORLD]) * 2**zoom).tolist()
    assert sorted(tile for tile, _ in tiles.requests) == sorted({(zoom, x, y) for x, y in in_view})
    assert not any("Cache-Control" in headers or "Pragma" in headers for _, headers in tiles.requests)
    picture = saved(page)
    assert max(misses(picture)) < 2
    assert picture[1165:1195, -90:].min() < 100  # the credit


def test_an_svg_file_holds_the_streets_and_their_credit(bare_map):
    page = bare_map([8.41, 49], 5)
    wait_for(page, "shown")
    page.get_by_role("button", name="Save as a picture").click()
    with page.expect_download() as download:
        page.get_by_role("button", name="Map as SVG").click()
    svg = download.value.path().read_text(encoding="utf-8")
    assert ">© Test</text>" in svg
    assert svg.count('href="data:image/') == svg.count("href=") == 1


def test_tiles_that_may_not_be_saved_still_show(bare_map, tiles):
    tiles.allows_export = False
    tiles.mark(*lon_lat([8, 49], SPOTS, 30))
    page = bare_map([8, 49], 30)
    page.goto(tiles.url.replace("127.0.0.1", "localhost"))  # another origin than the tiles'
    wait_for(page, "shown")
    assert max(misses(greys(page.locator("canvas.map").screenshot(style="button { opacity: 0 }")))) < 2
    picture = saved(page)
    assert misses(picture) == [np.inf]
    assert picture[1165:1195, -700:-500].min() < 100  # the reason, which is longer than the credit


def test_the_app_asks_nothing_until_the_switch_and_works_when_tiles_fail(arrive, tiles):
    places = [[8.415, 49.015], [8.42, 49.016], [8.417, 49.019]]
    site = make_scenario(places, range=600, crs="EPSG:4326")
    with Server(os.environ | {"SNLP_TILES": tiles.address, "SNLP_TILES_CREDIT": "© <b>Test</b>"}) as server:
        visitor = arrive("design", at=server)
        page, side_bar = visitor.page, visitor.page.locator(".stSidebar")
        expect(side_bar).to_contain_text("Sensing range")
        expect(side_bar).not_to_contain_text("Street map")
        visitor.view("Import files")
        page.get_by_text("Or paste it").first.click()
        visitor.type_in("paste_sensors_0", "lon,lat\n2.35,48.85\n2.351,48.85\n2.35,48.851")
        visitor.sees("your browser asks 127.0.0.1")
        visitor.main.get_by_text("Street map").click()
        visitor.sees("© <b>Test</b>")
        wait_for(page, "shown")

        tiles.requests.clear()
        page.goto(server.url + link_to(site, "design") + "&street_map=true")
        expect(side_bar).to_contain_text("your browser asks 127.0.0.1")
        visitor.settle()
        expect(page.locator(".credit")).to_be_hidden()
        assert tiles.requests == []

        side_bar.get_by_text("Street map").click()
        visitor.sees("© <b>Test</b>")
        wait_for(page, "shown")
        assert {headers["Referer"] for _, headers in tiles.requests} == {server.url}
        for name in ("Snap", "Schedule"):
            visitor.go(name)
            expect(page.locator(".credit")).to_be_visible()
            wait_for(page, "shown")
        report = visitor.download("Report HTML").decode()
        assert tiles.url not in report
        assert "data:image" not in report

        tiles.is_broken = True
        button = page.get_by_role("button", name="Zoom out")
        button.evaluate("button => { for (let times = 8; times--; ) button.click(); }")
        visitor.sees("The street map did not load.")
        visitor.sees_the_animation_advance()
        side_bar.get_by_text("Street map").click()
        expect(page.locator(".credit")).to_be_hidden()
