"""One sensor among the cuts of all k shifts at once."""

import numpy as np

from snlp_core.lessons.proof_slip import FARTHEST, NEAREST
from snlp_core.model.scenario import Scenario
from snlp_core.paper.stages import Stages
from snlp_core.views.scenes.messages import Scene
from snlp_core.views.scenes.sheet import MapSheet, Slide
from snlp_core.wording.quantities import count, spans

_LOW, _HIGH = NEAREST - 1.5, FARTHEST + 1.5


def slip_scene(scenario: Scenario, stages: Stages) -> Scene:
    sheet, point, radius = MapSheet(scenario), stages.snapping.grid_points[0], stages.snapping.radius
    uses, shifts = stages.uses_of(0), np.arange(1, stages.k)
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
