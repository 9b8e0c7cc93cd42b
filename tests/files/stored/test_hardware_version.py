"""Version 3 holds hardware and prices on every road, and older files' own keys never gain that meaning."""

import json
from dataclasses import replace

import pytest

from pages.ui.panels import tables
from pages.ui.sites.version import Version
from pages.ui.sites.version_text import read_version, version_text
from snlp_core import InputError
from snlp_core.files.exports.map_export import map_geojson
from snlp_core.files.exports.spreadsheet import places_table
from snlp_core.files.stored.lesson import Lesson, lesson_text, read_lesson
from snlp_core.files.stored.scenario_file import scenario_document, scenario_from_document
from snlp_core.model.hardware import IDEAL, NO_COSTS, Hardware
from snlp_core.model.settings import Settings
from snlp_core.views.scenes.draft import from_draft, to_draft

A = {"id": "a", "x": 0.0, "y": 0.0, "battery": 1.0}
B = {"id": "b", "x": 1.0, "y": 0.0, "battery": 2.0}
PLAIN = {"format": "snlp-scenario", "version": 1, "range": 2.0, "sensors": [A, B], "targets": [[0.0, 1.0]]}
KEYS = {
    "hardware": {"sleep": 0.01, "reserve": 0.1, "warm_up": 0.002},
    "costs": {"sensor": 120.0, "visit": 800.0, "currency": "EUR"},
    "sensors": [A, B | {"sleep": 0.05}],
}
FREE_TEXT = {"hardware": "Mica2", "costs": [1, 2], "sensors": [A | {"sleep": "nightly"}, B]}


def opened(document):
    return scenario_from_document(json.loads(json.dumps(document)), "site.json").scenario


def through_the_tables(case):
    shown = tables._sensor_table(case, case.sensors.given()), tables._point_table(case)
    return tables.from_tables(case, *shown, as_targets=True).scenario


ROADS = {
    "file": lambda case: case,
    "editor": lambda case: from_draft(json.loads(json.dumps(to_draft(case))), case).scenario,
    "link": lambda case: read_lesson(lesson_text(Lesson(case, Settings())), "link").scenario,
    "tables": through_the_tables,
    "browser": lambda case: read_version(version_text(Version(case)), None).scenario,
}


@pytest.mark.parametrize("road", ROADS)
@pytest.mark.parametrize("keys", [KEYS, *({key: value} for key, value in KEYS.items())])
def test_version_3_loses_nothing(road, keys):
    document = PLAIN | keys | {"version": 3}
    assert scenario_document(ROADS[road](opened(document))) == document


@pytest.mark.parametrize("road", ROADS)
@pytest.mark.parametrize("own", [KEYS, FREE_TEXT])
@pytest.mark.parametrize("older", [{"version": 1}, {"version": 2, "share": 0.5}])
def test_an_older_file_s_own_keys_stay_and_mean_nothing(road, own, older):
    document = PLAIN | own | older
    case = ROADS[road](opened(document))
    assert (case.hardware, case.costs, case.has_hardware) == (IDEAL, NO_COSTS, False)
    assert scenario_document(case) == document


def test_own_keys_outlast_hardware_that_comes_and_goes():
    saved = scenario_document(replace(opened(PLAIN | FREE_TEXT), hardware=Hardware(reserve=0.5)))
    assert (saved["version"], saved["hardware"], saved["hardware (own key)"]) == (
        3,
        {"reserve": 0.5},
        "Mica2",
    )
    assert scenario_document(opened(saved).ideal) == PLAIN | FREE_TEXT


def test_hardware_of_zeros_is_saved_as_version_1():
    assert scenario_document(opened(PLAIN | {"version": 3, "hardware": {"sleep": 0}, "costs": {}})) == PLAIN


@pytest.mark.parametrize(
    ("keys", "words"),
    [
        ({"hardware": {"sleap": 0.1}}, "sleap"),
        ({"hardware": {"reserve": 1}}, "must be below 1"),
        ({"costs": {"visit": -1}}, "cannot be negative"),
        ({"sensors": [A | {"sleep": 1}]}, "'a' has a sleep of 1"),
    ],
)
def test_bad_figures_are_refused(keys, words):
    with pytest.raises(InputError, match=words):
        opened(PLAIN | keys | {"version": 3})


def test_the_exports_hold_them():
    case = opened(PLAIN | KEYS | {"version": 3})
    on_map = json.loads(map_geojson(case))
    assert (on_map["hardware"], on_map["costs"]) == (KEYS["hardware"], KEYS["costs"])
    assert on_map["features"][1]["properties"]["sleep"] == 0.05
    header, rows = places_table(case, {"b": ""})
    assert dict(zip(header, rows[0], strict=True)) == KEYS["sensors"][1]
