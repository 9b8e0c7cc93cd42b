"""One sensor's program. It knows its name, place and battery and the protocol, and hears the rest.

1. Discovery: it says hello, with its rank in each of its cells.
2. Election: a sensor that outranks all its neighbours claims the cell. The best claim spreads, and each
   sensor's parent is the neighbour from whom it heard that claim first.
3. Reports: places and batteries flow up that tree, and the leader solves the cell.
4. Schedules: each sensor's assignment flows down, and holds from the next round on.

With `sends_beacons` it also sends beacons to its two nearest neighbours. Whoever misses one raises an
alarm, and the silent sensor's cells go through steps 2 to 4 again.
"""

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field
from functools import partial
from typing import NamedTuple

from snlp_core.self_organising.channel import Transceiver
from snlp_core.self_organising.leader import CellSchedule
from snlp_core.self_organising.messages import (
    Alarm,
    Assignments,
    Beacon,
    Claim,
    Claims,
    Hello,
    Intervals,
    Place,
    Rank,
    Report,
    SensorState,
)
from snlp_core.self_organising.parameters import SET_UP, ProtocolParameters

CellSolver = Callable[[int, Sequence[SensorState]], CellSchedule]

_MONITORS = 2  # Neighbours that get a sensor's beacons. More miss fewer deaths, and cost messages.
_EMPTY = 1e-9  # of a battery


@dataclass(slots=True)
class TreeRole:
    """A sensor's part in one cell, from one election."""

    round_number: int
    leader: Rank
    ends_at: int
    """The tick at which the election ends."""
    parent: str | None = None
    depth: int = 0
    awaited: set[str] = field(default_factory=set)
    """The children that have not reported yet."""
    states: list[SensorState] = field(default_factory=list)
    behind: dict[str, list[str]] = field(default_factory=dict)
    """For each child, whom it reported."""
    schedule: CellSchedule | None = None
    """What the sensor found, if it leads."""
    joined_at: int | None = None
    reported_at: int | None = None
    scheduled_at: int | None = None


class Assignment(NamedTuple):
    """When a sensor is on for one cell, until the cell's next assignment."""

    first_round: int
    intervals: Intervals


def with_ends(assignments: Sequence[Assignment], last: float) -> Iterator[tuple[Assignment, float]]:
    """Pair each assignment with the round in which the next one begins, and the last one with `last`."""
    return zip(assignments, [*(it.first_round for it in assignments[1:]), last], strict=False)


class NodeLog(NamedTuple):
    """What a sensor has learnt and decided, for an observer."""

    name: str
    neighbours: list[str]
    roles: dict[int, list[TreeRole]]
    assignments: dict[int, list[Assignment]]
    alarm_rounds: set[int]


