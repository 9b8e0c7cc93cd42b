import numpy as np
import pandas as pd
import pyproj
import pytest
import shapely

from snlp_core import InputError, make_scenario, solve
from tests.files.forms import RING, SENSORS, UTM, polygon, read, table

POINTS = [[0, 0], [1, 0], [0, 1]]
SQUARE = shapely.box(0, 0, 1, 1)
PLAIN = make_scenario(POINTS, range=2, area=SQUARE)


def test_the_defaults():
    assert (PLAIN.ids, PLAIN.batteries.tolist(), PLAIN.range) == (("s1", "s2", "s3"), [1, 1, 1], 2)
    assert (PLAIN.positions.tolist(), solve(PLAIN, "exact").lifetime) == (POINTS, pytest.approx(3))
    assert make_scenario(POINTS, range=2).region.area == 0.5


@pytest.mark.parametrize(
    "form",
    [
        np.array,
        shapely.points,
        shapely.MultiPoint,
        lambda rows: pd.DataFrame(rows, columns=["x", "y"]),
        lambda rows: pd.Series(shapely.points(rows), index=7 + np.arange(len(rows))),
        lambda rows: [shapely.Point(row) for row in rows],
    ],
)
def test_every_form_of_points(form):
    case = make_scenario(form(POINTS), range=2, targets=form(POINTS[1:]))
    assert (case.positions.tolist(), case.targets.tolist()) == (POINTS, POINTS[1:])


@pytest.mark.parametrize(
    "area",
    [
        [[0, 0], [1, 0], [1, 1], [0, 1]],
        shapely.get_coordinates(SQUARE),
        [shapely.box(0, 0, 0.6, 1), shapely.box(0.4, 0, 1, 1)],
        shapely.GeometryCollection([shapely.MultiPolygon([SQUARE])]),
    ],
)
def test_every_form_of_an_area(area):
    assert make_scenario(POINTS, range=2, area=area).area.equals(SQUARE)


def test_holes_ids_and_batteries_arrive():
    holed = SQUARE.difference(shapely.box(0.2, 0.2, 0.4, 0.4))
    case = make_scenario(POINTS, range=2, area=holed, ids=np.array([7, 8, 9]), batteries=pd.Series([0, 2, 3]))
    assert (case.area.equals(holed), case.ids, case.batteries.tolist()) == (True, ("7", "8", "9"), [0, 2, 3])


@pytest.mark.parametrize("crs", ["EPSG:4326", 4326, pyproj.CRS(4326), "EPSG:32721"])
def test_a_real_map_is_the_same_as_from_files(crs):
    to_user = UTM if crs == "EPSG:32721" else lambda x, y: (x, y)
    places, ring = [to_user(x, y) for _, x, y, _ in SENSORS], [to_user(*corner) for corner in RING]
    case = make_scenario(places, range=300, area=shapely.Polygon(ring), crs=crs)
    assert case.positions == pytest.approx(read(table(), polygon(RING)).scenario.positions, abs=1e-3)
    assert case.user_coordinates(case.positions) == pytest.approx(np.array(places))


@pytest.mark.parametrize(
    ("keywords", "warning"),
    [
        ({"area": shapely.Polygon([(0, 0), (1, 1), (1, 0), (0, 1)])}, "crosses itself"),
        ({"area": shapely.force_3d(SQUARE, 4)}, "Heights"),
        ({"targets": [[0, 0, 3]]}, "Heights"),
    ],
)
def test_a_repair_warns(keywords, warning):
    with pytest.warns(UserWarning, match=warning):
        make_scenario(POINTS, range=2, **keywords)


@pytest.mark.parametrize(
    ("keywords", "complaint"),
    [
        ({"positions": [0, 1, 2, 3]}, r"positions: .*shape \(4,\)"),
        ({"positions": [[0, 0], [1]]}, "positions: .*numbers"),
        ({"positions": "sensors.csv"}, "positions: .*numbers"),
        ({"positions": [[0, np.nan]]}, "not a usable place"),
        ({"positions": SQUARE}, "Polygon where a Point belongs"),
        ({"positions": [shapely.Point(0, 0), None]}, "mixes geometry"),
        ({"range": 0}, "range must be"),
        ({"range": [1, 2]}, "3 positions but 2 values of range"),
        ({"share": [1, 2]}, "share must be one number"),
        ({"batteries": [1, 2]}, "3 positions but 2 values of battery"),
        ({"batteries": -1}, "battery of -1"),
        ({"batteries": "full"}, "batteries: "),
        ({"ids": ["a", "a", "b"]}, "'a' is used twice"),
        ({"ids": "abc"}, "ids: "),
        ({"area": SQUARE, "targets": POINTS}, "not both"),
        ({"area": SQUARE.boundary}, "LineString where a Polygon belongs"),
        ({"area": shapely.Polygon()}, "area: "),
        ({"area": []}, "area: "),
        ({"area": [[0, 0], [1, 1]]}, "encloses no ground"),
        ({"targets": [[0, np.inf]]}, "targets: "),
        ({"crs": "EPSG:0"}, "Unknown coordinate system"),
        ({"positions": [[500, 700]], "crs": 4326}, "not a longitude"),
    ],
)
def test_bad_input(keywords, complaint):
    with pytest.raises(InputError, match=complaint):
        make_scenario(**{"positions": POINTS, "range": 2} | keywords)
