"""The paper's algorithm over a grid of ε and δ, and what to hold its results against."""

import math
import time
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from itertools import groupby
from typing import NamedTuple

from snlp_core import limits
from snlp_core.analysis.families import strip
from snlp_core.errors import InputError, OutOfTimeError
from snlp_core.methods.registry import checked, refusal, squares_depend_on_epsilon
from snlp_core.methods.solving import run_method
from snlp_core.model.result import Result
from snlp_core.model.scenario import Scenario
from snlp_core.model.settings import SCALINGS, Settings
from snlp_core.paper.context import SquareCache
from snlp_core.paper.results import stages_of
from snlp_core.paper.scaling import factors_for
from snlp_core.paper.snapped_instance import snapped_instance
from snlp_core.paper.tilings import tiling_of
from snlp_core.runtime.budget import Budget
from snlp_core.runtime.notes import note
from snlp_core.runtime.workers import SERIAL, Workers
from snlp_core.verifier.verdict import Verdict, refusal_note, verified

EPSILONS = "0.05, 0.1, 0.2, 0.35, 0.5, 0.75"
DELTAS = "0, 0.1, 0.2, 0.35, 0.5, 1"
TIMING_SETTINGS = Settings(epsilon=0.5, delta=0.25, time_limit=None)


class Cell(NamedTuple):
    """One setting's result. The fields are the columns of the CSV file."""

    epsilon: float
    delta: float
    lifetime: float
    range: float
    range_needed: float
    upper_bound: float
    guarantee: float
    k: int
    squares: int
    seconds: float
    """What the cell would take alone: work that it shares with others counts in full."""
    unscaled: float
    paper: float
    tight: float
    optimal: float
    stop: str
    verified: bool
    places: int
    """The grid points that serve the largest square."""
    place_cap: float
    """Theorem 1's cap on `places`. It is infinite where there is none."""


class Outcome(NamedTuple):
    cell: Cell
    bottleneck_supply: float
    """The battery in reach of the thinnest spot, once snapped. It is 0 if time ran out before that."""


class Optimum(NamedTuple):
    """The exact solver at range 1 + δ. Where it was cut short, the optimum lies between the two."""

    delta: float
    range: float
    lifetime: float
    upper_bound: float


class RunTime(NamedTuple):
    method: str
    sensors: int
    seconds: float


def parse_values(text: str, name: str) -> list[float]:
    """Parse numbers between commas, each once, in the order given."""
    values = []
    for item in text.replace(",", " ").split():
        try:
            values.append(float(item))
        except ValueError as error:
            raise InputError(f"{item[:30]!r} in the values of {name} is not a number.") from error
    if not values:
        raise InputError(f"Give at least one value of {name}, such as 0.1,0.5.")
    return list(dict.fromkeys(values))


def grid(base: Settings, epsilons: Sequence[float], deltas: Sequence[float]) -> list[Settings]:
    """Return the settings for every pair. Equal δ come together, since they reuse each other's work."""
    limits.SWEEP_CELLS.check(len(epsilons) * len(deltas))
    return [
        checked(replace(base, method="paper", k=None, epsilon=epsilon, delta=delta))
        for delta in deltas
        for epsilon in epsilons
    ]


def sweep(
    scenario: Scenario, cells: Sequence[Settings], budget: Budget, workers: Workers = SERIAL
) -> Iterator[Cell]:
    """Yield each cell as it is solved. At the end, note which figures are not exact."""
    for outcome in sweep_outcomes(scenario, cells, budget, workers):
        yield outcome.cell
    if cells and (caveat := sleep_caveat(scenario, cells[0].scaling)):
        note(caveat)


def sleep_caveat(scenario: Scenario, scaling: str) -> str:
    """Say which of a sweep's figures sleep drain makes inexact, or nothing if there is no such drain."""
    if "sleep" not in scenario.features:
        return ""
    others = " and ".join(f"“{it}”" for it in SCALINGS if it != scaling)
    return (
        f"With sleep drain, the algorithm runs on smaller batteries that suit the scaling “{scaling}”. "
        f"So the lifetimes “unscaled”, {others} are estimates, an optimum is only the best schedule found, "
        "and the upper bound and the guarantee refer to the optimum without sleep."
    )


