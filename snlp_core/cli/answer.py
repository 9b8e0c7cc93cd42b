"""All that `snlp solve` works out before it prints or writes anything."""

import time
from dataclasses import replace
from datetime import datetime
from typing import NamedTuple

from snlp_core.analysis.decisions.outlook import Outlook, has_outlook, is_at_risk, outlook_of
from snlp_core.analysis.renewal import renewal_of
from snlp_core.analysis.risk.hazards import Hazards
from snlp_core.cli.summary import is_verified_unasked, notes, summary
from snlp_core.methods.solving import run_method
from snlp_core.model.result import Result
from snlp_core.model.scenario import Scenario
from snlp_core.model.settings import Settings
from snlp_core.runtime.budget import Budget
from snlp_core.runtime.workers import Workers
from snlp_core.verifier.verdict import Verdict, verified

_TIME_WITHOUT_SLOTS = 0.2  # of the time limit
_TIME_FOR_THE_OUTLOOK = 0.2  # of the time left


class Answer(NamedTuple):
    result: Result
    seconds: float
    verdict: Verdict | None
    outlook: Outlook | None
    notes: list[str]
    summary: str


class Question(NamedTuple):
    scenario: Scenario
    settings: Settings
    hazards: Hazards
    start: datetime | None
    has_summary: bool
    must_verify: bool
    """Whether the result is verified however large it is."""

    def answer(self, budget: Budget, pool: Workers) -> Answer:
        """Solve, verify and sum up. The verifier and the summary come on top of the budget."""
        scenario = self.scenario
        settings = self.settings
        without_slots = None if settings.slot is None else _without_slots(scenario, settings, budget)
        needs_outlook = self.has_summary and is_at_risk(scenario, self.hazards)
        own = budget.for_fraction(1 - _TIME_FOR_THE_OUTLOOK) if needs_outlook else budget
        began = time.perf_counter()
        result = run_method(scenario, settings, own, pool)
        seconds = time.perf_counter() - began
        renewal = renewal_of(scenario, settings, budget) if self.has_summary else None
        outlook = None
        if self.has_summary and has_outlook(scenario, result, self.hazards):
            outlook = outlook_of(scenario, settings, result, self.hazards, budget, pool)
        verdict = None
        if self.must_verify or is_verified_unasked(result):
            result, verdict = verified(scenario, result)
        remarks = notes(scenario, result, Budget(budget.deadline))
        lines = ""
        if self.has_summary:
            lines = summary(scenario, result, verdict, without_slots, outlook, self.start, renewal)
        return Answer(result, seconds, verdict, outlook, remarks, lines)


def _without_slots(scenario: Scenario, settings: Settings, budget: Budget) -> Result | None:
    """Solve with free durations, to say what the slots cost. Return None if there was no time."""
    free = replace(settings, slot=None, is_quick=True)
    result = run_method(scenario, free, budget.part(_TIME_WITHOUT_SLOTS * budget.seconds_left))
    return None if result.stop.is_cut_short else result
