"""An algorithm portfolio: strategies take turns at one problem, with one incumbent and one best bound.

Turns are dealt out by estimated work and never by the clock, so the same input gives the same
result on any machine unless a time limit cuts it short.
"""

import math
from collections.abc import Callable, Iterator, Sequence

import numpy as np

from snlp_core.arrays import Ints
from snlp_core.runtime.budget import Budget
from snlp_core.runtime.stop import Stop
from snlp_core.solvers.problem import Bound, Problem
from snlp_core.solvers.solution import CLOSE_ENOUGH, NO_COVERS, NO_GOAL, Goal, Solution, TimedCovers

Strategy = Iterator[float]

_CHARGE_FOR_A_GAIN = 0.25  # of a turn that narrows the gap. Less favours that strategy, and others wait.


class Portfolio:
    def __init__(self, problem: Problem, budget: Budget, goal: Goal = NO_GOAL) -> None:
        self.problem = problem
        self.budget = budget
        self._goal = goal
        self.incumbent = NO_COVERS
        """The longest solution so far."""
        self.bound = problem.bottleneck_bound()
        self.fresh_covers: list[Ints] = []
        """Covers that the master LP has not seen yet."""
        self.scarcest_row = problem.bottleneck
        """Where the latest attempt at a solution fell short."""

    @property
    def goal(self) -> float:
        return min(self._goal.wanted, self.bound.value)

    @property
    def lifetime(self) -> float:
        return self.incumbent.lifetime

    @property
    def settled(self) -> bool:
        return self.lifetime >= self.goal * CLOSE_ENOUGH

    def offer(self, solution: TimedCovers, *, to_master: bool = True) -> None:
        """Keep the solution if it is the longest. `to_master` also passes its covers on to the master LP."""
        if to_master:
            self.fresh_covers += solution.covers
        if solution.lifetime > self.lifetime:
            solution = solution.within(self.problem.batteries, self.problem.energy.columns(solution.covers))
            self.incumbent = max(self.incumbent, solution, key=lambda it: it.lifetime)

    def prove(self, bound: Bound) -> None:
        if bound.value < self.bound.value:
            self.bound = bound

    def run(
        self, strategies: Sequence[Callable[["Portfolio"], Strategy]], most_work: float = math.inf
    ) -> float:
        """Give each turn to the strategy charged least so far, and one even without time. Return the work."""
        turns = [strategy(self) for strategy in strategies]
        charged = np.zeros(len(turns))
        work = 0.0
        while not self.settled and work < most_work and not (work and self.budget.spent):
            runner = charged.argmin()
            gap = self.goal - self.lifetime
            if charged[runner] == math.inf:
                break
            turn = next(turns[runner], math.inf)
            gained = self.goal - self.lifetime < 0.999 * gap
            charged[runner] += turn * (_CHARGE_FOR_A_GAIN if gained else 1)
            work += turn if turn < math.inf else 0
            if work > self._goal.patience and self.lifetime >= self._goal.enough:
                break
            self.budget.report(
                f"Lifetime {self.lifetime:.4g} so far, of at most {self.bound.value:.4g}",
                self.lifetime / self.goal,
            )
        return work

    def solution(self) -> Solution:
        stop = Stop.GOAL_REACHED if self.settled else Stop.unproven(self.budget)
        return Solution.of(self.problem, self.incumbent, self.bound, stop)
