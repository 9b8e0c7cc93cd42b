import csv
import io
import json
import re
from collections import Counter
from dataclasses import replace

import pytest
from PIL import Image, ImageColor

from snlp_core.analysis.decisions.decision import decide
from snlp_core.analysis.study import solve_and_study
from snlp_core.files.exports.timetable import timetable_csv
from snlp_core.files.stored.samples import load_sample
from snlp_core.model.settings import Settings
from snlp_core.runtime.budget import UNLIMITED
from snlp_core.views.exports.gif import race_gif
from snlp_core.views.exports.report import report_html
from snlp_core.views.web import bundle
from tests.support import ROOT, scenario, with_awkward_names, with_sensors


def test_the_bundle_holds_every_module_and_no_name_twice():
    scripts = [bundle.script("lesson.js"), bundle.script("slides.js")]  # Each holds the widgets, too.
    for script in scripts:
        names = re.findall(r"(?m)^(?:export )?(?:default )?(?:const|let|class|function) (\w+)", script)
        assert [name for name, times in Counter(names).items() if times > 1] == []
        assert not re.search(r"^import |</script", script, re.MULTILINE)
    assert all(
        path.read_text(encoding="utf-8").removeprefix("// @ts-check\n")[:40] in "".join(scripts)
        for path in bundle.WEB.glob("*.js")
    )


def test_names_stay_text_in_the_report():
    case = with_awkward_names(load_sample("three-sensors"))
    found = solve_and_study(case, Settings(), UNLIMITED)
    html = report_html(found, decide(found, UNLIMITED))
    assert ("<img" in html, html.count("</script"), "&lt;img" in html) == (False, 2, True)
    assert json.loads(re.search(r'id="show">(.*?)</script>', html)[1])["ids"] == list(case.ids)


def test_no_formula_reaches_a_spreadsheet():
    case = replace(load_sample("three-sensors"), time_unit="x;=2")
    case = with_sensors(case, ids=("=1+1", " @SUM(A1)", "gate, north"))
    text = timetable_csv(solve_and_study(case, Settings(method="exact"), UNLIMITED).result, case.time_unit)
    assert {row[0] for row in list(csv.reader(io.StringIO(text)))[1:]} == {
        "'=1+1",
        "' @SUM(A1)",
        "gate, north",
    }
    assert ";=" not in text


@pytest.mark.parametrize(("sample", "moves"), [("lake", True), ("nests", True), ("blind-spot", False)])
@pytest.mark.slow
def test_the_gif(sample, moves):
    gif = Image.open(io.BytesIO(race_gif(solve_and_study(load_sample(sample), Settings(), UNLIMITED))))
    assert (gif.size, gif.n_frames > 20) == ((960, 540), moves)


def test_the_gif_never_hides_an_awake_sensor_under_others_at_its_place():
    found = solve_and_study(scenario([[0, 0]] * 3, targets=[[0.7, 0]]), Settings(method="exact"), UNLIMITED)
    gif = Image.open(io.BytesIO(race_gif(found)))
    awake = ImageColor.getrgb(bundle.PALETTES["light"]["awake"])
    sensors_place = 662, 257
    for frame in range(gif.n_frames - 1):
        gif.seek(frame)
        assert gif.convert("RGB").getpixel(sensors_place) == pytest.approx(awake, abs=12)


def test_one_command_writes_them_all(snlp, tmp_path):
    files = {name: tmp_path / name for name in ("report", "gif", "timetable", "geojson")}
    flags = [word for name, path in files.items() for word in (f"--{name}", path)]
    assert (
        snlp(
            "solve",
            ROOT / "sample_data" / "three-sensors.json",
            "--method",
            "exact",
            "--time-unit",
            "weeks",
            *flags,
        ).code
        == 0
    )
    assert "watched for 1.5 weeks, against 1 week " in files["report"].read_text(encoding="utf-8")
    assert files["gif"].read_bytes().startswith(b"GIF89a")
    assert files["timetable"].read_text(encoding="utf-8").startswith("id,on (weeks),off (weeks)")
    assert len(json.loads(files["geojson"].read_text(encoding="utf-8"))["features"]) == 6
