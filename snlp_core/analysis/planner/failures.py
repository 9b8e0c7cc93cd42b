"""What the loss of one sensor costs.

Most losses need no solve: a schedule that leaves the sensor asleep still holds, and so does every bound.
"""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from snlp_core.analysis.planner.hardware import relaxed, solved_with_hardware
from snlp_core.analysis.planner.trials import (
    REACHED,
    Trial,
    check_plannable,
    run_briefly,
    solved_further,
    try_as_given,
    with_fixed_region,
)
from snlp_core.analysis.reach import find_gap
from snlp_core.arrays import Flags, Indices, Points
from snlp_core.errors import InputError
from snlp_core.model.result import Result
from snlp_core.model.scenario import Scenario
from snlp_core.runtime.budget import Budget
from snlp_core.solvers.portfolio import Portfolio
from snlp_core.solvers.problem import Bound, Problem
from snlp_core.solvers.solution import Goal, Solution, TimedCovers
from snlp_core.verifier.farthest import Gap
from snlp_core.verifier.verdict import refusal_note, verify


class Loss(NamedTuple):
    """Without `sensor`, a schedule lasts `lifetime`, and none can outlast `upper_bound`."""

    sensor: int
    lifetime: float
    upper_bound: float

    @property
    def is_proven(self) -> bool:
        return self.lifetime >= self.upper_bound * REACHED


@dataclass(frozen=True, eq=False)
class Intact:
    """The network before any loss."""

    trial: Trial
    """Of ideal sensors with the usable batteries."""
    leaves_gap: Flags
    """For each sensor, whether no cover exists without it."""
    suspects: Indices
    """Every sensor: first those that leave a gap, then by price times battery, then by least supply left."""

    @property
    def is_proven(self) -> bool:
        return self.trial.reaches(self.trial.solution.upper_bound)

    def cost(self, loss: Loss) -> float:
        """Return the lifetime that the loss takes away."""
        lifetime = self.trial.lifetime
        return 0.0 if loss.lifetime >= lifetime * REACHED else lifetime - loss.lifetime


class Aftermath(NamedTuple):
    """One loss in detail. `place` is the widest gap if there is one, and otherwise the bottleneck."""

    loss: Loss
    gap: Gap | None
    place: Points


def intact(scenario: Scenario, budget: Budget) -> Intact:
    """Solve the whole network, and rank its sensors by what their loss is likely to cost."""
    check_plannable(scenario)
    scenario = relaxed(scenario)
    trial = solved_further(try_as_given(scenario, budget), budget.part(budget.seconds_left / 2))
    if not (verdict := verify(scenario, trial.result())).valid:
        raise InputError(f"No loss can be measured. {refusal_note(verdict)}")
    problem = trial.problem
    by_sensor = problem.matrix.T.tocsr()
    alone = np.diff(problem.matrix.indptr) == problem.watchers  # These rows need every sensor that they have.
    if problem.demand is None:
        leaves_gap = by_sensor @ alone.astype(float) > 0
    else:
        weights, allowance = problem.demand
        leaves_gap = by_sensor @ (weights * alone) + weights[problem.supply == 0].sum() > allowance
    scarcest = np.full(problem.sensor_count, np.inf)
    np.minimum.at(scarcest, problem.matrix.indices, np.repeat(problem.supply, np.diff(problem.matrix.indptr)))
    worth = trial.solution.prices * problem.batteries
    return Intact(trial, leaves_gap, np.lexsort((scarcest - problem.batteries, -worth, ~leaves_gap)))


def losses(network: Intact, sensors: Iterable[int], budget: Budget) -> Iterator[Loss]:
    """Yield each sensor's loss. A sensor costs nothing if a schedule that lasts as long leaves it asleep."""
    whole = network.trial.solution
    count = network.trial.problem.sensor_count
    can_sleep = network.trial.timed_covers.on_time(count) == 0
    for sensor in sensors:
        if can_sleep[sensor]:
            bound = whole.upper_bound - whole.prices[sensor] * network.trial.problem.batteries[sensor]
            yield Loss(sensor, whole.lifetime, max(float(bound), whole.lifetime))
        elif network.leaves_gap[sensor]:
            yield Loss(sensor, 0.0, 0.0)
        else:
            found = _solved_without(network.trial, sensor, budget)[1]
            if found.lifetime >= whole.lifetime * REACHED:
                can_sleep |= TimedCovers(found.covers, found.durations).on_time(count) == 0
            yield Loss(sensor, found.lifetime, found.upper_bound)


def ranked(network: Intact, found: Iterable[Loss]) -> list[Loss]:
    """Sort the losses, dearest first. Costs that differ only by rounding keep their order."""
    return sorted(found, key=lambda loss: -float(f"{network.cost(loss):.6g}"))


def aftermath(network: Intact, sensor: int, budget: Budget) -> Aftermath:
    problem, found = _solved_without(network.trial, sensor, budget)
    gap = None if found.upper_bound else find_gap(without(network.trial.scenario, sensor), budget)
    place = network.trial.witnesses[problem.bottleneck] if gap is None else np.array([gap.x, gap.y])
    return Aftermath(Loss(sensor, found.lifetime, found.upper_bound), gap, place)


def real_loss(scenario: Scenario, today: Result, sensor: int, budget: Budget) -> Loss:
    """Solve with sleep and warm-ups and without the sensor, unless today's schedule leaves it asleep."""
    if sensor not in today.schedule.sensors:
        return Loss(sensor, today.lifetime, today.upper_bound)
    rest = without(scenario, sensor)
    found = solved_with_hardware(rest, budget)
    if not (verdict := verify(rest, found)).valid:
        raise InputError(f"The loss cannot be measured. {refusal_note(verdict)}")
    return Loss(sensor, found.lifetime, found.upper_bound)


def without(scenario: Scenario, sensor: int) -> Scenario:
    """Remove a sensor and keep the region, even if that was the hull and this was its corner."""
    others = np.delete(np.arange(len(scenario.ids)), sensor)
    return replace(with_fixed_region(scenario), sensors=scenario.sensors.take(others))


def _solved_without(whole: Trial, sensor: int, budget: Budget) -> tuple[Problem, Solution]:
    """Solve without the sensor, starting from the covers and the bound that its loss leaves."""
    batteries = whole.problem.batteries.copy()
    batteries[sensor] = 0
    problem = whole.problem.with_batteries(batteries)
    portfolio = Portfolio(problem, budget.part(), Goal(wanted=whole.lifetime))
    portfolio.prove(Bound(float(whole.solution.prices @ batteries), whole.solution.prices))
    covers, durations = whole.timed_covers
    kept = [index for index, cover in enumerate(covers) if sensor not in cover]
    return problem, run_briefly(portfolio, TimedCovers([covers[index] for index in kept], durations[kept]))[0]
