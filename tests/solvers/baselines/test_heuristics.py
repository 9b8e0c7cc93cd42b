"""The methods of the paper's §2: validity, the known separations, and each stated guarantee."""

import math
import threading

import numpy as np
import pytest
from hypothesis import given, settings

from snlp_core import solve, verify
from snlp_core.analysis.families import field, lattice
from snlp_core.files.stored.samples import load_sample
from snlp_core.methods.registry import METHODS, solver_named
from snlp_core.model.settings import Settings
from snlp_core.runtime.budget import UNLIMITED, Budget
from snlp_core.solvers.baselines.garg_konemann import greedy_cover
from snlp_core.solvers.problem import Problem
from snlp_core.solvers.solution import NO_GOAL, Goal
from tests.support import assert_valid_plan, best_lifetime, matrix_covers, random_matrix, scenarios

HEURISTICS = ("disjoint", "greedy", "cardei-lp", "garg-konemann")


@pytest.mark.parametrize(
    ("method", "lifetime"),
    [("always-on", 1), ("disjoint", 1), ("greedy", 1.5), ("garg-konemann", 1.5), ("exact", 1.5)],
)
def test_the_triangle_separates_disjoint_covers_from_shared_ones(method, lifetime):
    assert solve(load_sample("three-sensors"), method, epsilon=0.05).lifetime == pytest.approx(
        lifetime, rel=0.01
    )


@pytest.mark.parametrize("seed", range(12))
@pytest.mark.parametrize("method", HEURISTICS)
def test_valid_and_never_above_the_optimum(method, seed):
    matrix, batteries = random_matrix(seed)
    found = solver_named(method, Settings(epsilon=0.3))(
        Problem.checked(matrix, batteries), UNLIMITED, NO_GOAL
    )
    assert_valid_plan(found, matrix, batteries)
    assert (
        0
        < found.lifetime
        <= best_lifetime(matrix_covers(matrix), batteries) * (1 + 1e-9)
        <= found.upper_bound * (1 + 1e-8)
    )
    if method == "disjoint":
        assert np.bincount(np.concatenate(found.covers)).max() == 1


@settings(max_examples=40)
@given(scenarios(sensors=(3, 25)))
def test_every_method_passes_the_verifier(case):
    results = [solve(case, method, epsilon=0.5, delta=0) for method in METHODS]
    assert all(verify(case, result).valid for result in results)
    assert len({result.lifetime > 0 for result in results}) == 1


@pytest.mark.parametrize("epsilon", [0.05, 0.3, 1])
@pytest.mark.parametrize("seed", range(5))
def test_the_guarantee_of_garg_konemann(seed, epsilon):
    matrix, batteries = random_matrix(seed)
    found = solver_named("garg-konemann", Settings(epsilon=epsilon))(
        Problem.checked(matrix, batteries), UNLIMITED, NO_GOAL
    )
    greedy_factor = 1 + math.log(matrix.sum(axis=0).max())
    assert found.lifetime * (1 + epsilon) * greedy_factor >= best_lifetime(matrix_covers(matrix), batteries)


@pytest.mark.parametrize("epsilon", [0.02, 0.2])
@pytest.mark.slow
def test_where_greedy_covers_are_cheapest_only_epsilon_is_lost(epsilon):
    batteries = np.array([1, 2, 3.5, 0.1])
    found = solver_named("garg-konemann", Settings(epsilon=epsilon))(
        Problem.checked([[1, 1, 1, 1]], batteries), UNLIMITED, NO_GOAL
    )
    assert found.lifetime >= batteries.sum() / (1 + epsilon)


@pytest.mark.parametrize("seed", range(10))
def test_the_greedy_cover_equals_a_plain_version(seed):
    matrix, batteries = random_matrix(seed, 30, 14, 0.25)
    problem, random = Problem.checked(matrix, batteries), np.random.default_rng(seed)
    prices = random.uniform(0.1, 1, 14)
    bare, plain = np.ones(30, bool), []
    while bare.any():
        plain.append((bare @ matrix.astype(int) / prices).argmax())
        bare &= ~matrix[:, plain[-1]]
    assert greedy_cover(problem, prices).tolist() == sorted(plain)


@pytest.mark.parametrize("method", HEURISTICS)
def test_a_goal_is_not_exceeded(method):
    matrix, batteries = random_matrix(1)
    assert (
        0
        < solver_named(method, Settings(epsilon=0.2))(
            Problem.checked(matrix, batteries), UNLIMITED, Goal(0.3)
        ).lifetime
        <= 0.3 + 1e-12
    )


@pytest.mark.parametrize("method", HEURISTICS)
def test_cut_short_it_still_gives_a_valid_schedule(method):
    (matrix, batteries), cancel = random_matrix(0, 60, 60), threading.Event()
    budget = Budget(cancel=cancel, on_progress=lambda _: cancel.set())
    found = solver_named(method, Settings(epsilon=0.2))(Problem.checked(matrix, batteries), budget, NO_GOAL)
    assert_valid_plan(found, matrix, batteries)
    assert (found.stop, found.lifetime > 0) == ("cancelled", True)


@pytest.mark.parametrize("method", HEURISTICS)
def test_a_huge_battery_does_not_hide_a_tiny_one(method):
    found = solver_named(method, Settings(epsilon=0.2))(
        Problem.checked([[1, 0], [0, 1]], [1e-6, 1e6]), UNLIMITED, NO_GOAL
    )
    assert found.lifetime == pytest.approx(1e-6)


def test_a_tiny_accuracy_meets_the_time_limit(clock):
    result = solve(field(150), "garg-konemann", epsilon=1e-9, time_limit=300)
    assert clock.stopped_at(300)
    assert (result.stop, verify(field(150), result).valid) == ("time limit", True)
    assert result.lifetime > 0


@pytest.mark.parametrize("inner", ["greedy", "garg-konemann"])
def test_a_weaker_inner_solver_shows_in_f(inner):
    case = lattice(8)
    result = solve(case, delta=0, epsilon=0.5, inner=inner)
    assert verify(case, result).valid
    assert 0.4 < result.stages.f < 0.95
    assert result.lifetime >= result.stages.guarantee * 7.75
