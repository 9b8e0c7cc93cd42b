"""A JSON list of records is a table. So is a list of rows, and an object of columns."""

from collections.abc import Iterator
from typing import Any

from snlp_core import limits
from snlp_core.errors import InputError
from snlp_core.files.step1_source.records import Records, cell_text
from snlp_core.files.step1_source.sheet import Sheet
from snlp_core.files.step2_formats.nested import flattened
from snlp_core.files.step2_formats.tables.table import Row, table_sheet, with_header

_DEEPEST = 4  # Levels of nesting. More finds deeper lists, and offers more that are no layers.


def read_json_records(document: Any) -> list[Sheet]:
    """Read each list of records in the document as a layer, named by its key."""
    sheets = list(_sheets(document, "", depth=0))
    if not sheets:
        raise InputError('This JSON is no list of records, and not GeoJSON: it has no "type".')
    return sheets


def _sheets(node: Any, name: str, depth: int) -> Iterator[Sheet]:
    if not node or not isinstance(node, list | dict) or depth > _DEEPEST:
        return
    limits.ROWS.check(len(node))
    if isinstance(node, list):
        if all(isinstance(it, dict) for it in node):
            yield _of_records(node, name)
        elif all(isinstance(it, list) for it in node):
            yield _of_rows(node, name)
    elif all(isinstance(it, dict) and not _holds_records(it) for it in node.values()):
        yield _of_records([{"id": key} | record for key, record in node.items()], name)
    elif all(_is_column(it) for it in node.values()) and len({len(it) for it in node.values()}) == 1:
        rows = zip(*node.values(), strict=True)
        yield _of_records([dict(zip(node, row, strict=True)) for row in rows], name)
    else:
        limits.SHEETS.check(len(node))
        for key, child in node.items():
            yield from _sheets(child, key, depth + 1)


def _holds_records(node: dict[str, Any]) -> bool:
    return any(isinstance(it, list) and it and isinstance(it[0], dict) for it in node.values())


def _is_column(value: Any) -> bool:
    return isinstance(value, list) and not any(isinstance(it, list | dict) for it in value)


def _of_records(records: list[dict[str, Any]], name: str) -> Sheet:
    return Sheet(Records.of_properties([flattened(it) for it in records], "Record"), name=name, kind="list")


def _of_rows(values: list[list], name: str) -> Sheet:
    rows = [Row(number, [cell_text(it) for it in row]) for number, row in enumerate(values, 1)]
    try:
        table = with_header([row for row in rows if any(row.cells)], "")
        return table_sheet(table, [], name=name, kind="list")
    except InputError as error:
        return Sheet(Records.of_properties([]), name=name, kind="list", flaw=str(error))
