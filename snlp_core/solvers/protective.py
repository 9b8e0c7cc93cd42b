"""A battery-aware greedy schedule. On most real inputs it reaches the bottleneck bound alone.

A row's slack is the battery round it less the time still to go. Two sensors awake over one row
spend that slack, so each cover serves the rows with the least slack first and avoids watching
them twice.
"""

import math

import numpy as np

from snlp_core.arrays import Floats, Ints
from snlp_core.budget import Budget
from snlp_core.kernels import Kernel, kernel_helper
from snlp_core.solvers.problem import CLOSE_ENOUGH, NO_PLAN, Incidence, Plan, Problem
from snlp_core.solvers.race import Race, Turns

_ATTEMPTS = 6


def greedy_turns(race: Race) -> Turns:
    """A few attempts, each taking more care of the rows that failed the one before."""
    care = np.ones(race.problem.row_count)
    for _ in range(_ATTEMPTS):
        plan, supply = protective_plan(race.problem, race.goal, care, race.budget)
        race.offer(plan)
        race.scarcest_row = int(supply.argmin())
        care[supply < (race.goal - plan.lifetime) * CLOSE_ENOUGH] *= 4
        yield greedy_work(race.problem, plan)


def greedy_work(problem: Problem, plan: Plan) -> float:
    return len(plan.covers) * (3e-5 + 4e-9 * problem.matrix.nnz)


def protective_plan(
    problem: Problem, goal: float, care: Floats, budget: Budget, core: Plan = NO_PLAN
) -> tuple[Plan, Floats]:
    """A plan of at most `goal`, and the supply that it leaves each row.

    `care` weighs the rows. The covers of `core`, which watch only some rows, are kept and filled up.
    """
    spare = np.maximum(problem.batteries - core.on_time(problem.sensor_count), 0)
    supply = problem.supply.copy()
    watchers, chosen = np.empty(problem.row_count, np.int32), np.empty(problem.sensor_count, np.int32)
    covers: list[Ints] = []
    durations: list[float] = []
    to_go, crumb = goal, goal * 1e-12
    spare[spare <= crumb] = 0
    for given, span in [*zip(*core, strict=True), (chosen[:0], goal)]:
        while min(span, to_go) > crumb and not (covers and budget.spent):
            reachable = max(min(to_go, supply.min()), crumb)
            spare_share = supply / reachable - 0.98
            urgency = care / np.minimum(spare_share * spare_share * spare_share, 1e12)
            order = np.argsort(_coarse_rank(urgency), kind="stable").astype(np.int32)
            available = spare.copy()
            available[given], chosen[: len(given)] = span, given
            longest = min(span, reachable)
            size = _fill_cover(
                problem.incidence, order, urgency, available, longest, watchers, chosen, len(given)
            )
            if not size:
                return Plan(covers, np.array(durations)), supply
            cover = np.sort(chosen[:size])
            duration = min(span, to_go, available[cover].min())
            duration = _before_slack_runs_out(duration, supply - reachable, watchers)
            spare[given] += duration
            spare[cover] = np.where(spare[cover] - duration > crumb, spare[cover] - duration, 0)
            supply = np.maximum(supply - watchers * duration, crumb)
            span, to_go = span - duration, to_go - duration
            covers.append(cover)
            durations.append(duration)
    return Plan(covers, np.array(durations)), supply


def _before_slack_runs_out(duration: float, slack: Floats, watchers: Ints) -> float:
    """Stop early to spare a row that is watched twice, unless that leaves next to nothing."""
    fastest = float(((watchers - 1) / np.maximum(slack, duration * 1e-9)).max())
    return 1 / fastest if 1 < fastest * duration < 20 else duration


def _coarse_rank(urgency: Floats) -> np.ndarray:
    """Small for urgent rows. Few distinct values sort in linear time and keep neighbours together."""
    return np.clip(128 - 2 * np.log2(urgency), 0, 255).astype(np.uint8)


@kernel_helper
def _merit(matrix: Incidence, sensor: int, urgency: Floats, watchers: Ints) -> float:
    """Bare rows won for the slack wasted on rows that are watched already."""
    won, wasted = 0.0, 0.0
    for row in matrix.sensor_rows[matrix.sensor_start[sensor] : matrix.sensor_start[sensor + 1]]:
        bare = watchers[row] == 0
        won += urgency[row] * bare
        wasted += urgency[row] * (not bare)
    return won / (wasted + 0.05 * won)


@kernel_helper
def _count_in(matrix: Incidence, sensor: int, watchers: Ints, change: int) -> None:
    for row in matrix.sensor_rows[matrix.sensor_start[sensor] : matrix.sensor_start[sensor + 1]]:
        watchers[row] += change


@kernel_helper
def _is_needed(matrix: Incidence, sensor: int, watchers: Ints) -> bool:
    for row in matrix.sensor_rows[matrix.sensor_start[sensor] : matrix.sensor_start[sensor + 1]]:
        if watchers[row] == 1:
            return True
    return False


@Kernel
def _fill_cover(
    matrix: Incidence,
    order: Ints,
    urgency: Floats,
    remaining: Floats,
    span: float,
    watchers: Ints,
    cover: Ints,
    size: int,
) -> int:
    """Add to the first `size` sensors of `cover`, preferring any that last `span`. Returns 0 on failure."""
    for row in range(len(watchers)):
        watchers[row] = 0
    for place in range(size):
        _count_in(matrix, cover[place], watchers, 1)
    for row in order:
        if watchers[row]:
            continue
        best, best_merit = -1, 0.0
        for sensor in matrix.row_sensors[matrix.row_start[row] : matrix.row_start[row + 1]]:
            if remaining[sensor] > 0:
                merit = _merit(matrix, sensor, urgency, watchers)
                if remaining[sensor] < span:
                    # It would shorten the whole cover, which only an urgent row is worth.
                    merit *= 0.7 * math.sqrt(remaining[sensor] / span) * urgency[row] / (urgency[row] + 10)
                if merit > best_merit:
                    best, best_merit = sensor, merit
        if best < 0:
            return 0
        span = min(span, remaining[best])
        _count_in(matrix, best, watchers, 1)
        cover[size] = best
        size += 1
    for place in range(size - 1, -1, -1):
        if not _is_needed(matrix, cover[place], watchers):
            _count_in(matrix, cover[place], watchers, -1)
            size -= 1
            cover[place] = cover[size]
    return size
