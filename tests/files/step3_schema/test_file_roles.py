import pytest

from snlp_core.files.step1_source.source import Source, unzip
from snlp_core.files.step2_formats.bundles import bundled
from snlp_core.files.step2_formats.registry import open_file
from snlp_core.files.step3_schema.file_roles import proposed_roles
from snlp_core.files.step3_schema.options import Role
from tests.files.formats import gis_file, point_layer
from tests.files.forms import KML, RING, opened, polygon, table

BARE = table("id,lon,lat", "{0},{1},{2}")
SENSORS, AREA, TARGETS = Role.SENSORS, Role.AREA, Role.TARGETS


@pytest.mark.parametrize(
    ("files", "roles"),
    [
        ({"a.json": polygon(RING), "b.csv": BARE}, [AREA, SENSORS]),
        ({"a.csv": BARE, "b.csv": table()}, [TARGETS, SENSORS]),
        ({"targets.csv": BARE, "b.csv": BARE}, [TARGETS, SENSORS]),
        ({"boundary.csv": BARE, "b.csv": BARE}, [AREA, SENSORS]),
        ({"map.kml": KML}, [SENSORS]),
        ({"gateways.csv": table()}, [SENSORS]),
        (
            {"gateways.csv": table(), "buildings.json": polygon(RING), "a.json": polygon(RING), "b": BARE},
            [None, Role.OBSTACLES, AREA, SENSORS],
        ),
    ],
)
def test_what_each_file_is(files, roles):
    assert proposed_roles([opened(data, name) for name, data in files.items()]) == roles


def test_a_shapefile_s_parts_travel_together(snlp, tmp_path):
    parts = unzip(gis_file("ESRI Shapefile", {"masts": point_layer()}))
    whole, other = bundled([Source("masts.csv", b""), *(Source(*it) for it in parts.items())])
    assert (other.name, len(open_file(whole).sheets[0].records)) == ("masts.csv", 3)
    for name, data in parts.items():
        (tmp_path / name).write_bytes(data)
    run = snlp("solve", "--sensors", tmp_path / "masts.shp", "--range", 300, "--method", "exact")
    assert "Lifetime     15.75" in run.out
