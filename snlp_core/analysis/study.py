"""A solve together with what a reader needs to judge it."""

import time
from dataclasses import dataclass, replace

from snlp_core.analysis.baseline import Baseline, baseline, problem_in_time
from snlp_core.analysis.coverage_holes import CoverageHoles, coverage_holes
from snlp_core.analysis.reach import find_gap
from snlp_core.analysis.renewal import Renewal, renewal_of
from snlp_core.errors import OutOfTimeError
from snlp_core.methods.registry import squares_depend_on_epsilon
from snlp_core.methods.solving import run_method
from snlp_core.model.result import Result
from snlp_core.model.scenario import Scenario
from snlp_core.model.schedule import Schedule
from snlp_core.model.settings import Settings
from snlp_core.paper.context import SquareCache
from snlp_core.paper.results import stages_of
from snlp_core.runtime.budget import Budget
from snlp_core.runtime.workers import SERIAL, Workers
from snlp_core.verifier.drains import Duties
from snlp_core.verifier.farthest import Gap
from snlp_core.verifier.verdict import Verdict, verified


@dataclass(frozen=True, eq=False)
class Study:
    scenario: Scenario
    settings: Settings
    result: Result
    verdict: Verdict
    gap: Gap | None
    """If no cover exists at the scenario's own range: the place farthest beyond every sensor."""
    baseline: Baseline | None
    """All sensors always on, at the result's range."""
    coverage_holes: CoverageHoles
    seconds: float
    """What the solve alone took. Work that it found done counts in full."""
    renewal: Renewal | None = None

    @property
    def blackout(self) -> Gap | None:
        return self.baseline.blackout if self.baseline else None


def solve_and_study(
    scenario: Scenario,
    settings: Settings,
    budget: Budget,
    workers: Workers = SERIAL,
    cache: SquareCache | None = None,
) -> Study:
    """Solve by the settings' method, and return the study of the result."""
    began = time.perf_counter()
    result = run_method(scenario, settings, budget, workers, cache)
    seconds = time.perf_counter() - began + (cache.snapped.seconds + cache.seconds_spared if cache else 0)
    if budget.cancelled:
        raise OutOfTimeError
    budget.report("Verifying the schedule", 1)
    return study_of_result(scenario, settings, result, seconds, budget)


def cache_of(earlier: Study, scenario: Scenario, settings: Settings) -> SquareCache | None:
    """Return an earlier study's squares for reuse, or None if more than ε, k and the scaling differ."""
    alike = replace(earlier.settings, epsilon=settings.epsilon, k=settings.k, scaling=settings.scaling)
    is_alike = alike == settings and earlier.scenario.fingerprint == scenario.fingerprint
    if "sleep" in scenario.features:  # Its squares had smaller batteries, by an amount that depends on ε.
        return None
    if not is_alike or squares_depend_on_epsilon(settings) or (stages := stages_of(earlier.result)) is None:
        return None
    cache = SquareCache(stages.snapped)
    cache.keep(stages.squares, stages.solved)
    return cache


def study_of_result(
    scenario: Scenario, settings: Settings, result: Result, seconds: float, budget: Budget
) -> Study:
    """Return the study of a result. One that the verifier refuses comes back without its claims."""
    result, verdict = verified(scenario, result)
    # All that is measured here comes from the solver's geometry, which a refusal puts in doubt.
    built = problem_in_time(scenario.stretched_to(result.range), budget) if verdict.valid else None
    watching = options_on(scenario, result.schedule, verdict.duties)
    return Study(
        scenario=scenario,
        settings=settings,
        result=result,
        verdict=verdict,
        gap=find_gap(scenario, budget.part(settings.time_limit)),
        baseline=built and baseline(scenario, *built, result.lifetime),
        coverage_holes=coverage_holes(built[0], watching) if built else CoverageHoles(),
        seconds=seconds,
        renewal=renewal_of(scenario, settings, budget) if verdict.valid else None,
    )


def options_on(scenario: Scenario, schedule: Schedule, duties: Duties | None) -> Schedule:
    """Return the schedule by option. Where the verifier found the levels flawed, all take the widest."""
    if (levels := scenario.levels) is None:
        return schedule
    if duties is not None:
        return levels.by_option(schedule)
    widest = (schedule.sensors + 1) * len(levels) - 1
    return Schedule(schedule.lifetime, widest, schedule.starts, schedule.ends)
