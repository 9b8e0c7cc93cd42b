import numpy as np
import pytest
import shapely

from snlp_core import verify
from snlp_core.lessons.shortcuts import NoExtraRange, OnePartition, OnlyDisjoint
from snlp_core.runtime.budget import UNLIMITED


@pytest.mark.parametrize("kind", [NoExtraRange, OnePartition, OnlyDisjoint])
def test_only_the_shortcut_fails(kind):
    shortcut = kind.solved(UNLIMITED)
    assert shortcut.sound.result.lifetime > 0
    assert verify(shortcut.scenario, shortcut.sound.result).valid
    assert (shortcut.mark(False).right, shortcut.mark(True).right) == (True, False)


def test_the_gap_is_watched_from_the_grid_and_not_from_where_the_sensors_stand():
    shortcut = NoExtraRange.solved(UNLIMITED)
    scenario, snapping, gap = shortcut.scenario, shortcut.snapping, shortcut.simpler.verdict.gap
    awake = shortcut.awake(True)
    places = snapping.frame.outward(snapping.grid_points)[snapping.grid_point_of]
    from_grid, from_sensors = (
        np.hypot(*(points[awake] - [gap.x, gap.y]).T).min() for points in (places, scenario.positions)
    )
    assert from_grid <= scenario.range < from_sensors
    assert shortcut.simpler.drain.max() == pytest.approx(1)
    assert f"{from_sensors:.3g} m from the nearest" in shortcut.mark(True).why


def test_one_partition_overdraws_only_sensors_whose_discs_are_cut():
    shortcut = OnePartition.solved(UNLIMITED)
    scenario, stages, (_, verdict, drain) = shortcut.scenario, shortcut.stages, shortcut.simpler
    squares = stages.partitions[stages.partition_of(shortcut.shift)].squares
    pieces = [stages.snapping.frame.region_outward(stages.squares[square].piece) for square in squares]
    overdrawn = shapely.points(scenario.positions[drain > 1.001])
    assert len(overdrawn) > 0
    assert all(shapely.dwithin(sensor, pieces, scenario.range).sum() > 1 for sensor in overdrawn)
    assert verdict.gap is None
    assert "its battery lasts" in verdict.problems[0]


def test_the_shifts_outlast_one_partition_that_is_shortened_to_fit():
    shortcut = OnePartition.solved(UNLIMITED)
    assert shortcut.sound.result.lifetime > shortcut.simpler.result.lifetime / shortcut.simpler.drain.max()


def test_disjoint_covers_are_valid_and_lose_a_third():
    shortcut = OnlyDisjoint.solved(UNLIMITED)
    assert shortcut.simpler.verdict.valid
    assert shortcut.simpler.result.lifetime == pytest.approx(2 / 3 * shortcut.sound.result.lifetime)
    assert "10 days instead of 15 days: 33% is lost" in shortcut.mark(True).why
