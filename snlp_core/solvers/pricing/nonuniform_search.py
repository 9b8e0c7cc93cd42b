"""Cheap covers with levels and routes: the fast, unproven answer to their pricing problem.

An option costs its drain and its cheapest path to a sink, which makes this a plain weighted cover. Only
a cost for relaying ties the paths together. That cost is spread as a toll on each message, by the
traffic of the tree before.
"""

from functools import cached_property

import numpy as np

from snlp_core.arrays import Flags, Floats, Indices, Ints
from snlp_core.solvers.pricing.greedy_options import greedy_options
from snlp_core.solvers.pricing.local_search import cheap_cover
from snlp_core.solvers.pricing.partial_search import PartialSearch
from snlp_core.solvers.problem import Problem
from snlp_core.solvers.routing import Tree, barring

_NOBODY = np.empty(0, np.int32)
_FIRST_TRAFFIC = 3.0  # messages, as a guess for a relay before there is a tree
_RE_ROUTINGS = 2  # Each may save a relay, and costs one more tree.

# Estimates of the work.
_SECONDS_A_COVER = 1e-4
_SECONDS_AN_ENTRY = 6e-9
_SECONDS_AN_OPTION = 3e-7
_SECONDS_A_TREE, _SECONDS_A_LINK = 4e-4, 4e-8


class NonuniformSearch:
    def __init__(self, problem: Problem) -> None:
        self._problem = problem
        self._energy = problem.energy
        self.work = 0.0
        """The work of the latest search."""

    def greedy(self, prices: Floats, is_available: Flags, *, trimmed: bool = True) -> Ints | None:
        """Return a greedy cover, or None if the available sensors make none."""
        self.work = 0.0
        costs, tree = self._option_costs(prices, is_available)
        return self._finished(prices, is_available, costs, tree, _NOBODY, trimmed)

    def improved(self, prices: Floats, start: Ints, steps: int, seed: int) -> Ints | None:
        """Return a cover by local search, at prices above 0. One must exist. Only a share uses `start`."""
        is_available = self._problem.batteries > 0
        self.work = 0.0
        costs, tree = self._option_costs(prices, is_available)
        options = _NOBODY if self._problem.demand is None else self._energy.options_in(start)
        return self._finished(
            prices, is_available, costs, tree, self._searched(costs, options, steps, seed), True
        )

    def continued(
        self, prices: Floats, is_available: Flags, options: Indices, steps: int, seed: int
    ) -> Ints | None:
        """Return a cover that keeps these options unless a change is cheaper, or None if none exists."""
        self.work = 0.0
        costs, tree = self._option_costs(prices, is_available)
        if (start := self._completed(costs, options, trimmed=True)) is None:
            return None
        if self._problem.demand is None:
            # That search needs finite costs, and no better cover holds an option as dear as this one.
            searched = self._searched(np.minimum(costs, 2 * costs[start].sum()), start, steps, seed)
        else:
            searched = self._searched(costs, start, steps, seed)
        return self._finished(prices, is_available, costs, tree, searched, True)

    def _searched(self, costs: Floats, start: Indices, steps: int, seed: int) -> Indices:
        """Run the local search. It may take one sensor at two levels, which `_finished` mends."""
        problem = self._problem
        if problem.demand is not None:
            found = self._partial.cover(costs, start, steps // 5, seed)
            self.work += self._partial.work
            return _NOBODY if found is None else found
        entries = problem.matrix.nnz
        a_step = 1e-9 * (100 + entries / problem.option_count * (10 + entries / problem.row_count / 8))
        self.work += steps * a_step + _SECONDS_AN_ENTRY * entries
        return cheap_cover(problem, costs, steps, seed, start)

    def _completed(self, costs: Floats, start: Indices, *, trimmed: bool) -> Indices | None:
        self.work += _SECONDS_A_COVER + _SECONDS_AN_ENTRY * self._problem.matrix.nnz
        self.work += _SECONDS_AN_OPTION * len(costs)
        return greedy_options(self._problem, costs, start, trimmed=trimmed)

    @cached_property
    def _partial(self) -> PartialSearch:
        return PartialSearch(self._problem)

    def _option_costs(self, prices: Floats, is_available: Flags) -> tuple[Floats, Tree | None]:
        """Return each option's cost with its path to a sink, and the tree of those paths."""
        sensing = np.outer(prices / self._energy.unit, self._energy.levels.drains)
        barred = barring(is_available)
        if self._energy.router is None:
            return (sensing + barred[:, None]).ravel(), None
        tree = self._tree(prices, barred + self._relaying(prices) / _FIRST_TRAFFIC)
        return (sensing + tree.costs[:, None]).ravel(), tree

    def _finished(
        self,
        prices: Floats,
        is_available: Flags,
        costs: Floats,
        tree: Tree | None,
        start: Indices,
        trimmed: bool,
    ) -> Ints | None:
        """Complete `start` greedily, and route it. Where relaying costs, keep the best of a few trees."""
        energy = self._energy
        if (options := self._completed(costs, start, trimmed=trimmed)) is None:
            return None
        covers = [energy.routed(options, tree and tree.link_of)]
        relaying = self._relaying(prices)
        for _ in range(_RE_ROUTINGS if relaying.any() else 0):
            senders = energy.activities.sensor[energy.links_in(covers[-1])]
            tolls = relaying / np.maximum(np.bincount(senders, minlength=len(prices)), 1)
            tolls[options // len(energy.levels)] = 0
            covers.append(energy.routed(options, self._tree(prices, tolls + barring(is_available)).link_of))
        return min(covers, key=lambda cover: energy.cost(cover, prices)) if covers[1:] else covers[0]

    def _relaying(self, prices: Floats) -> Floats:
        router = self._energy.router
        return prices * (0 if router is None else router.links.relay / self._energy.unit)

    def _tree(self, prices: Floats, tolls: Floats) -> Tree:
        router = self._energy.router
        assert router is not None
        self.work += _SECONDS_A_TREE + _SECONDS_A_LINK * len(router.links.senders)
        return router.tree(prices / self._energy.unit, tolls)
