"""Ranges, headings, views and heights in other people's files, and obstacles."""

import json

import numpy as np
import pytest

from snlp_core import InputError
from snlp_core.files.step3_schema.file_roles import proposed_roles
from snlp_core.files.step3_schema.options import ReadOptions, Role
from snlp_core.files.step4_scenario.site import Given
from tests.files.forms import RING, as_the_command_says, opened, polygon, read, table

FLEET = "id,x,y,range,heading,fov\na,0,0,10,90,60\nb,5,0,,N,\nc,0,5,30,,\n"


def column(name, cells):
    return f"x|y|{name}\n".replace("|", "\t") + "".join(
        f"{at}\t{at * at}\t{cell}\n" for at, cell in enumerate(cells)
    )


def headings(cells, name="direction"):
    scenario, notes = read(column(name, cells), crs="plane", view=85)
    return np.where(scenario.views < 360, scenario.headings, -1).tolist(), " ".join(notes)


def site(sensors, targets=None, obstacles=None, dimensions=2, **answers):
    given = {
        role: data
        and Given(opened(data), role, ReadOptions(**answers) if role == Role.SENSORS else ReadOptions())
        for role, data in {Role.SENSORS: sensors, Role.TARGETS: targets, Role.OBSTACLES: obstacles}.items()
    }
    return as_the_command_says(
        given[Role.SENSORS], given[Role.TARGETS], 300, obstacles=given[Role.OBSTACLES], dimensions=dimensions
    )


def test_beside_a_range_they_stay_unread_and_a_note_names_the_flag():
    scenario, notes = read(FLEET, reach=7)
    assert (scenario.features, scenario.sensors.given()) == (set(), ["battery"])
    for flag in ('--columns "range=range"', "--view DEGREES", '--columns "view=fov"'):
        assert any(flag in note for note in notes)


def test_with_no_range_they_are_all_read_and_the_largest_is_the_default():
    scenario, notes = read(FLEET, reach=None)
    assert (scenario.range, scenario.ranges.tolist(), scenario.views.tolist()) == (
        30,
        [10, 30, 30],
        [60, 360, 360],
    )
    for said in ("no range of their own", "no heading were taken to see all round", "a heading but no view"):
        assert any(said in note for note in notes)


@pytest.mark.parametrize(
    ("answers", "ranges", "views"),
    [
        ({"choice": {"range": "range"}}, [10, 7, 30], [360] * 3),
        ({"view": 85}, [7] * 3, [85, 85, 360]),
        ({"view": 85, "choice": {"view": "fov"}}, [7] * 3, [60, 85, 360]),
        ({"choice": {"heading": "heading"}}, [7] * 3, [60, 360, 360]),
        ({"view": 85, "choice": {"heading": "none"}}, [7] * 3, [360] * 3),
    ],
)
def test_flags_ask_for_them(answers, ranges, views):
    scenario = read(FLEET, reach=7, **answers).scenario
    assert (scenario.ranges.tolist(), scenario.views.tolist()) == (ranges, views)


@pytest.mark.parametrize(
    ("cells", "expected"),
    [
        (["10", "350.5", "-90", "450", "45°", "20 deg", "30 degrees"], [10, 350.5, 270, 90, 45, 20, 30]),
        (["12,5", "100"], [12.5, 100]),
        (["N", "nne", "SW", "WNW"], [0, 22.5, 225, 292.5]),
        (["north", "South-East", "southeast", "north north west", "facing west"], [0, 135, 135, 337.5, 270]),
        (["Nordost", "Süd", "Westen", "sud-ouest", "noreste", "ovest"], [45, 180, 270, 225, 45, 270]),
        (["O", "NO", "W"], [90, 45, 270]),
        (["O", "NO", "E"], [270, 315, 90]),
        (["north", "unknown direction", "", "NA", "forward"], [0, -1, -1, -1, -1]),
        (["90;270", "45-135", "NW-NE"], [90, 270, 90, 0]),
    ],
)
def test_headings_in_many_spellings(cells, expected):
    assert headings(cells)[0] == expected


def test_what_was_assumed_is_said():
    notes = headings(["90;270", "unknown", ""], "camera:direction")[1]
    assert "taken as missing: 'unknown'" in notes
    assert "a sensor for each, and each has the row's battery: 1" in notes
    assert "see all round: 2 of 4" in notes


def test_units():
    assert headings(["1.5708", "3.1416"], "heading (rad)")[0] == pytest.approx([90, 180], abs=0.01)
    in_feet = table("id,lon,lat,range (ft)")
    assert read(in_feet, reach=None).scenario.ranges.tolist() == pytest.approx([0.4572, 0.6096, 3.7338])
    assert read(table("id,lon,lat,radius", "{0},{1},{2},{3} km"), reach=None).scenario.range == 12250


@pytest.mark.parametrize(
    ("name", "cells", "answers", "complaint"),
    [
        ("range", [5, -2], {"reach": None}, "Row 3, range: '-2' is no range"),
        ("range", [5, "far"], {"reach": None}, "Row 3, range: 'far' is not a number"),
        ("range", ["5 h"], {"reach": None}, "no length"),
        ("radio range", [5], {"reach": None}, "no column of ranges.*give --range"),
        ("fov", [90, 361], {"choice": {"view": "fov"}}, "Row 3, fov: '361' is no view"),
        ("fov", [0], {"choice": {"view": "fov"}}, "is no view"),
        ("direction", ["up", "down"], {"view": 85}, "no degrees and no points of the compass"),
        ("direction", [0], {"view": 400}, "at most 360, not 400"),
        ("aim", [""], {"choice": {"heading": "aim"}}, "No row has a value"),
        ("level", [1], {"choice": {"z": "level"}}, "give --dimensions 3"),
    ],
)
def test_bad_values(name, cells, answers, complaint):
    with pytest.raises(InputError, match=complaint):
        read(column(name, cells), crs="plane", **answers)


def test_heights_from_columns_and_from_third_coordinates():
    points = json.dumps({"type": "MultiPoint", "coordinates": [[*RING[0], 7], RING[1]]})
    scenario, notes = site(table("id,lon,lat,height (ft)"), points, dimensions=3)
    assert scenario.heights == pytest.approx([0.4572, 0.6096, 3.7338])
    assert scenario.target_heights.tolist() == [7, 0]
    assert not any("left out" in note for note in notes)
    with pytest.raises(InputError, match="Three dimensions need targets"):
        site(table(), dimensions=3)


def test_obstacles_keep_lines_as_walls_and_say_what_they_leave():
    shapes = [
        json.loads(polygon(RING)),
        {"type": "LineString", "coordinates": RING},
        {"type": "Point", "coordinates": RING[0]},
    ]
    features = [{"type": "Feature", "geometry": shape, "properties": {"height": "9"}} for shape in shapes]
    scenario, notes = site(table(), obstacles=json.dumps({"type": "FeatureCollection", "features": features}))
    assert (len(scenario.obstacles.buildings), len(scenario.obstacles.walls)) == (1, 1)
    for said in ("Points block no sight", "fences", "full height", "inside an obstacle see nothing: 3"):
        assert any(said in note for note in notes)
    with pytest.raises(InputError, match="It lists points"):
        site(table(), obstacles=table())


def test_a_file_of_buildings_is_proposed_as_obstacles():
    files = [
        opened(polygon(RING), "buildings.geojson"),
        opened(table()),
        opened(polygon(RING), "square.geojson"),
    ]
    assert proposed_roles(files) == [Role.OBSTACLES, Role.SENSORS, Role.AREA]
