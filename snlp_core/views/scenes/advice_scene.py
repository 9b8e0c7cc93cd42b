"""The bottleneck, the batteries that are worth most, and the place for one more sensor."""

import numpy as np

from snlp_core.analysis.decisions.advice import Advice
from snlp_core.analysis.decisions.drain_limits import Cause, DrainLimits
from snlp_core.analysis.study import Study
from snlp_core.model.scenario import Scenario
from snlp_core.views.scenes.inside_scenes import price_marks
from snlp_core.views.scenes.messages import Scene
from snlp_core.views.scenes.radio_layers import route_layer, sink_layers, stranded_layers
from snlp_core.views.scenes.sheet import MapSheet

_LEAST_TRAFFIC = 0.04  # Of the busiest hop's. Less draws more hops, and hides the busy ones.


def advice_scene(scenario: Scenario, advice: Advice) -> Scene:
    sheet, new = MapSheet(scenario), advice.improved.positions[-1]
    under = [
        *sheet.ground(),
        *sheet.targets(),
        MapSheet(advice.improved).footprints(
            "ink", [len(scenario.ids)], fill=0.05, stroke=0.8, size=1.5, dashed=True
        ),
        price_marks(sheet, scenario.positions, advice.prices, "Battery worth most"),
        sheet.marks("sensor", scenario.positions, "Sensor"),
    ]
    over = [
        *sheet.trouble(advice.bottleneck, "Bottleneck"),
        sheet.layer("marks", "ink", new, "Suggested sensor", shape="cross", size=6, fill=0, stroke=1),
    ]
    bounds = MapSheet(advice.improved).bounds()
    return sheet.scene("What limits this network", under, over, bounds=bounds)


def drain_limits_scene(today: Study, found: DrainLimits) -> Scene:
    sheet, scenario, duties = MapSheet(today.scenario), today.scenario, today.verdict.duties
    under = [*sheet.ground(), *sheet.targets()]
    if scenario.radio is not None and duties is not None:
        hops, hop_of = np.unique(np.column_stack([duties.sensors, duties.hops]), axis=0, return_inverse=True)
        carried = np.bincount(hop_of.ravel(), duties.messages * (duties.ends - duties.starts), len(hops))
        busiest = carried >= _LEAST_TRAFFIC * carried.max(initial=0)
        layer = route_layer(sheet, hops[busiest, 0], hops[busiest, 1], carried[busiest], "Busiest hops")
        under.append(layer | {"tone": "muted"})
    under += [
        price_marks(sheet, scenario.positions, found.prices, "Battery worth most"),
        sheet.marks("sensor", scenario.positions, "Sensor"),
    ]
    over = [*sink_layers(sheet), *stranded_layers(sheet)]
    if found.cause == Cause.COVERAGE:
        over += sheet.trouble(found.bottleneck, "Bottleneck")
    return sheet.scene("What limits this network", under, over)
