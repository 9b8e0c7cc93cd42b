"""What limits a network, and where one more sensor helps most."""

import math
from copy import copy
from dataclasses import dataclass, replace

import numpy as np
import shapely

from snlp_core.analysis.planner.hardware import SensorLife, as_real, relaxed
from snlp_core.analysis.planner.plans import PlacementOptions, plan_for_count
from snlp_core.analysis.planner.trials import plain_sensors
from snlp_core.arrays import Floats, Points
from snlp_core.errors import InputError
from snlp_core.methods.solving import run_method
from snlp_core.model.result import Result
from snlp_core.model.scenario import Scenario
from snlp_core.model.settings import Settings
from snlp_core.paper.snap import Snapping
from snlp_core.paper.snapped_instance import snapped_instance
from snlp_core.runtime.budget import Budget
from snlp_core.runtime.stop import Stop
from snlp_core.solvers.exact.exact import exact_solver
from snlp_core.solvers.solution import NO_GOAL
from snlp_core.verifier.verdict import refusal_note, verify

_PLACES_A_FOCUS = 2  # Each costs a solve.
_GRID_STEP = 0.07  # ranges. A finer grid ranks the places better, and more slowly.


@dataclass(frozen=True, eq=False)
class Advice:
    """The bottleneck, the prices and one suggested sensor, all for full coverage at the stated range.

    Only `result` counts sleep and warm-ups. The rest is for ideal sensors with the usable batteries.
    """

    bottleneck: Points
    watchers: int
    supply: float
    """The longest that the bottleneck's watchers can watch it."""
    prices: Floats
    """For each sensor, the dual price of its battery: at most this much lifetime for each unit added."""
    proven: bool
    """Whether the prices solve the dual LP. Otherwise they only bound the lifetime."""
    bound: float
    improved: Scenario
    """The scenario with the suggested sensor as its last."""
    result: Result
    """The result for `improved`, with the same settings."""

    @property
    def lifetime(self) -> float:
        return self.result.lifetime


def advise(scenario: Scenario, settings: Settings, budget: Budget) -> Advice:
    """Work out the advice with the exact solver's `settings`. Each of its few solves has their time limit."""
    snapped, (matrix, witnesses) = snapped_instance(relaxed(scenario), 0, budget)
    snapping = snapped.snapping
    problem = snapping.problem(matrix)
    budget.report("Pricing the batteries", 0.1)
    found = exact_solver(settings.is_quick)(problem, budget.renewed(settings.time_limit), NO_GOAL)

    battery = float(f"{scenario.typical_battery:.3g}")
    if scenario.has_plain_sensors:
        dearest_row = (problem.matrix @ found.prices / np.maximum(problem.supply, 1e-300)).argmax()
        foci = witnesses[np.unique([problem.bottleneck, dearest_row])]
        usable = SensorLife.of_new(scenario, battery).usable
        places = np.concatenate([_promising_places(snapping, witnesses, focus, usable) for focus in foci])
        options = [_with_sensor(scenario, place, battery) for place in snapping.frame.outward(places)]
    else:
        options = [_with_planned_sensor(scenario, battery, budget.renewed(settings.time_limit))]
    trials = []
    for number, trial in enumerate(options, 1):
        budget.check()
        budget.report(f"Trying a new sensor in place {number} of {len(options)}", number / (len(options) + 1))
        trials.append((run_method(trial, settings, budget.renewed(settings.time_limit)), trial))
    result, improved = max(trials, key=lambda it: float(f"{it[0].lifetime:.7g}"))
    if not (verdict := verify(improved, result)).valid:
        raise InputError(f"No sensor is suggested. {refusal_note(verdict)}")

    is_charged = scenario.batteries > 0
    watching = is_charged & np.isin(snapping.grid_point_of, problem.sensors_of(problem.bottleneck))
    return Advice(
        bottleneck=snapping.frame.outward(witnesses[problem.bottleneck]),
        watchers=int(watching.sum()),
        supply=float(problem.supply[problem.bottleneck]),
        prices=found.prices[snapping.grid_point_of] * is_charged,
        proven=found.stop in (Stop.OPTIMAL, Stop.NO_COVER),
        bound=found.upper_bound,
        improved=improved,
        result=result,
    )


def _promising_places(snapping: Snapping, witnesses: Points, focus: Points, battery: float) -> Points:
    """Return the places round `focus` that most raise the least supply. Solves decide between them."""
    is_near = np.hypot(*(witnesses - focus).T) < 2.5
    points = np.concatenate([witnesses[is_near], _points_near(snapping, focus)])
    supply = snapping.discs.seeing(points) @ snapping.batteries
    scarce = np.argsort(supply, kind="stable")[:3000]
    turns = np.exp(2j * np.pi * np.arange(16) / 16)
    offsets = np.concatenate([[0], np.outer([0.3, 0.55, 0.8], turns).ravel()])
    places = focus + np.column_stack([offsets.real, offsets.imag])
    reaches = np.linalg.norm(places[:, None] - points[scarce], axis=2) <= snapping.radius
    after = (supply[scarce] + battery * reaches) / battery
    need = np.exp(-3 * (after - after.min())).sum(axis=1)
    return places[np.lexsort((need, -after.min(axis=1).round(9)))[:_PLACES_A_FOCUS]]


def _points_near(snapping: Snapping, focus: Points) -> Points:
    """Sample the area round `focus`, since a new disc may reach only part of a witness's face."""
    if shapely.get_dimensions(snapping.region) == 0:
        return np.empty((0, 2))
    line = np.arange(-2, 2, _GRID_STEP)
    points = focus + np.stack(np.meshgrid(line, line), axis=-1).reshape(-1, 2)
    # The test prepares its geometry in place, and threads share the snapping.
    return points[shapely.intersects_xy(copy(snapping.region), points)]


def _with_sensor(scenario: Scenario, place: Points, battery: float) -> Scenario:
    rounded = np.round(place, 3 - math.floor(math.log10(scenario.range)))
    new = as_real(scenario, plain_sensors(scenario, rounded[None], battery), battery)
    return replace(scenario, sensors=scenario.sensors.concat(new))


def _with_planned_sensor(scenario: Scenario, battery: float, budget: Budget) -> Scenario:
    proposal = plan_for_count(scenario, 1, PlacementOptions(battery), budget)
    if not proposal.added:
        raise InputError("No place was found at which one more sensor helps. The Plan page says why.")
    return proposal.scenario
