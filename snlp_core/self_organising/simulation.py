"""Deploy the sensors, let them talk, and look at what came of it."""

import math
from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import partial
from typing import NamedTuple

import numpy as np
import simpy

from snlp_core.arrays import Indices
from snlp_core.model.scenario import Scenario
from snlp_core.model.schedule import Schedule
from snlp_core.model.settings import Settings
from snlp_core.runtime.budget import Budget
from snlp_core.self_organising.channel import transceivers
from snlp_core.self_organising.leader import CellSchedule, solve_cell
from snlp_core.self_organising.messages import SensorState
from snlp_core.self_organising.node import Node, NodeLog
from snlp_core.self_organising.parameters import SET_UP, ProtocolParameters
from snlp_core.self_organising.rounds import played, runs_out_at

CellCache = dict[tuple, CellSchedule]
"""Schedules by their reports, to spare the simulation's own time. It serves one region and its settings."""

_EVENTS_A_CHECK = 200  # More saves looks at the clock, and meets a deadline later.
_ROUNDS_TO_SETTLE = 4  # After the last death. From then on the beacons would find nothing new.


class Group(NamedTuple):
    """The sensors of one cell that followed one leader after one election."""

    cell: int
    round_number: int
    leader: int
    schedule: CellSchedule
    is_informed: bool
    """Whether the schedule has a cover, and every sensor that it needs was told in time."""


@dataclass(frozen=True, eq=False)
class Simulation:
    protocol: ProtocolParameters
    nodes: dict[int, NodeLog]
    """By the sensor's number. One with no battery takes no part."""
    groups: list[Group]
    deaths: Mapping[int, float]
    schedule: Schedule
    """What the sensors really do, until a cell's schedule runs out. After a death it may have gaps."""
    messages: Indices
    """How many each node sent before the watch began."""

    @property
    def ready_at(self) -> int:
        """The tick at which the last sensor got its first schedule."""
        first = (roles[0] for node in self.nodes.values() for roles in node.roles.values() if roles)
        return max((role.scheduled_at or 0 for role in first), default=0)

    def latest_groups(self) -> dict[int, list[Group]]:
        """Return the groups of each cell's last election."""
        latest: dict[int, list[Group]] = {cell: [] for cell in range(len(self.protocol.cells))}
        for group in sorted(self.groups, key=lambda it: it.round_number):
            latest[group.cell] = [it for it in latest[group.cell] if it.round_number == group.round_number]
            latest[group.cell].append(group)
        return latest

    @property
    def split_cells(self) -> list[int]:
        """The cells whose sensors could not all reach each other, and have several leaders."""
        return [cell for cell, groups in self.latest_groups().items() if len(groups) > 1]

    @property
    def uncovered_cells(self) -> list[int]:
        """The cells in which no leader of the last election has a cover in force."""
        return [cell for cell, own in self.latest_groups().items() if not any(it.is_informed for it in own)]


def simulate(
    scenario: Scenario,
    settings: Settings,
    budget: Budget,
    deaths: Mapping[int, float] | None = None,
    cache: CellCache | None = None,
) -> Simulation:
    """Run the protocol. `deaths` gives sensors' times of death in rounds; with any, beacons are sent."""
    protocol = ProtocolParameters.of(scenario, settings, budget)
    clock = simpy.Environment()
    deaths = deaths or {}
    charged = np.flatnonzero(scenario.usable_batteries).tolist()
    places = protocol.snapping.frame.inward(scenario.positions[charged])
    names = [scenario.ids[it] for it in charged]
    radios = transceivers(clock, names, places, protocol, settings.seed)
    nodes: dict[int, Node] = {}
    solver = partial(_solve_cached, protocol, {} if cache is None else cache, budget)
    for sensor, (x, y), radio in zip(charged, places.tolist(), radios, strict=True):
        budget.check()
        battery = float(scenario.usable_batteries[sensor])
        nodes[sensor] = Node(scenario.ids[sensor], (x, y), battery, protocol, radio, solver)
        nodes[sensor].wake(sends_beacons=bool(deaths))
        if sensor in deaths:
            tick = round(protocol.start_of(0) * (1 + deaths[sensor]))
            radio.at(tick, partial(setattr, radio, "is_alive", False))

    _run_until(clock, protocol.start_of(0), budget)
    messages = np.array([radio.sent for radio in radios], int)
    if deaths:
        _run_until(clock, protocol.start_of(math.ceil(max(deaths.values())) + _ROUNDS_TO_SETTLE), budget)
    logs = {sensor: node.log for sensor, node in nodes.items()}
    groups = _groups(logs)
    times = {sensor: at * protocol.round_length for sensor, at in deaths.items()}
    schedule = played(protocol, logs, times, _end(protocol, groups))
    return Simulation(protocol, logs, groups, times, schedule, messages)


def _solve_cached(
    protocol: ProtocolParameters, cache: CellCache, budget: Budget, cell: int, states: Sequence[SensorState]
) -> CellSchedule:
    if (key := (cell, *sorted(states))) not in cache:
        budget.report("The leaders are solving their squares", len(cache) / len(protocol.cells))
        cache[key] = solve_cell(protocol, cell, states, budget)
    return cache[key]


def _run_until(clock: simpy.Environment, tick: int, budget: Budget) -> None:
    while clock.peek() < tick:
        budget.check()
        for _ in range(_EVENTS_A_CHECK):
            if clock.peek() < tick:
                clock.step()


def _groups(nodes: Mapping[int, NodeLog]) -> list[Group]:
    by_name = {node.name: node for node in nodes.values()}
    groups = []
    for sensor, node in nodes.items():
        for cell, roles in node.roles.items():
            for role in roles:
                if role.schedule is None:
                    continue
                is_informed = role.schedule.lifetime > 0 and all(
                    (role.round_number + 1, intervals) in by_name[name].assignments[cell]
                    for name, intervals in role.schedule.intervals.items()
                    if intervals
                )
                groups.append(Group(cell, role.round_number, sensor, role.schedule, is_informed))
    return groups


def _end(protocol: ProtocolParameters, groups: Sequence[Group]) -> float:
    """Return when the first cell runs out of schedules, or 0 unless all have one from the start."""
    ends: dict[int, dict[int, float]] = defaultdict(dict)
    for cell, round_number, _, schedule, is_informed in groups:
        if is_informed:
            end = runs_out_at(protocol, cell, round_number + 1, schedule.lifetime)
            ends[cell][round_number] = max(end, ends[cell].get(round_number, 0))
    if not all(SET_UP in ends[cell] for cell in range(len(protocol.cells))):
        return 0.0
    return min(_held_until(protocol, by_round) for by_round in ends.values())


def _held_until(protocol: ProtocolParameters, ends: Mapping[int, float]) -> float:
    """Return when a cell's schedules run out. A new one is too late if the one before has ended."""
    end = 0.0
    for round_number in sorted(ends):
        if end >= (round_number + 1) * protocol.round_length:
            end = ends[round_number]
    return end
