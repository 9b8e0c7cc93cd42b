"""Lemma 1's three footprints beside a wall, and where they fail to nest."""

from snlp_core.geometry.drawn import polygons_of
from snlp_core.lessons.beside_a_wall import GRID, HEIGHT, PROMISED, SOLVED, TRUE, WIDTH, Nesting
from snlp_core.views.scenes.messages import Scene
from snlp_core.views.scenes.sheet import MapSheet, Slide


def wall_scene(nesting: Nesting) -> Scene:
    sheet, places = MapSheet(nesting.scenario), nesting.scenario.positions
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
