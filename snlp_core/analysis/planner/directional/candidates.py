"""Candidates: where a new sensor may stand, and of what kind it is. Lengths are in the scenario's plane."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np
import scipy

from snlp_core.analysis.planner.options import PlacementOptions, is_clear_of_walls
from snlp_core.analysis.planner.places import FreePlaces, corners_of
from snlp_core.arrays import Floats, Indices, Points, distinct_points
from snlp_core.geometry.footprints import Discs
from snlp_core.geometry.frame import Frame
from snlp_core.model.scenario import Scenario
from snlp_core.model.sensors import ALL_ROUND, Sensors, unused_ids
from snlp_core.runtime.budget import Budget

_FREE_PLACES = 200  # More places or heights give better plans, and slow every pick.
_SPACINGS = (0.02, 0.35)  # of their grid, in ranges: the least and the most
_MOST_HEIGHTS = 9
_RING = 0.6 * np.exp(2j * np.pi * (np.arange(8) + 0.25) / 8)  # Candidates ring each target, in ranges.


class Candidates(NamedTuple):
    places: Points
    heights: Floats
    ranges: Floats
    views: Floats

    @classmethod
    def listed(cls, scenario: Scenario, options: PlacementOptions, needy: Points) -> "Candidates | None":
        """Return the listed ones, or None if places are free. A spare is like the sensor beside it."""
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
        """Sample free places round the `needy` points. `only_there` omits the grid and the given places."""
        frame = Frame(scenario.region.bounds[:2], scenario.range)
        region = frame.region_inward(scenario.region)
        points = frame.inward(needy[:, :2])
        spacing = float(np.clip(np.sqrt(region.envelope.area / _FREE_PLACES), *_SPACINGS))
        free = FreePlaces(frame, scenario, region, spacing)
        found = [] if only_there else [free.near(points), free.inner_corners()]
        if scenario.targets is not None:  # Cameras, and sensors among walls, do best where discs would not.
            rings = (points[:, :1] + 1j * points[:, 1:] + np.outer([0.01, 1], _RING).ravel()).ravel()
            found += [points, np.column_stack([rings.real, rings.imag])]
        elif only_there:
            found.append(free.pulled_in(points))
        given = scenario.positions[: 0 if only_there else _FREE_PLACES]
        places = np.concatenate([free.outward(np.concatenate(found)), given])
        if region.area and scenario.projection is None:
            # A camera sees the tip of a corner and both its sides only from the corner itself.
            places = np.concatenate([places, corners_of(scenario.outline, spacing * scenario.range)])
        places = distinct_points(places)[0]
        near = scipy.spatial.cKDTree(needy[:, :2]).query(places)[0] <= scenario.range
        return cls._new(scenario, options, places[near & is_clear_of_walls(scenario, places)], needy)

    @classmethod
    def _new(
        cls, scenario: Scenario, options: PlacementOptions, places: Points, needy: Points
    ) -> "Candidates":
        """Put a new sensor at each place. In three dimensions, offer each place at several heights."""
        offered = np.zeros(1)
        if scenario.dimensions == 3:
            offered = np.unique(needy[:, 2])
            offered = np.unique(np.concatenate([offered, (offered[1:] + offered[:-1]) / 2, scenario.heights]))
        if len(offered) > _MOST_HEIGHTS:
            count = max(_MOST_HEIGHTS, int(np.ptp(offered) / scenario.range) + 2)
            offered = offered[np.unique(offered.searchsorted(np.linspace(offered[0], offered[-1], count)))]
        heights = np.tile(offered, len(places))
        places = np.repeat(places, len(offered), axis=0)
        views = np.full(len(places), options.view_for(scenario))
        return cls(places, heights, np.full(len(places), scenario.range), views)

    def joined(self, others: "Candidates") -> "Candidates":
        return Candidates._make(map(np.concatenate, zip(self, others, strict=True)))

    def all_round(self, scenario: Scenario, frame: Frame, budget: Budget) -> Discs:
        """Return the footprint that a sensor at each would have if it looked every way."""
        sensors = Sensors.of(self.places, range=self.ranges, z=self.heights)
        return frame.discs_of(replace(scenario, sensors=sensors), budget)

    def sensors(self, scenario: Scenario, rows: Indices, headings: Floats, battery: float) -> Sensors:
        """Build the sensors, from headings on the plane. Values that are the scenario's own stay blank."""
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
