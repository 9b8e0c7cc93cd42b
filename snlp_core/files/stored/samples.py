"""The scenarios that open with one click. Lesson links name them, so add new ones and change none."""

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
}
FIRST_SAMPLE = "meadow"
_MONTREAL_DISTRICTS = ("111", "112", "113")


@cache
def load_sample(key: str) -> Scenario:
    return _montreal() if key == "montreal" else read_scenario(Source.at(sample_path(key))).scenario


def sample_path(key: str) -> Path:
    return APP_FOLDER / "sample_data" / f"{key}.json"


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
