"""Where a larger δ adds no lifetime."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from snlp_core.analysis.sweep import Outcome
from snlp_core.limits import TOLERANCE
from snlp_core.runtime.stop import Stop


class IdleRows(NamedTuple):
    """Neighbouring rows of a sweep that have the same lifetimes."""

    deltas: list[float]
    unscaled: float
    """The longest that they last before the schedules are shortened."""
    is_at_bottleneck: bool
    """Whether, in each row, that is all the battery in reach of the thinnest spot."""


def idle_rows(
    outcomes: Sequence[Outcome], epsilons: Sequence[float], deltas: Sequence[float]
) -> list[IdleRows]:
    """Find runs of δ with equal lifetimes. A row counts if all its cells finished and it has a schedule."""
    finished = {
        (it.cell.epsilon, it.cell.delta): it for it in outcomes if it.cell.stop == Stop.FINISHED.value
    }
    runs: list[list[list[Outcome]]] = [[]]
    for delta in deltas:
        row = [finished[epsilon, delta] for epsilon in epsilons if (epsilon, delta) in finished]
        if len(row) < len(epsilons) or not any(_lifetimes(row)):
            runs.append([])
        elif runs[-1] and _agree(_lifetimes(runs[-1][0]), _lifetimes(row)):
            runs[-1].append(row)
        else:
            runs.append([row])
    return [_explained(run) for run in runs if len(run) > 1]


def _explained(rows: Sequence[Sequence[Outcome]]) -> IdleRows:
    unscaled = max(outcome.cell.unscaled for outcome in rows[0])
    supplies = [row[0].bottleneck_supply for row in rows]
    return IdleRows([row[0].cell.delta for row in rows], unscaled, _agree(supplies, [unscaled] * len(rows)))


def _lifetimes(row: Sequence[Outcome]) -> list[float]:
    return [outcome.cell.lifetime for outcome in row]


def _agree(one: Sequence[float], other: Sequence[float]) -> bool:
    return np.allclose(one, other, rtol=TOLERANCE, atol=0)
