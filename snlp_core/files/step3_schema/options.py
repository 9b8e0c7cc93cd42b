"""How the user wants one file read, and what came up meanwhile: notes, and each row's and column's fate."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from enum import Enum
from typing import NamedTuple

from snlp_core.errors import InputError, Note, Option
from snlp_core.files.step1_source.records import Records
from snlp_core.files.step3_schema.datasheet import Currents
from snlp_core.model.sensors import check_view

ALL = "all"
REPEATS = ("latest", "last", "first", ALL)
EVERY_ROW = Option("repeats", ALL, "count every row")


class Role(Enum):
    SENSORS = "sensors"
    AREA = "area"
    TARGETS = "targets"
    CANDIDATES = "candidates"
    OBSTACLES = "obstacles"
    SINKS = "sinks"
    BATTERIES = "batteries"


OUTLINED = (Role.AREA, Role.OBSTACLES)
"""The roles of lines and polygons."""


@dataclass(frozen=True)
class ReadOptions:
    """The user's choices for one file: each a flag, and a control. The rules decide the rest, or ask."""

    columns: Mapping[str, str] = field(default_factory=dict)
    """For a role, the name or number of its column."""
    unused: Sequence[str] = ()
    """The columns that play no role."""
    layers: Sequence[str] = ()
    """The sheets, folders or layers to read."""
    keep: Mapping[str, Sequence[str]] = field(default_factory=dict)
    """For a column, the values of the rows that count."""
    keeps_all: bool = False
    repeats: str | None = None
    keeps_zero: bool = False
    full_battery: float | None = None
    volts: tuple[float, float] | None = None
    """The volts of an empty battery and of a full one."""
    battery: str | None = None
    """For the sensors that the file gives none, as it was typed."""
    currents: Currents = field(default_factory=Currents)
    time_unit: str = ""
    has_range: bool = True
    """Whether the user gave one. If not, the file's own ranges, headings and views are read."""
    view: float | None = None
    """The view of the sensors that have a heading."""
    dimensions: int = 2
    crs: str | None = None
    is_south: bool | None = None
    """For a UTM zone that does not say. The other file answers this."""

    def __post_init__(self) -> None:
        if self.repeats not in (None, *REPEATS):
            raise InputError(
                f"The choice among repeats is one of {', '.join(REPEATS)}, not {self.repeats!r}."
            )
        check_full_battery(self.full_battery)
        if self.battery is not None and (self.full_battery or self.volts):
            raise InputError("Give one battery, or a full battery's time for percentages or volts, not both.")
        if self.view is not None:
            check_view(self.view)
        if self.volts is not None and not 0 <= self.volts[0] < self.volts[1] < math.inf:
            raise InputError("An empty battery must have fewer volts than a full one, as in 3.0:4.2.")


def check_full_battery(time: float | None) -> None:
    if time is not None and not 0 < time < math.inf:
        raise InputError(f"A full battery must last a finite time above 0, not {time:g}.")


class Offer(NamedTuple):
    options: list[str]
    chosen: list[str]


@dataclass
class Account:
    """What became of each row and column. Once a reading has ended, `rows` is `used` plus all left out."""

    records: Records = field(default_factory=lambda: Records.of_properties([]))
    """The rows of the sheets that are read."""
    rows: int = 0
    used: int | None = None
    """None while a question is open."""
    made: int = 0
    """The points or outlines. One row may give several."""
    left_out: dict[str, list[int]] = field(default_factory=dict)
    """The numbers of the rows, by the reason."""
    judged: list[str] = field(default_factory=list)
    """The reasons that concern rows which could have counted."""
    roles: dict[int, str] = field(default_factory=dict)
    """The role of each column that was used."""

    def leave_out(self, reason: str, numbers: Sequence[int], *, could_count: bool = True) -> None:
        if could_count and numbers and reason not in self.judged:
            self.judged.append(reason)
        if numbers:
            self.left_out.setdefault(reason, []).extend(numbers)

    def forget(self, role: str) -> None:
        self.roles = {column: own for column, own in self.roles.items() if own != role}

    def use(self, role: str, records: Records, *columns: int) -> None:
        """Note the role of some columns. Where several sheets are read, theirs are matched by name."""
        known = [name.casefold() for name in self.records.names]
        for column in columns:
            name = records.names[column].casefold()
            self.roles.setdefault(known.index(name) if known.count(name) == 1 else column, role)


@dataclass
class Diagnostics:
    """What came up in reading a file, and the choices it calls for, even if that ended in a question."""

    notes: list[str] = field(default_factory=list)
    account: Account = field(default_factory=Account)
    assumed: list[str] = field(default_factory=list)
    """The notes on which the lifetime rests."""
    layers: Offer | None = None
    layer_kind: str = ""
    filters: dict[str, Offer] = field(default_factory=dict)
    repeats: str | None = None
    """If sensors have several rows, which of `REPEATS` was taken. Empty while that is a question."""
    zeros: int = 0
    """The rows at 0, 0 that look like a receiver with no fix."""
    gauge: str = ""
    """"%" or "V", where the batteries are no run time."""
    has_charges: bool = False
    """Whether the batteries are in mAh or Ah."""
    time_unit: str = ""
    guessed_hemisphere: bool = False
    holds_site: bool = False
    has_heights: bool = False
    """Whether any place has a third coordinate."""
    attributes: dict[str, str] = field(default_factory=dict)
    """Of range, heading, view and z: those that the file seems to have, each with its column."""

    def note(self, text: str, *options: Option, is_assumed: bool = False) -> None:
        if text not in self.notes:
            self.notes.append(Note(text, *options))
            self.assumed += [text] if is_assumed else []
