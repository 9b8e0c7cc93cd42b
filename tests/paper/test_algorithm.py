import math
import threading
from dataclasses import replace
from fractions import Fraction

import numpy as np
import pytest
import shapely
from hypothesis import given, settings
from hypothesis import strategies as st

from snlp_core import InputError, grid_relaxation, load_scenario, solve, verify
from snlp_core.analysis.families import field, lattice
from snlp_core.model.settings import SCALINGS, Settings
from snlp_core.paper.algorithm import approximate
from snlp_core.paper.tilings import Squares
from snlp_core.runtime.stop import Stop
from snlp_core.solvers.exact.exact import solve_exact
from snlp_core.solvers.solution import Goal
from snlp_core.wording import summaries
from tests.support import CASES, covers, scenario, scenarios

DELTAS = st.sampled_from([0, 0.05, 0.2, 1 / 3, 0.5, 0.8, 1])
SOLID = scenarios(sensors=(20, 60), side=(1.5, 4))


@settings(max_examples=150)
@given(SOLID, st.sampled_from([0.05, 0.2, 0.35, 0.5, 0.9, 0.99]), DELTAS)
def test_theorem_1(case, epsilon, delta):
    result = solve(case, epsilon=epsilon, delta=delta, time_limit=None)
    assert verify(case, result).valid
    assert result.range == pytest.approx(1 + delta)
    assert result.stages.f == pytest.approx(1)
    assert result.lifetime >= (1 - epsilon) * solve(case, "exact").upper_bound * (1 - 1e-6)
    assert result.upper_bound >= solve(replace(case, range=result.range), "exact").lifetime * (1 - 1e-6)


@settings(max_examples=100)
@given(SOLID, st.integers(3, 5), DELTAS)
@pytest.mark.slow
def test_k_by_hand_and_the_three_scalings(case, k, delta):
    paper, tight, optimal = results = [solve(case, k=k, delta=delta, scaling=it) for it in SCALINGS]
    assert all(verify(case, result).valid for result in results)
    assert paper.lifetime == pytest.approx(
        paper.stages.goal and k / (k + 9) * paper.stages.loads.lifetimes @ paper.stages.loads.shift_counts / k
    )
    assert paper.lifetime >= k / (k + 9) * solve(case, "exact").lifetime * (1 - 1e-6)
    assert paper.lifetime <= tight.lifetime * (1 + 1e-9) <= optimal.lifetime * (1 + 2e-9)
    assert (
        max(paper.stages.uses_of(site).sum() for site in range(len(paper.stages.snapping.grid_points)))
        <= k + 9
    )


@settings(max_examples=60)
@given(SOLID, DELTAS)
def test_lemma_1(case, delta):
    result = grid_relaxation(case, delta)
    assert verify(case, result).valid
    assert result.lifetime >= solve(case, "exact").upper_bound * (1 - 1e-6)


def test_optimal_scaling_can_beat_tight():
    tight, optimal = (solve(field(150), scaling=it) for it in ("tight", "optimal"))
    assert tight.lifetime < optimal.lifetime == pytest.approx(optimal.stages.goal)


def uses(position, delta, k=10):
    case = scenario([position], area=shapely.box(0, 0, 30, 30))
    return solve(case, k=k, delta=delta).stages.uses_of(0)


@pytest.mark.parametrize(
    ("position", "delta", "shared_in", "extra"),
    [((15.5, 15.5), 0, 2, 6), ((15.5, 11.5), 0, 4, 4), ((15, 15), 1, 3, 9), ((15, 11), 0.5, 6, 6)],
)
def test_the_load_exceeds_what_the_proof_of_lemma_2_counts(position, delta, shared_in, extra):
    served = uses(position, delta)
    assert ((served > 1).sum(), served.sum()) == (shared_in, 10 + extra)


def test_a_disc_that_only_touches_a_square_does_not_serve_it():
    assert uses((15.5, 15.5), delta=1).sum() == 10 + 6


def test_ground_that_only_touches_a_square_is_not_its_concern():
    line = np.arange(0, 5.1, 0.5)
    area = shapely.MultiPolygon([shapely.box(0, 0, 1.5, 5), shapely.box(3.5, 1, 5, 3)])
    case = scenario(np.stack(np.meshgrid(line, line), axis=-1).reshape(-1, 2), area=area)
    result = solve(case, delta=0, k=3, inner="greedy")
    assert result.stages.loads.lifetimes.all()
    assert verify(case, result).valid


def test_rounding_never_adds_one_to_k():
    for thousandths in range(1, 1001):
        assert Squares.k_for(thousandths / 1000) == math.ceil(Fraction(10_000, thousandths))
    assert all(Squares.k_for(10 / k) == k for k in range(10, 5000))


def test_epsilon_1_scales_everything_to_zero_and_says_why():
    case = field(60)
    result = solve(case, epsilon=1)
    assert (result.lifetime, result.on, result.stop) == (0, {}, "finished")
    assert "ε = 1" in summaries.caveats(case, result, None)[0]


def test_delta_0_moves_nothing():
    case = field(60)
    snapping = solve(case, delta=0).stages.snapping
    assert snapping.frame.outward(snapping.grid_points[snapping.grid_point_of]) == pytest.approx(
        case.positions
    )


