"""What levels gain, and whether coverage or radio limits a network. A second solve tells each."""

from dataclasses import dataclass, replace
from enum import Enum, auto

import numpy as np

from snlp_core.analysis.study import Study
from snlp_core.arrays import Floats, Points
from snlp_core.errors import InputError
from snlp_core.methods.problems import build_problem
from snlp_core.methods.solving import run_method
from snlp_core.model.levels import Levels
from snlp_core.model.result import Result
from snlp_core.model.scenario import Scenario
from snlp_core.runtime.budget import Budget
from snlp_core.solvers.exact.exact import exact_solver
from snlp_core.solvers.solution import NO_GOAL
from snlp_core.verifier.verdict import refusal_note, verify

_WORTH_TELLING = 1.15  # times the lifetime


class Cause(Enum):
    COVERAGE = auto()
    RADIO = auto()
    UNSURE = auto()


@dataclass(frozen=True, eq=False)
class DrainLimits:
    cause: Cause
    unrelayed: Result | None
    """The result with a sink beside every sensor, so that each pays only to send its own message."""
    bottleneck: Points
    watchers: int
    supply: float
    prices: Floats
    """For each sensor, at most this much lifetime for each unit added to its battery, with ideal sensors."""


def at_fixed_range(scenario: Scenario) -> Scenario:
    """Return the scenario with only its widest level."""
    return replace(scenario, levels=Levels((scenario.any_levels.widest,)))


def drain_limits(today: Study, budget: Budget) -> DrainLimits:
    """Find what limits the exact solver's study `today`. Each further solve has its time limit."""
    scenario = today.scenario
    settings = today.settings
    problem, witnesses = build_problem(scenario, budget)
    budget.report("Pricing the batteries", 0.1)
    found = exact_solver(settings.is_quick)(problem, budget.renewed(settings.time_limit), NO_GOAL)
    unrelayed = None
    if scenario.radio is not None:
        budget.report("Solving with a sink beside every sensor", 0.5)
        beside = replace(scenario, radio=replace(scenario.radio, sinks=scenario.positions))
        unrelayed = run_method(beside, settings, budget.renewed(settings.time_limit))
        if not (verdict := verify(beside, unrelayed)).valid:
            raise InputError(f"The limit cannot be told. {refusal_note(verdict)}")
    return DrainLimits(
        cause=_cause(today.result, unrelayed),
        unrelayed=unrelayed,
        bottleneck=witnesses[problem.bottleneck],
        watchers=len(problem.sensors_of(problem.bottleneck)),
        supply=float(problem.supply[problem.bottleneck]),
        prices=np.where(problem.batteries > 0, found.prices / scenario.any_levels.widest.drain, 0),
    )


def _cause(today: Result, unrelayed: Result | None) -> Cause:
    """Decide by bounds alone, so that a weak schedule on either side cannot mislead."""
    if unrelayed is None or unrelayed.upper_bound <= _WORTH_TELLING * today.lifetime:
        return Cause.COVERAGE
    return Cause.RADIO if unrelayed.lifetime > today.upper_bound else Cause.UNSURE
