"""Inside one square: its faces, and the rounds of column generation."""

import math
from collections.abc import Sequence

import numpy as np
import shapely

from snlp_core.arrays import Floats, Points
from snlp_core.geometry.footprints import Discs
from snlp_core.lessons.inside import DrawnFaces, PricingRound
from snlp_core.model.scenario import Scenario
from snlp_core.paper.stages import Stages
from snlp_core.views.scenes.cover_scene import awake_layers, square_backdrop, square_outline
from snlp_core.views.scenes.messages import MapLayer, ProgressCurves, Scene
from snlp_core.views.scenes.sheet import MapSheet, Slide, bounds_round
from snlp_core.wording.quantities import amount, count


def _own_grid_points(stages: Stages, square: int) -> tuple[Points, Discs]:
    """Return the places of the square's grid points, and the footprints of their options."""
    own = stages.squares[square].grid_points
    return stages.snapping.frame.outward(stages.snapping.grid_points[own]), stages.snapping.options_of(own)


def _bounds(stages: Stages, square: int, margin: float) -> list[float]:
    corners = np.reshape(square_outline(stages, square).bounds, (2, 2))
    return bounds_round(corners, margin * stages.snapping.frame.unit)


def face_scene(scenario: Scenario, stages: Stages, shift: int, square: int, found: DrawnFaces) -> Scene:
    sheet = MapSheet(scenario)
    frame = stages.snapping.frame
    places, discs = _own_grid_points(stages, square)
    circles = sheet.discs("sensor", frame, discs, "Range", stroke=0.5)
    shading = sheet.discs("sensor", frame, discs, "Bluer has more watchers", fill=0.035)
    few = [sheet.marks("awake", frame.outward(found.witnesses), "A row of the matrix", 3.5, shape="triangle")]
    if scenario.targets is not None:
        slides = [
            Slide("all targets", "Targets need no faces: each is a row already", [shading, circles], True),
            Slide("the few", f"Only {len(found.witnesses):,} of them matter", [circles, *few], True),
        ]
    else:
        cutters = "footprints" if scenario.has_blind_sides else "circles"
        needed = frame.region_outward(shapely.multipolygons(found.polygons[found.matters]))
        few.insert(0, sheet.shape("awake", needed, "Face that matters", fill=0.55, stroke=0.9))
        slides = [
            Slide(
                "circles",
                f"The {cutters} cut this piece into {found.distinct:,} faces or more",
                [circles],
                True,
            ),
            Slide("watchers", "All of one face has the same watchers", [shading, circles], True),
            Slide(
                "the few",
                f"Watch these {len(found.witnesses):,}, and all is watched",
                [circles | {"stroke": 0.2}, *few],
                True,
            ),
        ]
    under = [*square_backdrop(sheet, stages, shift, square), *sheet.targets()]
    outline = square_outline(stages, square)
    veil = sheet.shape(
        "paper",
        outline.envelope.buffer(20 * stages.snapping.radius * frame.unit).difference(outline),
        fill=0.8,
        stroke=0,
    )
    over = [
        veil,
        sheet.shape("outline", outline, size=1.8),
        *sheet.obstacles(),
        sheet.marks("sensor", places, "Sensor", 3),
    ]
    return sheet.scene(
        f"The faces of a {stages.tiling.name}", under, over, slides, bounds=_bounds(stages, square, 0.35)
    )


def price_marks(sheet: MapSheet, places: Points, prices: Floats, label: str) -> MapLayer:
    """Draw rings whose areas follow the prices."""
    priced = prices > 1e-9
    sizes = np.round(0.35 + 0.65 * np.sqrt(prices[priced] / prices.max(initial=1)), 2).tolist()
    return sheet.marks("price", places[priced], label, 16, sizes=sizes, fill=0.4, stroke=1)


def round_scene(
    scenario: Scenario, stages: Stages, shift: int, square: int, steps: Sequence[PricingRound]
) -> Scene:
    sheet = MapSheet(scenario)
    places, discs = _own_grid_points(stages, square)
    slides = []
    for number, step in enumerate(steps):
        layers = [price_marks(sheet, places, step.prices, "Price (larger is dearer)")]
        if step.cover is not None:
            layers += awake_layers(
                sheet, stages.snapping.frame, discs.take(step.cover), "Cheapest cover found"
            )
        notable = number in (0, 1, 2, len(steps) // 2, len(steps) - 1)
        slides.append(Slide(f"round {number} of {len(steps) - 1}", _caption(number, step), layers, notable))
    curves: ProgressCurves = {
        "lifetime": [step.lifetime for step in steps],
        "bound": [step.bound for step in steps],
        "unit": scenario.lifetime_unit,
    }
    under = [
        *square_backdrop(sheet, stages, shift, square),
        *sheet.targets(),
        sheet.marks("sensor", places, "Sensor", 3.5),
    ]
    return sheet.scene(
        "Column generation, round by round",
        under,
        [],
        slides,
        bounds=_bounds(stages, square, 1.3),
        curves=curves,
    )


def _caption(number: int, step: PricingRound) -> str:
    if step.cover is None:
        is_met = step.lifetime >= step.bound * (1 - 1e-6)
        return (
            "The lifetime meets its bound, so it is optimal"
            if is_met
            else "No cheap cover found; searching harder"
        )
    sensors = count(len(step.cover), "sensor")
    if not number:
        return f"Start with any cover: {sensors}"
    return f"{sensors} cost {amount(math.floor(step.cost * 1000) / 1000)}, less than 1: add this cover"
