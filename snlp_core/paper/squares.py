"""Step 4: algorithm 𝒜 on every square. Squares are independent, so an executor shares them out."""

import threading
import time
from collections.abc import Callable, Hashable, Mapping, Sequence
from concurrent.futures import FIRST_COMPLETED, Future, wait
from typing import NamedTuple

import numpy as np

from snlp_core.arrays import Floats, Indices, Points
from snlp_core.errors import OutOfTimeError
from snlp_core.geometry.coverage import WitnessSet, coverage_of
from snlp_core.geometry.footprints import Discs
from snlp_core.model.levels import Levels
from snlp_core.paper.partition import Square
from snlp_core.paper.snap import Snapping
from snlp_core.runtime.budget import Budget, CallOff
from snlp_core.runtime.kernels import compile_kernels
from snlp_core.runtime.lost import WorkersLostError
from snlp_core.runtime.workers import Workers
from snlp_core.solvers.metered import watching_all
from snlp_core.solvers.solution import Goal, Solution, Solver

_SHORTEST_SHARE = 0.3  # seconds; with less, no square would finish even its greedy plan
_GRACE = 0.4  # seconds past the deadline in which answers are still taken


class SolvedSquare(NamedTuple):
    """Sensor indices here count within the square's own grid points, and a cover lists their options."""

    solution: Solution
    bottleneck: Points
    bottleneck_grid_points: Indices
    bottleneck_supply: float
    seconds: float


class _Task(NamedTuple):
    witness_set: WitnessSet
    discs: Discs
    batteries: Floats
    watchers: int
    levels: Levels | None
    goal: Goal
    solver: Solver


def solve_squares(
    snapping: Snapping,
    squares: Sequence[Square],
    uses: Mapping[int, int],
    goal: Goal,
    solver: Solver,
    workers: Workers,
    budget: Budget,
    known: Mapping[Hashable, SolvedSquare],
) -> list[SolvedSquare | None]:
    """None stands for a square that time did not reach. Those `known` by their outline are not solved again.

    They start in the order of `uses`, which says how many shifts have each square.
    If a cluster is lost, its answers so far are kept and this machine solves the rest.
    """
    solved = [known.get(square.outline) for square in squares]
    call_off = CallOff(budget.cancel)

    def task_for(index: int) -> _Task:
        witness_set, grid_points = squares[index].witness_set, squares[index].grid_points
        discs, batteries = snapping.options_of(grid_points), snapping.batteries[grid_points]
        return _Task(witness_set, discs, batteries, snapping.watchers, snapping.levels, goal, solver)

    try:
        _share_out(task_for, solved, uses, workers, budget, call_off)
    except WorkersLostError as loss:
        if workers.stand_in is None:
            raise
        _share_out(task_for, solved, uses, workers.stand_in(loss), budget, call_off)
    finally:
        call_off.set()  # After an error in one square, no thread goes on with another.
    return solved


def _share_out(
    task_for: Callable[[int], _Task],
    solved: list[SolvedSquare | None],
    uses: Mapping[int, int],
    workers: Workers,
    budget: Budget,
    call_off: threading.Event,
) -> None:
    """Each unsettled square gets a share of the time left, by the number of shifts that use it.

    One that runs out starts again if the others leave it more, so an answer never depends on where
    a clock cut in.
    """
    had, cancel = np.zeros(len(solved)), call_off if workers.share_memory else None
    waiting = [index for index in uses if not is_settled(solved[index])]
    while waiting and not budget.spent:
        running: dict[Future, int] = {}
        weight_left, started = sum(uses[index] for index in waiting), 0
        for index in waiting:
            task = task_for(index)  # While the workers are still busy.
            while len(running) >= workers.size and not budget.spent:
                _collect(running, solved, timeout=0.05)
            if budget.spent:
                break
            share = min(1.0, workers.size * uses[index] / weight_left) * budget.seconds_left
            seconds = min(max(share, _SHORTEST_SHARE), budget.seconds_left)
            weight_left -= uses[index]
            if seconds > 1.5 * had[index]:
                had[index], started = seconds, started + 1
                running[workers.executor.submit(_solve_square, task, seconds, cancel)] = index
            _report(solved, budget)
        while running and not budget.spent:
            _collect(running, solved, timeout=0.05)
            _report(solved, budget)
        wait(running, timeout=_GRACE)
        _collect(running, solved, timeout=0)
        for future in running:
            future.cancel()
        waiting = [index for index in waiting if started and not is_settled(solved[index])]


def is_settled(square: SolvedSquare | None) -> bool:
    return square is not None and not square.solution.stop.is_cut_short


def _collect(running: dict[Future, int], solved: list[SolvedSquare | None], timeout: float) -> None:
    for future in wait(running, timeout, FIRST_COMPLETED).done:
        index, new = running.pop(future), future.result()
        old = solved[index]
        if old is None or is_settled(new) or (new and new.solution.lifetime > old.solution.lifetime):
            solved[index] = new


def _report(solved: Sequence[SolvedSquare | None], budget: Budget) -> None:
    if budget.on_progress:
        done = sum(map(is_settled, solved))
        budget.report(f"Solved {done:,} of {len(solved):,} squares", done / len(solved))


def _solve_square(task: _Task, seconds: float, cancel: threading.Event | None) -> SolvedSquare | None:
    compile_kernels()
    budget, began = Budget.starting_now(seconds, cancel), time.perf_counter()
    try:
        matrix, witnesses = coverage_of(task.witness_set, task.discs, budget)
    except OutOfTimeError:
        return None
    problem = watching_all(matrix, task.batteries, task.watchers, task.levels)
    row = problem.bottleneck
    solution = task.solver(problem, budget, task.goal)
    bottleneck = witnesses[row].copy(), problem.sensors_of(row).copy(), float(problem.supply[row])
    return SolvedSquare(solution, *bottleneck, time.perf_counter() - began)
