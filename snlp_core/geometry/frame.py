"""The solver's coordinates: lengths in the largest range, from the watched region's lower left corner."""

from typing import NamedTuple

import numpy as np
import shapely

from snlp_core.arrays import Points
from snlp_core.geometry.coverage import Coverage, coverage_of, witness_set_of
from snlp_core.geometry.face_areas import Faces, face_areas
from snlp_core.geometry.footprints import Discs
from snlp_core.geometry.shadows import Viewpoints, Walls, visibility_polygons
from snlp_core.geometry.swept_faces import swept_faces
from snlp_core.model.demand import Demand
from snlp_core.model.scenario import Scenario
from snlp_core.runtime.budget import UNLIMITED, Budget


class Frame(NamedTuple):
    origin: tuple[float, float]
    unit: float

    @classmethod
    def of(cls, scenario: Scenario) -> "Frame":
        return cls(scenario.region.bounds[:2], scenario.largest_range)

    def inward(self, points: Points) -> Points:
        return (points - self.origin) / self.unit

    def outward(self, points: Points) -> Points:
        return np.asarray(points) * self.unit + self.origin

    def region_inward(self, region: shapely.Geometry) -> shapely.Geometry:
        return shapely.transform(region, self.inward)

    def region_outward(self, region: shapely.Geometry) -> shapely.Geometry:
        return shapely.transform(region, self.outward)

    def places_of(self, scenario: Scenario) -> shapely.Geometry:
        """Return what must be watched. Targets have their heights, if those count."""
        region = self.region_inward(scenario.region)
        if scenario.target_heights is None:
            return region
        heights = scenario.target_heights / self.unit
        return shapely.multipoints(np.column_stack([shapely.get_coordinates(region), heights]))

    def discs_of(self, scenario: Scenario, budget: Budget = UNLIMITED) -> Discs:
        """Return what each sensor sees, at its widest level."""
        centres = self.inward(scenario.viewpoints.points)
        radii = scenario.reaches / self.unit
        visibility = None
        if scenario.has_blind_sides:
            floor = scenario.floor_plan
            viewpoints = Viewpoints(
                centres=centres,
                radii=radii,
                facing=np.radians(90 - scenario.headings),
                spread=np.radians(scenario.views / 2),
                wall=scenario.viewpoints.wall,
                is_indoors=scenario.viewpoints.is_indoors,
            )
            walls = Walls(self.inward(floor.tails), self.inward(floor.heads), floor.is_solid)
            visibility = visibility_polygons(viewpoints, walls, floor.tolerance / self.unit, budget)
        return Discs(
            centres, radii, scenario.heights / self.unit if scenario.dimensions == 3 else None, visibility
        )


def scenario_coverage(scenario: Scenario, budget: Budget = UNLIMITED) -> Coverage:
    """Return the matrix for watching everything, with its witnesses in the scenario's own coordinates."""
    frame = Frame.of(scenario)
    discs = frame.discs_of(scenario, budget)
    matrix, witnesses = coverage_of(witness_set_of(frame.places_of(scenario), discs, budget), discs, budget)
    return Coverage(matrix, frame.outward(witnesses))


def scenario_faces(scenario: Scenario, budget: Budget = UNLIMITED) -> Faces:
    """Return every face of an area, with its size in square units of the frame."""
    frame = Frame.of(scenario)
    discs = frame.discs_of(scenario, budget)
    measure = face_areas if discs.are_equal and discs.visibility is None else swept_faces
    faces = measure(frame.places_of(scenario), discs, budget)
    return faces._replace(witnesses=frame.outward(faces.witnesses))


def demanded_coverage(scenario: Scenario, budget: Budget = UNLIMITED) -> tuple[Coverage, Demand | None]:
    """Return the matrix for the scenario's own share, and what of it is enough. None means every row."""
    if scenario.share == 1:
        return scenario_coverage(scenario, budget), None
    if scenario.targets is not None:
        return scenario_coverage(scenario, budget), Demand.of_targets(len(scenario.targets), scenario.share)
    matrix, witnesses, areas = scenario_faces(scenario, budget)
    return Coverage(matrix, witnesses), Demand.of_faces(areas, scenario.share)
