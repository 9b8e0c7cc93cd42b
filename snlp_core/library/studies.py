"""The public functions that make many runs: planning new sensors, sweeping ε and δ, and replaying."""

from collections.abc import Iterable
from numbers import Integral, Real
from os import PathLike
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np

from snlp_core.analysis import sweep as sweeping
from snlp_core.analysis.planner.plans import PlacementOptions, plan_for_count, plan_for_lifetime
from snlp_core.analysis.risk import replay as replaying
from snlp_core.analysis.risk.hazards import Hazards
from snlp_core.errors import InputError
from snlp_core.library.file_options import Columns, Keep, Layers, parse_read_options
from snlp_core.library.keywords import check_type, for_python
from snlp_core.library.site_files import read_candidates
from snlp_core.methods.registry import key_for
from snlp_core.methods.user_functions import Algorithm
from snlp_core.model.result import Result
from snlp_core.model.scenario import Scenario
from snlp_core.model.settings import DEFAULT_TIME_LIMIT, Settings
from snlp_core.runtime.budget import UNLIMITED, Budget
from snlp_core.runtime.kernels import compile_kernels
from snlp_core.runtime.notes import note
from snlp_core.runtime.workers import open_workers
from snlp_core.wording.plans import HULL_BECAME_THE_AREA, proposal_note

if TYPE_CHECKING:
    import pandas as pd


class Planned(NamedTuple):
    scenario: Scenario
    result: Result
    added: tuple[str, ...]


@for_python
def plan(
    scenario: Scenario,
    *,
    lifetime: float | None = None,
    count: int | None = None,
    battery: float | None = None,
    view: float | None = None,
    spares: bool = False,
    candidates: Any = None,
    candidate_columns: Columns = "",
    candidate_layer: Layers = None,
    candidate_keep: Keep = None,
    time_limit: float | None = DEFAULT_TIME_LIMIT,
) -> Planned:
    """Find which sensors to add, and where, as `snlp plan` does. With no plan, `InputError` says why.

    Parameters
    ----------
    scenario
        The given sensors, which may be none, and what must be watched.
    lifetime, count
        Give one: add the fewest sensors that make it last so long, or so many for the longest lifetime.
    battery, view
        Of a new sensor. The default is the median of the given ones.
    spares, candidates
        Allow only the given sensors' places, or only these: a path, a DataFrame, or rows of x and y in the
        user's own coordinates.
    candidate_columns, candidate_layer, candidate_keep
        How to read the candidates, as `columns`, `layer` and `keep` of `read_scenario`.
    time_limit
        Seconds, or None.

    Returns
    -------
    Planned
        `scenario` has the new sensors, `result` is its verified schedule, and `added` lists their ids.

    Examples
    --------
    >>> site = snlp.make_scenario([[0, 0]], range=2, batteries=5, targets=[[1, 0]])
    >>> planned = snlp.plan(site, lifetime=12)
    >>> len(planned.added), planned.result.lifetime
    (2, 15.0)
    """
    check_type(scenario, Scenario)
    if (lifetime is None) == (count is None):
        raise InputError("Give either lifetime, for the fewest sensors, or count, for the longest lifetime.")
    if candidates is not None:
        if not (isinstance(candidates, str | PathLike) or hasattr(candidates, "columns")):
            candidates = _table(_rows_of_places(candidates), ["x", "y"])
        options = parse_read_options(candidate_columns, candidate_layer, candidate_keep)
        candidates = read_candidates(candidates, options, scenario)
    allowed = PlacementOptions(battery, spares, candidates, view)
    compile_kernels()
    budget = Budget.starting_now(time_limit)
    if lifetime is not None:
        proposal = plan_for_lifetime(scenario, lifetime, allowed, budget)
    else:
        proposal = plan_for_count(scenario, count or 0, allowed, budget)
    if not proposal.reached:
        raise InputError(f"No plan: {proposal_note(proposal)}")
    if scenario.watches_hull and not proposal.scenario.watches_hull:
        note(HULL_BECAME_THE_AREA)
    return Planned(proposal.scenario, proposal.result, tuple(proposal.new_ids))


