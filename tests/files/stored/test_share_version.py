"""A share makes a scenario, and a link to it, version 2. Nothing else changes."""

import json
from dataclasses import replace

import pytest

from snlp_core import InputError
from snlp_core.files.step1_source.source import Source
from snlp_core.files.stored.lesson import Lesson, lesson_text, read_lesson
from snlp_core.files.stored.samples import load_sample
from snlp_core.files.stored.scenario_file import read_scenario, scenario_document
from snlp_core.model.settings import Settings
from snlp_core.views.scenes.draft import from_draft, to_draft

THREE = load_sample("three-sensors")
PLAIN = scenario_document(THREE)


def opened(document):
    return read_scenario(Source("site.json", json.dumps(document).encode()))


@pytest.mark.parametrize(("share", "version"), [(1, 1), (0.6, 2)])
def test_the_lowest_version_is_written_and_opens_whole(share, version):
    case = replace(THREE, share=share)
    document = scenario_document(case)
    assert (document["version"], opened(document).scenario.fingerprint) == (version, case.fingerprint)
    assert from_draft(to_draft(case), case).scenario.share == share
    for sample in (None, "three-sensors"):
        text = lesson_text(Lesson(case, Settings(), sample))
        assert (text[:2], read_lesson(text, "link").scenario.fingerprint) == (f"{version}.", case.fingerprint)


def test_in_version_1_the_new_keys_mean_nothing_and_never_come_to():
    sensors = [sensor | {"range": 9} for sensor in PLAIN["sensors"]]
    case, notes = opened(PLAIN | {"share": 0.5, "watchers": 2, "sensors": sensors})
    assert case.fingerprint == THREE.fingerprint
    assert "not part of version 1 and were ignored: range, share, watchers" in notes[0]


@pytest.mark.parametrize(
    ("keys", "complaint"),
    [
        ({"levels": []}, "The list of levels is empty"),
        ({"radio": {}}, "radio.range is missing"),
        ({"share": 1.5}, "site.json: The share must be above 0 and at most 1"),
        ({"share": "most"}, "share is 'most'"),
    ],
)
def test_version_2_refuses_what_it_cannot_honour(keys, complaint):
    with pytest.raises(InputError, match=complaint):
        opened(PLAIN | {"version": 2} | keys)
