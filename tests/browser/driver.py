"""A real server on loopback, and a visitor who drives it in Chromium."""

import json
import subprocess
import sys
from contextlib import contextmanager
from pathlib import Path

from playwright.sync_api import expect

from snlp_core.files.stored.lesson import Lesson, lesson_text
from snlp_core.files.stored.samples import load_sample
from snlp_core.model.settings import Settings
from tests.ports import is_listening_soon, reserved_port
from tests.support import ROOT

QUIET_CHROMIUM = [
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
    "--host-resolver-rules=MAP *.test 127.0.0.1",
]
PATIENCE = 60_000
UNDER_MORE = ("Compare", "Hardness", "Beyond")
expect.set_options(timeout=PATIENCE)
HOLDS_SCRIPTS_BACK = "window.holdsScriptsBack = true"  # The page then settles without their parts.
HOLD_REPLIES = """(() => {
    const { addEventListener } = WebSocket.prototype;
    window.held = null;
    WebSocket.prototype.addEventListener = function (name, hear) {
        const heard = (event) => (window.held ? window.held.push(() => hear(event)) : hear(event));
        addEventListener.call(this, name, name === "message" ? heard : hear);
    };
})()"""
SPOTS = [(0.3, 0.3), (0.4, 0.3), (0.35, 0.4)]
RUN_WATCHER = Path(__file__).with_name("run_watcher.js")


def link_to(case, page, view="", focus=None, presenting=False, **settings):
    """`case` is a scenario, or the key of a sample."""
    sample = case if isinstance(case, str) else None
    lesson = Lesson(
        load_sample(case) if sample else case,
        Settings(**settings),
        sample,
        page,
        view,
        focus or {},
        presenting,
    )
    return f"{page.removeprefix('overview')}?lesson={lesson_text(lesson)}"


class Server:
    launch = ("-m", "snlp_core")

    def __init__(self, env=None):
        self.port, self.env = reserved_port(), env
        self.url = f"http://127.0.0.1:{self.port}/"

    def __enter__(self):
        command = [sys.executable, *self.launch, "--port", str(self.port), "--no-browser"]
        self.process = subprocess.Popen(command, cwd=ROOT, env=self.env, stdout=subprocess.DEVNULL)
        if is_listening_soon(self.port):
            return self
        self.__exit__()
        raise TimeoutError("The app did not start")

    def __exit__(self, *_):
        self.process.kill()
        self.process.wait()


