"""A scenario as the editor's document, and back. `web/drawing.js` describes the document."""

import math
from dataclasses import replace

import numpy as np
import shapely

from snlp_core.errors import InputError
from snlp_core.files.step4_scenario.assemble import Reading
from snlp_core.geometry.links import without_radio
from snlp_core.geometry.outline import area_from_rings, obstacles_from, rings_of, walled_in_notes
from snlp_core.model.backdrop import Backdrop
from snlp_core.model.radio import Radio
from snlp_core.model.scenario import Scenario
from snlp_core.model.sensors import Sensors
from snlp_core.verifier.farthest import Gap
from snlp_core.views.scenes.messages import Bounds, EditorBriefing, Scene, Sight, SiteDraft, SiteState
from snlp_core.views.scenes.radio_layers import cheapest_routes, sink_layers, stranded_layers
from snlp_core.views.scenes.sheet import MapSheet, bounds_round, placement, radio_places

_A_STEP_EAST = 1000.0  # metres
_BLANK_PAGE = (7, 5)  # in ranges
_BACKDROP_MARGIN = 0.03  # of its width


def to_draft(scenario: Scenario) -> SiteDraft:
    rows = scenario.sensors.rows()
    for row, at, extras in zip(rows, scenario.positions.tolist(), scenario.sensors.extras, strict=True):
        row["at"] = at
        if extras:
            row["extras"] = extras
    draft: SiteDraft = {
        "sensors": rows,
        "parts": [] if scenario.area is None else unclosed_rings(scenario.area),
        "targets": [] if scenario.targets is None else scenario.targets.tolist(),
        "watch": "area" if scenario.targets is None else "targets",
        "range": float(scenario.range),
        "bounds": drawing_bounds(scenario),
        "rest": {},
    }
    if obstacles := scenario.obstacles:
        draft["buildings"] = [unclosed_rings(building)[0] for building in obstacles.buildings]
        draft["walls"] = [shapely.get_coordinates(wall).tolist() for wall in obstacles.walls]
    if scenario.target_heights is not None:
        draft["targetHeights"] = scenario.target_heights.tolist()
    if scenario.levels is not None:
        draft["rest"]["levels"] = [list(level) for level in scenario.levels.given]
    if scenario.radio is not None:
        draft["sinks"] = scenario.radio.sinks.tolist()
        draft["rest"]["radio"] = scenario.radio.figures
    if scenario.backdrop is not None:
        draft["backdrop"] = placement(scenario.backdrop)
    return draft


def unclosed_rings(area: shapely.Geometry) -> list[list[list[list[float]]]]:
    """Return each part's rings as the editor holds them, without the repeat of their first corner."""
    return [[ring[:-1].tolist() for ring in rings] for rings in rings_of(area)]


def from_draft(draft: SiteDraft, before: Scenario) -> Reading:
    """Return `before` with all that the draft shows.

    An outline that encloses nothing yet is left out with a note; the sensors still count.
    """
    area = None
    notes: list[str] = []
    if draft["watch"] == "area" and draft["parts"]:
        try:
            area, notes = area_from_rings(
                [[np.array(ring, float) for ring in rings] for rings in draft["parts"]]
            )
        except InputError as error:
            notes = [str(error)]
    obstacles, repairs = obstacles_from(
        [[np.array(ring, float) for ring in rings] for rings in draft.get("buildings", [])],
        [np.array(wall, float) for wall in draft.get("walls", [])],
    )
    heights = np.array(draft["targetHeights"], float) if "targetHeights" in draft else None
    if heights is not None and draft["watch"] == "area":
        heights = None
        notes = [*notes, "An area has no height, so distances are now measured on the flat map."]
    scenario = replace(
        before,
        sensors=Sensors.from_rows([sensor["at"] for sensor in draft["sensors"]], draft["sensors"]),
        area=area,
        targets=np.array(draft["targets"]) if draft["watch"] == "targets" else None,
        target_heights=heights,
        obstacles=obstacles,
        radio=_radio(draft, notes),
        backdrop=_backdrop(draft, before),
    )
    return Reading(scenario, notes + repairs + walled_in_notes(scenario))


