"""CSV for spreadsheets, in which a user's text stays text; and the table of where sensors stand."""

import csv
import io
import re
from collections.abc import Iterable, Mapping, Sequence

from snlp_core.model.projection import is_geographic
from snlp_core.model.scenario import Scenario

_BYTE_ORDER_MARK = "\ufeff"
# A formula that has apostrophes already gets one more, or `=a` and `'=a` would become the same text.
_FORMULA = re.compile(r"['\s]*[=+\-@＝＋－＠]|'*[\t\r\n]")
_FORMULA_AFTER_A_SEPARATOR = re.compile(r"(?<=[;\t\r\n])(?=['\s]*[=+@])")
_DEFUSED_AFTER_A_SEPARATOR = re.compile(r"(?<=[;\t\r\n])'(?=['\s]*[=+@])")


def csv_text(header: Sequence[str], rows: Iterable[Sequence[object]]) -> str:
    """Write CSV in which what would run as a formula gets a leading apostrophe. Distinct texts stay so."""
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


def undefused(cell: str) -> str:
    """Return the text for which `csv_text` writes this cell."""
    text = _DEFUSED_AFTER_A_SEPARATOR.sub("", cell)
    return text[1:] if text.startswith("'") and _FORMULA.match(text[1:]) else text


def places_table(scenario: Scenario, chosen: Mapping[str, str]) -> tuple[list[str], list[list]]:
    """Return the header, and a row for each chosen sensor in the user's own coordinates.

    `chosen` gives each one's id the name of its candidate place. If any has a name, they get a column.
    """
    in_degrees = scenario.projection is not None and is_geographic(scenario.projection.crs)
    sensors = scenario.sensors.take([row for row, name in enumerate(scenario.ids) if name in chosen])
    numbers = sensors.given()
    places = scenario.user_coordinates(sensors.positions).tolist()
    header = ["id", *(("longitude", "latitude") if in_degrees else ("x", "y")), *numbers]
    rows = [
        [row["id"], *place, *(row.get(name, "") for name in numbers)]
        for row, place in zip(sensors.rows(), places, strict=True)
    ]
    if any(chosen.values()):
        return [*header, "candidate"], [[*row, chosen[row[0]]] for row in rows]
    return header, rows


def places_csv(scenario: Scenario, chosen: Mapping[str, str]) -> str:
    return csv_text(*places_table(scenario, chosen))
