import re

import numpy as np
import pytest
import shapely

from snlp_core.lessons.exercises import ByHand, CountTheSquares, FindTheBottleneck, MeetTheGuarantee

SEEDS = range(1, 7)


@pytest.mark.parametrize("seed", SEEDS)
def test_a_schedule_by_hand(seed):
    exercise = ByHand.of(seed)
    spells = list(zip(exercise.best.covers, exercise.best.durations, strict=True))
    assert "100% of the optimum" in exercise.mark(spells).why
    cover = spells[0][0]
    assert not exercise.mark([(cover, 2.5)]).right
    assert exercise.mark([(cover, 2.5)]).overdrawn == cover.tolist()
    gap = exercise.mark([(cover[1:], 1)] if len(cover) > 1 else [(np.array([], int), 1)]).gap
    assert np.isclose(exercise.scenario.targets, [gap.x, gap.y]).all(axis=1).any()


def test_a_seed_in_a_link_still_names_its_schedule_by_hand():
    first_sensors = [ByHand.of(seed).scenario.positions[0].tolist() for seed in (1, 2, 3)]
    assert first_sensors == [[0.13, 0.72], [0.56, 1.04], [0.63, 0.52]]


@pytest.mark.parametrize("seed", SEEDS)
def test_only_the_bottleneck_is_right(seed):
    exercise = FindTheBottleneck.of(seed)
    case = exercise.scenario
    supply = (np.linalg.norm(case.targets[:, None] - case.positions, axis=2) <= 1) @ case.batteries
    assert [exercise.mark(it).right for it in range(6)] == (supply == supply.min()).tolist()


def test_counting_squares_against_plain_geometry():
    answers = set()
    for seed in range(1, 16):
        exercise = CountTheSquares.of(seed)
        lines, sensor = exercise.shift + 3 * np.arange(-1, 4), shapely.Point(exercise.scenario.positions[0])
        served = sum(shapely.box(x, y, x + 3, y + 3).distance(sensor) < 1 for x in lines for y in lines)
        assert [it for it in (1, 2, 3, 4) if exercise.mark(it).right] == [served]
        answers.add(served)
    assert answers == {1, 2, 3, 4}


@pytest.mark.parametrize("seed", SEEDS)
def test_meeting_a_guarantee(seed):
    exercise = MeetTheGuarantee.of(seed)
    epsilon, delta = round(1 - exercise.fraction, 4), round(exercise.allowed / exercise.scenario.range - 1, 4)
    assert exercise.solved(epsilon, delta).lifetime >= exercise.fraction * exercise.optimum * (1 - 1e-9)
    for more_epsilon, more_delta, verdict in [
        (0, 0, "Right"),
        (0.01, 0, "ε is too"),
        (0, 0.01, "δ is too"),
        (-0.01, 0, "Safe"),
        (0, -0.01, "Safe"),
    ]:
        assert exercise.mark(exercise.solved(epsilon + more_epsilon, delta + more_delta)).why.startswith(
            verdict
        )


@pytest.mark.parametrize(
    ("epsilon", "delta", "mistakes"),
    [
        (0.25, 0.5, ["ε is too large", "δ is too large"]),
        (0.25, 0.1, ["ε is too large", "A larger δ"]),
        (0.1, 0.5, ["δ is too large", "A larger ε"]),
        (0.1, 0.1, ["Safe", "A larger ε", "A larger δ"]),
    ],
)
def test_both_mistakes_in_a_guarantee_are_named(epsilon, delta, mistakes):
    exercise = MeetTheGuarantee.of(1)  # Its answer is ε = 0.15 and δ = 0.3.
    why = exercise.mark(exercise.solved(epsilon, delta)).why
    assert re.findall("Safe|. is too large|A larger .", why) == mistakes
