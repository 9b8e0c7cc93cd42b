"""Each strategy of the exact solver on its own, against a plain version where there is one."""

import threading

import numpy as np
import pytest

from snlp_core.analysis.families import field, lattice
from snlp_core.geometry.frame import scenario_coverage
from snlp_core.runtime.budget import UNLIMITED, Budget
from snlp_core.runtime.kernels import interpreted
from snlp_core.solvers.exact.column_generation import generate_columns
from snlp_core.solvers.exact.windows import solve_windows
from snlp_core.solvers.heuristics import tabu_search
from snlp_core.solvers.heuristics.critical_target import build_greedily, greedy_solution
from snlp_core.solvers.heuristics.critical_target_cover import RowSample, Workspace, sampled_fraction
from snlp_core.solvers.heuristics.critical_target_step import Batch, Residual, run_next_covers
from snlp_core.solvers.heuristics.multiplicative_weights import dense_passes
from snlp_core.solvers.heuristics.tabu_search import search_periods
from snlp_core.solvers.master import Master
from snlp_core.solvers.portfolio import Portfolio
from snlp_core.solvers.pricing import tally as scores
from snlp_core.solvers.pricing.branch_and_bound import cheapest_cover
from snlp_core.solvers.pricing.local_search import cheap_cover
from snlp_core.solvers.problem import Problem
from tests.support import assert_valid_plan, matrix_covers, random_matrix


def portfolio_with(case, strategies, work):
    problem = Problem.of(scenario_coverage(case).matrix, case.batteries)
    portfolio = Portfolio(problem, UNLIMITED)
    portfolio.run(strategies, work)
    assert_valid_plan(portfolio.solution(), problem.matrix.toarray(), case.batteries)
    return portfolio


@pytest.mark.parametrize("seed", range(25))
def test_pricing_against_every_cover(seed):
    matrix, batteries = random_matrix(seed, 25, 11, 0.35)
    problem, prices = Problem.checked(matrix, batteries), np.random.default_rng(seed).uniform(0.3, 1, 11)
    prices[0] *= seed % 2
    least = min(prices[list(cover)].sum() for cover in matrix_covers(matrix))
    proven = cheapest_cover(problem, prices, UNLIMITED)
    for cover in (proven.cover, cheap_cover(problem, prices + 1e-9, 500, seed)):
        assert matrix[:, cover].any(axis=1).all()
        assert prices[cover].sum() == pytest.approx(least)
    assert proven.at_least == pytest.approx(least)
    assert 0 < cheapest_cover(problem, prices, UNLIMITED, most_nodes=1).at_least <= least + 1e-9


def test_the_running_tally_equals_a_recount():
    matrix, batteries = random_matrix(1, 20, 10)
    problem, random = Problem.checked(matrix, batteries), np.random.default_rng(0)
    tally = scores.Tally.empty(problem, 3, seed=0)
    for period, sensor in zip(random.integers(3, size=300), random.integers(10, size=300), strict=True):
        (scores.leave if tally.member[period, sensor] else scores.join)(
            problem.incidence, tally, period, sensor
        )
        coverage = tally.member.astype(int) @ matrix.T
        uncovered = tally.uncovered[: tally.counters[scores.UNCOVERED]]
        assert sorted(uncovered) == np.flatnonzero(coverage == 0).tolist()
        if len(uncovered):
            scores.raise_weight(problem.incidence, tally, *divmod(uncovered[0], 20))
        would_win, would_lose = ((tally.weight * (coverage == it)) @ matrix for it in (0, 1))
        assert (tally.score == np.where(tally.member, would_lose, would_win)).all()


def test_the_greedy_alone_settles_most_fields():
    assert sum(portfolio_with(field(150, seed), [build_greedily], 1).settled for seed in range(20)) >= 14


def test_column_generation_proves_the_optimum():
    portfolio = portfolio_with(lattice(8, seed=1), [build_greedily, generate_columns], 100)
    assert (portfolio.incumbent.lifetime, portfolio.bound.value) == pytest.approx((7.5, 7.5))


@pytest.mark.slow
def test_tabu_search_beats_the_greedy_on_a_lattice():
    assert portfolio_with(lattice(20), [build_greedily], 1).incumbent.lifetime < 6.5
    assert portfolio_with(lattice(20), [build_greedily, search_periods], 2).incumbent.lifetime >= 6.8


