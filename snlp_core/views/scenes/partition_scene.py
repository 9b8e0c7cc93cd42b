"""The k shifted partitions with their load on each grid point, and tilings side by side."""

import numpy as np

from snlp_core.geometry.frame import Frame
from snlp_core.lessons.tour import SMALL_K
from snlp_core.lessons.turned_shifts import Walk
from snlp_core.model.scenario import Scenario
from snlp_core.model.sensors import Sensors
from snlp_core.paper.stages import Stages
from snlp_core.paper.tilings import Tiling
from snlp_core.views.scenes.messages import FarView, GridPointLoads, MapLayer, Scene
from snlp_core.views.scenes.sheet import MapSheet, Slide, bounds_round
from snlp_core.wording.quantities import count

_MOST_NOTABLE = 6  # Shifts that a presentation stops at.
_SECONDS_A_SHIFT = 2.2
_SQUARES_ACROSS_THE_FAR_VIEW = 2.6


def telling_shift(stages: Stages) -> int:
    """Return the shift that cuts the region most evenly."""

    def largest_square(shift: int) -> int:
        return max((len(stages.squares[i].grid_points) for i in stages.partitions[shift].squares), default=0)

    cutting = [index for index, it in enumerate(stages.partitions) if len(it.squares) > 1]
    return stages.partitions[min(cutting, key=largest_square, default=0)].shifts[0]


def first_shift(stages: Stages, *, is_example: bool) -> int:
    """Return the shift to show first: a telling one. On the first sample, shift 0 is one."""
    return 0 if is_example and stages.k == SMALL_K else telling_shift(stages)


def shift_name(stages: Stages, shift: int) -> str:
    return f"Shift {shift + 1} of {stages.k}"


def busiest_sensor(stages: Stages) -> int:
    now = stages.squares_served(stages.partition_of(telling_shift(stages)))
    return int(np.argmax((stages.uses + now)[stages.snapping.grid_point_of]))


def cuts(sheet: MapSheet, stages: Stages, shift: int, size: float = 2) -> MapLayer:
    return tiling_layer(sheet, stages.snapping.frame, stages.tiling, shift, size)


def tiling_layer(sheet: MapSheet, frame: Frame, tiling: Tiling, shift: int, size: float = 2) -> MapLayer:
    """Draw a shift's cuts from one corner: a square's lower left, or the foot of a hexagon's left side."""
    corner = frame.outward(tiling.offset(shift))
    kind = "grid" if tiling.name == "square" else "hexagons"
    return sheet.layer(kind, "cut", corner, "Cut", radius=float(tiling.k * frame.unit), size=size)


def partition_scene(scenario: Scenario, stages: Stages, shift: int, point: int, theorems_k: int) -> Scene:
    sheet = MapSheet(scenario)
    frame = stages.snapping.frame
    places = frame.outward(stages.snapping.grid_points)
    disc = stages.snapping.discs.take(np.array([point]))
    what = "the area" if scenario.targets is None else "the targets"
    served = np.array([stages.squares_served(index) for index in range(len(stages.partitions))])
    slides = {}
    partition_of = {}
    first = 0 if stages.k <= _MOST_NOTABLE else telling_shift(stages)
    for index, partition in enumerate(stages.partitions):
        squares = len(partition.squares)
        shared = int((served[index, stages.snapping.grid_point_of] > 1).sum())
        caption = f"{count(squares, stages.tiling.name)}, {count(shared, 'sensor')} shared"
        for own in partition.shifts:
            name = shift_name(stages, own)
            text = f"{name}: {caption if squares > 1 else f'no cut divides {what}'}"
            sliding = cuts(sheet, stages, own, size=2.5)
            sliding["cameFrom"] = cuts(sheet, stages, own - 1)["xy"]
            notable = squares > 1 and first <= own < first + _MOST_NOTABLE
            slides[own], partition_of[own] = Slide(name.lower(), text, [sliding], notable), index
    serving = served.min(axis=0) > 0
    loads: GridPointLoads = {
        "xy": sheet.flat(places[serving]),
        "extras": [np.repeat(np.arange(len(row)), row - 1).tolist() for row in served[:, serving]],
        "partitionOf": [partition_of[own] for own in range(stages.k)],
        "most": stages.tiling.most_uses,
        "cell": stages.tiling.name,
        "range": float(scenario.range),
    }
    under = [
        *sheet.ground(),
        *sheet.targets(),
        sheet.discs(
            "sensor", frame, disc, fill=0.08 if disc.visibility is None else 0.25, stroke=0.9, size=1.5
        ),
        sheet.marks("muted", places[~serving], "Out of reach", 3),
    ]
    if not scenario.has_plain_sensors:
        reach = stages.snapping.radius * frame.unit
        label = "The widest reach, which is all that Lemma 2 needs"
        under.append(
            sheet.layer("discs", "sensor", places[point], label, radius=reach, stroke=0.9, dashed=True)
        )
    return sheet.scene(
        f"A pie is a sensor's load so far, and a full one is {stages.tiling.most_uses} {stages.tiling.name}s",
        under,
        [sheet.chosen(places[point])],
        [slides[own] for own in range(stages.k)],
        frame=shift,
        clickable=True,
        secondsAFrame=_SECONDS_A_SHIFT,
        loads=loads,
        farView=_far_view(sheet, theorems_k),
    )


