"""§6 on an instance small enough to list every cover: the sensors are also the targets (Lemma 3)."""

from dataclasses import dataclass
from itertools import combinations

import numpy as np

from snlp_core.arrays import Floats, Ints, Points
from snlp_core.geometry.frame import scenario_coverage
from snlp_core.model.scenario import Scenario
from snlp_core.model.sensors import Sensors
from snlp_core.runtime.budget import UNLIMITED
from snlp_core.solvers.exact.exact import solve_exact
from snlp_core.solvers.pricing.branch_and_bound import cheapest_cover
from snlp_core.solvers.problem import Problem
from snlp_core.solvers.solution import Solution

NAMES = tuple("ABCDEFG")
FIRST_PRICE = 0.3
NOTICE = (
    "If every cover costs at least 1, the prices prove a limit on the lifetime. But finding the "
    "cheapest cover is NP-hard."
)
OWN_INSTANCE = (
    "This page has its own instance: seven sensors with batteries of 1, which are also the targets."
)
_MOST_COVERS = 12  # More admits more instances, and fewer keeps the list of covers readable.


@dataclass(frozen=True, eq=False)
class Puzzle:
    scenario: Scenario
    problem: Problem
    covers: list[tuple[int, ...]]
    """Every cover that can spare no sensor. These are the graph's minimal dominating sets."""
    durations: list[float]
    best: Solution

    def cheapest(self, prices: Floats) -> Ints:
        cover = cheapest_cover(self.problem, prices, UNLIMITED).cover
        assert cover is not None
        return cover


def puzzle(seed: int) -> Puzzle:
    """Return the first instance from this seed whose optimum is below its bottleneck's supply."""
    random = np.random.default_rng(seed)
    while True:
        points = _ring_and_strays(random)
        apart = np.linalg.norm(points[:, None] - points, axis=2)[np.triu_indices(len(NAMES), 1)]
        if apart.min() < 0.4 or np.abs(apart - 1).min() < 0.04:
            continue
        scenario = Scenario(sensors=Sensors.of(points, NAMES), range=1.0, targets=points)
        problem = Problem.of(scenario_coverage(scenario).matrix, scenario.batteries)
        covers = minimal_covers(problem)
        best = solve_exact(problem, UNLIMITED)
        if len(covers) <= _MOST_COVERS and len(covers[0]) > 1 and best.lifetime < problem.supply.min() - 0.01:
            durations = [0.0] * len(covers)
            for cover, duration in zip(best.covers, best.durations.tolist(), strict=True):
                durations[next(i for i, it in enumerate(covers) if set(it) <= set(cover))] += duration
            return Puzzle(scenario, problem, covers, durations, best)


def finding(instance: Puzzle, prices: Floats) -> str:
    """Say what the cheapest cover at these prices proves."""
    cover = instance.cheapest(prices)
    cost = float(prices[cover].sum())
    total = float(prices.sum())
    best = instance.best.lifetime
    found = f"The cheapest cover is {''.join(NAMES[it] for it in cover)}, at {cost:.2f}."
    if cost < 1 - 1e-6:
        return f"{found} Raise one of its prices, and hunt again."
    if total <= best + 1e-6:
        return f"{found} So no schedule outlasts {total:.2f}, and the LP's lasts just that. Both are optimal."
    return f"{found} So no schedule outlasts {total:.2f}. Can you bring that down to {best:.2f}?"


def _ring_and_strays(random: np.random.Generator) -> Points:
    """Draw a ring of four or five points, which makes an optimum fractional, and strays round it."""
    size = int(random.choice([4, 5, 5]))
    angles = 2 * np.pi * (np.arange(size) / size + random.random())
    ring = 0.42 / np.sin(np.pi / size) * np.column_stack([np.sin(angles), np.cos(angles)])
    strays = random.uniform(-1.05, 1.05, (len(NAMES) - size, 2))
    return np.round(np.concatenate([random.normal(ring, 0.04), strays]), 2)


def minimal_covers(problem: Problem) -> list[tuple[int, ...]]:
    matrix = problem.matrix.toarray()
    covers: list[tuple[int, ...]] = []
    for size in range(1, problem.sensor_count + 1):
        for sensors in combinations(range(problem.sensor_count), size):
            if matrix[:, sensors].any(axis=1).all() and not any(set(it) <= set(sensors) for it in covers):
                covers.append(sensors)
    return covers
