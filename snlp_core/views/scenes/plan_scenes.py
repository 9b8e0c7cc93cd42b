"""What limits a network, the sensors that a plan adds, and what the loss of one does."""

from collections.abc import Collection, Sequence

import numpy as np

from snlp_core.analysis.decisions.advice import Advice
from snlp_core.analysis.decisions.drain_limits import Cause, DrainLimits
from snlp_core.analysis.planner.failures import Aftermath, Intact, Loss
from snlp_core.analysis.planner.plans import Proposal
from snlp_core.analysis.study import Study
from snlp_core.arrays import distinct_points
from snlp_core.model.scenario import Scenario
from snlp_core.views.scenes.inside_scenes import price_marks
from snlp_core.views.scenes.messages import MapLayer, Scene
from snlp_core.views.scenes.radio_layers import route_layer, sink_layers, stranded_layers
from snlp_core.views.scenes.sheet import MapSheet

_LEAST_TRAFFIC = 0.04  # Of the busiest hop's. Less draws more hops, and hides the busy ones.


def plan_scene(proposal: Proposal) -> Scene:
    scenario = proposal.scenario
    sheet = MapSheet(scenario)
    under = [*sheet.ground(), *sheet.targets()]
    if not proposal.result.upper_bound:
        under += sheet.unseen(sheet.footprints("trouble", np.flatnonzero(scenario.batteries)))
    if (candidates := proposal.options.candidates) is not None:
        under.append(sheet.marks("muted", candidates, "Candidate", 3, shape="square", fill=0, stroke=1))
    old, new = _old_and_new(sheet, proposal.new_ids)
    if proposal.gap is not None:
        new += sheet.trouble([proposal.gap.x, proposal.gap.y], "No allowed place reaches it")
    return sheet.scene("The sensors to add", under + old, new)


def added_scene(scenario: Scenario, added: Collection[str]) -> Scene:
    """Return the scenario, with the sensors of those ids marked as new."""
    sheet = MapSheet(scenario)
    old, new = _old_and_new(sheet, added)
    return sheet.scene("The sensors that the plan has added", [*sheet.ground(), *sheet.targets(), *old], new)


def _old_and_new(sheet: MapSheet, new_ids: Collection[str]) -> tuple[list[MapLayer], list[MapLayer]]:
    """Return the old sensors on the new ones' footprints, and the new ones, counted by place."""
    scenario = sheet.scenario
    is_new = np.isin(scenario.ids, list(new_ids))
    places, place_of = distinct_points(scenario.positions[is_new])
    sensors = np.bincount(place_of, minlength=len(places))
    aims = np.column_stack([scenario.positions, scenario.headings, scenario.ranges])[is_new]
    distinct = np.flatnonzero(is_new)[np.unique(aims, axis=0, return_index=True)[1]]
    old = [
        sheet.footprints("awake", distinct, fill=0.08, stroke=0.55, size=1),
        sheet.marks("sensor", scenario.positions[~is_new], "Sensor"),
    ]
    new = [
        sheet.layer("marks", "paper", places, size=7.5),
        sheet.layer("marks", "awake", places, "New sensor", size=6),
        sheet.layer(
            "labels", "ink", places[sensors > 1], texts=[f"×{many}" for many in sensors[sensors > 1]]
        ),
    ]
    return old, new


def failure_scene(network: Intact, ranking: Sequence[Loss], after: Aftermath) -> Scene:
    scenario = network.trial.scenario
    lost = after.loss.sensor
    sheet = MapSheet(scenario)
    positions = scenario.positions
    costs = np.zeros(len(positions))
    for loss in ranking:
        costs[loss.sensor] = network.cost(loss)
    costs[network.leaves_gap] = 0
    under = [*sheet.ground(), *sheet.targets()]
    if after.gap is not None:
        charged = (scenario.batteries > 0) & (np.arange(len(positions)) != lost)
        under += sheet.unseen(sheet.footprints("trouble", np.flatnonzero(charged)))
    under += [
        sheet.footprints("ink", [lost], fill=0.04, stroke=0.8, size=1.5, dashed=True),
        price_marks(sheet, positions, costs / (costs.max() or 1), "Its loss costs lifetime"),
        sheet.marks("sensor", positions[~network.leaves_gap], "Sensor"),
        sheet.marks("trouble", positions[network.leaves_gap], "Its loss leaves a gap", 6, shape="square"),
    ]
    over = [sheet.layer("marks", "ink", positions[lost], "Lost", shape="cross", size=9, fill=0, stroke=1)]
    if after.gap is not None:
        over += sheet.gap(after.gap)
    elif network.cost(after.loss):
        over += sheet.trouble(after.place, "Scarcest ground")
    return sheet.scene("What the loss of a sensor costs", under, over, clickable=True)


def advice_scene(scenario: Scenario, advice: Advice) -> Scene:
    sheet = MapSheet(scenario)
    new = advice.improved.positions[-1]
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
    sheet = MapSheet(today.scenario)
    scenario = today.scenario
    duties = today.verdict.duties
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
