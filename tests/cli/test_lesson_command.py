"""`snlp lesson`."""

import base64
import gzip
import json
import re
from dataclasses import replace

import pytest

from snlp_core.analysis.families import field
from snlp_core.cli import lesson
from snlp_core.files.stored.samples import FIRST_SAMPLE, load_sample
from snlp_core.files.stored.scenario_file import scenario_text
from snlp_core.lessons.tour import FIRST_SETTINGS
from tests.support import with_sensors

MARKUP = "</script><img src=x>$title"


def saved(case, folder):
    path = folder / "site.json"
    path.write_text(scenario_text(case), encoding="utf-8")
    return path


@pytest.mark.slow
def test_a_user_s_words_stay_text(snlp, tmp_path, monkeypatch):
    # More settings, and the exercises, would take longer and hold no other words of the user's.
    monkeypatch.setattr("snlp_core.views.lesson.runs.EPSILONS", "0.5")
    monkeypatch.setattr("snlp_core.views.lesson.runs.DELTAS", "0.2")
    monkeypatch.setattr("snlp_core.views.lesson.page.exercise_views", dict)
    case = with_sensors(load_sample("three-sensors"), ids=[f"{MARKUP}{it}" for it in range(3)])
    case = replace(case, name=MARKUP, description=MARKUP, time_unit=MARKUP, length_unit=MARKUP)
    assert snlp("lesson", saved(case, tmp_path), "--out", tmp_path / "a.html").code == 0
    page = (tmp_path / "a.html").read_text(encoding="utf-8")
    assert "<img" not in page
    assert "<h1>&lt;/script&gt;&lt;img src=x&gt;$title</h1>" in page
    parts = json.loads(gzip.decompress(base64.b64decode(re.search('id="contents">(.*?)<', page)[1])))
    fields = [it.get(name) for it in parts if isinstance(it, dict) for name in ("notes", "board")]
    html = " ".join(parts[it["$"]] if isinstance(it, dict) else it for it in fields if it)
    assert html.count("&lt;img src=x&gt;") > 10
    assert "<img" not in html


@pytest.mark.parametrize(
    ("options", "changes"),
    [([], {}), (["--delta", 0.2], {"delta": 0.2}), (["--epsilon", 0.2], {"k": None}), (["--k", 5], {"k": 5})],
)
def test_with_no_scenario_it_opens_as_the_app_does(snlp, tmp_path, monkeypatch, options, changes):
    monkeypatch.setattr(lesson, "lesson_contents", lambda case, settings, *_: settings)
    monkeypatch.setattr(lesson, "lesson_page", lambda case, settings: f"{case.name} {settings}")
    assert snlp("lesson", *options, "--out", tmp_path / "a.html").code == 0
    expected = f"{load_sample(FIRST_SAMPLE).name} {replace(FIRST_SETTINGS, **changes)}"
    assert (tmp_path / "a.html").read_text(encoding="utf-8") == expected


@pytest.mark.parametrize(
    ("make", "words"),
    [
        (lambda: load_sample("forest"), "A lesson shows only that algorithm"),
        (lambda: replace(load_sample("orchard"), share=0.9), "A lesson shows only that algorithm"),
        (lambda: field(5001), "sensors and targets for an offline lesson: 5,001, and the limit is 5,000"),
    ],
)
def test_a_refusal_harms_no_file(snlp, tmp_path, make, words):
    out = tmp_path / "a.html"
    out.write_text("last year's", encoding="utf-8")
    code, _, said = snlp("lesson", saved(make(), tmp_path), "--out", out)
    assert (code, out.read_text(encoding="utf-8")) == (2, "last year's")
    assert words in said
