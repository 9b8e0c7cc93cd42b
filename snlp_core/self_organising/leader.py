"""A leader's work: steps 1, 2 and 4 of Algorithm 4.3 for its own cell, from the reports alone."""

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np
import shapely

from snlp_core.arrays import distinct_points
from snlp_core.geometry.coverage import coverage_of, witness_set_of
from snlp_core.geometry.footprints import Discs
from snlp_core.model.schedule import Schedule
from snlp_core.paper.combine import take_turns
from snlp_core.paper.partition import serves
from snlp_core.paper.snap import onto_grid
from snlp_core.runtime.budget import Budget
from snlp_core.self_organising.messages import Intervals, SensorState
from snlp_core.self_organising.parameters import ProtocolParameters
from snlp_core.solvers.exact.exact import solve_quickly
from snlp_core.solvers.problem import Problem
from snlp_core.solvers.solution import Goal

_PATIENCE = 0.01  # estimated seconds; more may lengthen a cell's schedule, and slows every leader


class CellSchedule(NamedTuple):
    intervals: dict[str, Intervals]
    """When each sensor that reported is on."""
    lifetime: float
    upper_bound: float


def solve_cell(
    protocol: ProtocolParameters, cell: int, states: Sequence[SensorState], budget: Budget
) -> CellSchedule:
    """Solve the cell until it outlasts its own bound at range 1. The network's bound is unknown here."""
    names, given_places, given_batteries = zip(*sorted(states), strict=True)
    own = protocol.cells[cell]
    places = np.array(given_places)
    batteries = np.array(given_batteries)
    watchers = protocol.snapping.watchers
    snapped = onto_grid(places, protocol.snapping.grid)
    centres, grid_point_of = distinct_points(snapped) if watchers == 1 else (snapped, np.arange(len(names)))
    discs = Discs(centres, protocol.snapping.radius)
    pooled = np.bincount(grid_point_of, batteries).astype(float)
    is_serving = own.true_targets is not None or serves(own.piece, shapely.points(centres), discs.radii)
    matrix, witnesses = coverage_of(witness_set_of(own.piece, discs, budget), discs, budget)

    at_range_1 = Discs(places, 1.0).seeing(witnesses if own.true_targets is None else own.true_targets)
    goal = Goal(enough=Problem.of(at_range_1, batteries, watchers=watchers).supply.min(), patience=_PATIENCE)
    found = solve_quickly(Problem.of(matrix, pooled * is_serving, watchers=watchers), budget.part(), goal)
    budget.check()

    snapping = replace(
        protocol.snapping, discs=discs, options=discs, batteries=pooled, grid_point_of=grid_point_of
    )
    schedule = take_turns(Schedule.from_covers(found.covers, found.durations), snapping, batteries)
    intervals: dict[str, Intervals] = {name: [] for name in names}
    for sensor, start, end in zip(
        schedule.sensors, schedule.starts.tolist(), schedule.ends.tolist(), strict=True
    ):
        intervals[names[sensor]].append((start, end))
    return CellSchedule(intervals, found.lifetime, found.upper_bound)