class Node:
    def __init__(
        self,
        name: str,
        place: Place,
        battery: float,
        protocol: ProtocolParameters,
        radio: Transceiver,
        solve: CellSolver,
    ) -> None:
        self.name = name
        self._battery = battery
        self._protocol = protocol
        self._radio = radio
        self._solve = solve
        cells = protocol.cells_of(place)
        ranks = {cell: (math.dist(place, protocol.cells[cell].centre), name) for cell in cells}
        self._hello = Hello(place, ranks)
        self._neighbours: dict[str, Hello] = {}
        self._roles: dict[int, list[TreeRole]] = {cell: [] for cell in cells}
        self._assignments: dict[int, list[Assignment]] = {cell: [] for cell in cells}
        self._alarms: set[tuple[str, int]] = set()
        self._news: dict[int, Claim] = {}
        self._monitored: dict[str, tuple[Hello, int]] = {}
        radio.hear = self._hear

    def wake(self, *, sends_beacons: bool) -> None:
        self._radio.broadcast(self._hello)
        self._radio.at(self._protocol.election_in(SET_UP), lambda: self._elect_in(list(self._roles), SET_UP))
        if sends_beacons:
            self._radio.at(self._protocol.election_in(SET_UP), partial(self._beacon, SET_UP))

    @property
    def log(self) -> NodeLog:
        rounds = {round_number for _, round_number in self._alarms}
        return NodeLog(self.name, list(self._neighbours), self._roles, self._assignments, rounds)

    def _hear(self, sender: str, message: object) -> None:
        if isinstance(message, Claims):
            for claim in message.claims:
                if claim.cell in self._roles:
                    self._hear_claim(sender, claim)
        elif isinstance(message, Hello):
            self._neighbours[sender] = message
        elif isinstance(message, Report):
            self._hear_report(sender, message)
        elif isinstance(message, Assignments):
            self._hear_assignments(message)
        elif isinstance(message, Beacon):
            self._monitored[sender] = message.hello, self._radio.now
        elif isinstance(message, Alarm):
            self._hear_alarm(message)

    # The election.

    def _elect_in(self, cells: list[int], round_number: int) -> None:
        for cell in cells:
            role = self._role(cell, round_number)
            rank = self._hello.ranks[cell]
            if any(other.ranks.get(cell, rank) < rank for other in self._neighbours.values()):
                # The better neighbour may be dead, and nobody know it yet.
                self._radio.at(
                    (self._radio.now + role.ends_at) // 2, partial(self._claim_unless_heard, cell, role)
                )
            else:
                self._claim_unless_heard(cell, role)

    def _role(self, cell: int, round_number: int) -> TreeRole:
        roles = self._roles[cell]
        if not roles or roles[-1].round_number < round_number:
            ends_at = self._protocol.election_end(round_number, cell)
            roles.append(TreeRole(round_number, self._hello.ranks[cell], ends_at))
            self._radio.at(ends_at, partial(self._begin_reports, cell, roles[-1]))
        return roles[-1]

    def _claim_unless_heard(self, cell: int, role: TreeRole) -> None:
        if role.joined_at is None:
            self._announce(cell, role)

    def _hear_claim(self, sender: str, claim: Claim) -> None:
        role = self._role(claim.cell, claim.round_number)
        if role.reported_at is not None:
            return
        if claim.parent != self.name:
            role.awaited.discard(sender)
        elif sender not in role.behind:
            role.awaited.add(sender)
        if claim.leader < role.leader and self._radio.now < role.ends_at:
            role.leader, role.parent, role.depth = claim.leader, sender, claim.depth + 1
            self._announce(claim.cell, role)
        elif role.joined_at is None:  # It outranks the claimant.
            self._announce(claim.cell, role)

    def _announce(self, cell: int, role: TreeRole) -> None:
        role.joined_at = self._radio.now
        if not self._news:
            self._radio.at(self._radio.now, self._send_news)  # After all else that it hears in this tick.
        self._news[cell] = Claim(cell, role.round_number, role.leader, role.depth, role.parent)

    def _send_news(self) -> None:
        self._radio.broadcast(Claims(list(self._news.values())))
        self._news = {}

    # The reports.

    def _begin_reports(self, cell: int, role: TreeRole) -> None:
        battery = self._left_for(cell, role.round_number + 1)
        role.states.append(SensorState(self.name, self._hello.place, battery))
        if role.awaited:  # A parent waits longer than its child does.
            patience = (max(self._protocol.cells[cell].hops - role.depth, 0) + 1) * self._protocol.tries
            self._radio.at(role.ends_at + patience, partial(self._report, cell, role))
        else:
            self._report(cell, role)

    def _hear_report(self, sender: str, report: Report) -> None:
        role = self._role(report.cell, report.round_number)
        role.behind.setdefault(sender, []).extend(state.name for state in report.states)
        role.awaited.discard(sender)
        if role.reported_at is not None and role.parent is not None:
            self._radio.send(role.parent, report)
        else:
            role.states += report.states
        if not role.awaited and self._radio.now > role.ends_at:
            self._report(report.cell, role)

    def _report(self, cell: int, role: TreeRole) -> None:
        if role.reported_at is not None:
            return
        role.reported_at = self._radio.now
        if role.parent is not None:
            self._radio.send(role.parent, Report(cell, role.round_number, role.states))
            role.states = []
        else:  # Where messages get lost, a child may have gone unnoticed.
            self._radio.at(self._radio.now + self._protocol.tries - 1, partial(self._lead, cell, role))

    def _left_for(self, cell: int, first_round: int) -> float:
        """Return the battery left for the cell. Each may use all of it, as its schedule is shortened."""
        left = self._battery
        for assignment, until in with_ends(self._assignments[cell], first_round):
            played = (until - assignment.first_round) * self._protocol.turn
            left -= sum(min(end, played) - start for start, end in assignment.intervals if start < played)
        return left if left > _EMPTY * self._battery else 0.0

    # The schedules.

    def _lead(self, cell: int, role: TreeRole) -> None:
        """Solve the cell and send out the assignments. With no cover, its old schedule goes on."""
        role.schedule = self._solve(cell, role.states)
        if role.schedule.lifetime:
            self._hear_assignments(Assignments(cell, role.round_number, role.schedule.intervals))

    def _hear_assignments(self, message: Assignments) -> None:
        cell, round_number, intervals = message
        if self._radio.now >= self._protocol.start_of(round_number + 1):
            return
        role = self._role(cell, round_number)
        if self.name in intervals:
            role.scheduled_at = self._radio.now
            self._assignments[cell].append(Assignment(round_number + 1, intervals[self.name]))
        for child, names in role.behind.items():
            if theirs := {name: intervals[name] for name in names if name in intervals}:
                self._radio.send(child, message._replace(intervals=theirs))

    # Failure detection.

    def _beacon(self, round_number: int) -> None:
        def distance(name: str) -> Rank:
            return math.dist(self._hello.place, self._neighbours[name].place), name

        for name in sorted(self._neighbours, key=distance)[:_MONITORS]:
            alarm = Alarm(name, self._neighbours[name], round_number)
            self._radio.send(name, Beacon(self._hello), partial(self._hear_alarm, alarm))
        start = self._protocol.start_of(round_number + 1)
        self._radio.at(start, partial(self._beacon, round_number + 1))
        self._radio.at(start + self._protocol.tries + 1, partial(self._detect_failures, round_number + 1))

    def _detect_failures(self, round_number: int) -> None:
        for name, (hello, heard_at) in list(self._monitored.items()):
            if heard_at < self._protocol.start_of(round_number):
                self._hear_alarm(Alarm(name, hello, round_number))

    def _hear_alarm(self, alarm: Alarm) -> None:
        if (alarm.name, alarm.round_number) in self._alarms:
            return
        was_neighbour = alarm.name in self._neighbours or alarm.name in self._monitored
        self._neighbours.pop(alarm.name, None)
        self._monitored.pop(alarm.name, None)
        cells = [cell for cell in alarm.hello.ranks if cell in self._roles]
        if was_neighbour or cells:
            self._alarms.add((alarm.name, alarm.round_number))
            self._radio.broadcast(alarm)
            election = self._protocol.election_in(alarm.round_number)
            self._radio.at(election, partial(self._elect_in, cells, alarm.round_number))
