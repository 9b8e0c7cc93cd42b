"""Exercises, each made from a seed and marked by the solver or the verifier."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from string import ascii_uppercase
from typing import Any, NamedTuple

import numpy as np
import shapely

from snlp_core.arrays import Indices, Points
from snlp_core.errors import InputError
from snlp_core.geometry.frame import scenario_coverage
from snlp_core.methods.registry import checked
from snlp_core.methods.solving import run_method
from snlp_core.model.result import Result
from snlp_core.model.scenario import Scenario
from snlp_core.model.schedule import Schedule
from snlp_core.model.sensors import Sensors
from snlp_core.model.settings import Settings
from snlp_core.paper.algorithm import approximate
from snlp_core.paper.results import StagedResult, with_stages
from snlp_core.paper.stages import Stages
from snlp_core.runtime.budget import UNLIMITED
from snlp_core.runtime.stop import Stop
from snlp_core.solvers.exact.exact import solve_exact
from snlp_core.solvers.problem import Problem
from snlp_core.solvers.solution import Solution, TimedCovers
from snlp_core.verifier.farthest import Gap
from snlp_core.verifier.verdict import verify
from snlp_core.wording.quantities import amount, count, exact_percent, percent


class Mark(NamedTuple):
    right: bool
    why: str
    gap: Gap | None = None
    overdrawn: Sequence[int] = ()


def claimed(scenario: Scenario, method: str, schedule: Schedule) -> Result:
    """Wrap the schedule as a result at the stated range, with no claim to a bound."""
    return Result.of(scenario, method, schedule, range=scenario.range, upper_bound=np.inf, stop=Stop.FINISHED)


def _out_of_range(name: str, value: float, least: float, most: float) -> Mark | None:
    if least <= value <= most:
        return None
    return Mark(False, f"{name} must be from {least:g} to {most:g}, not {value:.10g}.")


@dataclass(frozen=True, eq=False)
class ByHand:
    """Build a schedule. The obvious disjoint covers fall short of the optimum, so it takes some thought."""

    scenario: Scenario
    best: Solution
    question = (
        "Keep every target watched for as long as you can. Choose sensors that make a cover, and run it."
    )

    @classmethod
    def of(cls, seed: int) -> "ByHand":
        instances = _small_instances(seed, sensors=6, targets=5, batteries=(2, 2), width=2.2)
        while True:
            scenario, problem = next(instances)
            if (at_first_try := _one_by_one(problem)) >= problem.supply.min():
                continue
            best = solve_exact(problem, UNLIMITED)
            if np.allclose(best.durations, best.durations.round()) and best.lifetime > at_first_try + 0.5:
                return cls(scenario, best)

    @property
    def optimum(self) -> str:
        """The best schedule, as Markdown."""
        best = self.best
        return (
            f"It lasts **{amount(best.lifetime)}**: {self.listed(TimedCovers(best.covers, best.durations))}."
        )

    def listed(self, solution: TimedCovers) -> str:
        names = ["".join(self.scenario.ids[it] for it in cover) for cover in solution.covers]
        return ", ".join(
            f"{name} for {amount(time)}" for name, time in zip(names, solution.durations, strict=True)
        )

    def mark(self, covers: Sequence[tuple[Indices, float]]) -> Mark:
        for _, time in covers:
            if refusal := _out_of_range("The duration", time, 0.01, 100):
                return refusal
        scenario = self.scenario
        schedule = Schedule.from_covers([it for it, _ in covers], np.array([it for _, it in covers]))
        verdict = verify(scenario, claimed(scenario, "hand", schedule))
        overdrawn = np.flatnonzero(schedule.on_time(len(scenario.ids)) > scenario.batteries * (1 + 1e-6))
        if not verdict.valid:
            why = "That set leaves the marked target unwatched." if verdict.gap else verdict.problems[0]
            return Mark(False, why, verdict.gap, overdrawn.tolist())
        fraction = schedule.lifetime / self.best.lifetime
        return Mark(
            True, f"Valid. It lasts {amount(schedule.lifetime)}, which is {percent(fraction)} of the optimum."
        )


@dataclass(frozen=True, eq=False)
class FindTheBottleneck:
    scenario: Scenario
    problem: Problem
    question = "Find the bottleneck: the target whose sensors hold the least battery between them."

    @classmethod
    def of(cls, seed: int) -> "FindTheBottleneck":
        instances = _small_instances(seed, sensors=8, targets=6, batteries=(1, 9), width=3.0)
        while True:
            scenario, problem = next(instances)
            watchers = np.diff(problem.matrix.indptr)
            supply = np.sort(problem.supply)
            # Counting sensors must not be enough.
            if supply[0] < supply[1] and watchers[problem.bottleneck] > watchers.min():
                return cls(scenario, problem)

    def mark(self, target: int) -> Mark:
        def sum_at(row: int) -> str:
            terms = " + ".join(amount(it) for it in self.problem.batteries[self.problem.sensors_of(row)])
            return f"T{row + 1} has {terms} = {amount(self.problem.supply[row])}"

        if target == self.problem.bottleneck:
            return Mark(True, f"Right. {sum_at(target)}, and no schedule can outlast that.")
        return Mark(
            False, f"Not that one. {sum_at(target)}. {sum_at(self.problem.bottleneck)}, which is less."
        )


@dataclass(frozen=True, eq=False)
class CountTheSquares:
    scenario: Scenario
    stages: Stages
    shift: int
    question = "How many squares does this sensor serve? Its range is one step of the fine grid."

    @classmethod
    def of(cls, seed: int) -> "CountTheSquares":
        random = np.random.default_rng(seed)
        k = 3
        wanted = int(random.choice([1, 2, 2, 3, 3, 4]))
        shift = int(random.integers(k))
        while True:
            position = np.round(random.uniform([2.2, 1.7], [6.8, 5.3], (1, 2)), 2)
            to_cuts = np.abs((position[0] - shift + k / 2) % k - k / 2)
            distances = np.append(to_cuts, np.hypot(*to_cuts))
            if np.abs(distances - 1).min() < 0.12 or 1 + (distances < 1).sum() != wanted:
                continue  # Too close to call by eye, or not the kind of case that was drawn.
            scenario = _scenario(position, np.ones(1), area=shapely.box(0, 0, 9, 7))
            stages = with_stages(approximate(scenario, Settings(delta=0, k=k), solve_exact)).stages
            return cls(scenario, stages, shift)

    def mark(self, answer: int) -> Mark:
        served = int(self.stages.uses_of(0)[self.shift])
        corner = " It crosses two cuts, yet misses the corner where they meet." if served == 3 else ""
        return Mark(
            answer == served,
            f"{'Right' if answer == served else 'No'}: "
            f"its disc reaches into {count(served, 'square')}.{corner}",
        )


@dataclass(frozen=True, eq=False)
class MeetTheGuarantee:
    """Choose the largest ε and δ that keep `fraction` of the optimum within a range of `allowed`."""

    scenario: Scenario
    fraction: float
    allowed: float
    optimum: float

    @classmethod
    def of(cls, seed: int) -> "MeetTheGuarantee":
        random = np.random.default_rng(seed)
        reach = float(random.choice([20, 40, 60, 80, 200]))
        fraction = float(random.choice([0.6, 0.75, 0.85, 0.9, 0.95]))
        allowed = round(reach * (1 + float(random.choice([0.05, 0.1, 0.15, 0.25, 0.3, 0.5]))), 6)
        lattice = np.stack(np.meshgrid(np.arange(8), np.arange(6)), axis=-1).reshape(-1, 2) * 0.5
        positions = reach * (lattice + random.uniform(-0.15, 0.15, lattice.shape))
        area = shapely.box(*reach * np.array([0.2, 0.2, 3.3, 2.3]))
        scenario = _scenario(
            positions, random.integers(5, 15, len(lattice)), reach, area=area, length_unit="m"
        )
        return cls(
            scenario, fraction, allowed, run_method(scenario, Settings(method="exact"), UNLIMITED).lifetime
        )

    @property
    def question(self) -> str:
        return (
            f"These sensors are rated for {amount(self.scenario.range, 'm')} and may be pushed to "
            f"{amount(self.allowed, 'm', 4)}. "
            f"You must guarantee {percent(self.fraction)} of the best lifetime "
            "at the rated range. Which are the largest ε and δ that do?"
        )

    @staticmethod
    def refusal(epsilon: float, delta: float) -> Mark | None:
        """Return the mark for an answer that cannot be run, and None for one that can."""
        if mark := _out_of_range("ε", epsilon, 0.01, 1) or _out_of_range("δ", delta, 0, 1):
            return mark
        try:
            Settings(epsilon=epsilon, delta=delta)
        except InputError as error:
            return Mark(False, str(error))
        return None

    def solved(self, epsilon: float, delta: float) -> StagedResult:
        return with_stages(
            approximate(self.scenario, checked(Settings(epsilon=epsilon, delta=delta)), solve_exact)
        )

    def mark(self, result: StagedResult) -> Mark:
        promised = result.stages.k * result.stages.paper_factor
        used = amount(result.range, "m", 10)
        rated = amount(self.scenario.range, "m")
        ran = (
            f"The run lasted {amount(result.lifetime)} at {amount(result.range, 'm', 4)}; "
            f"the optimum at the rated {rated} is {amount(self.optimum)}."
        )
        faults = []
        if promised < self.fraction - 1e-9:
            faults.append(f"ε is too large: it guarantees only {exact_percent(promised)}.")
        if result.range > self.allowed * (1 + 1e-9):
            faults.append(f"δ is too large: the schedule may need {used}.")
        wastes = []
        if promised > self.fraction + 1e-9:
            wastes.append(f"A larger ε would do: yours costs k = {result.stages.k} partitions.")
        if result.range < self.allowed * (1 - 1e-9):
            wastes.append(f"A larger δ would do: yours uses only {used}, on a finer grid than it needs.")
        if faults or wastes:
            return Mark(False, " ".join([*(faults or ["Safe, but wasteful."]), *wastes, ran]))
        return Mark(
            True, f"Right: {percent(promised)} is guaranteed at {used}, with k = {result.stages.k}. {ran}"
        )


def _scenario(positions: Points, batteries: np.ndarray, reach: float = 1.0, **rest: Any) -> Scenario:
    ids = tuple(ascii_uppercase[it] if len(positions) <= 26 else f"s{it + 1}" for it in range(len(positions)))
    return Scenario(sensors=Sensors.of(positions, ids, battery=batteries), range=reach, **rest)


def _one_by_one(problem: Problem) -> float:
    """Return the lifetime of greedy disjoint covers that serve scarce targets first, and only once.

    It decides which instance a seed names. Links hold seeds, so this rule must stay as it is.
    """
    sees = problem.matrix.toarray()
    unused = np.ones(problem.sensor_count, bool)
    lifetime = 0.0
    while (watchers := sees[:, unused].sum(axis=1)).all():
        bare = np.ones(problem.row_count, bool)
        cover = []
        for target in np.argsort(watchers, kind="stable"):
            if bare[target]:
                scores = (sees * (np.where(bare, 1, -1) / watchers)[:, None]).sum(axis=0)
                free = [sensor for sensor in problem.sensors_of(target) if unused[sensor]]
                cover.append(free[scores[free].argmax()])
                bare &= ~sees[:, cover[-1]]
        unused[cover] = False
        lifetime += problem.batteries[cover].min()
    return lifetime


def _small_instances(
    seed: int, sensors: int, targets: int, batteries: tuple[int, int], width: float
) -> Iterator[tuple[Scenario, Problem]]:
    """Yield instances that read well by eye, endlessly: marks stand apart, and no target is near a circle."""
    random = np.random.default_rng(seed)
    while True:
        points = np.round(random.uniform(0, [width, 0.7 * width], (400, sensors + targets, 2)), 2)
        apart = np.linalg.norm(points[:, :, None] - points[:, None], axis=3) + 9 * np.eye(sensors + targets)
        reach = apart[:, sensors:, :sensors]
        readable = (apart.min(axis=(1, 2)) > 0.22) & (np.abs(reach - 1).min(axis=(1, 2)) > 0.04)
        for own in points[
            readable & ((reach < 1).sum(axis=2).min(axis=1) >= 2) & (reach < 1).any(axis=1).all(axis=1)
        ]:
            charges = random.integers(batteries[0], batteries[1] + 1, sensors)
            scenario = _scenario(own[:sensors], charges, targets=own[sensors:])
            yield scenario, Problem.of(scenario_coverage(scenario).matrix, scenario.batteries)
