"""`solve`: one door to every method."""

import threading
import warnings
from collections.abc import Callable

from snlp_core.errors import InputError, OutOfTimeError
from snlp_core.methods.registry import METHODS, checked, or_exact, refusal
from snlp_core.model.result import Result
from snlp_core.model.scenario import Scenario
from snlp_core.model.schedule import Schedule
from snlp_core.model.settings import DEFAULT_SLICE, DEFAULT_TIME_LIMIT, Settings
from snlp_core.paper.algorithm import relax_to_grid
from snlp_core.paper.context import ExecutionContext, SquareCache
from snlp_core.paper.snap import usable_delta
from snlp_core.runtime.budget import Budget, NestedCancel, Progress
from snlp_core.runtime.kernels import compile_kernels
from snlp_core.runtime.stop import Stop
from snlp_core.runtime.workers import SERIAL, Workers, open_workers
from snlp_core.solvers.exact.exact import solve_exact


class _Unchosen(str):
    """The default method. It equals "paper", and gives way where that refuses the scenario."""


_UNCHOSEN = _Unchosen("paper")


def solve(
    scenario: Scenario,
    method: str = _UNCHOSEN,
    epsilon: float = 0.2,
    delta: float = 0.2,
    *,
    k: int | None = None,
    scaling: str = "paper",
    tiling: str = "square",
    inner: str = "exact",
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
    """Schedule the scenario's sensors. The keywords are those of `snlp solve`.

    At the time limit, or once `cancel` is set, it returns the best valid schedule so far.
    """
    settings = Settings(
        method=str(method),
        epsilon=epsilon,
        delta=delta,
        k=k,
        scaling=scaling,
        inner=inner,
        slice=slice,
        slot=slot,
        tiling=tiling,
        neighbour_range=neighbour_range,
        message_loss=message_loss,
        round_length=round_length,
        seed=seed,
        time_limit=time_limit,
    )
    checked(settings)
    if method is _UNCHOSEN:
        settings, note = or_exact(scenario, settings)
        if note:
            warnings.warn(note, stacklevel=2)
    compile_kernels()
    call_off = NestedCancel(cancel)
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
    """Algorithm 4.1 alone: snap the sensors, then solve the whole region exactly."""
    settings = Settings(delta=delta, time_limit=time_limit)
    check_method(scenario, settings)
    compile_kernels()
    budget = Budget.starting_now(time_limit)
    try:
        return relax_to_grid(scenario, settings.delta, solve_exact, budget)
    except OutOfTimeError:
        return _nothing_yet(scenario, "grid", delta, budget)


def run_method(
    scenario: Scenario,
    settings: Settings,
    budget: Budget,
    workers: Workers = SERIAL,
    cache: SquareCache | None = None,
) -> Result:
    """`solve` for a caller that holds its own budget and workers."""
    check_method(scenario, settings)
    method = METHODS[settings.method]
    try:
        return method.run(scenario, settings, ExecutionContext(budget, workers, cache))
    except OutOfTimeError:
        return _nothing_yet(scenario, method.key, settings.delta if "delta" in method.reads else 0, budget)


def check_method(scenario: Scenario, settings: Settings) -> None:
    if reason := refusal(scenario, checked(settings)):
        raise InputError(f"{reason} Choose the method exact.")


def _nothing_yet(scenario: Scenario, method: str, delta: float, budget: Budget) -> Result:
    return Result.of(
        scenario,
        method,
        Schedule.empty(),
        range=scenario.range * (1 + usable_delta(scenario, delta)),
        upper_bound=float(scenario.batteries.sum()),
        stop=Stop.cut_short(budget),
    )
