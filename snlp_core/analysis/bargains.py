"""What raising ε or δ alone does on a site, read from the cells of a sweep."""

from collections.abc import Sequence
from typing import NamedTuple

from snlp_core.analysis.sweep import Cell
from snlp_core.runtime.stop import Stop

# Of the largest square's places. At 0, one sensor that merges by chance would count as a gain.
_LEAST_SAVING = 0.1
# Two timings differ if they pass both. Lower values would remark on more of the clock's noise.
_CLEAR_RATIO = 1.5
_CLEAR_SECONDS = 0.05


class Bargain(NamedTuple):
    """Two cells that differ in one setting: its lowest and its highest value. The higher has a schedule."""

    low: Cell
    high: Cell

    @property
    def saves_places(self) -> bool:
        return self.high.places <= (1 - _LEAST_SAVING) * self.low.places

    @property
    def seconds_disagree(self) -> bool:
        """Whether the time clearly rises though places are saved, or clearly falls though they are not."""
        rise = self.high.seconds - self.low.seconds
        less, more = sorted(it.seconds for it in self)
        is_clear = more > _CLEAR_RATIO * less and abs(rise) > _CLEAR_SECONDS
        return is_clear and (rise > 0) == self.saves_places


def line_of(cells: Sequence[Cell], along: str, other: float) -> list[Cell]:
    """Return the cells in which the setting that is not `along` has the value `other`, in rising order."""
    return sorted(it for it in cells if (it.delta if along == "epsilon" else it.epsilon) == other)


def bargain(line: Sequence[Cell]) -> Bargain | None:
    """Compare the ends of a line, or return None if it has no two cells to compare."""
    measured = [it for it in line if (it.places and it.lifetime) or it.stop == Stop.NO_COVER.value]
    if len(measured) < 2 or not measured[-1].lifetime:
        return None
    return Bargain(measured[0], measured[-1])


def both_bargains(
    cells: Sequence[Cell], epsilons: Sequence[float], deltas: Sequence[float], *, is_over: bool
) -> tuple[Bargain | None, Bargain | None]:
    """Return what ε does at the largest δ, and what δ does at the largest ε.

    Each waits for its whole line, or for the sweep to be over, since a refused cell never comes.
    """
    largest = max((it for it in epsilons if it < 1), default=1)  # At ε = 1 no lifetime is left to compare.
    row = line_of(cells, "epsilon", deltas[-1])
    column = line_of(cells, "delta", largest)
    by_epsilon = bargain(row) if is_over or len(row) == len(epsilons) else None
    by_delta = bargain(column) if is_over or len(column) == len(deltas) else None
    return by_epsilon, by_delta
