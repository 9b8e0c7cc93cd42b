"""Levels and radio from the command line: read, refused, stored and exported."""

import csv
import io
import json
from dataclasses import replace

import pytest
from PIL import Image

from snlp_core import InputError, load_result, load_scenario, make_scenario, show, solve, verify
from snlp_core.files.stored.lesson import Lesson, lesson_text, read_lesson
from snlp_core.files.stored.result_file import result_text
from snlp_core.files.stored.scenario_file import scenario_document, scenario_from_document
from snlp_core.model.settings import Settings
from snlp_core.views.scenes.draft import from_draft, to_draft
from tests.drains import small
from tests.support import CASES, REAL_DATA, needs_real_data, with_awkward_names

RELAYS, PLAIN = CASES / "models" / "two-relays.json", CASES / "models" / "wall.json"


def written(tmp_path, name, text):
    (path := tmp_path / name).write_text(text, encoding="utf-8")
    return path


def read(path):
    return json.loads(path.read_text(encoding="utf-8"))


@pytest.mark.parametrize("seed", range(6))
def test_a_file_a_link_and_the_editor_lose_nothing(seed, tmp_path):
    case = small(seed, "levels relay")
    document = scenario_document(case)
    copies = [
        scenario_from_document(json.loads(json.dumps(document)), "").scenario,
        read_lesson(lesson_text(Lesson(case, Settings())), "").scenario,
        from_draft(json.loads(json.dumps(to_draft(case))), case).scenario,
    ]
    assert document["version"] == 2
    assert all(scenario_document(copy) == document for copy in copies)
    result = solve(case, "exact")
    stored = load_result(written(tmp_path, "result.json", result_text(result)))
    assert (stored.on, stored.levels, stored.routes) == (result.on, result.levels, result.routes)
    assert verify(case, stored).valid


def test_a_result_is_version_2_only_with_levels_or_routes(tmp_path):
    texts = [result_text(solve(load_scenario(path), "exact")) for path in (PLAIN, RELAYS)]
    assert [json.loads(text)["version"] for text in texts] == [1, 2]
    own_keys = json.loads(texts[0]) | {"routes": "by road", "notes": "mine"}
    with pytest.warns(UserWarning, match="not part of version 1 and were ignored: routes, notes"):
        assert load_result(written(tmp_path, "old.json", json.dumps(own_keys))).routes == {}


@pytest.mark.parametrize(
    ("keys", "words"),
    [
        ({"levels": []}, "The list of levels is empty"),
        ({"levels": [{"range": 1, "drain": 0}]}, "Level 1 has a drain of 0. It must be above 0"),
        ({"levels": [{"range": -1, "drain": 1}]}, "Level 1 has a range of -1"),
        ({"levels": [{"range": 1, "drain": 1}] * 21}, "Too many levels"),
        ({"levels": [{"range": 1, "drian": 1}]}, "drain"),
        ({"radio": {"sinks": [], "range": 1}}, "The radio has no sink"),
        ({"radio": {"range": 1}}, "The radio has no sink"),
        ({"radio": {"sinks": [[0, 0]], "range": 0}}, "range must be a finite number above 0"),
        ({"radio": {"sinks": [[0, 0]], "range": 1, "receive": -1}}, "cost receive cannot be negative"),
        ({"radio": {"sinks": [[0, 0]], "range": 1, "recieve": 1}}, "recieve|receive"),
    ],
)
def test_bad_keys_are_named_in_a_file_and_in_python(tmp_path, keys, words):
    with pytest.raises(InputError, match=words):
        load_scenario(written(tmp_path, "case.json", json.dumps(read(RELAYS) | keys)))
    with pytest.raises(InputError, match=words):
        make_scenario([(0, 0)], range=1, **keys)


@pytest.mark.parametrize(
    ("flags", "words"),
    [
        (["--levels", ""], "The list of levels is empty"),
        (["--levels", "0.5:0,1:1"], "has a drain of 0"),
        (["--levels", "0,5:0,25"], "Decimals take a point"),
        (["--levels", "nan"], "has a range of nan"),
        (["--radio", "range=2"], "The radio has no sink"),
        (["--sinks", "SINKS"], "The radio needs a range"),
        (["--sinks", "SINKS", "--radio", "range=2,send=-1"], "cannot be negative"),
        (["--sinks", "SINKS", "--radio", "range=2,send=0,5"], "Cannot read '5'"),
        (["--sinks", "SINKS", "--radio", "range=far"], "must be a number"),
        (["--sink-keep", "all"], "give --sinks FILE"),
        (["--sinks", "SINKS", "--radio", "range=2", "--method", "paper"], "cannot route messages by radio"),
    ],
)
def test_bad_flags_are_named(snlp, tmp_path, flags, words):
    sinks = written(tmp_path, "sinks.csv", "x,y\n0,0\n")
    run = snlp("solve", PLAIN, *(sinks if flag == "SINKS" else flag for flag in flags))
    assert (run.code, words in run.err) == (2, True)


