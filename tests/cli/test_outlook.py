"""The ideal figure, the risk and the cost, in the summaries and the report."""

import re

import pytest

from snlp_core.files.stored.scenario_file import scenario_text
from tests.support import ROOT, scenario

PRICED = "--costs", "sensor=120,visit=800,currency=<b>", "--start", "2027-03-01"


@pytest.fixture
def pair(tmp_path):
    """Two sensors of 10 days on one target."""
    path = tmp_path / "pair.json"
    path.write_text(scenario_text(scenario([[0, 0]] * 2, 10, targets=[[0, 0]], time_unit="days")))
    return path


def solved(snlp, path, tmp_path, *flags):
    """Return the summary, and the report up to its options."""
    run = snlp("solve", path, "--report", tmp_path / "report.html", *flags)
    html = (tmp_path / "report.html").read_text(encoding="utf-8")
    return run.out, html[html.index("<h1>") : html.index("<h2>The plan")]


def test_the_summary_and_the_report_give_the_same_figures(snlp, pair, tmp_path):
    texts = solved(snlp, pair, tmp_path, "--method", "exact", "--hardware", "reserve=0.2", *PRICED)
    for text in texts:
        assert "20 days ideal, 16 with a reserve, and it holds in 100 of 100 trials." in text
        assert "assume batteries within ±10%, and no failures" in text
        assert "Next visit by 2027-03-17, counted from the start (2027-03-01); visits cost 18,262" in text
        assert "With all sensors always on: next visit by 2027-03-09, 36,525" in text
    report = texts[1]
    assert "Run the timetable on the 2 sensors, and renew the batteries within 16 days." in report
    assert re.search("Add 1 sensor</td><td>24 days.*?120 &lt;b&gt;</td><td>2027-03-25</td><td>12,175", report)
    assert "<b>" not in report


def test_a_risky_schedule_is_recommended_only_as_far_as_it_holds(snlp, pair, tmp_path):
    summary, report = solved(snlp, pair, tmp_path, "--method", "exact", "--hardware", "sleep=0.1", *PRICED)
    # Both batteries are spent in full, so each holds in half of the trials.
    held = re.search(r"20 days ideal, 19 with your hardware, and it holds in (\d+) of 100", summary)
    assert 15 <= int(held[1]) <= 35
    safe = re.search(r"Count on only ([\d.]+ days), which hold in 95 of 100 trials", summary)[1]
    assert f"renew the batteries within {safe}: up to then, 95 of 100 trials have no gap." in report
    assert "Keep a reserve of 10%: 17.1 days, holds in 100 of 100 trials." in report
    assert "watcher" not in report
    visit = f"2027-03-{1 + int(float(safe.split()[0])):02}"
    assert f"<dd>{visit}</dd>" in report
    for text in summary, report:
        assert f"Next visit by {visit}" in text
        assert "If all 19 days held: next visit by 2027-03-20" in text


@pytest.mark.parametrize(
    ("flags", "days", "visit", "comparison"),
    [
        (("--method=exact", "--slot=3"), "12 days", "2027-03-13", "without slots lasts 16 days"),
        (("--method=always-on",), "8 days", "2027-03-09", "lasts 16 days, at a range of 1. To get it"),
    ],
)
def test_the_report_is_of_the_schedule_that_was_written(snlp, pair, tmp_path, flags, days, visit, comparison):
    summary, report = solved(snlp, pair, tmp_path, "--hardware=reserve=0.2", *flags, *PRICED)
    signed, _, compared = report.partition("For comparison")
    assert f"Next visit by {visit}" in summary
    assert f"renew the batteries within {days}" in signed
    assert set(re.findall("<dd>(.*? days|2027.*?)</dd>", signed)) == {days, visit}
    assert "16 days" not in signed.replace("16 days ideal", "")
    assert comparison in compared


def test_solve_takes_the_hazards_that_replay_does(snlp, pair, tmp_path):
    hazards = "--spread=0.02", "--failures=0.3"
    result = tmp_path / "result.json"
    texts = solved(snlp, pair, tmp_path, "--method=exact", "--out", result, *hazards)
    held = re.search(r"holds in \d+ of 100 trials", snlp("replay", pair, result, *hazards).out)[0]
    for text in texts:
        assert held in text
        assert "within ±2%, and a chance of 30% that a sensor fails" in text
    assert "For 10%, write 0.1" in snlp("solve", pair, "--spread=10").err


def test_an_ideal_figure_with_no_proof_is_only_a_lower_bound(snlp, pair):
    assert (
        "At least 10 days ideal, 8 with"
        in snlp("solve", pair, "--method=always-on", "--hardware=reserve=0.2").out
    )


def test_a_plain_scenario_shows_none_of_it(snlp, pair, tmp_path):
    for text in solved(snlp, pair, tmp_path):
        assert not re.search("ideal|trials|buy|visit|a year|reserve", text, re.IGNORECASE)


def test_a_plan_has_its_cost(snlp, pair):
    said = snlp("plan", pair, "--lifetime", 40, *PRICED).out
    assert "240 <b> to buy 2 sensors; with the 2 already there, 480 <b> in all." in said
    assert "Next visit by 2027-04-10" in said
    assert "always on: next visit by 2027-03-11" in said


def test_the_landfill_makes_its_point(snlp):
    said = snlp("solve", ROOT / "sample_data" / "landfill.json").out
    assert "420 days ideal, 361 with your hardware and a reserve, and it holds in 100 of 100" in said


def test_an_imported_map_names_the_keys_that_it_does_not_read(snlp, pair, tmp_path):
    exported = tmp_path / "map.geojson"
    snlp("solve", pair, "--hardware", "reserve=0.2", *PRICED, "--geojson", exported)
    run = snlp("solve", "--sensors", exported, "--targets", exported, "--crs", "plane")
    assert "these keys were not read: hardware, costs." in " ".join(run.err.split())
