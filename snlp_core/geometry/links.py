"""Who can send to whom, and the radio range at which each sensor reaches a sink."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np
import scipy

from snlp_core import limits
from snlp_core.arrays import Floats, Indices, Points, distinct_points
from snlp_core.geometry.footprints import SLACK
from snlp_core.model.radio import SINK, Links, Radio
from snlp_core.model.scenario import Scenario

_SAMPLED = 500  # Sensors. More estimates the number of links better, and delays every solve.


def links_of(scenario: Scenario, radio: Radio) -> Links:
    """List the hops in radio range, but for those that cost no less than going straight to a sink."""
    charged = np.flatnonzero(scenario.batteries)
    places = scenario.positions[charged]
    reach = radio.range * (1 + SLACK)
    tree = scipy.spatial.cKDTree(places)
    sample = places[:: len(places) // _SAMPLED + 1]
    if len(sample):
        limits.LINKS.check(tree.query_ball_point(sample, reach, return_length=True).mean() * len(places) / 2)
    pairs = tree.query_pairs(reach, output_type="ndarray")
    senders, receivers = np.concatenate([pairs, pairs[:, ::-1]]).T

    def sending(lengths: Floats) -> Floats:
        return radio.send + radio.amplifier * (lengths / radio.range) ** 2

    to_sink = scipy.spatial.cKDTree(radio.sinks).query(places)[0]
    direct = np.flatnonzero(to_sink <= reach)
    costs = sending(np.hypot(*(places[senders] - places[receivers]).T))
    kept = np.flatnonzero((to_sink[senders] > reach) | (costs < sending(to_sink[senders])))
    kept = kept[np.lexsort((senders[kept], receivers[kept]))]
    return Links(
        senders=charged[np.concatenate([senders[kept], direct])],
        receivers=np.append(charged[receivers[kept]], np.full(len(direct), SINK)),
        sending=np.append(costs[kept], sending(to_sink[direct])),
        receiving=np.append(np.full(len(kept), float(radio.receive)), np.zeros(len(direct))),
        relay=float(radio.relay),
    )


class Stranded(NamedTuple):
    """The charged sensors that can reach no sink."""

    sensors: Indices
    ranges: Floats
    """For each, the least radio range at which it could."""


def stranded(scenario: Scenario) -> Stranded:
    charged = np.flatnonzero(scenario.batteries)
    if (radio := scenario.radio) is None or not len(charged):
        return Stranded(charged[:0], np.empty(0))
    places, place_of = distinct_points(scenario.positions[charged])
    needed = _longest_hops(places, scipy.spatial.cKDTree(radio.sinks).query(places)[0])[place_of]
    is_cut_off = needed > radio.range * (1 + SLACK)
    return Stranded(charged[is_cut_off], needed[is_cut_off])


def without_radio(scenario: Scenario) -> Scenario:
    """Return the scenario with no radio, and with empty batteries in the sensors that reach no sink."""
    if scenario.radio is None:
        return scenario
    batteries = scenario.batteries.copy()
    batteries[stranded(scenario).sensors] = 0
    return replace(scenario, sensors=scenario.sensors.with_columns(battery=batteries), radio=None)


def _longest_hops(places: Points, to_sink: Floats) -> Floats:
    """Return each place's least possible longest hop to a sink: that along a minimum spanning tree."""
    count = len(places)
    one, other = _neighbours(places).T
    lengths = np.append(np.hypot(*(places[one] - places[other]).T), np.maximum(to_sink, 1e-300))
    ends = np.append(one, np.arange(count)), np.append(other, np.full(count, count))
    graph = scipy.sparse.csr_array((lengths, np.array(ends, np.int32)), shape=(count + 1, count + 1))
    tree = scipy.sparse.csgraph.minimum_spanning_tree(graph)
    order, parent = scipy.sparse.csgraph.breadth_first_order(tree, count, directed=False)
    longest = np.append(to_sink, 0.0)
    is_inner = np.flatnonzero(parent[:count] != count)
    longest[is_inner] = np.hypot(*(places[is_inner] - places[parent[is_inner]]).T)
    for place in order[1:].tolist():
        longest[place] = max(longest[place], longest[parent[place]])
    return longest[:count]


def _neighbours(places: Points) -> Indices:
    """Return the Delaunay edges, which hold that tree. Far corners keep the points from being collinear."""
    centred = (places - places.mean(axis=0)) / (np.ptp(places, axis=0).max() or 1)
    far = 10 * np.array([[-1, -1], [1, -1], [1, 1], [-1, 1.1]])
    triangles = scipy.spatial.Delaunay(np.concatenate([centred, far]), qhull_options="QJ").simplices
    edges = np.sort(triangles[:, [[0, 1], [1, 2], [2, 0]]].reshape(-1, 2), axis=1)
    return np.unique(edges[edges[:, 1] < len(places)], axis=0)