def test_flags_change_a_scenario_for_solve_and_verify_and_plan_refuses(snlp, tmp_path):
    flags, result = ["--levels", "0.5,1", "--radio", "relay=0"], tmp_path / "result.json"
    run = snlp("solve", RELAYS, *flags, "--out", result, "--save-scenario", tmp_path / "case.json")
    assert "The exact solver was used" in run.err
    saved = read(tmp_path / "case.json")
    assert saved["levels"] == [{"range": 0.5, "drain": 0.25}, {"range": 1, "drain": 1}]
    assert (saved["radio"]["relay"], saved["radio"]["send"]) == (0, 0.2)
    assert read(result)["lifetime"] == pytest.approx(2 / 0.3)
    assert snlp("verify", RELAYS, result, *flags).code == 0
    assert "spends" in snlp("verify", RELAYS, result, *flags[:2]).out
    assert "The planner cannot take radio" in snlp("plan", RELAYS, "--count", 1).err


@pytest.mark.slow
def test_the_exports_carry_levels_and_next_hops(snlp, tmp_path):
    files = {"--timetable": "t.csv", "--geojson": "m.geojson", "--report": "r.html", "--gif": "a.gif"}
    flags = [part for flag, name in files.items() for part in (flag, tmp_path / name)]
    assert snlp("solve", RELAYS, "--levels", "1:1,0.5:0.25", "--slot", 1, *flags).code == 0
    rows = list(csv.DictReader(io.StringIO((tmp_path / "t.csv").read_text(encoding="utf-8"))))
    assert sorted((row["id"], row["level"], row["task"], row["next hop"]) for row in rows) == [
        ("a", "1", "watch", "b"),
        ("a", "1", "watch", "c"),
        ("b", "", "relay", "(sink)"),
        ("c", "", "relay", "(sink)"),
    ]
    first, second, *_, sink = (it["properties"] for it in read(tmp_path / "m.geojson")["features"])
    assert (first["levels"], second["routes"][0][2], sink) == ([[0, 4, 1]], None, {"kind": "sink"})
    report = (tmp_path / "r.html").read_text(encoding="utf-8")
    assert "<td>relay</td><td>(sink)</td>" in report
    assert "0.5 × its range drains 0.25" in report
    with Image.open(tmp_path / "a.gif") as gif:
        assert gif.n_frames > 1
    again = snlp(
        "solve",
        "--sensors",
        tmp_path / "m.geojson",
        "--crs",
        "plane",
        "--sinks",
        tmp_path / "m.geojson",
        "--radio",
        "range=1.2",
    )
    assert "on 3 sensors" in again.out
    assert "radio to 1 sink" in again.out


def test_names_of_next_hops_stay_text_and_a_flawed_result_still_plays():
    case = with_awkward_names(load_scenario(RELAYS))
    result = solve(case, "exact")
    assert "<img" not in show(case, result).page
    without_routes = replace(result, schedule=replace(result.schedule, routes=None))
    assert "has no route" in repr(show(case, without_routes))


def test_sinks_on_a_real_map_keep_their_place(snlp, tmp_path):
    sensors = written(tmp_path, "sensors.csv", "lat,lon,battery\n47.0,8.0,2\n47.001,8.0,2\n47.0,8.001,2\n")
    sinks = written(tmp_path, "sinks.csv", "lat,lng,status\n47.002,8.0,online\n47.0,8.0,retired\n")
    flags = [
        "--sensors",
        sensors,
        "--sinks",
        sinks,
        "--range",
        300,
        "--save-scenario",
        tmp_path / "case.json",
    ]
    run = snlp("solve", *flags, "--radio", "range=100")
    assert (run.code, "A radio range of 111.2 m would connect them" in run.err) == (1, True)
    assert "Lifetime     6\n" in snlp("solve", *flags, "--radio", "range=111.2").out
    assert read(tmp_path / "case.json")["radio"]["sinks"] == [pytest.approx([8, 47.002])]
    assert solve(load_scenario(tmp_path / "case.json"), "exact").lifetime == pytest.approx(6)


@needs_real_data
def test_the_zurich_gateways_are_read_as_sinks(snlp, tmp_path):
    sensors = written(tmp_path, "sensors.csv", "lat,lon\n47.37,8.54\n47.38,8.54\n47.375,8.55\n")
    sinks = ["--sinks", REAL_DATA / "zurich_ttn_gateways.csv", "--radio", "range=2000,send=0.5"]
    run = snlp("solve", "--sensors", sensors, "--range", 1500, *sinks)
    assert "radio to 134 sinks" in run.out
    assert "Lifetime     2 battery lives\n" in run.out
