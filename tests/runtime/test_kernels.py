import numpy as np
import pytest

from snlp_core import solve, verify
from snlp_core.analysis.families import field, lattice
from snlp_core.geometry.frame import scenario_coverage
from snlp_core.runtime.budget import UNLIMITED
from snlp_core.runtime.kernels import interpreted
from snlp_core.solvers.heuristics.critical_target import greedy_solution
from snlp_core.solvers.pricing.local_search import cheap_cover
from snlp_core.solvers.problem import Problem


@pytest.mark.parametrize("settings", [{"method": "exact"}, {"k": 3, "delta": 0.8}])
def test_plain_python_gives_the_same_result_as_compiled_code(settings):
    case = field(40, seed=3)
    compiled = solve(case, **settings)
    with interpreted():
        plain = solve(case, **settings)
        plain_verdict = verify(case, plain)
    assert plain.on == compiled.on
    assert plain_verdict.range_needed == pytest.approx(verify(case, compiled).range_needed, rel=1e-12)


def test_local_search_draws_the_same_numbers_either_way():
    problem = Problem.of(scenario_coverage(lattice(7)).matrix, np.ones(49))
    costs = np.random.default_rng(0).uniform(0.1, 1, 49)
    with interpreted():
        plain = cheap_cover(problem, costs, 50, seed=4)
    assert plain.tolist() == cheap_cover(problem, costs, 50, seed=4).tolist()


def test_the_thorough_greedy_is_the_same_either_way():
    case = field(60, side=2.5)
    problem = Problem.of(scenario_coverage(case).matrix, case.batteries)
    given = problem, 4.0, np.ones(problem.row_count), UNLIMITED
    with interpreted():
        plain = greedy_solution(*given, thorough=True)[0]
    assert (
        np.concatenate(plain.covers).tolist()
        == np.concatenate(greedy_solution(*given, thorough=True)[0].covers).tolist()
    )
