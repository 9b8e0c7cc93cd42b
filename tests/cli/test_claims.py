"""The verifier has the last word, and each figure has its range."""

import json

import pytest

from snlp_core.files.stored.scenario_file import scenario_text
from tests.faults import MISJUDGED, claims_in, let_every_sensor_see_everything
from tests.support import ROOT


@pytest.fixture
def misjudged(tmp_path, monkeypatch):
    let_every_sensor_see_everything(monkeypatch)
    (path := tmp_path / "site.json").write_text(scenario_text(MISJUDGED), encoding="utf-8")
    return path


def body_of(report):
    html = report.read_text(encoding="utf-8")
    return html[html.index("<h1>") : html.index("<footer>")].replace(MISJUDGED.description, "")


@pytest.mark.parametrize("method", ["exact", "paper"])
def test_a_refused_schedule_carries_no_claim_and_the_command_fails(snlp, misjudged, tmp_path, method):
    out, report = tmp_path / "result.json", tmp_path / "report.html"
    run = snlp("solve", misjudged, "--method", method, "--out", out, "--report", report)
    assert (run.code, claims_in(run.out + run.err), claims_in(body_of(report))) == (1, [], [])
    assert all("is not watched" in text for text in (run.out, body_of(report)))
    written = json.loads(out.read_text(encoding="utf-8"))
    assert (written["stop"], written["upper_bound"]) == ("finished", MISJUDGED.batteries.sum())
    assert "The verifier refuses this schedule" in written["notes"][0]


@pytest.mark.parametrize("question", [("--lifetime", 4), ("--count", 1), ("--lifetime", 2)])
def test_a_refused_plan_is_no_plan(snlp, misjudged, tmp_path, question):
    run = snlp("plan", misjudged, *question, "--spares", "--out", tmp_path / "planned.json")
    assert (run.code, claims_in(run.out + run.err), (tmp_path / "planned.json").exists()) == (1, [], False)
    assert "The verifier refuses this schedule" in run.err


@pytest.mark.parametrize(
    ("flags", "warns"), [((), True), (("--method", "exact"), False), (("--delta", 0), False)]
)
def test_a_timetable_that_needs_more_range_says_so_and_names_the_way_out(snlp, tmp_path, flags, warns):
    run = snlp("solve", ROOT / "sample_data" / "meadow.json", *flags, "--timetable", tmp_path / "on.csv")
    warning = "counts on a range of 48 m, 20% more than the stated 40 m. At the stated range, expect gaps"
    said = " ".join(run.err.split())
    assert (run.code, warning in said, "--method exact or --delta 0" in said) == (0, warns, warns)