def _radio(draft: SiteDraft, notes: list[str]) -> Radio | None:
    if "radio" not in draft["rest"]:
        return None
    if not draft["sinks"]:
        notes.append("The radio has no sink, so it is off. Place one, or undo, to have it again.")
        return None
    return Radio(np.array(draft["sinks"], float), **draft["rest"]["radio"])


def _backdrop(draft: SiteDraft, before: Scenario) -> Backdrop | None:
    if before.backdrop is None:
        return None
    placed = draft["backdrop"]
    return Backdrop(before.backdrop.picture, *np.array([placed["topLeft"], placed["topRight"]], float))


def drawing_bounds(scenario: Scenario) -> Bounds:
    targets = np.empty((0, 2)) if scenario.targets is None else scenario.targets
    points = np.concatenate(
        [scenario.positions, targets, shapely.get_coordinates(scenario.area), radio_places(scenario)]
    )
    if scenario.backdrop is not None:
        sheet = bounds_round(scenario.backdrop.corners, _BACKDROP_MARGIN * scenario.backdrop.width)
        site = drawing_bounds(replace(scenario, backdrop=None)) if len(points) else sheet
        return bounds_round(np.reshape([site, sheet], (-1, 2)), 0)
    if not len(points):
        points = shapely.get_coordinates(scenario.obstacles.collection)
    if not len(points):
        return [0.0, 0.0, *(float(side * scenario.range) for side in _BLANK_PAGE)]
    margin = scenario.range * (0.5 if len(points) > 12 else 1.2)
    widest = np.ptp(points, axis=0).max() / 5 if scenario.has_blind_sides else 0
    return bounds_round(points, min(margin, widest or math.inf))


def editor_briefing(scenario: Scenario, draft: SiteDraft, site: SiteState, gap: Gap | None) -> EditorBriefing:
    sheet = MapSheet(scenario)
    return {
        "widget": "editor",
        "beneath": sheet.beneath(),
        "site": site,
        "draft": draft,
        "hull": sheet.rings(scenario.outline) if scenario.watches_hull and scenario.has_region else [],
        "over": [*stranded_layers(sheet), *sheet.gap(gap)] if scenario.ids else [],
        "routes": cheapest_routes(sheet),
        "unit": scenario.length_unit,
        "description": "The drawing. The table below edits the same things by keyboard.",
    }


def sight_of(scenario: Scenario) -> Sight:
    """Return what the editor needs to draw shadows. Given it, it offers the tools for real sensors."""
    north = float(scenario.north_at(np.array([[_A_STEP_EAST, 0]]))[0])
    return {
        "watchers": scenario.watchers,
        "wallTolerance": scenario.wall_tolerance,
        "northPerX": north / _A_STEP_EAST,
    }


def plain_scene(scenario: Scenario, gap: Gap | None = None) -> Scene:
    """Draw the scenario as it stands, before any solve."""
    sheet = MapSheet(scenario)
    charged = np.flatnonzero(without_radio(scenario).batteries)
    fade = min(1, 25 / max(len(charged), 1)) ** 0.35
    footprints = sheet.footprints(
        "sensor",
        charged,
        "Range",
        fill=0.04 if fade == 1 and not scenario.has_blind_sides else 0,
        stroke=0.3 * fade,
    )
    under = [*sheet.ground(), footprints, *(sheet.unseen(footprints) if gap else [])]
    over = [*cheapest_routes(sheet), *sheet.targets(), sheet.marks("sensor", scenario.positions, "Sensor")]
    over += [*sink_layers(sheet), *stranded_layers(sheet), *sheet.gap(gap)]
    return sheet.scene("The sensors and what they must watch", under, over, bounds=drawing_bounds(scenario))
