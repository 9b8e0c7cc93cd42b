"""Plans for cameras, among walls, on floors and with backup."""

from dataclasses import replace

import numpy as np
import pytest
import shapely
from shapely import box

from snlp_core import load_scenario, make_scenario, solve, verify
from snlp_core.analysis.decisions.advice import advise
from snlp_core.analysis.decisions.ways_out import FIRST_ANSWER
from snlp_core.analysis.planner.directional.visibility import VisibilityTable
from snlp_core.analysis.planner.failures import intact, losses, without
from snlp_core.analysis.planner.plans import NoPlanReason, PlacementOptions, plan_for_count, plan_for_lifetime
from snlp_core.geometry.footprints import Discs
from snlp_core.runtime.budget import UNLIMITED
from snlp_core.wording.plans import proposal_note
from tests.real_sensors import cameras_among_buildings, mixed
from tests.support import CASES


def model(name):
    return load_scenario(CASES / "models" / f"{name}.json")


def checked(proposal):
    given, planned = proposal.given, proposal.scenario
    assert proposal.reached
    assert verify(planned, proposal.result).valid
    assert planned.sensors.take(range(len(given.ids))).content == given.sensors.content
    assert not shapely.contains_xy(given.obstacles.solid, proposal.places).any()
    assert proposal.least <= proposal.added
    assert proposal.result.lifetime >= (proposal.wanted or 0) * (1 - 1e-6)
    return proposal


@pytest.mark.parametrize(("view", "fewest"), [(90, 1), (45, 2)])
@pytest.mark.slow
def test_cameras_are_aimed_from_a_corner(view, fewest):
    yard = make_scenario([], range=1.5, area=box(0, 0, 1, 1))
    proposal = checked(plan_for_lifetime(yard, 1, PlacementOptions(view=view), UNLIMITED))
    assert (proposal.added, proposal.scenario.views.tolist()) == (fewest, [view] * fewest)


@pytest.mark.slow
def test_new_cameras_are_like_the_old_and_stay_out_of_buildings():
    town = cameras_among_buildings(8, 4)
    proposal = checked(plan_for_lifetime(town, 1, PlacementOptions(), UNLIMITED))
    assert set(proposal.scenario.views[8:]) == {np.sort(town.views)[3]}
    assert shapely.intersects_xy(town.area, proposal.places).all()
    assert 0 < proposal.added <= 12


@pytest.mark.parametrize(("name", "fewest"), [("wall", 7), ("two-floors", 4), ("same-spot-watched-twice", 3)])
def test_spares_with_a_proof(name, fewest):
    proposal = checked(plan_for_lifetime(model(name), 5, PlacementOptions(spares=True), UNLIMITED))
    assert (proposal.added, proposal.is_fewest) == (fewest, True)


def test_a_point_a_hair_west_of_north_counts_as_seen():
    candidate = Discs(np.zeros((1, 2)), 1.0)
    table = VisibilityTable(candidate, np.array([360.0]), np.array([[-1e-17, 0.5]]), UNLIMITED)
    assert table.seen_by(table.best_pose(0, np.ones(1))).tolist() == [0]


def test_free_places_on_both_sides_of_a_wall():
    assert checked(plan_for_lifetime(model("wall"), 3, PlacementOptions(), UNLIMITED)).added == 3


def test_a_new_sensor_may_hang_between_two_floors():
    proposal = checked(plan_for_lifetime(model("two-floors"), 5, PlacementOptions(), UNLIMITED))
    assert proposal.added == 4


@pytest.mark.parametrize("seed", range(12))
@pytest.mark.slow
def test_any_mix_gets_a_plan_or_a_reason(seed):
    case = mixed(seed, reach=1.2)
    proposal = plan_for_lifetime(case, solve(case, "exact").lifetime + 0.5, PlacementOptions(), UNLIMITED)
    if (
        case.targets is not None
        and case.floor_plan.place(case.targets).is_indoors.any()
        and not proposal.reached
    ):
        assert proposal.reason == NoPlanReason.OUT_OF_REACH
    else:
        checked(proposal)


def test_a_count_is_spent_in_full():
    proposal = checked(plan_for_count(model("ring-watched-twice"), 4, PlacementOptions(), UNLIMITED))
    assert proposal.added == 4
    assert proposal.result.lifetime >= 2


def test_candidates_indoors_or_behind_a_wall_are_no_help():
    case = model("wall")
    proposal = plan_for_lifetime(case, 3, PlacementOptions(candidates=np.array([[0.5, 0.5]])), UNLIMITED)
    assert (proposal.reason, proposal.gap.x > 1) == (NoPlanReason.OUT_OF_REACH, True)
    indoors = plan_for_lifetime(
        model("pillar"), 3, PlacementOptions(candidates=np.array([[2, 2]])), UNLIMITED
    )
    assert indoors.reason == NoPlanReason.NO_PLACE


def test_under_a_share_it_gives_up_without_claiming_a_proof():
    case = replace(model("wall"), share=0.8)
    proposal = plan_for_lifetime(case, 3, PlacementOptions(candidates=np.array([[0.5, 0.5]])), UNLIMITED)
    assert "stopped helping" in proposal_note(proposal)


def test_advice_aims_its_sensor():
    cameras = {"heading": [0, 180, 180], "view": 30}
    case = make_scenario([(0, 0)] * 3, range=2, targets=[(0, 1), (0, -1)], **cameras)
    advice = advise(case, FIRST_ANSWER, UNLIMITED)
    assert (advice.supply, advice.lifetime, advice.improved.views[-1]) == (1, 2, 30)


def test_losses_with_two_watchers():
    case = model("ring-watched-twice")
    for loss in losses(intact(case, UNLIMITED), range(len(case.ids)), UNLIMITED):
        assert loss.lifetime == pytest.approx(solve(without(case, loss.sensor), "exact").lifetime)
