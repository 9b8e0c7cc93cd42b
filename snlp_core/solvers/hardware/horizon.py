"""Sleep drain round any solver: let every sensor set aside what it would sleep away until some *horizon*.

What is left is for watching, in any order, as long as the schedule ends by the horizon. A later horizon
leaves less, so the best one is where the lifetime meets it.
"""

from collections.abc import Callable
from typing import Protocol, TypeVar

import numpy as np

from snlp_core.arrays import Floats
from snlp_core.runtime.budget import Budget

_MOST_SOLVES = 10
_CLOSE = 2e-3  # of the horizon. Less takes more solves.
_MARGIN = 1e-9  # of the horizon, so that rounding does not carry a lifetime past it


class Lasting(Protocol):
    @property
    def lifetime(self) -> float: ...


Found = TypeVar("Found", bound=Lasting)


def batteries_until(horizon: float, batteries: Floats, sleep: Floats, most_drain: float) -> Floats:
    """Return what the sensors can spend awake. Time awake, at `most_drain` or less, is not slept."""
    beyond_sleep = np.where(sleep < most_drain, 1 - sleep / most_drain, 1)
    return np.clip((batteries - sleep * horizon) / beyond_sleep, 0, batteries)


def within_horizon(solve: Callable[[float], Found], ideal_lifetime: float, budget: Budget) -> Found | None:
    """Return the longest of a few solutions that end by their horizons, or None if time ran out first.

    The horizons come from regula falsi on lifetime − horizon, by the Illinois rule.
    """
    best = None
    early, early_excess = 0.0, ideal_lifetime
    late, late_excess = np.inf, 0.0
    horizon = ideal_lifetime
    was_early = None
    for _ in range(_MOST_SOLVES):
        horizon *= 1 + _MARGIN
        found = solve(horizon)
        excess = found.lifetime - horizon
        if is_early := excess > 0:
            early, early_excess = horizon, excess
            late_excess /= 2 if was_early else 1
        else:
            late, late_excess = horizon, excess
            early_excess /= 2 if was_early is False else 1
            if best is None or found.lifetime > best.lifetime:
                best = found
        was_early = is_early
        if budget.spent or (best is not None and best.lifetime >= (1 - _CLOSE) * late):
            break
        if late == np.inf:
            horizon = found.lifetime
        else:
            horizon = early + (late - early) * early_excess / (early_excess - late_excess)
    return best
