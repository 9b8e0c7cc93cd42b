"""The public ways to a schedule: a method on a scenario, or the exact solver on a matrix."""

import threading
import warnings
from collections.abc import Callable

from scipy.sparse import csr_array

from snlp_core.errors import InputError, OutOfTimeError
from snlp_core.geometry.frame import scenario_coverage
from snlp_core.library.keywords import check_type
from snlp_core.methods.registry import checked, key_for, lacking, or_exact, refuse_unused_function
from snlp_core.methods.sleep import run_with_sleep
from snlp_core.methods.solving import check_method, empty_result, run_method
from snlp_core.methods.user_functions import Algorithm, UserFunction
from snlp_core.model.result import Result
from snlp_core.model.scenario import Scenario
from snlp_core.model.settings import DEFAULT_SLICE, DEFAULT_TIME_LIMIT, Settings
from snlp_core.paper.algorithm import relax_to_grid
from snlp_core.paper.context import ExecutionContext
from snlp_core.runtime.budget import Budget, NestedCancel, Progress
from snlp_core.runtime.kernels import compile_kernels
from snlp_core.runtime.workers import open_workers
from snlp_core.solvers.exact.exact import solve_exact


class _Unchosen(str):
    """The default method. It equals "paper", and gives way where that refuses the scenario."""


_UNCHOSEN = _Unchosen("paper")


def solve(
    scenario: Scenario,
    method: str | Algorithm = _UNCHOSEN,
    epsilon: float = 0.2,
    delta: float = 0.2,
    *,
    k: int | None = None,
    scaling: str = "paper",
    tiling: str = "square",
    inner: str | Algorithm = "exact",
    slice: float = DEFAULT_SLICE,
    slot: float | None = None,
    neighbour_range: float = 2.0,
    message_loss: float = 0.0,
    round_length: float | None = None,
    seed: int = 0,
    time_limit: float | None = DEFAULT_TIME_LIMIT,
    workers: int | None = None,
    scheduler: str | None = None,
    cancel: threading.Event | None = None,
    on_progress: Callable[[Progress], None] | None = None,
) -> Result:
    """Schedule the scenario's sensors, so that it stays watched as long as the method can make it.

    Parameters
    ----------
    scenario
        The sensors, and what they must watch.
    method
        "paper", "exact", "garg-konemann", "greedy", "cardei-lp", "disjoint", "always-on", "self-organising",
        or a function of your own. That gets a coverage matrix and the batteries, and returns covers, as
        lists of column indices, and their durations. If none is named and the paper's algorithm refuses the
        scenario, "exact" runs, with a warning.
    epsilon, delta
        The part of the lifetime that the paper's algorithm may lose, and the extra range that it may use.
    k, scaling, tiling
        The width of a square by hand; "paper", "tight" or "optimal"; "square" or "hexagon".
    inner
        The paper's algorithm 𝒜, which solves each square: "exact", "garg-konemann", "greedy" or a function.
    slice
        The part of a battery for which "greedy" runs each cover.
    slot
        Switch only at multiples of this time.
    neighbour_range, message_loss, round_length, seed
        For "self-organising": how far a sensor talks, in sensing ranges; the part of the messages that is
        lost; the time in which all shifts take a turn; and which messages are lost.
    time_limit, cancel
        Seconds or None, and a `threading.Event`. Either ends the work with the best valid schedule so far.
        Neither can interrupt a function of your own.
    workers, scheduler
        How many threads solve the squares, or the address of a Dask scheduler.
    on_progress
        Is called with a message and a rough fraction from 0 to 1, as a pair.

    Returns
    -------
    Result
        The schedule, the range that it assumes, and a proven upper bound at that range.

    Examples
    --------
    >>> site = snlp.make_scenario([[0, 0], [2, 0]], range=1.5, batteries=[3, 4], targets=[[1, 0]])
    >>> snlp.solve(site, "exact").lifetime
    7.0
    >>> def one_by_one(matrix, batteries):
    ...     return [[sensor] for sensor in range(len(batteries))], batteries
    >>> snlp.solve(site, one_by_one).on
    {'s1': [(0.0, 3.0)], 's2': [(3.0, 7.0)]}
    """
    check_type(scenario, Scenario)
    settings = Settings(
        method=key_for(method),
        epsilon=epsilon,
        delta=delta,
        k=k,
        scaling=scaling,
        inner=key_for(inner),
        slice=slice,
        slot=slot,
        tiling=tiling,
        neighbour_range=neighbour_range,
        message_loss=message_loss,
        round_length=round_length,
        seed=seed,
        time_limit=time_limit,
    )
    refuse_unused_function(checked(settings))
    if method is _UNCHOSEN:
        settings, note = or_exact(scenario, settings)
        if note:
            warnings.warn(note, stacklevel=2)
    compile_kernels()
    call_off = NestedCancel(cancel)
    if callable(inner) and workers is None:
        workers = 1  # Nobody has said that it may run in two threads at once.
    with open_workers(len(scenario.ids), workers, scheduler) as pool:
        try:
            return run_method(
                scenario, settings, Budget.starting_now(time_limit, call_off, on_progress), pool
            )
        except BaseException:
            call_off.set()  # After Ctrl-C, no thread goes on with its square.
            raise


