"""Berman et al.: the Garg–Könemann scheme for packing LPs, with a greedy set cover inside.

Sensors start with tiny prices. Run a cheap cover until its weakest battery would be empty, and raise
its sensors' prices by the fraction of their batteries that this spent. Stop when all the batteries
together cost 1, and scale the whole down until it fits them.

Guarantee: the optimum is at most (1 + ε) · H times the lifetime, where H ≤ 1 + ln(the most rows that
one sensor watches) is the greedy cover's factor. For an area that is the authors' (1 + ε)(1 + 2 ln n).
It takes O(n log n / ε²) covers.

Under a share the greedy cover stops once it watches enough, and Berman et al. give H ≤ 1 + ln(1/(1 − share)).
With radio a sensor also costs its cheapest path to a sink. With levels it picks a sensor and a level at
once, which is the method of Dhawan et al. A cost for relaying is outside their guarantees.

Filled in here: prices rise by a step η with (1 − η)⁻² = 1 + ε. The final scaling is by the heaviest
load seen, which is never worse than the one in the proof. Given a goal, it stops as soon as it is
within 1 + ε of that.

Sources: the paper's §2 and the usual outline. The factors for a share and for levels are second-hand.

P. Berman, G. Calinescu, C. Shah and A. Zelikovsky, Power efficient monitoring management in sensor
networks, IEEE WCNC 2004. N. Garg and J. Könemann, FOCS 1998. A. Dhawan, C. T. Vu, A. Zelikovsky, Y. Li and
S. K. Prasad, Maximum lifetime of sensor networks with adjustable sensing range, SNPD 2006.
"""

import math
from collections.abc import Callable

import numpy as np

from snlp_core.arrays import Flags, Floats, Ints
from snlp_core.runtime.budget import Budget
from snlp_core.runtime.kernels import Kernel
from snlp_core.runtime.stop import Stop
from snlp_core.solvers.pricing.greedy_options import sink_top
from snlp_core.solvers.pricing.nonuniform_search import NonuniformSearch
from snlp_core.solvers.problem import Incidence, Problem
from snlp_core.solvers.solution import NO_COVERS, NO_GOAL, Goal, Solution, TimedCovers


def solve_garg_konemann(
    problem: Problem, budget: Budget, goal: Goal = NO_GOAL, *, epsilon: float
) -> Solution:
    bound = problem.bottleneck_bound()
    batteries = np.maximum(problem.batteries, 1e-300)
    if not bound.value:
        return Solution.of(problem, NO_COVERS, bound, Stop.NO_COVER)
    step = max(1 - (1 + epsilon) ** -0.5, 1e-12)
    # Each battery's value starts at 1. In these terms the run ends when their sum has this logarithm.
    end = math.log((1 + step) * len(batteries)) / step - math.log1p(step)
    values = np.ones(len(batteries))
    growth = 0.0
    cheap_cover = _greedy_for(problem)
    loads = np.zeros(len(batteries))
    durations = dict[bytes, float]()
    total = 0.0
    while growth < end and not (durations and budget.spent):
        cover = cheap_cover(np.maximum(values, 1e-200) / batteries)
        awake, rates = problem.energy.column(cover)
        run_times = batteries[awake] / rates
        duration = run_times.min()
        key = cover.tobytes()
        durations[key] = durations.get(key, 0) + duration
        total += duration
        loads[awake] += duration / run_times
        values[awake] *= 1 + step * duration / run_times
        growth += math.log(values.sum())
        values /= values.sum()  # The prices themselves would overflow.
        if total / loads.max() >= min(goal.wanted / (1 + epsilon), bound.value):
            growth = end
        budget.report("Raising prices", growth / end)
    covers, spans = TimedCovers.of(durations)
    solution = TimedCovers(covers, spans * min(1 / loads.max(), goal.wanted / total))
    return Solution.of(problem, solution, bound, Stop.FINISHED if growth >= end else Stop.cut_short(budget))


def _greedy_for(problem: Problem) -> Callable[[Floats], Ints]:
    """Return the function from prices to a greedy cover."""
    if problem.energy.is_uniform and problem.demand is None:
        return lambda prices: greedy_cover(problem, prices)
    search = NonuniformSearch(problem)
    is_charged = problem.batteries > 0

    def greedy(prices: Floats) -> Ints:
        scaled = np.where(is_charged, prices / prices[is_charged].max(), 0)
        cover = search.greedy(scaled, is_charged, trimmed=False)
        assert cover is not None
        return cover

    return greedy


def greedy_cover(problem: Problem, prices: Floats) -> Ints:
    """Keep taking the sensor that watches most uncovered rows for its price. A cover must exist."""
    merit = np.diff(problem.incidence.sensor_start) / prices
    heap = np.argsort(-merit, kind="stable").astype(np.int32)
    cover = np.empty(problem.sensor_count, np.int32)
    size = _take_best_first(problem.incidence, prices, merit, heap, np.ones(problem.row_count, bool), cover)
    return np.sort(cover[:size])


@Kernel
def _take_best_first(
    matrix: Incidence, prices: Floats, merit: Floats, heap: Ints, uncovered: Flags, cover: Ints
) -> int:
    """Fill `cover`, and return its size. Merits only fall, so only the heap's top needs a recount."""
    size = 0
    to_go = len(uncovered)
    while to_go:
        sensor = heap[0]
        won = 0
        rows = matrix.sensor_rows[matrix.sensor_start[sensor] : matrix.sensor_start[sensor + 1]]
        for row in rows:
            won += int(uncovered[row])
        merit[sensor] = won / prices[sensor] if won else -1.0
        sink_top(heap, merit)
        if heap[0] == sensor:
            for row in rows:
                uncovered[row] = False
            cover[size] = sensor
            size += 1
            to_go -= won
    return size
