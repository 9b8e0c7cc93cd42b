"""`snlp plan`."""

from collections.abc import Callable
from datetime import datetime
from pathlib import Path
from typing import Annotated

import typer

from snlp_core.analysis.costs import Cost
from snlp_core.analysis.decisions.ways_out import FIRST_ANSWER
from snlp_core.analysis.planner.plans import PlacementOptions, Proposal, plan_for_count, plan_for_lifetime
from snlp_core.analysis.renewal import renewal_of
from snlp_core.cli import options
from snlp_core.cli.console import STANDARD_OUTPUT, check_outputs, deliver, labelled, show, tell
from snlp_core.cli.file_options import COLUMNS, KEEP, LAYER, NO_FILES, paths_in, with_file_options
from snlp_core.cli.inputs import open_scenario_or_files
from snlp_core.cli.progress import wait_for_compiler, working
from snlp_core.cli.summary import ASK_FOR_BATTERY_LIFE, cost_lines
from snlp_core.errors import InputError
from snlp_core.files.exports.spreadsheet import places_csv
from snlp_core.files.exports.timetable import parse_start
from snlp_core.files.stored.result_file import result_text
from snlp_core.files.stored.scenario_file import scenario_text
from snlp_core.library.battery_options import with_new_battery
from snlp_core.library.file_options import FileOptions, parse_read_options
from snlp_core.library.site_files import read_candidates, with_demand, with_units, within_reach
from snlp_core.model.settings import DEFAULT_TIME_LIMIT
from snlp_core.runtime.budget import UNLIMITED
from snlp_core.verifier.verdict import verify
from snlp_core.wording import summaries
from snlp_core.wording.accounts import reading_note
from snlp_core.wording.plans import (
    HULL_BECAME_THE_AREA,
    new_sensors,
    proposal_note,
    proposal_proof,
)
from snlp_core.wording.quantities import amount, count

_NOT_REACHED = 1

Lifetime = Annotated[
    float | None, typer.Option(metavar="T", help="Add the fewest sensors that make it last this long.")
]
Count = Annotated[
    int | None, typer.Option("--count", metavar="N", help="Add this many, for the longest lifetime.")
]
Battery = Annotated[
    str | None,
    typer.Option(
        metavar="B", help="Of a new sensor: a time, or a charge such as 2400mAh. The default is the median."
    ),
]
Spares = Annotated[bool, typer.Option("--spares", help="Allow only the places of the given sensors.")]
Candidates = Annotated[Path | None, typer.Option(metavar="FILE", help="Allow only the places in this file.")]
CandidateColumns = Annotated[str, typer.Option(metavar=COLUMNS, help="As --columns, for the candidates.")]
CandidateLayer = Annotated[list[str] | None, typer.Option(metavar=LAYER, help="As --layer, for the same.")]
CandidateKeep = Annotated[list[str] | None, typer.Option(metavar=KEEP, help="As --keep, for the same.")]
Out = Annotated[
    Path | None, typer.Option(metavar="FILE", help="Write the planned scenario. - prints only its JSON.")
]
Places = Annotated[
    Path | None, typer.Option(metavar="FILE", help="Write the new sensors as CSV, in your own coordinates.")
]
ResultFile = Annotated[
    Path | None, typer.Option("--result", metavar="FILE", help="Write the schedule that gives the lifetime.")
]


