"""The snlp-scenario format."""

from collections import Counter
from typing import Annotated, Any

import numpy as np
import shapely
from pydantic import BaseModel, ConfigDict, Field, create_model

from snlp_core import limits
from snlp_core.errors import InputError, Option
from snlp_core.files.step1_source.pictures import picture_from_url
from snlp_core.files.step1_source.source import Source, decode, naming, parse_json
from snlp_core.files.step2_formats.maps.geojson import geojson_shape
from snlp_core.files.step3_schema.layer import Layer
from snlp_core.files.step4_scenario.assemble import Reading, assemble
from snlp_core.files.step4_scenario.onto_map import FLAT_SINKS, with_backdrop, with_radio
from snlp_core.files.stored.packing import to_text
from snlp_core.files.stored.scenario_versions import version_1_to_2, version_2_to_3, with_own_keys_restored
from snlp_core.files.stored.versions import Document, Format, extras_of, unknown_keys_note, with_extras
from snlp_core.geometry.outline import rings_of
from snlp_core.model.demand import check_share, check_watchers
from snlp_core.model.hardware import Costs, Hardware
from snlp_core.model.levels import Levels
from snlp_core.model.projection import PLANE
from snlp_core.model.radio import Radio
from snlp_core.model.scenario import NO_BATTERIES, Assumed, Scenario
from snlp_core.model.sensors import COLUMNS, HARDWARE_COLUMNS

Number = Annotated[float, Field(strict=True, allow_inf_nan=False)]


class _Placed(BaseModel):
    model_config = ConfigDict(coerce_numbers_to_str=True, extra="allow")
    id: str | None = None
    x: Number
    y: Number


_NUMBERS: dict[str, Any] = {
    column.name: (Number | None, None)
    if column.is_optional
    else (Annotated[Number, Field(ge=column.least)], column.default)
    for column in COLUMNS
}
_Sensor = create_model("_Sensor", __base__=_Placed, **_NUMBERS)


class _Units(BaseModel):
    model_config = ConfigDict(extra="allow")
    length: str = ""
    time: str = ""


class _Backdrop(BaseModel):
    model_config = ConfigDict(extra="allow")
    picture: str
    top_left: Annotated[list[Number], Field(min_length=2, max_length=2)]
    top_right: Annotated[list[Number], Field(min_length=2, max_length=2)]


class _Level(BaseModel):
    model_config = ConfigDict(extra="forbid")
    range: Number
    drain: Number


class _Radio(BaseModel):
    model_config = ConfigDict(extra="forbid")
    sinks: list[Annotated[list[Number], Field(min_length=2, max_length=3)]] = []
    range: Number
    send: Number = 0
    receive: Number = 0
    amplifier: Number = 0
    relay: Number = 0


class _Hardware(BaseModel):
    model_config = ConfigDict(extra="forbid")
    sleep: Number = 0
    reserve: Number = 0
    warm_up: Number = 0


class _Costs(BaseModel):
    model_config = ConfigDict(extra="forbid")
    sensor: Number = 0
    visit: Number = 0
    currency: str = ""


class _Scenario(BaseModel):
    model_config = ConfigDict(extra="allow")
    range: Annotated[Number, Field(gt=0)]
    sensors: list[_Sensor]  # type: ignore[valid-type]
    area: dict[str, Any] | None = None
    targets: list[Annotated[list[Number], Field(min_length=2, max_length=3)]] | None = None
    share: Number = 1.0
    watchers: Number = 1
    dimensions: Number = 2
    obstacles: dict[str, Any] | list[Any] | None = None
    levels: list[_Level] | None = None
    radio: _Radio | None = None
    hardware: _Hardware | None = None
    costs: _Costs | None = None
    backdrop: _Backdrop | None = None
    crs: str | None = None
    name: str = ""
    description: str = ""
    units: _Units = _Units()


SCENARIO = Format("snlp-scenario", _Scenario, (version_1_to_2, version_2_to_3))


def read_scenario(source: Source) -> Reading:
    with naming(source.name):
        limits.FILE_BYTES.check(len(source.data))
        limits.SENSORS.check(source.data.count(b'"x"'))
        limits.ROWS.check(source.data.count(b"[") / 2)
        text = decode(source.data, remarks := list[str]())
        if text.strip() and '"format"' not in text:
            raise InputError(
                f"This is not a {SCENARIO.name} file.",
                Option("sensors", "FILE", "read a table or a map of sensors"),
            )
        document = parse_json(text)
    scenario, notes = scenario_from_document(document, source.name)
    return Reading(scenario, [f"{source.name}: {it}" for it in remarks] + notes)


