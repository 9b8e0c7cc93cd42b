"""The verifier counts each battery by itself, and refuses a planted fault of each kind."""

from dataclasses import replace

import numpy as np
import pytest

from snlp_core import solve, verify
from snlp_core.model.radio import SINK, Radio
from snlp_core.model.result import Result
from snlp_core.model.schedule import Choices, Schedule
from snlp_core.runtime.stop import Stop
from snlp_core.verifier.batteries import energy_used
from tests.hardware import left_after_warm_ups, small, spent, with_hardware
from tests.support import scenario

PAIR = scenario([(0, 0), (0, 0)], [2, 3], targets=[(0, 0.5)])


def problems(case, *intervals, **more):
    sensors, starts, ends = map(np.array, zip(*intervals, strict=True))
    schedule = Schedule(float(ends.max()), sensors, starts * 1.0, ends * 1.0, **more)
    result = Result.of(case, "planted", schedule, range=case.range, upper_bound=99, stop=Stop.FINISHED)
    return " ".join(verify(case, result).problems)


@pytest.mark.parametrize(
    ("hardware", "end", "words"),
    [
        ({"sleep": 0.1}, 4.8, "'s1' spends 3.01 (2.81 awake, 0.2 asleep), but its battery holds 3."),
        ({"warm_up": 0.25}, 4.75, "'s1' spends 3.01 (2.76 awake, 0.25 on warm-ups)"),
    ],
)
def test_the_last_moment_is_allowed_and_one_more_is_not(hardware, end, words):
    case = with_hardware(PAIR, **hardware)
    assert not problems(case, (0, 0, 2), (1, 2, end))
    assert words in problems(case, (0, 0, 2), (1, 2, end + 0.01))


def test_the_reserve_may_not_be_spent():
    case = with_hardware(PAIR, reserve=0.5)
    assert not problems(case, (0, 0, 1), (1, 1, 2.5))
    assert "is on for 1.1, but its battery lasts 1 beside its reserve" in problems(
        case, (0, 0, 1.1), (1, 1, 2)
    )


def test_each_spell_costs_a_warm_up_but_not_one_from_time_0_or_one_that_goes_on():
    case = with_hardware(PAIR, warm_up=0.5)
    assert not problems(case, (0, 0, 1), (0, 1, 2), (1, 2, 3), (1, 3, 4.5))
    assert "0.5 on warm-ups" in problems(case, (0, 0, 1), (0, 2, 3), (1, 1, 2))


def test_a_nap_is_paid_for_and_the_sleep_after_the_last_spell_is_not():
    case = with_hardware(PAIR, sleep=0.25)
    assert not problems(case, (0, 0, 2), (1, 2, 4.5))
    assert "(2 awake, 0.25 asleep)" in problems(case, (0, 0, 1), (0, 2, 3), (1, 1, 2))


def test_a_relay_wakes_and_sleeps_like_a_watcher():
    case = scenario([(2, 0), (2, 0), (1, 0)], [9, 9, 0.5], 0.5, targets=[(2, 0)], radio=Radio([(0, 0)], 1.0))
    routes = Choices(np.arange(3), np.array([0, 1, 0.0]), np.array([1, 2, 2.0]), np.array([2, 2, SINK]))
    assert not problems(with_hardware(case, sleep=0.9, warm_up=0.9), (0, 0, 1), (1, 1, 2), routes=routes)
    near = replace(case, radio=Radio([(0, 0)], 2.0))
    late = Choices(np.arange(3), np.array([0, 1, 1.0]), np.array([1, 2, 2.0]), np.array([SINK, 2, SINK]))
    found = problems(with_hardware(near, sleep=0.3, warm_up=0.3), (0, 0, 1), (1, 1, 2), routes=late)
    assert "'s2' spends 0.6 (0.3 asleep, 0.3 on warm-ups)" in found


@pytest.mark.parametrize("seed", range(9))
def test_it_counts_what_the_definition_says(seed):
    case = small(seed)
    schedule = solve(case.ideal, "garg-konemann", epsilon=0.5).schedule
    order, durations = zip(*schedule.covers(), strict=True)
    warm_ups = case.usable_batteries - left_after_warm_ups(case, order)
    assert energy_used(case, schedule, None) == pytest.approx(spent(case, order, durations) + warm_ups)
