"""`snlp replay`, and the function that agrees with it."""

import json
from dataclasses import replace

import pytest

import snlp_core
from snlp_core.model.schedule import Schedule
from tests.support import ROOT

THREE = ROOT / "sample_data" / "three-sensors.json"


@pytest.fixture
def result(tmp_path):
    path = tmp_path / "result.json"
    snlp_core.save_result(snlp_core.solve(snlp_core.load_scenario(THREE), "exact"), path)
    return path


def test_with_no_hazards_every_run_is_whole(snlp, result):
    assert json.loads(snlp("replay", THREE, result, "--out", "-").out) == {
        "runs": 200,
        "first_gap": pytest.approx({"p05": 1.5, "p50": 1.5, "p95": 1.5}),
        "whole": 1,
        "watched": 1,
    }


def test_the_file_has_the_functions_figures_and_the_summary_is_printed(snlp, result, tmp_path):
    keywords = {"spread": 0.2, "failures": 0.1, "runs": 100, "seed": 3}
    flags = [f"--{name}={value}" for name, value in keywords.items()]
    run = snlp("replay", THREE, result, *flags, "--out", tmp_path / "risk.json")
    figures = snlp_core.replay(snlp_core.load_scenario(THREE), snlp_core.load_result(result), **keywords)
    assert json.loads((tmp_path / "risk.json").read_text()) == figures
    assert f"It holds in {round(100 * figures['whole'])} of 100 trials." in run.out


def test_an_ideal_result_can_be_replayed_on_other_hardware(snlp, result):
    assert "It holds in 0 of 100" in snlp("replay", THREE, result, "--hardware", "sleep=0.1").out


@pytest.mark.parametrize(
    ("flag", "words"),
    [
        ("--spread=10", "For 10%, write 0.1"),
        ("--spread=nan", "from 0 to 1"),
        ("--failures=-0.1", "from 0 to 1, not -0.1"),
        ("--runs=0", "1 or more"),
        ("--runs=2000000", "Too many runs"),
        ("--seed=-1", "0 or more"),
        ("--watchers=2", "even if no sensor dies"),
    ],
)
def test_a_bad_value_is_named(snlp, result, flag, words):
    code, _, errors = snlp("replay", THREE, result, flag)
    assert (code, words in errors) == (2, True)


@pytest.mark.parametrize(
    ("ids", "words"), [(None, "made for another scenario"), (["x", "y", "z"], "which the scenario lacks")]
)
def test_the_result_of_another_scenario_is_refused(snlp, result, tmp_path, ids, words):
    three = snlp_core.load_scenario(THREE)
    other = snlp_core.make_scenario(three.positions, ids=ids or three.ids, range=1, targets=[[9, 9]])
    snlp_core.save_scenario(other, tmp_path / "other.json")
    code, _, errors = snlp("replay", tmp_path / "other.json", result)
    assert (code, words in errors) == (2, True)


def test_the_function_refuses_an_empty_schedule_and_what_is_no_number(result):
    site = snlp_core.load_scenario(THREE)
    found = snlp_core.load_result(result)
    with pytest.raises(snlp_core.InputError, match="schedule is empty"):
        snlp_core.replay(site, replace(found, schedule=Schedule.empty()))
    with pytest.raises(snlp_core.InputError, match="spread must be a number"):
        snlp_core.replay(site, found, spread="10%")
    with pytest.raises(snlp_core.InputError, match="runs must be a whole number"):
        snlp_core.replay(site, found, runs=2.5)
