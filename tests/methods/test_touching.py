"""Obstacles that touch each other, the area's edge and the sensors: the answer is the site's alone."""

import json
from dataclasses import replace

import numpy as np
import pytest
from shapely import LineString, MultiLineString, box

from snlp_core import load_scenario, make_scenario, solve, verify
from snlp_core.analysis.planner.plans import PlacementOptions, plan_for_lifetime
from snlp_core.methods.registry import METHODS
from snlp_core.paper.tilings import Squares
from snlp_core.runtime.budget import UNLIMITED
from tests.real_sensors import brute_force
from tests.support import CASES
from tests.touching import AREAS, KINDS, Writing, scene, writings

ANSWERS = json.loads((CASES / "obstacles" / "answers.json").read_text(encoding="utf-8"))
WRITINGS = list(writings(0))
METRE = 1 / 111_210  # of latitude, at 49° north


def lifetime(case, method="exact", **settings):
    """Of a result that the verifier accepts."""
    result = solve(case, method, time_limit=None, **settings)
    assert verify(case, result).problems == ()
    assert method != "exact" or result.upper_bound == pytest.approx(result.lifetime, abs=1e-5)
    return result.lifetime


def seeds(quick, slow):
    return [*range(quick), *(pytest.param(it, marks=pytest.mark.slow) for it in range(quick, slow))]


@pytest.mark.parametrize("name", ANSWERS)
def test_known_answers(name):
    case = load_scenario(CASES / "obstacles" / f"{name}.json")
    assert lifetime(case) == pytest.approx(ANSWERS[name])


@pytest.mark.parametrize("seed", seeds(5, 35))
def test_the_optimum_is_the_same_however_a_scene_is_written(seed):
    best = lifetime(scene(seed))
    found = {name: lifetime(scene(seed, writing)) for name, writing in writings(seed).items()}
    assert found == pytest.approx(dict.fromkeys(WRITINGS, best), abs=1e-5)


def test_the_scenes_can_be_covered_and_have_sensors_on_corners_and_walls():
    for seed in range(len(KINDS)):
        case = scene(seed)
        on_corners = (case.viewpoints.points[:, None] == case.floor_plan.tails).all(axis=2)
        assert lifetime(case) > 0
        assert on_corners.any() or (case.viewpoints.wall >= 0).any()


@pytest.mark.parametrize("seed", seeds(3, 20))
def test_the_verifier_alone_finds_the_same_optimum(seed):
    for writing in (None, writings(seed)["far from the origin"], writings(seed)["in degrees"]):
        case = scene(seed, writing, sensors=7)
        assert lifetime(case) == pytest.approx(brute_force(case), abs=1e-6)


@pytest.mark.parametrize("name", WRITINGS)
@pytest.mark.parametrize("share", [1, 0.9])
def test_a_room_walled_along_its_whole_outline(name, share):
    """Each camera in a corner sees all of it, and so does the sensor inside. The one outside sees none."""
    writing = writings(1)[name]
    corners = writing.carry(np.array(AREAS["plot"].exterior.coords))
    case = make_scenario(
        [*corners[:4], *writing.carry(np.array([[2, 1], [3, -0.1]]))],
        range=80,
        heading=writing.aim(np.array([315, 225, 135, 45, 0, 0])),
        view=[90] * 4 + [360] * 2,
        area=corners,
        obstacles=LineString(corners),
        share=share,
        crs=writing.crs,
    )
    assert lifetime(case) == pytest.approx(5)


@pytest.mark.parametrize("method", [key for key, method in METHODS.items() if "obstacles" in method.takes])
@pytest.mark.parametrize("name", ["turned", "in degrees"])
def test_every_method_finds_a_valid_schedule(method, name):
    for seed in (1, 2):
        assert (
            0
            < lifetime(scene(seed, writings(seed)[name]), method, epsilon=0.8)
            <= lifetime(scene(seed)) + 1e-6
        )


@pytest.mark.parametrize("seed", [0, *(pytest.param(it, marks=pytest.mark.slow) for it in (1, 4, 6, 11, 30))])
def test_the_paper_s_cuts_may_run_along_walls(seed):
    far_away = Writing(90, place=lambda it: it + np.array([456_000.1, 5_427_000.1]))
    for writing in (far_away, writings(seed)["in degrees"]):
        case = scene(seed, writing, sensors=50, reach=20)
        assert lifetime(case, "paper", k=3) >= 3 / (3 + Squares.extra_uses) * lifetime(case) - 1e-6 > 0


@pytest.mark.slow
@pytest.mark.parametrize("seed", [1, 2, 3, 5])
def test_the_planner_adds_to_such_scenes(seed):
    case = scene(seed, writings(seed)["in degrees"], sensors=5)
    wanted = lifetime(case) + 0.5
    proposal = plan_for_lifetime(case, wanted, PlacementOptions(), UNLIMITED)
    assert proposal.result.lifetime >= wanted * (1 - 1e-6)
    assert verify(proposal.scenario, proposal.result).valid
    assert not case.floor_plan.place(proposal.places).is_indoors.any()


def on_a_map(points):
    """From metres east and north."""
    return np.array(points) * [METRE * 1.5198, METRE] + [8.4, 49]


@pytest.mark.parametrize(("slit", "is_seen"), [(0, False), (0.001, False), (0.01, True)])
def test_a_beam_between_two_corners_needs_the_tolerance_s_width_at_full_range(slit, is_seen):
    walls = MultiLineString([on_a_map([(10, -5), (10, 0)]), on_a_map([(20, slit), (20, 5)])])
    case = make_scenario(
        on_a_map([(0, 0)]), range=100, targets=on_a_map([(40, slit)]), obstacles=walls, crs="EPSG:4326"
    )
    assert lifetime(case) == is_seen


@pytest.mark.parametrize(("depth", "is_seen"), [(0.001, True), (0.03, False)])
def test_the_edge_of_a_shadow_is_only_as_sharp_as_a_real_map(depth, is_seen):
    yard = on_a_map(box(20, -depth, 40, 10).exterior.coords)
    wall = LineString(on_a_map([(10, -5), (10, 0)]))
    for watched in ({"area": yard}, {"targets": yard}):
        open_ground = make_scenario(on_a_map([(0, 0)]), range=100, crs="EPSG:4326", **watched)
        case = make_scenario(on_a_map([(0, 0)]), range=100, obstacles=wall, crs="EPSG:4326", **watched)
        assert lifetime(case) == is_seen
        assert verify(case, solve(open_ground, "exact")).valid == is_seen


def test_a_real_map_adds_nothing_to_the_range():
    """Two discs leave a gap on the yard's edge that is a few millimetres deep."""
    yard = on_a_map(box(0, 0, 60, 40).exterior.coords)
    places, wall = on_a_map([(0, 0), (60, 0)]), LineString(on_a_map([(0, -9), (9, -9)]))
    enough, short = (
        make_scenario(places, range=it, area=yard, obstacles=wall, crs="EPSG:4326") for it in (50.003, 49.997)
    )
    assert (lifetime(enough), lifetime(short)) == (1, 0)
    assert not verify(short, replace(solve(enough, "exact"), range=short.range)).valid
