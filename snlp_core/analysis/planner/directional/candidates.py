"""Where a new sensor may be fixed, and of what kind it is. Lengths are in the scenario's plane."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np
import scipy
import shapely

from snlp_core.analysis.planner.options import PlacementOptions, is_clear_of_walls
from snlp_core.analysis.planner.places import FreePlaces, one_a_cell
from snlp_core.arrays import Floats, Indices, Points, distinct_points
from snlp_core.geometry.footprints import Discs
from snlp_core.geometry.frame import Frame
from snlp_core.model.scenario import Scenario
from snlp_core.model.sensors import ALL_ROUND, Sensors, unused_ids
from snlp_core.runtime.budget import Budget

_FREE_PLACES = 200  # on a site that is small against the range
_SPACINGS = (0.02, 0.35)  # ranges
_MOST_HEIGHTS = 9
_RING = 0.6 * np.exp(2j * np.pi * (np.arange(8) + 0.25) / 8)  # round a target, in ranges


class Candidates(NamedTuple):
    places: Points
    heights: Floats
    ranges: Floats
    views: Floats

    @classmethod
    def listed(cls, scenario: Scenario, options: PlacementOptions, needy: Points) -> "Candidates | None":
        """A spare is of the same kind as the sensor that it stands by. None where places are free."""
        if not options.spares:
            places = options.places_for(scenario)
            return None if places is None else cls._new(scenario, options, distinct_points(places)[0], needy)
        is_outside = ~scenario.viewpoints.is_indoors
        views = scenario.views if options.view is None else np.full(len(scenario.ids), options.view)
        kinds = np.column_stack([scenario.positions, scenario.heights, scenario.ranges, views])
        kinds = np.unique(kinds[is_outside], axis=0)
        return cls(kinds[:, :2], kinds[:, 2], kinds[:, 3], kinds[:, 4])

    @classmethod
    def free(
        cls, scenario: Scenario, options: PlacementOptions, needy: Points, *, only_there: bool = False
    ) -> "Candidates":
        """A choice of places round the needy ones. `only_there` takes the nearest allowed place to each."""
        frame = Frame(scenario.region.bounds[:2], scenario.range)
        region, points = frame.region_inward(scenario.region), frame.inward(needy[:, :2])
        spacing = float(np.clip(np.sqrt(region.envelope.area / _FREE_PLACES), *_SPACINGS))
        free = FreePlaces(frame, scenario, region, spacing)
        found = [] if only_there else [free.near(points), free.inner_corners()]
        if scenario.targets is not None:  # Cameras, and sensors among walls, do best where discs would not.
            rings = (points[:, :1] + 1j * points[:, 1:] + np.outer([0.01, 1], _RING).ravel()).ravel()
            found += [points, np.column_stack([rings.real, rings.imag])]
        elif only_there:
            found.append(free.pulled_in(points))
        places = np.concatenate(
            [free.outward(np.concatenate(found)), scenario.positions[: 0 if only_there else _FREE_PLACES]]
        )
        if (
            region.area and scenario.projection is None
        ):  # Only from the very corner does a camera see all of it.
            places = np.concatenate([places, _corners(scenario, spacing)])
        places = distinct_points(places)[0]
        near = scipy.spatial.cKDTree(needy[:, :2]).query(places)[0] <= scenario.range
        return cls._new(scenario, options, places[near & is_clear_of_walls(scenario, places)], needy)

    @classmethod
    def _new(
        cls, scenario: Scenario, options: PlacementOptions, places: Points, needy: Points
    ) -> "Candidates":
        """In three dimensions, each place is offered at several heights."""
        levels = np.zeros(1)
        if scenario.dimensions == 3:
            levels = np.unique(needy[:, 2])
            levels = np.unique(np.concatenate([levels, (levels[1:] + levels[:-1]) / 2, scenario.heights]))
        if len(levels) > _MOST_HEIGHTS:
            count = max(_MOST_HEIGHTS, int(np.ptp(levels) / scenario.range) + 2)
            levels = levels[np.unique(levels.searchsorted(np.linspace(levels[0], levels[-1], count)))]
        places, heights = np.repeat(places, len(levels), axis=0), np.tile(levels, len(places))
        ranges, views = (np.full(len(places), it) for it in (scenario.range, options.view_for(scenario)))
        return cls(places, heights, ranges, views)

    def joined(self, others: "Candidates") -> "Candidates":
        return Candidates._make(map(np.concatenate, zip(self, others, strict=True)))

    def all_round(self, scenario: Scenario, frame: Frame, budget: Budget) -> Discs:
        """What a sensor on each could see, if it looked every way."""
        sensors = Sensors.of(self.places, range=self.ranges, z=self.heights)
        return frame.discs_of(replace(scenario, sensors=sensors), budget)

    def sensors(self, scenario: Scenario, rows: Indices, headings: Floats, battery: float) -> Sensors:
        """`headings` are on the plane. A number that the scenario would give anyway is left out."""
        places, heights, ranges, views = (column[rows] for column in self)
        from_north = np.round(headings - scenario.north_at(places), 6 if scenario.projection is None else 2)
        return Sensors.of(
            places,
            unused_ids(scenario.ids, len(places), "new"),
            battery=battery,
            range=np.where(ranges == scenario.range, np.nan, ranges),
            heading=np.where(views < ALL_ROUND, from_north % ALL_ROUND, np.nan),
            view=np.where(views < ALL_ROUND, views, np.nan),
            z=heights if scenario.dimensions == 3 else np.nan,
        )


def _corners(scenario: Scenario, spacing: float) -> Points:
    corners = shapely.get_coordinates(shapely.simplify(scenario.outline, spacing * scenario.range / 10))
    return corners[one_a_cell(corners, spacing * scenario.range / 2)]
