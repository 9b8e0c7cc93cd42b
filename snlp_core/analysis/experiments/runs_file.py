"""An experiment's CSV file. It grows by a line as each run ends, and is sorted at the end."""

import csv
import math
from collections.abc import Callable, Iterable
from pathlib import Path
from typing import Any

from snlp_core import limits
from snlp_core.analysis.experiments.runs import FAILED, Row
from snlp_core.errors import InputError
from snlp_core.files.exports.output import append_durably, write_atomically
from snlp_core.files.exports.spreadsheet import csv_text, undefused
from snlp_core.runtime.notes import note
from snlp_core.runtime.stop import Stop

_NEVER_EMPTY = ("family", "sensors", "seed", "method", "stop", "verified", "time_limit")
_MEASURED = ("lifetime", "range", "upper_bound", "seconds")


def in_order(rows: Iterable[Row]) -> list[Row]:
    """Return the last row of each run, in an order that does not depend on when the runs ended."""
    latest = {row.key: row for row in rows}
    return [latest[key] for key in sorted(latest)]


def rows_text(rows: Iterable[Row]) -> str:
    return csv_text(Row._fields, rows)


def write_rows(path: Path, rows: Iterable[Row]) -> None:
    write_atomically(path, rows_text(rows))


def append_row(path: Path, row: Row) -> None:
    text = rows_text([row])
    append_durably(path, text.partition("\n")[2] if path.exists() else text)


def read_rows(path: Path, time_limit: float) -> list[Row]:
    """Return the rows so far, or raise `InputError` if the file is not this experiment's.

    It is if it has our columns and this time limit. Rows under two limits could not be compared.
    """
    lines = _lines(path)
    if not lines:
        return []
    if _cells(lines[0][1]) != list(Row._fields):
        raise InputError(
            f"{path} is not the CSV file of this experiment: its columns are not those that "
            "snlp experiment writes. It is left as it was. Write to another file."
        )
    rows = []
    for number, line in lines[1:]:
        try:
            rows.append(_row(_cells(line)))
        except (ValueError, KeyError):
            if number != lines[-1][0] or len(_cells(line)) >= len(Row._fields):
                raise InputError(
                    f"Line {number} of {path} is no row of an experiment. The file is left as it was. "
                    "Mend or delete that line."
                ) from None
            note(f"The last line of {path} is half written, and is dropped.")
    if others := {row.time_limit for row in rows} - {time_limit}:
        raise InputError(
            f"{path} holds another experiment: its time limit is {min(others):g} s, not {time_limit:g} s. "
            "It is left as it was. Give that limit, or write to another file."
        )
    return in_order(rows)


def _lines(path: Path) -> list[tuple[int, str]]:
    """Return the lines that are not blank, with their numbers."""
    try:
        limits.RESULT_BYTES.check(path.stat().st_size)
        text = path.read_text(encoding="utf-8-sig", errors="replace")
    except FileNotFoundError:
        return []
    except OSError as error:
        raise InputError(f"Cannot read {path}: {error.strerror}.") from error
    return [(number, line) for number, line in enumerate(text.split("\n"), 1) if line.strip()]


def _cells(line: str) -> list[str]:
    try:
        return next(csv.reader([line], strict=True))
    except csv.Error:
        return []


def _row(cells: list[str]) -> Row:
    values: dict[str, Any] = {
        name: _READERS.get(name, _finite)(cell) if cell else None
        for name, cell in zip(Row._fields, cells, strict=True)
    }
    needed = _NEVER_EMPTY if values["stop"] == FAILED else _NEVER_EMPTY + _MEASURED
    if any(values[name] is None for name in needed):
        raise ValueError
    return Row(**values)


def _finite(cell: str) -> float:
    if not 0 <= (number := float(cell)) < math.inf:
        raise ValueError
    return number


_READERS: dict[str, Callable[[str], object]] = {
    **dict.fromkeys(["family", "method", "scaling", "tiling", "inner", "problem"], undefused),
    "sensors": int,
    "seed": int,
    "stop": lambda cell: cell if cell == FAILED else Stop(cell).value,
    "verified": lambda cell: {"true": True, "false": False}[cell.lower()],
    "time_limit": float,
}
