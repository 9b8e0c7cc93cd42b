"""A table in text, whatever stands between its cells."""

import csv
import io
import re
from collections import Counter
from collections.abc import Iterator
from itertools import islice, takewhile

from snlp_core import limits
from snlp_core.errors import InputError
from snlp_core.files.step1_source.columns import coordinate_pairs
from snlp_core.files.step1_source.numbers import is_number
from snlp_core.files.step1_source.sheet import Sheet
from snlp_core.files.step2_formats.tables.fixed_columns import in_fixed_columns
from snlp_core.files.step2_formats.tables.place_cells import kind_of_place, split_pair
from snlp_core.files.step2_formats.tables.table import (
    COMMENT_MARKS,
    ROWS_TO_SNIFF,
    Row,
    Table,
    header_place,
    holds_a_point,
    plain_header_place,
    table_sheet,
    with_header,
)

_GAPS = "  "
_SPACES = " "
_SEPARATORS = ("\t", ";", "|", ",", _GAPS, _SPACES)
_WORD = re.compile(r'"([^"]*)"|(\S+(?:\s[(\[][^)\]\s]{1,12}[)\]])?)')
_SAMPLE = 100_000  # Characters. More finds the separator more surely, and is read once for each.
_COMMENT_START = re.compile(r"^[\s#/%]+((columns?|fields?|format|header)\s*[:=]\s*)?", re.I)


def read_delimited(text: str) -> list[Sheet]:
    text = text.replace("\r\n", "\n").replace("\r", "\n").replace("\x00", "")
    limits.ROWS.check(text.count("\n"))
    try:
        table = _under_a_comment_header(text)
        if table is None:
            separator = _separator_of(text)
            table = with_header(list(_split(text, separator, strict=True)), separator)
        if table.separator in (_GAPS, _SPACES):
            table = in_fixed_columns(table, text.split("\n")) or table
    except csv.Error as error:
        raise InputError(
            f"The table cannot be split into cells: {error}. Is a quotation mark unclosed?"
        ) from error
    return [table_sheet(table, [])]


def _under_a_comment_header(text: str) -> Table | None:
    """Return the table if its names stand in a comment, as numpy.savetxt writes them, or else None."""
    lines = text[:_SAMPLE].split("\n")
    comments = list(takewhile(lambda it: not it.strip() or it.lstrip().startswith(COMMENT_MARKS), lines))
    if not any(comments):
        return None
    body = "\n" * len(comments) + text[sum(map(len, comments)) + len(comments) :]
    separator = _separator_of(body)
    sample = list(islice(_split(body, separator), ROWS_TO_SNIFF))
    if not sample or not holds_a_point(sample[0]):
        return None
    width = Counter(len(row.cells) for row in sample).most_common(1)[0][0]
    for comment in reversed(comments[-ROWS_TO_SNIFF:]):
        for between in _SEPARATORS:
            for names in (row.cells for row in _split(_COMMENT_START.sub("", comment), between)):
                if len(names) == width and coordinate_pairs(names):
                    limits.COLUMNS.check(width)
                    rows = list(_split(body, separator, strict=True))
                    others = [at for at, it in enumerate(comments, 1) if it.strip() and it is not comment]
                    return Table(names, rows, separator, [*others, *(row.number for row in rows)])
    return None


def _separator_of(text: str) -> str:
    return max(_SEPARATORS, key=lambda it: _plausibility(text[:_SAMPLE], it))


def _split(text: str, separator: str, *, strict: bool = False) -> Iterator[Row]:
    if separator in (_GAPS, _SPACES):
        for number, line in enumerate(text.split("\n"), 1):
            if line := line.strip():
                words = (quoted or bare for quoted, bare in _WORD.findall(line))
                if any(cells := re.split(r"\s{2,}|\t", line) if separator == _GAPS else list(words)):
                    yield Row(number, cells)
        return
    reader = csv.reader(io.StringIO(text), delimiter=separator, skipinitialspace=True)
    number = 1
    for cells in reader:
        if strict and reader.line_num > number and sum(cell.count(separator) for cell in cells) >= 3:
            _refuse_swallowed_rows(cells, separator, number)
        if any(cells := [cell.strip() for cell in cells]):
            yield Row(number, cells)
        number = reader.line_num + 1


def _refuse_swallowed_rows(cells: list[str], separator: str, number: int) -> None:
    for line in (line for cell in cells for line in cell.split("\n")[1:]):
        if sum(map(is_number, line.split(separator))) >= 2:
            raise InputError(f"Row {number} opens a quotation mark that swallows the rows after it.")


def _plausibility(text: str, separator: str) -> tuple[bool, float]:
    try:
        rows = list(islice(_split(text, separator), ROWS_TO_SNIFF))
    except csv.Error:
        return False, 0
    if (place := header_place(rows)) is not None:
        named = rows[place].cells
        body = rows[place + 1 :]
        if separator in (_GAPS, _SPACES) and any(name.count('"') == 1 and "," in name for name in named):
            return False, 0  # It cut through a quoted name.
        fitting = [row for row in body if len(row.cells) == len(named)]
        has_places = any(kind_of_place(it) or split_pair(it) for row in fitting[:3] for it in row.cells[:100])
        is_split = len(named) > 1 and (bool(coordinate_pairs(named)) or has_places)
        return True, 2 * is_split + (len(fitting) + any(map(holds_a_point, fitting)) / 2) / len(rows)
    if separator != _SPACES and plain_header_place(rows) is not None:
        return True, 0
    holding = [row for row in rows if holds_a_point(row)]
    return False, len(holding) + sum(map(_understood_part, holding)) / (len(holding) + 1)


def _understood_part(row: Row) -> float:
    """Return the part of the cells that are numbers, or 1 for a place. A bare pair proves too little."""
    if any(kind_of_place(cell) not in (None, "pair") for cell in row.cells[:50]):
        return 1
    return sum(map(is_number, row.cells[:50])) / len(row.cells)
