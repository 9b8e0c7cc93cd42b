"""The public functions: each is documented with an example that runs, and agrees with its command."""

import doctest
import inspect
import io
import json
import re
from dataclasses import fields, replace
from pathlib import Path

import pandas as pd
import pytest
import shapely
import typer.main

import snlp_core
from snlp_core import InputError, coverage_matrix, max_lifetime, plan, read_scenario, solve, sweep, verify
from snlp_core.cli.commands import COMMANDS
from snlp_core.cli.main import command_line
from snlp_core.files.stored.samples import load_sample
from snlp_core.files.stored.scenario_file import scenario_text
from snlp_core.library.file_options import FileOptions
from tests.support import CASES, ROOT

FUNCTIONS = [name for name in snlp_core.__all__ if name.islower()]
FILES, FIELD = CASES / "files", CASES / "field-files"
pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")


@pytest.mark.parametrize("name", FUNCTIONS)
def test_a_function_states_its_parameters_its_value_and_an_example_that_runs(name, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    function = getattr(snlp_core, name)
    sections = re.fullmatch(
        r"(?s).+\nParameters\n-+\n(.+)\nReturns\n-+\n.+\nExamples\n-+\n(.+)", inspect.getdoc(function)
    )
    documented = ", ".join(re.findall(r"(?m)^\w.*", sections[1])).split(", ")
    assert sorted(documented) == sorted(inspect.signature(function).parameters)
    example = doctest.DocTestParser().get_doctest(
        sections[2], {"snlp": snlp_core, "Path": Path}, name, None, 0
    )
    failed, tried = doctest.DocTestRunner().run(example)
    assert (failed, tried > 0, f"snlp.{name}(" in sections[2]) == (0, True, True)


def test_the_types_are_those_of_the_values():
    site = load_sample("three-sensors")
    result = solve(site)
    values = site, result, max_lifetime([[1]], [1]), verify(site, result)
    kinds = snlp_core.Scenario, snlp_core.Result, snlp_core.Solution, snlp_core.Verdict
    assert all(map(isinstance, values, kinds))


def test_a_value_prints_in_a_line_and_a_path_is_no_scenario():
    site = load_sample("three-sensors")
    assert [len(repr(it)) < 80 for it in (site, solve(site))] == [True, True]
    with pytest.raises(InputError, match=r"not a str\. load_scenario opens a file"):
        solve("site.json")


def test_every_file_option_is_a_flag_and_the_help_opens_with_the_few_that_most_need(snlp):
    flags = {it.opts[0] for it in typer.main.get_command(command_line(COMMANDS)).commands["solve"].params}
    assert {f"--{it.name.replace('_', '-')}" for it in fields(FileOptions)} <= flags
    for command in ("solve", "plan"):
        groups = snlp(command, "--help").out.partition("Start here:\n")[2].split("\n\n")
        assert "--sensors" in groups[0]
        assert max(len(re.findall(r"(?m)^  -", group)) for group in groups) <= 11
        assert not any(group.startswith("Others") for group in groups)


@pytest.mark.parametrize(
    ("sensors", "keywords", "flags"),
    [
        (FILES / "sensors.csv", {}, []),
        (FILES / "inventory.csv", {"keep": "all", "share": 0.9}, ["--keep", "all", "--share", 0.9]),
        (FILES / "inventory.csv", {"keep": {"status": ["retired"]}}, ["--keep", "status=retired"]),
        (
            FILES / "hours-property.geojson",
            {"columns": {"battery": "hours_left"}},
            ["--columns", "battery=hours_left"],
        ),
        (FILES / "sensors.csv", {"columns": {"battery": None}}, ["--columns", "battery=none"]),
        (
            FILES / "two-plans.xlsx",
            {"layer": "Plan B", "time_unit": "h"},
            ["--layer", "Plan B", "--time-unit", "h"],
        ),
        (
            FILES / "battery-in-v.csv",
            {"volts": (3, 4.2), "full_battery": 9},
            ["--volts", "3:4.2", "--full-battery", 9],
        ),
        (FILES / "sensors.csv", {"levels": [(0.5, 0.3), (1, 1)]}, ["--levels", "0.5:0.3,1:1"]),
        (FILES / "xy-in-degrees.csv", {"crs": 4326}, ["--crs", "EPSG:4326"]),
    ],
)
def test_files_are_read_as_the_command_reads_them(snlp, sensors, keywords, flags):
    area = FILES / "site.geojson"
    run = snlp("solve", "--sensors", sensors, "--area", area, "--range", 300, *flags, "--save-scenario", "-")
    assert scenario_text(read_scenario(sensors=sensors, area=str(area), range=300, **keywords)) == run.out


@pytest.mark.parametrize("name", ["daily-log.csv", "two-sources.csv", "camera-seasons.csv"])
def test_a_dataframe_reads_as_its_file(name):
    given = {"area": FIELD / "meadow.geojson", "range": 150}
    table = pd.read_csv(FIELD / name, index_col=0, parse_dates=["timestamp"] if "log" in name else False)
    found, expected = (read_scenario(sensors=it, **given) for it in (table, FIELD / name))
    assert found.sensors.content == expected.sensors.content


def test_a_dataframe_may_hold_geometry():
    area = pd.DataFrame({"geometry": [shapely.box(0, 0, 2, 3)]})
    assert read_scenario(sensors=pd.DataFrame({"x": [1], "y": [1]}), area=area, range=4).area.area == 6


def test_notes_are_warnings_and_advice_names_keywords(capsys):
    with pytest.warns(UserWarning, match="To count every row, pass repeats='all'") as caught:
        read_scenario(sensors=FIELD / "daily-log.csv", range=150, explain=True)
    assert (caught[0].filename, "12 rows came in" in capsys.readouterr().out) == (__file__, True)
    with pytest.raises(InputError, match=r"pass full_battery=TIME") as refusal:
        read_scenario(sensors=FIELD / "mesh-nodes.csv", range=150)
    assert "--" not in str(refusal.value)
    with pytest.raises(InputError, match=r"call read_scenario\(sensors="):
        snlp_core.load_scenario(FIELD / "mesh-nodes.csv")
    with pytest.raises(TypeError, match="'colums'"):
        read_scenario(sensors=FIELD / "mesh-nodes.csv", colums="")


@pytest.mark.parametrize("key", ["meadow", "orchard", "three-sensors"])
def test_the_matrix_decides_the_lifetime(key):
    site = load_sample(key)
    assert max_lifetime(coverage_matrix(site), site.batteries).lifetime == pytest.approx(
        solve(site, "exact").lifetime
    )


@pytest.mark.parametrize(
    ("change", "words"), [({"share": 0.9}, "share"), ({"watchers": 2}, "several watchers")]
)
def test_the_matrix_refuses_what_it_cannot_state(change, words):
    with pytest.raises(InputError, match=words):
        coverage_matrix(replace(load_sample("meadow"), **change))


def test_a_plan_is_the_command_s(snlp):
    planned = plan(load_sample("three-sensors"), lifetime=3)
    written = json.loads(
        snlp("plan", ROOT / "sample_data" / "three-sensors.json", "--lifetime", 3, "--out", "-").out
    )
    assert planned.added == tuple(it["id"] for it in written["sensors"][3:]) != ()
    assert (planned.result.lifetime >= 3, verify(planned.scenario, planned.result).valid) == (True, True)


def test_a_plan_keeps_to_its_candidates_or_says_why_there_is_none():
    site = snlp_core.make_scenario([[0, 0]], range=2, targets=[[1, 0]])
    assert plan(site, count=1, candidates=[[2, 0], [9, 9]]).scenario.positions[1].tolist() == [2, 0]
    with pytest.raises(InputError, match="No plan"):
        plan(site, lifetime=5, candidates=[[9, 9]])


def test_a_sweep_is_the_command_s(snlp):
    run = snlp("sweep", ROOT / "sample_data" / "meadow.json", "--epsilon", "0.3,0.5", "--delta", "0.2")
    found = sweep(load_sample("meadow"), epsilon=[0.3, 0.5], delta=0.2)
    expected = pd.read_csv(io.StringIO(run.out))
    pd.testing.assert_frame_equal(
        found.drop(columns="seconds"), expected.drop(columns="seconds"), check_dtype=False
    )
