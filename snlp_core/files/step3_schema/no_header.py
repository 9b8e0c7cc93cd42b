"""Guess what the columns are where a table does not name them."""

from dataclasses import replace

import numpy as np

from snlp_core.errors import InputError
from snlp_core.files.step1_source.numbers import is_number
from snlp_core.files.step1_source.records import Records
from snlp_core.files.step2_formats.tables.place_cells import kind_of_place
from snlp_core.files.step3_schema.answers import Findings

_ROWS_TO_JUDGE = 200


def with_guessed_header(records: Records, findings: Findings) -> Records:
    cells = [records.column(column)[:_ROWS_TO_JUDGE] for column in range(len(records.header))]
    filled = [column for column, own in enumerate(cells) if any(own)]
    numeric = [it for it in filled if 2 * sum(map(is_number, cells[it])) >= sum(map(bool, cells[it]))]
    place = next((it for it in filled if len(numeric) < 2 and kind_of_place(cells[it][0])), None)
    names = next((column for column in filled if column not in (*numeric, place)), None)
    if names is None and len(numeric) > 2 and _counts_up(cells[numeric[0]], strictly=len(numeric) == 3):
        names = numeric.pop(0)
    if place is None and len(numeric) not in (2, 3):
        raise InputError(
            f"The table has no header and {len(numeric)} columns of numbers. "
            "Add a header, or number the columns, as in --columns x=2,y=3."
        )
    numbered = ("x", "y", "battery") if place is None else ("battery",)
    roles = {"id": names, "place": place, **dict(zip(numbered, numeric, strict=False))}
    role_of = {column: role for role, column in roles.items() if column is not None}
    said = ", ".join(f"{role} = column {column + 1}" for column, role in role_of.items())
    findings.note(f"There is no header, so it was read as {said}. --columns changes that.")
    return replace(records, header=[role_of.get(column, "") for column in range(len(cells))])


def _counts_up(cells: list[str], *, strictly: bool) -> bool:
    if not all(cell.isdecimal() and len(cell) < 20 for cell in cells) or len(set(cells)) < len(cells):
        return False
    return not strictly or (len(cells) > 1 and bool((np.diff([float(cell) for cell in cells]) == 1).all()))
