"""What a report sets out: today's lifetime, the options, and a plan."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from snlp_core.analysis.decisions.ways_out import Way, first_answer, gains_nothing, ideas_for, try_idea
from snlp_core.analysis.planner.plans import Proposal
from snlp_core.analysis.study import Study
from snlp_core.errors import InputError
from snlp_core.runtime.budget import Budget


@dataclass(frozen=True, eq=False)
class Decision:
    today: Study | None
    """The best schedule known at the stated range. None where only the paper's algorithm can solve it."""
    ways: list[Way]
    proposal: Proposal | None
    """A plan that has not been carried out."""
    added: Mapping[str, str] = field(default_factory=dict)
    """The ids of today's sensors that a plan has added, each with the name of its candidate place, or ""."""


def decide(shown: Study, budget: Budget) -> Decision:
    """Work out today's best schedule, the options and a plan for the scenario of any study."""
    try:
        today = first_answer(shown.scenario, budget)
    except InputError:
        return Decision(None, [], None)
    is_comparable = shown.result.range == shown.scenario.range and not shown.result.slot
    if is_comparable and shown.result.lifetime >= today.result.lifetime and shown.result.method == "exact":
        today = shown
    return decide_from(today, {}, None, budget)


def decide_from(
    today: Study | None, added: Mapping[str, str], proposal: Proposal | None, budget: Budget
) -> Decision:
    """Work out the options for a known `today`. Whoever has a plan of their own is offered no other."""
    if today is None or (today.result.stop.is_cut_short and not today.result.lifetime):
        return Decision(None, [], proposal, added)
    if today.result.is_refused:
        return Decision(today, [], proposal, added)
    has_plan = bool(added) or proposal is not None
    ideas = [idea for idea in ideas_for(today) if not (has_plan and idea.kind == "sensors")]
    tried = (try_idea(today, idea, budget) for idea in ideas)
    ways = [way for way in tried if not gains_nothing(way, today)]
    proposal = proposal or next((way.proposal for way in ways if way.proposal), None)
    return Decision(today, ways, proposal, added)
