"""Builders, awkward shapes and brute force, shared by all tests."""

import itertools
import os
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest
import shapely
from hypothesis import strategies as st
from scipy.optimize import linprog

from snlp_core.files.step1_source.source import Source
from snlp_core.files.step2_formats.registry import open_file
from snlp_core.files.step3_schema.options import ReadOptions, Role
from snlp_core.files.step4_scenario.site import Given, read_site
from snlp_core.model.scenario import Scenario
from snlp_core.model.schedule import Schedule
from snlp_core.model.sensors import Sensors
from snlp_core.verifier.farthest import farthest_point
from snlp_core.verifier.verdict import is_enough
from snlp_core.verifier.watched_share import share_reached

ROOT = Path(__file__).parent.parent
CASES = ROOT / "tests" / "cases"
REAL_DATA = Path(os.environ.get("SNLP_TEST_DATA", ROOT.parent / "shared" / "data"))
needs_real_data = pytest.mark.skipif(not REAL_DATA.is_dir(), reason="SNLP_TEST_DATA names no folder")

SHAPES = {
    "square": shapely.box(0, 0, 1, 1),
    "triangle": shapely.Polygon([(0, 0), (1, 0.1), (0.3, 1)]),
    "concave": shapely.Polygon([(0, 0), (1, 0), (1, 1), (0.5, 0.3), (0, 1)]),
    "holed": shapely.box(0, 0, 1, 1).difference(shapely.box(0.25, 0.25, 0.75, 0.75)),
    "two parts": shapely.MultiPolygon([shapely.box(0, 0, 0.3, 1), shapely.box(0.7, 0.2, 1, 0.6)]),
    "sliver": shapely.Polygon([(0, 0), (1, 1), (1, 0.999)]),
    "round": shapely.Point(0.5, 0.5).buffer(0.5, quad_segs=40),
}


def scenario(positions, batteries=1, reach=1.0, **watched):
    ids = tuple(f"s{number}" for number in range(len(positions)))
    return Scenario(sensors=Sensors.of(positions, ids, battery=batteries), range=reach, **watched)


def with_sensors(case, **changes):
    """The same scenario with other `ids`, `positions` or `battery`."""
    columns = {"ids": case.ids, "positions": case.positions, **case.sensors.columns}
    return replace(case, sensors=Sensors.of(**columns | changes))


@st.composite
def scenarios(draw, sensors=(3, 7), side=(0.6, 1.8)):
    """Any shape or targets. Half are rounded to a coarse grid, where degenerate cases are the rule."""
    random = np.random.default_rng(draw(st.integers(0, 2**32)))
    count, width = draw(st.integers(*sensors)), round(random.uniform(*side), 1)
    kind, on_grid = draw(st.sampled_from([*SHAPES, "targets"])), draw(st.booleans())
    positions, targets = random.uniform(-0.1, width + 0.1, (count, 2)), random.uniform(0, width, (count, 2))
    if on_grid:
        positions, targets = np.round(positions * 5) / 5, np.round(targets * 5) / 5
    batteries = random.choice([0, 0.5, 1, 1, 1, 1, 2.25], count)
    if kind == "targets":
        return scenario(positions, batteries, targets=targets)
    return scenario(positions, batteries, area=shapely.transform(SHAPES[kind], lambda it: it * width))


def covers(case, sensors):
    """By the verifier's Voronoi geometry, which shares nothing with the solver's."""
    sensors = np.array(sensors, int)
    awake = Schedule(1.0, sensors, np.zeros(len(sensors)), np.ones(len(sensors)))
    return farthest_point(case.region, case.positions, awake, case.range).distance <= case.range * (1 + 1e-9)


def subsets(count):
    return [it for size in range(1, count + 1) for it in itertools.combinations(range(count), size)]


def best_lifetime(every_cover, batteries):
    if not every_cover:
        return 0.0
    uses = np.array([np.isin(np.arange(len(batteries)), cover) for cover in every_cover], float).T
    return -linprog(-np.ones(len(every_cover)), A_ub=uses, b_ub=batteries).fun


def matrix_covers(matrix):
    return [it for it in subsets(matrix.shape[1]) if matrix[:, it].any(axis=1).all()]


def random_matrix(seed, rows=8, sensors=8, density=0.4):
    random = np.random.default_rng(seed)
    matrix = random.random((rows, sensors)) < density
    matrix[np.arange(rows), random.integers(sensors, size=rows)] = True
    return matrix, random.choice([1.0, 1.0, 1.0, 2.0, 0.7], sensors)


def assert_valid_plan(found, matrix, batteries):
    spent = np.zeros(len(batteries))
    for cover, duration in zip(found.covers, found.durations, strict=True):
        assert duration > 0
        assert len(set(cover)) == len(cover)
        assert (matrix[:, cover].sum(axis=1) > 0).all()
        spent[cover] += duration
    assert (spent <= np.asarray(batteries) * (1 + 1e-9)).all()
    assert found.lifetime == pytest.approx(sum(found.durations))
    assert found.lifetime <= found.upper_bound


def read_matrix(name):
    lines = (REAL_DATA / "matrix" / name).read_text(encoding="utf-8").splitlines()
    matrix = np.zeros((int(lines[1]), int(lines[0])), bool)
    for sensor in range(matrix.shape[1]):
        matrix[np.array(lines[3 + sensor].split(), int) - 1, sensor] = True
    return matrix, np.array(lines[2].split(), float)


def with_awkward_names(case):
    """Every text that a user can choose is markup. If any of it runs, it sets `window.ran`."""
    markup = "<img src=x onerror=window.ran=1>"
    ids = (markup, "</script><script>window.ran=1</script>", "**[a](b)** $x$ :red[c]", *case.ids[3:])
    return replace(
        with_sensors(case, ids=ids),
        name=markup,
        description=markup + " $title ![](x)",
        time_unit=markup,
        length_unit="*<b>m</b>*",
    )


def watched_share(case, sensors):
    """By the verifier's Voronoi cells, which share nothing with the solver's faces."""
    return share_reached(case, np.array(sensors, int), case.range)


def partial_covers(case):
    return [it for it in subsets(len(case.ids)) if is_enough(case, watched_share(case, it))]


def real_file(name, role, **answers):
    return Given(open_file(Source.at(REAL_DATA / name)), role, ReadOptions(**answers))


def real_site(sensors, area, reach, crs=None, targets=None):
    """From the real data, with batteries of 1."""
    watched = real_file(area or targets, Role.AREA if area else Role.TARGETS) if area or targets else None
    return read_site(real_file(sensors, Role.SENSORS), watched, reach, crs).scenario
