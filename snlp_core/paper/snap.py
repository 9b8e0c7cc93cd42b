"""Steps 1 and 2: move every sensor to the nearest point of a grid (§4.1, §5)."""

from dataclasses import dataclass

import numpy as np
import shapely
from scipy.sparse import csr_array

from snlp_core.arrays import Floats, Indices, Points
from snlp_core.geometry.footprints import Discs
from snlp_core.geometry.frame import Frame
from snlp_core.model.levels import ONE_LEVEL, Levels
from snlp_core.model.scenario import Scenario
from snlp_core.model.sensors import ALL_ROUND
from snlp_core.solvers.problem import Problem


@dataclass(frozen=True, eq=False)
class Snapping:
    """The relaxed instance. Alike sensors on one grid point act as one, with their summed battery."""

    frame: Frame
    delta: float
    grid: float
    discs: Discs
    """Of the grid points, at 1 + δ/2 times their ranges, and at the widest level."""
    options: Discs
    """The same for each grid point at each level."""
    levels: Levels | None
    batteries: Floats
    grid_point_of: Indices
    region: shapely.Geometry
    snapped_target_of: Indices | None
    watchers: int

    @property
    def grid_points(self) -> Points:
        return self.discs.centres

    @property
    def radius(self) -> float:
        """The radius of a grid point with the largest range."""
        return 1 + self.delta / 2

    @property
    def places(self) -> Points:
        """Where each sensor lands, in the scenario's plane."""
        return self.frame.outward(self.grid_points[self.grid_point_of])

    @property
    def merges_all(self) -> bool:
        """Whether sensors that land on one point of the grid always act as one."""
        discs = self.discs
        return self.watchers == 1 and discs.are_equal and discs.heights is None

    @property
    def level_count(self) -> int:
        return len(self.levels or ONE_LEVEL)

    def options_of(self, grid_points: Indices) -> Discs:
        """Return the discs of these grid points at each level. A cover of them indexes these."""
        return self.options.take((self.levels or ONE_LEVEL).options_of(grid_points))

    def problem(self, matrix: csr_array) -> Problem:
        """Build the problem of a matrix with a column for each option."""
        return Problem.of(matrix, self.batteries, watchers=self.watchers, levels=self.levels)


def usable_delta(scenario: Scenario, delta: float) -> float:
    """Return δ, or 0 with walls or views: no extra range makes up for a move there, so Lemma 1 fails."""
    return 0.0 if scenario.has_blind_sides else delta


def snap(scenario: Scenario, delta: float) -> Snapping:
    """Move the sensors to a grid that goes by the smallest range. With δ = 0 nothing moves.

    Targets move too, so their grid is δ/4 instead of δ/2. Sensor and target together then shift
    by under δ/2, even in three dimensions, and Lemma 1 holds with the same radii as for an area.
    """
    frame = Frame.of(scenario)
    delta = usable_delta(scenario, delta)
    discs = frame.discs_of(scenario)
    region = frame.places_of(scenario)
    shortest = float(discs.radii.min(initial=1))
    if (levels := scenario.levels) is not None:
        shortest *= levels.ranges[0] / levels.widest.range
    grid = shortest * (delta / 2 if scenario.targets is None else delta / 4)
    moved = _moved(discs, grid, delta)
    firsts, grid_point_of = _alike(moved.centres, _attributes(scenario, moved))
    grid_points = options = moved.take(firsts)
    if levels is not None:
        options = _moved(frame.discs_of(scenario.by_option), grid, delta).take(levels.options_of(firsts))
    snapped_target_of = None
    if scenario.targets is not None:
        targets = onto_grid(shapely.get_coordinates(region, include_z=discs.heights is not None), grid)
        distinct, snapped_target_of = _alike(targets[:, :2], list(targets[:, 2:].T))
        region = shapely.multipoints(targets[distinct])
    return Snapping(
        frame=frame,
        delta=delta,
        grid=grid,
        discs=grid_points,
        options=options,
        levels=levels,
        batteries=np.bincount(grid_point_of, scenario.usable_batteries, len(firsts)).astype(float),
        grid_point_of=grid_point_of,
        region=region,
        snapped_target_of=snapped_target_of,
        watchers=scenario.watchers,
    )


def _moved(discs: Discs, grid: float, delta: float) -> Discs:
    heights = None if discs.heights is None else onto_grid(discs.heights, grid)
    return Discs(onto_grid(discs.centres, grid), discs.radii * (1 + delta / 2), heights, discs.visibility)


def onto_grid(values: np.ndarray, grid: float) -> np.ndarray:
    return np.round(values / grid) * grid if grid else values


def _attributes(scenario: Scenario, discs: Discs) -> list[np.ndarray]:
    """Return what must be equal for sensors at one place to merge. As one, they cannot watch twice."""
    if scenario.watchers > 1:
        return [np.arange(len(scenario.ids))]
    attributes = [] if discs.are_equal else [discs.radii]
    if "views" in scenario.features:
        attributes += [scenario.views, np.where(scenario.views < ALL_ROUND, scenario.headings, 0)]
    return attributes if discs.heights is None else [*attributes, discs.heights]


def _alike(points: Points, attributes: list[np.ndarray]) -> tuple[Indices, Indices]:
    """Group the points by place and attributes. Return one of each group, and each point's group."""
    # By strips, so that neighbours stay close in memory.
    order = np.lexsort((*attributes, points[:, 1], points[:, 0], np.floor(points[:, 1])))
    rows = np.column_stack([points, *attributes])[order]
    is_new = np.ones(len(rows), bool)
    is_new[1:] = (rows[1:] != rows[:-1]).any(axis=1)
    group = np.empty(len(rows), int)
    group[order] = np.cumsum(is_new) - 1
    return order[is_new], group
