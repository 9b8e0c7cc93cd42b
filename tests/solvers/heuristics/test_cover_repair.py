"""The drifting cover, against recounts and against the greedy."""

import threading

import numpy as np
import pytest

from snlp_core.analysis.families import field
from snlp_core.geometry.frame import scenario_coverage
from snlp_core.runtime.budget import UNLIMITED, Budget
from snlp_core.runtime.kernels import interpreted
from snlp_core.solvers.exact.exact import solve_quickly
from snlp_core.solvers.heuristics import cover_repair
from snlp_core.solvers.heuristics.cover_repair import repair_covers, repair_passes
from snlp_core.solvers.heuristics.cover_repair_moves import BitRows, BitSample, WorkingCover, mend_cover
from snlp_core.solvers.heuristics.critical_target import build_greedily
from snlp_core.solvers.portfolio import Portfolio
from snlp_core.solvers.problem import Problem
from snlp_core.solvers.solution import Goal
from tests.support import assert_valid_plan, random_matrix

ONE_TURN = 1e-9


def problem_of(case):
    return Problem.of(scenario_coverage(case).matrix, case.batteries)


def flags_of(bits, count):
    return np.unpackbits(bits.view(np.uint8), axis=1, bitorder="little")[:, :count].astype(bool)


def after_one_turn(problem, strategy):
    portfolio = Portfolio(problem, UNLIMITED)
    portfolio.run([strategy], ONE_TURN)
    return portfolio


@pytest.fixture(scope="module")
def crowded():
    return problem_of(field(1000, side=5))


@pytest.mark.slow
def test_it_comes_close_to_the_bound_of_a_crowded_network_where_the_greedy_does_not(crowded):
    drifted, greedy = (after_one_turn(crowded, it).solution() for it in (repair_covers, build_greedily))
    assert_valid_plan(drifted, crowded.matrix.toarray(), crowded.batteries)
    assert drifted.lifetime >= 0.98 * drifted.upper_bound > greedy.lifetime
    assert solve_quickly(crowded, UNLIMITED).lifetime >= drifted.lifetime


def test_it_stops_at_its_goal(crowded):
    wanted = 0.9 * crowded.supply.min()
    portfolio = Portfolio(crowded, UNLIMITED, Goal(wanted))
    portfolio.run([repair_covers], ONE_TURN)
    assert portfolio.incumbent.lifetime == pytest.approx(wanted)


def test_it_leaves_other_problems_to_other_strategies(crowded):
    watched_twice = Problem.of(crowded.matrix, crowded.batteries, watchers=2)
    for problem in (problem_of(field(150)), problem_of(field(5000)), watched_twice):
        assert list(repair_covers(Portfolio(problem, UNLIMITED))) == []
    assert list(repair_covers(Portfolio(crowded, UNLIMITED, Goal(1.0)))) == []


def test_a_solve_that_is_cancelled_at_once_still_has_a_cover(crowded):
    cancel = threading.Event()
    cancel.set()
    assert len(solve_quickly(crowded, Budget(cancel=cancel)).covers) == 1


@pytest.mark.parametrize("seed", range(20))
def test_any_matrix_and_any_batteries_give_a_valid_plan(seed):
    """BitRows outnumber the sample's positions, and end in the middle of a word."""
    random = np.random.default_rng(seed)
    matrix = random.random((1500 + seed, 120)) < random.uniform(0.1, 0.6)
    batteries = 10.0 ** random.uniform(-seed / 3, seed / 3, 120) * (random.random(120) > 0.1)
    portfolio = Portfolio(Problem.checked(matrix, batteries), UNLIMITED)
    plans = []
    portfolio.offer = plans.append  # The portfolio would shorten a plan that overdraws.
    list(repair_passes(portfolio))
    assert plans
    for plan in plans:
        assert plan.lifetime > 0
        assert all(matrix[:, cover].any(axis=1).all() for cover in plan.covers)
        assert all(len(set(cover)) == len(cover) for cover in plan.covers)
        assert (plan.on_time(120) <= batteries * (1 + 1e-9)).all()


def test_its_bits_equal_the_matrix_also_after_missed_rows_have_joined_the_sample():
    problem = problem_of(field(500, side=5))
    matrix, random = problem.matrix.toarray(), np.random.default_rng(0)
    rows, sample = BitRows.of(problem), BitSample.of(problem, random)
    working, alike = WorkingCover.of(rows), cover_repair._most_alike(sample, UNLIMITED)
    seen = matrix[sample.rows].T
    for sensor in range(0, 500, 50):
        differences = (seen != seen[sensor]).sum(axis=1)
        assert alike[sensor, 0] == sensor
        assert differences[alike[sensor]].tolist() == sorted(differences)[: alike.shape[1]]
    for _ in range(30):
        size, _ = mend_cover(rows, sample, working, alike, random.uniform(0.5, 1.5, 500), 0)
        assert matrix[:, working.cover[:size]].any(axis=1).all()
    assert sample.missed_so_far[0] > len(sample.rows)
    assert (flags_of(sample.seen_by, len(sample.rows)) == matrix[sample.rows].T).all()
    assert (flags_of(rows.seen_by, len(matrix)) == matrix.T).all()
    prices = np.where(matrix[17], np.inf, 1.0)
    assert mend_cover(rows, sample, working, alike, prices, size)[0] == 0


def test_it_is_the_same_compiled_or_not():
    problem = Problem.checked(*random_matrix(2, 200, 24, 0.5))
    compiled = after_one_turn(problem, repair_passes).incumbent
    with interpreted():
        plain = after_one_turn(problem, repair_passes).incumbent
    assert plain.durations.tolist() == compiled.durations.tolist() != []
