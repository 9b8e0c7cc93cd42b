"""Exact footprints: against the definition, against known areas, and where things coincide."""

import math
from dataclasses import replace

import numpy as np
import pytest
import shapely
from shapely import LineString, box

from snlp_core import make_scenario
from snlp_core.geometry.frame import Frame, scenario_coverage, scenario_faces
from snlp_core.runtime.kernels import interpreted
from tests.real_sensors import mixed, sees
from tests.support import subsets

HOUSE = box(1, -1, 3, 1)


def seen(targets, at=(0, 0), reach=10, **models):
    case = make_scenario([at], range=reach, targets=targets, **models)
    return scenario_coverage(case).matrix.toarray().ravel().tolist()


def areas_by_watchers(case):
    faces = scenario_faces(case)
    return np.bincount(np.diff(faces.matrix.indptr), faces.areas) * case.largest_range**2


@pytest.mark.parametrize("seed", range(40))
def test_footprints_agree_with_the_definition(seed):
    case = replace(mixed(seed), target_heights=None)
    frame, places = Frame.of(case), np.random.default_rng([seed, 1]).uniform(-0.5, 2.5, (25, 2))
    found = frame.discs_of(case).seeing(frame.inward(places)).toarray()
    assert found.tolist() == [[sees(case, sensor, place) for sensor in range(6)] for place in places]


@pytest.mark.parametrize("heading", [0, 360, -360, 720])
def test_a_view_across_north_with_its_edges(heading):
    targets = [(0, 1), (1, 1), (-1, 1), (0, 0), (1.001, 1), (-1.001, 1), (0, -1e-3)]
    assert seen(targets, heading=heading, view=90) == [True] * 4 + [False] * 3


def test_headings_run_clockwise():
    assert seen([(1, 0), (0, 1), (-1, 0)], heading=90, view=10) == [True, False, False]


@pytest.mark.parametrize(
    ("at", "hidden"),
    [((1, 0), [2, 3, 4]), ((1 + 1e-7, 0), [2, 3, 4]), ((1, 1), [2, 4]), ((3, 1), [0, 1, 4])],
    ids=["on a wall", "a hair inside it", "at a corner", "at another"],
)
def test_a_sensor_on_a_building_sees_outward(at, hidden):
    targets = [(0, 0), (1, -4), (4, 0), (5, 1), (2, -1), (1, 5)]
    assert seen(targets, at, obstacles=HOUSE) == [index not in hidden for index in range(6)]


def test_a_sensor_in_an_inner_corner_sees_only_the_yard():
    court = box(-2, -2, 2, 2) - box(0, 0, 3, 3)
    assert seen([(1, 1), (3, 0), (0, 3), (-3, -3), (3, -1)], obstacles=court) == [True] * 3 + [False] * 2


def test_a_sensor_on_a_thin_wall_sees_both_sides():
    assert seen([(1, 0), (-1, 0), (0, 5)], obstacles=LineString([(0, -1), (0, 1)])) == [True] * 3


def test_nothing_is_seen_from_inside_or_inside():
    with pytest.warns(UserWarning, match="Sensors inside an obstacle see nothing: 1"):
        assert seen([(0, 0), (1, 0)], (2, 0), obstacles=HOUSE) == [False, False]
    with pytest.warns(UserWarning, match="Targets inside an obstacle cannot be seen: 1"):
        assert seen([(1, 0), (1.001, 0)], obstacles=HOUSE) == [True, False]


@pytest.mark.parametrize(
    ("walls", "is_seen"),
    [
        ([[(1, 0), (2, 0)], [(3, 0), (4, 0)]], True),  # seen edge on
        ([[(2, 0), (2, 1)]], True),  # grazed
        ([[(2, -1), (2, 0)], [(2, 0), (2, 1)]], False),  # through their joint
        ([[(2, -1), (2, 0.5)], [(2, -0.5), (2, 1)]], False),  # overlapping
        ([[(2, -1), (2, 0), (3, 0), (3, 1)]], False),  # along a step in a fence
        ([[(1, -1), (3, 1)], [(1, 1), (3, -1)]], False),  # through their crossing
    ],
)
def test_collinear_and_meeting_walls(walls, is_seen):
    assert seen([(5, 0)], obstacles=shapely.MultiLineString(walls)) == [is_seen]


