"""From rows of cells to a sheet: find the header, and drop what is no part of the table."""

import re
from collections import Counter
from collections.abc import Sequence
from typing import Any, NamedTuple

from snlp_core import limits
from snlp_core.errors import InputError
from snlp_core.files.step1_source.columns import (
    coordinate_pairs,
    geometry_column,
    names_a_place,
    names_both_axes,
)
from snlp_core.files.step1_source.numbers import is_number
from snlp_core.files.step1_source.records import UNCALCULATED, Records
from snlp_core.files.step1_source.sheet import Sheet
from snlp_core.files.step2_formats.tables.place_cells import kind_of_place, split_pair

ROWS_TO_SNIFF = 60  # More finds a header under a longer preamble, and is read for each separator.
NO_TABLE = "No row holds two numbers."
COMMENT_MARKS = ("#", "//", "```", "%")

_LABELLED = re.compile(r"\b(lat|lon|lng|x|y)[a-z]*\W?[:=]\s*-?\d+\.\d", re.I)  # Data, such as "lat: 47.1".
_RULE = re.compile(r"[-=_+ ]{3,}")
_SUMMARY = re.compile(r"((grand|sub) ?)?(totale?s?|sum(me|a)?|gesamt|mean|average|mittelwert)\W*", re.I)


class Row(NamedTuple):
    number: int
    cells: list[str]


class Table(NamedTuple):
    """A header and the rows below it. `header` is empty when the file has none."""

    header: list[str]
    rows: list[Row]
    separator: str = ""
    row_numbers: Sequence[int] = ()
    """Of all rows that hold anything but the header, also those that are no part of the table."""

    @property
    def width(self) -> int:
        return len(self.header) or Counter(len(row.cells) for row in self.rows).most_common(1)[0][0]


def holds_a_point(row: Row) -> bool:
    cells = row.cells[:100]
    return sum(is_number(it) or it == UNCALCULATED for it in cells) >= 2 or any(map(kind_of_place, cells))


def header_place(rows: list[Row]) -> int | None:
    """Find the last row that names coordinates before the data begins; titles may name them too."""
    place = None
    for index, row in enumerate(rows[:ROWS_TO_SNIFF]):
        if place is not None and holds_a_point(row) and any(map(is_number, row.cells)):
            break
        names_places = coordinate_pairs(row.cells[:500]) or geometry_column(row.cells) is not None
        is_labelled = _LABELLED.search(" ".join(row.cells[:500]))
        if (names_places or _heads_pairs(row, rows[index + 1 : index + 2])) and not is_labelled:
            place = index
        elif place is not None and holds_a_point(row):
            break
    return place


def _heads_pairs(row: Row, below: list[Row]) -> bool:
    """Tell whether a row names a column of whole places, such as "lat, lon"."""
    cells = below[0].cells if below else []
    is_as_wide = len(cells) == len(row.cells) > 1
    return any(
        (names_both_axes(name) and split_pair(cell))
        or (is_as_wide and names_a_place(name) and not kind_of_place(name) and kind_of_place(cell))
        for name, cell in zip(row.cells[:500], cells, strict=False)
    )


def _is_plain_table(rows: list[Row]) -> bool:
    """Tell whether a row of names stands over rows of its own width, whatever they hold."""
    widths = {len(row.cells) for row in rows[:ROWS_TO_SNIFF]}
    if len(rows) < 2 or len(widths) > 1 or holds_a_point(rows[0]):
        return False
    names = rows[0].cells
    if not any(row.cells[-1] for row in rows[:ROWS_TO_SNIFF]):  # A separator ends each row.
        names = names[:-1]
    return len(names) > 1 and all(cell and not is_number(cell) for cell in names)


def plain_header_place(rows: list[Row]) -> int | None:
    """Find the header of a plain table. Titles may stand above one with no places, such as of charges."""
    sample = rows[:ROWS_TO_SNIFF]
    starts = range(1 if any(map(holds_a_point, sample)) else len(sample))
    return next((start for start in starts if _is_plain_table(rows[start : start + ROWS_TO_SNIFF])), None)


def with_header(rows: list[Row], separator: str) -> Table:
    if not rows:
        raise InputError("The file is empty.")
    limits.COLUMNS.check(max(len(row.cells) for row in rows))
    place = header_place(rows)
    if place is None:
        place = plain_header_place(rows)
    if place is None:
        place, body = _header_above_the_numbers(rows, separator)
    if place is None:
        return Table([], body, separator, [row.number for row in rows])
    header = rows[place].cells
    place = next(index for index, row in enumerate(rows) if row.cells == header)
    body = [row for row in rows[place + 1 :] if row.cells != header]
    if header[0] == "#" and separator.startswith(" ") and body and len(body[0].cells) < len(header):
        header = header[1:]
    return Table(header, body, separator, [row.number for row in (*rows[:place], *rows[place + 1 :])])


