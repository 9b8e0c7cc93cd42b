"""Demand points: the sample of the region that guides both searches.

A point can be watched for a time T only if its *supply*, the battery in reach of it, is T or more. What
is missing, counted in new sensors, is its *deficit*. Closing every deficit is a set multicover problem.
That is necessary and usually enough, but only a trial decides.

A sample can miss a small face. So a search asks exact geometry for the *short faces* of its layout,
those with too little supply, and adds a demand point in each.
"""

import math
from copy import copy

import numpy as np
import shapely

from snlp_core.analysis.planner.places import one_a_cell
from snlp_core.arrays import Points
from snlp_core.model.demand import Demand
from snlp_core.model.scenario import Scenario

_WIDEST_SPACING = 0.25  # ranges. A wider grid is quicker, but leaves more short faces to find.
_MOST_CELLS = 400_000  # It caps the grid's memory on a huge area, at the price of a wider spacing.


class DemandPoints:
    """The targets, or a grid of about `count` points or more over the area. All lengths are in ranges."""

    def __init__(self, scenario: Scenario, region: shapely.Geometry, count: int) -> None:
        self._scenario = scenario
        self.must_find_short_faces = scenario.targets is None and scenario.share == 1
        if scenario.targets is None:
            self.points, self.spacing = _grid_over(region, count, with_outline=scenario.share == 1)
        else:
            self.points = shapely.get_coordinates(region, include_z=scenario.dimensions == 3)
            self.spacing = 0.0

    @property
    def allowance(self) -> float:
        """How many of the points a cover may leave unwatched."""
        if self._scenario.targets is None:
            return len(self.points) * (1 - self._scenario.share)
        return Demand.of_targets(len(self.points), self._scenario.share).allowance

    def add(self, points: Points) -> None:
        self.points = np.concatenate([self.points, points])


def _grid_over(area: shapely.Geometry, count: int, *, with_outline: bool) -> tuple[Points, float]:
    """Return a grid's points and spacing, with points on the outline if asked for or if the area is thin."""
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
