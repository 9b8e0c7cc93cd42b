"""CSV for spreadsheets, in which a user's text stays text."""

import csv
import io
import re
from collections.abc import Iterable, Sequence

_BYTE_ORDER_MARK = "\ufeff"
# A formula that has apostrophes already gets one more, or `=a` and `'=a` would become the same text.
_FORMULA = re.compile(r"['\s]*[=+\-@＝＋－＠]|'*[\t\r\n]")
_FORMULA_AFTER_A_SEPARATOR = re.compile(r"(?<=[;\t\r\n])(?=['\s]*[=+@])")


def csv_text(header: Sequence[str], rows: Iterable[Sequence[object]]) -> str:
    """Text that a spreadsheet would run as a formula gets a leading apostrophe. Distinct texts stay so."""
    text = io.StringIO()
    # Quoting all text keeps a semicolon in it from starting a cell where that is the separator.
    writer = csv.writer(text, lineterminator="\n", quoting=csv.QUOTE_NONNUMERIC)
    csv.writer(text, lineterminator="\n").writerow(map(_defused, header))
    writer.writerows(map(_defused, row) for row in rows)
    # Without the mark, Excel reads a CSV file in the machine's own code page.
    return text.getvalue() if text.getvalue().isascii() else _BYTE_ORDER_MARK + text.getvalue()


def _defused(cell: object) -> object:
    if not isinstance(cell, str):
        return cell
    return _FORMULA_AFTER_A_SEPARATOR.sub("'", f"'{cell}" if _FORMULA.match(cell) else cell)
