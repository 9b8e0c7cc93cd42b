import csv
import json

import pytest

from snlp_core import load_scenario, solve
from snlp_core.files.stored.samples import load_sample
from snlp_core.files.stored.scenario_file import scenario_text
from tests.support import ROOT

THREE = ROOT / "sample_data" / "three-sensors.json"


def written(folder, name, text):
    (folder / name).write_text(text, encoding="utf-8")
    return folder / name


def test_a_plan_is_written_and_verifies(snlp, tmp_path):
    out, result = tmp_path / "new.json", tmp_path / "result.json"
    run = snlp("plan", THREE, "--lifetime", 3, "--spares", "--out", out, "--result", result)
    assert run.code == 0
    assert "3 spares" in run.out
    assert "That is the fewest" in run.out
    before, after = (json.loads(path.read_text(encoding="utf-8"))["sensors"] for path in (THREE, out))
    assert after[:3] == before
    assert solve(load_scenario(out), "exact").lifetime == pytest.approx(3)
    assert snlp("verify", out, result).code == 0


def test_a_count_for_an_area_with_no_sensors(snlp, tmp_path):
    area = written(tmp_path, "area.wkt", "POLYGON ((0 0, 100 0, 100 100, 0 100, 0 0))")
    run = snlp(
        "plan", "--area", area, "--range", 36, "--count", 4, "--battery", 7, "--share", 0.95, "--out", "-"
    )
    planned = json.loads(run.out)
    assert [sensor["battery"] for sensor in planned["sensors"]] == [7] * 4
    assert planned["share"] == 0.95


@pytest.mark.parametrize(("header", "order"), [("longitude,latitude\n", 1), ("lat,lon\n", -1), ("", -1)])
def test_candidates_go_onto_the_map_and_come_back_as_they_were(snlp, tmp_path, header, order):
    montreal = load_sample("montreal")
    spots = montreal.user_coordinates(montreal.positions + 0.1).round(6).tolist()
    rows = "".join("{},{}\n".format(*spot[::order]) for spot in spots)
    site = written(tmp_path, "site.json", scenario_text(montreal))
    candidates = written(tmp_path, "spots.csv", header + rows)
    run = snlp("plan", site, "--lifetime", 2, "--candidates", candidates, "--places", "-")
    new = [[float(row["longitude"]), float(row["latitude"])] for row in csv.DictReader(run.out.splitlines())]
    assert new
    assert all(place in spots for place in new)


def test_an_unreachable_lifetime_exits_1_and_leaves_the_file(snlp, tmp_path):
    out = written(tmp_path, "new.json", "mine")
    run = snlp("plan", ROOT / "sample_data" / "blind-spot.json", "--lifetime", 5, "--spares", "--out", out)
    assert run.code == 1
    assert "no old place reaches (" in run.err
    far = written(tmp_path, "far.csv", "x,y\n900,900\n")
    run = snlp("plan", THREE, "--lifetime", 5, "--candidates", far, "--out", out)
    assert run.code == 1
    assert "No candidate reaches anything" in run.err
    assert out.read_text(encoding="utf-8") == "mine"


def test_degrees_do_not_go_onto_a_plane(snlp, tmp_path):
    run = snlp(
        "plan", THREE, "--count", 1, "--candidates", written(tmp_path, "spots.csv", "lon,lat\n0.5,0.5\n")
    )
    assert run.code == 2
    assert "spots.csv: Its places are on a real map" in run.err


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        ([THREE], "either --lifetime"),
        ([THREE, "--lifetime", 2, "--count", 1], "either --lifetime"),
        ([THREE, "--lifetime", -2], "lifetime must be"),
        ([THREE, "--count", -1], "whole number"),
        ([THREE, "--count", 1, "--battery", 0], "battery must be"),
        ([THREE, "--count", 1, "--share", 95], "write 0.95"),
        ([THREE, "--count", 1, "--spares", "--candidates", THREE], "not both"),
        ([THREE, "--count", 1, "--out", THREE], "already reads"),
        (["--count", 1], "either a scenario file"),
        (["--count", 1, "--area", THREE], "give --range R"),
    ],
)
def test_bad_input(snlp, arguments, words):
    run = snlp("plan", *arguments)
    assert run.code == 2
    assert words in run.err
