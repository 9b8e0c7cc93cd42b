"""What the heuristics of the paper's §2 have in common."""

from collections.abc import Iterable

import numpy as np

from snlp_core.arrays import Ints
from snlp_core.runtime.budget import Budget
from snlp_core.runtime.stop import Stop
from snlp_core.solvers.problem import Problem
from snlp_core.solvers.solution import Goal, Solution, TimedCovers

Steps = Iterable[tuple[Ints, float]]
"""Covers as a heuristic finds them, each with its duration."""


def run_out(problem: Problem, steps: Steps, budget: Budget, goal: Goal) -> Solution:
    """Take steps until they end, reach the goal or use up the time. Equal covers are joined."""
    bound = problem.bottleneck_bound()
    durations = dict[bytes, float]()
    to_go = wanted = min(goal.wanted, bound.value)
    if not wanted:
        steps = ()
    for cover, duration in steps:
        key = np.sort(cover).astype(np.int32).tobytes()
        durations[key] = durations.get(key, 0) + min(duration, to_go)
        if (to_go := to_go - duration) <= wanted * 1e-12 or budget.spent:
            break
        budget.report("Building covers", 1 - to_go / wanted)
    stop = Stop.GOAL_REACHED if to_go <= wanted * 1e-12 else Stop.unproven(budget)
    return Solution.of(problem, TimedCovers.of(durations).within(problem.batteries), bound, stop)
