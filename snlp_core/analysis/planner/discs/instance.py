"""The placement problem for equal discs: demand points, their deficits, and the allowed places."""

from copy import copy
from typing import NamedTuple

import numpy as np
import shapely

from snlp_core.analysis.planner.demand_points import DemandPoints
from snlp_core.analysis.planner.options import PlacementOptions
from snlp_core.analysis.planner.places import NOWHERE, FreePlaces, ListedPlaces
from snlp_core.analysis.planner.trials import REACHED, plain_sensors
from snlp_core.arrays import Flags, Floats, Indices, Points, distinct_points
from snlp_core.geometry.coverage import coverage_of, witness_set_of
from snlp_core.geometry.footprints import Discs
from snlp_core.geometry.frame import Frame
from snlp_core.model.scenario import Scenario
from snlp_core.model.sensors import Sensors
from snlp_core.runtime.budget import Budget

_DEMAND_POINTS = 2000  # More make every step slower, and leave fewer short faces to find.
_PLACE_SPACINGS = (0.15, 0.3)  # A finer grid of candidates starts from a better layout, but more slowly.
_EVEN_NEED = 0.85  # Bundles pay where the mean need is at least this fraction of the greatest.


class Deficits(NamedTuple):
    """Demand points, each with a weight and the amount that it lacks, in new batteries or parts of one."""

    points: Points
    weights: Floats
    amounts: Floats

    @property
    def sensors(self) -> Floats:
        return np.ceil(self.amounts)

    @property
    def total(self) -> float:
        return float(self.weights @ self.amounts)

    def take(self, rows: Indices | Flags) -> "Deficits":
        return Deficits(self.points[rows], self.weights[rows], self.amounts[rows])

    def after(self, layout: Points) -> "Deficits":
        """Return the deficits that are left once these sensors stand."""
        left = self.amounts - np.diff(Discs(layout, 1.0).seeing(self.points).indptr)
        return self._replace(amounts=left).take(left > 0)

    def joined(self, others: "Deficits") -> "Deficits":
        return Deficits(*map(np.concatenate, zip(self, others, strict=True)))


class _SuppliedPoints(DemandPoints):
    """Demand points that keep their supply from the given sensors, since every step reads it."""

    def __init__(self, scenario: Scenario, region: shapely.Geometry, old: Discs) -> None:
        super().__init__(scenario, region, _DEMAND_POINTS)
        self._old = old
        self.supply = self.supply_at(self.points)

    def supply_at(self, points: Points) -> Floats:
        return self._old.seeing(points) @ self._scenario.batteries

    def add(self, points: Points) -> None:
        super().add(points)
        self.supply = np.concatenate([self.supply, self.supply_at(points)])


class DiscInstance:
    def __init__(self, scenario: Scenario, options: PlacementOptions) -> None:
        self.scenario = scenario
        self.is_partial = scenario.share < 1
        self.frame = Frame.of(scenario)
        self.region = self.frame.region_inward(scenario.region)
        self.old = Discs(self.frame.inward(scenario.positions), 1.0)
        self.demand = _SuppliedPoints(scenario, self.region, self.old)
        self.bundle = 1
        """Each place of a layout stands for this many sensors, which hold `battery` together."""
        self.battery = self._battery_each = options.battery_for(scenario)
        self.places: FreePlaces | ListedPlaces
        if (listed := options.places_for(scenario)) is None:
            spacing = float(np.clip(2 * self.demand.spacing, *_PLACE_SPACINGS))
            self.places = FreePlaces(self.frame, scenario, self.region, spacing)
        else:
            self.places = ListedPlaces(self.frame, listed)

    @property
    def sparse_list(self) -> ListedPlaces | None:
        """The allowed places if they are listed and not dense, so that an integer programme takes all."""
        return self.places if isinstance(self.places, ListedPlaces) and not self.places.is_dense else None

    def bundle_size(self, lifetime: float) -> int:
        """Return the most sensors that any point needs if the mean need is nearly as high, or else 1.

        One cover, stacked so many times, then tends to do best: sensors that merely reach every point so
        many times can seldom be split into as many covers.
        """
        needed = self.deficits(lifetime).sensors
        return int(needed.max()) if len(needed) and needed.mean() >= _EVEN_NEED * needed.max() else 1

    def bundled(self, size: int) -> "DiscInstance":
        """Return the instance in which sensors come in bundles. It shares the demand points."""
        bundled = copy(self)
        bundled.bundle = size
        bundled.battery = self._battery_each * size
        return bundled

    def sensors(self, layout: Points) -> Sensors:
        places = np.repeat(self.places.outward(layout), self.bundle, axis=0)
        return plain_sensors(self.scenario, places, self._battery_each)

    def deficits(self, lifetime: float) -> Deficits:
        return self._deficits(self.demand.points, self.demand.supply, lifetime)

    def deficits_at(self, points: Points, lifetime: float) -> Deficits:
        return self._deficits(points, self.demand.supply_at(points), lifetime)

    def allowance(self, lifetime: float) -> float:
        """Return the total deficit that partial coverage allows."""
        return self.demand.allowance * lifetime / self.battery

    def add_short_faces(
        self, layout: Points, lifetime: float, budget: Budget, around: Points | None = None
    ) -> Points:
        """Add and return a demand point in each short face, or only in the box that `around` reaches."""
        if not self.demand.must_find_short_faces:
            return NOWHERE
        region = self.region
        if around is not None:
            box = shapely.box(*around.min(axis=0) - 1.01, *around.max(axis=0) + 1.01)
            parts = shapely.get_parts(shapely.intersection(region, box))
            region = shapely.MultiPolygon(list(parts[shapely.area(parts) > 0]))
            if region.is_empty:
                return NOWHERE
        centres, centre_of = distinct_points(np.concatenate([self.old.centres, layout]))
        discs = Discs(centres, 1.0)
        matrix, witnesses = coverage_of(witness_set_of(region, discs, budget), discs, budget)
        batteries = np.concatenate([self.scenario.batteries, np.full(len(layout), self.battery)])
        supply = matrix @ np.bincount(centre_of, batteries)
        if len(short := witnesses[supply < lifetime * REACHED]):
            self.demand.add(short)
        return short

    def _deficits(self, points: Points, supply: Floats, lifetime: float) -> Deficits:
        deficit = (lifetime * REACHED - supply) / self.battery
        return Deficits(points, np.ones(len(points)), deficit).take(deficit > 0)