def scenario_from_document(document: Any, name: str) -> Reading:
    sensors = Layer(name)
    with naming(name):
        found = SCENARIO.read(document, sensors.notes)
        levels = None if found.levels is None else Levels.of((it.range, it.drain) for it in found.levels)
        hardware = Hardware(**dict(found.hardware or ()))
        costs = Costs(**dict(found.costs or ()))
        check_share(found.share)
        check_watchers(found.watchers)
        _add_sensors(found.sensors, sensors)
        assumed = _take_assumed(found)
        if _gives_no_times(found) and not assumed.batteries:
            assumed = assumed._replace(batteries=NO_BATTERIES)
        watched = _watched(found, name)
        obstacles = _obstacles(found, name)
        extras = extras_of(found)
    sensors.notes += unknown_keys_note([found, *found.sensors], "were ignored, though saving keeps them")
    sensors.notes += unknown_keys_note([found.units], "were ignored in units")
    reading = assemble(
        sensors,
        watched,
        found.range,
        found.crs or PLANE,
        obstacles,
        found.dimensions,
        share=found.share,
        watchers=found.watchers,
        levels=levels,
        hardware=hardware,
        costs=costs,
        name=found.name,
        description=found.description,
        length_unit=found.units.length,
        time_unit=found.units.time,
        assumed=assumed,
        extras=extras,
    )
    if found.radio is not None:
        reading = _add_radio(reading, found.radio, found.crs or PLANE, name)
    if found.backdrop is None:
        return reading
    return _add_backdrop(reading, found.backdrop, found.crs or PLANE, name)


def _gives_no_times(found: _Scenario) -> bool:
    sensors: list[_Placed] = found.sensors
    has_batteries = any("battery" in sensor.model_fields_set for sensor in sensors)
    return bool(sensors) and not has_batteries and not found.units.time


def _take_assumed(found: _Scenario) -> Assumed:
    """Take the key "assumed" from the extra ones, where releases that do not know it keep it too."""
    extra = found.model_extra or {}
    given = extra.get("assumed")
    is_ours = isinstance(given, dict) and given and given.keys() <= set(Assumed._fields)
    if is_ours and all(isinstance(text, str) and text for text in extra["assumed"].values()):
        return Assumed(**extra.pop("assumed"))
    return Assumed()


def _add_backdrop(reading: Reading, found: _Backdrop, crs: str, name: str) -> Reading:
    notes = unknown_keys_note([found], "were ignored in the backdrop")
    with naming(f"{name}: backdrop"):
        picture = picture_from_url(found.picture, notes)
        scenario = with_backdrop(reading.scenario, picture, np.array([found.top_left, found.top_right]), crs)
    return Reading(scenario, reading.notes + [f"{name}: {note}" for note in notes])


def _add_radio(reading: Reading, found: _Radio, crs: str, name: str) -> Reading:
    with naming(name):
        sinks = np.reshape([sink[:2] for sink in found.sinks], (-1, 2))
        scenario = with_radio(reading.scenario, Radio(sinks, **found.model_dump(exclude={"sinks"})), crs)
    is_raised = any(any(sink[2:]) for sink in found.sinks)
    return Reading(scenario, reading.notes + ([f"{name}: {FLAT_SINKS}"] if is_raised else []))


def _add_sensors(sensors: list[_Placed], layer: Layer) -> None:
    for name, times in Counter(sensor.id for sensor in sensors if sensor.id).items():
        if times > 1:
            raise InputError(f"The sensor id {name!r} is used {times} times, and results go by id.")
    for sensor in sensors:
        layer.add_point(sensor.x, sensor.y, sensor.id, **{name: getattr(sensor, name) for name in _NUMBERS})
        layer.extras.append(extras_of(sensor))


def _watched(found: _Scenario, name: str) -> Layer | None:
    layer = Layer(name)
    if found.area is not None and found.targets is not None:
        raise InputError("Give an area or targets, not both.")
    if found.area is not None:
        shape = geojson_shape(found.area)
        if not shape.parts or shape.points:
            raise InputError("The area must be a GeoJSON Polygon or MultiPolygon with corners.")
        layer.drop_height(shape.has_height)
        for rings in shape.parts:
            layer.add_part(rings)
    for x, y, *height in found.targets or ():
        layer.add_point(x, y, z=height[0] if height else None)
        layer.drop_height(any(height) and found.dimensions == 2)
    return None if found.area is None and found.targets is None else layer


