"""The verifier has the last word: a schedule that it refuses carries no claim."""

from dataclasses import replace

from snlp_core.model.result import Result
from snlp_core.model.scenario import Scenario
from snlp_core.runtime.stop import Stop
from snlp_core.verifier.verdict import Verdict, verify


def verified(scenario: Scenario, result: Result) -> tuple[Result, Verdict]:
    """Return the result with its verdict. If that refuses it, its proof and its bound are withdrawn.

    Both came from the same geometry as the schedule. What is left is the bound that needs none: all
    batteries, spent one after another at the lowest drain.
    """
    verdict = verify(scenario, result)
    if verdict.valid or result.is_refused:
        return result, verdict
    all_batteries = float(scenario.batteries.sum() / scenario.any_levels.drains.min())
    withdrawn = replace(
        result,
        upper_bound=max(all_batteries, result.lifetime),
        stop=Stop.FINISHED,
        notes=(refusal_note(verdict), *result.notes),
        is_refused=True,
    )
    return withdrawn, verdict


def refusal_note(verdict: Verdict) -> str:
    return f"The verifier refuses this schedule, so nothing is claimed for it. {' '.join(verdict.problems)}"
