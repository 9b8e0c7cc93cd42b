"""How the algorithm's steps are carried out: in what time, on which workers, and with what known."""

from collections import Counter
from collections.abc import Callable, Hashable, Sequence
from dataclasses import dataclass

from snlp_core.model.scenario import Scenario
from snlp_core.paper.partition import Partition, Square
from snlp_core.paper.snap import Snapping
from snlp_core.paper.snapped_instance import SnappedInstance, snapped_instance
from snlp_core.paper.squares import SolvedSquare, is_settled, solve_squares
from snlp_core.runtime.budget import UNLIMITED, Budget
from snlp_core.runtime.workers import SERIAL, Workers
from snlp_core.solvers.solution import NO_GOAL, Solution, Solver

_SECONDS_TO_COMBINE = 6e-7  # for each grid point and partition


class SquareCache:
    """What runs on one scenario can share, as long as they have the same δ and the same 𝒜."""

    def __init__(self, snapped: SnappedInstance) -> None:
        self.snapped = snapped
        self.solved: dict[Hashable, SolvedSquare] = {}
        """The squares that are settled so far, by outline."""
        self.seconds_spared = 0.0
        """What the latest run would have spent on the squares that it found here."""

    def keep(self, squares: Sequence[Square], solved: Sequence[SolvedSquare | None]) -> None:
        known = (self.solved.get(square.outline) for square in squares)
        self.seconds_spared = sum(found.seconds for found in known if found is not None)
        for square, found in zip(squares, solved, strict=True):
            if found is not None and is_settled(found):
                self.solved[square.outline] = found


@dataclass(frozen=True)
class ExecutionContext:
    budget: Budget = UNLIMITED
    workers: Workers = SERIAL
    cache: SquareCache | None = None
    on_survey: Callable[[SnappedInstance], object] = lambda _: None

    def snapped_instance(self, scenario: Scenario, snapping: Snapping) -> SnappedInstance:
        snapped = self.cache.snapped if self.cache else snapped_instance(scenario, snapping, self.budget)[0]
        self.on_survey(snapped)
        return snapped

    def solve_whole(
        self, scenario: Scenario, snapping: Snapping, solver: Solver
    ) -> tuple[SnappedInstance, Solution]:
        snapped, coverage = snapped_instance(scenario, snapping, self.budget)
        return snapped, solver(snapping.problem(coverage.matrix), self.budget, NO_GOAL)

    def solve_each(
        self,
        squares: Sequence[Square],
        solver: Solver,
        snapped: SnappedInstance,
        partitions: Sequence[Partition],
    ) -> list[SolvedSquare | None]:
        """It keeps back the time that combining them will take. None is a square that time did not reach."""
        uses: Counter[int] = Counter()
        for shifts, indices in sorted(partitions, key=_precedence):
            uses.update(dict.fromkeys(indices, len(shifts)))
        to_combine = _SECONDS_TO_COMBINE * len(partitions) * len(snapped.snapping.grid_points)
        budget = self.budget.keeping_back(min(to_combine, self.budget.seconds_left / 3))
        known = self.cache.solved if self.cache else {}
        solved = solve_squares(
            snapped.snapping, squares, uses, snapped.goal, solver, self.workers, budget, known
        )
        if self.cache:
            self.cache.keep(squares, solved)
        return solved


def _precedence(partition: Partition) -> tuple[int, str]:
    """If time runs out, the finished partitions should stand for many shifts, and cut far from each other.

    Read backwards, binary numbers count 0, 8, 4, 12, 2, and so on.
    """
    return -len(partition.shifts), f"{partition.shifts[0]:032b}"[::-1]


DEFAULT_CONTEXT = ExecutionContext()
