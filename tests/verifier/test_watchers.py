"""A planted fault for each model: a schedule that is valid without it, and must fail with it."""

import math
from dataclasses import replace

import numpy as np
import pytest
from shapely import LineString, box

from snlp_core import make_scenario, solve, verify
from snlp_core.geometry.frame import scenario_faces
from snlp_core.model.schedule import Schedule
from snlp_core.verifier.farthest import discs_cover
from snlp_core.verifier.watched_share import share_reached
from snlp_core.verifier.watchers import count_watchers
from tests.real_sensors import mixed

WATCHED = {"an area": {"area": box(1, -0.5, 2, 0.5)}, "targets": {"targets": [(2, 0.5), (1, -0.5), (2, 0)]}}
FAR_CORNER, HALF_VIEW = math.hypot(2, 0.5), math.degrees(math.atan(0.5))
HAIR = 1e-4
# Each pair holds what is just enough, and what is a hair too little.
FAULTS = {
    "range": [{"range": [FAR_CORNER + it, 3]} for it in (0, -HAIR)],
    "view": [{"heading": 90, "view": 2 * HALF_VIEW - it} for it in (0, 100 * HAIR)],
    "heading": [{"heading": 90 - it, "view": 2 * HALF_VIEW} for it in (0, 100 * HAIR)],
    "wall": [{"obstacles": LineString([(0.5, -1), (0.5, it - 0.25)])} for it in (0, HAIR)],
    "building": [{"obstacles": box(0.25, -1, 0.5, it - 0.25)} for it in (0, HAIR)],
    "watchers": [{"watchers": 1}, {"watchers": 2}],
}


def two_sensors(**models):
    return make_scenario([(0, 0), (0, 0)], **{"range": 3} | models)


@pytest.mark.parametrize("share", [1, 1 - 1e-12])
@pytest.mark.parametrize("watched", WATCHED)
@pytest.mark.parametrize("model", FAULTS)
def test_it_refuses_a_hair_too_little(model, watched, share):
    in_turn = solve(two_sensors(**WATCHED[watched]), "exact")
    assert in_turn.lifetime == 2
    enough, short = (two_sensors(**WATCHED[watched], **it, share=share) for it in FAULTS[model])
    assert verify(enough, in_turn).valid
    if share == 1 or watched == "targets" or model == "watchers":  # The other slivers have next to no area.
        verdict = verify(short, in_turn)
        assert not verdict.valid
        assert "not watched" in verdict.problems[0]
        assert 1 <= verdict.gap.x <= 2


def test_it_refuses_a_target_on_another_floor():
    flat = two_sensors(targets=[(3, 0)])
    in_turn = solve(flat, "exact")
    assert verify(two_sensors(targets=[(3, 0, 5)], z=5, dimensions=3), in_turn).valid
    assert not verify(two_sensors(targets=[(3, 0, 5)], z=[5, 5.01], dimensions=3), in_turn).valid


def test_it_finds_a_shadow_that_touches_no_outline():
    corners, pillar = [(0, 0), (4, 0)], LineString([(1.9, 1), (2.1, 1)])
    open_ground = make_scenario(corners, range=6, area=box(0, 0, 4, 4))
    both = solve(open_ground, "always-on")
    verdict = verify(make_scenario(corners, range=6, area=box(0, 0, 4, 4), obstacles=pillar), both)
    assert (verdict.gap.x, verdict.gap.y) == pytest.approx((2, 1.02), abs=0.1)


def test_it_names_the_moment_and_the_count():
    case = make_scenario([(0, 0)] * 3, range=2, batteries=[1, 2, 3], area=box(0, 0, 1, 1))
    verdict = verify(replace(case, watchers=2), solve(case, "always-on"))
    assert verdict.gap.time == 2
    assert "needs 2 watchers, and has 1" in verdict.problems[0]


def test_a_wider_result_range_stretches_each_sensor_s_own():
    case = make_scenario([(0, 0), (9, 0)], range=[1, 2], targets=[(1.5, 0), (6, 0)])
    result = solve(case.stretched_to(3), "exact")
    assert verify(case, result).valid
    assert not verify(case, replace(result, range=2.999)).valid


@pytest.mark.parametrize("seed", range(40))
def test_its_share_agrees_with_the_solver_s_faces(seed):
    case = mixed(seed + 1000, sensors=9, reach=1.2)
    case = replace(case, targets=None, target_heights=None, area=case.area or box(0, 0, 2, 2))
    faces = scenario_faces(case)
    watched = faces.areas[np.diff(faces.matrix.indptr) >= case.watchers].sum() / faces.areas.sum()
    # It gives every rim the tolerance, which counts for more on a sliver of ground.
    slack = 2e-5 * case.region.length / case.region.area
    assert share_reached(case, np.arange(9), case.range) == pytest.approx(watched, abs=slack)


@pytest.mark.parametrize("seed", range(12))
def test_the_power_diagram_and_the_rims_agree_on_the_least_ranges_that_cover(seed):
    random = np.random.default_rng(seed)
    centres = np.repeat(random.uniform(0, 4, (20, 2)), 2, axis=0)  # Pairs at one place, as with levels.
    area = box(0, 0, 4, 4).difference(box(1, 1, 2, 3))
    case = make_scenario(centres, range=random.uniform(0.3, 1.5, 40), area=area)
    schedule = Schedule.from_covers([np.sort(random.permutation(40)[:15]) for _ in range(3)], np.ones(3))
    short, enough = 0.1, 20.0
    while enough > short * (1 + HAIR):
        stretch = (short + enough) / 2
        covers = discs_cover(case.region, case.positions, case.ranges * stretch, schedule)
        short, enough = (short, stretch) if covers else (stretch, enough)
    assert count_watchers(case, schedule, case.range * enough).lack is None
    assert count_watchers(case, schedule, case.range * short * (1 - HAIR)).lack is not None
