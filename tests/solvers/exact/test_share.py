import json
import threading
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st
from scipy.sparse import csr_array

from snlp_core import InputError, grid_relaxation, load_scenario, make_scenario, solve, verify
from snlp_core.analysis.decisions.ways_out import FIRST_ANSWER
from snlp_core.analysis.families import field
from snlp_core.methods.registry import METHODS
from snlp_core.methods.solving import run_method
from snlp_core.model.demand import Demand, targets_needed
from snlp_core.runtime.budget import UNLIMITED, Budget
from snlp_core.runtime.kernels import interpreted
from snlp_core.solvers.exact.exact import solve_exact
from snlp_core.solvers.pricing.partial_covers import PartialCovers
from snlp_core.solvers.pricing.partial_search import PartialSearch
from snlp_core.solvers.problem import Problem
from tests import support
from tests.support import (
    CASES,
    best_lifetime,
    needs_real_data,
    partial_covers,
    random_matrix,
    real_site,
    subsets,
)

ANSWERS = json.loads((CASES / "models" / "answers.json").read_text(encoding="utf-8"))
SHARES = st.sampled_from([1e-12, 0.05, 0.37, 0.61, 0.83, 0.97, 0.999])
QUICK = replace(FIRST_ANSWER, time_limit=None)


def weighted(seed, rows, sensors, share):
    matrix, batteries = random_matrix(seed, rows, sensors, 0.25)
    demand = Demand.of_faces(np.random.default_rng(seed).exponential(1, rows) ** 3, share)
    every_cover = [it for it in subsets(sensors) if demand.is_met(matrix[:, it].any(axis=1))]
    return Problem.of(csr_array(matrix), batteries, demand), every_cover


@pytest.mark.parametrize("name", ANSWERS)
def test_the_known_answers(name):
    case = load_scenario(CASES / "models" / f"{name}.json")
    result = solve(case, "exact")
    assert (result.lifetime, result.upper_bound) == pytest.approx((ANSWERS[name],) * 2)
    assert result.stop == ("optimal" if ANSWERS[name] else "no cover")
    assert verify(case, result).valid


@settings(max_examples=120)
@given(support.scenarios(sensors=(3, 6), side=(1, 3.5)), SHARES)
def test_exact_equals_brute_force_on_tiny_scenarios(whole, share):
    case = replace(whole, share=share)
    result = solve(case, "exact", time_limit=None)
    if share > 1e-9 or case.targets is not None:  # A sliver that small is rounding, to either geometry.
        assert result.lifetime == pytest.approx(best_lifetime(partial_covers(case), case.batteries), abs=1e-7)
    assert result.upper_bound == pytest.approx(result.lifetime)
    assert verify(case, result).valid


@settings(max_examples=60)
@given(support.scenarios(sensors=(3, 8), side=(1, 3.5)), SHARES.filter(lambda share: share > 1e-9))
def test_always_on_lasts_until_the_verifier_sees_too_little(whole, share):
    case = replace(whole, share=share)
    lasting = [
        battery
        for battery in case.batteries
        if support.is_enough(case, support.watched_share(case, np.flatnonzero(case.batteries >= battery)))
    ]
    result = solve(case, "always-on")
    assert result.lifetime == max(lasting, default=0)
    assert verify(case, result).valid


@settings(max_examples=80)
@example(0, 5, 0.99)  # Its relaxation is whole but for a hair.
@given(st.integers(0, 10**6), st.integers(5, 60), st.sampled_from([0.5, 0.8, 0.95, 0.99]))
@pytest.mark.slow
def test_the_prices_prove_the_optimum_of_any_weighted_matrix(seed, rows, share):
    problem, every_cover = weighted(seed, rows, 10, share)
    found, quick = solve_exact(problem, UNLIMITED), problem.bottleneck_bound()
    assert found.lifetime == pytest.approx(best_lifetime(every_cover, problem.batteries), abs=1e-7)
    assert {tuple(cover) for cover in found.covers} <= set(every_cover)
    for prices, bound in ((found.prices, found.upper_bound), (quick.prices, quick.value)):
        assert prices @ problem.batteries == pytest.approx(bound)
        assert min(prices[list(cover)].sum() for cover in every_cover) >= 1 - 1e-7


