import numpy as np
import pytest
import shapely

from snlp_core import InputError
from snlp_core.geometry.outline import CROSSES_ITSELF, area_from_rings
from snlp_core.geometry.scatter import PATTERNS, scatter
from tests.support import SHAPES


def ring(west, south, east, north):
    return shapely.get_coordinates(shapely.box(west, south, east, north))


def test_a_star_keeps_its_middle():
    angles = np.arange(5) * 4 * np.pi / 5
    area, notes = area_from_rings([[np.column_stack([np.sin(angles), np.cos(angles)])]])
    assert area.contains(shapely.Point(0, 0))
    assert notes == [CROSSES_ITSELF]


def test_parts_are_joined_and_holes_are_cut():
    area, notes = area_from_rings(
        [[ring(0, 0, 4, 4), ring(1, 1, 2, 2), ring(3, -1, 4, 1)], [ring(3, 3, 5, 5)]]
    )
    assert (area.area, notes) == (16 - 1 - 1 + 3, [])


@pytest.mark.parametrize(("hole", "size"), [(ring(5, 5, 6, 6), 2), (ring(-1, -1, 2, 2), 8)])
def test_a_misplaced_hole_loses_no_ground(hole, size):
    area, notes = area_from_rings([[ring(0, 0, 1, 1), hole]])
    assert (area.area, len(notes)) == (size, 1)


def test_corners_on_one_line_are_refused():
    with pytest.raises(InputError, match="encloses no ground"):
        area_from_rings([[np.array([[0.0, 0], [1, 1], [2, 2]])]])


def test_a_hopeless_tangle_is_refused():
    with pytest.raises(InputError, match="crosses itself"):
        area_from_rings([[np.random.default_rng(0).random((5000, 2))]])


@pytest.mark.parametrize("pattern", PATTERNS)
def test_scattering_is_seeded_and_stays_in_the_region(pattern):
    points = scatter(pattern, SHAPES["holed"], 200, seed=1)
    assert 170 <= len(points) <= 230
    assert shapely.dwithin(SHAPES["holed"], shapely.points(points), 0.01).all()
    assert (points == scatter(pattern, SHAPES["holed"], 200, seed=1)).all()
    assert points[0].tolist() != scatter(pattern, SHAPES["holed"], 200, seed=2)[0].tolist()
