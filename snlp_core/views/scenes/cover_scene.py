"""One square of one partition: its piece, its sensors, its covers and its bottleneck."""

import numpy as np
import shapely

from snlp_core.arrays import Points
from snlp_core.geometry.footprints import Discs
from snlp_core.geometry.frame import Frame
from snlp_core.model.scenario import Scenario
from snlp_core.paper.stages import Stages
from snlp_core.views.scenes.messages import MapLayer, Scene
from snlp_core.views.scenes.partition_scene import cuts
from snlp_core.views.scenes.sheet import MapSheet, Slide
from snlp_core.wording.quantities import amount, count

_MOST_SLIDES = 400  # More shows more of a square's covers, in a larger message.
_MOST_NOTABLE = 4  # Covers that a presentation stops at.
_MOST_NAMED = 40  # Sensors in a cover. More labels than this overlap.


def square_at(stages: Stages, shift: int, place: Points) -> int:
    """Return the square of this shift whose piece is nearest a place in the scenario's plane."""
    squares = stages.partitions[stages.partition_of(shift)].squares
    point = shapely.Point(stages.snapping.frame.inward(place))
    return squares[
        int(shapely.distance(point, [stages.squares[square].piece for square in squares]).argmin())
    ]


def square_outline(stages: Stages, square: int) -> shapely.Geometry:
    return piece_outline(stages.snapping.frame, stages.squares[square].piece)


def piece_outline(frame: Frame, piece: shapely.Geometry) -> shapely.Geometry:
    """Return a cell's piece in the scenario's plane. Targets get a loose outline round them."""
    return frame.region_outward(piece if piece.area else piece.convex_hull.buffer(0.15))


def square_backdrop(sheet: MapSheet, stages: Stages, shift: int, square: int) -> list[MapLayer]:
    partition = stages.partition_of(shift)
    layers: list[MapLayer] = [
        sheet.shape("muted", sheet.scenario.region, fill=0.08, stroke=0.7),
        {
            "kind": "ground",
            "rings": sheet.rings(square_outline(stages, square)),
            "label": f"This {stages.tiling.name}'s piece",
        },
        *sheet.obstacles(),
    ]
    if len(stages.partitions[partition].squares) > 1:
        layers.append(cuts(sheet, stages, shift, size=1.2))
    return layers


def cover_scene(scenario: Scenario, stages: Stages, shift: int, square: int) -> Scene:
    sheet = MapSheet(scenario)
    frame = stages.snapping.frame
    solved = stages.solved[square]
    everyone = frame.outward(stages.snapping.grid_points)
    discs = stages.snapping.discs
    own = stages.squares[square].grid_points
    places = everyone[own]
    partition = stages.partition_of(shift)
    under = [
        *square_backdrop(sheet, stages, shift, square),
        sheet.marks("muted", np.delete(everyone, own, axis=0), "Other sensors", 2.8, fill=0.7),
        sheet.marks("sensor", places, "Its sensors", 4),
    ]
    over = sheet.targets()
    slides = []
    names = _grid_point_names(scenario, stages)
    shown: list[float] = []
    if len(stages.partitions[partition].squares) > 1:
        weakest = square_outline(stages, stages.weakest_square(partition))
        over.append(sheet.shape("trouble", weakest, f"Weakest {stages.tiling.name}", dashed=True, size=2))
    if solved is not None:
        over += sheet.trouble(frame.outward(solved.bottleneck), "Bottleneck")
        if not solved.bottleneck_supply:
            under += sheet.unseen(
                sheet.discs("trouble", frame, discs.take(np.flatnonzero(stages.snapping.batteries)))
            )
        options = stages.snapping.options_of(own)
        levels = stages.snapping.level_count
        covers, durations = solved.solution.covers, solved.solution.durations
        for number, (cover, duration) in enumerate(zip(covers[:_MOST_SLIDES], durations, strict=False), 1):
            lasts = amount(duration, scenario.lifetime_unit)
            caption = f"Cover {number}: {count(len(cover), 'sensor')} for {lasts}"
            layers = awake_layers(sheet, frame, options.take(cover))
            named = [names[point] for point in own[cover // levels]] if len(cover) <= _MOST_NAMED else []
            if named:
                layers.append(sheet.layer("labels", "ink", places[cover // levels], texts=named, size=12))
            name = f"cover {number} of {len(covers)}"
            slides.append(Slide(name, caption, layers, number <= _MOST_NOTABLE, ", ".join(named)))
            shown.append(float(duration))
    return sheet.scene(
        f"A {stages.tiling.name}'s covers, one at a time",
        under,
        over,
        slides,
        durations=shown,
        timeUnit=scenario.lifetime_unit,
    )


def _grid_point_names(scenario: Scenario, stages: Stages) -> list[str]:
    members: list[list[str]] = [[] for _ in stages.snapping.grid_points]
    for name, point in zip(scenario.ids, stages.snapping.grid_point_of.tolist(), strict=True):
        members[point].append(name)
    return ["+".join(names) if len(names) <= 2 else f"{names[0]}+{len(names) - 1} more" for names in members]


def awake_layers(sheet: MapSheet, frame: Frame, discs: Discs, label: str = "Awake") -> list[MapLayer]:
    return [
        sheet.discs("awake", frame, discs, label, fill=0.16, stroke=0.8),
        sheet.marks("awake", frame.outward(discs.centres), size=5.5),
    ]
