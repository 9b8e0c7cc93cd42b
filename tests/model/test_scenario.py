"""The app serves stored results by a scenario's fingerprint, so that must follow every field."""

from dataclasses import fields, replace

import pytest
import shapely

from snlp_core.model.backdrop import Backdrop, Picture
from snlp_core.model.floor_plan import Obstacles
from snlp_core.model.hardware import Costs, Hardware
from snlp_core.model.levels import Levels
from snlp_core.model.projection import Projection
from snlp_core.model.radio import Radio
from snlp_core.model.scenario import Assumed, Scenario
from snlp_core.model.sensors import Sensors

PLAIN = Scenario(sensors=Sensors.of([[0, 0], [1, 0]]), range=1.0)
FULL = replace(PLAIN, targets=[[0, 1]], radio=Radio([[0, 0]], 2.0))

OTHER_VALUES = {
    Scenario: {
        "sensors": Sensors.of([[0, 0]]),
        "range": 2.0,
        "area": shapely.box(0, 0, 1, 1),
        "targets": [[1, 1]],
        "target_heights": [1.0],
        "obstacles": Obstacles(walls=(shapely.LineString([(0, 2), (1, 2)]),)),
        "watchers": 2,
        "share": 0.5,
        "levels": Levels.squared([0.5, 1]),
        "radio": None,
        "hardware": Hardware(sleep=0.1),
        "costs": Costs(visit=1),
        "name": "a",
        "description": "a",
        "length_unit": "m",
        "time_unit": "days",
        "projection": Projection("EPSG:4326", 8.0, 49.0),
        "backdrop": Backdrop(Picture("data:", 1, 1), (0, 1), (1, 1)),
        "assumed": Assumed(reading="a"),
        "extras": '{"a": 1}',
    },
    Sensors: {
        "ids": ("a", "b"),
        "positions": [[0, 0], [2, 0]],
        "numbers": PLAIN.sensors.with_columns(battery=2).numbers,
        "extras": ("", '{"a": 1}'),
    },
    Radio: {"sinks": [[1, 1]], "range": 3.0, "send": 1.0, "receive": 1.0, "amplifier": 1.0, "relay": 1.0},
}


@pytest.mark.parametrize("name", [field.name for field in fields(Scenario)])
def test_the_fingerprint_follows_each_field(name):
    case = PLAIN if name == "area" else FULL
    assert replace(case).fingerprint == case.fingerprint
    assert replace(case, **{name: OTHER_VALUES[Scenario][name]}).fingerprint != case.fingerprint


@pytest.mark.parametrize(
    ("part", "name"), [(part, it.name) for part in ("sensors", "radio") for it in fields(getattr(FULL, part))]
)
def test_the_fingerprint_follows_each_field_of_the_sensors_and_the_radio(part, name):
    before = getattr(FULL, part)
    after = replace(before, **{name: OTHER_VALUES[type(before)][name]})
    assert replace(FULL, **{part: after}).fingerprint != FULL.fingerprint
