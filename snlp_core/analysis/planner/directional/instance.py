"""The ground as the search for aimed sensors sees it: probes, what they lack, and mounts.

Probes only guide the search. Exact geometry finds the slivers between them, and a real solve has the
last word.
"""

from collections.abc import Sequence

import numpy as np
import shapely

from snlp_core.analysis.planner.directional.candidates import Candidates
from snlp_core.analysis.planner.directional.visibility import Pose, VisibilityTable
from snlp_core.analysis.planner.discs.instance import may_stay_bare, spread_over
from snlp_core.analysis.planner.options import PlacementOptions
from snlp_core.analysis.planner.trials import REACHED, stacked_problem, with_fixed_ground, with_sensors
from snlp_core.arrays import Floats, Points
from snlp_core.geometry.frame import Frame
from snlp_core.model.scenario import Scenario
from snlp_core.model.sensors import Sensors
from snlp_core.runtime.budget import Budget

_DEMAND_POINTS = 500


class DirectionalInstance:
    """Its probes are in the frame's coordinates."""

    def __init__(self, scenario: Scenario, options: PlacementOptions, budget: Budget) -> None:
        self.scenario, self._options, self._budget = with_fixed_ground(scenario), options, budget
        self.battery, self.frame = (
            options.battery_for(scenario),
            Frame(scenario.region.bounds[:2], scenario.range),
        )
        self.is_partial = scenario.share < 1
        region = self.frame.places_of(scenario)
        if scenario.targets is None:
            self.points = spread_over(region, with_outline=not self.is_partial, count=_DEMAND_POINTS)[0]
        else:
            self.points = shapely.get_coordinates(region, include_z=scenario.dimensions == 3)
        self._old = self.frame.discs_of(scenario, budget)
        listed = Candidates.listed(self.scenario, options, self._outward(self.points))
        self.is_listed, self.has_only_spares = listed is not None, options.spares
        self.candidates = listed or Candidates.free(self.scenario, options, self._outward(self.points))
        self._all_round = self.candidates.all_round(self.scenario, self.frame, budget)
        self._earlier_work = 0
        self._look_again()

    @property
    def work(self) -> int:
        return self._earlier_work + self.visibility.work

    def deficit(self, lifetime: float) -> Floats:
        """For each probe, in new sensors. No sensor can give more than the whole time."""
        held = self._seen_by_old @ np.minimum(self.scenario.batteries, lifetime)
        return (self.scenario.watchers * lifetime * REACHED - held) / min(self.battery, lifetime)

    def allowance(self, lifetime: float) -> float:
        """The lack that the share forgives, summed over the probes."""
        return may_stay_bare(self.scenario, len(self.points)) * lifetime / min(self.battery, lifetime)

    def sensors(self, layout: Sequence[Pose]) -> Sensors:
        rows, headings = (
            np.array([it.candidate for it in layout], int),
            np.array([it.heading for it in layout]),
        )
        return self.candidates.sensors(self.scenario, rows, headings, self.battery)

    def add_short_faces(self, layout: Sequence[Pose], lifetime: float) -> bool:
        """Whether exact geometry finds ground that is short of battery. It becomes probes."""
        if self.is_partial or self.scenario.targets is not None:
            return False
        planned = with_sensors(self.scenario, self.sensors(layout))
        problem, witnesses = stacked_problem(planned, self._budget)
        short_faces = self.frame.inward(witnesses[problem.supply < lifetime * REACHED])
        if not len(short_faces):
            return False
        self.points = np.concatenate([self.points, short_faces])
        is_unseen = np.diff(self._all_round.seeing(short_faces, self._budget).indptr) == 0
        if is_unseen.any() and not self.is_listed:
            more = Candidates.free(
                self.scenario, self._options, self._outward(short_faces[is_unseen]), only_there=True
            )
            self.candidates = self.candidates.joined(more)
            self._all_round = self.candidates.all_round(self.scenario, self.frame, self._budget)
        self._earlier_work = self.work
        self._look_again()
        return True

    def _look_again(self) -> None:
        self._seen_by_old = self._old.seeing(self.points, self._budget)
        self.visibility = VisibilityTable(self._all_round, self.candidates.views, self.points, self._budget)

    def _outward(self, points: Points) -> Points:
        heights = self.scenario.target_heights
        return np.column_stack([self.frame.outward(points[:, :2]), *([] if heights is None else [heights])])
