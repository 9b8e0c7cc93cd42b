"""What every sensor is told before it is deployed: the region, the settings, and what follows from those.

Nothing here depends on any sensor. Lengths are in ranges, and a message takes one tick for a hop.
"""

import math
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np
import scipy
import shapely

from snlp_core import limits
from snlp_core.arrays import Indices, Points
from snlp_core.model.scenario import Scenario
from snlp_core.model.sensors import NO_SENSORS
from snlp_core.model.settings import Settings
from snlp_core.paper.partition import piece_of, target_groups
from snlp_core.paper.snap import Snapping, onto_grid, snap
from snlp_core.paper.tilings import Tiling, shortening, tiling_of
from snlp_core.runtime.budget import Budget

SET_UP = -1
"""The round before the watch begins."""

_ROUNDS_A_BATTERY = 20  # More repair a death sooner, and switch the sensors more often.
# The chances of loss that repeats and retries leave. Lower ones cost messages and time.
_MISSED_BROADCAST = 1e-3
_FAILED_HOP = 1e-6
_DETOUR = 2  # A path across a cell, over the straight line. More allows for holes, and lengthens a round.


class TilingCell(NamedTuple):
    """A cell, for all the shifts that have it. Parts too far apart for one sensor are separate cells."""

    piece: shapely.Geometry
    """Its part of the area, or its snapped targets."""
    true_targets: Points | None
    shifts: tuple[int, ...]
    centre: tuple[float, float]
    hops: int
    """The time allowed for a message to cross it."""


@dataclass(frozen=True, eq=False)
class ProtocolParameters:
    snapping: Snapping
    """The frame, the grid and the region, with no sensors."""
    tiling: Tiling
    factor: float
    round_length: float
    neighbour_range: float
    message_loss: float
    cells: list[TilingCell]

    @classmethod
    def of(cls, scenario: Scenario, settings: Settings, budget: Budget) -> "ProtocolParameters":
        area = None if scenario.targets is not None else scenario.outline
        blank = replace(scenario, sensors=NO_SENSORS, area=area)
        tiling = tiling_of(settings)
        snapping = snap(blank, settings.delta)
        factor = shortening(settings)
        usual_round = (tiling.k * factor or 1) * scenario.typical_charge / _ROUNDS_A_BATTERY
        cells = []
        for piece, true_targets, shifts in _pieces(blank, snapping, tiling, budget):
            across = math.dist(piece.bounds[:2], piece.bounds[2:]) + 2 * snapping.radius
            hops = math.ceil(_DETOUR * across / settings.neighbour_range) + 2
            cells.append(TilingCell(piece, true_targets, shifts, piece.convex_hull.centroid.coords[0], hops))
        return cls(
            snapping=snapping,
            tiling=tiling,
            factor=factor,
            round_length=settings.round_length or usual_round,
            neighbour_range=settings.neighbour_range,
            message_loss=settings.message_loss,
            cells=cells,
        )

    @cached_property
    def _hulls(self) -> shapely.STRtree:
        return shapely.STRtree([cell.piece.convex_hull for cell in self.cells])

    def cells_of(self, place: tuple[float, float]) -> list[int]:
        """Return the cells of a sensor there. Within a piece's hull it may watch nothing, yet can relay."""
        grid_point = shapely.Point(onto_grid(np.array(place), self.snapping.grid))
        reach = self.snapping.radius * (1 + limits.TOLERANCE)
        return sorted(self._hulls.query(grid_point, "dwithin", reach).tolist())

    @property
    def turn(self) -> float:
        """How much of its own schedule a cell plays in a round, before that is shortened."""
        return self.round_length / self.tiling.k / self.factor if self.factor else math.inf

    @cached_property
    def repeats(self) -> int:
        """How often a broadcast is sent, since nobody acknowledges it."""
        return _times_until(self.message_loss, _MISSED_BROADCAST)

    @cached_property
    def tries(self) -> int:
        """How often a message to one neighbour may be sent, until its acknowledgement arrives."""
        return _times_until(1 - (1 - self.message_loss) ** 2, _FAILED_HOP)

    @cached_property
    def _most_hops(self) -> int:
        return max(cell.hops for cell in self.cells)

    def start_of(self, round_number: int) -> int:
        """Return the round's first tick. It has room for an alarm, an election, reports and schedules."""
        ticks = self._alarm_ticks + self._most_hops + self.repeats + 3 * (self._most_hops + 2) * self.tries
        return (round_number - SET_UP) * ticks

    @property
    def _alarm_ticks(self) -> int:
        return self.tries + 1 + self._most_hops + self.repeats

    def election_in(self, round_number: int) -> int:
        """Return the tick at which the election begins, once the hellos or any alarms have got round."""
        return self.start_of(round_number) + (
            self.repeats + 1 if round_number == SET_UP else self._alarm_ticks
        )

    def election_end(self, round_number: int, cell: int) -> int:
        return self.election_in(round_number) + self.cells[cell].hops + self.repeats


def _times_until(failure: float, chance: float) -> int:
    return math.ceil(math.log(chance) / math.log(failure)) if failure > chance else 1


def _pieces(
    blank: Scenario, snapping: Snapping, tiling: Tiling, budget: Budget
) -> list[tuple[shapely.Geometry, Points | None, tuple[int, ...]]]:
    region = snapping.region
    shifts_of = defaultdict[tuple, list[int]](list)
    if blank.targets is None:
        far_corner = np.array(region.bounds[2:])
        spacing = tiling.k / 2
        limits.ORGANISED_CELLS.check(np.prod(far_corner / tiling.k + 1) * tiling.k)
        places = np.stack(np.meshgrid(*(np.arange(0, far + spacing, spacing) for far in far_corner)), axis=-1)
        shifts: Iterator[list[tuple]] = tiling.outlines(places.reshape(-1, 2), far_corner)
    else:
        snapped = shapely.get_coordinates(region)
        true = snapped.copy()
        true[snapping.snapped_target_of] = snapping.frame.inward(blank.targets)
        shifts = target_groups(tiling, snapped)
    for shift, outlines in enumerate(shifts):
        budget.check()
        for outline in outlines:
            shifts_of[outline].append(shift)
        limits.ORGANISED_CELLS.check(len(shifts_of))
    pieces: dict[bytes, tuple[shapely.Geometry, Points | None, list[int]]] = {}
    for outline, own in shifts_of.items():
        budget.check()
        is_area = blank.targets is None
        parts = (
            shapely.get_parts(piece_of(region, outline))
            if is_area
            else shapely.points(snapped[list(outline)])
        )
        for group in _near_each_other(parts, 2 * snapping.radius * (1 + limits.TOLERANCE)):
            piece = (shapely.multipolygons if is_area else shapely.multipoints)(parts[group])
            true_targets = None if is_area else true[np.array(outline)[group]]
            pieces.setdefault(shapely.normalize(piece).wkb, (piece, true_targets, []))[2].extend(own)
    return [(piece, true_targets, tuple(sorted(own))) for piece, true_targets, own in pieces.values()]


def _near_each_other(parts: np.ndarray, distance: float) -> list[Indices]:
    one, other = shapely.STRtree(parts).query(parts, "dwithin", distance)
    links = scipy.sparse.coo_array((np.ones(len(one)), (one, other)), shape=(len(parts), len(parts)))
    count, group = scipy.sparse.csgraph.connected_components(links, directed=False)
    return np.split(np.argsort(group, kind="stable"), np.cumsum(np.bincount(group))[:-1]) if count else []
