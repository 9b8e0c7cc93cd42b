"""A run with no deaths as an ordinary result, with the guarantee that an observer can prove for it."""

from collections import Counter
from dataclasses import dataclass

from snlp_core.model.result import Result
from snlp_core.model.scenario import Scenario
from snlp_core.model.settings import Settings
from snlp_core.paper.context import ExecutionContext
from snlp_core.paper.results import bound_with_no_cover
from snlp_core.paper.snapped_instance import SnappedInstance, snapped_instance
from snlp_core.runtime.stop import Stop
from snlp_core.self_organising.simulation import Simulation, simulate


@dataclass(frozen=True, eq=False, kw_only=True, repr=False)
class OrganisedResult(Result):
    guarantee: float
    """The lifetime is at least this fraction of the best possible at range 1."""
    messages_each: float
    ready_at: int


def run_self_organising(scenario: Scenario, settings: Settings, context: ExecutionContext) -> OrganisedResult:
    snapped = snapped_instance(scenario, settings.delta, context.budget)[0]
    run = simulate(scenario, settings, context.budget)
    bound = stated_bound(run, snapped)
    has_cover = snapped.goal.wanted > 0
    return OrganisedResult.of(
        scenario,
        settings.method,
        run.schedule,
        range=scenario.range * (1 + settings.delta),
        upper_bound=snapped.upper_bound
        if has_cover
        else bound_with_no_cover(scenario, snapped, context.budget),
        stop=Stop.FINISHED if has_cover else Stop.NO_COVER,
        notes=tuple(troubles(run) if has_cover else ()),
        guarantee=min(run.schedule.lifetime / bound, 1.0) if bound else 1.0,
        messages_each=float(run.messages.sum() / max(len(run.messages), 1)),
        ready_at=run.ready_at,
    )


def stated_bound(run: Simulation, snapped: SnappedInstance) -> float:
    """Return a bound at range 1. By Lemma 1 a cell's holds, if its leader heard of all its sensors."""
    members = Counter(cell for node in run.nodes.values() for cell in node.roles)
    complete = [it.schedule for it in run.groups if len(it.schedule.intervals) == members[it.cell]]
    return min([snapped.goal.enough, *(it.upper_bound for it in complete if it.upper_bound)])


def troubles(run: Simulation) -> list[str]:
    notes = []
    cells = len(run.protocol.cells)
    name = run.protocol.tiling.name
    if split := len(run.split_cells):
        notes.append(
            f"In {split:,} of the {cells:,} {name}s the sensors cannot all reach each other, so each group "
            "plans alone. A longer neighbour range would join them."
        )
    if uncovered := len(run.uncovered_cells):
        notes.append(f"In {uncovered:,} of the {cells:,} {name}s no group of sensors has a cover.")
    return notes
