"""One column: the one that the user named, and its numbers, with errors that name the row and value."""

import math
from collections.abc import Sequence

import numpy as np

from snlp_core import limits
from snlp_core.arrays import Floats
from snlp_core.errors import InputError
from snlp_core.files.step1_source import columns, numbers
from snlp_core.files.step1_source.records import Records
from snlp_core.files.step3_schema.options import ReadOptions

MANGLED = "has thousands marks: a spreadsheet has probably lost its decimal point"
_EAST_IS_O = {"lange", "langengrad", "laengengrad"}
_WEST_IS_O = {"longitud", "longitudine"}


def named_column(records: Records, options: ReadOptions, role: str) -> int | None:
    """Return the column that the user chose for the role, or None for none. Raise if it is empty."""
    column = columns.chosen_column(options.columns, role, records.names)
    if column is not None and not records.filled(column):
        raise InputError(f"No row has a value for {records.names[column]!r}, which was named as the {role}.")
    return column


def column_numbers(
    records: Records, column: int, notes: list[str], *, angle: bool = False
) -> tuple[Floats, set[str]]:
    """Return the values, with NaN for empty cells, and the units written beside them."""
    cells = records.column(column)
    mark = mark_of(records, column, cells)
    values = np.full(len(cells), math.nan)
    units = set()
    for row, cell in enumerate(cells):
        try:
            value, unit = numbers.parse_number(cell, mark, angle=angle)
        except numbers.NotANumberError as error:
            if numbers.is_missing(cell):
                continue
            raise records.refusal(row, column, str(error)) from error
        if not abs(value) <= limits.LARGEST_NUMBER:
            raise records.refusal(
                row, column, MANGLED if numbers.has_thousands_marks(cell) else "is too large"
            )
        if unit == "O":
            value = _east_or_west(records, row, column) * abs(value)
            unit = "east"
        if unit and unit not in units:
            units.add(unit)
            if len(units - {"°"}) > 1:
                raise records.refusal(row, column, "has another unit or axis than the rows above")
        values[row] = value
    if not angle:
        notes += regrouping_note(records, column, cells, mark)
    return values, units


def mark_of(records: Records, column: int, cells: Sequence[str]) -> str | None:
    """Return the decimal mark of the `cells`, one for each row, or in doubt that of their table."""
    if mark := numbers.decimal_mark(cells):
        return mark
    for row, cell in enumerate(cells):
        if records.mark == "," and numbers.is_regrouped(cell, ","):
            either = f"{cell.replace('.', ',')} or {cell.replace('.', '')}"
            raise records.refusal(row, column, f"stands among decimal commas; write it as {either}")
    # Spreadsheets use semicolons just where the comma is the decimal mark.
    return records.mark or ("," if records.separator == ";" and not any("." in it for it in cells) else None)


def regrouping_note(records: Records, column: int, cells: Sequence[str], mark: str | None) -> list[str]:
    other_mark = "." if mark == "," else ","
    for row, cell in enumerate(cells):
        if other_mark in cell and numbers.is_regrouped(cell, mark):
            place = f"{records.label(row).capitalize()}, {records.names[column]}"
            return [f"{place}: {cell!r} was read as {numbers.parse_number(cell, mark).value:.0f}."]
    return []


def _east_or_west(records: Records, row: int, column: int) -> int:
    name = set(columns.words(records.names[column]))
    if not name & (_EAST_IS_O | _WEST_IS_O):
        raise records.refusal(row, column, "may be east (Ost) or west (Ouest, Oeste); write E or W")
    return 1 if name & _EAST_IS_O else -1
