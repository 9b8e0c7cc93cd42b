"""Guess what the columns are where a table does not name them."""

import numpy as np

from snlp_core.errors import InputError
from snlp_core.files.step1_source.columns import column_option
from snlp_core.files.step1_source.numbers import is_number
from snlp_core.files.step1_source.records import Records
from snlp_core.files.step2_formats.tables.place_cells import kind_of_place
from snlp_core.files.step3_schema.coordinate_columns import BY_NUMBER
from snlp_core.files.step3_schema.options import Diagnostics

_ROWS_TO_JUDGE = 200


def with_guessed_header(records: Records, diagnostics: Diagnostics) -> Records:
    cells = [records.column(column)[:_ROWS_TO_JUDGE] for column in range(len(records.header))]
    filled = [column for column, own in enumerate(cells) if any(own)]
    numeric = [it for it in filled if 2 * sum(map(is_number, cells[it])) >= sum(map(bool, cells[it]))]
    place = next((it for it in filled if len(numeric) < 2 and kind_of_place(cells[it][0])), None)
    names = next((column for column in filled if column not in (*numeric, place)), None)
    if names is None and len(numeric) > 2 and _counts_up(cells[numeric[0]], strictly=len(numeric) == 3):
        names = numeric.pop(0)
    if place is None and len(numeric) not in (2, 3):
        raise InputError(f"The table has no header and {len(numeric)} columns of numbers.", BY_NUMBER)
    numbered = ("x", "y", "battery") if place is None else ("battery",)
    roles = {"id": names, "place": place, **dict(zip(numbered, numeric, strict=False))}
    role_of = {column: role for role, column in roles.items() if column is not None}
    said = ", ".join(f"{role} = column {column + 1}" for column, role in role_of.items())
    doubt = " The battery's might as well be a price, a priority or a height." * (
        "battery" in role_of.values()
    )
    change = column_option("ROLE", "change that", "NUMBER")
    diagnostics.note(f"There is no header, so it was read as {said}.{doubt}", change, is_assumed=bool(doubt))
    return records.changed(
        titles=records.names, header=[role_of.get(column, "") for column in range(len(cells))]
    )


def _counts_up(cells: list[str], *, strictly: bool) -> bool:
    if not all(cell.isdecimal() and len(cell) < 20 for cell in cells) or len(set(cells)) < len(cells):
        return False
    return not strictly or (len(cells) > 1 and bool((np.diff([float(cell) for cell in cells]) == 1).all()))
