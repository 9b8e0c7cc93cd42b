"""Own ranges, cameras and walls."""

import tempfile
from dataclasses import replace
from pathlib import Path

from snlp_core.files.step3_schema.options import Role
from snlp_core.files.step4_scenario.site import read_site
from snlp_core.files.stored.scenario_file import scenario_text
from snlp_core.geometry.frame import scenario_coverage, scenario_faces
from tests.benchmarks.browser import chromium
from tests.benchmarks.measure import Row, median_time, solved
from tests.benchmarks.scaling import run
from tests.browser.driver import Server, Visitor
from tests.real_sensors import cameras_among_buildings
from tests.support import REAL_DATA, real_file

RANGES = (0.8, 1.4)
DRAG = """async (root) => {
    const { surface, drawing } = root.editor;
    const [x, y] = drawing.sensorPoints[0];
    const box = surface.canvas.getBoundingClientRect();
    const send = (type, step) => surface.canvas.dispatchEvent(new PointerEvent(type, {
        pointerId: 1,
        clientX: box.left + surface.camera.x(x) + 60 * Math.sin(step / 20),
        clientY: box.top + surface.camera.y(y) + 60 * (1 - Math.cos(step / 20)),
    }));
    const began = performance.now();
    let frames = 0;
    send("pointerdown", 0);
    while (performance.now() - began < 4000) {
        send("pointermove", ++frames);
        await new Promise(requestAnimationFrame);
    }
    return drawing.sensorPoints[0][0] === x ? 0 : frames / 4;
}"""


def rows():
    if REAL_DATA.is_dir():
        yield _luisenplatz()
    town = cameras_among_buildings(150, 50)
    for name, build in (("the matrix", scenario_coverage), ("every face, for a share", scenario_faces)):
        seconds = median_time(lambda build=build: build(replace(town)))
        yield Row(f"150 cameras among 50 buildings, {name}", "0.5 s", f"{seconds:.3f} s", seconds <= 0.5)
    yield _dragging(town)
    for method in ("exact", "paper"):
        equal, few, many = run(method, 10_000), *(run(method, it, ranges=RANGES) for it in (10_000, 100_000))
        times, longer, larger = (
            few.seconds / equal.seconds,
            many.seconds / few.seconds,
            many.added / few.added,
        )
        figure = f"{times:.1f} × ({few.seconds:.2f} s), {few.stop}"
        yield Row(
            f"`{method}`, field(10,000) with ranges from 0.8 to 1.4", "3 × equal ranges", figure, times <= 3
        )
        figure, is_quick = f"{few.verifying:.2f} s", few.verifying <= few.seconds or method == "exact"
        yield Row("Verifying that", "" if method == "exact" else "no longer than the solve", figure, is_quick)
        figure = f"{longer:.1f} × the time ({many.seconds:.1f} s), {larger:.1f} × the memory, {many.stop}"
        yield Row(f"`{method}`, ten times as many", "12 ×", figure, max(longer, larger) <= 12)


def _luisenplatz():
    cameras = real_file("luisenplatz_cameras.geojson", Role.SENSORS, view=85)
    outline = real_file("luisenplatz_outline.geojson", Role.AREA)
    buildings = real_file("luisenplatz_buildings.geojson", Role.OBSTACLES)
    case = read_site(cameras, outline, 80, obstacles=buildings, share=0.85).scenario
    seconds, result = solved(case, "exact", time_limit=10)
    figure = f"{result.lifetime:.4g}, {result.stop}, in {seconds:.2f} s"
    return Row("Luisenplatz at 80 m and 85°, share 0.85", "3.5 in 10 s", figure, result.lifetime > 3.5 - 1e-6)


def _dragging(town):
    with chromium() as browser, tempfile.TemporaryDirectory() as folder, Server() as server:
        (path := Path(folder) / "town.json").write_text(scenario_text(town), encoding="utf-8")
        visitor = Visitor(browser, server.url + "design")
        visitor.page.get_by_role("tab", name="Open and save").click()
        visitor.upload("open_scenario", path)
        visitor.sees("150 sensors")
        visitor.settle()
        rate = visitor.page.locator(".editor").evaluate(DRAG)
    return Row("Dragging one of those cameras", "30 frames a second", f"{rate:.0f}", rate >= 30)
