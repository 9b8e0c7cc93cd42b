"""The scenarios that open with one click. Lesson links name them, so add new ones and change none."""

import random
from functools import cache
from pathlib import Path

from snlp_core.files.step1_source.source import Source
from snlp_core.files.stored.scenario_file import SCENARIO, read_scenario, scenario_from_document
from snlp_core.model.projection import LON_LAT
from snlp_core.model.scenario import Scenario

_PACKAGE = Path(__file__).parents[2]
_BUNDLED = _PACKAGE / "bundled"
APP_FOLDER = _BUNDLED if _BUNDLED.is_dir() else _PACKAGE.parent
"""Where app.py and sample_data/ are: inside the package for a wheel, beside it for a clone."""

SAMPLES = {
    "orchard": "Orchard",
    "three-sensors": "Three sensors",
    "lake": "Lake with an island",
    "nests": "Nesting sites",
    "air-drop": "Air drop",
    "hard-lattice": "Hard lattice",
    "flood-plain": "Flood plain",
    "blind-spot": "Blind spot",
    "montreal": "Montreal",
    "meadow": "Meadow",
    "courtyard": "Courtyard",
    "mixed-fleet": "Mixed fleet",
    "floors": "Four floors",
    "vineyard": "Vineyard",
    "forest": "Forest",
    "landfill": "Landfill",
    "dyke": "Long dyke",
}
LONG_AND_CROWDED = "dyke"
"""The sample on which both ε and δ save work."""
FIRST_SAMPLE = "meadow"
_MONTREAL_DISTRICTS = ("111", "112", "113")


@cache
def load_sample(key: str) -> Scenario:
    if build := {"montreal": _montreal, "dyke": _dyke}.get(key):
        return build()
    return read_scenario(Source.at(sample_path(key))).scenario


def sample_path(key: str) -> Path:
    return APP_FOLDER / "sample_data" / f"{key}.json"


def _dyke() -> Scenario:
    """Scatter sensors along a strip that is longer than most squares, and thinly at one end."""
    draw = random.Random(2).random  # Python promises the same numbers in every version.
    length = 2000
    width = 20
    sensors = [
        {
            "x": round((length + 60) * draw() ** 0.8 - 30, 1),
            "y": round((width + 20) * draw() - 10, 1),
            "battery": 10 + int(11 * draw()),
        }
        for _ in range(800)
    ]
    document = {
        **SCENARIO.envelope(version=1),
        "name": SAMPLES["dyke"],
        "description": "800 sensors crowd along 2 km. Here both ε and δ save work.",
        "units": {"length": "m", "time": "days"},
        "range": 50,
        "sensors": sensors,
        "area": {
            "type": "Polygon",
            "coordinates": [[[0, 0], [length, 0], [length, width], [0, width], [0, 0]]],
        },
    }
    return scenario_from_document(document, SAMPLES["dyke"]).scenario


def _montreal() -> Scenario:
    from plotly import data  # It brings in pandas, which only this sample needs.

    cars = data.carshare()
    districts = [it for it in data.election_geojson()["features"] if it["id"] in _MONTREAL_DISTRICTS]
    document = {
        **SCENARIO.envelope(version=1),
        "name": SAMPLES["montreal"],
        "description": "Real places: 249 car-share spots, from Plotly's sample data, watch three districts.",
        "crs": LON_LAT,
        "range": 460,
        "sensors": [
            {"x": x, "y": y} for x, y in zip(cars["centroid_lon"], cars["centroid_lat"], strict=True)
        ],
        "area": {"type": "FeatureCollection", "features": districts},
    }
    return scenario_from_document(document, SAMPLES["montreal"]).scenario
