"""The account of a reading: what became of each row of a file, and what each column was taken for."""

from collections.abc import Sequence
from dataclasses import dataclass, field

from snlp_core.files.step1_source.records import Records


@dataclass
class Account:
    """Once a reading has ended, `rows` is `used` plus all that is left out."""

    records: Records = field(default_factory=lambda: Records.of_properties([]))
    """Of the sheets that are read."""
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
    """Of the columns that were used."""

    def leave_out(self, reason: str, numbers: Sequence[int], *, could_count: bool = True) -> None:
        if could_count and numbers and reason not in self.judged:
            self.judged.append(reason)
        if numbers:
            self.left_out.setdefault(reason, []).extend(numbers)

    def use(self, role: str, records: Records, *columns: int) -> None:
        """Note the role of some columns. Where several sheets are read, theirs are matched by name."""
        known = [name.casefold() for name in self.records.names]
        for column in columns:
            name = records.names[column].casefold()
            self.roles.setdefault(known.index(name) if known.count(name) == 1 else column, role)
