"""Simulated annealing under a share."""

import threading
from copy import deepcopy
from dataclasses import replace

import numpy as np
import pytest

from snlp_core.analysis.families import field
from snlp_core.methods.problems import build_problem
from snlp_core.runtime.budget import UNLIMITED, Budget
from snlp_core.runtime.uncompiled import try_uncompiled
from snlp_core.solvers.heuristics.annealing import anneal
from snlp_core.solvers.heuristics.annealing_moves import BLOCK, Periods, Sample, add_unwatched, sweep
from snlp_core.solvers.heuristics.multiplicative_weights import partial_passes
from snlp_core.solvers.portfolio import Portfolio
from snlp_core.solvers.problem import Problem, starts_and_entries
from tests.support import random_matrix

PERIODS = 2 * BLOCK


def after(strategy, problem, budget=UNLIMITED):
    portfolio = Portfolio(problem, budget)
    portfolio.run([strategy], 0.3)
    return portfolio.incumbent


def partial_pass(portfolio):
    return partial_passes(portfolio, until=lambda: True)


def under_a_share(count, **changes):
    return build_problem(replace(field(count), share=0.95, **changes), UNLIMITED)[0]


@pytest.mark.parametrize("watchers", [1, 2, 3])
def test_the_running_counts_equal_a_recount_compiled_or_not(watchers):
    matrix, batteries = random_matrix(watchers, 20, 10, 0.5)
    rows, random = Problem.checked(matrix, batteries).matrix, np.random.default_rng(0)
    weights = random.integers(1, 9, 20, np.int32)
    sample = Sample(*starts_and_entries(rows.tocsc()), weights, np.arange(10, dtype=np.int32), watchers)
    periods = Periods(
        np.zeros((10, PERIODS), bool),
        np.zeros((2 * 20, BLOCK // 8), np.int64),
        np.full(PERIODS, float(weights.sum())),
    )
    twin = deepcopy(periods)
    for _ in range(4):
        affordable, offsets = random.integers(PERIODS + 1, size=(2, 10), dtype=np.int32)
        noise = random.gumbel(size=2 * PERIODS)
        sweep(sample, periods, affordable, noise, offsets, 1.0)
        sweep.plain(sample, twin, affordable, noise, offsets, 1.0)
        assert (twin.is_awake == periods.is_awake).all()
        assert (periods.is_awake.sum(axis=1) == affordable).all()
        recount = weights @ (matrix.astype(int) @ periods.is_awake < watchers)
        assert (periods.unwatched == recount).all()
        words = np.packbits(periods.is_awake, axis=1, bitorder="little").view(np.int64)
        for add in (add_unwatched, add_unwatched.plain):
            add(*starts_and_entries(rows), weights.astype(float), watchers, words, sums := np.zeros(PERIODS))
            assert (sums == recount).all()


@pytest.mark.parametrize("watchers", [1, 2])
@pytest.mark.slow
def test_it_outlasts_its_greedy_start_with_true_covers(watchers):
    problem = under_a_share(600, watchers=watchers)
    found = after(anneal, problem)
    assert found.lifetime > 1.15 * after(partial_pass, problem).lifetime
    assert (found.on_time(600) <= problem.batteries * (1 + 1e-9)).all()
    for cover in found.covers:
        assert problem.demand.is_met(problem.coverage_by(cover) >= watchers)


@pytest.mark.slow
def test_an_ample_time_limit_changes_nothing():
    problem = under_a_share(450)
    free, limited = after(anneal, problem), after(anneal, problem, Budget.starting_now(10**6))
    assert [it.tolist() for it in free.covers] == [it.tolist() for it in limited.covers]
    assert free.lifetime == limited.lifetime > after(partial_pass, problem).lifetime


def test_a_small_network_gets_more_passes_instead():
    problem = under_a_share(70)
    assert after(anneal, problem).lifetime > 1.02 * after(partial_pass, problem).lifetime


@pytest.mark.slow
def test_it_waits_for_the_compiler():
    problem = under_a_share(450)
    assert try_uncompiled(lambda: after(anneal, problem), threading.Event()) is None
