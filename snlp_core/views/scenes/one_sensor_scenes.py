"""One sensor to drag: Lemma 1's three footprints beside a wall, and the cuts of all k shifts at once."""

import numpy as np

from snlp_core.geometry.footprints import polygons_of
from snlp_core.lessons.one_sensor import (
    FARTHEST,
    GRID,
    HEIGHT,
    NEAREST,
    PROMISED,
    SOLVED,
    TRUE,
    WIDTH,
    Nesting,
)
from snlp_core.model.scenario import Scenario
from snlp_core.paper.stages import Stages
from snlp_core.views.scenes.messages import Scene
from snlp_core.views.scenes.sheet import MapSheet, Slide
from snlp_core.wording.quantities import count, spans

_LOW, _HIGH = NEAREST - 1.5, FARTHEST + 1.5


def wall_scene(nesting: Nesting) -> Scene:
    sheet = MapSheet(nesting.scenario)
    places = nesting.scenario.positions
    frame, discs = sheet.sight
    drawn = [frame.region_outward(polygon) for polygon in polygons_of(discs)]
    under = [
        sheet.layer("grid", "muted", [0, 0], "Grid", radius=GRID, stroke=0.35),
        sheet.footprints("sensor", [TRUE], "True, at range 1", fill=0.1, stroke=1, size=1.6),
        sheet.footprints("cut", [SOLVED], "Solved, at 1 + δ/2", stroke=1, size=2),
        sheet.footprints("sensor", [PROMISED], "Promised, at 1 + δ", stroke=1, size=1.6, dashed=True),
        sheet.shape("awake", drawn[TRUE] - drawn[SOLVED], "Seen, but not counted on", fill=0.45, stroke=0),
        sheet.shape(
            "trouble", drawn[SOLVED] - drawn[PROMISED], "Counted on, but not seen", fill=0.4, stroke=0
        ),
        *sheet.obstacles(),
        sheet.marks("cut", places[SOLVED], "Its grid point", 4.5, shape="square"),
        sheet.layer("marks", "sensor", places[TRUE], "Sensor (drag it)", size=7),
    ]
    holds = not (nesting.lost or nesting.false)
    caption = "The three nest, and Lemma 1 holds" if holds else "The three do not nest: Lemma 1 fails"
    return sheet.scene(
        "A sensor beside a wall, and its grid point",
        under,
        slides=[Slide("", caption, [])],
        bounds=[-0.3, -0.45, WIDTH + 0.3, HEIGHT + 0.45],
        handle=places[TRUE].tolist(),
        clickable=True,
        tips=None,
    )


def slip_scene(scenario: Scenario, stages: Stages) -> Scene:
    sheet = MapSheet(scenario)
    point = stages.snapping.grid_points[0]
    radius = stages.snapping.radius
    uses = stages.uses_of(0)
    shifts = np.arange(1, stages.k)
    upright = np.array([[it, _LOW, it, _HIGH] for it in shifts])
    lines = np.concatenate([upright, upright[:, [1, 0, 3, 2]]])
    crossed = (np.abs(shifts - point[:, None]) < radius - 1e-9).ravel()
    label_places = [[it, _HIGH - 0.15] for it in shifts] + [[_LOW - 0.25, it - 0.4] for it in shifts]
    under = [
        sheet.layer("segments", "muted", [_LOW, _LOW, _HIGH, _HIGH], "Diagonal", dashed=True),
        sheet.layer("segments", "muted", lines[~crossed], "A cut, with the number of its shift", stroke=0.5),
        sheet.layer("segments", "cut", lines[crossed], "A cut through the disc", size=2.5),
        sheet.layer("labels", "ink", np.array(label_places), texts=[str(it) for it in shifts] * 2),
        sheet.layer(
            "discs", "sensor", point, f"Disc of radius {radius:g}", radius=radius, fill=0.15, stroke=1, size=2
        ),
        sheet.layer("marks", "sensor", point, "Sensor (drag it)", size=8),
    ]
    shared = np.flatnonzero(uses > 1).tolist()
    caption = (
        f"Shared in {count(len(shared), 'shift')} ({spans(shared)}); "
        f"k + {uses.sum() - stages.k} squares in all"
    )
    return sheet.scene(
        "A sensor among the cuts of every shift",
        under,
        slides=[Slide("", caption, [])],
        bounds=[_LOW - 0.5, _LOW, _HIGH, _HIGH + 1.3],
        handle=point.tolist(),
        clickable=True,
        tips=None,
    )
