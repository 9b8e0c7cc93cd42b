"""The bounds for large radio networks, which look closely only at the sensors near a sink."""

import numpy as np
import pytest
from scipy.optimize import linprog
from scipy.sparse import csr_array

from snlp_core.methods.problems import build_problem
from snlp_core.runtime.budget import UNLIMITED
from snlp_core.solvers.exact import flow_relaxation
from snlp_core.solvers.portfolio import Portfolio
from snlp_core.solvers.pricing.cuts import fewest_watchers_cut
from snlp_core.solvers.problem import Problem
from tests.drains import brute_force, small, with_a_sink
from tests.support import random_matrix, subsets


def bounds_with(near, case, monkeypatch, work=np.inf):
    """The bottleneck bound, and that of the relaxation in which only so many sensors are near."""
    problem = build_problem(case, UNLIMITED)[0]
    with monkeypatch.context() as patch:
        patch.setattr(flow_relaxation, "_FIRST_NEAR", near)
        first = next(flow_relaxation._ever_nearer(problem))
        patch.setattr(flow_relaxation, "_ever_nearer", lambda _: [first])
        portfolio = Portfolio(problem, UNLIMITED)
        portfolio.run([flow_relaxation.relax_to_flows], work)
    return problem.bottleneck_bound().value, portfolio.bound.value


@pytest.mark.parametrize("kind", ["radio", "relay", "levels radio"])
@pytest.mark.slow
def test_no_choice_of_near_sensors_proves_less_than_the_optimum(kind, monkeypatch):
    tightened = 0
    for case in (small(seed, kind) for seed in range(8)):
        if best := brute_force(case):
            for near in (1, 2, 3):
                bottleneck, relaxed = bounds_with(near, case, monkeypatch)
                assert relaxed >= best - 1e-6
                tightened += relaxed < 0.999 * bottleneck
    assert tightened


@pytest.mark.slow
def test_the_sensors_round_the_sink_bound_a_large_network(monkeypatch):
    bottleneck, relaxed = bounds_with(100, with_a_sink(2000), monkeypatch, work=3)
    assert relaxed < 0.65 * bottleneck


@pytest.mark.parametrize("watchers", [1, 2])
@pytest.mark.parametrize("seed", range(4))
def test_one_cut_holds_for_every_cover_and_asks_for_nearly_as_many_as_all_rows(seed, watchers):
    matrix, batteries = random_matrix(seed, 25, 10, 0.7)

    def work_and_then_the_cut():
        yield (yield from fewest_watchers_cut(Problem.of(csr_array(matrix), batteries, None, watchers)))

    cut = list(work_and_then_the_cut())[-1].toarray()[0]
    covers = [list(it) for it in subsets(10) if (matrix[:, it].sum(axis=1) >= watchers).all()]
    assert min(cut[cover].sum() for cover in covers) >= 1 - 1e-9
    fewest = linprog(np.ones(10), -1.0 * matrix, np.full(25, -watchers), bounds=(0, None)).fun
    assert 1 / cut.max() == pytest.approx(fewest, rel=0.02)
