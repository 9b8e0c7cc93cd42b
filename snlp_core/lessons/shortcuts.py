"""Why not something simpler? Shortcuts past the steps of the algorithm, as the verifier judges them.

Three stand beside the way that works, on one small instance each. Full turns run on any scenario.
"""

from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np
import shapely

from snlp_core.analysis.study import Study
from snlp_core.arrays import Flags, Floats, Indices
from snlp_core.files.stored.samples import load_sample
from snlp_core.lessons.exercises import Mark, claimed
from snlp_core.limits import TOLERANCE
from snlp_core.methods.solving import run_method
from snlp_core.model.result import Result
from snlp_core.model.scenario import Scenario
from snlp_core.model.sensors import Sensors
from snlp_core.model.settings import Settings
from snlp_core.paper.algorithm import approximate, relax_to_grid
from snlp_core.paper.combine import in_sequence, side_by_side, take_turns
from snlp_core.paper.context import ExecutionContext
from snlp_core.paper.results import StagedResult, with_stages
from snlp_core.paper.snap import Snapping, snap
from snlp_core.paper.stages import Stages
from snlp_core.runtime.budget import Budget
from snlp_core.solvers.exact.exact import solve_exact
from snlp_core.verifier.batteries import overdrawn_sensors
from snlp_core.verifier.verdict import Verdict, verify
from snlp_core.wording.quantities import amount, percent

_RANGE = 40.0
_BATTERY = 10.0
_JITTER = 9.0


class Attempt(NamedTuple):
    result: Result
    verdict: Verdict
    drain: Floats
    """The fraction of each sensor's battery that the schedule asks for."""

    @classmethod
    def of(cls, scenario: Scenario, result: Result) -> "Attempt":
        spent = result.schedule.on_time(len(scenario.ids))
        return cls(result, verify(scenario, result), spent / scenario.usable_batteries)


@dataclass(frozen=True, eq=False)
class Shortcut:
    scenario: Scenario
    sound: Attempt
    simpler: Attempt

    def attempt(self, is_taken: bool) -> Attempt:
        return self.simpler if is_taken else self.sound

    def mark(self, is_taken: bool) -> Mark:
        attempt = self.attempt(is_taken)
        unit = self.scenario.time_unit
        if not attempt.verdict.valid:
            return Mark(False, f"The verifier rejects it. {self._fault(attempt)}")
        best = self.sound.result.lifetime
        lasts = amount(attempt.result.lifetime, unit)
        if (lost := 1 - attempt.result.lifetime / best) > TOLERANCE:
            loss = f"it lasts {lasts} instead of {amount(best, unit)}: {percent(lost)} is lost"
            return Mark(False, f"The verifier accepts it, but {loss}.")
        return Mark(True, f"The verifier accepts it: no gap and no overdrawn battery, for {lasts}.")

    def _fault(self, attempt: Attempt) -> str:
        scenario = self.scenario
        result, verdict, drain = attempt
        if verdict.gap is not None:
            distance = amount(verdict.gap.distance, scenario.length_unit)
            reach = amount(result.range, scenario.length_unit)
            return f"The marked place is {distance} from the nearest sensor awake, and the range is {reach}."
        battery = scenario.usable_batteries[drain.argmax()]
        spent, held = amount(drain.max() * battery, scenario.time_unit), amount(battery, scenario.time_unit)
        return f"A sensor is on for {spent}, and its battery lasts {held}."


@dataclass(frozen=True, eq=False)
class NoExtraRange(Shortcut):
    """Solve for the snapped places as if the sensors stood there."""

    snapping: Snapping

    @classmethod
    def solved(cls, budget: Budget) -> "NoExtraRange":
        scenario = _scattered(width=120, height=70, columns=5, rows=3, seed=130)
        snapping = snap(scenario, delta=1)
        places = snapping.frame.outward(snapping.grid_points)[snapping.grid_point_of]
        on_the_grid = run_method(
            replace(scenario, sensors=Sensors.of(places, battery=_BATTERY)), Settings(method="exact"), budget
        )
        sound = relax_to_grid(scenario, snapping.delta, solve_exact, budget)
        simpler = claimed(scenario, "shortcut", on_the_grid.schedule)
        return cls(scenario, Attempt.of(scenario, sound), Attempt.of(scenario, simpler), snapping)

    def awake(self, is_taken: bool) -> Indices:
        """Return who is awake at the moment of the widest gap, or at the start if there is none."""
        result, verdict, _ = self.attempt(is_taken)
        return result.schedule.awake_at(verdict.gap.time if verdict.gap else 0)


