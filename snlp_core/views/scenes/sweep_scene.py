"""A sweep as a heat map, with the squares of each ε and the grid of each δ to preview."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
import shapely

from snlp_core.analysis.idle_delta import idle_rows
from snlp_core.analysis.sweep import Outcome
from snlp_core.geometry.frame import Frame
from snlp_core.model.scenario import Scenario
from snlp_core.model.settings import Settings
from snlp_core.paper.snap import snap
from snlp_core.paper.tilings import TILINGS, Tiling
from snlp_core.runtime.stop import Stop
from snlp_core.views.scenes.messages import HeatCell, HeatMap, Preview
from snlp_core.views.scenes.partition_scene import tiling_layer
from snlp_core.views.scenes.sheet import MapSheet, bounds_round
from snlp_core.wording.quantities import amount, count
from snlp_core.wording.rivals import why_idle

_CLOSE_UP = 0.9  # Ranges from its middle to its edge.
_SENT = 3 * _CLOSE_UP  # A wide pane shows more than it must.
_ROUND_A_SQUARE = 0.62  # Widths from its middle to the edge of the view.
_ZOOM_LAG = 0.2  # At 0 all squares look alike in size, and at 1 the small ones are hard to see.


class Axis(NamedTuple):
    title: str
    values: Sequence[float]


class Measure(NamedTuple):
    title: str
    field: str


def heat_map(
    scenario: Scenario,
    outcomes: Sequence[Outcome],
    epsilons: Axis,
    deltas: Axis,
    measure: Measure,
    settings: Settings,
) -> HeatMap:
    """Build the heat map of whichever cells have arrived."""
    sheet = MapSheet(scenario)
    largest_k = TILINGS[settings.tiling].k_for(min(epsilons.values))
    cells = {(it.cell.epsilon, it.cell.delta): it.cell for it in outcomes}
    values = [getattr(cell, measure.field) for cell in cells.values()]
    finite = [value for value in values if math.isfinite(value)]
    low, high = min(finite, default=0), max(finite, default=0)
    # Values that read the same must not get the two ends of the scale.
    spread = high - low if amount(low) != amount(high) else math.inf

    def drawn(epsilon: float, delta: float) -> HeatCell | None:
        if (cell := cells.get((epsilon, delta))) is None:
            return None
        value = getattr(cell, measure.field)
        star = "*" if cell.stop == Stop.TIME_LIMIT.value else ""
        return {"text": amount(value) + star, "shade": float((min(value, high) - low) / spread)}

    idle = idle_rows(outcomes, epsilons.values, deltas.values) if measure.field == "lifetime" else []
    return {
        "widget": "sweep",
        "title": measure.title,
        "ends": [amount(low), amount(high)] if finite else [],
        "columns": {"title": epsilons.title, "values": list(epsilons.values)},
        "rows": {"title": deltas.title, "values": list(deltas.values)},
        "cells": [[drawn(epsilon, delta) for epsilon in epsilons.values] for delta in deltas.values],
        "setting": [settings.epsilon, settings.delta],
        "isInUse": settings.k is None,
        "idle": [{"deltas": rows.deltas, "why": why_idle(scenario, rows)} for rows in idle],
        "unit": scenario.length_unit,
        "ground": [*sheet.ground(), *sheet.targets()],
        "squares": [
            _squares(sheet, TILINGS[settings.tiling], epsilon, largest_k) for epsilon in epsilons.values
        ],
        "grids": [_grid(sheet, delta) for delta in deltas.values],
    }


def _squares(sheet: MapSheet, kind: type[Tiling], epsilon: float, largest_k: int) -> Preview:
    """Preview the squares of one ε, at the shift that cuts nearest the middle of the region."""
    frame = Frame.of(sheet.scenario)
    k = kind.k_for(epsilon)
    corners = np.reshape(sheet.scenario.region.bounds, (2, 2))
    shift = round(frame.inward(corners).mean())
    corner = frame.outward(kind(k).offset(shift))
    width = k * frame.unit
    # The view closes in more slowly than the squares shrink, so that both they and the region show.
    reach = _ROUND_A_SQUARE * width * (largest_k / k) ** _ZOOM_LAG
    in_view = np.concatenate([corners, [corner + width / 2 - reach, corner + width / 2 + reach]])
    return {
        "caption": f"ε = {epsilon:g}: {kind.name}s of {amount(width, sheet.scenario.length_unit)}, k = {k}",
        "bounds": bounds_round(in_view, frame.unit),
        "layers": [tiling_layer(sheet, frame, kind(k), shift, 1.5)],
    }


def _grid(sheet: MapSheet, delta: float) -> Preview:
    """Preview the grid of one δ close up, round the sensor nearest the middle of the region."""
    scenario = sheet.scenario
    snapping = snap(sheet.scenario, delta)
    frame = snapping.frame
    positions = scenario.positions
    middle = positions[np.hypot(*(positions - shapely.get_coordinates(scenario.region.centroid)).T).argmin()]
    near = np.abs(positions - middle).max(axis=1) < _SENT * frame.unit
    places = frame.outward(snapping.grid_points)[snapping.grid_point_of[near]]
    step = snapping.grid * frame.unit
    caption = "δ = 0: no grid, and nothing moves"
    layers = []
    if delta != snapping.delta:
        caption = f"δ = {delta:g} counts as 0 among walls and views"
    if step:
        caption = (
            f"δ = {delta:g}: a grid of {amount(step, scenario.length_unit)}, "
            f"{count(len(snapping.grid_points), 'place')}"
        )
        layers = [
            sheet.layer("grid", "muted", frame.origin, "Grid", radius=float(step), stroke=0.7),
            sheet.layer("segments", "ink", np.hstack([positions[near], places]), size=1.4),
            sheet.layer("marks", "cut", places, "Snapped", size=3.5, shape="square"),
        ]
    return {
        "caption": caption,
        "bounds": bounds_round(middle[None], _CLOSE_UP * frame.unit),
        "layers": [*layers, sheet.layer("marks", "sensor", positions[near], "Sensor", size=3.5)],
    }
