from dataclasses import replace

import numpy as np
import pytest
import shapely
from hypothesis import given, settings
from scipy.spatial.distance import cdist

from snlp_core import solve
from snlp_core.analysis.families import field
from snlp_core.geometry.frame import scenario_coverage
from snlp_core.geometry.minimal_faces import minimal_face_corners
from snlp_core.geometry.nearby import PointIndex
from tests.support import covers, scenario, scenarios, subsets, with_sensors


@settings(max_examples=120)
@given(scenarios())
def test_a_set_watches_every_row_exactly_when_it_covers(case):
    matrix = scenario_coverage(case).matrix.toarray()
    for sensors in subsets(len(case.ids)):
        assert matrix[:, sensors].any(axis=1).all() == covers(case, sensors)


@settings(max_examples=60)
@given(scenarios(sensors=(60, 120), side=(3, 5)))
@pytest.mark.slow
def test_sets_on_the_brink_of_covering_a_larger_area(case):
    matrix = scenario_coverage(case).matrix.toarray()
    awake = set(range(len(case.ids)))
    for sensor in np.random.default_rng(0).permutation(len(case.ids)):
        rest = sorted(awake - {sensor})
        still_covers = covers(case, rest)
        assert matrix[:, rest].any(axis=1).all() == still_covers
        awake -= {sensor} if still_covers else set()


def test_minimal_faces_are_those_of_the_plain_arrangement():
    centres = np.random.default_rng(1).uniform(0, 4, (70, 2))
    lines = shapely.union_all(shapely.boundary(shapely.buffer(shapely.points(centres), 1, quad_segs=256)))
    inner = shapely.get_coordinates(shapely.point_on_surface(shapely.get_parts(shapely.polygonize([lines]))))
    faces = {frozenset(np.flatnonzero(row)) for row in cdist(inner, centres) < 1}
    minimal = {
        frozenset(np.flatnonzero(row))
        for row in cdist(minimal_face_corners(centres, np.ones(len(centres))), centres) < 1 - 1e-9
    }
    deep = [face for face in faces if len(face) > 12]
    assert len(minimal) < len(faces) / 8
    assert minimal - {frozenset()} <= faces
    assert {face for face in deep if not any(face - {it} in faces for it in face)} <= minimal


def test_minimal_faces_where_crossings_crowd_into_one_direction():
    random = np.random.default_rng(0)
    huddle = np.array([1.3, 0.4]) + random.normal(0, 0.004, (60, 2))
    centres = np.concatenate([huddle, [[0, 0], [0, 1.2], [1.2, 1.4], [0.1, 0.6], [0.6, -0.3], [0.5, 1.5]]])
    case = scenario(centres, area=shapely.box(-0.2, -0.2, 1.4, 1.4))
    matrix, awake = scenario_coverage(case).matrix.toarray(), set(range(66))
    for sensor in random.permutation(66):
        rest = sorted(awake - {sensor})
        assert matrix[:, rest].any(axis=1).all() == covers(case, rest)
        awake -= {sensor} if covers(case, rest) else set()
    assert len(awake) < 10


def test_crossings_too_close_to_order_are_all_kept():
    corners = np.array([[0.6, 0.8], [-0.6, 0.8], [0.6, -0.8], [-0.6, -0.8]])
    assert (np.hypot(*minimal_face_corners(corners, np.ones(len(corners))).T) < 1e-7).any()


def test_the_point_index_agrees_with_all_distances():
    random = np.random.default_rng(2)
    points, queries, radii = (
        random.uniform(-6, 6, (300, 2)),
        random.uniform(-8, 8, (90, 2)),
        random.uniform(0, 4, 90),
    )
    index = PointIndex.of(points)
    assert (index.within(queries, radii).toarray() == (cdist(queries, points) <= radii[:, None])).all()
    in_circle = np.hypot(*(points - [1, -0.5]).T) <= 3
    assert sorted(index.round_box((-1, -2, 3, 1), 0.5)) == np.flatnonzero(in_circle).tolist()


@pytest.mark.parametrize(("beyond", "lifetime"), [(0, 1), (1e-6, 0)])
def test_a_point_at_exactly_the_range_is_covered(beyond, lifetime):
    area = shapely.Polygon([(0, 0), (3, 0), (3, 4)])
    assert solve(scenario([[0, 0]], reach=5 * (1 - beyond), area=area), "exact").lifetime == lifetime


@pytest.mark.parametrize(("angle", "scale", "offset"), [(0.7, 1, 0), (0, 1e-6, 0), (2, 300, 5e6)])
@pytest.mark.parametrize("seed", range(3))
def test_moving_turning_scaling_and_reordering_change_no_optimum(seed, angle, scale, offset):
    case, order = field(50, seed), np.random.default_rng(seed).permutation(50)
    turn = scale * np.array([[np.cos(angle), np.sin(angle)], [-np.sin(angle), np.cos(angle)]])
    moved = replace(
        with_sensors(case, positions=case.positions[order] @ turn + offset, battery=case.batteries[order]),
        area=shapely.transform(case.area, lambda it: it @ turn + offset),
        range=scale,
    )
    assert solve(moved, "exact").lifetime == pytest.approx(solve(case, "exact").lifetime)
