"""When the demand is not met, if some watches end early: a sweep over time that counts each row's watchers.

The rows are the faces that decide coverage for all the options in use. Any other face is seen by all who
see one of them, so they also decide it for whichever of those options are left.
"""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from snlp_core.analysis.planner.trials import with_fixed_region
from snlp_core.analysis.risk.watches import Watches
from snlp_core.arrays import Floats, Ints, Points, unsigned
from snlp_core.geometry.frame import demanded_coverage
from snlp_core.limits import TOLERANCE
from snlp_core.model.demand import Demand
from snlp_core.model.result import Result
from snlp_core.model.scenario import Scenario
from snlp_core.runtime.budget import Budget
from snlp_core.runtime.kernels import Kernel, kernel_helper, total
from snlp_core.verifier.farthest import INSTANT


class Gaps(NamedTuple):
    """From each start to its end the demand is not met, and the gap opens at that place. In order of time."""

    starts: Floats
    ends: Floats
    places: Points


class _Rows(NamedTuple):
    column_start: Ints
    column_rows: Ints
    weights: Floats
    allowance: float


class _Switches(NamedTuple):
    """In order of time, from 0 to the lifetime: `changes[i]` is 1 where a column starts to watch, or -1."""

    times: Floats
    columns: Ints
    changes: Ints


class GapFinder:
    """The coverage of one timetable, built once for all its runs."""

    def __init__(self, scenario: Scenario, result: Result, watches: Watches, budget: Budget) -> None:
        used, columns = np.unique(watches.options, return_inverse=True)
        # The verifier grants this much, and what it accepts must be whole.
        seeing = with_fixed_region(scenario).stretched_to(result.range * (1 + TOLERANCE)).by_option
        (matrix, self._witnesses), demand = demanded_coverage(
            replace(seeing, sensors=seeing.sensors.take(used)), budget
        )
        weights, allowance = demand or Demand(np.ones(matrix.shape[0]), 0)
        by_column = matrix.tocsc()
        entries = by_column.indptr.astype(np.int32), by_column.indices.astype(np.int32)
        self._rows = _Rows(*entries, weights, float(allowance))
        self._lifetime = result.lifetime
        self._starts = watches.starts
        # As planned, the switches are nearly in order for every run, which makes its sort quick.
        self._planned = np.argsort(np.concatenate([watches.starts, watches.ends]), kind="stable")
        self._watch_of = self._planned % len(columns)
        self._columns = columns.astype(np.int32)[self._watch_of]
        self._changes = np.where(self._planned < len(columns), 1, -1).astype(np.int32)

    def gaps(self, ends: Floats, watchers: int) -> Gaps:
        """Return the gaps that open if the watches end at these times, and a place needs so many watchers."""
        times = np.concatenate([self._starts, ends])[self._planned]
        kept = np.flatnonzero((ends > self._starts)[self._watch_of])
        order = kept[np.argsort(times[kept], kind="stable")]
        switches = _Switches(times[order], self._columns[order], self._changes[order])
        spans = np.empty((len(order) + 1, 2))
        rows = np.empty(len(spans), np.int32)
        count = _sweep(self._rows, watchers, switches, self._lifetime, spans, rows)
        return Gaps(spans[:count, 0], spans[:count, 1], self._witnesses[rows[:count]])


@kernel_helper
def _heaviest_unwatched(weights: Floats, lacking: Ints) -> int:
    heaviest, most = 0, 0.0
    for row in range(len(weights)):
        if lacking[row] > 0 and weights[row] > most:
            heaviest, most = row, weights[row]
    return heaviest


@Kernel
def _sweep(
    rows: _Rows, watchers: int, switches: _Switches, lifetime: float, spans: Points, opened: Ints
) -> int:
    """List each gap's start and end in `spans`, and the row that last fell short in `opened`. Count them."""
    instant = INSTANT * lifetime
    lacking = np.full(len(rows.weights), watchers, np.int32)
    unwatched = total(rows.weights)
    latest = 0
    count = 0
    now = 0.0
    for switch in range(len(switches.times) + 1):
        until = switches.times[switch] if switch < len(switches.times) else lifetime
        if unwatched > rows.allowance and until - now > instant:
            if not count or now - spans[count - 1, 1] > instant:
                spans[count, 0] = now
                opened[count] = latest if lacking[latest] > 0 else _heaviest_unwatched(rows.weights, lacking)
                count += 1
            spans[count - 1, 1] = until
        if switch == len(switches.times):
            break
        now = until
        column = switches.columns[switch]
        own = rows.column_rows[rows.column_start[column] : rows.column_start[column + 1]]
        if switches.changes[switch] > 0:
            for row in own:
                lacking[unsigned(row)] -= 1
                if lacking[unsigned(row)] == 0:
                    unwatched -= rows.weights[row]
        else:
            for row in own:
                lacking[unsigned(row)] += 1
                if lacking[unsigned(row)] == 1:
                    unwatched += rows.weights[row]
                    latest = row
    return count
