"""What users stored must open whole in every later version. Add cases here, and change none."""

import hashlib
import json

import pytest

from pages.ui.navigation import VIEWS, linked_view
from snlp_core import InputError, load_result, load_scenario, verify
from snlp_core.files.stored.lesson import read_lesson
from snlp_core.files.stored.samples import load_sample
from snlp_core.files.stored.scenario_file import scenario_document
from snlp_core.lessons.exercises import ByHand, CountTheSquares, FindTheBottleneck, MeetTheGuarantee
from snlp_core.lessons.hardness import puzzle
from tests.support import CASES

STORED = CASES / "stored"
NAMED_BY_LINKS = json.loads((STORED / "named-by-links.json").read_text(encoding="utf-8"))
EXERCISES = {
    "by hand": ByHand.of,
    "squares": CountTheSquares.of,
    "bottleneck": FindTheBottleneck.of,
    "guarantee": MeetTheGuarantee.of,
    "hardness": puzzle,
}


def digest(case):
    content = {
        key: value for key, value in scenario_document(case).items() if key not in ("description", "version")
    }
    rounded = json.loads(json.dumps(content), parse_float=lambda it: round(float(it), 6))
    return hashlib.sha256(json.dumps(rounded, sort_keys=True).encode()).hexdigest()[:12]


def test_a_version_1_scenario_and_its_result():
    case, result = load_scenario(STORED / "scenario-1.json"), load_result(STORED / "result-1.json")
    assert (case.ids, case.name, case.time_unit, case.range) == (
        ("Brücke", "mast 2", "c"),
        "Harbour",
        "days",
        300,
    )
    assert (result.lifetime, verify(case, result).valid) == (pytest.approx(12.6), True)


def test_a_version_1_lesson_or_kept_drawing():
    lesson = read_lesson((STORED / "lesson-1.txt").read_text(encoding="utf-8"), "link")
    assert digest(lesson.scenario) == digest(load_scenario(STORED / "scenario-1.json"))
    assert (lesson.settings.k, lesson.page, lesson.view, lesson.focus) == (
        4,
        "covers",
        "rounds",
        {"frame": 2},
    )


def test_what_links_refer_to_by_name_is_unchanged():
    assert {key: digest(load_sample(key)) for key in NAMED_BY_LINKS["samples"]} == NAMED_BY_LINKS["samples"]
    assert {key: digest(make(7).scenario) for key, make in EXERCISES.items()} == NAMED_BY_LINKS["seed 7"]
    for page, views in NAMED_BY_LINKS["views"].items():
        assert {linked_view(page, view)[0] for view in views} <= VIEWS[page].keys()


@pytest.mark.parametrize(
    ("name", "load", "newer"), [("scenario", load_scenario, 4), ("result", load_result, 3)]
)
def test_a_newer_version_is_refused_by_name(tmp_path, name, load, newer):
    (tmp_path / "new.json").write_text(json.dumps({"format": f"snlp-{name}", "version": newer}))
    with pytest.raises(InputError, match=f"snlp-{name} file is version {newer}"):
        load(tmp_path / "new.json")
