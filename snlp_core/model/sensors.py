"""The sensors, as one read-only table. `COLUMNS` is the only list of what a sensor has."""

import math
from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import count, islice
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from snlp_core import limits
from snlp_core.arrays import Floats, Indices, Points, frozen
from snlp_core.errors import InputError


class Column(NamedTuple):
    """A number that a sensor has, beside its id and its place. Files and tables use `name`."""

    name: str
    plural: str
    default: float
    """NaN where a sensor may lack it, and the scenario then knows what holds."""
    least: float
    most: float = limits.LARGEST_NUMBER
    excludes_least: bool = False
    excludes_most: bool = False

    @property
    def is_optional(self) -> bool:
        return math.isnan(self.default)

    @property
    def rule(self) -> str:
        if self.excludes_least:
            return f"a number above {self.least:g} and at most {self.most:g}"
        return f"a number from {self.least:g} to {'below ' if self.excludes_most else ''}{self.most:g}"

    def check(self, values: Floats, ids: Sequence[str]) -> None:
        is_large_enough = values > self.least if self.excludes_least else values >= self.least
        allowed = is_large_enough & (values < self.most if self.excludes_most else values <= self.most)
        if self.is_optional:
            allowed |= np.isnan(values)
        if not allowed.all():
            row = int(allowed.argmin())
            raise InputError(
                f"Sensor {ids[row]!r} has a {self.name} of {values[row]:g}; it must be {self.rule}."
            )


ALL_ROUND = 360.0
COLUMNS = (
    Column("battery", "batteries", default=1.0, least=0.0),
    Column("range", "ranges", default=math.nan, least=0.0, excludes_least=True),
    Column("heading", "headings", default=math.nan, least=-limits.LARGEST_NUMBER),
    Column("view", "views", default=math.nan, least=0.0, most=ALL_ROUND, excludes_least=True),
    Column("z", "heights", default=math.nan, least=-limits.LARGEST_NUMBER),
    Column("sleep", "sleep drains", default=math.nan, least=0.0, most=1.0, excludes_most=True),
    Column("full_battery", "full batteries", default=math.nan, least=0.0),
    Column("awake_mA", "awake currents", default=math.nan, least=0.0, excludes_least=True),
)
HARDWARE_COLUMNS = ("sleep", "full_battery", "awake_mA")
"""Only a sensor whose charge was measured has a `full_battery`; its `battery` is what is left."""


