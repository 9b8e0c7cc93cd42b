"""`snlp sweep`."""

from pathlib import Path
from typing import Annotated

import typer

from snlp_core.analysis.reach import certain_gap
from snlp_core.analysis.sweep import DELTAS, EPSILONS, Cell, grid, parse_values, sweep
from snlp_core.cli import options
from snlp_core.cli.console import STANDARD_OUTPUT, check_outputs, deliver, tell
from snlp_core.cli.file_options import NO_FILES, paths_in, with_hardware_options
from snlp_core.cli.inputs import open_scenario
from snlp_core.cli.progress import working
from snlp_core.files.exports.spreadsheet import csv_text
from snlp_core.library.file_options import FileOptions
from snlp_core.library.site_files import with_models
from snlp_core.methods.registry import key_or_plugin
from snlp_core.model.settings import DEFAULT_TIME_LIMIT, Settings
from snlp_core.runtime.budget import Budget
from snlp_core.runtime.stop import Stop
from snlp_core.runtime.workers import open_workers
from snlp_core.wording import models, summaries
from snlp_core.wording.quantities import count


@with_hardware_options
def sweep_command(
    scenario_file: Annotated[Path, typer.Argument(metavar="SCENARIO")],
    epsilon: Annotated[str, typer.Option(metavar="E,E,...", help="The values of ε.")] = EPSILONS,
    delta: Annotated[str, typer.Option(metavar="D,D,...", help="The values of δ.")] = DELTAS,
    files: FileOptions = NO_FILES,
    scaling: options.Scaling = Settings.scaling,
    tiling: options.Tiling = Settings.tiling,
    inner: options.Inner = Settings.inner,
    time_limit: Annotated[float, typer.Option(metavar="SECONDS", help="For each cell.")] = DEFAULT_TIME_LIMIT,
    workers: options.WorkerCount = None,
    scheduler: options.Scheduler = None,
    out: Annotated[Path, typer.Option(metavar="FILE", help="The CSV file. - prints it.")] = STANDARD_OUTPUT,
) -> None:
    epsilons = parse_values(epsilon, "--epsilon")
    deltas = parse_values(delta, "--delta")
    wanted = grid(
        Settings(scaling=scaling, tiling=tiling, inner=key_or_plugin(inner), time_limit=time_limit),
        epsilons,
        deltas,
    )
    check_outputs([out], inputs=[scenario_file, *paths_in(files)])
    scenario = with_models(open_scenario(scenario_file), files)
    cells = list[Cell]()
    with open_workers(len(scenario.ids), workers, scheduler) as pool, working(None, keep_bar=True) as budget:
        for cell in sweep(scenario, wanted, budget, pool):
            cells.append(cell)
            budget.report(f"{len(cells)} of {len(wanted)} cells", len(cells) / len(wanted))
    if scenario.watches_hull:
        tell(f"Note: {summaries.HULL_NOTE}")
    if late := sum(cell.stop == Stop.TIME_LIMIT for cell in cells):
        tell(f"Note: {count(late, 'cell')} stopped at the time limit; see the column stop.")
    if scenario.has_blind_sides and any(deltas):
        tell(f"Note: {models.NO_SNAPPING}")
    uncovered = sum(cell.stop == Stop.NO_COVER for cell in cells)
    if uncovered and (gap := certain_gap(scenario, Budget.starting_now(time_limit))):
        tell(f"Note: {summaries.gap_note(scenario, gap)}")
    deliver(out, csv_text(Cell._fields, cells))
    raise typer.Exit(uncovered == len(cells) or not all(cell.verified for cell in cells))
