"""One sensor to drag: beside a wall for Lemma 1, and under all k shifts for the count in Lemma 2."""

from typing import NamedTuple

import numpy as np
import shapely

from snlp_core.geometry.frame import scenario_faces
from snlp_core.model.floor_plan import Obstacles
from snlp_core.model.scenario import Scenario
from snlp_core.model.sensors import Sensors
from snlp_core.model.settings import Settings
from snlp_core.paper.algorithm import approximate
from snlp_core.paper.context import ExecutionContext
from snlp_core.paper.results import with_stages
from snlp_core.paper.stages import Stages
from snlp_core.runtime.budget import Budget
from snlp_core.solvers.exact.exact import solve_exact

DELTA = 0.6  # Large enough for the three footprints to be told apart by eye.
GRID = DELTA / 2
WIDTH, HEIGHT = 4.8, 2.7
"""The sensor beside the wall stays within these."""
FIRST_PLACE = (1.63, 1.3)
TRUE, SOLVED, PROMISED = range(3)

_WALL = shapely.LineString([(1.56, 0.55), (1.56, 1.75)])
_NOISE = 1e-9

K = 10
NEAREST, FARTHEST = 2.0, 8.0
"""The sensor under the shifts stays between these in x and in y, well inside its area."""


class Nesting(NamedTuple):
    """How far Lemma 1's three footprints fail to nest. The lemma needs both parts to be 0."""

    scenario: Scenario
    """Its three sensors stand for the lemma's three footprints."""
    lost: float
    """The part of the true footprint that the solved one lacks."""
    false: float
    """The part of the solved footprint that the promised one lacks."""


def nesting_at(x: float, y: float) -> Nesting:
    place = np.clip([x, y], 0, [WIDTH, HEIGHT])
    places = [place, np.round(place / GRID) * GRID, place]
    ranges = [1, 1 + DELTA / 2, 1 + DELTA]
    scenario = Scenario(
        sensors=Sensors.of(places, range=ranges),
        range=1.0,
        area=shapely.box(-2, -2, WIDTH + 2, HEIGHT + 2),
        obstacles=Obstacles(walls=(_WALL,)),
    )
    faces = scenario_faces(scenario)
    sees = faces.matrix.toarray().T

    def sticking_out(inner: int, outer: int) -> float:
        part = float(faces.areas[sees[inner] & ~sees[outer]].sum() / faces.areas[sees[inner]].sum())
        return part if part > _NOISE else 0.0

    return Nesting(scenario, sticking_out(TRUE, SOLVED), sticking_out(SOLVED, PROMISED))


def lone_sensor(x: float, y: float, delta: float, budget: Budget) -> tuple[Scenario, Stages]:
    position = np.clip([[x, y]], NEAREST, FARTHEST)
    area = shapely.box(0, 0, K, K)
    scenario = Scenario(sensors=Sensors.of(position, ["sensor"]), range=1.0, area=area)
    result = approximate(scenario, Settings(delta=delta, k=K), solve_exact, ExecutionContext(budget))
    return scenario, with_stages(result).stages
