"""The public functions that read and write files."""

from os import PathLike
from pathlib import Path
from typing import Any

from snlp_core import limits
from snlp_core.errors import InputError
from snlp_core.files.exports.output import write_atomically
from snlp_core.files.step1_source.source import Source
from snlp_core.files.stored import result_file, scenario_file
from snlp_core.library.file_options import FileOptions
from snlp_core.library.keywords import check_type, for_python
from snlp_core.library.site_files import read_files, told, with_demand, with_units, within_reach
from snlp_core.model.result import Result
from snlp_core.model.scenario import Scenario
from snlp_core.runtime.notes import note


@for_python
def read_scenario(
    *,
    sensors: Any = None,
    area: Any = None,
    targets: Any = None,
    obstacles: Any = None,
    range: float | None = None,
    share: float | None = None,
    watchers: int | None = None,
    raise_range: bool = False,
    trim: bool = False,
    length_unit: str | None = None,
    time_unit: str | None = None,
    **options: Any,
) -> Scenario:
    """Read your own tables and maps, as `snlp solve` does. Each note on the reading is a warning.

    Parameters
    ----------
    sensors, area, targets, obstacles
        Each a path to a file in any known format, or a DataFrame. With no area and no targets, an outline in
        the sensors' file is watched, or else their convex hull.
    range
        How far a sensor sees; metres on a real map. Without it, the sensors' file must give each its own.
    share, watchers
        The part that must be watched at every moment, and how many sensors a place needs at once.
    raise_range, trim
        If no cover exists: raise the range until one does, or leave out what no sensor reaches.
    length_unit, time_unit
        What to call a length and a time. Times in a file are converted to that unit.
    options
        The other flags for files, such as `crs`, `columns`, `layer`, `keep`, `repeats`, `full_battery`,
        `view`, `levels`, `sinks`, `radio`, `hardware`, `costs`, `awake_current`, `sleep_current`,
        `batteries` and `explain`. Each takes the flag's text, or a Python value such as
        `columns={"battery": "hours"}`.

    Returns
    -------
    Scenario

    Examples
    --------
    >>> _ = Path("masts.csv").write_text("id,x,y,hours\\na,0,0,3\\nb,9,0,4\\nc,0,9,5\\n")
    >>> site = snlp.read_scenario(sensors="masts.csv", range=15, columns={"battery": "hours"})
    >>> site.ids, site.batteries.tolist()
    (('a', 'b', 'c'), [3.0, 4.0, 5.0])
    """
    if unknown := options.keys() - FileOptions.__dataclass_fields__.keys():
        raise TypeError(f"read_scenario() got an unexpected keyword argument {min(unknown)!r}")
    if sensors is None and area is None and targets is None:
        raise InputError("Give the sensors, an area or targets.")
    files = FileOptions(sensors=sensors, area=area, targets=targets, obstacles=obstacles, **options)
    scenario = with_units(read_files(files, range, time_unit), length_unit, time_unit)
    return within_reach(with_demand(scenario, share, watchers), raise_range=raise_range, trim=trim)


@for_python
def load_scenario(path: str | PathLike[str]) -> Scenario:
    """Open a scenario file of any released version. A repair issues a warning.

    Parameters
    ----------
    path
        A file that `save_scenario`, the app or `--save-scenario` wrote.

    Returns
    -------
    Scenario

    Examples
    --------
    >>> snlp.save_scenario(snlp.make_scenario([[0, 0]], range=2, targets=[[1, 0]]), "site.json")
    >>> snlp.load_scenario("site.json").range
    2.0
    """
    return told(scenario_file.read_scenario(Source.at(path)))


def save_scenario(scenario: Scenario, path: str | PathLike[str]) -> None:
    """Write a scenario file, in the user's own coordinates and the lowest version that holds it.

    Parameters
    ----------
    scenario
        The scenario to store.
    path
        The file. One that exists is replaced in one step.

    Returns
    -------
    None

    Examples
    --------
    >>> snlp.save_scenario(snlp.make_scenario([[0, 0]], range=2, targets=[[1, 0]]), "site.json")
    >>> snlp.load_scenario("site.json").ids
    ('s1',)
    """
    check_type(scenario, Scenario)
    write_atomically(Path(path), scenario_file.scenario_text(scenario))


@for_python
def load_result(path: str | PathLike[str]) -> Result:
    """Open a result file as it stands: nothing is merged or cut off, so `verify` sees every flaw.

    Parameters
    ----------
    path
        A file that `save_result`, the app or `--out` wrote.

    Returns
    -------
    Result

    Examples
    --------
    >>> site = snlp.make_scenario([[0, 0]], range=2, targets=[[1, 0]])
    >>> snlp.save_result(snlp.solve(site, "exact"), "result.json")
    >>> snlp.verify(site, snlp.load_result("result.json")).valid
    True
    """
    result, notes = result_file.read_result(Source.at(path, limits.RESULT_BYTES))
    for text in notes:
        note(text)
    return result


def save_result(result: Result, path: str | PathLike[str]) -> None:
    """Write a result file, which `load_result`, `snlp verify` and the app's Compare page open.

    Parameters
    ----------
    result
        What `solve` or `plan` gave.
    path
        The file. One that exists is replaced in one step.

    Returns
    -------
    None

    Examples
    --------
    >>> site = snlp.make_scenario([[0, 0]], range=2, batteries=5, targets=[[1, 0]])
    >>> snlp.save_result(snlp.solve(site, "exact"), "result.json")
    >>> snlp.load_result("result.json").lifetime
    5.0
    """
    check_type(result, Result)
    write_atomically(Path(path), result_file.result_text(result))
