import json

import pytest

from snlp_core import load_scenario, max_lifetime, solve, verify
from snlp_core.analysis.reach import find_gap
from snlp_core.files.step3_schema.options import Role
from snlp_core.files.stored.samples import SAMPLES, load_sample
from snlp_core.verifier.verdict import hardest_place
from tests.support import (
    CASES,
    assert_valid_plan,
    needs_real_data,
    read_matrix,
    real_file,
    real_site,
)

ANSWERS = json.loads((CASES / "scenarios" / "answers.json").read_text(encoding="utf-8"))


@pytest.mark.parametrize(("name", "lifetime"), ANSWERS.items())
def test_small_scenarios(name, lifetime):
    case = load_scenario(CASES / "scenarios" / name)
    exact, paper = solve(case, "exact"), solve(case)
    assert exact.lifetime == pytest.approx(lifetime)
    assert exact.upper_bound == pytest.approx(lifetime)
    assert paper.lifetime >= 0.8 * lifetime * (1 - 1e-6)
    assert verify(case, exact).valid
    assert verify(case, paper).valid


def real(sensors, reach, area=None, targets=None):
    return real_site(sensors, area, reach, targets=targets)


INTEL, LONDON = "intel_mote_locs.txt", "london_cycle_hire.geojson"


@needs_real_data
@pytest.mark.parametrize(
    ("files", "reach", "lifetime", "smallest_range"),
    [
        ({"sensors": INTEL}, 10, 3, 8.096),
        ({"sensors": INTEL}, 12, 6, 8.096),
        ({"sensors": INTEL}, 15, 8, 8.096),
        ({"sensors": "chicago_aot_nodes.csv", "area": "chicago_boundary.geojson"}, 20_000, 4, 15_170),
        ({"sensors": LONDON, "targets": LONDON}, 1000, 4, 0),
        ({"sensors": LONDON}, 2000, 0, 2690),
    ],
)
def test_real_deployments(files, reach, lifetime, smallest_range):
    case = real(reach=reach, **files)
    result = solve(case, "exact")
    assert (result.lifetime, result.upper_bound) == pytest.approx((lifetime, lifetime))
    assert verify(case, result).valid
    assert hardest_place(case).distance == pytest.approx(smallest_range, rel=5e-4, abs=1e-6)


@needs_real_data
def test_the_other_real_files_open():
    madrid = real("madrid_air_stations.csv", 5000, area="madrid_districts.geojson")
    assert len(madrid.ids) == 24
    assert madrid.area.area == pytest.approx(604e6, rel=0.01)
    assert madrid.user_coordinates(madrid.positions)[0] == pytest.approx([-3.7122, 40.4239], abs=1e-4)
    points, area = (real_file("fdu_campus_google_mymaps.kml", it).layer() for it in (Role.SENSORS, Role.AREA))
    assert (len(points.points), len(area.parts)) == (11, 44)


@needs_real_data
@pytest.mark.parametrize(("name", "lifetime"), [("fichier-exemple.txt", 8.5), ("moyen_test_2.txt", 104)])
def test_published_matrices(name, lifetime):
    matrix, batteries = read_matrix(name)
    found = max_lifetime(matrix, batteries)
    assert_valid_plan(found, matrix, batteries)
    assert (found.lifetime, found.stop) == (pytest.approx(lifetime), "optimal")


@pytest.mark.parametrize("key", SAMPLES)
@pytest.mark.slow
def test_every_sample_solves_and_verifies(key):
    case = load_sample(key)
    result = solve(case)
    assert (case.name, bool(case.description)) == (SAMPLES[key], True)
    assert verify(case, result).valid
    assert (result.lifetime > 0) == (key != "blind-spot") == (find_gap(case) is None)


def test_each_sample_makes_its_point():
    assert solve(load_sample("three-sensors"), "exact").lifetime == pytest.approx(1.5)
    assert (
        solve(load_sample("blind-spot")).upper_bound
        == 0
        < solve(load_sample("blind-spot"), delta=0.5).upper_bound
    )
    assert len(load_sample("lake").area.interiors) == 1
    assert all(len(it.squares) > 1 for it in solve(load_sample("flood-plain")).stages.partitions)
    assert len(solve(load_sample("air-drop"), delta=0.5).stages.snapping.grid_points) < 0.7 * 130
    lattice = load_sample("hard-lattice")
    assert solve(lattice, "exact").upper_bound < solve(lattice, "always-on").upper_bound


@needs_real_data
@pytest.mark.parametrize(
    ("name", "count"),
    [("hpwren_cameras.csv", 138), ("zurich_ttn_gateways.csv", 134), ("iotlab_strasbourg.csv", 240)],
)
def test_no_row_of_a_real_list_is_lost(name, count):
    assert len(real_site(name, None, 1000).ids) == count
