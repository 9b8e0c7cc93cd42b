"""Calamine's side of `workbook.py`. It runs only under `run_isolated`, since it lays each sheet out in
full, and a tiny file can name a cell billions of cells away."""

import io
import re
from collections.abc import Callable
from datetime import timedelta
from typing import Any


def read(_: str, data: bytes, check: Callable[[str, float], None]) -> dict[str, list]:
    """Return each visible sheet's rows that hold anything: their number, and their cells."""
    from python_calamine import CalamineError, CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

    book = CalamineWorkbook.from_filelike(io.BytesIO(data))
    sheets = {}
    cells = 0
    check("SHEETS", len(book.sheets_metadata))
    for about in book.sheets_metadata:
        if about.visible != SheetVisibleEnum.Visible or about.typ != SheetTypeEnum.WorkSheet:
            continue
        try:
            sheet = book.get_sheet_by_name(about.name)
        except CalamineError as error:
            if too_many := re.search(r"(\d+) cells requested", str(error)):
                check("CELLS", int(too_many[1]))
            raise
        height, width = (last + 1 for last in sheet.end or (-1, -1))
        check("ROWS", height)
        check("COLUMNS", width)
        check("CELLS", cells := cells + height * width)
        sheets[about.name] = [
            (number, [_value(cell) for cell in row])
            for number, row in enumerate(sheet.to_python(skip_empty_area=False), 1)
            if row.count("") < len(row)
        ]
    return sheets


def _value(cell: Any) -> Any:
    return f"{cell / timedelta(hours=1):.9f} h" if isinstance(cell, timedelta) else cell