class Visitor:
    def __init__(self, browser, url, settled=True, beside=None, script=None, **context):
        """A visitor `beside` another is a second tab of the same browser. `script` runs before each load."""
        self.trouble = []
        # Without a graphics card an animation takes a whole core, so one plays only where a test asks.
        usual = {"viewport": {"width": 1366, "height": 768}, "reduced_motion": "reduce"}
        self.page = (beside.page.context if beside else browser.new_context(**usual | context)).new_page()
        self.page.add_init_script(path=RUN_WATCHER)
        if script:
            self.page.add_init_script(script)
        self.page.set_default_timeout(PATIENCE)
        self.page.on("pageerror", lambda error: self.trouble.append(str(error)))
        self.page.on("request", self._note_outside_request)
        self.page.goto(url)
        self.main = self.page.locator(".stMain")
        self.map = self.page.locator("canvas.map").first
        expect(self.main.locator("h3").first).to_be_visible()
        if settled:
            self.settle()

    def _note_outside_request(self, request):
        if not request.url.startswith(("http://127.0.0.1:", "blob:", "data:")):
            self.trouble.append(f"fetched {request.url}")

    def settle(self, patience=PATIENCE):
        """Until the server has answered every run that the page has asked for, if it has asked for any."""
        self.page.evaluate("patience => untilSettled(patience)", patience)
        self.trouble += self.page.get_by_test_id("stException").all_inner_texts()

    def reload(self):
        self.page.reload()
        self.settle()

    def sees(self, text):
        expect(self.main).to_contain_text(text)

    def go(self, name):
        if name in UNDER_MORE:
            self.page.get_by_test_id("stTopNavSection").filter(has_text="More").last.click()
        self.page.get_by_role(
            "menuitem" if name in UNDER_MORE else "link", name=name, exact=True
        ).last.click()
        expect(self.page).to_have_title(f"{name} · SNLP Explorer")
        self.settle()

    def view(self, name):
        self.page.locator(".st-key-heading").get_by_text(name, exact=True).click()
        self.settle()

    def press(self, name):
        self.page.get_by_role("button", name=name, exact=True).first.click()
        self.settle()

    def control(self, key):
        """Until a run ends, Streamlit retains the control that a new one has replaced, unseen."""
        return self.page.locator(f".st-key-{key}:not([data-retained])")

    def box(self, key):
        return self.control(key).locator("input, textarea")

    def choose(self, key, option, settled=True):
        """An option of just that name comes before one that only holds it."""
        self.box(key).click()
        holding, exact = (self.page.get_by_role("option", name=option, exact=it) for it in (False, True))
        expect(holding.first).to_be_visible()
        (exact if exact.count() else holding).first.click()
        if settled:
            self.settle()

    def type_in(self, key, text, settled=True):
        field = self.box(key)
        field.fill(str(text))
        field.blur()
        if settled:
            self.settle()

    def type_first_battery(self, battery):
        grid = self.page.locator("[data-testid=data-grid-canvas]").first
        grid.focus()
        for key in ("ArrowRight", "ArrowRight", "ArrowRight", "Enter"):
            self.page.keyboard.press(key, delay=60)
        self.page.locator(".gdg-input").fill(str(battery))
        self.page.keyboard.press("Enter")
        expect(grid).to_contain_text(str(battery))
        self.settle()

    @contextmanager
    def replies_held(self):
        """The page hears nothing from the server meanwhile. It needs the script `HOLD_REPLIES`."""
        self.page.evaluate("window.held = []")
        yield
        self.page.evaluate("const { held } = window; window.held = null; for (const hear of held) hear()")

    def open_site(self):
        return self.box("scenario").input_value()

    def sites_listed(self):
        """The visitor's own, which come before the samples."""
        box = self.box("scenario")
        box.click()
        self.page.get_by_role("listbox").evaluate("list => list.scrollTo(0, 0)")
        expect(self.page.get_by_role("option", name="Orchard", exact=True)).to_be_attached()
        names = self.page.get_by_role("option").all_inner_texts()
        self.page.keyboard.press("Escape")
        box.blur()
        return names[: names.index("Orchard")]

    def draw_three(self):
        self.press("Start with a blank page")
        self.click(*SPOTS)
        self.sees("3 sensors")
        return self.saved_scenario()

    def slider(self, key):
        return self.control(key).get_by_role("slider")

    def slide(self, key, *presses):
        for press in presses:
            self.slider(key).press(press)
        self.settle()

    def upload(self, key, *paths):
        """The page names a file at once, but asks for a run only when the server has all of it."""
        self.settle()
        run = self.page.locator("[data-run]")
        before = run.get_attribute("data-run")
        self.page.locator(f".st-key-{key} input[type=file]").set_input_files(paths)
        expect(self.page.locator(f".st-key-{key}")).to_contain_text(Path(paths[0]).suffix)
        expect(run).not_to_have_attribute("data-run", before)
        self.settle()

    def download(self, name, within=None):
        self.settle()  # Each run gives the button a new file, and drops the old one.
        with self.page.expect_download() as download:
            (within or self.page).get_by_role("button", name=name).first.click()
        return Path(download.value.path()).read_bytes()

    def picture(self, choice="Map as SVG", button=0):
        """The file that a choice behind a map's or a chart's save button gives."""
        self.settle()
        self.page.get_by_role("button", name="Save as a picture").nth(button).click()
        return self.download(choice)

    def first_picture_box(self):
        """The box of the first chart or widget, with its controls. Plotly draws after the run has ended."""
        picture = self.main.locator(".js-plotly-plot, .snlp:not(.st-key-unseen *)").first
        expect(picture).to_be_visible()
        return picture.bounding_box()

    def spot(self, across, down):
        """A place on the map, by shares of its width and height."""
        box = self.map.bounding_box()
        return box["x"] + across * box["width"], box["y"] + down * box["height"]

    def click(self, *spots):
        for spot in [self.spot(*it) for it in spots]:
            self.page.mouse.click(*spot)

    def drag(self, start, end):
        self.page.mouse.move(*self.spot(*start))
        self.page.mouse.down()
        self.page.mouse.move(*self.spot(*end), steps=4)
        self.page.mouse.up()

    def saved_scenario(self):
        self.settle()
        self.page.get_by_role("tab", name="Open and save").click()
        return json.loads(self.download("Save scenario"))

    def clock(self):
        return float(self.page.locator(".player").get_attribute("data-time"))

    def sees_the_animation_advance(self):
        player = self.page.locator(".player")
        if self.page.evaluate("matchMedia('(prefers-reduced-motion: reduce)').matches"):
            player.get_by_role("button", name="Play").click()
        expect(player.get_by_role("button", name="Pause")).to_be_visible()
        picture = self.map.evaluate("canvas => canvas.toDataURL()")
        expect(player).not_to_have_attribute("data-time", player.get_attribute("data-time"))
        self.page.wait_for_function(
            "([canvas, old]) => canvas.toDataURL() !== old", arg=[self.map.element_handle(), picture]
        )
