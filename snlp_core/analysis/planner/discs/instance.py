"""The ground as the search sees it: probes, and how many more sensors each one needs.

Nothing lasts for a time T unless the ground has batteries of T in reach. That is quick to test, and on
most sites it is also enough. Probes only guide the search: exact geometry finds the slivers between
them, and a real solve has the last word. Lengths are in ranges.
"""

import math
from copy import copy
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np
import shapely

from snlp_core.analysis.planner.options import PlacementOptions
from snlp_core.analysis.planner.places import NOWHERE, FreePlaces, ListedPlaces, one_a_cell
from snlp_core.analysis.planner.trials import REACHED
from snlp_core.arrays import Flags, Floats, Indices, Points, distinct_points
from snlp_core.geometry.coverage import coverage_of, witness_set_of
from snlp_core.geometry.footprints import Discs
from snlp_core.geometry.frame import Frame
from snlp_core.model.demand import Demand
from snlp_core.model.scenario import Scenario
from snlp_core.runtime.budget import Budget

_DEMAND_POINTS = 2000  # in an area, unless that would put them too far apart
_WIDEST_SPACING = 0.25
_MOST_CELLS = 400_000
_PLACE_SPACINGS = (0.15, 0.3)


class Deficits(NamedTuple):
    """Point i lacks the batteries of `lack[i]` more sensors, which need not be a whole number."""

    points: Points
    weights: Floats
    deficit: Floats

    @property
    def sensors(self) -> Floats:
        return np.ceil(self.deficit)

    def take(self, rows: Indices | Flags) -> "Deficits":
        return Deficits(self.points[rows], self.weights[rows], self.deficit[rows])

    def after(self, layout: Points) -> "Deficits":
        """What is left once these sensors stand."""
        deficit = self.deficit - np.diff(Discs(layout, 1.0).seeing(self.points).indptr)
        return self._replace(deficit=deficit).take(deficit > 0)

    def joined(self, others: "Deficits") -> "Deficits":
        return Deficits(*map(np.concatenate, zip(self, others, strict=True)))


@dataclass
class _Sampled:
    points: Points
    supply: Floats


@dataclass(frozen=True, eq=False)
class DiscInstance:
    scenario: Scenario
    frame: Frame
    region: shapely.Geometry
    old: Discs
    places: FreePlaces | ListedPlaces
    battery: float
    sampled: _Sampled
    bundle: int = 1
    """Each place of a layout stands for this many sensors, which hold `battery` together."""

    @classmethod
    def of(cls, scenario: Scenario, options: PlacementOptions) -> "DiscInstance":
        frame = Frame.of(scenario)
        region, old = frame.region_inward(scenario.region), Discs(frame.inward(scenario.positions), 1.0)
        if scenario.targets is not None:
            points, spacing = shapely.get_coordinates(region), 0.0
        else:
            points, spacing = spread_over(region, with_outline=scenario.share == 1)
        places: FreePlaces | ListedPlaces
        if (listed := options.places_for(scenario)) is None:
            places = FreePlaces(frame, scenario, region, float(np.clip(2 * spacing, *_PLACE_SPACINGS)))
        else:
            places = ListedPlaces(frame, listed)
        sampled = _Sampled(points, old.seeing(points) @ scenario.batteries)
        return cls(scenario, frame, region, old, places, options.battery_for(scenario), sampled)

    @property
    def is_partial(self) -> bool:
        return self.scenario.share < 1

    def bundled(self, size: int) -> "DiscInstance":
        return replace(self, battery=self.battery * size, bundle=size)

    def outward(self, layout: Points) -> Points:
        """The place of every new sensor, in the scenario's plane."""
        return np.repeat(self.places.outward(layout), self.bundle, axis=0)

    def deficits(self, lifetime: float) -> Deficits:
        return self._deficits(self.sampled.points, self.sampled.supply, lifetime)

    def deficits_at(self, points: Points, lifetime: float) -> Deficits:
        return self._deficits(points, self.old.seeing(points) @ self.scenario.batteries, lifetime)

    def allowance(self, lifetime: float) -> float:
        """The sum of weight times lack that the share forgives."""
        return may_stay_bare(self.scenario, len(self.sampled.points)) * lifetime / self.battery

    def short_faces(
        self, layout: Points, lifetime: float, budget: Budget, around: Points | None = None
    ) -> Points:
        """A point of each piece of an area that is short of battery, by exact geometry.

        With `round_about`, it looks only at the ground that sensors there would reach.
        """
        if self.is_partial or self.scenario.targets is not None:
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
        return witnesses[supply < lifetime * REACHED]

    def remember(self, points: Points) -> None:
        """These become probes too."""
        supply = self.old.seeing(points) @ self.scenario.batteries
        self.sampled.points = np.concatenate([self.sampled.points, points])
        self.sampled.supply = np.concatenate([self.sampled.supply, supply])

    def _deficits(self, points: Points, supply: Floats, lifetime: float) -> Deficits:
        deficit = (lifetime * REACHED - supply) / self.battery
        return Deficits(points, np.ones(len(points)), deficit).take(deficit > 0)


def may_stay_bare(scenario: Scenario, points: int) -> float:
    """How many of so many probes the share forgives."""
    if scenario.targets is None:
        return points * (1 - scenario.share)
    return Demand.of_targets(points, scenario.share).allowance


def spread_over(
    area: shapely.Geometry, *, with_outline: bool, count: int = _DEMAND_POINTS
) -> tuple[Points, float]:
    """Probes on a grid, and its spacing. An area too thin for the grid gets them along its outline."""
    low, high = np.reshape(area.bounds, (2, 2))
    spacing = min(math.sqrt(area.area / count), _WIDEST_SPACING)
    spacing = max(spacing, math.sqrt((high - low).prod() / _MOST_CELLS), area.length / _MOST_CELLS)
    lines = [np.arange(low[axis] + spacing / 2, high[axis], spacing) for axis in (0, 1)]
    grid = np.stack(np.meshgrid(*lines), axis=-1).reshape(-1, 2)
    grid = grid[shapely.intersects_xy(copy(area), grid)]  # The test prepares its geometry in place.
    if with_outline or len(grid) < count / 10:
        corners = shapely.get_coordinates(shapely.simplify(area, spacing / 4))
        outline = shapely.get_coordinates(shapely.segmentize(area.boundary, spacing))
        grid = np.concatenate([corners, outline[one_a_cell(outline, spacing)], grid])
    return grid, spacing
