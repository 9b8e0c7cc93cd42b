"""A sweep as heat maps side by side, with the squares of each ε and the grid of each δ to preview."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
import shapely

from snlp_core.analysis.idle_delta import idle_rows
from snlp_core.analysis.sweep import Cell, Outcome
from snlp_core.geometry.frame import Frame
from snlp_core.model.scenario import Scenario
from snlp_core.model.settings import Settings
from snlp_core.paper.snap import snap
from snlp_core.paper.tilings import TILINGS, Tiling
from snlp_core.runtime.stop import Stop
from snlp_core.views.scenes.messages import HeatCell, HeatMap, HeatMeasure, Preview
from snlp_core.views.scenes.partition_scene import tiling_layer
from snlp_core.views.scenes.sheet import MapSheet, bounds_round
from snlp_core.wording.quantities import amount, count, with_unit
from snlp_core.wording.rivals import why_idle
from snlp_core.wording.tradeoffs import AXIS_TITLES, cell_summary

_CLOSE_UP = 0.9  # Ranges from its middle to its edge.
_SENT = 3 * _CLOSE_UP  # A wide pane shows more than it must.
_ROUND_A_SQUARE = 0.62  # Widths from its middle to the edge of the view.
_ZOOM_LAG = 0.2  # At 0 all squares look alike in size, and at 1 the small ones are hard to see.


class _Measure(NamedTuple):
    field: str
    title: str
    hint: str
    tone: str


def _measures(scenario: Scenario, cell_name: str) -> list[_Measure]:
    lifetime = with_unit("Lifetime", scenario.lifetime_unit)
    reach = with_unit("Range needed", scenario.length_unit)
    return [
        _Measure("lifetime", lifetime, "more is better", "outline"),
        _Measure("range_needed", reach, "less is better", "sensor"),
        _Measure("places", f"Work: places in the largest {cell_name}", "less is better", "cut"),
        _Measure("squares", f"Work: {cell_name}s solved", "less is better", "cut"),
        _Measure("seconds", "Seconds", "varies from run to run", "cut"),
    ]


def heat_map(
    scenario: Scenario,
    outcomes: Sequence[Outcome],
    epsilons: Sequence[float],
    deltas: Sequence[float],
    settings: Settings,
) -> HeatMap:
    """Build a table for each measure, of whichever cells have arrived."""
    sheet = MapSheet(scenario)
    kind = TILINGS[settings.tiling]
    largest_k = kind.k_for(min(epsilons))
    found = {(it.cell.epsilon, it.cell.delta): it.cell for it in outcomes}
    cells = [[found.get((epsilon, delta)) for epsilon in epsilons] for delta in deltas]
    idle = idle_rows(outcomes, epsilons, deltas)
    return {
        "widget": "sweep",
        "site": scenario.name,
        "columns": {"title": AXIS_TITLES["epsilon"], "values": list(epsilons)},
        "rows": {"title": AXIS_TITLES["delta"], "values": list(deltas)},
        "measures": [_table(measure, cells) for measure in _measures(scenario, kind.name)],
        "summaries": [[cell_summary(scenario, it, kind.name) if it else "" for it in row] for row in cells],
        "setting": [settings.epsilon, settings.delta],
        "isInUse": settings.k is None,
        "idle": [{"deltas": rows.deltas, "why": why_idle(scenario, rows)} for rows in idle],
        "unit": scenario.length_unit,
        "ground": [*sheet.ground(), *sheet.targets()],
        "squares": [_squares(sheet, kind, epsilon, largest_k) for epsilon in epsilons],
        "grids": [_grid(sheet, delta) for delta in deltas],
    }


def in_use(picture: HeatMap, settings: Settings) -> HeatMap:
    """Return the same heat maps with these settings marked."""
    return {**picture, "setting": [settings.epsilon, settings.delta], "isInUse": settings.k is None}


def _table(measure: _Measure, cells: Sequence[Sequence[Cell | None]]) -> HeatMeasure:
    def value_of(cell: Cell) -> float:
        """Return the cell's figure. Work is unknown without a partition, and range without a schedule."""
        is_known = {"places": cell.squares, "squares": cell.squares, "range_needed": cell.lifetime}
        return getattr(cell, measure.field) if is_known.get(measure.field, True) else math.nan

    values = [value_of(cell) for row in cells for cell in row if cell]
    finite = [value for value in values if math.isfinite(value)]
    low, high = min(finite, default=0), max(finite, default=0)

    def written(value: float) -> str:
        if not math.isfinite(value):
            return "–"
        return f"{value:.2f}" if measure.field == "seconds" else amount(value)

    # Values that read the same must not get the two ends of the scale.
    spread = high - low if written(low) != written(high) else math.inf

    def drawn(cell: Cell) -> HeatCell:
        value = value_of(cell)
        star = "*" if cell.stop == Stop.TIME_LIMIT.value else ""
        shade = (value - low) / spread if math.isfinite(value) else 0
        return {"text": written(value) + star, "shade": float(shade)}

    return {
        "key": measure.field,
        "title": measure.title,
        "hint": measure.hint,
        "tone": measure.tone,
        "ends": [written(low), written(high)] if math.isfinite(spread) else [],
        "cells": [[drawn(cell) if cell else None for cell in row] for row in cells],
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
