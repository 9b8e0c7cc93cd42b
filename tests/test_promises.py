"""The two promises, held against what each release itself wrote into `cases/stored/release-*`.

Programs keep working, and stored work opens whole. Add a folder for each release, and change none.
"""

import inspect
import json
from dataclasses import replace

import pytest
import typer.main

import snlp_core
from pages.ui.navigation import PAGES, VIEWS, linked_view
from snlp_core import load_result, load_scenario, max_lifetime, solve, verify
from snlp_core.analysis.sweep import Cell
from snlp_core.cli.commands import COMMANDS
from snlp_core.cli.main import command_line
from snlp_core.files.stored.lesson import read_lesson
from snlp_core.files.stored.result_file import result_text
from snlp_core.files.stored.samples import SAMPLES, load_sample
from snlp_core.files.stored.scenario_file import scenario_document
from snlp_core.methods.registry import INNER_SOLVERS, METHODS
from snlp_core.model.settings import SCALINGS
from tests.support import CASES

STORED = CASES / "stored"


def each(pattern):
    paths = sorted(STORED.glob(f"release-*/{pattern}"))
    assert paths
    return pytest.mark.parametrize("path", paths, ids=lambda path: f"{path.parent.name}/{path.name}")


def read(path):
    return json.loads(path.read_text(encoding="utf-8"))


def rounded(document):
    """A projection may move the last digits of a coordinate."""
    return json.loads(json.dumps(document), parse_float=lambda text: round(float(text), 5))


def scenario_of(result_path):
    return load_scenario(result_path.with_name(result_path.name.split(".")[0] + ".scenario.json"))


@each("interface.json")
def test_every_function_takes_what_it_took(path):
    assert issubclass(snlp_core.InputError, ValueError)
    for name, released in read(path)["functions"].items():
        assert name in snlp_core.__all__
        now = [
            [it.name, it.kind.name, "required" if it.default is it.empty else repr(it.default)]
            for it in inspect.signature(getattr(snlp_core, name)).parameters.values()
        ]
        positional = [it for it in released if it[1] != "KEYWORD_ONLY"]
        assert now[: len(positional)] == positional
        assert [it for it in released if it not in now] == []
        assert [it for it in now if it not in released and it[2] == "required"] == []


@each("interface.json")
def test_every_value_has_the_attributes_that_it_had(path):
    scenario = load_scenario(path.with_name("pentagon.scenario.json"))
    result = load_result(path.with_name("pentagon.exact.result.json"))
    failed = verify(scenario, replace(result, range=0.1))
    values = {
        "scenario": scenario,
        "result": result,
        "solution": max_lifetime([[1]], [1]),
        "verdict": verify(scenario, result),
        "gap": failed.gap,
    }
    for kind, names in read(path)["attributes"].items():
        assert [name for name in names if not hasattr(values[kind], name)] == []


@each("interface.json")
def test_every_command_keeps_its_flags_and_their_defaults(path):
    commands = typer.main.get_command(command_line(COMMANDS)).commands
    for name, released in read(path)["commands"].items():
        parameters = commands[name].params
        arguments = [it.name for it in parameters if it.param_type_name == "argument"]
        defaults = {it.opts[0]: str(it.default) for it in parameters if it.param_type_name == "option"}
        assert arguments == released["arguments"]
        assert defaults.items() >= {flag: str(value) for flag, value in released["options"].items()}.items()
        required = [it.opts[0] for it in parameters if it.required and it.param_type_name == "option"]
        assert set(required) <= released["options"].keys()


@each("interface.json")
def test_lists_that_are_read_by_place_grow_only_at_their_end(path):
    released = read(path)
    lists = {
        "methods": METHODS,
        "scalings": SCALINGS,
        "sweep columns": Cell._fields,
    }
    for name, now in lists.items():
        assert list(now)[: len(released[name])] == released[name]
    assert set(released["inner solvers"]) <= set(INNER_SOLVERS)
    assert set(released["pages"]) <= PAGES.keys()
    assert set(released.get("samples", [])) <= SAMPLES.keys()
    for page, views in released.get("views", {}).items():
        assert {linked_view(page, view)[0] for view in views} <= VIEWS[page].keys()


@each("*.scenario.json")
def test_a_scenario_opens_whole_and_is_saved_as_it_was(path):
    assert rounded(scenario_document(load_scenario(path))) == rounded(read(path))


@each("*.result.json")
def test_a_result_opens_whole_and_still_passes(path):
    result, stored = load_result(path), read(path)
    assert verify(scenario_of(path), result).valid
    assert json.loads(result_text(result)) | {"sensor_count": 0} == stored | {"sensor_count": 0}


@each("*.result.json")
def test_the_same_solve_gives_the_same_answer(path):
    stored = read(path)
    result = solve(scenario_of(path), stored["method"])
    assert (result.lifetime, result.range, result.upper_bound, result.stop) == (
        pytest.approx(stored["lifetime"]),
        pytest.approx(stored["range"]),
        pytest.approx(stored["upper_bound"]),
        stored["stop"],
    )


@each("links.json")
def test_a_link_opens_at_its_step(path):
    for link in read(path):
        lesson = read_lesson(link["lesson"], "link")
        if "sample" in link:
            original = load_sample(link["sample"])
        else:
            original = load_scenario(path.with_name(f"{link['scenario']}.scenario.json"))
        opened, expected = (rounded(scenario_document(it)) for it in (lesson.scenario, original))
        for key in ("sensors", "area", "targets", "crs", "name", "obstacles", "levels", "radio", "watchers"):
            assert opened.get(key) == expected.get(key)
        assert lesson.scenario.share == link.get("share", 1)
        assert (lesson.scenario.range, lesson.scenario.time_unit) == (link["range"], link["time_unit"])
        assert {name: getattr(lesson.settings, name) for name in link["settings"]} == link["settings"]
        for name in ("page", "view", "focus", "presenting"):
            assert getattr(lesson, name) == link[name]
