"""Sensors organising themselves, tick by tick; then the first rounds, with any death and its repair.

While they talk, only one shift's cells are drawn. The other shifts do the same at the same time.
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
import shapely

from snlp_core.analysis.organising import Outage
from snlp_core.model.scenario import Scenario
from snlp_core.self_organising.node import TreeRole
from snlp_core.self_organising.parameters import SET_UP
from snlp_core.self_organising.simulation import Simulation
from snlp_core.views.scenes.cover_scene import piece_outline
from snlp_core.views.scenes.messages import MapLayer, Scene
from snlp_core.views.scenes.partition_scene import tiling_layer
from snlp_core.views.scenes.sheet import MapSheet, Slide
from snlp_core.wording.quantities import count, fine_percent

_ROUNDS_SHOWN = 4  # More rounds, phases or ticks show more, in a larger message.
_PHASES_SHOWN = 4
_TICKS_SHOWN = 6
_MOST_HELLOS = 6000  # Lines drawn. More shows more sensors' neighbours, in a larger message.
_SECONDS_A_FRAME = 0.9


class _Member(NamedTuple):
    sensor: int
    cell: int
    role: TreeRole


def leaders_of(run: Simulation, shift: int) -> list[int]:
    groups = (it for it in run.groups if it.round_number == SET_UP and it.is_informed)
    return [group.leader for group in groups if shift in run.protocol.cells[group.cell].shifts]


def organising_scene(scenario: Scenario, run: Simulation, outage: Outage, shift: int) -> Scene:
    """Draw the set-up and the first rounds. With a death, the scene opens at the first round."""
    film = _Film(MapSheet(scenario), run, shift)
    slides = [film.discovery(), *film.talks(SET_UP)]
    first = len(slides) if run.deaths else 0
    for round_number in range(_ROUNDS_SHOWN):
        slides += [*film.alarms(round_number), *film.talks(round_number), *film.phases(round_number, outage)]
    under = [*film.sheet.ground(), *film.sheet.targets(), *film.troubled_cells()]
    killed = scenario.positions[list(run.deaths)]
    return film.sheet.scene(
        "Sensors that organise themselves",
        under,
        [film.sheet.chosen(killed, "Chosen to die")] if run.deaths else [],
        slides,
        frame=min(first, len(slides) - 1),
        clickable=True,
        secondsAFrame=_SECONDS_A_FRAME,
    )


class _Film:
    def __init__(self, sheet: MapSheet, run: Simulation, shift: int) -> None:
        self.sheet = sheet
        self._run = run
        self._shift = shift
        self._protocol = run.protocol
        self._places = sheet.scenario.positions
        self._number_of = {node.name: sensor for sensor, node in run.nodes.items()}

    def discovery(self) -> Slide:
        pairs = [
            (sensor, self._number_of[name])
            for sensor, node in self._run.nodes.items()
            for name in node.neighbours
        ]
        step = len(pairs) // _MOST_HELLOS + 1
        heard = self._lines("muted", [pair for pair in pairs if pair[0] % step == 0], "", 0.6, 0.3)
        caption = (
            f"Discovery: each sensor says hello, and hears {len(pairs) / max(len(self._run.nodes), 1):.0f} "
            "neighbours"
        )
        return Slide("discovery", caption, [heard, *self._sensors(-1.0)], notable=True)

    def talks(self, round_number: int) -> Iterator[Slide]:
        members = [
            _Member(sensor, cell, role)
            for sensor, node in self._run.nodes.items()
            for cell, roles in node.roles.items()
            if self._shift in self._protocol.cells[cell].shifts
            for role in roles
            if role.round_number == round_number
        ]
        cells = len({member.cell for member in members})
        name = self._protocol.tiling.name
        where = f"each {name}" if round_number == SET_UP else f"{count(cells, name)} of this shift"
        steps = (
            (
                "joined_at",
                "election",
                f"Election: in {where}, the claim of the most central sensor spreads",
                "cut",
            ),
            ("reported_at", "reports", "Reports: places and batteries flow up to each leader", "sensor"),
            (
                "scheduled_at",
                "schedules",
                "Schedules: each leader has solved, and the shares flow down",
                "awake",
            ),
        )
        for moment, title, caption, tone in steps:
            ticks = _some(sorted({tick for it in members if (tick := getattr(it.role, moment)) is not None}))
            for before, tick in zip([-1, *ticks], ticks, strict=False):
                done = [it for it in members if (own := getattr(it.role, moment)) is not None and own <= tick]
                known = done if moment == "joined_at" else members
                leaders = [it.sensor for it in known if it.role.parent is None]
                busy = [it for it in done if getattr(it.role, moment) > before]
                layers = [
                    self._cuts(self._shift),
                    self._lines("muted", self._to_parents(known), "Tree", 0.8, 0.55),
                    self._lines(tone, self._to_parents(busy), "", 2, 0.9),
                    *self._sensors(round_number * self._protocol.round_length),
                    self.sheet.marks("cut", self._places[leaders], "Leader", 8.5, shape="diamond"),
                ]
                since = tick - self._protocol.start_of(round_number)
                prefix = "" if round_number == SET_UP else f"Round {round_number + 1}, repair. "
                yield Slide(f"{title}, tick {since}", prefix + caption, layers, notable=tick == ticks[-1])

    def alarms(self, round_number: int) -> Iterator[Slide]:
        told = [sensor for sensor, node in self._run.nodes.items() if round_number in node.alarm_rounds]
        if told:
            layers = [
                self._cuts(self._shift),
                *self._sensors(round_number * self._protocol.round_length),
                self.sheet.marks("trouble", self._places[told], "Hears the alarm", 7, fill=0, stroke=0.8),
            ]
            caption = (
                f"Round {round_number + 1}: a beacon is missed, and the alarm reaches "
                f"{count(len(told), 'sensor')}"
            )
            yield Slide("alarm", caption, layers, notable=True)

    def phases(self, round_number: int, outage: Outage) -> Iterator[Slide]:
        """Yield a few moments of the round, and always the worst moment of a gap."""
        protocol = self._protocol
        schedule = self._run.schedule
        k = self._protocol.tiling.k
        shifts = np.unique(np.linspace(0, k - 1, _PHASES_SHOWN).round())
        times = ((round_number + (shifts + 0.5) / k) * protocol.round_length).tolist()
        if outage.time and min(outage.worst_time // protocol.round_length, _ROUNDS_SHOWN - 1) == round_number:
            times = sorted({*times, outage.worst_time})
        reach = self.sheet.scenario.range * (1 + protocol.snapping.delta)
        for time in (time for time in times if time < schedule.lifetime and outage.shares):
            own_round, shift = divmod(int(time / protocol.round_length * k), k)
            awake = self._places[schedule.awake_at(time)]
            lacking = 1 - outage.shares.at(time) if outage.shares else 0
            discs = self.sheet.layer("discs", "awake", awake, "Awake", radius=reach, fill=0.14, stroke=0.55)
            is_gap = bool(outage.time) and lacking > 1e-7
            layers = [
                discs,
                *(self._gap(discs, awake, reach) if is_gap else []),
                self._cuts(shift),
                *self._sensors(time),
            ]
            layers.append(self.sheet.marks("awake", awake, size=5))
            caption = f"Round {own_round + 1}: shift {shift + 1} of {k} has its turn"
            caption += f". Unwatched: {fine_percent(lacking)}" if is_gap else ""
            yield Slide(
                f"round {own_round + 1}", caption, layers, notable=time in (times[0], outage.worst_time)
            )

    def troubled_cells(self) -> list[MapLayer]:
        """Outline this shift's cells that have no cover, or whose sensors cannot all reach each other."""
        layers = []
        for cells, label, fill in (
            (self._run.split_cells, "Cannot all reach each other", 0),
            (self._run.uncovered_cells, "No cover", 0.15),
        ):
            for cell in (self._protocol.cells[number] for number in cells):
                if self._shift in cell.shifts:
                    outline = piece_outline(self._protocol.snapping.frame, cell.piece)
                    layers.append(
                        self.sheet.shape("trouble", outline, label, fill=fill, dashed=not fill, size=2)
                    )
        return layers

    def _gap(self, discs: MapLayer, awake: np.ndarray, reach: float) -> list[MapLayer]:
        if (targets := self.sheet.scenario.targets) is None:
            return [layer | {"label": "Not watched"} for layer in self.sheet.unseen(discs)]
        seen = shapely.STRtree(shapely.points(awake)).query(shapely.points(targets), "dwithin", reach)[0]
        is_dark = np.bincount(seen, minlength=len(targets)) < self.sheet.scenario.watchers
        return [self.sheet.marks("trouble", targets[is_dark], "Not watched", 7, shape="triangle")]

    def _sensors(self, time: float) -> list[MapLayer]:
        dead = [sensor for sensor, since in self._run.deaths.items() if since <= time]
        layers = [self.sheet.marks("sensor", np.delete(self._places, dead, axis=0), "Sensor", 3.2)]
        crosses = self.sheet.layer(
            "marks", "trouble", self._places[dead], "Dead", shape="cross", size=7, fill=0, stroke=1
        )
        return [*layers, crosses] if dead else layers

    def _cuts(self, shift: int) -> MapLayer:
        return tiling_layer(self.sheet, self._protocol.snapping.frame, self._protocol.tiling, shift, 1.5)

    def _to_parents(self, members: list[_Member]) -> list[tuple[int, int]]:
        return [(it.sensor, self._number_of[it.role.parent]) for it in members if it.role.parent is not None]

    def _lines(
        self, tone: str, pairs: list[tuple[int, int]], label: str, size: float, stroke: float
    ) -> MapLayer:
        ends = self._places[np.array(pairs, int).ravel()]
        return self.sheet.layer("segments", tone, ends, label, size=size, stroke=stroke)


def _some(ticks: list[int]) -> list[int]:
    """Pick a few of the ticks evenly, the last among them."""
    places = np.linspace(0, len(ticks) - 1, min(len(ticks), _TICKS_SHOWN)).round().astype(int)
    return [ticks[place] for place in places]
