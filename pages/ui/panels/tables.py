"""Design: the scenario as editable tables, which are the route for a keyboard."""

import hashlib
import math
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd
import shapely
import streamlit as st

from pages.ui.session.state import Visit
from pages.ui.text import plain
from snlp_core.arrays import Floats
from snlp_core.errors import InputError
from snlp_core.files.step1_source.numbers import NotANumberError, is_missing, plain_number
from snlp_core.files.step1_source.source import naming
from snlp_core.files.step2_formats.maps.wkt import wkt_shape
from snlp_core.files.step4_scenario.assemble import Reading
from snlp_core.files.stored.scenario_file import (
    SCENARIO,
    scenario_document,
    scenario_from_document,
    user_targets,
)
from snlp_core.files.stored.versions import with_extras
from snlp_core.geometry.outline import rings_of
from snlp_core.model.scenario import NO_AREA_IN_SPACE, Scenario
from snlp_core.model.sensors import COLUMNS

_AREA = "Area"
_TARGETS = "Targets"
_SHAPE = "shape"
_EXTRAS = "extras"  # A hidden column, so that a file's own keys follow their row.


def tables(visit: Visit) -> None:
    scenario = visit.scenario
    numbers = _sensor_columns(visit)
    sensor_table = _sensor_table(scenario, numbers)
    point_table = _point_table(scenario)

    def key_of(name: str, table: pd.DataFrame) -> str:
        """Edits that are not applied yet last for as long as the table that they were made to."""
        digest = hashlib.sha256(pd.util.hash_pandas_object(table).to_numpy().tobytes()).hexdigest()[:16]
        return f"{name}_{visit.site.id}_{digest}"

    with st.form("tables", border=False):
        with st.container(horizontal=True, vertical_alignment="center"):
            applied = st.form_submit_button("Apply the tables", type="primary")
            st.markdown("Nothing changes until you apply them. Undo, or leaving this view, drops the rest.")
        complaint = st.container()
        left, right = st.columns([1 + len(numbers) / 5, 1.2], gap="medium")
        left.markdown("**Sensors**")
        sensors = left.data_editor(
            sensor_table,
            key=key_of("sensors", sensor_table),
            **_look("x", "y", *numbers),
        )
        right.markdown("**Corners or targets**")
        points = right.data_editor(
            point_table, key=key_of("points", point_table), **_look("x", "y", "z", "part", "hole")
        )
        kinds = (_AREA, _TARGETS)
        kind = right.radio(
            "These points are",
            kinds,
            int(scenario.targets is not None),
            horizontal=True,
            key=key_of(f"kind_{scenario.targets is None}", point_table),
        )
        right.caption("Corners go in order round their outline. Hole 0 is a part's outer ring.")
        obstacles = None
        if visit.shows_real_sensors:
            left.caption("An empty cell means the default. A heading is in degrees clockwise from north.")
            st.markdown("**Obstacles**, as `POLYGON ((0 0, 4 0, 4 3, 0 0))` or `LINESTRING (0 0, 4 0)`")
            obstacles = _obstacle_table(scenario)
            obstacles = st.data_editor(obstacles, key=key_of("obstacles", obstacles), **_look(height=200))
        sinks = None
        if scenario.radio is not None:
            st.markdown("**Sinks**")
            x, y = map(_as_text, scenario.user_coordinates(scenario.radio.sinks).T)
            sinks = pd.DataFrame({"x": x, "y": y})
            sinks = st.data_editor(sinks, key=key_of("sinks", sinks), **_look("x", "y", height=200))
        if applied:
            try:
                reading = from_tables(
                    scenario, sensors, points, obstacles, sinks, as_targets=kind == _TARGETS
                )
                visit.edit("Apply the tables", *reading)
            except InputError as error:
                complaint.error(plain(str(error)))
            else:
                st.rerun()


def _look(*columns: str, height: int = 400) -> dict[str, Any]:
    # A column of numbers would drop the comma of 12,5.
    config = {name: st.column_config.TextColumn(alignment="right") for name in columns}
    return {
        "num_rows": "dynamic",
        "hide_index": True,
        "height": height,
        "column_config": {**config, _EXTRAS: None},
    }


def _sensor_columns(visit: Visit) -> list[str]:
    given = visit.scenario.sensors.given()
    offered = {"range", "heading", "view"} if visit.shows_real_sensors else set()
    if visit.scenario.dimensions == 3:
        offered.add("z")
    return [column.name for column in COLUMNS if column.name in given or column.name in offered]


def _sensor_table(scenario: Scenario, names: Sequence[str] = ("battery",)) -> pd.DataFrame:
    x, y = scenario.user_coordinates(scenario.positions).T
    ids, extras = (pd.Series(texts, dtype="string") for texts in (scenario.ids, scenario.sensors.extras))
    columns = {"x": x, "y": y} | {name: scenario.sensors.columns[name] for name in names}
    numbers = {name: _as_text(values) for name, values in columns.items()}
    return pd.DataFrame({"id": ids, **numbers, _EXTRAS: extras})


