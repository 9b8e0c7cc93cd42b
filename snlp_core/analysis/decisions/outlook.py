"""What a lifetime is worth on real hardware: the ideal one beside it, and how often it holds."""

from contextlib import suppress
from dataclasses import replace
from typing import NamedTuple

from snlp_core import limits
from snlp_core.analysis.costs import Cost
from snlp_core.analysis.renewal import Renewal, renewal_of
from snlp_core.analysis.risk.hazards import USUAL_HAZARDS, Hazards
from snlp_core.analysis.risk.replay import Risk, replay
from snlp_core.analysis.study import Study
from snlp_core.errors import InputError, OutOfTimeError
from snlp_core.methods.solving import run_method
from snlp_core.model.result import Result
from snlp_core.model.scenario import Scenario
from snlp_core.model.settings import Settings
from snlp_core.runtime.budget import UNLIMITED, Budget
from snlp_core.runtime.stop import Stop
from snlp_core.runtime.workers import SERIAL, Workers
from snlp_core.verifier.verdict import verify

_SECONDS = 2 * limits.APP_FIRST_SOLVE  # More gives larger sites their figures, after a longer wait.


class Ideal(NamedTuple):
    """The lifetime with no sleep drain, reserve or warm-up."""

    lifetime: float
    is_proven: bool


class Outlook(NamedTuple):
    """A part is None where it could not be worked out, as for lack of time."""

    scenario: Scenario
    lifetime: float
    ideal: Ideal | None = None
    risk: Risk | None = None
    renewal: Renewal | None = None
    """Where part-spent batteries are at risk: the time to count on with full ones."""

    def safe_cost(self, cost: Cost) -> Cost:
        """Return the cost if each visit comes at the time that can be counted on."""
        if self.risk is None:
            return cost
        return cost._replace(lifetime=self.risk.safe_time, renewal=self.renewal or cost.renewal)


def is_at_risk(scenario: Scenario, hazards: Hazards) -> bool:
    """Return whether the user has named hardware or hazards to hold a schedule against."""
    return scenario.has_hardware or hazards != USUAL_HAZARDS


def has_outlook(scenario: Scenario, result: Result, hazards: Hazards = USUAL_HAZARDS) -> bool:
    return is_at_risk(scenario, hazards) and result.lifetime > 0 and not result.is_refused


def outlook_of(
    scenario: Scenario,
    settings: Settings,
    result: Result,
    hazards: Hazards = USUAL_HAZARDS,
    budget: Budget = UNLIMITED,
    workers: Workers = SERIAL,
) -> Outlook:
    """Solve the ideal scenario by the result's own method, and replay the result."""
    budget.report("Holding the schedule against the hardware", 0)
    budget = budget.part(_SECONDS)
    ideal = None
    risk = None
    renewal = None
    if scenario.has_hardware:
        with suppress(InputError, OutOfTimeError):
            ideal = _ideal(scenario, settings, result, budget.for_fraction(0.5), workers)
    with suppress(InputError, OutOfTimeError):
        risk = replay(scenario, result, hazards, budget=budget)
        if not risk.is_safe and (full := renewal_of(scenario, settings, budget)):
            safe_time = replay(scenario.renewed, full.result, hazards, budget=budget).safe_time
            renewal = full._replace(lifetime=safe_time)
    return Outlook(scenario, result.lifetime, ideal, risk, renewal)


def usual_outlook(study: Study) -> Outlook | None:
    """Return the study's outlook under the usual hazards, if it has one."""
    if not has_outlook(study.scenario, study.result):
        return None
    return outlook_of(study.scenario, study.settings, study.result)


def _ideal(
    scenario: Scenario, settings: Settings, real: Result, budget: Budget, workers: Workers
) -> Ideal | None:
    found = run_method(scenario.ideal, replace(settings, is_quick=True), budget, workers)
    if not found.lifetime or not verify(scenario.ideal, found).valid:
        return None
    # Ideal sensors can run the real schedule too, and a heuristic may have found less.
    return Ideal(max(found.lifetime, real.lifetime), found.stop == Stop.OPTIMAL)
