"""The outcome of steps 1 and 2, with its faces and its bounds. They serve every shift, and every k."""

import time
from dataclasses import dataclass

import numpy as np
import shapely

from snlp_core.arrays import Points
from snlp_core.geometry.coverage import Coverage, WitnessSet, coverage_of, witness_set_of
from snlp_core.model.scenario import Scenario
from snlp_core.paper.snap import Snapping, snap
from snlp_core.runtime.budget import Budget
from snlp_core.solvers.baselines.always_on import all_on, first_dark
from snlp_core.solvers.exact.flow_relaxation import flow_bound
from snlp_core.solvers.problem import Problem
from snlp_core.solvers.solution import Goal

_PROBED_ENTRIES = 500_000  # of the matrix; more may tighten the bounds, and takes longer


@dataclass(frozen=True, eq=False)
class SnappedInstance:
    snapping: Snapping
    witness_set: WitnessSet
    bottleneck: Points
    goal: Goal
    """𝒜 stops at this instance's upper bound. On a slow square it may stop at the bound for range 1."""
    upper_bound: float
    """No schedule at range 1 + δ lasts longer."""
    all_on: float
    """How long the snapped instance lasts if no grid point sleeps."""
    seconds: float


def snapped_instance(scenario: Scenario, delta: float, budget: Budget) -> tuple[SnappedInstance, Coverage]:
    """Snap the sensors, and find the instance's bounds. Also return its matrix, too large to keep."""
    snapping = snap(scenario, delta)
    budget.report("Snapping sensors and finding the faces", 0)
    began = time.perf_counter()
    witness_set = witness_set_of(snapping.region, snapping.options, budget)
    matrix, witnesses = coverage = coverage_of(witness_set, snapping.options, budget)
    problem = snapping.problem(matrix)
    supply = problem.supply
    places = witnesses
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
        """Return an upper bound at this range, from the battery within reach of the scarcest places."""
        seeing = sensors.widened(reach).seeing(scarcest)
        there = Problem.of(
            seeing, scenario.usable_batteries, watchers=scenario.watchers, levels=scenario.levels
        )
        # With levels, one place is far too hopeful: it would have every sensor at its narrowest.
        return flow_bound(there, budget) if scenario.levels else float(there.supply.min())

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
