"""The verifier works out every drain itself, and refuses each planted fault."""

import json

import pytest

from snlp_core import make_scenario, verify
from snlp_core.files.step1_source.source import Source
from snlp_core.files.stored.result_file import read_result

RADIO = {"sinks": [(0, 0), (9, 9)], "range": 2, "send": 0.1, "receive": 0.2, "amplifier": 0.4, "relay": 0.5}
LEVELS = [(1, 1), (0.5, 0.25)]
PLACES = {"a": (3, 0), "b": (2, 0), "c": (1, 0), "d": (3, 1)}
SOUND = {
    "on": {"a": [[0, 2]], "d": [[0, 1]]},
    "levels": {"a": [[0, 1, 1], [1, 2, 0]], "d": [[0, 1, 0]]},
    "routes": {"a": [[0, 2, "b"]], "b": [[0, 1, "c"], [1, 2, None]], "c": [[0, 1, None]], "d": [[0, 1, "a"]]},
}
# A hop of length 1 costs 0.2, and one of length 2 costs 0.5.
SPENT = [0.25 + 0.6 + 1 + 0.2, 0.5 + 0.8 + 0.5 + 0.7, 0.5 + 0.8, 1 + 0.2]


def judged(batteries=SPENT, levels=LEVELS, radio=RADIO, **changes):
    case = make_scenario(
        list(PLACES.values()),
        range=1,
        batteries=batteries,
        ids=PLACES,
        targets=[(3, 0.8)],
        levels=levels,
        radio=radio,
    )
    parts = {key: own | changes.pop(f"{key}_of", {}) for key, own in SOUND.items()}
    document = {"format": "snlp-result", "version": 2, "lifetime": 2, "range": 1, "upper_bound": 2}
    return verify(case, read_result(Source("result", json.dumps(document | parts | changes).encode()))[0])


def test_drains_worked_out_by_hand():
    verdict = judged()
    assert verdict.problems == ()
    assert verdict.duties.spent(4) == pytest.approx(SPENT)
    assert verdict.duties.at(0.5).messages.tolist() == [2, 2, 2, 1]


@pytest.mark.parametrize("sensor", range(4))
def test_each_battery_is_needed_in_full(sensor):
    batteries = [spent * (1 - 1e-4 * (index == sensor)) for index, spent in enumerate(SPENT)]
    (problem,) = judged(batteries).problems
    assert problem.startswith(f"Sensor {'abcd'[sensor]!r} spends")


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"routes_of": {"c": [[0, 1, "b"]]}}, "At time 0 the routes run in a loop through 'b'"),
        ({"routes_of": {"c": [[0, 2, "c"]]}}, "in a loop through 'c'"),
        ({"routes_of": {"c": [[0, 1, None], [1, 2, "c"]]}}, "At time 1 the routes run in a loop"),
        ({"routes_of": {"d": [[0, 1, "c"]]}}, "the hop from 'd' to 'c' is too long"),
        ({"routes_of": {"a": [[0, 2, None]]}}, "the hop from 'a' to the nearest sink is too long"),
        ({"routes_of": {"c": [[0, 0.9, None]]}}, "At time 0.9 sensor 'b' sends to 'c', which is asleep"),
        ({"routes_of": {"d": []}}, "'d' watches, but has no route"),
        ({"routes": None}, "'a' watches, but has no route"),
        ({"routes_of": {"c": [[0, 1, None], [0.5, 1, None]]}}, "'c' has two next hops"),
        ({"routes_of": {"c": [[0, 1, "e"]]}}, "uses sensor 'e', which the scenario lacks"),
        ({"routes_of": {"c": [[0, 2, None]]}}, "Sensor 'c' spends 1.8"),
        ({"levels_of": {"a": [[0, 2, 1]]}}, "At time 1 the point (3, 0.8) is not watched"),
        ({"levels_of": {"a": [[0, 2, 0]]}}, "Sensor 'a' spends 2.8"),
        ({"levels_of": {"a": [[0, 1.5, 1], [1, 2, 0]]}}, "'a' has two levels"),
        ({"levels_of": {"a": [[1, 2, 0]]}}, "'a' is on with no level"),
        ({"levels_of": {"c": [[0, 1, 0]]}}, "'c' has a level while it is not on"),
        ({"levels_of": {"d": [[0, 1, 2]]}}, "'d' takes level 2, but they go from 0 to 1"),
        ({"version": 1}, "is on with no level"),
        ({"levels": None}, "has levels, but the scenario has none"),
        ({"radio": None}, "has routes, but the scenario has no radio"),
        ({"slot": 2}, "which is no multiple of the slot"),
    ],
)
def test_a_planted_fault_is_refused(changes, words):
    assert words in " ".join(judged(**changes).problems)
