"""The placement problem for any sensors: demand points, their deficits, and the candidates that see them."""

import math
from collections.abc import Sequence

import numpy as np

from snlp_core.analysis.planner.demand_points import DemandPoints
from snlp_core.analysis.planner.directional.candidates import Candidates
from snlp_core.analysis.planner.directional.visibility import Pose, VisibilityTable
from snlp_core.analysis.planner.options import PlacementOptions
from snlp_core.analysis.planner.search import NoPlanError, NoPlanReason
from snlp_core.analysis.planner.trials import REACHED, stacked_problem, with_fixed_region, with_sensors
from snlp_core.arrays import Floats, Points
from snlp_core.geometry.frame import Frame
from snlp_core.model.scenario import Scenario
from snlp_core.model.sensors import Sensors
from snlp_core.runtime.budget import Budget
from snlp_core.verifier.farthest import Gap

_DEMAND_POINTS = 500  # More enlarge the visibility table, and leave fewer short faces to find.


class DirectionalInstance:
    def __init__(self, scenario: Scenario, options: PlacementOptions, budget: Budget) -> None:
        self.scenario = with_fixed_region(scenario)
        self.options = options
        self.is_partial = scenario.share < 1
        self.battery = options.battery_for(scenario)
        self.frame = Frame(scenario.region.bounds[:2], scenario.range)
        self.demand = DemandPoints(scenario, self.frame.places_of(scenario), _DEMAND_POINTS)
        self.budget = budget
        self._old = self.frame.discs_of(scenario, budget)
        points = self._outward(self.demand.points)
        listed = Candidates.listed(self.scenario, options, points)
        self.is_listed = listed is not None
        self.candidates = listed or Candidates.free(self.scenario, options, points)
        self._all_round = self.candidates.all_round(self.scenario, self.frame, budget)
        self._tabulate()

    def deficit(self, lifetime: float) -> Floats:
        """Return each demand point's deficit. No sensor counts for more than the whole lifetime."""
        held = self._seen_by_old @ np.minimum(self.scenario.batteries, lifetime)
        return (self.scenario.watchers * lifetime * REACHED - held) / min(self.battery, lifetime)

    def allowance(self, lifetime: float) -> float:
        """Return the total deficit that partial coverage allows."""
        return self.demand.allowance * lifetime / min(self.battery, lifetime)

    def sensors(self, layout: Sequence[Pose]) -> Sensors:
        rows = np.array([pose.candidate for pose in layout], int)
        headings = np.array([pose.heading for pose in layout])
        return self.candidates.sensors(self.scenario, rows, headings, self.battery)

    def add_short_faces(self, layout: Sequence[Pose], lifetime: float) -> bool:
        """Add a demand point in each short face, and candidates to see it. Return whether there was any."""
        if not self.demand.must_find_short_faces:
            return False
        planned = with_sensors(self.scenario, self.sensors(layout))
        problem, witnesses = stacked_problem(planned, self.budget)
        short_faces = self.frame.inward(witnesses[problem.supply < lifetime * REACHED])
        if not len(short_faces):
            return False
        self.demand.add(short_faces)
        is_unseen = np.diff(self._all_round.seeing(short_faces, self.budget).indptr) == 0
        if is_unseen.any() and not self.is_listed:
            unseen = self._outward(short_faces[is_unseen])
            more = Candidates.free(self.scenario, self.options, unseen, only_there=True)
            self.candidates = self.candidates.joined(more)
            self._all_round = self.candidates.all_round(self.scenario, self.frame, self.budget)
        work = self.visibility.work
        self._tabulate()
        self.visibility.work += work
        return True

    def check_reach(self, lifetime: float) -> None:
        """Raise `NoPlanError` if it is certain that no number of sensors gives the lifetime."""
        if self.is_listed and not self.visibility.matrix.nnz:
            raise NoPlanError(NoPlanReason.NO_PLACE, None)
        unseen = self.visibility.unseen
        deficit = np.maximum(self.deficit(lifetime)[unseen], 0)
        # In an area, free candidates are only a sample. So are the demand points under partial coverage.
        is_certain = self.scenario.targets is not None or (self.is_listed and not self.is_partial)
        if is_certain and deficit.sum() > self.scenario.watchers * self.allowance(lifetime):
            place = self.frame.outward(self.demand.points[unseen[deficit.argmax()], :2])
            raise NoPlanError(NoPlanReason.OUT_OF_REACH, Gap(math.inf, 0.0, *place.tolist()))

    def _tabulate(self) -> None:
        points = self.demand.points
        self._seen_by_old = self._old.seeing(points, self.budget)
        self.visibility = VisibilityTable(self._all_round, self.candidates.views, points, self.budget)

    def _outward(self, points: Points) -> Points:
        heights = self.scenario.target_heights
        return np.column_stack([self.frame.outward(points[:, :2]), *([] if heights is None else [heights])])
