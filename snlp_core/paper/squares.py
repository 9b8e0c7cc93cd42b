"""Step 4: algorithm 𝒜 on one square."""

import time
from typing import NamedTuple

from snlp_core.arrays import Floats, Indices, Points
from snlp_core.geometry.coverage import WitnessSet, coverage_of
from snlp_core.geometry.footprints import Discs
from snlp_core.model.levels import Levels
from snlp_core.paper.partition import Square
from snlp_core.paper.snapped_instance import SnappedInstance
from snlp_core.runtime.budget import Budget
from snlp_core.runtime.stop import Stop
from snlp_core.solvers.problem import Problem
from snlp_core.solvers.solution import Goal, Solution, Solver


def solve_square(solver: Solver, square: "SquareInstance", budget: Budget) -> "SolvedSquare":
    """Build the square's coverage matrix, and run algorithm 𝒜 on it."""
    began = time.perf_counter()
    matrix, witnesses = coverage_of(square.witness_set, square.discs, budget)
    problem = Problem.of(matrix, square.batteries, watchers=square.watchers, levels=square.levels)
    solution = solver(problem, budget, square.goal)
    row = problem.bottleneck
    return SolvedSquare(
        solution=solution,
        bottleneck=witnesses[row].copy(),
        bottleneck_grid_points=problem.sensors_of(row).copy(),
        bottleneck_supply=float(problem.supply[row]),
        seconds=time.perf_counter() - began,
    )


class SquareInstance(NamedTuple):
    """A square with the grid points that serve it: all that another machine needs to solve it."""

    witness_set: WitnessSet
    discs: Discs
    batteries: Floats
    watchers: int
    levels: Levels | None
    goal: Goal

    @classmethod
    def of(cls, square: Square, snapped: SnappedInstance) -> "SquareInstance":
        snapping = snapped.snapping
        discs = snapping.options_of(square.grid_points)
        batteries = snapping.batteries[square.grid_points]
        return cls(square.witness_set, discs, batteries, snapping.watchers, snapping.levels, snapped.goal)


class SolvedSquare(NamedTuple):
    """What 𝒜 found. Indices count within the square's own grid points, and a cover lists their options."""

    solution: Solution
    bottleneck: Points
    bottleneck_grid_points: Indices
    bottleneck_supply: float
    seconds: float

    @property
    def stop(self) -> Stop:
        return self.solution.stop

    @property
    def lifetime(self) -> float:
        return self.solution.lifetime
