"""Algorithm 𝒜: the longest schedule for any coverage matrix, with a proof.

Exact column generation as the paper's §7 proposes, raced against four strategies that are often
much faster. Given time, it ends with a lifetime that meets its bound, so f = 1.
"""

import threading
from collections.abc import Callable
from typing import Any

from snlp_core.runtime.budget import Budget, Progress
from snlp_core.runtime.kernels import compile_kernels
from snlp_core.solvers.exact.column_generation import column_turns
from snlp_core.solvers.exact.drift import drift_turns
from snlp_core.solvers.exact.fluid import fluid_turns
from snlp_core.solvers.exact.protective import greedy_turns
from snlp_core.solvers.exact.race import Race, Turns
from snlp_core.solvers.exact.slots import slot_turns
from snlp_core.solvers.exact.spells import metered_spell_turns, spell_turns, thrifty_turns
from snlp_core.solvers.exact.windows import window_turns
from snlp_core.solvers.problem import Problem
from snlp_core.solvers.solution import NO_GOAL, Goal, Solution, Solver

_QUICK_WORK = 0.4  # estimated seconds


def solve_exact(problem: Problem, budget: Budget, goal: Goal = NO_GOAL) -> Solution:
    race = Race(problem, budget, goal)
    race.run(strategies_for(problem))
    return race.solution()


def solve_quickly(problem: Problem, budget: Budget, goal: Goal = NO_GOAL) -> Solution:
    """A first answer. It stops by work and not by the clock, so it is the same on any machine."""
    race = Race(problem, budget, goal)
    race.run(strategies_for(problem), _QUICK_WORK)
    return race.solution()


def exact_solver(is_quick: bool) -> Solver:
    return solve_quickly if is_quick else solve_exact


def strategies_for(problem: Problem) -> list[Callable[[Race], Turns]]:
    if not problem.energy.is_uniform:
        return [metered_spell_turns, fluid_turns, column_turns]
    if problem.demand is None:
        return [drift_turns, greedy_turns, column_turns, window_turns, slot_turns, thrifty_turns]
    return [spell_turns, column_turns]


def max_lifetime(
    coverage: Any,
    batteries: Any,
    time_limit: float | None = 10,
    *,
    cancel: threading.Event | None = None,
    on_progress: Callable[[Progress], None] | None = None,
) -> Solution:
    """The longest schedule for a 0/1 matrix with a row for each target and a column for each sensor.

    At the time limit, or once `cancel` is set, it returns the best schedule and bound so far.

    >>> round(max_lifetime([[1, 1, 0], [0, 1, 1], [1, 0, 1]], [1, 1, 1]).lifetime, 6)
    1.5
    """
    compile_kernels()
    budget = Budget.starting_now(time_limit, cancel, on_progress)
    return solve_exact(Problem.checked(coverage, batteries), budget)
