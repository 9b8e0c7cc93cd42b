"""One sensor under all k shifts, to hold against the count in the proof of Lemma 2."""

import numpy as np
import shapely

from snlp_core.model.scenario import Scenario
from snlp_core.model.sensors import Sensors
from snlp_core.model.settings import Settings
from snlp_core.paper.algorithm import approximate
from snlp_core.paper.context import ExecutionContext
from snlp_core.paper.results import with_stages
from snlp_core.paper.stages import Stages
from snlp_core.runtime.budget import Budget
from snlp_core.solvers.exact.exact import solve_exact

K = 10
NEAREST, FARTHEST = 2.0, 8.0
"""The sensor stays between these in x and in y, well inside its area."""


def lone_sensor(x: float, y: float, delta: float, budget: Budget) -> tuple[Scenario, Stages]:
    position = np.clip([[x, y]], NEAREST, FARTHEST)
    area = shapely.box(0, 0, K, K)
    scenario = Scenario(sensors=Sensors.of(position, ["sensor"]), range=1.0, area=area)
    result = approximate(scenario, Settings(delta=delta, k=K), solve_exact, ExecutionContext(budget))
    return scenario, with_stages(result).stages
