"""The simulated world: a clock, and a radio that reaches the neighbours and may lose messages.

Only this module knows where all sensors are. A sensor holds a `Transceiver`, and nothing more of it.
"""

import random
from collections.abc import Callable, Sequence

import scipy
import simpy

from snlp_core import limits
from snlp_core.arrays import Points
from snlp_core.self_organising.parameters import ProtocolParameters

Listener = Callable[[str, object], None]
"""A function of a sender's name and a message."""

_SAMPLED = 500  # sensors; more estimate the number of links better, and take longer


class Transceiver:
    def __init__(self, clock: simpy.Environment, name: str, protocol: ProtocolParameters, seed: int) -> None:
        self._clock = clock
        self._name = name
        self._protocol = protocol
        self._chance = random.Random(f"{seed} {name}").random if protocol.message_loss else None
        self._in_range: dict[str, Transceiver] = {}
        self.hear: Listener = lambda sender, message: None
        self.is_alive = True
        self.sent = 0
        """Every transmission counts: repeats, retries and acknowledgements too."""

    @property
    def now(self) -> int:
        return int(self._clock.now)

    def at(self, tick: int, action: Callable[[], object]) -> None:
        """Do the action at that tick, if the sensor is still alive."""

        def act(_: simpy.Event) -> None:
            if self.is_alive:
                action()

        self._clock.timeout(max(tick - self.now, 0)).callbacks.append(act)

    def broadcast(self, message: object) -> None:
        def transmit() -> None:
            self.sent += 1
            for other in self._in_range.values():
                if other.is_alive and self._gets_through():
                    other.hear(self._name, message)

        for repeat in range(self._protocol.repeats):
            self.at(self.now + 1 + repeat, transmit)

    def send(self, name: str, message: object, on_failure: Callable[[], object] = lambda: None) -> None:
        """Send once a tick, until it is acknowledged. The receiver acts on the first copy alone."""
        other = self._in_range[name]
        tries = 0
        is_heard = False

        def transmit() -> None:
            nonlocal tries, is_heard
            self.sent = self.sent + 1
            tries = tries + 1
            if other.is_alive and self._gets_through():
                other.sent += 1
                if not is_heard:
                    is_heard = True
                    other.hear(self._name, message)
                if self._gets_through():
                    return
            if tries < self._protocol.tries:
                self.at(self.now + 1, transmit)
            else:
                on_failure()

        self.at(self.now + 1, transmit)

    def _gets_through(self) -> bool:
        return self._chance is None or self._chance() >= self._protocol.message_loss


def transceivers(
    clock: simpy.Environment, names: Sequence[str], places: Points, protocol: ProtocolParameters, seed: int
) -> list[Transceiver]:
    every = [Transceiver(clock, name, protocol, seed) for name in names]
    tree = scipy.spatial.cKDTree(places)
    reach = protocol.neighbour_range * (1 + limits.TOLERANCE)
    if len(sample := places[:: len(places) // _SAMPLED + 1]):
        limits.NEIGHBOURS.check(
            tree.query_ball_point(sample, reach, return_length=True).mean() * len(places) / 2
        )
    for own, place in zip(every, places, strict=True):
        near = tree.query_ball_point(place, reach, return_sorted=True)
        own._in_range = {names[other]: every[other] for other in near if every[other] is not own}
    return every