def test_the_area_of_a_sector_less_a_shadow():
    wall = LineString([(-0.5, 0.5), (0.5, 0.5)])
    case = make_scenario([(0, 0)], range=1, heading=0, view=180, obstacles=wall, area=box(-2, -2, 2, 2))
    lit = math.pi / 4 + 0.25
    assert areas_by_watchers(case) == pytest.approx([16 - lit, lit], abs=1e-12)


@pytest.mark.parametrize("cameras", [3, 4, 7])
def test_views_that_abut_on_one_pole_leave_no_gap_and_no_overlap(cameras):
    headings, pole = 11 + np.arange(cameras) * 360 / cameras, [(0.3, 0.4)] * cameras
    case = make_scenario(pole, range=2, heading=headings, view=360 / cameras, area=box(0, 0, 1, 1))
    assert scenario_coverage(case).matrix.sum(axis=1).tolist() == [1] * cameras
    assert areas_by_watchers(case)[1] == pytest.approx(1, abs=1e-12)


@pytest.mark.parametrize("lacking", [1e-2, 1e-3, 1e-4, 4e-5, 2e-5, 1e-5, 1e-6])
def test_a_sliver_between_two_views_never_lets_one_camera_pass_for_both(lacking):
    case = make_scenario(
        [(0, 0)] * 2, range=1.5, heading=[22.5, 67.5 + lacking], view=45, area=box(0, 0, 1, 1)
    )
    matrix = scenario_coverage(case).matrix.toarray()
    assert not matrix.all(axis=0).any()
    assert matrix.any(axis=1).all() == (lacking < 3e-5)


@pytest.mark.parametrize("seed", range(25))
def test_minimal_faces_of_unequal_discs_decide_as_all_their_faces_do(seed):
    random = np.random.default_rng(seed)
    places, ranges = random.uniform(0, 2, (8, 2)), random.uniform(0.5, 2, 8)
    if seed % 2:  # Circles then touch, nest and share centres.
        places, ranges = np.round(places * 2) / 2, np.round(ranges * 2) / 2
    case = make_scenario(places, range=ranges, area=box(0, 0, 2, 2))
    faces = scenario_faces(case)
    few, every = scenario_coverage(case).matrix.toarray(), faces.matrix.toarray()[faces.areas > 1e-9]
    for sensors in subsets(8):
        assert few[:, sensors].sum(axis=1).min() == every[:, sensors].sum(axis=1).min()


def test_the_sweep_is_the_same_uncompiled():
    case = next(it for it in map(mixed, range(99)) if it.has_blind_sides and it.targets is None)
    with interpreted():
        plain = scenario_faces(case)
    assert plain.areas == pytest.approx(scenario_faces(case).areas, abs=1e-12)
    assert plain.areas.sum() * case.largest_range**2 == pytest.approx(case.region.area)


def test_north_is_true_north_far_from_the_middle_of_a_real_map():
    ends = [(8.0, 60.0), (12.0, 60.0)]
    case = make_scenario(ends, range=20e3, heading=0, view=0.2, targets=[(8, 60.1), (12, 60.1)], crs=4326)
    assert abs(case.headings[0] - 1.73) < 0.01
    assert scenario_coverage(case).matrix.toarray().tolist() == [[True, False], [False, True]]


@pytest.mark.parametrize("heading", [90, 270])
@pytest.mark.parametrize("view", [10, 45, 85, 90, 133])
def test_a_place_on_the_seam_between_two_wedges_is_seen_with_no_slack(heading, view):
    case = make_scenario([(0, 0)], range=3, heading=heading, view=view, targets=[(0, 0)])
    ahead = np.array([[0.5 if heading == 90 else -0.5, 0]])
    assert Frame.of(case).discs_of(case).seeing(ahead, slack=0).nnz == 1
