"""What one file means, before its coordinate system is settled."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from enum import Enum, auto
from typing import NamedTuple

import numpy as np

from snlp_core.arrays import Points
from snlp_core.errors import Note, Option
from snlp_core.files.step1_source.records import Records
from snlp_core.files.step1_source.sheet import Evidence, Shape, check_coordinates
from snlp_core.files.step3_schema.options import Account
from snlp_core.model.sensors import COLUMNS

HEIGHTS_DROPPED = "Heights were left out: all distances are measured on the flat map."


class Axes(Enum):
    """How sure it is that east comes first."""

    GUESSED = auto()
    LETTERED = auto()  # X and Y, where some systems call the northing X.
    NAMED = auto()  # Such as "easting", or by the format's own rule.
    FIXED = auto()  # By the user.


class Placed(NamedTuple):
    """A sheet with a shape for each row."""

    records: Records
    shapes: Sequence[Shape]
    evidence: Evidence = Evidence.NONE
    axes: Axes = Axes.NAMED
    unit: str = ""
    lists_corners: bool = False
    """Whether its points may be the corners of an outline."""

    def take(self, rows: Sequence[int]) -> "Placed":
        return self._replace(records=self.records.take(rows), shapes=[self.shapes[row] for row in rows])

    def only(
        self, kept: Sequence[int], reason: str, account: Account, *, could_count: bool = True
    ) -> "Placed":
        """Return the `kept` rows, and enter the others in the account."""
        if len(kept) == len(self.shapes):
            return self
        others = sorted(set(range(len(self.shapes))) - set(kept))
        account.leave_out(reason, [self.records.numbers[row] for row in others], could_count=could_count)
        return self.take(kept)


def _empty_columns() -> dict[str, list[float | None]]:
    return {column.name: [] for column in COLUMNS}


@dataclass
class Layer:
    """One file's points and outlines, in its own coordinates. An id or a number that it lacks is None."""

    name: str = ""
    role: str = ""
    """What its file was given as, such as "area"."""
    points: list[tuple[float, float]] = field(default_factory=list)
    ids: list[str | None] = field(default_factory=list)
    title_of: Callable[[int], str] | None = None
    """Names a point's row in its file."""
    numbers: dict[str, list[float | None]] = field(default_factory=_empty_columns)
    """For each of the sensors' columns, a value for each point."""
    extras: list[str] = field(default_factory=list)
    """Each point's unknown keys, where the format keeps them."""
    parts: list[list[Points]] = field(default_factory=list)
    radii: dict[int, float] = field(default_factory=dict)
    """The radius of each part that is only a circle's centre so far, by its place in `parts`."""
    lines: list[Points] = field(default_factory=list)
    """Thin walls."""
    evidence: Evidence = Evidence.NONE
    crs: str | None = None
    unit: str = ""
    """The unit of length, where a table states one."""
    units: dict[str, str] = field(default_factory=dict)
    """The units of the ranges, the heights and the radii, where they state their own."""
    height_bases: set[str] = field(default_factory=set)
    """What the heights are measured from, where the file says."""
    time_unit: str = ""
    """The batteries' unit, where the file states one."""
    axes: Axes = Axes.FIXED
    is_from_a_map: bool = False
    """Whether it is no scenario's. Its axes are then checked, and its edges straight in its own system."""
    notes: list[str] = field(default_factory=list)

    def add_point(self, x: float, y: float, name: str | None = None, **numbers: float | None) -> None:
        check_coordinates(x, y)
        self.points.append((x, y))
        self.ids.append(name)
        for column, values in self.numbers.items():
            values.append(numbers.get(column))

    @property
    def runs(self) -> list[list[Points]]:
        """The parts, and then each line as if it were one."""
        return [*self.parts, *([line] for line in self.lines)]

    def add_line(self, line: Points) -> None:
        check_coordinates(*np.abs(line).max(axis=0, initial=0))
        if (line != line[:1]).any():
            self.lines.append(line)
        else:
            self.note("A line with no length blocks nothing, and was left out.")

    def drop_height(self, height: object) -> None:
        """Note that a third coordinate is left out, unless it is 0, as many programs write for none."""
        if height:
            self.note(HEIGHTS_DROPPED)

    def add_part(self, rings: list[Points]) -> None:
        closed = []
        for ring in rings:
            check_coordinates(*np.abs(ring).max(axis=0, initial=0))
            is_open = len(ring) > 2 and (ring[0] != ring[-1]).any()
            if is_open:
                self.note("An outline did not end where it began, and was closed.")
            closed.append(np.concatenate([ring, ring[:1]]) if is_open else ring)
        self.parts.append(closed)

    def note(self, text: str, *options: Option) -> None:
        if text not in self.notes:
            self.notes.append(Note(text, *options))