@pytest.mark.parametrize("seed", range(15))
def test_pricing_against_every_cover(seed):
    problem, every_cover = weighted(seed, 60, 11, 0.9)
    proof, random = PartialCovers(problem), np.random.default_rng(seed)
    for free in range(3):  # Its cuts are kept from call to call.
        prices = random.uniform(0.3, 1, 11) * (np.arange(11) >= free)
        least = min(prices[list(cover)].sum() for cover in every_cover)
        assert proof.cheapest(prices, UNLIMITED, np.inf, 1).at_least <= least + 1e-9
        proven = proof.cheapest(prices, UNLIMITED, np.inf, np.inf)
        searched = PartialSearch(problem).cover(prices + 1e-9, np.empty(0, int), 500, seed)
        assert {tuple(proven.cover), tuple(searched)} <= set(every_cover)
        assert [proven.at_least, prices[searched].sum()] == pytest.approx([least, least], abs=1e-7)


def test_a_sample_of_the_faces_guides_a_large_solve_and_never_decides_it():
    case = replace(field(600), share=0.95)
    result = run_method(case, QUICK, UNLIMITED)
    assert 2 * solve(field(600), "exact").lifetime < result.lifetime < result.upper_bound
    assert (result.stop, verify(case, result).valid) == ("finished", True)


@pytest.mark.parametrize("share", [1e-9, 1e-300])
def test_however_small_the_share_it_needs_all_its_watchers(share):
    square = [(0, 0), (1, 0), (1, 1), (0, 1)]
    case = make_scenario([(0, 0), (0.5, 0)], range=1, area=square, share=share, watchers=2)
    result = solve(case, "exact")
    assert (result.lifetime, verify(case, result).valid) == (pytest.approx(1), True)


def test_a_first_answer_is_the_same_every_time_compiled_or_not():
    case = replace(field(9, side=1.8), share=0.9)
    with interpreted():
        plain = run_method(case, QUICK, UNLIMITED)
    assert plain.on == run_method(case, QUICK, UNLIMITED).on != {}


def test_cancelling_keeps_a_valid_schedule():
    case, cancel = replace(field(150), share=0.95), threading.Event()
    budget = Budget(cancel=cancel, on_progress=lambda now: "Lifetime" in now.message and cancel.set())
    result = run_method(case, replace(QUICK, is_quick=False), budget)
    assert (result.stop, result.lifetime > 0, verify(case, result).valid) == ("cancelled", True, True)


@needs_real_data
def test_chicago_lasts_23_times_as_long_at_95_percent():
    case = replace(real_site("chicago_aot_nodes.csv", "chicago_boundary.geojson", 16_000), share=0.95)
    result = solve(case, "exact")
    assert (result.lifetime, result.stop, verify(case, result).valid) == (pytest.approx(23), "optimal", True)


def test_rounding_never_asks_for_one_more_target():
    assert all(targets_needed(100, hundredths / 100) == hundredths for hundredths in range(1, 101))


@pytest.mark.parametrize(
    "method", [key for key in METHODS if key not in ("exact", "always-on", "garg-konemann")]
)
def test_other_methods_refuse_a_share_by_name(method):
    with pytest.raises(InputError, match=f"{METHODS[method].title} cannot watch only a share"):
        solve(replace(field(20), share=0.9), method)


def test_with_no_method_named_it_goes_to_exact_with_a_warning():
    case = make_scenario([[0, 0], [5, 0]], range=1, targets=[[0, 0], [5, 0]], share=0.5)
    with pytest.warns(UserWarning, match="The exact solver was used"):
        result = solve(case)
    assert (result.method, result.lifetime) == ("exact", 2)
    with pytest.raises(InputError, match="share"):
        grid_relaxation(case)


@pytest.mark.parametrize(
    ("share", "complaint"),
    [(0, "not 0"), (-1, "not -1"), (95, "write 0.95"), (np.nan, "not nan"), ("a", "one number")],
)
def test_a_bad_share(share, complaint):
    with pytest.raises(InputError, match=f"share.*{complaint}"):
        make_scenario([[0, 0]], range=1, targets=[[0, 0]], share=share)
