"""The offline lesson on the first example: its size, the time to write it, and the time to a new picture."""

import statistics
import subprocess
import sys
import tempfile
from pathlib import Path

from tests.benchmarks.browser import chromium
from tests.benchmarks.measure import Row, timed

# Each change counts until every map on show has been painted, and its pixels can be read.
CHANGES = """async () => {
    const page = document.getElementById("lesson").lesson;
    const timed = async (change) => {
        await new Promise((done) => requestAnimationFrame(() => setTimeout(done, 30)));
        const began = performance.now();
        change();
        const { stage, player, sweep } = document.querySelector("#picture .snlp") ?? {};
        const owners = player?.panels ?? (sweep ? [sweep.squares, sweep.grid] : stage ? [stage] : []);
        for (const { surface } of owners) {
            surface.draw();
            surface.canvas.getContext("2d").getImageData(0, 0, 1, 1);
        }
        return performance.now() - began;
    };
    const times = { steps: [], settings: [] };
    for (const step of page.steps) {
        times.steps.push(await timed(() => page.go({ step, setting: page.usual })));
        if (step.address.startsWith("tour") || !(step.view in page.usual.views)) continue;
        for (const { size, delta } of page.contents.settings.filter((_, index) => index % 4 === 0))
            times.settings.push(await timed(() => page.change({ size, delta })));
    }
    return times;
}"""


def rows():
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "lesson.html"
        command = [sys.executable, "-m", "snlp_core", "lesson", "--out", path]
        seconds, _ = timed(lambda: subprocess.run(command, check=True, capture_output=True))
        size = path.stat().st_size / 1e6
        yield Row("Write the offline lesson", "30 s", f"{seconds:.0f} s", seconds < 30)
        yield Row("The offline lesson's size", "5 MB", f"{size:.1f} MB", size < 5)
        with chromium() as browser:
            page = browser.new_page(viewport={"width": 1366, "height": 768}, reduced_motion="reduce")
            page.goto(path.as_uri())
            page.wait_for_selector("[data-step]")
            times = page.evaluate(CHANGES)
    for kind, work in (("settings", "another ε or δ"), ("steps", "another step")):
        usual = statistics.median(times[kind])
        most = statistics.quantiles(times[kind], n=10)[-1]
        measured = f"{usual:.0f} ms; 9 in 10 within {most:.0f} ms"
        yield Row(f"The offline lesson's picture for {work}", "50 ms", measured, most < 50)
