"""Coverage holes over time: what a schedule with partial coverage seldom or never watches."""

from typing import NamedTuple

from snlp_core.model.schedule import Schedule
from snlp_core.solvers.problem import Problem

_ROUNDING = 1e-8  # of the whole area


class CoverageHoles(NamedTuple):
    """Fractions of the area or of the targets."""

    never: float = 0.0
    seldom: float = 0.0
    """At least so much is watched less than half of the time. It includes `never`."""


def coverage_holes(problem: Problem, schedule: Schedule) -> CoverageHoles:
    """Bound the holes of a schedule by option: no point is watched for longer than its sensors are awake."""
    if problem.demand is None or not schedule.lifetime:
        return CoverageHoles()
    weights = problem.demand.weights / problem.demand.weights.sum()
    at_most = problem.matrix @ schedule.on_time(problem.option_count) / (schedule.lifetime * problem.watchers)
    shares = weights[at_most == 0].sum(), weights[at_most < 0.5 - _ROUNDING].sum()
    return CoverageHoles(*(float(share) if share > _ROUNDING else 0.0 for share in shares))