@dataclass(frozen=True, eq=False)
class OnePartition(Shortcut):
    """Run the squares of one shift side by side, for as long as they last."""

    stages: Stages
    shift: int

    @classmethod
    def solved(cls, budget: Budget) -> "OnePartition":
        scenario = _scattered(width=280, height=160, columns=11, rows=7, seed=0)
        shift = 2
        sound = approximate(
            scenario, Settings(delta=0, k=4, scaling="tight"), solve_exact, ExecutionContext(budget)
        )
        stages = with_stages(sound).stages
        by_grid_point = side_by_side(
            stages.partitions[stages.partition_of(shift)], stages.squares, stages.solved, stages.snapping
        )
        simpler = claimed(
            scenario, "shortcut", take_turns(by_grid_point, stages.snapping, scenario.usable_batteries)
        )
        return cls(scenario, Attempt.of(scenario, sound), Attempt.of(scenario, simpler), stages, shift)


@dataclass(frozen=True, eq=False)
class OnlyDisjoint(Shortcut):
    """Let each sensor serve in one cover at most."""

    @classmethod
    def solved(cls, budget: Budget) -> "OnlyDisjoint":
        three = load_sample("three-sensors")
        scenario = replace(three, sensors=Sensors.of(three.positions, battery=_BATTERY), time_unit="days")
        sound, simpler = (
            Attempt.of(scenario, run_method(scenario, Settings(method=method), budget))
            for method in ("exact", "disjoint")
        )
        return cls(scenario, sound, simpler)


def _scattered(*, width: float, height: float, columns: int, rows: int, seed: int) -> Scenario:
    """Build a scenario whose sensors are a disturbed lattice over a rectangle."""
    lattice = np.stack(np.meshgrid(np.linspace(0, width, columns), np.linspace(0, height, rows)), axis=-1)
    positions = lattice + np.random.default_rng(seed).uniform(-_JITTER, _JITTER, lattice.shape)
    sensors = Sensors.of(positions.reshape(-1, 2).round(1), battery=_BATTERY)
    area = shapely.box(0, 0, width, height)
    return Scenario(sensors=sensors, range=_RANGE, area=area, length_unit="m", time_unit="days")


class FullTurns(NamedTuple):
    study: Study
    """With the longer schedule, and the verifier's verdict on it."""
    overdrawn: Indices
    is_shared: Flags
    """For each sensor, whether it serves several squares in any shift."""


def full_turns(study: Study) -> FullTurns:
    """Redo step 5 without its factor 1 − ε: each partition runs for a full 1/k of its lifetime."""
    scenario, result = study.scenario, study.result
    assert isinstance(result, StagedResult)
    stages = result.stages
    factors = stages.loads.shift_counts / stages.k
    schedules = [
        side_by_side(one, stages.squares, stages.solved, stages.snapping) for one in stages.partitions
    ]
    schedule = take_turns(in_sequence(schedules, factors), stages.snapping, scenario.usable_batteries)
    longer = replace(
        result, schedule=schedule, stages=replace(stages, scaling=stages.scaling._replace(factors=factors))
    )
    most_served = np.max([stages.squares_served(index) for index in range(len(stages.partitions))], axis=0)
    verdict = verify(scenario, longer)
    return FullTurns(
        replace(study, result=longer, verdict=verdict),
        overdrawn_sensors(scenario, schedule, verdict.duties),
        most_served[stages.snapping.grid_point_of] > 1,
    )