@pytest.mark.parametrize("parts", [2, 3])
def test_split_periods_keep_the_pattern_and_every_battery(parts):
    case = lattice(8)
    portfolio = portfolio_with(case, [build_greedily], 1)
    search = tabu_search._Search(portfolio.problem, 8, 1.0, seed=0)
    list(search.run(portfolio, 2000, (0.1, 0.1)))
    finer = search.split(parts)
    assert (finer.periods, finer.length) == (8 * parts - 1, 1 / parts)
    assert finer._tally.member.any()
    assert (finer._tally.member == np.tile(search._tally.member, (parts, 1))[:-1]).all()
    assert (finer._tally.coverage == finer._tally.member @ portfolio.problem.matrix.T.astype(int)).all()
    list(finer.run(portfolio, 2000, (0.1, 0.1)))
    assert (finer._tally.member.sum(axis=0) * finer.length <= case.batteries + 1e-9).all()


def test_the_greedy_ranks_rows_as_a_sort_by_urgency_does():
    case = field(150)
    problem = Problem.of(scenario_coverage(case).matrix, case.batteries)
    goal, care = problem.supply.min(), np.ones(problem.row_count)
    residual, workspace = Residual.of(problem, goal, care, np.zeros(150)), Workspace.of(problem)
    sample, one = RowSample.of(problem), Batch(np.empty((1, 150), bool), np.empty(1))
    run_next_covers(problem.incidence, sample, workspace, residual, one, workspace.cover[:0], goal, goal, 0)
    duration = one.durations[0]
    assert sorted(residual.order) == list(range(problem.row_count))
    urgency = ((problem.supply / goal - 0.98) ** -3)[residual.order]
    assert (urgency <= 1.5 * np.minimum.accumulate(urgency)).all()  # A rank is at most that wide.
    spent = one.members[0] * duration
    assert duration > 0
    assert residual.spare == pytest.approx(case.batteries - spent)
    assert residual.supply == pytest.approx(problem.matrix @ residual.spare)


def test_a_window_bounds_the_whole_lattice():
    portfolio = portfolio_with(lattice(20), [build_greedily, solve_windows], 0.3)
    assert 7 <= portfolio.bound.value < 8
    assert cheapest_cover(portfolio.problem, portfolio.bound.prices, UNLIMITED).at_least >= 1 - 1e-7


@pytest.mark.parametrize("seed", range(5))
def test_a_thorough_greedy_makes_valid_and_smaller_covers_in_a_dense_network(seed):
    case = field(500, seed, side=3.5)
    problem = Problem.of(scenario_coverage(case).matrix, case.batteries)
    assert sampled_fraction(problem) < 1
    sizes = []
    for thorough in (False, True):
        plan, _ = greedy_solution(problem, 10, np.ones(problem.row_count), UNLIMITED, thorough=thorough)
        assert all((problem.matrix[:, cover].sum(axis=1) > 0).all() for cover in plan.covers)
        assert (plan.on_time(500) <= case.batteries * (1 + 1e-9)).all()
        sizes.append(plan.on_time(500).sum() / plan.lifetime)
    assert sizes[1] < sizes[0]


def test_the_bitset_greedy_beats_the_greedy_on_a_half_full_matrix():
    random = np.random.default_rng(0)
    matrix, batteries = random.random((100, 200)) < 0.5, random.integers(1, 200, 200)
    portfolios = [Portfolio(Problem.checked(matrix, batteries), UNLIMITED) for _ in range(2)]
    for portfolio, strategy in zip(portfolios, (build_greedily, dense_passes), strict=True):
        portfolio.run([strategy])
        assert_valid_plan(portfolio.solution(), matrix, batteries)
    assert portfolios[1].incumbent.lifetime > 1.15 * portfolios[0].incumbent.lifetime


def test_the_bitset_greedy_is_the_same_compiled_or_not():
    problem = Problem.checked(*random_matrix(2, 70, 14, 0.5))
    compiled, plain = Portfolio(problem, UNLIMITED), Portfolio(problem, UNLIMITED)
    compiled.run([dense_passes])
    with interpreted():
        plain.run([dense_passes])
    assert plain.incumbent.durations.tolist() == compiled.incumbent.durations.tolist() != []


def test_the_interior_point_method_finds_the_optimum_of_pivoting_and_heeds_a_cancel():
    problem = Problem.checked(*random_matrix(2, 70, 14, 0.5))
    covers = [cheap_cover(problem, np.random.default_rng(it).random(14) + 0.1, 20, it) for it in range(60)]
    pivoted, afresh, cancelled = (Master(problem, problem.bottleneck_bound().value) for _ in range(3))
    for master in (pivoted, afresh, cancelled):
        master.add(covers)
    optimum = pivoted.improve(UNLIMITED)[0].lifetime
    assert afresh.solve_afresh(UNLIMITED).lifetime == pytest.approx(optimum)
    (stop := threading.Event()).set()
    assert cancelled.solve_afresh(Budget(cancel=stop)) is None
