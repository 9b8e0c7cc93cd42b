"""`snlp replay`."""

import json
from pathlib import Path
from typing import Annotated

import typer

from snlp_core.analysis.risk.hazards import Hazards
from snlp_core.analysis.risk.replay import RUNS, Risk, check_runs, replay
from snlp_core.cli import options
from snlp_core.cli.console import STANDARD_OUTPUT, check_outputs, deliver, labelled, show
from snlp_core.cli.file_options import NO_FILES, paths_in, with_scenario_options
from snlp_core.cli.inputs import open_result, open_scenario
from snlp_core.cli.progress import working
from snlp_core.library.file_options import FileOptions
from snlp_core.library.site_files import with_demand, with_models
from snlp_core.model.result import Result
from snlp_core.model.scenario import Scenario
from snlp_core.wording.quantities import amount, count, percent
from snlp_core.wording.risk import hazards_note, holds_note
from snlp_core.wording.summaries import range_assumed


@with_scenario_options
def replay_command(
    scenario_file: Annotated[Path, typer.Argument(metavar="SCENARIO")],
    result_file: Annotated[Path, typer.Argument(metavar="RESULT")],
    spread: options.Spread = 0.0,
    failures: options.Failures = 0.0,
    runs: Annotated[int, typer.Option(metavar="N", help="How often to replay the timetable.")] = RUNS,
    seed: Annotated[int, typer.Option(metavar="N", help="The same seed gives the same figures.")] = 0,
    out: Annotated[
        Path | None, typer.Option(metavar="FILE", help="The figures as JSON. - prints them.")
    ] = None,
    share: options.Share = None,
    watchers: options.Watchers = None,
    files: FileOptions = NO_FILES,
) -> None:
    hazards = Hazards(spread, failures)
    check_runs(runs, seed)
    check_outputs([out], inputs=[scenario_file, result_file, *paths_in(files)])
    scenario = with_demand(with_models(open_scenario(scenario_file), files), share, watchers)
    result = open_result(result_file)
    with working(None) as budget:
        risk = replay(scenario, result, hazards, runs, seed, budget)
    if out != STANDARD_OUTPUT:
        show(_summary(scenario, result, risk))
    if out is not None:
        deliver(out, json.dumps(risk.figures) + "\n")


def _summary(scenario: Scenario, result: Result, risk: Risk) -> str:
    def time(value: float) -> str:
        return amount(value, scenario.lifetime_unit, 4)

    early, median, late = (time(risk.first_gap(percentile)) for percentile in (5, 50, 95))
    spread = f"{median} (median); 5% of the trials by {early}, 95% by {late}"
    if risk.whole:
        spread += "\nA trial with no gap counts as the lifetime."
    return labelled(
        {
            "Lifetime": f"{time(risk.lifetime)}, at {range_assumed(scenario, result)}",
            "Replayed": f"{count(risk.runs, 'time')}, with {hazards_note(scenario, risk.hazards)}",
            "Whole": holds_note(risk),
            "First gap": "None" if risk.whole == 1 else spread,
            "Watched": f"{percent(risk.watched)} of the time, on average",
        }
    )
