"""Keys beyond a format never vanish without a word, and a scenario keeps them."""

import base64
import json
import zlib

import pytest

from pages.ui.panels import tables
from snlp_core import InputError, load_result, solve
from snlp_core.files.step1_source.source import Source
from snlp_core.files.stored.lesson import Lesson, lesson_text, read_lesson
from snlp_core.files.stored.result_file import result_text
from snlp_core.files.stored.scenario_file import read_scenario, scenario_document, scenario_text
from snlp_core.model.settings import Settings
from snlp_core.views.scenes.draft import from_draft, to_draft

DOCUMENT = {
    "format": "snlp-scenario",
    "version": 1,
    "range": 2.0,
    "sensors": [
        {"id": "a", "x": 0.0, "y": 0.0, "battery": 1.0},
        {"id": "b", "x": 1.0, "y": 0.0, "battery": 1.0, "owner": {"name": "Süd", "since": [2020]}},
    ],
    "targets": [[0.0, 1.0]],
    "surveyed": "2026-05-01",
}


def opened(document):
    return read_scenario(Source("site.json", json.dumps(document).encode()))


def through_the_tables(case):
    shown = tables._sensor_table(case), tables._point_table(case)
    return tables.from_tables(case, *shown, as_targets=True).scenario


@pytest.mark.parametrize(
    "road",
    [
        lambda case: case,
        lambda case: from_draft(json.loads(json.dumps(to_draft(case))), case).scenario,
        lambda case: read_lesson(lesson_text(Lesson(case, Settings())), "link").scenario,
        through_the_tables,
    ],
    ids=["file", "editor", "link", "tables"],
)
def test_a_scenario_keeps_them(road):
    case, notes = opened(DOCUMENT)
    assert "owner, surveyed" in notes[0]
    assert scenario_document(road(case)) == DOCUMENT


def test_what_json_cannot_hold_does_not_stop_the_saving():
    assert json.loads(scenario_text(opened(DOCUMENT | {"odd": float("nan")}).scenario))["odd"] is None
    with pytest.raises(InputError, match="nesting"):
        opened(DOCUMENT | {"deep": json.loads("[" * 200 + "]" * 200)})


def test_a_result_names_them(snlp, tmp_path):
    result = json.loads(result_text(solve(opened(DOCUMENT).scenario)))
    (tmp_path / "result.json").write_text(json.dumps(result | {"remark": "checked"}))
    (tmp_path / "site.json").write_text(json.dumps(DOCUMENT))
    with pytest.warns(UserWarning, match="ignored: remark"):
        load_result(tmp_path / "result.json")
    run = snlp("verify", tmp_path / "site.json", tmp_path / "result.json")
    assert (run.code, "ignored: remark" in run.err) == (0, True)


def test_a_link_names_them():
    text = lesson_text(Lesson(opened(DOCUMENT).scenario, Settings()))
    document = json.loads(zlib.decompress(base64.urlsafe_b64decode(text[2:] + "==")))
    document["settings"]["speed"] = 2
    text = "1." + base64.urlsafe_b64encode(zlib.compress(json.dumps(document).encode())).decode()
    assert "ignored: speed" in read_lesson(text, "link").notes[0]
