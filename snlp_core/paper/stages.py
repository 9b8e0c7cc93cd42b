"""Everything that Algorithm 4.3 worked out on its way, as data for the pages to draw."""

import math
from dataclasses import dataclass

import numpy as np

from snlp_core.arrays import Floats, Indices
from snlp_core.paper.combine import start_times
from snlp_core.paper.partition import Partition, Square
from snlp_core.paper.scaling import Loads, Scaling
from snlp_core.paper.snap import Snapping
from snlp_core.paper.snapped_instance import SnappedInstance
from snlp_core.paper.squares import SolvedSquare
from snlp_core.paper.tilings import HAIR, Tiling
from snlp_core.runtime.time_slices import is_settled


@dataclass(frozen=True, eq=False)
class Stages:
    snapped: SnappedInstance
    tiling: Tiling
    partitions: list[Partition]
    squares: list[Square]
    solved: list[SolvedSquare | None]
    scaling: Scaling
    bound_without_sleep: float | None = None
    """Where sleep was set aside from the batteries: `bound_at_range_1` for the whole ones."""

    @property
    def k(self) -> int:
        return self.tiling.k

    @property
    def snapping(self) -> Snapping:
        return self.snapped.snapping

    @property
    def goal(self) -> float:
        """The bottleneck bound of the snapped instance. No square is solved beyond it."""
        return self.snapped.goal.wanted

    @property
    def stated_bound(self) -> float:
        """A proven limit on any schedule at range 1. A square that is hard to prove may stop there."""
        return self.snapped.goal.enough

    @property
    def loads(self) -> Loads:
        return self.scaling.loads

    @property
    def paper_factor(self) -> float:
        return self.scaling.paper_factor

    @property
    def times(self) -> Floats:
        """When each partition begins in the final schedule, and when the last one ends."""
        return start_times(self.loads.lifetimes, self.scaling.factors)

    @property
    def snapped_bound(self) -> float:
        """A proven limit on the snapped instance and so, by Lemma 1, on any schedule at range 1."""
        # If the region has a cover, a square with none is a sliver within the tolerance: it proves nothing.
        return min([self.goal, *(it.solution.upper_bound or self.goal for it in self.solved if it)])

    @property
    def f(self) -> float:
        """The approximation factor of algorithm 𝒜 that this run's bounds prove."""
        return self._mean_fraction_of(self.snapped_bound)

    @property
    def guarantee(self) -> float:
        """The fraction of the best lifetime at range 1 that Theorem 1 promises.

        It is (1 − ε) · f or more, since f is taken against the snapped instance, which lasts longer.
        With sleep it is less, by at most the part of a battery that was set aside.
        """
        return (
            self.k
            * self.paper_factor
            * self._mean_fraction_of(self.bound_without_sleep or self.bound_at_range_1)
        )

    @property
    def bound_at_range_1(self) -> float:
        return min(self.snapped_bound, self.stated_bound)

    def _mean_fraction_of(self, bound: float) -> float:
        return min(1.0, self.mean_lifetime / bound) if bound else 1.0

    @property
    def mean_lifetime(self) -> float:
        """The mean lifetime of the k partitions, before they are scaled."""
        return float(self.loads.shift_counts @ self.loads.lifetimes) / self.k

    @property
    def most_grid_points(self) -> int:
        """The number of grid points that serve the largest square."""
        return max((len(square.grid_points) for square in self.squares), default=0)

    @property
    def grid_point_cap(self) -> float:
        """Theorem 1's O(1/δ²ε²) as a number: the most grid points that can serve a square.

        They lie in the square's box widened by their radius, so there are at most (⌊(k + 2 + δ)/g⌋ + 1)²
        on a grid of width g. It is infinite with no grid, or if sensors on one point need not merge.
        """
        snapping = self.snapping
        if not (snapping.grid and snapping.merges_all):
            return math.inf
        box = np.ptp(self.tiling.corners(np.zeros((1, 2)), 0)[0], axis=0)
        return math.prod(math.floor((side + 2 * snapping.radius) / snapping.grid + HAIR) + 1 for side in box)

    @property
    def unsettled_squares(self) -> int:
        return sum(not is_settled(square) for square in self.solved)

    def partition_of(self, shift: int) -> int:
        return next(index for index, partition in enumerate(self.partitions) if shift in partition.shifts)

    def squares_served(self, partition: int) -> Indices:
        """Count, for each grid point, the partition's squares that it serves."""
        grid_points = [self.squares[square].grid_points for square in self.partitions[partition].squares]
        return np.bincount(
            np.concatenate([np.empty(0, int), *grid_points]), minlength=len(self.snapping.grid_points)
        )

    @property
    def uses(self) -> Indices:
        """The number of squares that each grid point serves, over all shifts."""
        return np.sum(
            [len(it.shifts) * self.squares_served(index) for index, it in enumerate(self.partitions)], axis=0
        )

    def uses_of(self, grid_point: int) -> Indices:
        """Count, for each shift, the squares that the grid point serves."""
        uses = np.zeros(self.k, int)
        for shifts, squares in self.partitions:
            uses[list(shifts)] = sum(grid_point in self.squares[square].grid_points for square in squares)
        return uses

    def weakest_square(self, partition: int) -> int:
        """Return the square that limits the partition: of those that stopped at the goal, the scarcest."""

        def strength(index: int) -> tuple[float, float]:
            if (square := self.solved[index]) is None:
                return 0.0, np.inf
            return round(square.solution.lifetime / (self.goal or 1), 7), square.solution.upper_bound

        return min(self.partitions[partition].squares, key=strength)
