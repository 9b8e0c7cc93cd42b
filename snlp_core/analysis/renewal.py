"""How long a part-spent site lasts once a visit has renewed its batteries. The cost a year rests on that."""

from typing import NamedTuple

from snlp_core.analysis.baseline import baseline, problem_in_time
from snlp_core.errors import InputError, OutOfTimeError
from snlp_core.methods.solving import run_method
from snlp_core.model.result import Result
from snlp_core.model.scenario import Scenario
from snlp_core.model.settings import Settings
from snlp_core.runtime.budget import Budget
from snlp_core.verifier.verdict import verify


class Renewal(NamedTuple):
    result: Result
    """With full batteries."""
    lifetime: float
    always_on: float
    """0 if it is not known."""


def renewal_of(scenario: Scenario, settings: Settings, budget: Budget) -> Renewal | None:
    """Solve with full batteries, in a time limit of its own. None if no cost needs that, or if it fails."""
    if not (scenario.costs.visit and scenario.is_part_spent):
        return None
    full = scenario.renewed
    try:
        result = run_method(full, settings, budget.renewed(settings.time_limit))
    except (InputError, OutOfTimeError):
        return None
    if not verify(full, result).valid:
        return None
    built = problem_in_time(full.stretched_to(result.range), budget)
    always_on = built and baseline(full, *built)
    return Renewal(result, result.lifetime, always_on.blackout.time if always_on else 0.0)