def _obstacle_table(scenario: Scenario) -> pd.DataFrame:
    placed = shapely.transform(scenario.obstacles.collection, scenario.user_coordinates)
    return pd.DataFrame({_SHAPE: pd.Series(shapely.to_wkt(shapely.get_parts(placed), -1), dtype="string")})


def _obstacle_geometries(table: pd.DataFrame) -> list[dict[str, Any]]:
    geometries: list[dict[str, Any]] = []
    for row, cell in enumerate(table[_SHAPE].fillna(""), 1):
        if not cell.strip():
            continue
        with naming(f"Row {row} of the obstacles"):
            if (shape := wkt_shape(cell.strip())).points:
                raise InputError("A point blocks no sight.")
        geometries += [
            {"type": "Polygon", "coordinates": [ring.tolist() for ring in rings]} for rings in shape.parts
        ]
        geometries += [{"type": "LineString", "coordinates": line.tolist()} for line in shape.lines]
    return geometries


def _point_table(scenario: Scenario) -> pd.DataFrame:
    if scenario.target_heights is not None:
        return pd.DataFrame(
            dict(zip("xyz", map(_as_text, np.reshape(user_targets(scenario), (-1, 3)).T), strict=True))
        )
    parts = (
        [] if scenario.area is None else [[ring[:-1] for ring in rings] for rings in rings_of(scenario.area)]
    )
    rows = [
        (x, y, part, hole)
        for part, rings in enumerate(parts if scenario.targets is None else [[scenario.targets]], 1)
        for hole, ring in enumerate(rings)
        for x, y in scenario.user_coordinates(ring).tolist()
    ]
    columns = np.reshape(rows, (-1, 4)).T
    return pd.DataFrame(dict(zip(("x", "y", "part", "hole"), map(_as_text, columns), strict=True)))


def _as_text(values: Floats) -> pd.Series:
    return pd.Series(
        ["" if math.isnan(value) else repr(value).removesuffix(".0") for value in values.tolist()],
        dtype="string",
    )


def _as_numbers(table: pd.DataFrame, what: str) -> pd.DataFrame:
    table = table.reset_index(drop=True)
    for name in table.columns.drop(["id", _EXTRAS], errors="ignore"):
        values = []
        for row, cell in enumerate(table[name].fillna(""), 1):
            try:
                values.append(math.nan if is_missing(cell) else plain_number(cell))
            except NotANumberError as error:
                raise InputError(f"Row {row} of the {what}, {name}: {cell[:60]!r} {error}.") from error
        table[name] = np.array(values, float)
    return table


def from_tables(
    scenario: Scenario,
    sensors: pd.DataFrame,
    points: pd.DataFrame,
    obstacles: pd.DataFrame | None = None,
    sinks: pd.DataFrame | None = None,
    *,
    as_targets: bool,
) -> Reading:
    document = {
        key: value for key, value in scenario_document(scenario).items() if key not in ("area", "targets")
    }
    # The tables may add keys of version 2. A higher one would give the file's own keys a meaning.
    document |= SCENARIO.envelope(max(document["version"], 2))
    if obstacles is not None:
        document["obstacles"] = _obstacle_geometries(obstacles)
    if sinks is not None:
        document["radio"]["sinks"] = _placed(sinks, "sinks")[["x", "y"]].to_numpy().tolist()
    if "z" in points and not as_targets:
        raise InputError(NO_AREA_IN_SPACE)
    sensors = _placed(sensors, "sensors")
    points = _placed(points, "corners or targets")
    for column in (column for column in COLUMNS if column.name in sensors):
        column.check(sensors[column.name].fillna(column.default).to_numpy(float), sensors["id"].tolist())
    document["sensors"] = [_sensor_entry(row) for row in sensors.to_dict("records")]
    if len(points) and as_targets:
        document["targets"] = points[[axis for axis in "xyz" if axis in points]].fillna(0).to_numpy().tolist()
    elif len(points):
        points = points.fillna({"part": 1, "hole": 0})
        parts = [
            [ring[["x", "y"]].to_numpy().tolist() for _, ring in part.groupby("hole")]
            for _, part in points.groupby("part")
        ]
        document["area"] = {
            "type": "MultiPolygon",
            "coordinates": [[[*ring, ring[0]] for ring in part] for part in parts],
        }
    edited, notes = scenario_from_document(document, "The tables")
    return Reading(replace(edited, assumed=scenario.assumed), notes)


def _sensor_entry(row: dict[str, Any]) -> dict[str, Any]:
    filled = {key: value for key, value in row.items() if not pd.isna(value)}
    extras = filled.pop(_EXTRAS, "")
    return with_extras(filled, extras)


def _placed(table: pd.DataFrame, what: str) -> pd.DataFrame:
    table = _as_numbers(table, what).dropna(how="all", subset=table.columns.drop(_EXTRAS, errors="ignore"))
    unplaced = table.index[table[["x", "y"]].isna().any(axis=1)]
    if len(unplaced):
        raise InputError(f"Row {unplaced[0] + 1} of the {what} needs both x and y.")
    return table
