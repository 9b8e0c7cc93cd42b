"""The pricing problem (MCGDC, §6): find covers that cost less than 1, or prove that there are none.

Local search finds such covers while it can, and tries harder when it finds few. An exact search comes
last, for the proof. Each kind of cover supplies those two searches, as a subclass of `Oracle`.
"""

from abc import ABC, abstractmethod
from typing import NamedTuple

import numpy as np

from snlp_core.arrays import Floats, Ints
from snlp_core.runtime.budget import Budget
from snlp_core.solvers.pricing.branch_and_bound import Cheapest
from snlp_core.solvers.problem import Problem
from snlp_core.solvers.solution import TimedCovers

WORTH_ADDING = 1 - 2e-9
"""A cover that costs less than this lengthens the master's solution."""


class Priced(NamedTuple):
    covers: list[Ints]
    """Each is worth adding."""
    least_cost: float
    """Proven: no cover costs less. It is 0 where nothing was proven."""


class Effort(NamedTuple):
    """How hard an oracle tries. More effort finds better covers in a round, and leaves fewer rounds."""

    first_steps: int
    most_steps: int
    """Of one local search. They double after each round that finds few covers."""
    first_nodes: int
    node_growth: float
    """Of the exact search. They grow after each round that it does not finish."""
    tie_break: float
    """Roughly the sum of all surcharges. They favour sensors with battery to spare, and blur the prices."""


class Oracle(ABC):
    """The pricing loop, for one run of column generation."""

    def __init__(self, problem: Problem, effort: Effort) -> None:
        self.problem = problem
        self.random = np.random.default_rng(0)
        self.steps = effort.first_steps
        self.work = 0.0
        """The work done since the caller last reset it."""
        self._effort = effort
        self._most_nodes = effort.first_nodes

    @abstractmethod
    def search_count(self, solution: TimedCovers) -> int:
        """Return how many local searches a round runs."""

    @abstractmethod
    def search(self, prices: Floats, surcharges: Floats, solution: TimedCovers, attempt: int) -> Ints | None:
        """Return a cover that is cheap at the prices plus the surcharges, by `steps` of local search."""

    @abstractmethod
    def cheapest(self, prices: Floats, budget: Budget, cutoff: float, most_nodes: float) -> Cheapest:
        """Search exactly for the cheapest cover that costs less than the cutoff."""

    def price(self, prices: Floats, solution: TimedCovers, budget: Budget) -> Priced:
        """Return covers that are worth adding. `solution` is the master's optimum, and `prices` its dual."""
        searches = self.search_count(solution)
        covers = self._cheap_covers(prices, solution, searches, budget)
        if len(covers) < searches / 4:
            self.steps = min(2 * self.steps, self._effort.most_steps)
        if covers:
            return Priced(covers, 0.0)
        cheapest = self.cheapest(prices, budget, WORTH_ADDING, self._most_nodes)
        if not cheapest.finished:
            self._most_nodes = int(self._most_nodes * self._effort.node_growth)
        if cheapest.cover is not None and self.problem.energy.cost(cheapest.cover, prices) < WORTH_ADDING:
            covers.append(cheapest.cover)
        return Priced(covers, cheapest.at_least)

    def _cheap_covers(
        self, prices: Floats, solution: TimedCovers, searches: int, budget: Budget
    ) -> list[Ints]:
        """Run the local searches. Each cover found makes its sensors dearer, so the next fits beside it."""
        energy = self.problem.energy
        count = len(prices)
        batteries = np.maximum(self.problem.batteries, 1e-300)
        spent = solution.spent(energy.columns(solution.covers), count) / batteries
        surcharges = self._effort.tie_break / count * (spent + 0.1) * self.random.uniform(0.5, 1.5, count)
        covers = []
        for attempt in range(searches):
            if budget.spent:
                break
            cover = self.search(prices, surcharges, solution, attempt)
            if cover is not None and (cost := energy.cost(cover, prices)) < WORTH_ADDING:
                covers.append(cover)
                sensors, rates = energy.column(cover)
                surcharges[sensors] += max(1 - cost, 0.01) * rates / (rates @ rates)
        return covers

    def any_cover_of(self, solution: TimedCovers) -> Ints:
        return solution.covers[int(self.random.integers(len(solution.covers)))]

    def next_seed(self) -> int:
        return int(self.random.integers(2**30))
