"""The replay, against closed forms and, run by run, against the verifier."""

import math
import threading
from dataclasses import replace
from itertools import pairwise

import numpy as np
import pytest

from snlp_core import InputError, solve, verify
from snlp_core.analysis.planner.trials import with_fixed_region
from snlp_core.analysis.risk.hazards import Hazards
from snlp_core.analysis.risk.replay import Replayer, replay
from snlp_core.errors import OutOfTimeError
from snlp_core.files.stored.samples import load_sample
from snlp_core.model.hardware import Hardware
from snlp_core.model.radio import SINK, Radio
from snlp_core.model.result import Result
from snlp_core.model.schedule import Choices, Schedule
from snlp_core.runtime.budget import Budget
from snlp_core.runtime.stop import Stop
from snlp_core.verifier.batteries import overdrawn_sensors
from snlp_core.verifier.drains import duties_of
from tests.drains import small
from tests.real_sensors import mixed
from tests.support import scenario, with_sensors

RUNS = 2000
ERROR = 0.035  # Three standard deviations of a part of so many runs.


def on_one_spot(batteries, **hardware):
    case = scenario([[0, 0]] * len(batteries), batteries, targets=[[0.5, 0]])
    return replace(case, hardware=Hardware(**hardware))


def result_of(case, schedule):
    return Result.of(case, "mine", schedule, range=case.range, upper_bound=1e9, stop=Stop.FINISHED)


def in_turn(case, covers, durations):
    return result_of(case, Schedule.from_covers([np.array(it) for it in covers], np.array(durations, float)))


def test_one_sensor_whose_battery_varies():
    case = on_one_spot([10])
    risk = replay(case, in_turn(case, [[0]], [9]), Hazards(spread=0.2), RUNS)
    assert risk.whole == pytest.approx(0.75, abs=ERROR)
    assert risk.figures["first_gap"] == {"p05": pytest.approx(8.2, abs=0.06), "p50": 9, "p95": 9}
    assert risk.watched == pytest.approx(1 - 0.25 * 0.5 / 9, abs=0.002)


def test_one_sensor_that_may_fail():
    case = on_one_spot([10])
    risk = replay(case, in_turn(case, [[0]], [10]), Hazards(failures=0.8), RUNS)
    assert risk.whole == pytest.approx(0.2, abs=ERROR)
    assert risk.first_gap(50) == pytest.approx(10 * 0.5 / 0.8, abs=0.45)
    assert risk.watched == pytest.approx(0.6, abs=ERROR)


@pytest.mark.parametrize("count", [2, 4])
def test_sensors_in_turn_must_each_last_their_turn(count):
    case = on_one_spot([1] * count)
    result = in_turn(case, [[it] for it in range(count)], [0.95] * count)
    survives = math.prod(1 - 0.3 * (turn + 1) / count for turn in range(count))
    assert replay(case, result, Hazards(0.1, 0.3), RUNS).whole == pytest.approx(
        0.75**count * survives, abs=ERROR
    )


@pytest.mark.parametrize(("spare", "whole"), [(0, 0.7**2), (1, 1 - 0.3**2)])
def test_the_loss_of_a_spare_watcher_is_no_gap(spare, whole):
    case = replace(on_one_spot([1, 1]), watchers=2)
    risk = replay(case, in_turn(case, [[0, 1]], [1]), Hazards(0, 0.3, spare), RUNS)
    assert risk.whole == pytest.approx(whole, abs=ERROR)


@pytest.mark.parametrize(
    ("batteries", "hardware", "first_gap", "watched"),
    [
        ([2, 1], {}, 3, 1),
        ([2, 1], {"reserve": 0.5}, 3, 1),
        ([2, 1], {"sleep": 0.1}, 1.9, 2.8 / 3),
        ([2, 1], {"warm_up": 0.25}, 1.75, 2.5 / 3),
        ([3, 1], {"warm_up": 1}, 1, 2 / 3),
        ([3, 0.1], {"sleep": 0.5}, 1, 2 / 3),
        ([0, 1], {}, 0, 1 / 3),
    ],
)
def test_an_ideal_timetable_on_real_hardware(batteries, hardware, first_gap, watched):
    case = on_one_spot(batteries, **hardware)
    risk = replay(case, in_turn(case, [[0], [1], [0]], [1, 1, 1]), Hazards(), 1)
    assert (risk.first_gap(50), risk.watched) == pytest.approx((first_gap, watched))
    assert risk.whole == (watched == 1)


