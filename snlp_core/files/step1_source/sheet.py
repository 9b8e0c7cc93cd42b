"""What a reader returns: a file's rows and where each one is, before anybody asks what they mean."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from enum import Enum, auto
from typing import Any

import numpy as np

from snlp_core import limits
from snlp_core.arrays import Points
from snlp_core.errors import InputError
from snlp_core.files.step1_source.records import Records


@dataclass(slots=True)
class Shape:
    """Where one row is: its points, lines and polygons. Readers fill it in, and it may stay empty."""

    points: list[tuple[float, float]] = field(default_factory=list)
    lines: list[Points] = field(default_factory=list)
    parts: list[list[Points]] = field(default_factory=list)
    """Of each polygon, its outer ring and then its holes."""
    crs: str | None = None
    has_height: bool = False
    """Whether a third coordinate is other than 0, which many programs write where they know none."""
    heights: dict[int, float] | None = None
    """By the place in `points`, for those that have one."""
    radius: float = 0
    """Above 0 for a drawn circle. Each of its parts is then only a centre."""
    flaw: str = ""
    """Why its outline cannot be read. That matters only if the outline is needed."""

    @classmethod
    def at(cls, x: float, y: float, height: float = 0.0) -> "Shape":
        shape = cls()
        shape.add_point(x, y, height)
        return shape

    def __bool__(self) -> bool:
        return bool(self.points or self.lines or self.parts)

    def add_point(self, x: float, y: float, height: float = 0.0) -> None:
        check_coordinates(x, y)
        self.points.append((x, y))
        if abs(height) > 0:
            self.set_height(height)

    def set_height(self, height: float) -> None:
        """Set the height of the latest point."""
        self.has_height = True
        self.heights = self.heights or {}
        self.heights[len(self.points) - 1] = height

    def add_line(self, corners: np.ndarray) -> None:
        self.lines.append(self._flat(corners))

    def add_part(self, rings: list[np.ndarray]) -> None:
        self.parts.append([self._flat(ring) for ring in rings])

    def add(self, kind: str, runs: list[np.ndarray]) -> None:
        """Add a "point", "linestring" or "polygon", from rows of x, y and perhaps a height."""
        if kind == "polygon":
            self.add_part(runs)
            return
        for run in runs:
            if kind == "linestring":
                self.add_line(run)
            else:
                for place in run.tolist():
                    self.add_point(*place)

    def _flat(self, corners: np.ndarray) -> Points:
        if not len(corners):
            return np.empty((0, 2))
        self.has_height |= bool((np.abs(corners[:, 2:]) > 0).any())
        check_coordinates(*np.abs(corners[:, :2]).max(axis=0))
        return corners[:, :2]


Feature = tuple[Shape, Mapping[str, Any]]
"""A place on a map, and its properties."""


class Evidence(Enum):
    """What a file says about its coordinate system."""

    NONE = auto()
    CUSTOM = auto()  # GeoJSON is in degrees by its standard, but people put plane units in it too.
    LABELS = auto()  # Headers such as "lat", or hemisphere letters.
    DECLARED = auto()
    PLANE = auto()  # A simulator's numbers are never degrees.


@dataclass(frozen=True)
class Sheet:
    """A whole file, or one of its sheets, folders or layers."""

    records: Records
    shapes: Sequence[Shape] | None = None
    """One for each row. None where the places are still to be found among the cells."""
    name: str = ""
    kind: str = "layer"
    evidence: Evidence = Evidence.NONE
    crs: str | None = None
    """The system of the shapes that name none of their own."""
    notes: Sequence[str] = ()
    skipped: Mapping[str, Sequence[int]] = field(default_factory=dict)
    """The numbers of the file's rows that are not among the records, by the reason."""
    flaw: str = ""
    """Why it cannot be read. That matters only if it is chosen."""
    hides_formulas: bool = False
    """Whether a formula with no stored value looks like an empty cell."""


def sheet_of(features: Sequence[Feature], crs: str | None = None, **details: Any) -> Sheet:
    limits.ROWS.check(len(features))
    shapes = [shape for shape, _ in features]
    records = Records.of_properties([it for _, it in features])
    if crs is not None:
        details["evidence"] = Evidence.DECLARED
    return Sheet(records, shapes, crs=crs, **details)


def check_coordinates(x: float, y: float) -> None:
    if not (abs(x) <= limits.LARGEST_NUMBER and abs(y) <= limits.LARGEST_NUMBER):
        raise InputError(f"({x:g}, {y:g}) is not a usable pair of coordinates.")
