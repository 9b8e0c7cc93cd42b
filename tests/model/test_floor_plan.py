"""What touches is settled at one tolerance: 0.01 in these tests."""

import numpy as np
import pytest
import shapely
from shapely import LineString, Polygon, box

from snlp_core.model.floor_plan import NO_WALL, Obstacles, floor_plan
from snlp_core.model.scenario import Scenario
from snlp_core.model.sensors import Sensors
from tests.touching import Writing, scene

TOLERANCE = 0.01
GAPS = [(-0.009, True), (0, True), (1e-13, True), (0.009, True), (0.011, False)]


def plan_of(*obstacles, area=None):
    return floor_plan(shapely.GeometryCollection(obstacles), area, TOLERANCE)


def walls_of(plan):
    return shapely.linestrings(np.stack([plan.tails, plan.heads], axis=1))


@pytest.mark.parametrize(("gap", "touch"), GAPS)
def test_a_house_and_its_annex_become_one(gap, touch):
    plan = plan_of(box(0, 0, 4, 2), box(1, 2 + gap, 2, 3))
    assert len(plan.solid.geoms) == (1 if touch else 2)
    assert plan.solid.area == pytest.approx(9 if touch else 9 - gap)  # The house's wall stays straight.
    assert plan.is_solid.all()
    assert plan.place(np.array([[1.5, 2.0]])).is_indoors.tolist() == [touch]


@pytest.mark.parametrize(("gap", "touch"), GAPS)
def test_no_strip_of_ground_is_left_behind_a_building(gap, touch):
    ground = plan_of(box(1, 1, 2, 2 - gap), area=box(0, 0, 4, 2)).ground
    assert len(ground.geoms[0].interiors) == (0 if touch else 1)


def test_the_area_gives_way_and_only_near_an_obstacle():
    area = Polygon([(0, 0), (0.001, 0), (4, 0), (4, 1.995), (0, 1.995)])
    plan = plan_of(LineString([(-1, 2), (5, 2)]), area=area)
    assert plan.ground.equals(box(0, 0, 4, 2))
    assert [0.001, 0] in shapely.get_coordinates(plan.ground).tolist()
    assert set(plan.tails[:, 1]) | set(plan.heads[:, 1]) == {2}


def test_a_building_thinner_than_the_tolerance_is_a_thin_wall():
    plan = plan_of(box(0, 0, 4, 0.005), area=box(-1, -1, 5, 1))
    assert (plan.is_solid.tolist(), plan.ground.area) == ([False], 12)
    assert walls_of(plan)[0].length == pytest.approx(4, abs=TOLERANCE)


def test_a_courtyard_stays_and_specks_vanish():
    speck = box(1.5, 1.5, 1.501, 1.501)
    plan = plan_of(
        box(0, 0, 3, 3) - box(1, 1, 2, 2), speck, LineString([(1.2, 1.2), (1.201, 1.2)]), Polygon()
    )
    assert (plan.solid.area, len(plan.tails)) == (8, 8)


def test_a_wall_counts_once_and_not_indoors():
    along, twice = LineString([(0, 0), (4, 0)]), LineString([(1, 1), (4, 1), (3, 1)])
    plan = plan_of(box(0, 0, 2, 2), along, twice)
    assert np.bincount(plan.is_solid, shapely.length(walls_of(plan))).tolist() == [4, 8]


def test_corners_closer_than_the_tolerance_do_not_collapse_a_curve():
    pillar = shapely.Point(0, 0).buffer(1, quad_segs=1000)
    assert plan_of(pillar).solid.hausdorff_distance(pillar) < TOLERANCE


def test_a_point_goes_to_a_corner_before_a_wall():
    plan = plan_of(box(0, 0, 2, 2))
    placed = plan.place(np.array([[0.007, 0.001], [1, 0.009], [1, -0.009], [1, 0.011], [1, -0.011]]))
    assert placed.points.tolist() == [[0, 0], [1, 0], [1, 0], [1, 0.011], [1, -0.011]]
    assert (placed.wall != NO_WALL).tolist() == [False, True, True, False, False]
    assert placed.is_indoors.tolist() == [False, False, False, True, False]


def test_the_scenario_keeps_what_it_was_given():
    area, annex, place = box(0, 0, 4, 2), box(1, 1, 2, 2 - 1e-7), [1 + 1e-7, 1.5]
    case = Scenario(sensors=Sensors.of([place]), range=1, area=area, obstacles=Obstacles((annex,), ()))
    assert not case.region.geoms[0].interiors
    assert case.viewpoints.points.tolist() == [[1, 1.5]]
    assert (case.outline, case.obstacles.buildings, case.positions.tolist()) == (area, (annex,), [place])


@pytest.mark.parametrize("seed", range(40))
def test_errors_about_as_large_as_the_tolerance_leave_a_clean_plan(seed):
    exact = scene(seed)
    error = [0.3, 0.7, 1.2, 2.5][seed % 4] * exact.wall_tolerance
    plan = scene(seed, Writing(seed, place=lambda it: it + error * np.sin(977 * it[:, ::-1]))).floor_plan
    walls = walls_of(plan)
    distances = shapely.distance(walls[:, None], shapely.points(np.concatenate([plan.tails, plan.heads])))
    assert shapely.multilinestrings(walls).is_simple
    assert distances[distances > 0].min() > 0.8 * plan.tolerance
    assert plan.ground.is_valid
    assert plan.ground.area == pytest.approx(exact.floor_plan.ground.area, abs=0.2)
    assert plan.solid.area == pytest.approx(exact.obstacles.solid.area, abs=0.2)
