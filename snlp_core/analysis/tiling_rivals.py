"""One tiling's run of the paper's algorithm, in the figures by which to compare it with another's."""

from typing import NamedTuple

import numpy as np

from snlp_core.analysis.study import Study
from snlp_core.paper.scaling import factors_for
from snlp_core.paper.stages import Stages
from snlp_core.runtime.budget import UNLIMITED


class TilingFigures(NamedTuple):
    name: str
    k: int
    shared: float
    """The sensors that serve several cells, in the average shift."""
    worst_load: int
    most_uses: int
    lifetime: float
    tight_lifetime: float
    seconds: float


def tiling_figures(found: Study, stages: Stages) -> TilingFigures:
    shared = [
        (stages.squares_served(index)[stages.snapping.grid_point_of] > 1).sum()
        for index in range(len(stages.partitions))
    ]
    tight = factors_for("tight", stages.loads, stages.paper_factor, UNLIMITED)
    return TilingFigures(
        name=stages.tiling.name,
        k=stages.k,
        shared=float(np.average(shared, weights=stages.loads.shift_counts)),
        worst_load=int(stages.uses.max()),
        most_uses=stages.tiling.most_uses,
        lifetime=found.result.lifetime,
        tight_lifetime=float(tight @ stages.loads.lifetimes),
        seconds=found.seconds,
    )
