"""Every method on mixes of the models: against brute force, and against the site moved."""

from dataclasses import replace

import numpy as np
import pytest
from scipy.sparse import csr_array
from shapely import box

from snlp_core import InputError, make_scenario, solve, verify
from snlp_core.analysis.families import field, lattice
from snlp_core.analysis.reach import find_gap, reachable_share, trimmed_to_reach, with_enough_range
from snlp_core.files.stored.samples import load_sample
from snlp_core.model.demand import Demand
from snlp_core.paper.tilings import Squares
from snlp_core.runtime.budget import UNLIMITED
from snlp_core.solvers.exact.exact import solve_exact
from snlp_core.solvers.problem import Problem
from tests.real_sensors import brute_force, cameras_among_buildings, mixed, moved
from tests.support import best_lifetime, random_matrix, subsets

EARLIER = ("garg-konemann", "greedy", "cardei-lp", "disjoint")


def valid(case, *given, **settings):
    result = solve(case, *given, time_limit=None, **settings)
    assert verify(case, result).problems == ()
    return result


@pytest.mark.slow
def test_the_seeds_mix_every_model_with_a_cover():
    cases = [mixed(seed) for seed in range(90)]
    for feature in ("ranges", "views", "obstacles", "watchers", "heights", "share"):
        assert sum(feature in case.features and find_gap(case) is None for case in cases) >= 4


@pytest.mark.parametrize("seed", range(90))
@pytest.mark.slow
def test_exact_equals_brute_force_wherever_the_site_lies(seed):
    case, factor = mixed(seed), 10.0 ** (seed % 5 - 2)
    best = pytest.approx(brute_force(case), abs=1e-6)
    for own in (case, moved(case, 37.3 * seed, factor, [300 * factor, -7 * factor])):
        result = valid(own, "exact")
        assert (result.lifetime, result.upper_bound) == (best, best)
    assert valid(case, "always-on").lifetime <= result.lifetime + 1e-6
    if result.lifetime >= 1:
        assert result.lifetime - 1 <= valid(case, "exact", slot=0.25).lifetime <= result.lifetime + 1e-6


@pytest.mark.parametrize("seed", range(40))
def test_several_watchers_on_any_matrix(seed):
    (matrix, batteries), depth = random_matrix(seed, density=0.65), 2 + seed % 2
    batteries[0] = 9  # It cannot give more than the whole time.
    demand = Demand.of_faces(np.random.default_rng(seed).exponential(1, 8), 0.7) if seed % 4 > 1 else None
    is_met = demand.is_met if demand else np.all
    covers = [it for it in subsets(8) if is_met(matrix[:, it].sum(axis=1) >= depth)]
    found = solve_exact(Problem.of(csr_array(matrix), batteries, demand, depth), UNLIMITED)
    assert found.lifetime == pytest.approx(best_lifetime(covers, batteries), abs=1e-6)
    assert {tuple(cover) for cover in found.covers} <= set(covers)
    assert all(found.prices[list(cover)].sum() >= 1 - 1e-6 for cover in covers)
    assert found.prices @ batteries == pytest.approx(found.lifetime, abs=1e-6)


@pytest.mark.parametrize("case", [field(300), lattice(7)], ids=["field", "lattice"])
def test_every_strategy_keeps_two_watchers(case):
    case = replace(case, watchers=2)
    for result in (solve(case, "exact", time_limit=2), solve(case, "exact", slot=0.25, time_limit=2)):
        assert verify(case, result).valid
        assert result.lifetime > 0


@pytest.mark.parametrize("seed", range(30))
@pytest.mark.slow
def test_the_paper_keeps_its_guarantee(seed):
    case = mixed(seed, sensors=45, side=4.5, reach=1.9, share=1)
    if find_gap(case) is not None and reachable_share(case):
        case = trimmed_to_reach(case)[0]
    best = solve(case, "exact", time_limit=2).lifetime
    by_hand = valid(case, "paper", delta=0.4, k=3)
    assert by_hand.range == pytest.approx(case.range * (1 if case.has_blind_sides else 1.4))
    assert by_hand.lifetime >= 3 / (3 + Squares.extra_uses) * best - 1e-6
    assert by_hand.upper_bound >= best - 1e-6
    if seed < 10:
        assert valid(case, "paper", epsilon=0.5, delta=0.4).lifetime >= 0.5 * best - 1e-6


def test_squares_go_by_the_largest_range_and_the_grid_by_the_smallest():
    snapping = solve(load_sample("mixed-fleet"), delta=0.5).stages.snapping
    assert (snapping.frame.unit, snapping.grid * snapping.frame.unit) == (110, pytest.approx(38 * 0.25))


@pytest.mark.parametrize(
    ("models", "sites"),
    [
        ({}, 1),
        ({"heading": [0, 90]}, 1),
        ({"heading": [0, 360], "view": 200}, 1),
        ({"heading": [0, 1], "view": 200}, 2),
        ({"view": [200, 201]}, 2),
        ({"range": [2, 3]}, 2),
        ({"watchers": 2}, 2),
        ({"dimensions": 3, "z": [0, 0.5]}, 2),
    ],
)
def test_only_alike_sensors_merge(models, sites):
    case = make_scenario([(0, 0)] * 2, targets=[(0, 1, 0)], **{"range": 2} | models)
    assert len(valid(case, "paper", delta=0).stages.snapping.grid_points) == sites


@pytest.mark.parametrize("method", EARLIER)
def test_the_earlier_methods_take_footprints_and_refuse_watchers(method):
    for case in (load_sample("courtyard"), replace(load_sample("floors"), watchers=1)):
        assert valid(case, method, epsilon=0.8).lifetime > 0
    with pytest.raises(InputError, match="cannot keep several watchers"):
        solve(load_sample("floors"), method)


def test_an_inner_solver_refuses_too_and_the_default_gives_way():
    with pytest.raises(InputError, match="greedy cannot keep several watchers"):
        solve(load_sample("floors"), "paper", inner="greedy")
    with pytest.warns(UserWarning, match="exact solver was used"):
        assert solve(load_sample("floors"), inner="greedy").method == "exact"


def test_a_town_under_a_share():
    case = replace(cameras_among_buildings(25, 8), share=0.5)
    result = solve(case, "exact", time_limit=1)
    assert verify(case, result).valid
    assert not verify(replace(case, share=0.56), result).valid


def test_raising_the_range_stretches_every_range_just_enough():
    case = make_scenario([(0, 0), (10, 0)], range=[1, 2], targets=[(3, 0), (9, 0)])
    raised = with_enough_range(case)
    assert raised.ranges == pytest.approx([3, 6], rel=0.004)
    assert valid(raised, "exact").lifetime == 1


def test_no_range_sees_round_a_corner_but_trimming_helps():
    case = make_scenario([(0, 1)], range=9, area=box(0, 0, 4, 2), obstacles=box(1, 0.5, 2, 1.5))
    assert find_gap(case).distance == np.inf
    with pytest.raises(InputError, match="views or obstacles still hide too much"):
        with_enough_range(case)
    trimmed, share = trimmed_to_reach(case)
    assert share == pytest.approx(2.5 / 7, abs=0.01)
    assert reachable_share(case) == 0.357
    assert valid(trimmed, "exact").lifetime == 1
