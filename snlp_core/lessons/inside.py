"""A look inside one square: its faces, and column generation round by round."""

from copy import copy
from dataclasses import dataclass
from itertools import islice
from typing import NamedTuple

import numpy as np
import shapely
from scipy.sparse import csr_array

from snlp_core import limits
from snlp_core.arrays import Floats, Indices, Ints, Points
from snlp_core.geometry.coverage import Coverage, coverage_of
from snlp_core.geometry.footprints import Discs, polygons_of
from snlp_core.paper.stages import Stages
from snlp_core.runtime.budget import Budget
from snlp_core.solvers.exact.column_generation import oracle_for, rounds
from snlp_core.solvers.portfolio import Portfolio
from snlp_core.solvers.pricing.local_search import cheap_cover
from snlp_core.solvers.pricing.nonuniform_search import NonuniformSearch
from snlp_core.solvers.problem import Problem

_MOST_ROUNDS = 300  # More reaches the optimum in larger squares, and sends the browser more frames.


class PricingRound(NamedTuple):
    """One round. `cover` is the cheapest found at `prices`, if any was worth adding."""

    prices: Floats
    cover: Ints | None
    cost: float
    lifetime: float
    bound: float


@dataclass(frozen=True, eq=False)
class DrawnFaces:
    """A square's faces, in ranges. The polygons only draw them; the solver finds which matter."""

    polygons: np.ndarray
    matters: np.ndarray
    distinct: int
    """How many different sets of sensors the polygons show. The true arrangement has at least as many."""
    rows: csr_array
    """The rows that matter, at `witnesses`."""
    witnesses: Points


def _square(stages: Stages, square: int, budget: Budget) -> tuple[Discs, Floats, Coverage]:
    own = stages.squares[square]
    limits.GRID_POINTS_LOOKED_INTO.check(len(own.grid_points))
    discs = stages.snapping.options_of(own.grid_points)
    return discs, stages.snapping.batteries[own.grid_points], coverage_of(own.witness_set, discs, budget)


def trace(stages: Stages, square: int, budget: Budget) -> list[PricingRound]:
    """Record column generation in a square, from a single cover and with no other strategy to help."""
    _, batteries, coverage = _square(stages, square, budget)
    problem = Problem.of(
        coverage.matrix, batteries, watchers=stages.snapping.watchers, levels=stages.snapping.levels
    )
    portfolio = Portfolio(problem, budget)
    if not portfolio.bound.value:
        return []
    first = _any_cover(problem)
    steps = [PricingRound(0 * batteries, first, 0.0, 0.0, portfolio.bound.value)]
    portfolio.fresh_covers = [first]
    for prices, covers, _ in islice(
        rounds(portfolio, oracle_for(portfolio), one_at_a_time=True), _MOST_ROUNDS
    ):
        if prices is not None:
            cover, cost = (covers[0], problem.energy.cost(covers[0], prices)) if covers else (None, 0.0)
            steps.append(
                PricingRound(prices, cover, cost, portfolio.incumbent.lifetime, portfolio.bound.value)
            )
            budget.report(f"Round {len(steps)}", portfolio.incumbent.lifetime / portfolio.goal)
    return steps


def _any_cover(problem: Problem) -> Ints:
    if problem.energy.is_uniform:
        return cheap_cover(problem, np.ones(problem.sensor_count), steps=20, seed=0)
    cover = NonuniformSearch(problem).greedy(np.ones(problem.sensor_count), problem.batteries > 0)
    assert cover is not None
    return cover


def faces(stages: Stages, square: int, budget: Budget) -> DrawnFaces:
    discs, _, (matrix, witnesses) = _square(stages, square, budget)
    needed = minimal_rows(matrix)
    piece = stages.squares[square].witness_set.area
    polygons = np.empty(0, object)
    sets = []
    if piece is not None:
        circles = shapely.boundary(polygons_of(discs))
        lines = shapely.union_all([*shapely.intersection(circles, piece.buffer(1e-6)), piece.boundary])
        polygons = shapely.get_parts(shapely.polygonize([lines]))
        inner = shapely.get_coordinates(shapely.point_on_surface(polygons))
        inside = shapely.contains_xy(copy(piece), inner)  # It prepares in place; threads share `piece`.
        polygons = polygons[inside]
        sets = _sets(discs.seeing(inner[inside]))
    wanted = set(_sets(matrix[needed]))
    matters = np.array([it in wanted for it in sets], bool)
    return DrawnFaces(polygons, matters, len(set(sets)), matrix[needed], witnesses[needed])


def minimal_rows(matrix: csr_array) -> Indices:
    """Return one row for each set of sensors that holds no other row's set. Watching these watches all."""
    kept: list[tuple[int, frozenset[int]]] = []
    for row, sensors in sorted(enumerate(_sets(matrix)), key=lambda it: len(it[1])):
        if not any(smaller <= sensors for _, smaller in kept):
            kept.append((row, sensors))
    return np.array([row for row, _ in kept], int)


def _sets(matrix: csr_array) -> list[frozenset[int]]:
    return [frozenset(row.tolist()) for row in np.split(matrix.indices, matrix.indptr[1:-1])]