def sweep_outcomes(
    scenario: Scenario, cells: Sequence[Settings], budget: Budget, workers: Workers = SERIAL
) -> Iterator[Outcome]:
    """Solve each cell in its own time limit. Cells with one δ reuse the snapping, faces and squares."""
    if reason := refusal(scenario, cells[0] if cells else Settings()):
        raise InputError(f"{reason} A sweep runs only that algorithm.")
    for delta, row in groupby(cells, lambda it: it.delta):
        shared = None
        snapping_seconds = 0.0
        for settings in row:
            own = budget.renewed(settings.time_limit)
            began = time.perf_counter()
            if shared is None:
                with suppress(OutOfTimeError):
                    shared = SquareCache(snapped_instance(scenario, delta, own)[0])
                snapping_seconds = time.perf_counter() - began
            elif squares_depend_on_epsilon(settings):
                shared.solved.clear()
            cell = _cell(scenario, settings, own, workers, shared)
            if budget.cancelled:
                return
            supply = shared.snapped.goal.wanted if shared else 0.0
            yield Outcome(cell._replace(seconds=cell.seconds + snapping_seconds), supply)


def _cell(
    scenario: Scenario, settings: Settings, budget: Budget, workers: Workers, shared: SquareCache | None
) -> Cell:
    began = time.perf_counter()
    result = run_method(scenario, settings, budget, workers, shared)
    seconds = time.perf_counter() - began
    result, verdict = verified(scenario, result)
    if shared and stages_of(result) is not None:
        seconds += shared.seconds_spared
    return cell_of(settings, result, verdict, seconds, budget)


def cell_of(settings: Settings, result: Result, verdict: Verdict, seconds: float, budget: Budget) -> Cell:
    """Return a verified result's cell. The other scalings get the settings' time limit."""
    guarantee = 0.0
    squares = 0
    places = 0
    place_cap = math.inf
    lifetimes = [0.0] * 4
    if (stages := stages_of(result)) is not None:
        guarantee = stages.guarantee if verdict.valid else 0.0
        squares = len(stages.squares)
        places = stages.most_grid_points
        place_cap = stages.grid_point_cap
        for_scaling = budget.renewed(settings.time_limit)
        factors = [factors_for(it, stages.loads, stages.paper_factor, for_scaling) for it in SCALINGS]
        lifetimes = [stages.mean_lifetime, *(float(it @ stages.loads.lifetimes) for it in factors)]
    return Cell(
        epsilon=settings.epsilon,
        delta=settings.delta,
        lifetime=result.lifetime,
        range=result.range,
        range_needed=verdict.range_needed,
        upper_bound=result.upper_bound,
        guarantee=guarantee,
        k=tiling_of(settings).k,
        squares=squares,
        seconds=seconds,
        unscaled=lifetimes[0],
        paper=lifetimes[1],
        tight=lifetimes[2],
        optimal=lifetimes[3],
        stop=result.stop.value,
        verified=verdict.valid,
        places=places,
        place_cap=place_cap,
    )


def optimum(scenario: Scenario, delta: float, budget: Budget) -> Optimum:
    """Solve exactly at 1 + δ times the range, also where the paper's algorithm cannot use that δ."""
    wider = scenario.stretched_to(scenario.range * (1 + delta))
    result, verdict = verified(wider, run_method(wider, Settings(method="exact"), budget))
    if not verdict.valid:
        raise InputError(refusal_note(verdict))
    return Optimum(delta, wider.range, result.lifetime, result.upper_bound)


def time_on_a_strip(method: str, sensors: int, budget: Budget) -> RunTime:
    """Time a method in processor time on one thread, which other work on the machine hardly disturbs."""
    scenario = strip(sensors)
    began = time.thread_time()
    run_method(scenario, replace(TIMING_SETTINGS, method=method), budget)
    return RunTime(method, sensors, time.thread_time() - began)
