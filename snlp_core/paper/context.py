"""What the paper leaves out: the time limit, the workers, and the squares that earlier runs solved."""

from collections import Counter
from collections.abc import Callable, Hashable, Sequence
from dataclasses import dataclass
from functools import partial

from snlp_core.paper.partition import Partition, Square
from snlp_core.paper.snapped_instance import SnappedInstance
from snlp_core.paper.squares import SolvedSquare, SquareInstance
from snlp_core.runtime.budget import UNLIMITED, Budget
from snlp_core.runtime.time_slices import Task, is_settled, run_in_slices
from snlp_core.runtime.workers import SERIAL, Workers

# For each grid point and partition. More leaves the squares less time; less overruns the time limit.
_SECONDS_TO_COMBINE = 6e-7


class SquareCache:
    """What runs on one scenario have in common, as long as they have the same δ and the same 𝒜."""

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

    def for_each_square(
        self,
        solve: Callable[[SquareInstance, Budget], SolvedSquare],
        squares: Sequence[Square],
        partitions: Sequence[Partition],
        snapped: SnappedInstance,
    ) -> list[SolvedSquare | None]:
        """Call `solve` on every square, reserving time for step 5. A square left unsolved gives None."""

        def task_for(index: int) -> Task[SolvedSquare]:
            return partial(solve, SquareInstance.of(squares[index], snapped))

        shifts_using: Counter[int] = Counter()
        for shifts, indices in sorted(partitions, key=_precedence):
            shifts_using.update(dict.fromkeys(indices, len(shifts)))
        to_combine = _SECONDS_TO_COMBINE * len(partitions) * len(snapped.snapping.grid_points)
        budget = self.budget.keeping_back(min(to_combine, self.budget.seconds_left / 3))
        known = self.cache.solved if self.cache else {}
        solved = [known.get(square.outline) for square in squares]
        run_in_slices(task_for, shifts_using, solved, self.workers, budget)
        if self.cache:
            self.cache.keep(squares, solved)
        return solved


def _precedence(partition: Partition) -> tuple[int, str]:
    """Order partitions so that, if time runs out, those finished stand for many shifts and cut far apart.

    Read backwards, binary numbers count 0, 8, 4, 12, 2, and so on.
    """
    return -len(partition.shifts), f"{partition.shifts[0]:032b}"[::-1]


DEFAULT_CONTEXT = ExecutionContext()
