"""What raising ε or δ alone does on a site, read from the cells of a sweep."""

from collections.abc import Sequence
from typing import NamedTuple

from snlp_core.analysis.sweep import Cell

# Of the largest square's places. At 0, one sensor that merges by chance would count as a gain.
_LEAST_SAVING = 0.1


class Bargain(NamedTuple):
    """Two cells that differ in one setting: its lowest and its highest value that gave a schedule."""

    low: Cell
    high: Cell

    @property
    def saves_work(self) -> bool:
        return self.high.places <= (1 - _LEAST_SAVING) * self.low.places


def line_of(cells: Sequence[Cell], along: str, other: float) -> list[Cell]:
    """Return the cells in which the setting that is not `along` has the value `other`, in rising order."""
    return sorted(it for it in cells if (it.delta if along == "epsilon" else it.epsilon) == other)


def bargain(line: Sequence[Cell], length: int) -> Bargain | None:
    """Compare the ends of a line, or return None if that is too early.

    A saving shows as soon as it is measured, but the lack of one only once all `length` cells are there.
    """
    measured = [it for it in line if it.lifetime and it.places]
    if len(measured) < 2:
        return None
    found = Bargain(measured[0], measured[-1])
    return found if found.saves_work or len(line) == length else None


def both_bargains(
    cells: Sequence[Cell], epsilons: Sequence[float], deltas: Sequence[float]
) -> tuple[Bargain | None, Bargain | None]:
    """Return what ε does at the largest δ, and what δ does at the largest ε."""
    by_epsilon = bargain(line_of(cells, "epsilon", deltas[-1]), len(epsilons))
    largest = max((it for it in epsilons if it < 1), default=1)  # At ε = 1 no lifetime is left to compare.
    by_delta = bargain(line_of(cells, "delta", largest), len(deltas))
    return by_epsilon, by_delta
