"""Real sensors from the command line: stored, refused, and from real files to a report."""

import json

import pytest
from shapely import box

from snlp_core import InputError, load_scenario, make_scenario
from snlp_core.files.stored.lesson import Lesson, lesson_text, read_lesson
from snlp_core.files.stored.scenario_file import scenario_document, scenario_from_document
from snlp_core.model.settings import Settings
from snlp_core.views.scenes.draft import from_draft, to_draft
from tests.real_sensors import mixed
from tests.support import CASES, REAL_DATA, needs_real_data

CAMERAS = CASES / "models" / "corner-cameras.json"


def changed(tmp_path, sensor=None, **keys):
    document = json.loads(CAMERAS.read_text(encoding="utf-8")) | keys
    document["sensors"][0] |= sensor or {}
    (path := tmp_path / "case.json").write_text(json.dumps(document), encoding="utf-8")
    return path


@pytest.mark.parametrize("seed", range(20))
def test_a_file_a_link_and_the_editor_lose_nothing(seed):
    case = mixed(seed)
    document = scenario_document(case)
    assert document["version"] == (2 if case.features else 1)
    copies = [
        scenario_from_document(json.loads(json.dumps(document)), "").scenario,
        read_lesson(lesson_text(Lesson(case, Settings())), "").scenario,
        from_draft(json.loads(json.dumps(to_draft(case), allow_nan=False)), case).scenario,
    ]
    for copy in copies:
        assert (scenario_document(copy), copy.features) == (document, case.features)


def test_numbers_that_say_nothing_new_stay_in_version_1():
    case = make_scenario([(0, 0)], range=[2], heading=0, view=360, z=0, obstacles=[], area=box(0, 0, 1, 1))
    document = scenario_document(case)
    assert (document["version"], document["sensors"]) == (1, [{"id": "s1", "x": 0, "y": 0, "battery": 1}])


@pytest.mark.parametrize(
    ("sensor", "keys", "complaint"),
    [
        ({"range": -1}, {}, "'a' has a range of -1; it must be a number above 0"),
        ({"view": 0}, {}, "'a' has a view of 0; it must be a number above 0 and at most 360"),
        ({"view": 361}, {}, "'a' has a view of 361"),
        ({"heading": "north"}, {}, "sensors[0].heading is 'north'"),
        ({}, {"dimensions": 3}, "Three dimensions need targets, since an area has no height"),
        ({}, {"dimensions": 4}, "must be 2 or 3"),
        ({}, {"watchers": 1.5}, "a whole number, 1 or more"),
        ({}, {"watchers": 0}, "a whole number, 1 or more"),
        ({}, {"obstacles": {"type": "Point", "coordinates": [0, 0]}}, "A point blocks no sight"),
        ({}, {"obstacles": box(-1, -1, 2, 2).__geo_interface__}, "the obstacles cover the whole area"),
        (
            {},
            {"obstacles": {"type": "LineString", "coordinates": [[0, 0], [1, 1]] * 50_001}},
            "corners in the obstacles",
        ),
    ],
)
def test_bad_models(snlp, tmp_path, sensor, keys, complaint):
    run = snlp("solve", changed(tmp_path, sensor, **keys))
    assert run.code == 2
    assert complaint in " ".join(run.err.split())


def test_bad_arrays():
    with pytest.raises(InputError, match="2 positions but 3 values of range"):
        make_scenario([(0, 0), (1, 1)], range=[1, 2, 3])
    with pytest.raises(InputError, match="Give Shapely polygons and lines"):
        make_scenario([(0, 0)], range=1, obstacles="walls.geojson")


def test_more_watchers_than_any_place_has(snlp):
    run = snlp("solve", CAMERAS, "--watchers", 5)
    assert run.code == 1
    assert "5 watchers are asked for, and no place is seen by more than 4" in " ".join(run.err.split())


def test_flags_change_a_scenario_file_for_solve_and_verify(snlp, tmp_path):
    (wall := tmp_path / "wall.wkt").write_text("LINESTRING (0.4 0.5, 0.6 0.5)", encoding="utf-8")
    result = tmp_path / "result.json"
    assert "δ is taken as 0" in snlp("solve", CAMERAS, "--out", result).err
    assert snlp("verify", CAMERAS, result).code == 0
    for flags, lifetime in ((["--watchers", 2], 2), (["--view", 80], 1), (["--obstacles", wall], 2)):
        assert snlp("verify", CAMERAS, result, *flags).code == 1
        found = json.loads(snlp("solve", CAMERAS, "--method", "exact", "--out", "-", *flags).out)
        assert found["lifetime"] == pytest.approx(lifetime)


def test_a_plan_writes_its_headings(snlp, tmp_path):
    (area := tmp_path / "yard.wkt").write_text(box(0, 0, 1, 1).wkt, encoding="utf-8")
    files = ["--out", tmp_path / "plan.json", "--places", tmp_path / "new.csv"]
    run = snlp(
        "plan", "--area", area, "--crs", "plane", "--range", 1.5, "--view", 90, "--lifetime", 1, *files
    )
    assert "1 camera of 90°" in run.out
    assert load_scenario(tmp_path / "plan.json").headings[0] % 90 == 45
    assert (tmp_path / "new.csv").read_text(encoding="utf-8").startswith("id,x,y,battery,heading,view")


@needs_real_data
@pytest.mark.parametrize(
    ("arguments", "said"),
    [
        (
            "--sensors luisenplatz_cameras.geojson --area luisenplatz_outline.geojson --range 80 --view 85 "
            "--obstacles luisenplatz_buildings.geojson --share 0.85",
            ["Lifetime 3.5 ", "Proven optimal", "see nothing: 2", "see all round: 18 of 39"],
        ),
        (
            "--sensors hpwren_cameras.csv --range 40000 --view 90 --share 0.7 --time-limit 2",
            ["137 cameras with a view", "taken as missing: 'unknown direction'"],
        ),
        (
            "--sensors iotlab_strasbourg.csv --targets iotlab_strasbourg.csv "
            "--dimensions 3 --range 1.1 --time-limit 2",
            ["distances in three dimensions"],
        ),
    ],
    ids=["Luisenplatz", "HPWREN", "Strasbourg"],
)
@pytest.mark.slow
def test_real_files_to_a_report(snlp, tmp_path, monkeypatch, arguments, said):
    monkeypatch.chdir(REAL_DATA)
    report, saved, result = (tmp_path / name for name in ("report.html", "saved.json", "result.json"))
    run = snlp("solve", *arguments.split(), "--report", report, "--save-scenario", saved, "--out", result)
    assert run.code == 0
    assert all(words in " ".join((run.out + run.err).split()) for words in said)
    assert "Verified by an independent check" in report.read_text(encoding="utf-8")
    assert snlp("verify", saved, result).code == 0