def test_a_sensor_can_run_flat_in_its_sleep():
    case = on_one_spot([3, 0.1], sleep=0.5)
    run = Replayer(case, in_turn(case, [[0], [1]], [1, 1])).run(Hazards(), 0, 0)
    assert run.deaths.tolist() == pytest.approx([math.inf, 0.2])


def test_a_dead_relay_cuts_its_watcher_off():
    case = scenario([[2, 0], [1, 0]], [10, 1], reach=0.5, targets=[[2, 0]])
    case = replace(case, radio=Radio(np.array([[0, 0]]), 1, relay=0.5))
    routes = Choices(np.arange(2), np.zeros(2), np.full(2, 8.0), np.array([1, SINK]))
    result = result_of(case, replace(Schedule.from_covers([np.array([0])], np.array([8.0])), routes=routes))
    risk = replay(case, result, Hazards(), 1)
    assert (risk.first_gap(50), risk.watched, risk.places.tolist()) == (2, 0.25, [[2, 0]])


def reporting_at(case, schedule, deaths, time):
    """The options that watch at that time, and whose messages arrive."""
    hops = dict(zip(*schedule.routes.at(time), strict=True)) if schedule.routes else {}

    def arrives(sensor):
        return sensor == SINK or (deaths[sensor] > time and arrives(hops.get(sensor, SINK)))

    options = case.levels.by_option(schedule) if case.levels else schedule
    return np.array([it for it in options.awake_at(time) if arrives(it // len(case.any_levels))], int)


def overdrawn_by(case, duties, schedule, time):
    """Which batteries the verifier finds overdrawn by the duties up to that time."""
    begun = duties._make(column[duties.starts < time] for column in duties)
    return overdrawn_sensors(case, schedule, begun._replace(ends=np.minimum(begun.ends, time)))


@pytest.mark.parametrize("kind", ["real", "levels", "radio", "levels relay"])
def test_each_run_agrees_with_the_verifier(kind):
    seen = []
    for seed in range(24):
        ideal = with_fixed_region(mixed(seed) if kind == "real" else small(seed, kind))
        if not ideal.has_region or not (result := solve(ideal, "exact")).lifetime:
            continue
        assert replay(ideal, result, Hazards(), 1).whole == 1
        case = replace(ideal, hardware=Hardware(sleep=0.05 * (seed % 3), warm_up=0.02 * (seed % 2)))
        schedule = result.schedule
        run = Replayer(case, result).run(Hazards(0.3, 0.2), seed, 0)

        drawn = with_sensors(case, battery=run.batteries)
        duties = duties_of(case, schedule)
        for sensor in np.flatnonzero(~run.has_failed):
            death = min(run.deaths[sensor], schedule.lifetime)
            assert sensor not in overdrawn_by(drawn, duties, schedule, death - 1e-4)
            if run.deaths[sensor] < math.inf:
                next_awake = duties.starts[(duties.sensors == sensor) & (duties.ends > death)].min()
                assert sensor in overdrawn_by(drawn, duties, schedule, max(death, next_awake) + 1e-4)

        seeing = with_sensors(replace(ideal.by_option, radio=None), battery=1)
        times = np.concatenate([duties.starts, duties.ends, run.deaths]).clip(max=schedule.lifetime)
        for start, end in pairwise(np.unique(times.round(7))):
            time = (start + end) / 2
            left = Schedule.all_on(reporting_at(case, schedule, run.deaths, time))
            is_met = len(left.sensors) > 0 and verify(seeing, result_of(seeing, left)).valid
            assert is_met != ((run.gaps.starts <= time) & (time < run.gaps.ends)).any(), (seed, time)
            seen.append(is_met)
    assert min(seen.count(True), seen.count(False)) >= 10


def test_coverage_is_judged_at_the_results_own_range():
    case = load_sample("orchard")
    result = solve(case, "paper", delta=0.6, k=4)
    assert replay(case, result, Hazards(), 1).whole == 1
    with pytest.raises(InputError, match="even if no sensor dies"):
        replay(case, replace(result, range=case.range), Hazards())


def test_the_seed_decides_the_figures():
    case = load_sample("three-sensors")
    result = solve(case, "exact")
    first, again, other = (replay(case, result, Hazards(0.1, 0.1), 50, seed).figures for seed in (1, 1, 2))
    assert first == again != other


def test_it_can_be_cancelled():
    case = on_one_spot([1])
    cancel = threading.Event()
    budget = Budget(cancel=cancel, on_progress=lambda _: cancel.set())
    with pytest.raises(OutOfTimeError):
        replay(case, in_turn(case, [[0]], [1]), Hazards(), budget=budget)
