"""Rows of named values, as text: a table's cells, or the properties of a map's features."""

import json
import math
from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import dataclass, field, replace
from itertools import islice
from typing import Any

from snlp_core.errors import InputError
from snlp_core.files.step1_source.numbers import StoredNumber, is_missing

UNCALCULATED = "=…"
"""Stands in a workbook's cell whose formula has no stored value."""


@dataclass(frozen=True)
class Records:
    """A table of texts. Columns are made on demand, since a map may have thousands of rare tags."""

    header: Sequence[str]
    """A name for each column, which may be empty."""
    numbers: Sequence[int]
    """Each row's number, as its file counts."""
    make_column: Callable[[int], list[str]]
    noun: str = "Row"
    mark: str | None = None
    """The decimal mark of the coordinates, which settles it for a column that leaves it in doubt."""
    separator: str = ""
    titles: Sequence[str] = ()
    """The columns' names in the file, once `header` hides some of them from the rules."""
    ids: Sequence[str] = ()
    """Each row's id, once they are known. One may be empty."""
    _made: dict[int, list[str]] = field(default_factory=dict, init=False, repr=False)

    @classmethod
    def of_properties(cls, rows: Sequence[Mapping[str, Any]], noun: str = "Feature") -> "Records":
        """Build a table with a column for each key. Keys that differ only in case are one column."""
        spellings: dict[str, list[str]] = {}
        for key in {key: None for row in rows for key in row}:
            spellings.setdefault(key.strip().casefold(), []).append(key)
        keys = list(spellings.values())

        def make_column(column: int) -> list[str]:
            cells = [""] * len(rows)
            for key in keys[column]:
                cells = [cell_text(row.get(key)) or cell for row, cell in zip(rows, cells, strict=True)]
            return cells

        return cls([cell_text(it[0]) for it in keys], range(1, len(rows) + 1), make_column, noun)

    def __len__(self) -> int:
        return len(self.numbers)

    @property
    def names(self) -> list[str]:
        return [name or f"column {number}" for number, name in enumerate(self.titles or self.header, 1)]

    def column(self, column: int) -> list[str]:
        if column not in self._made:
            self._made[column] = self.make_column(column)
        return self._made[column]

    def label(self, row: int) -> str:
        return f"{self.noun.lower()} {self.numbers[row]}"

    def title(self, row: int) -> str:
        """Return the row's label with its id, such as "row 5 ('juniper')"."""
        name = f" ({self.ids[row][:40]!r})" if self.ids and self.ids[row] else ""
        return self.label(row) + name

    def refusal(self, row: int, column: int, reason: str) -> InputError:
        cell = self.column(column)[row]
        place = f"{self.noun} {self.numbers[row]}, {self.names[column][:60]}"
        if cell.startswith("="):
            return InputError(
                f"{place}: the cell is a formula with no stored value. "
                "Open the file in a spreadsheet program, let it calculate, and save it again."
            )
        return InputError(f"{place}: {cell[:60]!r} {reason}.")

    def take(self, rows: Sequence[int]) -> "Records":
        def make_column(column: int) -> list[str]:
            cells = self.column(column)
            return [cells[row] for row in rows]

        ids = self.ids and [self.ids[row] for row in rows]
        return replace(self, numbers=[self.numbers[row] for row in rows], ids=ids, make_column=make_column)

    def changed(self, cells: Mapping[int, list[str]] | None = None, **changes: Any) -> "Records":
        """Return a copy that shares the columns made so far, but for those in `cells`."""
        return replace(self, make_column=lambda it: (cells or {}).get(it) or self.column(it), **changes)

    def claimed(self, columns: Collection[int]) -> "Records":
        """Return a copy in which no rule finds these columns by their names."""
        header = ["" if column in columns else name for column, name in enumerate(self.header)]
        return self.changed(header=header, titles=self.titles or self.header) if columns else self

    def filled(self, column: int, most: int = 1) -> list[str]:
        """Return the column's first few cells that hold anything."""
        return list(islice((cell for cell in self.column(column) if cell and not is_missing(cell)), most))

    def merged(self, histories: Sequence[Sequence[int]]) -> "Records":
        """Return a row for each list of rows. In each column it has the last value that they give."""

        def make_column(column: int) -> list[str]:
            cells = self.column(column)
            return [
                next((cells[row] for row in reversed(rows) if not is_missing(cells[row])), "")
                for rows in histories
            ]

        return replace(self.take([rows[-1] for rows in histories]), make_column=make_column)


def stacked(several: Sequence[Records]) -> Records:
    """Return the tables one below the other, with the columns matched by name."""
    if len(several) == 1:
        return several[0]
    header = list({name.casefold(): name for records in several for name in records.names}.values())
    places = [{name.casefold(): column for column, name in enumerate(it.names)} for it in several]

    def make_column(column: int) -> list[str]:
        name = header[column].casefold()
        cells = []
        for records, place in zip(several, places, strict=True):
            cells += records.column(place[name]) if name in place else [""] * len(records)
        return cells

    numbers = [number for records in several for number in records.numbers]
    return replace(several[0], header=header, titles=(), numbers=numbers, make_column=make_column)


def cell_text(value: object) -> str:
    if isinstance(value, str):
        return value.strip() if value.isascii() else value.encode(errors="replace").decode().strip()
    if isinstance(value, float) and math.isfinite(value):
        return StoredNumber(int(value) if value.is_integer() and abs(value) < 1e16 else repr(value))
    if isinstance(value, list | dict):
        return json.dumps(value)
    return "" if value is None else str(value)