@dataclass(frozen=True, eq=False)
class Sensors:
    ids: tuple[str, ...]
    positions: Points
    numbers: tuple[Floats, ...]
    """An array for each of `COLUMNS`."""
    extras: tuple[str, ...]
    """For each sensor, its file's own keys as JSON, or nothing. They mean nothing, and are saved again."""

    def __post_init__(self) -> None:
        object.__setattr__(self, "positions", frozen(self.positions, (-1, 2)))
        # NaN has many spellings in bytes, and `content` compares those.
        numbers = (np.where(np.isnan(values), math.nan, values) for values in self.numbers)
        object.__setattr__(self, "numbers", tuple(frozen(values, (-1,)) for values in numbers))
        self._check()

    @classmethod
    def of(
        cls,
        positions: ArrayLike,
        ids: Sequence[str] | None = None,
        extras: Sequence[str] | None = None,
        **numbers: ArrayLike,
    ) -> "Sensors":
        """Build the table. A column is one number for all or one for each; if left out, its default."""
        points = np.reshape(np.asarray(positions, float), (-1, 2))
        filled = []
        for column in COLUMNS:
            values = np.asarray(numbers.pop(column.name, column.default), float)
            filled.append(values if values.ndim else np.full(len(points), values))
        if numbers:
            raise TypeError(f"Sensors have no column {', '.join(numbers)}.")
        if ids is None:
            ids = unused_ids((), len(points))
        return cls(tuple(ids), points, tuple(filled), tuple(extras or ("",) * len(points)))

    @classmethod
    def from_rows(cls, positions: ArrayLike, rows: Sequence[Mapping[str, Any]]) -> "Sensors":
        """Build the table from what `rows` returns. A row may also hold its `extras`."""
        numbers = {column.name: [row.get(column.name, column.default) for row in rows] for column in COLUMNS}
        return cls.of(
            positions, [row["id"] for row in rows], [row.get("extras", "") for row in rows], **numbers
        )

    def __len__(self) -> int:
        return len(self.ids)

    @property
    def columns(self) -> dict[str, Floats]:
        return {column.name: values for column, values in zip(COLUMNS, self.numbers, strict=True)}

    def filled(self, name: str, default: float) -> Floats:
        """Return a column, with `default` for the sensors that lack it."""
        return np.where(np.isnan(self.columns[name]), default, self.columns[name])

    def given(self) -> list[str]:
        """Return the columns that any sensor has."""
        return list(self._given)

    @cached_property
    def _given(self) -> list[str]:
        return [it.name for it in COLUMNS if not it.is_optional or not np.isnan(self.columns[it.name]).all()]

    def rows(self) -> list[dict[str, Any]]:
        """Return each sensor's id and numbers by name. Its place is left to whoever knows the system."""
        rows: list[dict[str, Any]] = [{"id": name} for name in self.ids]
        for name in self.given():
            for row, value in zip(rows, self.columns[name].tolist(), strict=True):
                if not math.isnan(value):
                    row[name] = value
        return rows

    def with_columns(self, **numbers: ArrayLike) -> "Sensors":
        return Sensors.of(self.positions, self.ids, self.extras, **{**self.columns, **numbers})

    def with_batteries_times(self, factor: float | Floats) -> "Sensors":
        """Scale the batteries, both what they hold and what they hold when full."""
        return self.with_columns(**{it: self.columns[it] * factor for it in ("battery", "full_battery")})

    def take(self, rows: Indices | Sequence[int]) -> "Sensors":
        rows = np.asarray(rows, int)
        return Sensors(
            ids=tuple(self.ids[row] for row in rows.tolist()),
            positions=self.positions[rows],
            numbers=tuple(values[rows] for values in self.numbers),
            extras=tuple(self.extras[row] for row in rows.tolist()),
        )

    def concat(self, others: "Sensors") -> "Sensors":
        return Sensors(
            ids=self.ids + others.ids,
            positions=np.concatenate([self.positions, others.positions]),
            numbers=tuple(map(np.concatenate, zip(self.numbers, others.numbers, strict=True))),
            extras=self.extras + others.extras,
        )

    @property
    def content(self) -> tuple:
        """A value that is equal for two tables exactly when all their cells are."""
        return self.ids, self.positions.tobytes(), [values.tobytes() for values in self.numbers], self.extras

    def _check(self) -> None:
        limits.SENSORS.check(len(self.ids))
        for name, values in {"id": self.ids, **self.columns}.items():
            if len(values) != len(self.positions):
                raise InputError(
                    f"There are {len(self.positions)} positions but {len(values)} values of {name}; "
                    "each sensor needs one of each."
                )
        if len(set(self.ids)) < len(self.ids):
            raise InputError(f"The sensor id {Counter(self.ids).most_common(1)[0][0]!r} is used twice.")
        usable = (np.abs(self.positions) <= limits.LARGEST_NUMBER).all(axis=1)
        if not usable.all():
            name, (x, y) = self.ids[usable.argmin()], self.positions[usable.argmin()]
            raise InputError(f"Sensor {name!r} is at ({x:g}, {y:g}), which is not a usable place.")
        for column, values in zip(COLUMNS, self.numbers, strict=True):
            column.check(values, self.ids)


def check_view(view: float) -> None:
    if not 0 < view <= ALL_ROUND:
        raise InputError(f"A view is the full angle in degrees, above 0 and at most 360, not {view:g}.")


def unused_ids(taken: Sequence[str], wanted: int, stem: str = "s") -> list[str]:
    """Return the first of s1, s2, ... that are not taken."""
    names = (f"{stem}{number}" for number in count(1))
    used = set(taken)
    return list(islice((name for name in names if name not in used), wanted))


NO_SENSORS = Sensors.of([])
