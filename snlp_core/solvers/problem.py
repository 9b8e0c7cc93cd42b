"""What a solver is given."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np
from scipy.sparse import csc_array, csr_array, issparse

from snlp_core import limits
from snlp_core.arrays import Flags, Floats, Indices, Ints, unsigned
from snlp_core.errors import InputError
from snlp_core.model.demand import Demand
from snlp_core.model.levels import Levels
from snlp_core.model.radio import Links
from snlp_core.runtime.kernels import Kernel
from snlp_core.solvers.energy import EnergyModel


class Incidence(NamedTuple):
    """The matrix as kernels read it: each row's sensors, and each sensor's rows.

    With levels, a kernel takes each option for a sensor of its own.
    """

    row_start: Ints
    row_sensors: Ints
    sensor_start: Ints
    sensor_rows: Ints
    watchers: int


class Bound(NamedTuple):
    """An upper bound with its proof: at `prices` every cover costs at least 1, and all batteries `value`."""

    value: float
    prices: Floats


@dataclass(frozen=True, eq=False)
class Problem:
    """An instance with no geometry left in it. Build one with `of` or `checked`."""

    matrix: csr_array
    """A row for each place to watch, and a column for each option. Without levels, an option is a sensor."""
    batteries: Floats
    """For each sensor, how long it can watch at its widest level."""
    demand: Demand | None = None
    """None where every row must be watched."""
    watchers: int = 1
    """The sensors that a row needs at once, to count as watched."""
    levels: Levels | None = None
    links: Links | None = None

    @classmethod
    def of(
        cls,
        matrix: csr_array,
        batteries: Floats,
        demand: Demand | None = None,
        watchers: int = 1,
        levels: Levels | None = None,
        links: Links | None = None,
    ) -> "Problem":
        """Build a problem from a coverage matrix and the scenario's batteries."""
        whole = cls(matrix, batteries, demand, watchers, levels, links)
        return whole.with_batteries(batteries / whole.energy.unit)

    def with_batteries(self, batteries: Floats) -> "Problem":
        """Return the problem with other batteries. One that is empty must stay so: its column is gone.

        A stranded sensor is emptied, an option that cannot run watches nothing, and a row with too few
        sensors loses them all.
        """
        batteries = np.array(batteries, float)
        if self.energy.router is not None:
            batteries[~self.energy.router.connected(batteries > 0)] = 0
        matrix = self.matrix if self.energy.is_uniform else self.matrix.sorted_indices()
        if not (can_run := self.energy.run_times(batteries) > 0).all():
            matrix = _only_entries(matrix, can_run[matrix.indices])
        if self.watchers > 1:
            is_enough = np.diff(_narrowest(matrix, len(self.energy.levels)).indptr) >= self.watchers
            matrix = _only_entries(matrix, np.repeat(is_enough, np.diff(matrix.indptr)))
        return replace(self, matrix=matrix, batteries=batteries)

    @classmethod
    def checked(cls, coverage: Any, batteries: Any) -> "Problem":
        """Build a problem from a caller's dense or sparse 0/1 matrix, or raise `InputError`."""
        try:
            batteries = np.asarray(batteries, dtype=float)
            matrix = csr_array(coverage if issparse(coverage) else np.asarray(coverage, float), copy=True)
        except (TypeError, ValueError) as error:
            raise InputError(f"The coverage matrix and the batteries must hold numbers: {error}") from error
        if matrix.ndim != 2 or batteries.shape != matrix.shape[1:]:
            raise InputError(
                f"A coverage matrix of shape {matrix.shape} does not fit batteries of shape "
                f"{batteries.shape}: it needs a row for each target and a column for each battery."
            )
        if not matrix.shape[0]:
            raise InputError("The coverage matrix has no rows, so there is nothing to watch.")
        matrix.sum_duplicates()
        matrix.eliminate_zeros()
        if len(others := matrix.data[matrix.data != 1]):
            raise InputError(f"The coverage matrix may hold only 0 and 1, not {others[0]}.")
        if len(unusable := batteries[~((batteries >= 0) & (batteries <= limits.LARGEST_NUMBER))]):
            raise InputError(f"A battery must be from 0 to {limits.LARGEST_NUMBER:g}, not {unusable[0]:g}.")
        return cls.of(matrix.astype(bool), batteries)

    @property
    def row_count(self) -> int:
        return self.matrix.shape[0]

    @property
    def option_count(self) -> int:
        return self.matrix.shape[1]

    @property
    def sensor_count(self) -> int:
        return len(self.batteries)

    @cached_property
    def energy(self) -> EnergyModel:
        return EnergyModel(self.sensor_count, self.levels, self.links)

    @cached_property
    def run_times(self) -> Floats:
        """For each option, how long it could run alone."""
        return self.energy.run_times(self.batteries)

    @cached_property
    def incidence(self) -> Incidence:
        by_sensor = self.matrix.tocsc()
        return Incidence(*starts_and_entries(self.matrix), *starts_and_entries(by_sensor), self.watchers)

    @cached_property
    def is_useful(self) -> Flags:
        """For each option, whether it watches any row."""
        return np.diff(self.incidence.sensor_start) > 0

    @cached_property
    def narrowest(self) -> csr_array:
        """The matrix with only each sensor's narrowest option in each row."""
        return _narrowest(self.matrix, len(self.energy.levels))

    @cached_property
    def supply(self) -> Floats:
        """For each row, the longest that its sensors can watch it. For one watcher, all their run time."""
        if self.watchers > 1:
            return self._contributions @ self.run_times
        sums = np.empty(self.row_count)
        _sum_rows(*starts_and_entries(self.narrowest), np.array(self.run_times, float), sums)
        return sums

    @cached_property
    def _contributions(self) -> csr_array:
        return contributions(self.narrowest, self.watchers, self.run_times)

    def watched_by(self, awake: Flags | Floats) -> Flags:
        return self.matrix @ awake.astype(float) >= self.watchers

    def is_covered_by(self, awake: Flags) -> bool:
        watched = self.watched_by(awake)
        return bool(watched.all() if self.demand is None else watched.any() and self.demand.is_met(watched))

    @cached_property
    def bottleneck(self) -> int:
        """The row with the least supply. No schedule that watches every row outlasts it."""
        return int(self.supply.argmin())

    def sensors_of(self, row: int) -> Indices:
        starts = self.narrowest.indptr
        return self.narrowest.indices[starts[row] : starts[row + 1]] // len(self.energy.levels)

    def bottleneck_bound(self) -> Bound:
        """Return the upper bound that the scarcest rows give. It needs no search."""
        if self.demand is None:
            entries = slice(*self.narrowest.indptr[self.bottleneck : self.bottleneck + 2])
            prices = np.zeros(self.option_count)
            prices[self.narrowest.indices[entries]] = self._contributions.data[entries]
        else:
            prices = self._scarce_rows_prices(self.demand)
        if not self.energy.is_uniform:
            # An option watches the rows of all narrower ones, so its sensor's price must pay for those too.
            levels = self.energy.levels
            paid = np.cumsum((prices * (self.run_times > 0)).reshape(-1, len(levels)), axis=1)
            prices = (paid * self.energy.unit / levels.drains).max(axis=1)
        elif self.demand is None:
            return Bound(float(self.supply[self.bottleneck]), prices)  # Equal to the supply in every bit.
        return Bound(float(prices @ self.batteries), prices)

    def _scarce_rows_prices(self, demand: Demand) -> Floats:
        """Return prices for the options at which every partial cover costs at least 1.

        In any set F of rows, a cover watches at least the excess, weight(F) − allowance. So an option's price
        is the weight that it watches in F, over that excess. The scarcest rows give the least bound.
        """
        order = np.argsort(self.supply, kind="stable")
        excess = np.cumsum(demand.weights[order]) - demand.allowance
        held = np.cumsum((demand.weights * self.supply)[order])
        bounds = np.divide(held, excess, out=np.full(len(order), np.inf), where=excess > 0)
        last = int(bounds.argmin()) if excess[-1] > 0 else len(order) - 1
        scarce = np.zeros(self.row_count)
        scarce[order[: last + 1]] = demand.weights[order[: last + 1]]
        watched = self._contributions.T @ scarce
        # No cover is empty, and a sensor that watches all of the excess pays for a cover alone.
        return np.minimum(watched / excess[last], 1) if excess[last] > 0 else np.ones(self.option_count)

    def coverage_by(self, cover: Indices) -> Ints:
        """Count the cover's sensors in each row."""
        starts, rows = self.incidence.sensor_start, self.incidence.sensor_rows
        watched = [rows[:0], *(rows[starts[sensor] : starts[sensor + 1]] for sensor in cover)]
        return np.bincount(np.concatenate(watched), minlength=self.row_count).astype(np.int32)

    def window(self, rows: Indices) -> tuple["Problem", Ints]:
        """Return the uniform problem of watching only `rows`, and which sensors its columns are."""
        matrix = self.matrix[rows]
        sensors, columns = np.unique(matrix.indices, return_inverse=True)
        matrix = csr_array((matrix.data, columns, matrix.indptr), shape=(len(rows), len(sensors)))
        return Problem(matrix, self.batteries[sensors], watchers=self.watchers), sensors.astype(np.int32)

    def at_widest(self, batteries: Floats) -> "Problem":
        """Return the uniform problem in which each sensor has only its widest level, and these batteries."""
        count = len(self.energy.levels)
        return Problem.of(self.matrix[:, count - 1 :: count], batteries, self.demand, self.watchers)


