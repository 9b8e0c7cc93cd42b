"""Workbooks: xlsx, xls and ods."""

from collections.abc import Iterable, Mapping
from pathlib import Path

from snlp_core import limits
from snlp_core.errors import InputError
from snlp_core.files.step1_source.isolated import run_isolated
from snlp_core.files.step1_source.records import Records, cell_text
from snlp_core.files.step1_source.sheet import Sheet
from snlp_core.files.step1_source.source import damaged
from snlp_core.files.step2_formats.tables.table import Row, Table, table_sheet, with_header
from snlp_core.files.step2_formats.tables.unseen_cells import Unseen, unseen_in_ods, unseen_in_xlsx

_SCRIPT = Path(__file__).with_name("workbook_child.py")
_LOCKED = "EncryptedPackage".encode("utf-16-le")


def read_xlsx(data: bytes, members: Mapping[str, bytes]) -> list[Sheet]:
    limits.ROWS.check(max(member.count(b"</row>") for member in members.values()))
    return _sheets(data, unseen_in_xlsx(members))


def read_ods(data: bytes, members: Mapping[str, bytes]) -> list[Sheet]:
    content = members.get("content.xml", b"")
    limits.ROWS.check(content.count(b"</table:table-row>"))
    return _sheets(data, unseen_in_ods(content))


def read_xls(data: bytes) -> list[Sheet]:
    if _LOCKED in data:
        raise InputError("The workbook is locked with a password. Save it without one.")
    return _sheets(data, None)


def _sheets(data: bytes, unseen: Iterable[Unseen] | None) -> list[Sheet]:
    sheets = {
        name: {number: [cell_text(value) for value in values] for number, values in rows}
        for name, rows in run_isolated(_SCRIPT, "workbook", data=data).items()
    }
    with damaged("workbook"):
        for count, cell in enumerate(unseen or ()):
            limits.CELLS.check(count)
            limits.COLUMNS.check(cell.column)
            cells = sheets.get(cell.sheet, {}).setdefault(cell.row, [])
            cells += [""] * (cell.column + 1 - len(cells))
            cells[cell.column] = cell.text
    filled = {name: [Row(*it) for it in sorted(rows.items()) if any(it[1])] for name, rows in sheets.items()}
    found = [_sheet(name, rows, hides_formulas=unseen is None) for name, rows in filled.items() if rows]
    if not found:
        raise InputError("The workbook is empty.")
    return found


def _sheet(name: str, rows: list[Row], *, hides_formulas: bool) -> Sheet:
    notes: list[str] = []
    try:
        table = _without_margins(with_header(rows, ""), notes)
        return table_sheet(table, notes, name=name, kind="sheet", hides_formulas=hides_formulas)
    except InputError as error:
        return Sheet(Records.of_properties([]), name=name, kind="sheet", flaw=str(error))


def _without_margins(table: Table, notes: list[str]) -> Table:
    """Drop the remarks beside a table: under no header, or in a few cells past an empty column."""
    if not table.rows:
        return table
    width = max(len(table.header), *(len(row.cells) for row in table.rows))
    header = table.header + [""] * (width - len(table.header))
    filled = [sum(it < len(row.cells) and row.cells[it] != "" for row in table.rows) for it in range(width)]
    dense = [it for it in range(width) if 2 * filled[it] > max(filled) and (header[it] or not table.header)]
    end = next((it for it in range(max(dense, default=0) + 1, width) if not header[it]), width)
    if any(header[end:]) or any(filled[end:]):
        named = ", ".join(repr(name[:40]) for name in header[end : end + 5] if name)
        notes.append(f"What stands to the right of the table was not read{f': {named}' if named else ''}.")
    rows = table.rows
    if end < width:
        rows = [Row(row.number, row.cells[:end]) for row in rows if any(row.cells[:end])]
    return table._replace(header=table.header and header[:end], rows=rows)