def _obstacles(found: _Scenario, name: str) -> Layer | None:
    if not found.obstacles:
        return None
    layer = Layer(name)
    shape = geojson_shape(found.obstacles)
    if shape.points:
        raise InputError("The obstacles must be GeoJSON polygons or lines. A point blocks no sight.")
    if shape.has_height:
        layer.note("The obstacles' heights were left out: every obstacle has full height.")
    for rings in shape.parts:
        layer.add_part(rings)
    for line in shape.lines:
        layer.add_line(line)
    return layer


def scenario_document(scenario: Scenario) -> Document:
    """Return the scenario as a document, in the user's own coordinates."""
    units = {"length": scenario.length_unit, "time": scenario.time_unit}
    optional = {
        "name": scenario.name,
        "description": scenario.description,
        "crs": scenario.projection and scenario.projection.crs,
        "units": {key: unit for key, unit in units.items() if unit},
        "assumed": {
            key: it for key, it in scenario.assumed._asdict().items() if it not in ("", NO_BATTERIES)
        },
    }
    usual = {"share": 1, "watchers": 1, "dimensions": 2}
    unusual = {key: getattr(scenario, key) for key, value in usual.items() if getattr(scenario, key) != value}
    version = _lowest_version(scenario)
    places = scenario.user_coordinates(scenario.positions).tolist()
    rows = scenario.sensors.rows()
    if version == 1:  # Any other number that they have says only what holds anyway.
        rows = [{"id": row["id"], "battery": row["battery"]} for row in rows]
    sensors = zip(rows, places, scenario.sensors.extras, strict=True)
    document = {
        **SCENARIO.envelope(version),
        **{key: value for key, value in optional.items() if value},
        "range": float(scenario.range),
        **unusual,
        **drain_keys(scenario),
        **hardware_keys(scenario),
        "sensors": [
            with_extras({"id": row["id"], "x": x, "y": y} | row, extras) for row, (x, y), extras in sensors
        ],
    }
    if scenario.area is not None:
        document["area"] = area_geometry(shapely.transform(scenario.area, scenario.user_coordinates))
    if scenario.targets is not None:
        document["targets"] = user_targets(scenario)
    if scenario.obstacles:
        document["obstacles"] = {"type": "GeometryCollection", "geometries": obstacle_geometries(scenario)}
    if (backdrop := scenario.backdrop) is not None:  # It comes last, where its length is in nobody's way.
        left, right = scenario.user_coordinates(backdrop.corners[:2]).tolist()
        document["backdrop"] = {"top_left": left, "top_right": right, "picture": backdrop.picture.data_url}
    document = with_extras(document, scenario.extras)
    return document if version >= 3 else with_own_keys_restored(document)


def _lowest_version(scenario: Scenario) -> int:
    if hardware_keys(scenario) or set(HARDWARE_COLUMNS) & set(scenario.sensors.given()):
        return 3
    is_turned_or_raised = scenario.sensors.filled("heading", 0).any() or scenario.heights.any()
    return 2 if scenario.features or scenario.backdrop or is_turned_or_raised else 1


def scenario_text(scenario: Scenario) -> str:
    return to_text(scenario_document(scenario), "sensors")


def drain_keys(scenario: Scenario) -> Document:
    keys: Document = {}
    if scenario.levels is not None:
        keys["levels"] = [level._asdict() for level in scenario.levels.given]
    if scenario.radio is not None:
        sinks = scenario.user_coordinates(scenario.radio.sinks).tolist()
        keys["radio"] = {"sinks": sinks, **scenario.radio.figures}
    return keys


def hardware_keys(scenario: Scenario) -> Document:
    keys = {"hardware": scenario.hardware.given, "costs": scenario.costs.given}
    return {key: given for key, given in keys.items() if given}


def user_targets(scenario: Scenario) -> list[list[float]]:
    """Return the targets in the user's coordinates, with their heights if those count."""
    assert scenario.targets is not None
    heights = [] if scenario.target_heights is None else [scenario.target_heights]
    return np.column_stack([scenario.user_coordinates(scenario.targets), *heights]).tolist()


def obstacle_geometries(scenario: Scenario) -> list[dict[str, Any]]:
    placed = shapely.transform(scenario.obstacles.collection, scenario.user_coordinates)
    return [
        area_geometry(part)
        if isinstance(part, shapely.Polygon)
        else {"type": "LineString", "coordinates": shapely.get_coordinates(part).tolist()}
        for part in shapely.get_parts(placed)
    ]


def area_geometry(area: shapely.Geometry) -> dict[str, Any]:
    parts = [[ring.tolist() for ring in rings] for rings in rings_of(area)]
    if len(parts) == 1:
        return {"type": "Polygon", "coordinates": parts[0]}
    return {"type": "MultiPolygon", "coordinates": parts}