def _far_view(sheet: MapSheet, k: int) -> FarView:
    scenario = sheet.scenario
    width = k * sheet.scenario.largest_range
    corners = np.reshape(scenario.region.bounds, (2, 2))
    reach = max(_SQUARES_ACROSS_THE_FAR_VIEW * width, np.ptp(corners, axis=0).max()) / 2
    ground = (
        scenario.region if scenario.targets is None else scenario.region.convex_hull.buffer(scenario.range)
    )
    return {
        "title": f"The theorem's k = {k}",
        "bounds": bounds_round(corners.mean(axis=0)[None], reach),
        "width": width,
        "layers": [sheet.shape("outline", ground, fill=0.6)],
    }


def shared_scene(scenario: Scenario, stages: Stages) -> Scene:
    sheet = MapSheet(scenario)
    name = stages.tiling.name
    shift = telling_shift(stages)
    served = stages.squares_served(stages.partition_of(shift))[stages.snapping.grid_point_of]
    under = [
        *sheet.ground(),
        *sheet.targets(),
        cuts(sheet, stages, shift),
        sheet.marks("sensor", scenario.positions[served <= 1], "Sensor", 3.5),
        sheet.marks("cut", scenario.positions[served > 1], "Shared", 4.5, shape="diamond"),
    ]
    caption = f"{name.capitalize()}s, shift {shift + 1} of {stages.k}"
    return sheet.scene(f"The sensors that several {name}s share", under, slides=[Slide("", caption, [])])


def walk_scene(tiling: Tiling, walk: Walk, radius: float) -> Scene:
    sheet = MapSheet(Scenario(sensors=Sensors.of(walk.places), range=1.0, targets=walk.places))
    is_shared = walk.cells_met > 1
    name = tiling.name
    under = [
        tiling_layer(sheet, Frame((0.0, 0.0), 1.0), tiling, 0),
        sheet.layer(
            "discs", "sensor", walk.places[~is_shared], f"In one {name}", radius=radius, fill=0.08, stroke=0.6
        ),
        sheet.layer("discs", "cut", walk.places[is_shared], "On a cut", radius=radius, fill=0.2, stroke=0.9),
        sheet.layer(
            "labels", "ink", walk.places, texts=[str(met) for met in walk.cells_met], size=12, lift=-0.35
        ),
    ]
    caption = (
        f"One sensor in all {tiling.k} shifts: {count(walk.load, name)}, and the bound is {tiling.most_uses}"
    )
    middle = np.mean(walk.places, axis=0, keepdims=True)
    return sheet.scene(
        "Where a sensor lies in the tiling, shift by shift",
        under,
        slides=[Slide("", caption, [])],
        bounds=bounds_round(middle, 0.68 * tiling.k),
        tips=None,
    )
