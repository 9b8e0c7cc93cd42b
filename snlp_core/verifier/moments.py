"""A schedule over time: who is awake in each span, and how much is watched."""

from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from snlp_core.arrays import FlagTable, Floats, Indices
from snlp_core.model.schedule import Schedule, intervals_of
from snlp_core.verifier.farthest import INSTANT

Spans = tuple[Floats, Floats, Floats]
"""From each start up to its end, so much of the whole is watched."""


class ShareOverTime(NamedTuple):
    """`shares[i]` is watched from `times[i]` up to `times[i + 1]`. The times run from 0 to the lifetime."""

    times: Floats
    shares: Floats

    @classmethod
    def of(cls, spans: Iterable[Spans], lifetime: float) -> "ShareOverTime":
        whole = np.zeros(1), np.array([lifetime]), np.zeros(1)
        starts, ends, amounts = map(np.concatenate, zip(whole, *spans, strict=True))
        times, moment = np.unique(np.concatenate([starts, ends]), return_inverse=True)
        shares = np.cumsum(np.bincount(moment, np.concatenate([amounts, -amounts])))[:-1]
        return cls(times, np.clip(shares, 0, 1))

    def at(self, time: float) -> float:
        return float(self.shares[min(int(self.times.searchsorted(time, "right")), len(self.shares)) - 1])

    def lowest(self) -> int:
        """Return the index of the worst moment, of those that last longer than rounding."""
        lasting = np.diff(self.times) > INSTANT * self.times[-1]
        return int(np.where(lasting, self.shares, np.inf).argmin())


def moments_of(schedule: Schedule, first: Indices, sensors: Indices) -> tuple[Floats, FlagTable]:
    """Return the times from 0 to the lifetime at which these sensors switch, and who is awake between them.

    The schedule must be merged. `first` holds where each sensor's intervals start in it.
    """
    column, intervals = intervals_of(first, sensors)
    switches = np.concatenate([schedule.starts[intervals], schedule.ends[intervals], [0, schedule.lifetime]])
    times, moment = np.unique(switches, return_inverse=True)
    waking, sleeping = moment[:-2].reshape(2, -1)
    changes = np.zeros((len(times), len(sensors)), np.int8)
    changes[waking, column], changes[sleeping, column] = 1, -1
    return times, np.cumsum(changes, axis=0, dtype=np.int8)[:-1] > 0
