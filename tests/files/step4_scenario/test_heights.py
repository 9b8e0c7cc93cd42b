"""A third coordinate is left out with a note, in every format."""

import io
import json

import pytest
import shapefile

from snlp_core.files.step1_source.source import Source
from snlp_core.files.stored.scenario_file import read_scenario
from tests.files.forms import RING, polygon, read, table, zipped


def kml(height):
    return f"<kml><Placemark><Point><coordinates>8,49,{height}</coordinates></Point></Placemark></kml>"


def points_z(height):
    files = {end: io.BytesIO() for end in ("shp", "shx", "dbf")}
    with shapefile.Writer(**files) as writer:
        writer.field("name")
        writer.pointz(500, 700, height)
        writer.record("mast")
    return zipped({f"masts.{end}": file.getvalue() for end, file in files.items()})


def scenario_file(height):
    document = {
        "format": "snlp-scenario",
        "version": 1,
        "range": 1,
        "sensors": [],
        "targets": [[0, 0, height]],
    }
    return read_scenario(Source("file", json.dumps(document).encode()))


FORMS = {
    "geojson point": lambda height: read(json.dumps({"type": "Point", "coordinates": [8, 49, height]})),
    "geojson area": lambda height: read(table(), polygon([[*corner, height] for corner in RING])),
    "kml": lambda height: read(kml(height)),
    "wkt": lambda height: read(f"POINT Z (500 700 {height})"),
    "shapefile": lambda height: read(points_z(height)),
    "scenario": scenario_file,
}


@pytest.mark.parametrize("form", FORMS)
@pytest.mark.parametrize("height", [0, 12.5])
def test_a_height_is_told_unless_it_is_zero(form, height):
    assert ("Heights were left out" in " ".join(FORMS[form](height).notes)) == bool(height)


@pytest.mark.parametrize("name", ["z", "Height (m)", "altitude", "Höhe"])
def test_a_column_of_heights_is_told(name):
    assert f"{name!r} was not read" in " ".join(read(f"x,y,{name}\n500,700,3\n").notes)
