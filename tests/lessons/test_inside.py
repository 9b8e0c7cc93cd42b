import numpy as np
import pytest

from snlp_core import solve
from snlp_core.analysis.families import field, lattice
from snlp_core.files.stored.samples import load_sample
from snlp_core.geometry.coverage import coverage_of
from snlp_core.geometry.footprints import Discs
from snlp_core.lessons.hardness import puzzle
from snlp_core.lessons.inside import faces, trace
from snlp_core.lessons.one_sensor import K, lone_sensor
from snlp_core.runtime.budget import UNLIMITED
from tests.support import best_lifetime, matrix_covers


def matrix_of(stages, square):
    own, snapping = stages.squares[square], stages.snapping
    return coverage_of(
        own.witness_set, Discs(snapping.grid_points[own.grid_points], snapping.radius)
    ).matrix.toarray()


@pytest.mark.parametrize("case", [load_sample("three-sensors"), field(60), lattice(7)])
def test_the_trace_rises_to_meet_its_bound(case):
    stages = solve(case, delta=0).stages
    steps, matrix = trace(stages, 0, UNLIMITED), matrix_of(stages, 0)
    assert (np.diff([it.lifetime for it in steps]) >= 0).all()
    assert (np.diff([it.bound for it in steps]) <= 0).all()
    assert (steps[-1].lifetime, steps[-1].bound) == pytest.approx((solve(case, "exact").lifetime,) * 2)
    for step in steps[:-1]:
        assert matrix[:, step.cover].any(axis=1).all()
        assert step.prices[step.cover].sum() < 1


def test_the_faces_that_matter_are_the_minimal_ones():
    stages = solve(field(60)).stages
    found, matrix = faces(stages, 0, UNLIMITED), matrix_of(stages, 0).astype(int)
    few = found.rows.toarray().astype(int)
    assert (matrix @ few.T == few.sum(axis=1)).any(axis=1).all()
    assert ((few @ few.T == few.sum(axis=1)) == np.eye(len(few))).all()
    assert 0.8 * len(few) <= found.matters.sum() < found.distinct / 8
    assert sum(it.area for it in found.polygons) == pytest.approx(stages.squares[0].piece.area)


@pytest.mark.parametrize(
    ("x", "y", "delta", "shared_in", "extra"),
    [(5.5, 5.5, 0, 2, 6), (3.5, 6.5, 0, 4, 4), (3, 7, 0.2, 6, 6), (5, 5, 1, 3, 9)],
)
def test_the_lone_sensor(x, y, delta, shared_in, extra):
    uses = lone_sensor(x, y, delta, UNLIMITED)[1].uses_of(0)
    assert ((uses > 1).sum(), uses.sum() - K) == (shared_in, extra)


@pytest.mark.parametrize("seed", range(1, 9))
@pytest.mark.slow
def test_the_hardness_puzzle_against_brute_force(seed):
    instance = puzzle(seed)
    points, prices = instance.scenario.positions, np.random.default_rng(seed).random(7)
    dominating = matrix_covers(np.linalg.norm(points[:, None] - points, axis=2) <= 1)
    assert set(instance.covers) == {
        it for it in dominating if not any(set(other) < set(it) for other in dominating)
    }
    assert sum(instance.durations) == pytest.approx(best_lifetime(dominating, np.ones(7)))
    assert instance.best.prices.sum() == pytest.approx(sum(instance.durations))
    assert prices[instance.cheapest(prices)].sum() == pytest.approx(
        min(prices[list(it)].sum() for it in dominating)
    )
