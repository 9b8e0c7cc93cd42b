"""A greedy in time: keep a cover until a battery is empty, and then change it as little as pays.

A sensor that runs down in one spell wakes once, and sleeps no longer than it must. Each cover comes from
the solvers' own local search. Its prices spare the sensors of scarce places, as in the critical-target
greedy, and favour those that are awake or will not keep. It pays wherever sleep or waking is dear.
"""

from typing import NamedTuple

import numpy as np

from snlp_core.arrays import Flags, Floats
from snlp_core.runtime.budget import Budget
from snlp_core.solvers.hardware.overheads import Ledger, Overheads
from snlp_core.solvers.pricing.nonuniform_search import NonuniformSearch
from snlp_core.solvers.problem import Problem

_LEAST_SLACK = 0.03  # of the goal. Less puts all the weight on the scarcest place.
_CARE_GROWTH = 1.5  # for a place that ended an attempt
_EMPTY = 1e-9  # of a battery
_URGENCY = 0.2  # More uses up small batteries sooner, in worse covers.
_NOISE = 0.1  # on the prices, after the first attempt
# A large network cannot have a new cover for every empty battery. More covers waste less, and take longer.
_FEWEST_COVERS = 25
_MOST_COVERS = 500
_ENTRIES_AN_ATTEMPT = 2e7  # of the matrix, times covers
_PRECIOUS = 99  # Sensors above this percentile of the prices run to their end all the same.
_LAST_RESORT = 1e3  # times the price of a sensor that would end a cover too soon

# Estimates of the work, beside the search's own.
_SECONDS_A_COVER = 2e-4
_SECONDS_AN_ENTRY = 4e-9


class Style(NamedTuple):
    """How an attempt chooses its covers."""

    steps: int
    """Of the local search."""
    waking: float
    """A sleeping sensor's price is raised by this factor."""
    by_duals: float
    """The part of the prices that comes from the ideal solution. The rest comes from scarce places."""


class LongSpells:
    """Makes attempts, each taking more care of the places and sensors that ended those before."""

    def __init__(self, problem: Problem, overheads: Overheads, goal: float, duals: Floats) -> None:
        self._problem = problem
        self._overheads = overheads
        self._goal = goal
        self._duals = _normalised(np.where(problem.batteries > 0, duals, 0), problem.batteries)
        self._rows = problem.narrowest.astype(float)
        self._search = NonuniformSearch(problem)
        self._random = np.random.default_rng(0)
        self._care = np.ones(problem.row_count)
        self._noise = np.ones(problem.sensor_count)
        covers = np.clip(_ENTRIES_AN_ATTEMPT / problem.matrix.nnz, _FEWEST_COVERS, _MOST_COVERS)
        self._shortest = goal / covers
        self.work = 0.0
        """The work of all attempts so far."""

    def extend(self, ledger: Ledger, style: Style, budget: Budget) -> None:
        """Append covers until none is left, or until time runs out after the first."""
        problem = self._problem
        cover = np.empty(0, np.int32)
        is_available = np.ones(problem.sensor_count, bool)
        while not (ledger.time and budget.spent):
            is_available &= ledger.spendable > self._least_of_use()
            supply = self._supply(ledger, is_available)
            prices = self._prices(ledger, supply, style)
            is_short = ledger.spendable < self._shortest
            if is_short.any():
                is_short &= prices < np.percentile(prices, _PRECIOUS)
            prices[is_short] *= _LAST_RESORT
            options = problem.energy.options_in(cover)
            kept = options[~is_short[options // len(problem.energy.levels)]]
            found = self._search.continued(prices, is_available, kept, style.steps, self._next_seed())
            self.work += self._search.work + _SECONDS_A_COVER + _SECONDS_AN_ENTRY * problem.matrix.nnz
            if found is None:
                self._care[supply <= supply.min()] *= _CARE_GROWTH
                break
            if (unable := ledger.run(found)) is None:
                cover = found
            else:
                is_available[unable] = False
        self._noise = self._random.uniform(1 - _NOISE, 1 + _NOISE, problem.sensor_count)

    def _least_of_use(self) -> Floats:
        energy = self._problem.energy
        a_slot = self._overheads.in_whole_slots * energy.least_drain * (1 - _EMPTY)
        return np.maximum(_EMPTY * self._problem.batteries, a_slot)

    def _supply(self, ledger: Ledger, is_available: Flags) -> Floats:
        """Estimate how long each place can still be watched. Its sensors sleep half of that time."""
        spendable = ledger.spendable * is_available
        slept = self._overheads.sleep * max(self._goal - ledger.time, 0) / 2
        run_times = self._problem.energy.run_times(np.maximum(spendable - slept, spendable / 4))
        return self._rows @ run_times / self._problem.watchers

    def _prices(self, ledger: Ledger, supply: Floats, style: Style) -> Floats:
        problem = self._problem
        slack = supply - min(supply.min(), max(self._goal - ledger.time, 0))
        weights = self._care / (slack / self._goal + _LEAST_SLACK) ** 2
        if problem.demand is not None:
            weights *= problem.demand.weights
        levels = problem.energy.levels
        by_option = (weights @ self._rows).reshape(-1, len(levels)) / levels.drains
        by_places = _normalised(by_option.sum(axis=1), problem.batteries)
        least = _EMPTY / problem.batteries.sum()
        prices = (1 - style.by_duals) * by_places + style.by_duals * self._duals + least
        urgency = (self._shelf_lives(ledger) + _URGENCY) ** _URGENCY
        return prices * self._noise * urgency * np.where(ledger.is_awake, 1, style.waking)

    def _shelf_lives(self, ledger: Ledger) -> Floats:
        """Return how long each battery would keep in sleep, where a typical full one keeps 1."""
        sleep = self._overheads.sleep + 1e-3 * self._overheads.sleep.max() + _EMPTY
        return ledger.spendable / sleep / (self._problem.batteries / sleep).mean()

    def _next_seed(self) -> int:
        return int(self._random.integers(2**30))


def _normalised(prices: Floats, batteries: Floats) -> Floats:
    return prices / (float(prices @ batteries) or 1.0)