def test_merged_sensors_pool_their_batteries_and_take_turns():
    case = scenario([[0.01, 0], [0, 0.01], [0, 0]], [1, 3, 0], area=shapely.box(0, 0, 0.3, 0.3))
    result = solve(case, epsilon=0.5)
    assert result.stages.snapping.batteries.tolist() == [4]
    assert result.on == {"s0": [(0, 0.5)], "s1": [(0.5, 2)]}


def test_targets_snap_to_a_grid_half_as_wide():
    case = scenario([[0.26, 0.5]], targets=[[0, 0], [0.02, 0.03], [0.34, 0]])
    snapping = solve(case, delta=0.4).stages.snapping
    assert (snapping.grid, snapping.radius) == pytest.approx((0.1, 1.2))
    assert shapely.get_coordinates(snapping.region) == pytest.approx(np.array([[0, 0], [0.3, 0]]))
    assert snapping.grid_points == pytest.approx(np.array([[0.3, 0.5]]))


def test_each_cover_covers_its_piece_and_a_partition_lasts_as_long_as_its_weakest_square():
    stages = solve(field(200), k=3).stages
    for square, solved in zip(stages.squares, stages.solved, strict=True):
        own = scenario(stages.snapping.grid_points[square.grid_points], reach=1.1, area=square.piece)
        assert all(covers(own, cover) for cover in solved.solution.covers)
    for index, partition in enumerate(stages.partitions):
        assert sum(stages.squares[it].piece.area for it in partition.squares) == pytest.approx(
            field(200).area.area
        )
        weakest = stages.solved[stages.weakest_square(index)]
        assert stages.loads.lifetimes[index] == pytest.approx(weakest.solution.lifetime)


def test_identical_squares_are_solved_once():
    calls = []
    result = approximate(field(150), Settings(), lambda *given: calls.append(1) or solve_exact(*given))
    assert (result.stages.k, len(calls)) == (50, 1 + 3 * 4)


def test_a_schedule_can_exist_where_no_cover_does_at_range_1():
    case = load_scenario(CASES / "scenarios" / "pinhole.json")
    assert solve(case).lifetime > solve(case, "exact").lifetime == 0


def test_f_is_measured():
    def half_hearted(problem, budget, goal):
        return replace(solve_exact(problem, budget, Goal(goal.wanted / 2)), stop=Stop.FINISHED)

    stages = approximate(field(150), Settings(delta=0), half_hearted).stages
    assert (stages.f, stages.guarantee) == pytest.approx((0.5, 0.4))
    result = approximate(field(150), Settings(), half_hearted)
    assert result.stages.f == pytest.approx(0.5)
    assert 0.4 < result.stages.guarantee <= result.lifetime / solve(field(150), "exact").lifetime * (1 + 1e-9)


def test_a_hard_square_stops_once_it_outlasts_every_schedule_at_range_1():
    case = field(4000, seed=1, side=4.5)
    result = solve(case, epsilon=0.5, delta=0.3, time_limit=None)
    assert result.stages.f < 0.999
    assert (result.stop, result.stages.guarantee) == ("finished", pytest.approx(0.5))
    supply_at_a_corner = case.batteries[np.hypot(*(case.positions - 0.5).T) <= 1].sum()
    assert result.lifetime >= 0.5 * supply_at_a_corner
    assert verify(case, result).valid


def test_a_time_limit_gives_a_valid_schedule_and_the_factor_proven(clock):
    case = lattice(20)
    result = solve(case, delta=0, epsilon=0.5, time_limit=1000, workers=1)
    assert clock.stopped_at(1000)
    assert result.stop == "time limit"
    assert result.lifetime > 0
    assert 0 < result.stages.f < 1
    assert verify(case, result).valid


@pytest.mark.parametrize("method", ["paper", "exact"])
def test_cancelling_before_the_start_gives_an_empty_schedule(method):
    cancel = threading.Event()
    cancel.set()
    result = solve(field(150), method, cancel=cancel)
    assert (result.lifetime, result.stop) == (0, "cancelled")


def test_the_number_of_squares_falls_with_k_squared():
    case = field(3000)
    for k in (3, 6):
        stages = solve(case, k=k).stages
        whole = [it for it in stages.partitions[0].squares if stages.squares[it].piece.area == k * k]
        assert 0 < len(whole) <= math.sqrt(27) * 3000 / (2 * k * k)


def test_far_apart_parts_cost_no_more_than_near_ones():
    area = shapely.MultiPolygon([shapely.box(0, 0, 0.5, 0.5), shapely.box(1e6, 1e6, 1e6 + 0.5, 1e6 + 0.5)])
    case = scenario([[0.2, 0.2], [1e6 + 0.2, 1e6 + 0.2]], area=area)
    result = solve(case, k=3, scaling="tight")
    assert result.lifetime == pytest.approx(1)
    assert verify(case, result).valid


@pytest.mark.parametrize(
    ("setting", "complaint"),
    [
        ({"epsilon": 0}, "ε"),
        ({"epsilon": math.nan}, "ε"),
        ({"epsilon": 1e-9}, "partitions"),
        ({"delta": 1.5}, "δ"),
        ({"delta": 1e-12}, "δ"),
        ({"k": 2}, "at least 3"),
        ({"scaling": "loose"}, "Unknown scaling"),
        ({"method": "magic"}, "Unknown method"),
        ({"time_limit": 0}, "time limit"),
        ({"workers": 0}, "workers"),
    ],
)
def test_bad_settings(setting, complaint):
    with pytest.raises(InputError, match=complaint):
        solve(field(20), **setting)
