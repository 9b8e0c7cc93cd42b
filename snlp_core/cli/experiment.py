"""`snlp experiment`."""

from pathlib import Path
from typing import Annotated

import typer

from snlp_core.analysis.experiments.design import DEFAULT_METHODS, SEEDS, design
from snlp_core.analysis.experiments.runs import STRETCHED
from snlp_core.analysis.experiments.runs_file import rows_text
from snlp_core.analysis.families import FAMILIES
from snlp_core.cli.console import STANDARD_OUTPUT, check_outputs, deliver, tell
from snlp_core.cli.progress import working
from snlp_core.files.exports.output import is_file_or_new
from snlp_core.library.experiments import note_troubles, prepared, write_figures
from snlp_core.methods.registry import INNER_SOLVERS, METHODS, key_or_plugin
from snlp_core.model.settings import DEFAULT_TIME_LIMIT, SCALINGS, TILING_NAMES, Settings
from snlp_core.wording.quantities import count

_NAMES = "NAME,..."


def experiment_command(
    family: Annotated[str, typer.Option(metavar=_NAMES, help=f"Any of {', '.join(FAMILIES)}.")],
    sensors: Annotated[
        str, typer.Option(metavar="N,...", help="The sizes. A lattice takes the nearest square number.")
    ],
    out: Annotated[
        Path, typer.Option(metavar="FILE", help="The CSV file. Its finished rows are kept. - prints it.")
    ],
    method: Annotated[
        str,
        typer.Option(
            metavar=_NAMES,
            help=f"Any of {', '.join(METHODS)}; {STRETCHED}, at 1 + δ times the range; or FILE.py:NAME.",
        ),
    ] = DEFAULT_METHODS,
    seeds: Annotated[int, typer.Option(metavar="N", help="Instances of each size, from seed 0.")] = SEEDS,
    figures: Annotated[
        Path | None, typer.Option(metavar="FOLDER", help="Draw the file's rows there, as SVG.")
    ] = None,
    epsilon: Annotated[str, typer.Option(metavar="E,...", help="The values of ε.")] = str(Settings.epsilon),
    delta: Annotated[str, typer.Option(metavar="D,...", help="The values of δ.")] = str(Settings.delta),
    scaling: Annotated[
        str, typer.Option(metavar=_NAMES, help=f"Any of {', '.join(SCALINGS)}.")
    ] = Settings.scaling,
    tiling: Annotated[
        str, typer.Option(metavar=_NAMES, help=f"Any of {', '.join(TILING_NAMES)}.")
    ] = Settings.tiling,
    inner: Annotated[
        str,
        typer.Option(
            metavar=_NAMES, help=f"The solvers for each square: {', '.join(INNER_SOLVERS)}, or FILE.py:NAME."
        ),
    ] = Settings.inner,
    time_limit: Annotated[
        float, typer.Option(metavar="SECONDS", help="For each run. inf means none.")
    ] = DEFAULT_TIME_LIMIT,
    workers: Annotated[
        int | None, typer.Option(metavar="N", help="Runs at once. The default is one on every core.")
    ] = None,
    scheduler: Annotated[
        str | None, typer.Option(metavar="ADDRESS", help="Make the runs on this Dask scheduler.")
    ] = None,
) -> None:
    settings = {"epsilon": epsilon, "delta": delta, "scaling": scaling, "tiling": tiling, "inner": inner}
    runs = design(family, sensors, method, settings, seeds, time_limit, key_or_plugin)
    check_outputs([out], inputs=[])
    path = out if out != STANDARD_OUTPUT and is_file_or_new(out) else None
    experiment = prepared(runs, path, figures, workers)
    try:
        with working(None, keep_bar=True) as budget:
            rows = experiment.complete(budget, scheduler)
    except KeyboardInterrupt:
        if path is None:
            deliver(out, rows_text(experiment.rows))
        elif path.exists():
            tell(f"Stopped. The finished rows are in {path}, and the same command adds the rest.")
        raise
    note_troubles(rows)
    if path:
        tell(f"Wrote {path}, with {count(len(rows), 'row')}")
    else:
        deliver(out, rows_text(rows))
    for figure in write_figures(rows, figures) if figures else []:
        tell(f"Wrote {figure}")
    asked = {run.blank_row().key for run in runs}
    raise typer.Exit(not all(row.verified for row in rows if row.key in asked))