def contributions(matrix: csr_array, watchers: int, amounts: Floats) -> csr_array:
    """Weigh the matrix's entries so that any sensors that watch a row add up to at least 1 there.

    A watched row has k = `watchers` sensors, and so at least k − j besides any given j. These others count
    1/(k − j) each, and the j count 0. To make the row's weighted sum of `amounts` least, the j are those
    whose own amount exceeds that sum.
    """
    if watchers == 1:
        return matrix
    if (matrix @ amounts).min(initial=np.inf) >= watchers * amounts.max(initial=0):
        # So j = 0 in every row, as in a crowded network, where the search below would take seconds.
        return csr_array(
            (np.full(matrix.nnz, 1 / watchers), matrix.indices, matrix.indptr), shape=matrix.shape
        )
    row_count = matrix.shape[0]
    rows = np.repeat(np.arange(row_count), np.diff(matrix.indptr))
    held = amounts[matrix.indices]
    is_counted = np.ones(matrix.nnz, bool)
    lacking = np.full(row_count, float(watchers))
    while True:
        total = np.bincount(rows, held * is_counted, row_count) / lacking
        if not (exceeds := is_counted & (held > total[rows] * (1 + 1e-12))).any():
            return csr_array((is_counted / lacking[rows], matrix.indices, matrix.indptr), shape=matrix.shape)
        is_counted &= ~exceeds
        lacking -= np.bincount(rows[exceeds], minlength=row_count)


@Kernel
def _sum_rows(row_start: Ints, row_sensors: Ints, batteries: Floats, sums: Floats) -> None:
    """Sum each row's batteries. SciPy's product would first copy the whole matrix into floats."""
    for row in range(len(sums)):
        total = 0.0
        for sensor in row_sensors[row_start[row] : row_start[row + 1]]:
            total += batteries[unsigned(sensor)]
        sums[row] = total


def starts_and_entries(matrix: csr_array | csc_array) -> tuple[Ints, Ints]:
    """Return the matrix's index arrays in the one type that kernels take."""
    return np.ascontiguousarray(matrix.indptr, np.int32), np.ascontiguousarray(matrix.indices, np.int32)


def _only_entries(matrix: csr_array, is_kept: Flags) -> csr_array:
    matrix = matrix.copy()
    matrix.data[~is_kept] = False
    matrix.eliminate_zeros()
    return matrix


def _narrowest(matrix: csr_array, level_count: int) -> csr_array:
    if level_count == 1:
        return matrix
    is_first = np.diff(matrix.indices // level_count, prepend=-1) != 0
    is_first[matrix.indptr[:-1][np.diff(matrix.indptr) > 0]] = True
    return _only_entries(matrix, is_first)
