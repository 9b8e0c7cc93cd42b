"""The grid, each sensor's move, and Lemma 1's three discs, at every δ that the map's dial stops at."""

from collections.abc import Sequence

import numpy as np
import shapely

from snlp_core.model.scenario import Scenario
from snlp_core.paper.snap import Snapping, snap
from snlp_core.views.scenes.messages import Dial, MapLayer, Scene, Snapped
from snlp_core.views.scenes.sheet import MapSheet
from snlp_core.wording.quantities import amount, count

_DIAL_STEPS = (20, 10, 5, 2)
_MOST_POINTS_SENT = 30_000  # More gives the dial finer steps, in a larger message.
_MOST_TERMS = 3


def telling_sensor(scenario: Scenario, snapping: Snapping) -> int:
    """Pick a sensor near the middle that moves far, and that merges with another if any does."""
    positions = snapping.frame.inward(scenario.positions)
    move = np.hypot(*(positions - snapping.grid_points[snapping.grid_point_of]).T) / (snapping.grid or 1)
    off_centre = np.hypot(*(positions - shapely.get_coordinates(snapping.region.centroid)).T)
    merges = np.bincount(snapping.grid_point_of)[snapping.grid_point_of] > 1
    return int((move + 0.3 * merges - off_centre / (off_centre.max() or 1)).argmax())


def dial_snappings(scenario: Scenario) -> list[Snapping]:
    """Snap at several δ from 0 to 1. All go to the browser at once, so a large scenario gets fewer."""
    if scenario.has_blind_sides:
        return []
    points = len(scenario.ids) + (0 if scenario.targets is None else len(scenario.targets))
    steps = next((steps for steps in _DIAL_STEPS if steps * points <= _MOST_POINTS_SENT), _DIAL_STEPS[-1])
    return [snap(scenario, step / steps) for step in range(steps + 1)]


def snap_scene(scenario: Scenario, snapping: Snapping, sensor: int, others: Sequence[Snapping]) -> Scene:
    sheet = MapSheet(scenario)
    if scenario.has_blind_sides:  # Nothing snaps, so there is no δ to dial.
        under = [*sheet.ground(), *_grid_and_discs(sheet, snapping, sensor)]
        over = [
            *sheet.targets(),
            sheet.marks("sensor", scenario.positions, "Sensor"),
            sheet.chosen(scenario.positions[sensor]),
        ]
        return sheet.scene("No sensor moves", under, over, clickable=True)
    by_delta = {one.delta: one for one in [*others, snapping]}
    deltas = sorted(by_delta)
    dial: Dial = {
        "stops": [_snapped(sheet, by_delta[delta], sensor) for delta in deltas],
        "stop": deltas.index(snapping.delta),
        "sensors": sheet.flat(scenario.positions),
        "chosen": sensor,
        "range": float(scenario.range),
    }
    description = "Each sensor moves to the nearest point of the grid"
    tips = sheet.sensor_tips()
    tips["xy"] = sheet.flat(snapping.places)
    scene = sheet.scene(description, sheet.ground(), sheet.targets(), clickable=True, dial=dial, tips=tips)
    scene["widget"] = "snap"
    return scene


def _snapped(sheet: MapSheet, snapping: Snapping, sensor: int) -> Snapped:
    scenario = sheet.scenario
    merged = np.flatnonzero(np.bincount(snapping.grid_point_of) > 1)
    return {
        "delta": float(snapping.delta),
        "step": float(snapping.grid * snapping.frame.unit),
        "caption": f"{count(len(scenario.ids), 'sensor')} on {count(len(snapping.grid_points), 'place')}",
        "gridPoints": sheet.flat(snapping.frame.outward(snapping.grid_points)),
        "gridPointOf": snapping.grid_point_of.tolist(),
        "merged": merged.tolist(),
        "pooled": snapping.batteries[merged].tolist(),
        "sum": _sum_of_batteries(scenario, snapping, sensor),
        "layers": _grid_and_discs(sheet, snapping, sensor),
    }


def _sum_of_batteries(scenario: Scenario, snapping: Snapping, sensor: int) -> str:
    point = snapping.grid_point_of[sensor]
    batteries = scenario.batteries[snapping.grid_point_of == point]
    if len(batteries) == 1:
        return ""
    terms = [amount(battery) for battery in batteries[:_MOST_TERMS]]
    if len(batteries) > _MOST_TERMS:
        terms[-1] = "…"
    set_aside = " − set aside" if scenario.has_hardware else ""
    return f"{' + '.join(terms)}{set_aside} = {amount(snapping.batteries[point])}"


def _grid_and_discs(sheet: MapSheet, snapping: Snapping, sensor: int) -> list[MapLayer]:
    scenario = sheet.scenario
    frame = snapping.frame
    before = scenario.positions[sensor]
    after = frame.outward(snapping.grid_points[snapping.grid_point_of[sensor]])
    inner, middle, outer = (
        float(scenario.reaches[sensor] * factor) for factor in (1, snapping.radius, 2 * snapping.radius - 1)
    )
    true = sheet.layer("discs", "sensor", before, "True disc, 1", radius=inner, fill=0.1, stroke=1, size=1.6)
    if scenario.has_blind_sides:
        return [sheet.footprints("sensor", [sensor], "What it sees", fill=0.2, stroke=1, size=1.6)]
    if not snapping.grid:
        return [true]
    step = float(snapping.grid * frame.unit)
    grid = f"Grid, {amount(step, scenario.length_unit)}"
    layers = [
        sheet.layer("grid", "muted", frame.origin, grid, radius=step, stroke=0.35),
        sheet.layer(
            "discs", "sensor", before, "Promised disc, 1 + δ", radius=outer, stroke=1, size=1.6, dashed=True
        ),
        sheet.layer(
            "discs", "cut", after, "Solved disc, 1 + δ/2", radius=middle, fill=0.08, stroke=1, size=2
        ),
        true,
    ]
    if scenario.targets is not None:
        snapped = frame.outward(shapely.get_coordinates(snapping.region))[snapping.snapped_target_of]
        layers.append(sheet.layer("segments", "outline", np.hstack([scenario.targets, snapped]), size=1.5))
        layers.append(sheet.marks("cut", snapped, "Snapped target", 3, shape="triangle"))
    return layers
