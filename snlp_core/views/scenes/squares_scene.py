"""One partition's squares at work side by side, until the weakest ends it."""

import numpy as np
import shapely

from snlp_core.model.scenario import Scenario
from snlp_core.paper.squares import SolvedSquare
from snlp_core.paper.stages import Stages
from snlp_core.views.scenes.cover_scene import square_outline
from snlp_core.views.scenes.messages import MapLayer, Scene
from snlp_core.views.scenes.partition_scene import cuts, shift_name
from snlp_core.views.scenes.sheet import MapSheet, Slide
from snlp_core.wording.quantities import amount, count

_MOMENTS = 14  # More plays more smoothly, in a larger message.
_FEWER_MOMENTS = 4
_MANY_GRID_POINTS = 5000  # From so many on, fewer moments keep the message small.
_SECONDS_A_MOMENT = 0.7


def squares_scene(scenario: Scenario, stages: Stages, shift: int) -> Scene:
    sheet = MapSheet(scenario)
    partition = stages.partition_of(shift)
    unit = scenario.lifetime_unit
    squares = stages.partitions[partition].squares
    lifetime = float(stages.loads.lifetimes[partition])
    solved = {square: found for square in squares if (found := stages.solved[square]) is not None}
    everyone = stages.snapping.frame.outward(stages.snapping.grid_points)
    cell = stages.tiling.name
    middles = shapely.get_coordinates([square_outline(stages, it).representative_point() for it in solved])
    bounds = np.array([min(found.solution.upper_bound, found.bottleneck_supply) for found in solved.values()])
    weakest = square_outline(stages, stages.weakest_square(partition))

    def time_left(time: float) -> MapLayer:
        fractions = np.round(np.maximum(bounds - time, 0) / (bounds.max(initial=0) or 1), 3).tolist()
        return sheet.marks("ink", middles, "Time left, at most", 11, shares=fractions) | {"kind": "pies"}

    slides = []
    moments = _MOMENTS if len(everyone) < _MANY_GRID_POINTS else _FEWER_MOMENTS
    for time in np.linspace(0, lifetime, moments if lifetime else 0, endpoint=False).tolist():
        awake = [
            layer for square, found in solved.items() for layer in _awake(sheet, stages, square, found, time)
        ]
        caption = f"{shift_name(stages, shift)}: {count(len(squares), cell)} at work"
        name = f"{amount(time)} of {amount(lifetime, unit)}"
        slides.append(Slide(name, caption, [*awake, time_left(time)], notable=not time))
    ending = [sheet.shape("trouble", weakest, fill=0.25, stroke=0), time_left(lifetime)]
    slides.append(
        Slide(f"{amount(lifetime)} of {amount(lifetime, unit)}", _ending(lifetime, unit, cell), ending, True)
    )

    under = [*sheet.ground(), *sheet.targets(), sheet.marks("sensor", everyone, "Sensor", 2.8, fill=0.7)]
    texts = [f"≤ {amount(bound, unit)}" for bound in bounds.tolist()]
    over = [
        sheet.shape("trouble", weakest, f"Weakest {cell}", dashed=True, size=3),
        sheet.layer(
            "labels",
            "ink",
            middles,
            texts=texts,
            size=14,
            lift=1.15,
            radius=stages.k * scenario.largest_range / 2,
        ),
    ]
    if len(squares) > 1:
        over.insert(0, cuts(sheet, stages, shift))
    description = f"Each {cell} takes turns among its own covers"
    return sheet.scene(description, under, over, slides, secondsAFrame=_SECONDS_A_MOMENT, tips=None)


def _ending(lifetime: float, unit: str, cell: str) -> str:
    if not lifetime:
        return f"The weakest {cell} has no schedule, so the partition has none"
    return f"The weakest {cell} ends the partition after {amount(lifetime, unit)}"


def _awake(sheet: MapSheet, stages: Stages, square: int, solved: SolvedSquare, time: float) -> list[MapLayer]:
    """Draw the cover that the square runs at this time. In an area, its discs stop at the square's edge."""
    snapping = stages.snapping
    solution = solved.solution
    cover = solution.covers[int(np.searchsorted(np.cumsum(solution.durations), time, side="right"))]
    awake = snapping.options_of(stages.squares[square].grid_points).take(cover)
    places = snapping.frame.outward(awake.centres)
    discs = sheet.discs("awake", snapping.frame, awake, fill=0.13, stroke=0.8)
    if sheet.scenario.targets is None:
        discs["within"] = sheet.flat(snapping.frame.outward(np.array(stages.squares[square].outline)))
    return [discs, sheet.marks("awake", places, f"Awake for a {stages.tiling.name}", 5)]
