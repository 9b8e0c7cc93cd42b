"""What a reader returns: what a file says, before anybody asks what it means."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from enum import Enum, auto
from typing import Any

from snlp_core import limits
from snlp_core.files.step1_source.records import Records
from snlp_core.files.step1_source.shape import Shape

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
    """Of the shapes that name none of their own."""
    notes: Sequence[str] = ()
    skipped: Mapping[str, Sequence[int]] = field(default_factory=dict)
    """The numbers of the file's rows that are not among the records, by the reason."""
    flaw: str = ""
    """Why it cannot be read. That matters only if it is chosen."""
    hides_formulas: bool = False
    """Whether a formula with no stored value looks like an empty cell."""


def sheet_of(features: Sequence[Feature], crs: str | None = None, **details: Any) -> Sheet:
    limits.ROWS.check(len(features))
    shapes, records = [shape for shape, _ in features], Records.of_properties([it for _, it in features])
    if crs is not None:
        details["evidence"] = Evidence.DECLARED
    return Sheet(records, shapes, crs=crs, **details)