def _header_above_the_numbers(rows: list[Row], separator: str) -> tuple[int | None, list[Row]]:
    """Return the header's place, or None and the rows of a table that has no header."""
    if not any(map(holds_a_point, rows[:ROWS_TO_SNIFF])):
        raise InputError(f"{NO_TABLE} The first row is {' '.join(rows[0].cells)[:80]!r}.")
    plain = [row for row in rows if not row.cells[0].startswith("#") or holds_a_point(row)]
    first = next(index for index, row in enumerate(plain) if holds_a_point(row))
    # In a workbook a remark may stand beside the first row, with no header over it.
    filled = min(sum(map(bool, row.cells)) for row in plain[first : first + (1 if separator else 3)])
    above = [cell for cell in plain[first - 1].cells if cell] if first else []
    # Between spaces, a cell of several words makes its row wider than its header.
    texts = sum(not is_number(cell) for cell in plain[first].cells)
    may_be_header = separator.startswith(" ") and texts > 1 and len(above) > 1
    if len(above) < filled and not may_be_header:
        return None, plain[first:]
    if any(map(is_number, above)):
        return None, plain[first - 1 :]  # A first row with a flaw, and not a header.
    return rows.index(plain[first - 1]), []


def table_sheet(table: Table, notes: list[str], **details: Any) -> Sheet:
    if not table.rows:
        raise InputError("The table has a header but no rows.")
    rows = _without_remarks(table, notes)

    def make_column(column: int) -> list[str]:
        return [row.cells[column] if column < len(row.cells) else "" for row in rows]

    header = table.header or [""] * table.width
    numbers = [row.number for row in rows]
    skipped = {"with a title, a remark, a rule or a total": sorted(set(table.row_numbers) - set(numbers))}
    records = Records(header, numbers, make_column, separator=table.separator)
    return Sheet(records, notes=notes, skipped=skipped, **details)


def _without_remarks(table: Table, notes: list[str]) -> list[Row]:
    """Drop comments, rules and a row of units, and refuse rows that are wider than the table."""
    width = table.width
    rows: list[Row] = []
    for row in table.rows:
        filled = [cell for cell in row.cells if cell]
        if filled[0].startswith(COMMENT_MARKS) and not (
            len(row.cells) == width and any(map(is_number, filled))
        ):
            continue
        if _RULE.fullmatch(filled[0]) and all(map(_RULE.fullmatch, filled)):
            continue
        if row is table.rows[0] and _is_wordy(filled):
            _add_units(table.header, row.cells)
            continue
        if rows and len(table.rows) - len(rows) <= 5 and _SUMMARY.fullmatch(filled[0]):
            notes.append(f"Row {row.number} is labelled {filled[0]!r}, so it was left out as a summary.")
            continue
        is_last_remark = row is table.rows[-1] and width > 1 and len(filled) == 1 and len(table.rows) > 1
        if is_last_remark and not (is_number(filled[0]) or kind_of_place(filled[0])):
            notes.append(f"Row {row.number} holds no coordinates and was left out.")
            continue
        # Between spaces an empty cell leaves no trace, so a short row cannot say which one it lacks.
        lacks_a_cell = len(row.cells) < width and table.separator.startswith(" ")
        if any(row.cells[width:]) or lacks_a_cell:
            raise InputError(
                f"Row {row.number} has {len(row.cells)} cells where the table has {width}: "
                f"{(table.separator or ' ').join(row.cells)[:80]!r}. "
                "Put quotes round a value that holds the separator."
            )
        rows.append(row)
    if not rows:
        raise InputError("The table has no rows with numbers.")
    return rows


def _is_wordy(cells: list[str]) -> bool:
    may_be_a_sensor = any(it.lower().lstrip("+-") in ("nan", "inf", "infinity", UNCALCULATED) for it in cells)
    return not (may_be_a_sensor or any(character.isdigit() for cell in cells for character in cell))


def _add_units(header: list[str], units: list[str]) -> None:
    """Put a row of units into the header, as in "battery (V)"."""
    for column, (name, unit) in enumerate(zip(header, units, strict=False)):
        if name and re.fullmatch(r"[^\W\d][\w ]{0,11}|%|° ?[NSEW]", unit := unit.strip("()[] ")):
            header[column] = f"{name} ({unit})"
