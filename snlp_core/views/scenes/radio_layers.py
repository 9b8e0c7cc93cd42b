"""Sinks, routes, and the sensors that reach no sink."""

import numpy as np
import scipy

from snlp_core.arrays import Indices, Points
from snlp_core.geometry.links import links_of, stranded
from snlp_core.model.radio import SINK
from snlp_core.model.scenario import Scenario
from snlp_core.solvers.routing import Router, barring
from snlp_core.views.scenes.messages import MapLayer
from snlp_core.views.scenes.sheet import MapSheet


def nearest_sinks(scenario: Scenario) -> Points:
    """Return the sink nearest to each sensor, or no points without radio."""
    if (radio := scenario.radio) is None:
        return scenario.positions[:0]
    return radio.sinks[scipy.spatial.cKDTree(radio.sinks).query(scenario.positions)[1]]


def route_layer(
    sheet: MapSheet, senders: Indices, receivers: Indices, messages: np.ndarray, label: str
) -> MapLayer:
    """Draw the hops, up to four times as wide the more messages they carry."""
    sizes = np.round(1 + 3 * np.sqrt(messages / messages.max(initial=1e-300)), 2).tolist()
    places = sheet.scenario.positions
    heads = np.where((receivers == SINK)[:, None], nearest_sinks(sheet.scenario)[senders], places[receivers])
    lines = np.hstack([places[senders], heads])
    return sheet.layer("segments", "price", lines, label, size=1.1, sizes=sizes, stroke=0.7)


def cheapest_routes(sheet: MapSheet) -> list[MapLayer]:
    """Draw the cheapest routes that would be taken if every sensor watched. Nothing without radio."""
    scenario = sheet.scenario
    if scenario.radio is None or not scenario.ids:
        return []
    router = Router(links_of(scenario, scenario.radio), len(scenario.ids))
    tree = router.tree(np.ones(len(scenario.ids)), barring(scenario.batteries > 0))
    taken, messages = np.unique(
        router.hops(np.flatnonzero(np.isfinite(tree.costs)), tree.link_of), return_counts=True
    )
    links = router.links
    return [route_layer(sheet, links.senders[taken], links.receivers[taken], messages, "Cheapest routes")]


def sink_layers(sheet: MapSheet) -> list[MapLayer]:
    if (radio := sheet.scenario.radio) is None:
        return []
    return [
        sheet.layer("marks", "paper", radio.sinks, shape="square", size=9),
        sheet.layer("marks", "price", radio.sinks, "Sink", shape="square", size=7),
    ]


def stranded_layers(sheet: MapSheet) -> list[MapLayer]:
    places = sheet.scenario.positions[stranded(sheet.scenario).sensors]
    if not len(places):
        return []
    return [sheet.marks("trouble", places, "Reaches no sink", 10, shape="square", fill=0, stroke=1)]
