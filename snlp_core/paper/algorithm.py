"""Algorithms 4.1 and 4.3 of Sanders and Schieferdecker, step by step. Read this beside the paper.

`ExecutionContext` holds all that the paper leaves out: the time limit, the workers and solved squares.
"""

from functools import partial

from snlp_core.errors import OutOfTimeError
from snlp_core.model.result import Result
from snlp_core.model.scenario import Scenario
from snlp_core.model.schedule import Schedule
from snlp_core.model.settings import Settings
from snlp_core.paper.combine import in_sequence, side_by_side, take_turns
from snlp_core.paper.context import DEFAULT_CONTEXT, ExecutionContext
from snlp_core.paper.partition import partition
from snlp_core.paper.results import all_on_result, grid_result, staged_result
from snlp_core.paper.scaling import scale
from snlp_core.paper.snapped_instance import snapped_instance
from snlp_core.paper.squares import solve_square
from snlp_core.paper.stages import Stages
from snlp_core.paper.tilings import tiling_of
from snlp_core.runtime.budget import UNLIMITED, Budget
from snlp_core.solvers.solution import NO_GOAL, Solver


def approximate(
    scenario: Scenario, settings: Settings, solver: Solver, context: ExecutionContext = DEFAULT_CONTEXT
) -> Result:
    """Run Algorithm 4.3, with `solver` as algorithm 𝒜.

    Theorem 1: the schedule covers at range 1 + δ, and lasts at least (1 − ε) · f times as long as
    the best schedule at range 1. For fixed ε and δ it takes time linear in the number of sensors.
    """
    budget = context.budget
    cache = context.cache
    tiling = tiling_of(settings, len(scenario.ids))  # In the paper, squares of width k = ⌈10/ε⌉.

    # 1, 2. Move every sensor to the nearest point of a grid of width δ/2.
    snapped = cache.snapped if cache else snapped_instance(scenario, settings.delta, budget)[0]
    snapping = snapped.snapping

    # 3. Cut the plane into squares of width k, in k ways, each shifted by one more range.
    try:
        partitions, squares = partition(snapped, tiling, budget)
    except OutOfTimeError:
        return all_on_result(scenario, snapped, budget)

    # 4. Solve every square with 𝒜, at range 1 + δ/2. A partition runs its squares side by side.
    solved = context.for_each_square(partial(solve_square, solver), squares, partitions, snapped)
    schedules = [side_by_side(one, squares, solved, snapping) for one in partitions]

    # 5. Shorten the k schedules by (1 − ε)/k, and run them one after another.
    scaling = scale(schedules, partitions, snapping, settings, budget)
    schedule = take_turns(in_sequence(schedules, scaling.factors), snapping, scenario.usable_batteries)

    # 6. Return the schedule, with what each step found.
    stages = Stages(snapped, tiling, partitions, squares, solved, scaling)
    return staged_result(scenario, schedule, stages, budget)


def relax_to_grid(scenario: Scenario, delta: float, solver: Solver, budget: Budget = UNLIMITED) -> Result:
    """Run Algorithm 4.1, with `solver` as algorithm 𝒜: snapping with no partitions.

    Lemma 1: the schedule covers at range 1 + δ, and lasts at least f times as long as the best
    schedule at range 1.
    """
    snapped, coverage = snapped_instance(scenario, delta, budget)
    found = solver(snapped.snapping.problem(coverage.matrix), budget, NO_GOAL)
    by_grid_point = Schedule.from_covers(found.covers, found.durations)
    schedule = take_turns(by_grid_point, snapped.snapping, scenario.usable_batteries)
    return grid_result(scenario, schedule, snapped, found)
