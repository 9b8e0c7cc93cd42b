"""One look at the whole snapped instance. Its arrangement serves every shift, and every k."""

import time
from dataclasses import dataclass

import numpy as np
import shapely

from snlp_core.arrays import Points
from snlp_core.geometry.coverage import Coverage, WitnessSet, coverage_of, witness_set_of
from snlp_core.model.scenario import Scenario
from snlp_core.paper.snap import Snapping
from snlp_core.runtime.budget import Budget
from snlp_core.solvers.baselines.always_on import all_on, first_dark
from snlp_core.solvers.exact.fluid import fluid_bound
from snlp_core.solvers.metered import watching_all
from snlp_core.solvers.solution import Goal

_PROBED_ENTRIES = 500_000


@dataclass(frozen=True, eq=False)
class SnappedInstance:
    snapping: Snapping
    witness_set: WitnessSet
    bottleneck: Points
    goal: Goal
    """The snapped instance's bottleneck bound is wanted. A bound on any schedule at range 1 is enough."""
    upper_bound: float
    """On any schedule at range 1 + δ."""
    all_on: float
    """How long the snapped instance lasts if no grid point sleeps."""
    seconds: float


def snapped_instance(
    scenario: Scenario, snapping: Snapping, budget: Budget
) -> tuple[SnappedInstance, Coverage]:
    """With the snapped instance's coverage, which is too large to keep."""
    budget.report("Snapping sensors and finding the faces", 0)
    began = time.perf_counter()
    witness_set = witness_set_of(snapping.region, snapping.options, budget)
    matrix, witnesses = coverage = coverage_of(witness_set, snapping.options, budget)
    problem = snapping.problem(matrix)
    supply, places = problem.supply, witnesses
    if scenario.targets is not None:
        places = witness_set.points.copy()
        targets = snapping.frame.places_of(scenario)
        places[snapping.snapped_target_of] = shapely.get_coordinates(
            targets, include_z=scenario.dimensions == 3
        )
    sensors_a_row = max(1.0, matrix.nnz / len(supply) * len(scenario.ids) / max(len(snapping.grid_points), 1))
    scarcest = places[np.argsort(supply)[: 8 + int(_PROBED_ENTRIES / sensors_a_row)]]
    sensors = snapping.frame.discs_of(scenario.by_option, budget)

    def bound_at(reach: float) -> float:
        """The battery within reach of any one watched place limits every schedule at that range."""
        seeing = sensors.widened(reach).seeing(scarcest)
        there = watching_all(seeing, scenario.batteries, scenario.watchers, scenario.levels)
        # With levels, one place is far too hopeful: it would have every sensor at its narrowest.
        return fluid_bound(there, budget) if scenario.levels else float(there.supply.min())

    goal = Goal(wanted=float(supply.min()), enough=bound_at(1))
    snapped = SnappedInstance(
        snapping=snapping,
        witness_set=witness_set,
        bottleneck=witnesses[[supply.argmin()]],
        goal=goal,
        upper_bound=bound_at(1 + snapping.delta),
        all_on=first_dark(all_on(problem, budget).plain)[0],
        seconds=time.perf_counter() - began,
    )
    return snapped, coverage
