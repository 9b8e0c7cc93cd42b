"""Each strategy of the exact solver on its own, against a plain version where there is one."""

import numpy as np
import pytest

from snlp_core.analysis.families import field, lattice
from snlp_core.geometry.frame import scenario_coverage
from snlp_core.runtime.budget import UNLIMITED
from snlp_core.runtime.kernels import interpreted
from snlp_core.solvers.exact import slots
from snlp_core.solvers.exact.column_generation import column_turns
from snlp_core.solvers.exact.protective import greedy_turns, protective_plan
from snlp_core.solvers.exact.protective_cover import Bench, Guide, guide_share
from snlp_core.solvers.exact.protective_stock import Stock, run_next_cover
from snlp_core.solvers.exact.race import Race
from snlp_core.solvers.exact.slots import slot_turns
from snlp_core.solvers.exact.spells import thrifty_turns
from snlp_core.solvers.exact.windows import window_turns
from snlp_core.solvers.pricing import tally as scores
from snlp_core.solvers.pricing.branch_and_bound import cheapest_cover
from snlp_core.solvers.pricing.local_search import cheap_cover
from snlp_core.solvers.problem import Problem
from tests.support import assert_valid_plan, matrix_covers, random_matrix


def race_with(case, strategies, work):
    problem = Problem.of(scenario_coverage(case).matrix, case.batteries)
    race = Race(problem, UNLIMITED)
    race.run(strategies, work)
    assert_valid_plan(race.solution(), problem.matrix.toarray(), case.batteries)
    return race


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
    for slot, sensor in zip(random.integers(3, size=300), random.integers(10, size=300), strict=True):
        (scores.leave if tally.member[slot, sensor] else scores.join)(problem.incidence, tally, slot, sensor)
        watchers = tally.member.astype(int) @ matrix.T
        bare = tally.bare[: tally.counters[scores.BARE_COUNT]]
        assert sorted(bare) == np.flatnonzero(watchers == 0).tolist()
        if len(bare):
            scores.raise_weight(problem.incidence, tally, *divmod(bare[0], 20))
        would_win, would_lose = ((tally.weight * (watchers == it)) @ matrix for it in (0, 1))
        assert (tally.stake == np.where(tally.member, would_lose, would_win)).all()


def test_the_greedy_alone_settles_most_fields():
    assert sum(race_with(field(150, seed), [greedy_turns], 1).settled for seed in range(20)) >= 14


def test_column_generation_proves_the_optimum():
    race = race_with(lattice(8, seed=1), [greedy_turns, column_turns], 100)
    assert (race.plan.lifetime, race.bound.value) == pytest.approx((7.5, 7.5))


@pytest.mark.slow
def test_slot_search_beats_the_greedy_on_a_lattice():
    assert race_with(lattice(20), [greedy_turns], 1).plan.lifetime < 6.5
    assert race_with(lattice(20), [greedy_turns, slot_turns], 2).plan.lifetime >= 6.8


@pytest.mark.parametrize("parts", [2, 3])
def test_split_slots_keep_the_pattern_and_every_battery(parts):
    case = lattice(8)
    race = race_with(case, [greedy_turns], 1)
    search = slots._Search(race.problem, 8, 1.0, seed=0)
    list(search.run(race, 2000, (0.1, 0.1)))
    finer = search.split(parts)
    assert (finer.slots, finer.length) == (8 * parts - 1, 1 / parts)
    assert finer._tally.member.any()
    assert (finer._tally.member == np.tile(search._tally.member, (parts, 1))[:-1]).all()
    assert (finer._tally.watchers == finer._tally.member @ race.problem.matrix.T.astype(int)).all()
    list(finer.run(race, 2000, (0.1, 0.1)))
    assert (finer._tally.member.sum(axis=0) * finer.length <= case.batteries + 1e-9).all()


def test_the_greedy_ranks_rows_as_a_sort_by_urgency_does():
    case = field(150)
    problem = Problem.of(scenario_coverage(case).matrix, case.batteries)
    goal, care = problem.supply.min(), np.ones(problem.row_count)
    stock, bench = Stock.of(problem, goal, care, np.zeros(150)), Bench.of(problem)
    size, duration = run_next_cover(
        problem.incidence, Guide.of(problem), bench, stock, bench.cover[:0], goal, goal, 0
    )
    assert sorted(stock.order) == list(range(problem.row_count))
    urgency = ((problem.supply / goal - 0.98) ** -3)[stock.order]
    assert (urgency <= 1.5 * np.minimum.accumulate(urgency)).all()  # A rank is at most that wide.
    spent = np.bincount(bench.cover[:size], minlength=150) * duration
    assert duration > 0
    assert stock.spare == pytest.approx(case.batteries - spent)
    assert stock.supply == pytest.approx(problem.matrix @ stock.spare)


def test_a_window_bounds_the_whole_lattice():
    race = race_with(lattice(20), [greedy_turns, window_turns], 0.3)
    assert 7 <= race.bound.value < 8
    assert cheapest_cover(race.problem, race.bound.prices, UNLIMITED).at_least >= 1 - 1e-7


@pytest.mark.parametrize("seed", range(5))
def test_a_thorough_greedy_makes_valid_and_smaller_covers_in_a_dense_network(seed):
    case = field(500, seed, side=3.5)
    problem = Problem.of(scenario_coverage(case).matrix, case.batteries)
    assert guide_share(problem) < 1
    sizes = []
    for thorough in (False, True):
        plan, _ = protective_plan(problem, 10, np.ones(problem.row_count), UNLIMITED, thorough=thorough)
        assert all((problem.matrix[:, cover].sum(axis=1) > 0).all() for cover in plan.covers)
        assert (plan.on_time(500) <= case.batteries * (1 + 1e-9)).all()
        sizes.append(plan.on_time(500).sum() / plan.lifetime)
    assert sizes[1] < sizes[0]


def test_thrift_beats_the_greedy_on_a_half_full_matrix():
    random = np.random.default_rng(0)
    matrix, batteries = random.random((100, 200)) < 0.5, random.integers(1, 200, 200)
    races = [Race(Problem.checked(matrix, batteries), UNLIMITED) for _ in range(2)]
    for race, strategy in zip(races, (greedy_turns, thrifty_turns), strict=True):
        race.run([strategy])
        assert_valid_plan(race.solution(), matrix, batteries)
    assert races[1].plan.lifetime > 1.15 * races[0].plan.lifetime


def test_thrift_is_the_same_compiled_or_not():
    problem = Problem.checked(*random_matrix(2, 70, 14, 0.5))
    compiled, plain = Race(problem, UNLIMITED), Race(problem, UNLIMITED)
    compiled.run([thrifty_turns])
    with interpreted():
        plain.run([thrifty_turns])
    assert plain.plan.durations.tolist() == compiled.plan.durations.tolist() != []
