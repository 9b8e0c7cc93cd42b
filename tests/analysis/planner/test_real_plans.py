"""Plans for real hardware, against sensors on one spot, whose best schedule can be worked out."""

from dataclasses import replace

import pytest

from snlp_core import verify
from snlp_core.analysis.decisions.advice import advise
from snlp_core.analysis.decisions.ways_out import FIRST_ANSWER, Idea, first_answer, try_idea
from snlp_core.analysis.planner.failures import intact, real_loss
from snlp_core.analysis.planner.hardware import SensorLife, solved_with_hardware
from snlp_core.analysis.planner.plans import NoPlanReason, PlacementOptions, plan_for_count, plan_for_lifetime
from snlp_core.model.hardware import Costs, Hardware
from snlp_core.runtime.budget import UNLIMITED
from snlp_core.wording.plans import proposal_note
from tests.support import SHAPES, scenario, with_sensors

ALL_THREE = Hardware(sleep=0.1, reserve=0.2, warm_up=0.5)


def on_one_spot(hardware, batteries=(10,)):
    places = [(0, 0)] * len(batteries)
    return scenario(places, batteries, targets=[(0, 0.5)], hardware=hardware, costs=Costs(sensor=5))


def in_turn(count, hardware):
    """How long so many sensors with a battery of 10 watch one after another."""
    usable = 10 * (1 - hardware.reserve)
    time = usable
    for _ in range(count - 1):
        time += usable - hardware.warm_up - hardware.sleep * time
    return time


def fewest(case, lifetime, **options):
    return plan_for_lifetime(case, lifetime, PlacementOptions(**options), UNLIMITED)


@pytest.mark.parametrize(
    "hardware", [Hardware(reserve=0.2), Hardware(sleep=0.1), Hardware(warm_up=3), ALL_THREE]
)
@pytest.mark.parametrize("lifetime", [20, 45])
def test_it_adds_just_enough_and_proves_no_more_than_is_true(hardware, lifetime):
    case = on_one_spot(hardware)
    needed = next(added for added in range(99) if in_turn(1 + added, hardware) >= lifetime)
    found = fewest(case, lifetime)
    assert 0 < found.least <= found.added == needed
    assert found.result.lifetime >= lifetime
    assert verify(found.scenario, found.result).valid
    assert (found.scenario.hardware, found.scenario.costs) == (hardware, case.costs)
    assert set(found.scenario.batteries) == {10}
    assert found.is_fewest or case.has_overheads


@pytest.mark.parametrize("hardware", [Hardware(reserve=0.2), ALL_THREE])
def test_a_count_lasts_as_long_as_the_hardware_allows(hardware):
    found = plan_for_count(on_one_spot(hardware), 3, PlacementOptions(), UNLIMITED)
    assert found.result.lifetime == pytest.approx(in_turn(4, hardware))
    assert found.given_lifetime == pytest.approx(8)
    assert found.is_longest == (hardware != ALL_THREE)


@pytest.mark.parametrize("count", [1, 2, 7])
@pytest.mark.parametrize("hardware", [Hardware(warm_up=3), ALL_THREE])
def test_the_first_ideal_goal_is_the_battery_of_those_who_take_turns(hardware, count):
    new = SensorLife.of_new(on_one_spot(hardware), 10)
    assert new.ideal_time(in_turn(count, hardware)) == pytest.approx(count * new.usable)


@pytest.mark.parametrize(
    ("hardware", "battery", "lifetime", "ceiling", "words"),
    [
        (Hardware(sleep=0.1), 10, 100, 100, "Even asleep, a new sensor is flat after 100"),
        (ALL_THREE, 10, 80, 75, "too little left to wake after 75"),
        (Hardware(warm_up=6), 5, 12, None, ""),
        (Hardware(warm_up=6), 5, 16, 15, "cannot pay the warm-up of 6"),
    ],
)
def test_a_goal_is_refused_just_when_nobody_can_be_awake_so_late(hardware, battery, lifetime, ceiling, words):
    found = fewest(on_one_spot(hardware), lifetime, battery=battery)
    assert found.ceiling == (ceiling and pytest.approx(ceiling))
    assert (found.reason == NoPlanReason.FLAT_TOO_SOON) == bool(ceiling)
    assert words in proposal_note(found)


def test_a_large_given_battery_outlasts_what_new_sensors_can():
    found = fewest(on_one_spot(Hardware(sleep=0.2), [100]), 105, battery=10)
    assert found.added == 1
    assert found.result.lifetime == pytest.approx(108)


def test_new_sensors_sleep_as_the_given_ones_do():
    found = fewest(with_sensors(on_one_spot(Hardware()), sleep=0.1), 25)
    assert found.scenario.sleep_drains.tolist() == [0.1] * 3


@pytest.mark.parametrize("options", [{"view": 120}, {"candidates": [(0.5, 0.5), (0.2, 0.2)]}])
def test_cameras_and_candidates_on_an_empty_site(options):
    case = scenario([], area=SHAPES["square"], reach=1.5, hardware=ALL_THREE)
    found = fewest(case, 15, battery=10, **options)
    assert found.least <= found.added
    assert found.result.lifetime >= 15
    assert verify(found.scenario, found.result).valid


def test_a_loss_is_solved_with_the_hardware_and_ranked_without_sleep():
    case = on_one_spot(ALL_THREE, [10, 10, 10])
    loss = real_loss(case, solved_with_hardware(case, UNLIMITED), 1, UNLIMITED)
    assert loss.lifetime == pytest.approx(in_turn(2, ALL_THREE))
    assert intact(case, UNLIMITED).trial.lifetime == pytest.approx(24)
    assert intact(replace(case, hardware=Hardware()), UNLIMITED).trial.lifetime == pytest.approx(30)


def test_the_way_out_and_the_advice_add_one_real_sensor():
    case = on_one_spot(ALL_THREE, [10, 10])
    way = try_idea(first_answer(case, UNLIMITED), Idea("sensors"), UNLIMITED)
    advice = advise(case, FIRST_ANSWER, UNLIMITED)
    assert [way.study.result.lifetime, advice.lifetime] == pytest.approx([in_turn(3, ALL_THREE)] * 2)
    assert advice.supply == pytest.approx(16)
