"""Benders' decomposition for listed places: how many sensors each one gets, with a proof.

An integer programme holds constraints that every plan meets, so its optimum is a lower bound. While its
choice fails, the reason joins it as a cut: a short face, or the prices with which the exact solver proved
the lifetime too short.
"""

from collections.abc import Callable, Iterator

import numpy as np
import scipy
from scipy.sparse import csr_array, vstack

from snlp_core.analysis.planner.covering import distinct_rows, solve_multicover
from snlp_core.analysis.planner.discs.instance import DiscInstance
from snlp_core.analysis.planner.places import ListedPlaces
from snlp_core.analysis.planner.trials import REACHED, Trial, with_added
from snlp_core.arrays import Floats, Points
from snlp_core.geometry.footprints import Discs
from snlp_core.geometry.frame import demanded_coverage
from snlp_core.runtime.budget import Budget
from snlp_core.solvers.problem import Problem

_ROUNDS = 40  # Each may tighten the bound, and costs an integer programme.
FEW_PLACES = 12  # A list this small is worth every round.
_SOLVES = 4  # A longer list stops after so many failed trials. More are slow, and prove little.
_MOST_OVERLAPS = 60_000  # For partial coverage. With more, the faces take too long to measure.
_LEAST_PRICE = 1e-6  # HiGHS would drop a smaller entry, and that would cut off true plans.


def benders_bounds(
    instance: DiscInstance, lifetime: float, solve: Callable[[Points], Trial], budget: Budget
) -> Iterator[int]:
    """Yield ever better lower bounds, unless the list is too large. `solve` tries each promising choice."""
    places = instance.sparse_list
    if places is None or (instance.is_partial and _overlaps(instance, places) > _MOST_OVERLAPS):
        return
    relaxation = _Relaxation(instance, places, lifetime, budget)
    solves = 0
    for _ in range(_ROUNDS):
        brief = budget.part(budget.seconds_left / 2)
        amounts, least = solve_multicover(*relaxation.rows(), brief, whole=True)
        if amounts is None:
            return
        yield least
        layout = np.repeat(places.points, amounts.astype(int), axis=0)
        if relaxation.refute(amounts, layout):
            continue
        trial = solve(layout)
        solves += 1
        if not trial.rules_out(lifetime) or (solves >= _SOLVES and len(places.points) > FEW_PLACES):
            return
        relaxation.learn_from(trial)


class _Relaxation:
    """The constraints so far: one for each demand point under full coverage, and the cuts."""

    def __init__(self, instance: DiscInstance, places: ListedPlaces, lifetime: float, budget: Budget) -> None:
        self._instance = instance
        self._places = places
        self._lifetime = lifetime
        self._budget = budget
        self._cuts = csr_array((0, len(places.points)))  # Each is scaled so that it requires 1.
        if instance.is_partial:
            everywhere = with_added(instance.scenario, places.outward(places.points), instance.battery)
            self._faces, self._demand = demanded_coverage(everywhere, budget)

    def rows(self) -> tuple[csr_array, Floats]:
        ones = np.ones(self._cuts.shape[0])
        if self._instance.is_partial:
            return self._cuts, ones
        deficits = self._instance.deficits(self._lifetime)
        reach = Discs(self._places.points, 1.0).seeing(deficits.points, self._budget)
        kept = distinct_rows(reach, deficits.amounts)
        return csr_array(vstack([self._cuts, reach[kept]])), np.concatenate([ones, deficits.sensors[kept]])

    def refute(self, amounts: Floats, layout: Points) -> bool:
        """Return whether the supply alone rules this choice out, and if so add demand points or a cut."""
        instance = self._instance
        if not instance.is_partial:
            return bool(len(instance.add_short_faces(layout, self._lifetime, self._budget)))
        batteries = np.concatenate([instance.scenario.batteries, instance.battery * amounts])
        bound = Problem(self._faces.matrix, batteries, self._demand).bottleneck_bound()
        if bound.value >= self._lifetime * REACHED:
            return False
        self._add_cut(*np.split(bound.prices, [len(instance.scenario.ids)]))
        return True

    def learn_from(self, trial: Trial) -> None:
        """Add a failed trial's cut. A place costs its cheapest sensor's price, or 1 if it had none."""
        centres = self._instance.frame.inward(trial.scenario.positions)
        prices = trial.solution.prices
        listed = self._places.is_listed(centres)
        of_places = np.ones(len(self._places.points))
        np.minimum.at(of_places, self._places.index_of(centres[listed]), prices[listed])
        self._add_cut(prices[: len(self._instance.scenario.ids)], of_places)

    def _add_cut(self, of_old: Floats, of_places: Floats) -> None:
        """Require that the batteries be worth the lifetime, at prices that make every cover cost ≥ 1."""
        instance = self._instance
        missing = (self._lifetime * REACHED - of_old @ instance.scenario.batteries) / instance.battery
        entries = np.where(of_places > 0, np.clip(of_places / missing, _LEAST_PRICE, 1), 0)
        self._cuts = csr_array(vstack([self._cuts, csr_array(entries[None])]))


def _overlaps(instance: DiscInstance, places: ListedPlaces) -> float:
    tree = scipy.spatial.cKDTree(np.unique(np.concatenate([instance.old.centres, places.points]), axis=0))
    return tree.count_neighbors(tree, 2) / 2
