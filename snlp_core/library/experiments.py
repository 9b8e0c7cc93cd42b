"""The public functions that generate scenarios and run experiments, and what the command shares with them."""

from collections.abc import Callable, Iterable, Sequence
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING

from snlp_core.analysis.experiments.design import DEFAULT_METHODS, SEEDS, design
from snlp_core.analysis.experiments.experiment import Experiment
from snlp_core.analysis.experiments.runs import Row, Run
from snlp_core.analysis.families import Instance
from snlp_core.errors import InputError
from snlp_core.files.exports.output import (
    check_writable,
    is_file_or_new,
    make_folder,
    real_path,
    write_atomically,
)
from snlp_core.library.files import save_scenario
from snlp_core.library.keywords import for_python
from snlp_core.methods.registry import key_for
from snlp_core.methods.user_functions import Algorithm
from snlp_core.model.scenario import Scenario
from snlp_core.model.settings import DEFAULT_TIME_LIMIT, Settings
from snlp_core.runtime.budget import Budget, Progress
from snlp_core.runtime.notes import note
from snlp_core.views.charts.experiment_figures import FIGURES, UnsupportedError
from snlp_core.wording.quantities import count

if TYPE_CHECKING:
    import pandas as pd

Names = str | Iterable[str]
Numbers = float | Iterable[float] | str
Methods = str | Algorithm | Iterable[str | Algorithm]

_MAY_BE_EMPTY = ("epsilon", "delta", "lifetime", "range", "upper_bound", "seconds", "cpu_seconds")


def generate(family: str, sensors: int, seed: int = 0, *, out: str | PathLike | None = None) -> Scenario:
    """Build a random scenario with range 1, as `snlp generate` does.

    Parameters
    ----------
    family
        "field", "lattice", "dense" or "clusters".
    sensors
        How many. A lattice takes the nearest square number.
    seed
        The same seed gives the same scenario.
    out
        A scenario file to write it to.

    Returns
    -------
    Scenario
        The instance that an experiment solves in its rows of this family, size and seed.

    Examples
    --------
    >>> snlp.generate("lattice", sensors=50, seed=3)
    <Scenario of 49 sensors with range 1>
    """
    scenario = Instance.nearest(family, sensors, seed).scenario()
    if out is not None:
        save_scenario(scenario, out)
    return scenario


@for_python
def experiment(
    family: Names,
    sensors: Numbers,
    method: Methods = DEFAULT_METHODS,
    *,
    epsilon: Numbers = Settings.epsilon,
    delta: Numbers = Settings.delta,
    scaling: Names = Settings.scaling,
    tiling: Names = Settings.tiling,
    inner: Methods = Settings.inner,
    seeds: int = SEEDS,
    time_limit: float | None = DEFAULT_TIME_LIMIT,
    workers: int | None = None,
    scheduler: str | None = None,
    out: str | PathLike | None = None,
    figures: str | PathLike | None = None,
    on_progress: Callable[[Progress], None] | None = None,
) -> "pd.DataFrame":
    """Run methods on random scenarios and verify each schedule, as `snlp experiment` does.

    Parameters
    ----------
    family, sensors
        As for `generate`. These and the next six are each a list, one value, or a text with commas.
    method
        As for `solve`, so also your own functions. "exact-stretched" is "exact" at 1 + δ times the range.
    epsilon, delta, scaling, tiling, inner
        As for `solve`. A method runs once for each combination of those that it reads.
    seeds
        How many instances of each family and size, from seed 0.
    time_limit
        Seconds for each run, or None.
    workers, scheduler
        How many runs to make at once, or the address of a Dask scheduler. The default is a process on every
        core. With a function of your own it is one thread, and more workers are threads too.
    out
        A CSV file that gets each row as it comes. The finished rows that it has are kept, and not run again.
    figures
        A folder for the figures, as SVG.
    on_progress
        Is called with a message and the fraction of the runs that are done, as a pair.

    Returns
    -------
    pandas.DataFrame
        A row for each run, with the columns of the command's CSV file, and with all rows that `out` has.
        A run that fails has the `stop` "failed", and its reason under `problem`.

    Examples
    --------
    >>> runs = snlp.experiment("field", sensors=30, epsilon=[0.2, 0.5], delta=0, seeds=1, workers=1)
    >>> runs["method"].tolist(), (runs["lifetime"] / runs["lifetime"].max()).round(6).tolist()
    (['paper', 'paper', 'exact'], [0.8, 0.5, 1.0])
    """
    import pandas as pd  # It takes longer to load than a small solve.

    settings = {"epsilon": epsilon, "delta": delta, "scaling": scaling, "tiling": tiling, "inner": inner}
    runs = design(family, sensors, method, settings, seeds, time_limit, key_for)
    path = None if out is None else Path(out)
    folder = None if figures is None else Path(figures)
    if path and not is_file_or_new(path):
        raise InputError(f"Cannot keep the rows in {path}: it is no plain file.")
    rows = prepared(runs, path, folder, workers).complete(Budget(on_progress=on_progress), scheduler)
    note_troubles(rows)
    if folder:
        write_figures(rows, folder)
    return pd.DataFrame(rows, columns=Row._fields).astype(dict.fromkeys(_MAY_BE_EMPTY, float))


def prepared(runs: Sequence[Run], path: Path | None, folder: Path | None, workers: int | None) -> Experiment:
    """Return the experiment with the file's rows, once it is sure that all its outputs can be written."""
    if path:
        check_writable(path)
    found = Experiment(runs, path, workers)
    if folder:
        figures = [folder / name for name in FIGURES]
        if path and real_path(path) in map(real_path, [folder, *figures]):
            raise InputError(f"Cannot write {path}: the figures go there.")
        make_folder(folder)
        for figure in figures:
            check_writable(figure)
    return found


def note_troubles(rows: Sequence[Row]) -> None:
    if late := sum(row.is_cut_short for row in rows):
        note(f"{count(late, 'run')} stopped at the time limit; see the column stop.")
    if bad := [row for row in rows if not row.verified]:
        first = bad[0]
        note(
            f"{count(len(bad), 'run')} gave no verified schedule; see the column problem. The first is "
            f"{first.method} on {first.family}, {first.sensors} sensors, seed {first.seed}: {first.problem}"
        )


def write_figures(rows: Sequence[Row], folder: Path) -> list[Path]:
    """Write the figures that the rows support and return their paths. Note each of the others."""
    written = []
    for name, draw in FIGURES.items():
        try:
            write_atomically(folder / name, draw(rows))
            written.append(folder / name)
        except UnsupportedError as need:
            stale = " The file of that name is not from these rows." if (folder / name).exists() else ""
            note(f"{name} is left out: it needs {need}.{stale}")
    return written
