"""What a solve returns."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, Self

import numpy as np

from snlp_core.errors import InputError
from snlp_core.limits import consistent_bound
from snlp_core.model.radio import SINK
from snlp_core.model.scenario import Scenario
from snlp_core.model.schedule import Schedule
from snlp_core.runtime.stop import Stop


@dataclass(frozen=True, eq=False, kw_only=True)
class Result:
    """A schedule that covers at `range`, where no schedule can outlast `upper_bound`."""

    method: str
    ids: tuple[str, ...]
    schedule: Schedule
    range: float
    upper_bound: float
    stop: Stop
    slot: float | None = None
    """Every switch falls on a multiple of it, and `upper_bound` holds only for such schedules."""
    notes: tuple[str, ...] = ()
    """Where the method could not run as it should."""
    is_refused: bool = False
    """Whether the verifier has refused it. Nothing may then be claimed for it."""

    def __repr__(self) -> str:
        return f"<Result of {self.method}: lifetime {self.lifetime:g} at range {self.range:g}, {self.stop}>"

    @classmethod
    def of(
        cls, scenario: Scenario, method: str, schedule: Schedule, *, upper_bound: float, **rest: Any
    ) -> Self:
        upper_bound = consistent_bound(schedule.lifetime, upper_bound)
        return cls(method=str(method), ids=scenario.ids, schedule=schedule, upper_bound=upper_bound, **rest)

    def for_sensors(self, ids: tuple[str, ...]) -> Self:
        """Return the result with its sensors numbered as in `ids`. A file knows only those that it uses."""
        if ids == self.ids:
            return self
        index_of = {name: index for index, name in enumerate(ids)}
        old = self.schedule
        used = [old.sensors, *(own.sensors for own in (old.levels, old.routes) if own)]
        used += [old.routes.values[old.routes.values != SINK]] if old.routes else []
        for sensor in np.unique(np.concatenate(used)).tolist():
            if self.ids[sensor] not in index_of:
                raise InputError(f"The schedule uses sensor {self.ids[sensor]!r}, which the scenario lacks.")
        new = np.array([*(index_of.get(name, -1) for name in self.ids), SINK], int)  # SINK indexes the last.
        levels, routes = (own and own._replace(sensors=new[own.sensors]) for own in (old.levels, old.routes))
        order = np.argsort(new[old.sensors], kind="stable")
        schedule = Schedule(
            lifetime=old.lifetime,
            sensors=new[old.sensors][order],
            starts=old.starts[order],
            ends=old.ends[order],
            levels=levels and levels.in_order(),
            routes=routes and routes._replace(values=new[routes.values]).in_order(),
        )
        return replace(self, ids=ids, schedule=schedule)

    @property
    def lifetime(self) -> float:
        return self.schedule.lifetime

    @cached_property
    def on(self) -> dict[str, list[tuple[float, float]]]:
        """Each used sensor's sorted, disjoint intervals."""
        return self._by_id((self.schedule.sensors, self.schedule.starts, self.schedule.ends))

    @cached_property
    def levels(self) -> dict[str, list[tuple[float, float, int]]]:
        """Each sensor's intervals, cut where its level changes, with its index. Empty without levels."""
        return self._by_id(self.schedule.levels)

    @cached_property
    def routes(self) -> dict[str, list[tuple[float, float, str | None]]]:
        """Each awake sensor's next hop, where None is the nearest sink. Empty without radio."""
        return {
            name: [(start, end, None if hop == SINK else self.ids[hop]) for start, end, hop in intervals]
            for name, intervals in self._by_id(self.schedule.routes).items()
        }

    def _by_id(self, columns: tuple[np.ndarray, ...] | None) -> dict[str, list[Any]]:
        """Group the rows of a table whose first column is the sensor, under each sensor's id."""
        intervals: dict[str, list[Any]] = {}
        for row in zip(*(column.tolist() for column in columns or ()), strict=True):
            intervals.setdefault(self.ids[row[0]], []).append(row[1:])
        return intervals
