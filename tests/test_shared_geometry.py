"""GEOS does not let threads share a prepared geometry, so nothing that is kept may be prepared."""

import shapely

from snlp_core import solve
from snlp_core.analysis.decisions import advice
from snlp_core.analysis.families import field
from snlp_core.geometry.scatter import PATTERNS, scatter
from snlp_core.lessons.inside import faces
from snlp_core.runtime.budget import UNLIMITED


def test_a_solve_and_advice_leave_the_snapped_region_unprepared():
    snapping = solve(field(40), k=3).stages.snapping
    assert not shapely.is_prepared(snapping.region)
    assert len(advice._points_near(snapping, snapping.grid_points[0]))
    assert not shapely.is_prepared(snapping.region)


def test_a_look_inside_leaves_the_square_unprepared():
    stages = solve(field(40), k=3).stages
    assert len(faces(stages, 0, UNLIMITED).polygons)
    assert not shapely.is_prepared(stages.squares[0].witness_set.area)


def test_scattering_leaves_the_region_unprepared():
    region = shapely.box(0, 0, 3, 2)
    for pattern in PATTERNS:
        assert len(scatter(pattern, region, 20, seed=0))
        assert not shapely.is_prepared(region)
