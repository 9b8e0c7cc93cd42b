"""What is enough, where not everything must be watched."""

import math
from typing import NamedTuple

import numpy as np

from snlp_core import limits
from snlp_core.arrays import Flags, Floats
from snlp_core.errors import InputError

_ROUNDING = 1e-9  # of the whole area
_LEAST_WATCHED = 1e-13  # Rounding must not let a cover watch nothing at all.


class Demand(NamedTuple):
    """A weight for each row of the coverage matrix. A cover may leave up to `allowance` of it uncovered."""

    weights: Floats
    allowance: float

    @classmethod
    def of_faces(cls, areas: Floats, share: float) -> "Demand":
        return cls(areas / areas.sum(), 1 - max(share - _ROUNDING, _LEAST_WATCHED))

    @classmethod
    def of_targets(cls, count: int, share: float) -> "Demand":
        return cls(np.ones(count), count - targets_needed(count, share))

    def is_met(self, watched: Flags) -> bool:
        return bool(self.weights[~watched].sum() <= self.allowance)


def targets_needed(count: int, share: float) -> int:
    """Return how many targets the share asks for. Rounding in floating point never adds one."""
    return math.ceil(count * share * (1 - 1e-12))


def check_share(share: float) -> None:
    if not 0 < share <= 1:
        hint = f" For {share:g}%, write {share / 100:g}." if 1 < share <= 100 else ""
        raise InputError(f"The share must be above 0 and at most 1, not {share:g}.{hint}")


def check_watchers(watchers: float) -> None:
    if not (watchers >= 1 and watchers % 1 == 0):
        raise InputError(f"The watchers must be a whole number, 1 or more, not {watchers:g}.")
    limits.WATCHERS.check(watchers)
