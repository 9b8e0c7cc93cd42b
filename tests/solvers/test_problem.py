"""Rows that need several sensors at once, against a plain count of each row."""

import numpy as np
import pytest
from scipy.sparse import csr_array

from snlp_core.model.levels import Levels
from snlp_core.model.radio import SINK, Links
from snlp_core.solvers.baselines.always_on import dark_times
from snlp_core.solvers.problem import Problem


@pytest.mark.parametrize("depth", [2, 3])
@pytest.mark.parametrize("density", [0.08, 0.7])
def test_each_rows_supply_and_the_time_when_it_goes_dark(depth, density):
    random = np.random.default_rng(depth)
    matrix, batteries = random.random((60, 40)) < density, random.integers(0, 9, 40) / 2
    problem = Problem.of(csr_array(matrix), batteries, watchers=depth)
    for row, supply, dark in zip(matrix, problem.supply, dark_times(problem), strict=True):
        largest_first = [*sorted(batteries[row], reverse=True), *[0] * depth]
        assert dark == largest_first[depth - 1]
        assert supply == pytest.approx(min(sum(largest_first[j:]) / (depth - j) for j in range(depth)))


def test_with_no_sensors_no_row_is_ever_watched_twice():
    problem = Problem.of(csr_array((3, 0), dtype=bool), np.empty(0), watchers=2)
    assert problem.supply.tolist() == dark_times(problem).tolist() == [0, 0, 0]


def test_other_batteries_keep_the_levels_and_the_radio():
    """Sensor 0 watches at either level, and reaches the sink only by way of sensor 1."""
    links = Links(np.array([0, 1]), np.array([1, SINK]), np.array([1.0, 2.0]), np.array([0.5, 0.0]), relay=4)
    matrix = csr_array(np.array([[1, 1, 0, 0]], bool))
    given = Problem.of(matrix, np.array([8.0, 8.0]), levels=Levels.of([(1, 1), (2, 4)]), links=links)
    assert given.batteries.tolist() == [2, 2]
    halved = given.with_batteries(given.batteries / 2)
    assert (halved.sensor_count, halved.option_count, halved.supply.tolist()) == (2, 4, [4])
    cover = halved.energy.routed(np.array([0]), link_of=np.array([0, 1]))
    assert halved.energy.rates(cover).tolist() == [(1 + 1) / 4, (0.5 + 2 + 4) / 4]
    assert given.with_batteries(np.array([2.0, 0.0])).supply.tolist() == [0]
