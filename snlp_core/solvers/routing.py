"""Cheapest paths to a sink, at given prices for the sensors' energy."""

from typing import NamedTuple

import numpy as np
import scipy
from scipy.sparse import csr_array

from snlp_core.arrays import Flags, Floats, Indices, group_starts
from snlp_core.model.radio import SINK, Links

_A_HOP = 1e-14  # Among equal paths this favours the shorter, and it is far below any tolerance.


class Tree(NamedTuple):
    costs: Floats
    """For each sensor, the cost of one message to a sink. Infinite where there is no way."""
    link_of: Indices
    """Each sensor's first hop, where it has a way."""


class Router:
    """Dijkstra's algorithm, with all sinks as one last node and every link turned round."""

    def __init__(self, links: Links, sensor_count: int) -> None:
        self.links = links
        self._sink = sensor_count
        self._receivers = np.where(links.receivers == SINK, sensor_count, links.receivers)
        self._structure = links.senders.astype(np.int32), group_starts(self._receivers, sensor_count + 1)
        self._keys = self._receivers * (sensor_count + 1) + links.senders

    def tree(self, prices: Floats, tolls: Floats) -> Tree:
        """Find the cheapest paths. A message also pays the toll of each sensor that it enters."""
        links = self.links
        size = self._sink + 1
        entering = (
            np.append(prices, 0)[self._receivers] * links.receiving + np.append(tolls, 0)[self._receivers]
        )
        graph = csr_array(
            (prices[links.senders] * links.sending + entering + _A_HOP, *self._structure), (size, size)
        )
        costs, parent = scipy.sparse.csgraph.dijkstra(graph, indices=self._sink, return_predecessors=True)
        link_of = np.searchsorted(self._keys, parent[:-1].astype(int) * size + np.arange(self._sink))
        return Tree(np.where(np.isfinite(tolls), costs[:-1], np.inf), link_of)

    def connected(self, is_available: Flags) -> Flags:
        return np.isfinite(self.tree(np.zeros(self._sink), barring(is_available)).costs)

    def hops(self, sources: Indices, link_of: Indices) -> Indices:
        """List each link once for every message that takes it, if each source sends one."""
        taken = [sources[:0]]
        holders = sources
        while len(holders):
            taken.append(link_of[holders])
            holders = self._receivers[taken[-1]]
            holders = holders[holders != self._sink]
        return np.concatenate(taken)


def barring(is_available: Flags) -> Floats:
    """Return tolls that bar the sensors which are not available."""
    return np.where(is_available, 0.0, np.inf)
