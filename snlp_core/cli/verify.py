"""`snlp verify`: one result in full, or a pile of them as a table of marks."""

import os
from collections.abc import Callable
from functools import cache
from pathlib import Path
from typing import Annotated, NamedTuple

import typer

from snlp_core.cli import options
from snlp_core.cli.console import STANDARD_OUTPUT, check_outputs, deliver, show, tell
from snlp_core.cli.file_options import NO_FILES, paths_in, with_scenario_options
from snlp_core.cli.inputs import open_result, open_scenario
from snlp_core.cli.progress import sparing_the_compiler, wait_for_compiler
from snlp_core.errors import InputError
from snlp_core.files.exports.spreadsheet import csv_text
from snlp_core.library.file_options import FileOptions
from snlp_core.library.site_files import with_demand, with_models
from snlp_core.model.result import Result
from snlp_core.model.scenario import Scenario
from snlp_core.verifier.verdict import Verdict, check_stretch, verify
from snlp_core.wording import summaries
from snlp_core.wording.quantities import amount, count

_MISSING = "No result was given for this scenario."

ScenarioOrFolder = Annotated[
    Path,
    typer.Argument(metavar="SCENARIO", help="Or a folder, which has a scenario under each result's name."),
]
MaxStretch = Annotated[
    float | None, typer.Option(metavar="F", help="Refuse a range above F times the scenario's.")
]
Table = Annotated[
    Path | None, typer.Option("--csv", metavar="FILE", help="A row for each file. - prints it.")
]


class Mark(NamedTuple):
    """What was found of one file. Its `result` is None if it could not be read."""

    path: Path
    result: Result | None
    problem: str
    """Empty if it is valid."""
    sentence: str


@with_scenario_options
def verify_command(
    scenario_file: ScenarioOrFolder,
    result_file: Annotated[list[Path], typer.Argument(metavar="RESULT...")],
    max_stretch: MaxStretch = None,
    csv: Table = None,
    share: options.Share = None,
    watchers: options.Watchers = None,
    files: FileOptions = NO_FILES,
) -> None:
    @cache
    def scenario_at(path: Path) -> Scenario:
        return with_demand(with_models(open_scenario(path), files), share, watchers)

    results = result_file  # The argument keeps the name under which it was released.
    check_stretch(max_stretch)
    is_folder = os.path.isdir(scenario_file)  # noqa: PTH112 (`Path.is_dir` raises where it may not look)
    instances = {path.name: path for path in sorted(scenario_file.glob("*.json"))} if is_folder else {}
    check_outputs([csv], [scenario_file, *instances.values(), *results, *paths_in(files)])
    if not (is_folder or csv or results[1:]):
        return _verify_one(scenario_at(scenario_file), open_result(results[0]), max_stretch)

    def scenario_for(path: Path) -> Scenario:
        if is_folder and path.name not in instances:
            raise InputError(f"{scenario_file} has no scenario named {path.name}.")
        return scenario_at(instances.get(path.name, scenario_file))

    # A scenario that cannot be read is no fault of a result, so it ends the command before any is marked.
    for path in instances.values() if is_folder else [scenario_file]:
        scenario_at(path)
    wait_for_compiler()
    say = tell if csv == STANDARD_OUTPUT else show
    rows = []
    for path in results:
        mark = _mark(path, scenario_for, max_stretch)
        say(f"{path}: {mark.sentence}")
        rows.append(_row(mark))
    for name in sorted(instances.keys() - {path.name for path in results}):
        say(f"{name}: {_MISSING}")
        rows.append(_row(Mark(Path(name), None, _MISSING, _MISSING)))
    valid = sum(not row["problem"] for row in rows)
    say(f"Valid: {valid:,} of {count(len(rows), 'file')}.")
    if csv:
        deliver(csv, csv_text(list(rows[0]), [list(row.values()) for row in rows]))
    raise typer.Exit(valid < len(rows))


def _verify_one(scenario: Scenario, result: Result, max_stretch: float | None) -> None:
    verdict = sparing_the_compiler(
        lambda _: verify(scenario, result, max_stretch=max_stretch), len(scenario.ids)
    )
    show(f"{_claim(scenario, result, verdict)}\n{summaries.verdict_note(scenario, verdict)}")
    raise typer.Exit(not verdict.valid)


def _mark(path: Path, scenario_for: Callable[[Path], Scenario], max_stretch: float | None) -> Mark:
    result = None
    try:
        result = open_result(path)
        scenario = scenario_for(path)
        verdict = verify(scenario, result, max_stretch=max_stretch)
    except InputError as error:
        problem = str(error).removeprefix(f"{path.name}: ")
        return Mark(path, result, problem, f"Not valid. {problem}")
    problem = " ".join(verdict.problems)
    return Mark(path, result, problem, f"{_claim(scenario, result, verdict)} {problem}".strip())


def _claim(scenario: Scenario, result: Result, verdict: Verdict) -> str:
    lifetime = amount(result.lifetime, scenario.lifetime_unit, 6)
    finding = "Valid" if verdict.valid else "Not valid"
    return f"{finding}: a lifetime of {lifetime} at {summaries.range_assumed(scenario, result)}."


def _row(mark: Mark) -> dict[str, object]:
    return {
        "file": str(mark.path),
        "valid": "false" if mark.problem else "true",
        "lifetime": "" if mark.result is None else mark.result.lifetime,
        "range": "" if mark.result is None else mark.result.range,
        "problem": mark.problem,
    }
