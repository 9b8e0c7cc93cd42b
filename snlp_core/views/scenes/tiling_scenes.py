"""A tiling over the user's scenario, to set beside another; and one sensor's walk through a tiling."""

import numpy as np

from snlp_core.geometry.frame import Frame
from snlp_core.lessons.turned_shifts import Walk
from snlp_core.model.scenario import Scenario
from snlp_core.model.sensors import Sensors
from snlp_core.paper.stages import Stages
from snlp_core.paper.tilings import Tiling
from snlp_core.views.scenes.messages import Scene
from snlp_core.views.scenes.partition_scene import cuts, telling_shift, tiling_layer
from snlp_core.views.scenes.sheet import MapSheet, Slide, bounds_round
from snlp_core.wording.quantities import count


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
