"""A user's own function as a solver. We check its covers, and the bound is ours."""

from collections.abc import Callable, Iterable, Sequence
from typing import Any

import numpy as np
from scipy.sparse import csr_array

from snlp_core.arrays import Floats, Ints
from snlp_core.errors import InputError, OutOfTimeError
from snlp_core.runtime.budget import Budget
from snlp_core.runtime.stop import Stop
from snlp_core.solvers.problem import Problem
from snlp_core.solvers.solution import CLOSE_ENOUGH, NO_COVERS, Goal, Solution, TimedCovers

Algorithm = Callable[[csr_array, Floats], tuple[Iterable[Iterable[int]], Iterable[float]]]
"""From a coverage matrix and batteries to covers and their durations."""

_ROUNDING = 1e-6  # of a battery: an LP solver overdraws by so much, and the covers are shortened to fit


class UserFunction(str):
    """A function that stands in the settings where a method's key would. As a string it is its name."""

    call: Callable[[csr_array, Floats, Budget], Any]

    def solve(self, problem: Problem, budget: Budget, goal: Goal) -> Solution:
        """Run the function as a `Solver`. A problem with no cover never reaches it."""
        bound = problem.bottleneck_bound()
        if not bound.value:
            return Solution.of(problem, NO_COVERS, bound, Stop.NO_COVER)
        try:
            answer = self.call(problem.matrix.astype(int), problem.batteries.copy(), budget)
        except OutOfTimeError:
            return Solution.of(problem, NO_COVERS, bound, Stop.cut_short(budget))
        found = _checked(answer, problem, self)
        has_reached = found.lifetime >= goal.wanted * CLOSE_ENOUGH
        return Solution.of(problem, found, bound, Stop.GOAL_REACHED if has_reached else Stop.FINISHED)


def user_function(name: str, call: Callable[[csr_array, Floats, Budget], Any]) -> UserFunction:
    function = UserFunction(name)
    function.call = call
    return function


def _checked(answer: Any, problem: Problem, name: str) -> TimedCovers:
    """Return the answer's covers and durations, or raise `InputError` for its first flaw."""
    try:
        given_covers, given_durations = answer
        listed = [list(cover) for cover in given_covers]
        durations = np.array(list(given_durations), float)
    except (TypeError, ValueError) as error:
        raise InputError(
            f"{name} must return a list of covers, each a list of column indices, and a list of their "
            f"durations. It returned {answer!r:.80}."
        ) from error
    if durations.shape != (len(listed),):
        raise InputError(f"{name} returned {len(listed):,} covers, but {durations.size:,} durations.")
    covers = []
    for number, (cover, duration) in enumerate(zip(listed, durations, strict=True)):
        which = f"Cover {number} of {name}, {_listed(cover)},"
        if not -_ROUNDING * problem.batteries.max() <= duration < np.inf:
            raise InputError(f"{which} has the duration {duration:g}.")
        covers.append(_columns(cover, problem, which))
    is_used = durations > 0
    found = TimedCovers(
        [cover for cover, used in zip(covers, is_used, strict=True) if used], durations[is_used]
    )
    awake = found.on_time(len(problem.batteries))
    if len(overdrawn := np.flatnonzero(awake > problem.batteries * (1 + _ROUNDING))):
        column = overdrawn[0]
        raise InputError(
            f"{name} overdraws the battery of column {column}: that sensor is awake for "
            f"{awake[column]:.7g}, and holds {problem.batteries[column]:.7g}."
        )
    return found.within(problem.batteries)


def _columns(cover: Sequence[Any], problem: Problem, which: str) -> Ints:
    count = len(problem.batteries)
    for column in cover:
        if isinstance(column, bool) or not isinstance(column, int | np.integer) or not 0 <= column < count:
            raise InputError(f"{which} holds {column!s:.30}, which is no column index from 0 to {count - 1}.")
    if len(cover) == count > len(set(cover)) and set(cover) <= {0, 1}:
        raise InputError(f"{which} looks like a 0/1 vector. A cover lists the indices of its columns.")
    awake = np.zeros(count, bool)
    awake[list(cover)] = True
    if len(unwatched := np.flatnonzero(~problem.watched_by(awake))):
        raise InputError(f"{which} is no cover: none of its sensors watches row {unwatched[0]}.")
    return np.flatnonzero(awake).astype(np.int32)


def _listed(cover: Sequence[Any]) -> str:
    return f"[{', '.join(f'{it!s:.20}' for it in cover[:12])}{', …' if len(cover) > 12 else ''}]"
