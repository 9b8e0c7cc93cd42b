"""The cost of getting each watcher's messages to a sink."""

import math
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from snlp_core import limits
from snlp_core.arrays import Floats, Indices, Points, frozen
from snlp_core.errors import InputError

SINK = -1
"""As a next hop: the nearest sink."""
COSTS = ("send", "receive", "amplifier", "relay")


@dataclass(frozen=True, eq=False)
class Radio:
    """The sinks, the radio's range, and what a message costs. A watcher makes one in a unit of time.

    A hop of length d costs its sender `send + amplifier * (d / range)²`, and its receiver `receive`.
    """

    sinks: Points
    range: float
    send: float = 0.0
    receive: float = 0.0
    amplifier: float = 0.0
    relay: float = 0.0
    """The drain of a sensor that is awake only to pass messages on."""

    def __post_init__(self) -> None:
        object.__setattr__(self, "sinks", frozen(self.sinks, (-1, 2)))
        if not len(self.sinks):
            raise InputError("The radio has no sink, so no message could arrive. Give at least one.")
        limits.SINKS.check(len(self.sinks))
        if not (usable := (np.abs(self.sinks) <= limits.LARGEST_NUMBER).all(axis=1)).all():
            x, y = self.sinks[usable.argmin()]
            raise InputError(f"The sink at ({x:g}, {y:g}) is not in a usable place.")
        if not 0 < self.range <= limits.LARGEST_NUMBER:
            raise InputError(f"The radio's range must be a finite number above 0, not {self.range:g}.")
        for name in COSTS:
            if not 0 <= (cost := getattr(self, name)) <= limits.LARGEST_FACTOR:
                flaw = "cannot be negative" if -math.inf < cost < 0 else "is out of bounds"
                raise InputError(
                    f"The radio's cost {name} {flaw}: it is {cost:g}, "
                    f"and must be from 0 to {limits.LARGEST_FACTOR:g}."
                )

    @property
    def figures(self) -> dict[str, float]:
        """The range and the costs, by name."""
        return {name: float(getattr(self, name)) for name in ("range", *COSTS)}


class Links(NamedTuple):
    """Hops between charged sensors, or to `SINK`. Sorted by receiver, with the sink last."""

    senders: Indices
    receivers: Indices
    sending: Floats
    """What one message costs the sender."""
    receiving: Floats
    relay: float


def usual_figures(sensing_range: float) -> dict[str, float]:
    """Return a range and costs for a user who switches radio on, and has named none yet."""
    return {"range": float(f"{2 * sensing_range:.3g}"), "send": 0.05, "receive": 0.03, "amplifier": 0.1}