def sweep(
    scenario: Scenario,
    *,
    epsilon: float | Iterable[float] | str = sweeping.EPSILONS,
    delta: float | Iterable[float] | str = sweeping.DELTAS,
    scaling: str = "paper",
    tiling: str = "square",
    inner: str | Algorithm = "exact",
    time_limit: float | None = DEFAULT_TIME_LIMIT,
    workers: int | None = None,
    scheduler: str | None = None,
) -> "pd.DataFrame":
    """Run the paper's algorithm for every pair of ε and δ, and verify each schedule, as `snlp sweep` does.

    Parameters
    ----------
    scenario
        The sensors, and what they must watch.
    epsilon, delta
        The values of each: a list, one number, or a text with commas.
    scaling, tiling, inner, workers, scheduler
        As for `solve`.
    time_limit
        Seconds for each pair, or None.

    Returns
    -------
    pandas.DataFrame
        A row for each pair, with the columns of the command's CSV file.

    Warns
    -----
    RuntimeWarning
        With sleep drain, to say which columns are then not exact.

    Examples
    --------
    >>> site = snlp.make_scenario([[0, 0]], range=2, batteries=10, targets=[[1, 0]])
    >>> snlp.sweep(site, epsilon=[0.1, 0.5], delta=0)["lifetime"].round(6).tolist()
    [9.0, 5.0]
    """
    check_type(scenario, Scenario)
    epsilons = _values(epsilon, "epsilon")
    deltas = _values(delta, "delta")
    base = Settings(scaling=scaling, tiling=tiling, inner=key_for(inner), time_limit=time_limit)
    wanted = sweeping.grid(base, epsilons, deltas)
    compile_kernels()
    if callable(inner) and workers is None:
        workers = 1
    with open_workers(len(scenario.ids), workers, scheduler) as pool:
        return _table(list(sweeping.sweep(scenario, wanted, UNLIMITED, pool)), sweeping.Cell._fields)


@for_python
def replay(
    scenario: Scenario,
    result: Result,
    *,
    spread: float = 0.0,
    failures: float = 0.0,
    runs: int = replaying.RUNS,
    seed: int = 0,
) -> dict[str, Any]:
    """Replay a fixed timetable with batteries that vary and sensors that fail, as `snlp replay` does.

    Parameters
    ----------
    scenario
        The sensors and their hardware, which need not be the hardware that the result was made for.
    result
        The timetable. It may spend the reserve.
    spread
        In each run every battery is multiplied by a uniform draw from 1 ± this.
    failures
        The chance that a sensor fails for good, at a uniform moment of the schedule.
    runs, seed
        How many runs to make, and the seed of their draws.

    Returns
    -------
    dict
        The command's JSON: `runs`; `first_gap`, with the percentiles `p05`, `p50` and `p95` of its time;
        `whole`, the part of the runs with no gap; and `watched`, the mean part of the time with none.

    Examples
    --------
    >>> site = snlp.make_scenario([[0, 0]], range=2, batteries=10, targets=[[1, 0]])
    >>> result = snlp.solve(site, "exact")
    >>> snlp.replay(site, result)["whole"]
    1.0
    >>> round(snlp.replay(site, result, spread=0.1, runs=1000)["whole"], 1)
    0.5
    """
    check_type(scenario, Scenario)
    check_type(result, Result)
    for name, value in {"spread": spread, "failures": failures}.items():
        if not isinstance(value, Real):
            raise InputError(f"The {name} must be a number, not {value!r}.")
    for name, value in {"runs": runs, "seed": seed}.items():
        if not isinstance(value, Integral):
            raise InputError(f"The {name} must be a whole number, not {value!r}.")
    return replaying.replay(scenario, result, Hazards(spread, failures), runs, seed).figures


def _values(given: Any, name: str) -> list[float]:
    several = given if isinstance(given, Iterable) and not isinstance(given, str) else [given]
    return sweeping.parse_values(",".join(map(str, several)), name)


def _rows_of_places(given: Any) -> np.ndarray:
    try:
        return np.asarray(given, float).reshape(len(given), 2)
    except (TypeError, ValueError) as error:
        raise InputError("The candidates must be a path, a DataFrame, or rows of x and y.") from error


def _table(rows: Any, columns: Iterable[str]) -> "pd.DataFrame":
    import pandas as pd  # It takes longer to load than a small solve.

    return pd.DataFrame(rows, columns=list(columns))