def grid_relaxation(
    scenario: Scenario, delta: float = 0.2, *, time_limit: float | None = DEFAULT_TIME_LIMIT
) -> Result:
    """Run the paper's Algorithm 4.1 alone: snap the sensors to a grid, then solve the whole region exactly.

    Parameters
    ----------
    scenario
        The sensors, and what they must watch.
    delta
        The extra range that the schedule may use, as a part of the range.
    time_limit
        Seconds, or None. Then the best valid schedule so far is returned.

    Returns
    -------
    Result
        A schedule at 1 + `delta` times the range, which lasts at least as long as any at the stated range.

    Examples
    --------
    >>> site = snlp.make_scenario([[0, 0], [2, 0]], range=2, batteries=[3, 4], targets=[[1, 0]])
    >>> result = snlp.grid_relaxation(site, delta=0.5)
    >>> result.lifetime, result.range
    (7.0, 3.0)
    """
    settings = Settings(delta=delta, time_limit=time_limit)
    check_method(scenario, settings)
    compile_kernels()
    budget = Budget.starting_now(time_limit)
    try:
        return run_with_sleep(
            lambda case, context: relax_to_grid(case, settings.delta, solve_exact, context.budget),
            scenario,
            ExecutionContext(budget),
        )
    except OutOfTimeError:
        return empty_result(scenario, "grid", delta, budget)


def coverage_matrix(scenario: Scenario) -> csr_array:
    """Return who watches what, as the 0/1 matrix that `max_lifetime` and your own functions take.

    Parameters
    ----------
    scenario
        One whose demand is that every place has one watcher, and whose sensors drain alike. A share, several
        watchers, levels and radio are more than a matrix can state, and raise `InputError`.

    Returns
    -------
    scipy.sparse.csr_array
        A column for each sensor, and a row for each place that decides coverage: a target, or a piece of the
        area. A set of sensors watches everything just if it has a 1 in every row.

    Examples
    --------
    >>> site = snlp.make_scenario([[0, 0], [2, 0]], range=1.5, targets=[[0, 1], [1, 0]])
    >>> snlp.coverage_matrix(site).toarray().tolist()
    [[1, 0], [1, 1]]
    """
    check_type(scenario, Scenario)
    if unstated := lacking(scenario, Settings(method=UserFunction("matrix")))[1]:
        raise InputError(f"A coverage matrix cannot say how to {' or '.join(unstated)}. Use solve.")
    compile_kernels()
    return scenario_coverage(scenario).matrix.astype(int)
