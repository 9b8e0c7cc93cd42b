import json
import subprocess
import sys

import pytest

from snlp_core import load_result, load_scenario, verify
from tests.support import CASES, ROOT

TRIANGLE, PINHOLE = (CASES / "scenarios" / name for name in ("triangle.json", "pinhole.json"))
FILES = CASES / "files"


def test_the_result_format(snlp):
    run = snlp("solve", TRIANGLE, "--out", "-")
    result = json.loads(run.out)
    assert run.code == 0
    assert (
        result.items()
        >= {"format": "snlp-result", "version": 1, "method": "paper", "sensor_count": 3}.items()
    )
    assert result["range"] == 1.2
    assert 1.2 - 1e-9 <= result["lifetime"] <= result["upper_bound"]
    for intervals in result["on"].values():
        times = [time for interval in intervals for time in interval]
        assert times == sorted(set(times))


def test_solve_then_verify(snlp, tmp_path):
    out = tmp_path / "result.json"
    assert "Proven optimal" in snlp("solve", TRIANGLE, "--method", "exact", "--out", out).out
    assert verify(load_scenario(TRIANGLE), load_result(out)).valid
    assert snlp("verify", TRIANGLE, out).code == 0
    result = json.loads(out.read_text(encoding="utf-8"))
    out.write_text(json.dumps(result | {"on": {name: result["on"][name] for name in ("s2", "s0")}}))
    run = snlp("verify", TRIANGLE, out)
    assert (run.code, "is not watched" in run.out) == (1, True)


def test_no_cover_exits_1_and_still_writes_the_result(snlp, tmp_path):
    run = snlp("solve", PINHOLE, "--method", "exact", "--out", tmp_path / "result.json")
    assert (run.code, load_result(tmp_path / "result.json").lifetime) == (1, 0)
    assert "widest at (3, 4); the smallest range that closes it is 5." in run.err


def test_a_schedule_that_needs_the_extra_range_says_so(snlp):
    run = snlp("solve", PINHOLE)
    assert (run.code, "only because δ" in run.err) == (0, True)


@pytest.mark.parametrize(
    ("flag", "note"), [("--raise-range", "raised to 5"), ("--trim", "trimmed to the 99.")]
)
def test_the_two_ways_out(snlp, tmp_path, flag, note):
    saved, out = tmp_path / "scenario.json", tmp_path / "result.json"
    run = snlp("solve", PINHOLE, "--method", "exact", flag, "--save-scenario", saved, "--out", out)
    assert (run.code, note in run.err) == (0, True)
    assert snlp("verify", saved, out).code == 0


def test_with_no_area_the_hull_is_watched_and_the_output_says_so(snlp):
    run = snlp("solve", "--sensors", FILES / "sensors.csv", "--range", 900)
    assert (run.code, "convex hull" in run.out, "convex hull" in run.err) == (0, True, True)


def test_epsilon_1_is_no_failure(snlp):
    run = snlp("solve", TRIANGLE, "--epsilon", 1)
    assert (run.code, "ε = 1" in run.err) == (0, True)


@pytest.mark.parametrize(
    ("arguments", "complaint"),
    [
        ([], "either a scenario"),
        (["missing.json"], "No such file"),
        ([ROOT], "Is a directory"),
        ([FILES / "sensors.csv"], "give --sensors FILE"),
        ([FILES / "site.geojson"], "not a snlp-scenario"),
        ([TRIANGLE, "--sensors", TRIANGLE], "either a scenario"),
        (["--sensors", FILES / "sensors.csv"], "--range"),
        (["--sensors", FILES / "sensors.csv", "--range", 0], "range must be"),
        (["--sensors", FILES / "sensors.csv", "--range", "nan"], "range must be"),
        (["--sensors", FILES / "sensors.csv", "--range", 9, "--crs", "EPSG:0"], "Unknown coordinate system"),
        ([TRIANGLE, "--epsilon", "1e-9"], "limit is 10,000"),
        ([TRIANGLE, "--delta", "1e-12"], "δ"),
        ([TRIANGLE, "--out", "no/such/folder.json"], "no folder"),
    ],
)
def test_bad_input_gets_one_message(snlp, arguments, complaint):
    run = snlp("solve", *arguments)
    assert (run.code, run.out, run.err.count("Error:")) == (2, "", 1)
    assert complaint in run.err


def test_the_real_command_prints_only_json(tmp_path):
    command = [sys.executable, "-m", "snlp_core", "solve", TRIANGLE, "--method", "exact", "--out", "-"]
    assert json.loads(subprocess.check_output(command, cwd=ROOT))["lifetime"] == pytest.approx(1.5)


def test_the_slice_and_the_note_on_unequal_batteries(snlp):
    three, nests = (ROOT / "sample_data" / f"{name}.json" for name in ("three-sensors", "nests"))
    whole, halves = (snlp("solve", three, "--method", "greedy", "--slice", w) for w in (1, 0.5))
    assert ("Lifetime     1\n" in whole.out, "Lifetime     1.5\n" in halves.out) == (True, True)
    assert whole.err == ""
    assert "assumes equal batteries" in snlp("solve", nests, "--method", "greedy").err