@with_file_options
def plan_command(
    scenario_file: options.ScenarioFile = None,
    lifetime: Lifetime = None,
    sensor_count: Count = None,
    battery: Battery = None,
    spares: Spares = False,
    candidates: Candidates = None,
    candidate_columns: CandidateColumns = "",
    candidate_layer: CandidateLayer = None,
    candidate_keep: CandidateKeep = None,
    sensing_range: options.Range = None,
    files: FileOptions = NO_FILES,
    share: options.Share = None,
    watchers: options.Watchers = None,
    raise_range: options.RaiseRange = False,
    trim: options.Trim = False,
    length_unit: options.LengthUnit = None,
    time_unit: options.TimeUnit = None,
    start: options.Start = None,
    time_limit: options.TimeLimit = DEFAULT_TIME_LIMIT,
    out: Out = None,
    places: Places = None,
    result_file: ResultFile = None,
) -> None:
    if (lifetime is None) == (sensor_count is None):
        raise InputError(
            "Give either --lifetime, for the fewest sensors, or --count, for the longest lifetime."
        )
    if spares and candidates:
        raise InputError("Give --spares or --candidates, not both.")
    first_day = None if start is None else parse_start(start)
    writers: list[tuple[Path | None, Callable[[Proposal], str]]] = [
        (out, lambda found: scenario_text(found.scenario)),
        (places, lambda found: places_csv(found.scenario, dict.fromkeys(found.new_ids, ""))),
        (result_file, lambda found: result_text(found.result)),
    ]
    outputs = [path for path, _ in writers]
    check_outputs(outputs, inputs=[scenario_file, *paths_in(files), candidates])
    needs = "--range with any of --sensors, --area and --targets"
    scenario = open_scenario_or_files(
        scenario_file, files, sensing_range, time_unit, needs=needs, new_battery=battery
    )
    scenario = with_demand(with_units(scenario, length_unit, time_unit), share, watchers)
    if first_day and not scenario.costs.has_prices:
        raise InputError("--start dates the next visit, so it needs --costs.")
    if raise_range or trim:
        wait_for_compiler()
    scenario = within_reach(scenario, raise_range=raise_range, trim=trim)
    scenario, new_battery = with_new_battery(scenario, battery, files)
    read_options = parse_read_options(candidate_columns, candidate_layer, candidate_keep)
    allowed = PlacementOptions(
        new_battery,
        spares,
        read_candidates(candidates, read_options, scenario, explains=files.explain) if candidates else None,
        files.view,
    )

    with working(time_limit) as budget:
        if lifetime is not None:
            proposal = plan_for_lifetime(scenario, lifetime, allowed, budget)
        else:
            proposal = plan_for_count(scenario, sensor_count or 0, allowed, budget)
    if not proposal.reached:
        tell(f"No plan: {proposal_note(proposal)}")
        raise typer.Exit(_NOT_REACHED)
    if scenario.watches_hull and not proposal.scenario.watches_hull:
        tell(f"Note: {HULL_BECAME_THE_AREA}")
    for path, text in writers:
        if path is not None:
            deliver(path, text(proposal))
    if STANDARD_OUTPUT not in outputs:
        show(_summary(proposal, first_day))


def _summary(proposal: Proposal, start: datetime | None) -> str:
    scenario = proposal.scenario
    result = proposal.result
    unit = proposal.given.lifetime_unit
    battery = amount(proposal.options.battery_for(proposal.given), unit, 6)
    old = count(len(proposal.given.ids), "given one")
    renewal = renewal_of(scenario, FIRST_ANSWER, UNLIMITED)
    lines = {
        "Add": f"{new_sensors(proposal)} with a battery of {battery}, to {old}"
        if proposal.added
        else "nothing",
        "Lifetime": f"{amount(result.lifetime, unit, 6)}, up from {amount(proposal.given_lifetime, unit, 6)}",
        "Reading": reading_note(scenario),
        "Batteries": ASK_FOR_BATTERY_LIFE if scenario.counts_battery_lives else "",
        "Watching": f"{summaries.subject(scenario)}, at {summaries.all_assumed(scenario, result)}",
        "Proof": proposal_proof(proposal),
        "Verifier": summaries.verdict_note(scenario, verify(scenario, result)),
        "Cost": cost_lines(Cost(scenario, result.lifetime, proposal.added, start, renewal), result.range),
    }
    if not proposal.added:
        lines["Lifetime"] = amount(result.lifetime, unit, 6)
    return labelled({name: text for name, text in lines.items() if text})
