"""Step 5 without its factor 1 − ε: each partition runs for a full 1/k of its lifetime."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from snlp_core.analysis.study import Study
from snlp_core.arrays import Flags, Indices
from snlp_core.paper.combine import in_sequence, side_by_side, take_turns
from snlp_core.paper.results import StagedResult
from snlp_core.verifier.verdict import overdrawn_sensors, verify


class FullTurns(NamedTuple):
    study: Study
    """With the longer schedule, and the verifier's verdict on it."""
    overdrawn: Indices
    is_shared: Flags
    """For each sensor, whether it serves several squares in any shift."""


def full_turns(study: Study) -> FullTurns:
    scenario, result = study.scenario, study.result
    assert isinstance(result, StagedResult)
    stages = result.stages
    factors = stages.loads.shift_counts / stages.k
    schedules = [
        side_by_side(one, stages.squares, stages.solved, stages.snapping) for one in stages.partitions
    ]
    schedule = take_turns(in_sequence(schedules, factors), stages.snapping, scenario.batteries)
    longer = replace(
        result, schedule=schedule, stages=replace(stages, scaling=stages.scaling._replace(factors=factors))
    )
    most_served = np.max([stages.squares_served(index) for index in range(len(stages.partitions))], axis=0)
    verdict = verify(scenario, longer)
    return FullTurns(
        replace(study, result=longer, verdict=verdict),
        overdrawn_sensors(scenario, schedule, verdict.duties),
        most_served[result.stages.snapping.grid_point_of] > 1,
    )
