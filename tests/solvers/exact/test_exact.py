import threading

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.sparse import coo_matrix, csr_array

from snlp_core import InputError, max_lifetime, solve, verify
from snlp_core.analysis.families import field, lattice
from snlp_core.geometry.frame import scenario_coverage
from tests import support
from tests.support import assert_valid_plan, best_lifetime, matrix_covers, random_matrix


@settings(max_examples=150)
@given(support.scenarios())
def test_exact_equals_brute_force_on_tiny_scenarios(case):
    every_cover = [it for it in support.subsets(len(case.ids)) if support.covers(case, it)]
    result = solve(case, "exact")
    assert result.lifetime == pytest.approx(best_lifetime(every_cover, case.batteries), abs=1e-7)
    assert result.upper_bound == pytest.approx(result.lifetime)
    assert verify(case, result).valid


@settings(max_examples=150)
@given(st.integers(0, 10**6), st.integers(3, 25), st.sampled_from([0.3, 0.5, 0.7]), st.booleans())
def test_the_prices_prove_the_optimum_of_any_matrix(seed, rows, density, one_is_empty):
    matrix, batteries = random_matrix(seed, rows, 9, density)
    batteries[0] *= not one_is_empty
    every_cover, found = matrix_covers(matrix), max_lifetime(matrix, batteries)
    assert_valid_plan(found, matrix, batteries)
    assert found.lifetime == pytest.approx(best_lifetime(every_cover, batteries), abs=1e-7)
    assert found.prices @ batteries == pytest.approx(found.lifetime, abs=1e-7)
    assert found.prices.min() >= 0
    assert min(found.prices[list(cover)].sum() for cover in every_cover) >= 1 - 1e-7


def test_a_hard_lattice_is_proven_below_its_bottleneck():
    case = lattice(8)
    result = solve(case, "exact", time_limit=None)
    assert (result.lifetime, result.upper_bound, result.stop) == (pytest.approx(7.75),) * 2 + ("optimal",)
    assert verify(case, result).valid
    assert result.on == solve(case, "exact", time_limit=None).on


@pytest.mark.parametrize("seed", range(12))
def test_fields_end_with_a_proof(seed):
    case = field(300, seed)
    result = solve(case, "exact", time_limit=None)
    assert result.stop == "optimal"
    assert verify(case, result).valid


@pytest.mark.parametrize("scale", [1e-9, 1e12])
def test_the_size_of_the_batteries_does_not_matter(scale):
    matrix = np.eye(5) + np.roll(np.eye(5), 1, axis=1)
    assert max_lifetime(matrix, np.full(5, scale)).lifetime == pytest.approx(scale * 5 / 3, rel=1e-7, abs=0)


def test_batteries_of_very_different_sizes():
    matrix, _ = random_matrix(5, 20, 9)
    batteries = 10.0 ** np.arange(-6, 12, 2)
    found = max_lifetime(matrix, batteries)
    assert_valid_plan(found, matrix, batteries)
    assert found.stop == "optimal"


def test_cancelling_keeps_the_best_schedule_so_far():
    matrix, cancel, heard = scenario_coverage(lattice(20)).matrix, threading.Event(), []

    def listen(progress):
        heard.append(progress.share)
        if len(heard) == 10:
            cancel.set()

    found = max_lifetime(matrix, np.ones(400), None, cancel=cancel, on_progress=listen)
    assert_valid_plan(found, matrix.toarray(), np.ones(400))
    assert (found.stop, len(heard)) == ("cancelled", 10)
    assert heard == sorted(heard)
    assert 0 < found.lifetime < found.upper_bound


def test_a_time_limit_gives_a_valid_schedule_and_says_so(clock):
    case = lattice(25)
    result = solve(case, "exact", time_limit=1000)
    assert clock.stopped_at(1000)
    assert (result.stop, result.lifetime > 0) == ("time limit", True)
    assert verify(case, result).valid


@pytest.mark.parametrize("form", [np.array, np.ndarray.tolist, csr_array, coo_matrix])
def test_dense_and_sparse_matrices(form):
    assert max_lifetime(form(1 - np.eye(3, dtype=int)), [1, 1, 1]).lifetime == pytest.approx(1.5)


def test_a_row_that_nobody_watches():
    found = max_lifetime([[1, 1], [0, 0]], [1, 1])
    assert (found.lifetime, found.upper_bound, found.stop, len(found.covers)) == (0, 0, "no cover", 0)


@pytest.mark.parametrize(
    ("matrix", "batteries", "complaint"),
    [
        ([[1, 2]], [1, 1], "only 0 and 1"),
        ([[1, np.nan]], [1, 1], "only 0 and 1"),
        ([[1, 1]], [1], "does not fit"),
        ([[1, 1]], [1, -1], "not -1"),
        ([[1, 1]], [1, np.inf], "not inf"),
        ([["a"]], [1], "must hold numbers"),
        (np.zeros((0, 2)), [1, 1], "no rows"),
    ],
)
def test_bad_matrices(matrix, batteries, complaint):
    with pytest.raises(InputError, match=complaint):
        max_lifetime(matrix, batteries)


def test_always_on_lasts_until_the_first_place_loses_its_largest_battery():
    case = support.scenario([[0, 0], [0.1, 0], [5, 0], [5.1, 0]], [1, 3, 2, 0.5], targets=[[0, 0], [5, 0]])
    result = solve(case, "always-on")
    assert result.on == {"s0": [(0, 1)], "s1": [(0, 2)], "s2": [(0, 2)], "s3": [(0, 0.5)]}
    assert (result.lifetime, result.upper_bound) == (2, 2.5)
