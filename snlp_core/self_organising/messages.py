"""All that sensors say to each other."""

from typing import NamedTuple

Place = tuple[float, float]
Rank = tuple[float, str]
"""The distance to a cell's centre, and the name. The least leads."""
Intervals = list[tuple[float, float]]


class Hello(NamedTuple):
    place: Place
    ranks: dict[int, Rank]
    """The sender's rank in each of its cells."""


class Claim(NamedTuple):
    """The best leader that the sender knows of, and from whom it heard."""

    cell: int
    round_number: int
    leader: Rank
    depth: int
    parent: str | None


class Claims(NamedTuple):
    """All of one tick's claims, in one broadcast."""

    claims: list[Claim]


class SensorState(NamedTuple):
    name: str
    place: Place
    battery: float
    """What is left of the battery for this cell."""


class Report(NamedTuple):
    cell: int
    round_number: int
    states: list[SensorState]


class Assignments(NamedTuple):
    """When each of the sensors behind the receiver is on, in the cell's own schedule."""

    cell: int
    round_number: int
    intervals: dict[str, Intervals]


class Beacon(NamedTuple):
    """The sender is alive, and asks to be missed."""

    hello: Hello


class Alarm(NamedTuple):
    """A sensor has fallen silent."""

    name: str
    hello: Hello
    round_number: int
