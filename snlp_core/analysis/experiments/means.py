"""Means over the seeds, with their confidence intervals."""

import math
import statistics
from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable, Sequence
from typing import NamedTuple, TypeVar

from snlp_core.analysis.experiments.runs import STRETCHED, Row
from snlp_core.analysis.families import Instance
from snlp_core.runtime.stop import Stop

Key = TypeVar("Key", bound=Hashable)

CONFIDENCE = 0.95
_SHORTEST = 1e-6  # seconds. A coarse clock gives 0, which has no logarithm.


class Mean(NamedTuple):
    value: float
    low: float
    high: float
    seeds: int
    """One seed gives no interval: `low` and `high` are then the value."""
    is_cut_short: bool
    """Whether the time limit stopped any of the runs."""


def grouped(rows: Iterable[Row], key: Callable[[Row], Key]) -> dict[Key, list[Row]]:
    groups = defaultdict[Key, list[Row]](list)
    for row in rows:
        groups[key(row)].append(row)
    return dict(groups)


def mean_of(rows: Sequence[Row], measure: Callable[[Row], float]) -> Mean:
    """Return the mean of the rows' measures, with the interval from Student's t."""
    from scipy.special import stdtrit  # It is slow to load, and every command would wait for it.

    values = [measure(row) for row in rows]
    count = len(values)
    mean = statistics.fmean(values)
    margin = 0.0
    if count > 1:
        margin = float(stdtrit(count - 1, (1 + CONFIDENCE) / 2)) * statistics.stdev(values) / math.sqrt(count)
    return Mean(mean, mean - margin, mean + margin, count, any(row.is_cut_short for row in rows))


def mean_seconds(rows: Sequence[Row]) -> Mean:
    """Return the geometric mean of the processor time, or of the wall time where a row has no other."""

    def logarithm(row: Row) -> float:
        return math.log(max((row.seconds if row.cpu_seconds is None else row.cpu_seconds) or 0, _SHORTEST))

    mean = mean_of(rows, logarithm)
    return mean._replace(value=math.exp(mean.value), low=math.exp(mean.low), high=math.exp(mean.high))


class Optima:
    """The exact solver's rows, as the yardstick for the others.

    The yardstick is its upper bound. That is the optimum where it has a proof. Elsewhere it may be more, so
    that a ratio to it never flatters. Where it did not run, or there is no cover, there is none.
    """

    def __init__(self, rows: Iterable[Row], *, at_range_used: bool = False) -> None:
        self._at_range_used = at_range_used
        self._exact = {
            (row.instance, row.delta or 0): row
            for row in rows
            if row.method in ("exact", STRETCHED) and row.verified and row.upper_bound
        }

    def __contains__(self, row: Row) -> bool:
        return self._key(row) in self._exact

    def ratio(self, row: Row) -> float:
        return (row.lifetime or 0) / (self._exact[self._key(row)].upper_bound or math.nan)

    def is_proven(self, row: Row) -> bool:
        return self._exact[self._key(row)].stop == Stop.OPTIMAL

    def widest_gap(self, rows: Iterable[Row]) -> float:
        """Return the largest part of their bounds that the exact solver fell short of."""
        return max(1 - self.ratio(self._exact[self._key(row)]) for row in rows)

    def _key(self, row: Row) -> tuple[Instance, float]:
        return row.instance, (row.delta or 0) if self._at_range_used else 0
