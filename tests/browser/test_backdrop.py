"""A floor plan: added, scaled, moved, kept and exported."""

import base64
import io
import math

import pytest
from PIL import Image
from playwright.sync_api import expect

from snlp_core import make_scenario, show, solve
from snlp_core.analysis.decisions.decision import Decision
from snlp_core.analysis.study import solve_and_study
from snlp_core.model.settings import Settings
from snlp_core.runtime.budget import UNLIMITED
from snlp_core.views.exports.report import report_html
from tests.browser.driver import Server
from tests.pictures import RED, encoded, flag, middle_of_the_red, noise

HAS_RED = """canvas => {
    const { data } = canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height);
    const isRed = at => data[at] - data[at + 1] > 35 && Math.abs(data[at + 1] - data[at + 2]) < 45;
    return data.filter((_, at) => at % 4 === 0 && isRed(at)).length > 4000;
}"""


def red_on(frame):
    """Waits for the picture, and gives the middle of its red as shares of the map."""
    canvas = frame.locator("canvas.map").first
    frame.wait_for_function(HAS_RED, arg=canvas.element_handle(), polling=100)
    image = Image.open(io.BytesIO(base64.b64decode(canvas.evaluate("it => it.toDataURL()").split(",")[1])))
    left, top = middle_of_the_red(image)
    return left / image.width, top / image.height


def width_of(saved):
    return math.dist(saved["backdrop"]["top_left"], saved["backdrop"]["top_right"])


def add_picture(visitor, name, data):
    visitor.page.get_by_role("tab", name="Backdrop").click()
    upload = visitor.page.locator(".st-key-backdrop_upload input[type=file]")
    upload.set_input_files({"name": name, "mimeType": "image/png", "buffer": data})


def test_from_an_upload_to_a_restart(arrive):
    plan = noise(400, 200).convert("L").convert("RGB")
    plan.paste(RED, (0, 0, 200, 100))
    with Server() as server:
        visitor, traffic = arrive("design", at=server), []
        page = visitor.page
        visitor.press("Start with a blank page")
        add_picture(visitor, "torn.png", encoded(plan)[:500])
        visitor.sees("torn.png: The picture is damaged")
        visitor.settle()
        add_picture(visitor, "plan.png", encoded(plan))
        visitor.sees("click two points")
        across, down = red_on(page)

        # From the middle of the red to the middle of the picture's right half is half its width.
        visitor.click((across, down), (1 - across, down))
        page.keyboard.type("300\n")
        scaled = visitor.saved_scenario()
        assert width_of(scaled) == pytest.approx(600, rel=0.02)
        across, down = red_on(page)
        visitor.drag((across, down), (across + 0.1, down))
        moved = visitor.saved_scenario()
        assert moved["backdrop"]["top_left"][0] > scaled["backdrop"]["top_left"][0] + 50
        assert width_of(moved) == pytest.approx(width_of(scaled))

        page.get_by_role("tab", name="Backdrop").click()
        visitor.press("Remove the backdrop")
        assert visitor.saved_scenario()["version"] == 1
        visitor.press("Undo")
        assert visitor.saved_scenario() == moved

        page.on("websocket", lambda socket: socket.on("framereceived", lambda data: traffic.append(data)))
        visitor.reload()
        red_on(page)
        visitor.click((0.3, 0.3))
        visitor.sees("1 sensor")
        visitor.settle()
        page.on("request", lambda request: "/media/" in request.url and traffic.append(b"data:image/png"))
        traffic.clear()
        visitor.click((0.6, 0.3), (0.5, 0.7))
        visitor.sees("3 sensors")
        visitor.settle()
        assert traffic
        assert not any(b"data:image/png" in message for message in traffic)

        page.get_by_role("tab", name="Scatter").click()
        visitor.type_in("count", 2)
        visitor.press("Add more")
        visitor.view("Table")
        visitor.press("Apply the tables")
        visitor.view("Import files")
        page.get_by_text("Or paste it").first.click()
        visitor.type_in("paste_sensors_0", "x,y\n200,200\n400,200\n300,100")
        visitor.press("Use these")
        assert visitor.saved_scenario()["backdrop"] == moved["backdrop"]
        visitor.press("Link")
        expect(page.get_by_text("Too many characters in a link")).to_be_visible()
        page.keyboard.press("Escape")
        visitor.settle()
    app = page.locator(".stApp")
    expect(app).not_to_have_attribute("data-test-connection-state", "CONNECTED")
    with server:
        expect(app).to_have_attribute("data-test-connection-state", "CONNECTED")
        visitor.click((0.2, 0.8))
        visitor.sees("4 sensors")
        assert visitor.saved_scenario()["backdrop"] == moved["backdrop"]


@pytest.mark.parametrize("kind", ["report", "notebook"])
def test_a_page_for_offline_use_shows_it_and_asks_for_nothing(browser, kind):
    backdrop = {"picture": encoded(flag()), "top_left": (8.39, 49.007), "top_right": (8.43, 49.007)}
    site = make_scenario([[8.41, 49]], range=900, targets=[[8.411, 49]], crs=4326, backdrop=backdrop)
    if kind == "report":
        html = report_html(
            solve_and_study(site, Settings(method="always-on"), UNLIMITED), Decision(None, [], None)
        )
    else:
        html = show(site, solve(site, "always-on"))._repr_html_()
    with browser.new_context(reduced_motion="reduce", offline=True) as context:
        page, requests = context.new_page(), []
        page.on("request", lambda request: requests.append(request.url))
        page.set_content(html)
        across, down = red_on(page.frames[-1])
        assert (across < 0.45, down < 0.45) == (True, True)
        expect(page.frames[-1].locator(".credit")).to_be_hidden()
    assert [url for url in requests if not url.startswith("data:")] == []
    assert "openstreetmap.org" not in html
