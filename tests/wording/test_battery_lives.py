"""A site whose file gave no batteries is timed in battery lives."""

import pytest


@pytest.fixture
def three_on_a_spot(tmp_path):
    (tmp_path / "sensors.csv").write_text("id,x,y\na,0,0\nb,0.1,0\nc,0,0.1\n")
    (tmp_path / "targets.csv").write_text("x,y\n0,0\n")
    return "--sensors", tmp_path / "sensors.csv", "--targets", tmp_path / "targets.csv", "--range", 1


def test_the_summary_and_the_report_speak_of_battery_lives_and_ask_for_one(snlp, three_on_a_spot, tmp_path):
    run = snlp("solve", *three_on_a_spot, "--method", "exact", "--report", tmp_path / "report.html")
    assert "Lifetime     3 battery lives" in run.out
    assert "--full-battery 90 --time-unit days" in run.out
    report = (tmp_path / "report.html").read_text(encoding="utf-8").partition("<script")[0]
    assert "watched for 3 battery lives, against 1 battery life" in report
    assert "Enter the real one" in report
    assert "time unit" not in report
    assert "A battery lasts" not in report
    assert "4 battery lives, up from 3 battery lives" in snlp("plan", *three_on_a_spot, "--count", 1).out


def test_the_flags_that_the_summary_names_give_real_time(snlp, three_on_a_spot):
    run = snlp("solve", *three_on_a_spot, "--method", "exact", "--full-battery", 90, "--time-unit", "days")
    assert "Lifetime     270 days" in run.out
    assert "--full-battery" not in run.out
