from dataclasses import replace

import numpy as np
import pytest

from snlp_core.model.hardware import Hardware
from snlp_core.model.schedule import Schedule
from snlp_core.verifier.batteries import energy_used
from snlp_core.views.scenes.playback import Lane, spent_by, states_at
from tests.support import scenario

SCHEDULE = Schedule.from_covers([np.array([0]), np.array([2]), np.array([0])], np.array([1.0, 1, 2]))
LANE = Lane("", SCHEDULE, SCHEDULE.lifetime, None, None)
CASE = replace(
    scenario([(0, 0)] * 3, batteries=[5, 5, 4], targets=[(0, 0)]),
    hardware=Hardware(sleep=0.25, reserve=0.25, warm_up=0.5),
)


def test_when_last_awake_a_sensor_has_spent_what_the_verifier_counts():
    counted = energy_used(CASE, SCHEDULE, None)
    assert [spent_by(LANE, CASE, 4)[0], spent_by(LANE, CASE, 2)[2]] == pytest.approx(counted[[0, 2]])


def test_sleepers_drain_and_a_battery_is_empty_at_its_reserve():
    assert spent_by(LANE, CASE, 0.5).tolist() == [0.5, 0.125, 0.125]
    assert states_at(LANE, CASE, 1.5).tolist() == ["asleep", "asleep", "watching"]
    assert states_at(LANE, CASE, 4).tolist() == ["empty", "asleep", "asleep"]
