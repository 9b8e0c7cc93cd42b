"""What calamine does not show of a cell: a formula with no value, an error, or a unit in its format.

A quick search of the bytes comes first, so that an ordinary workbook is not parsed twice.
"""

import io
import re
from collections.abc import Iterator, Mapping
from typing import NamedTuple
from xml.etree.ElementTree import Element

from defusedxml import ElementTree

from snlp_core import limits
from snlp_core.files.step1_source.records import UNCALCULATED

_BUILT_IN_PERCENT = ("9", "10")
_UNIT_IN_FORMAT = re.compile(r'[#0][#0.,]*(?:\\? )*(?:(%)|" ?([^\W\d]{1,8}|%)"|((?:\\[^\W\d]){1,8}))(?:;.*)?')
# Apart, each starts with fixed bytes, which are found several times faster.
_FORMULA_OR_ERROR = [re.compile(sign) for sign in (rb"<f[ >/]", rb":f[ >/]", rb't="e"', rb"t='e'")]


class Unseen(NamedTuple):
    sheet: str
    row: int
    """From 1, and the column from 0."""
    column: int
    text: str


def unseen_in_xlsx(members: Mapping[str, bytes]) -> Iterator[Unseen]:
    book = ElementTree.fromstring(members["xl/workbook.xml"])
    links = ElementTree.fromstring(members["xl/_rels/workbook.xml.rels"])
    paths = {link.get("Id"): link.get("Target", "").removeprefix("/").removeprefix("xl/") for link in links}
    # Libraries that cannot calculate store 0, and ask the next program to do it.
    is_stale = any(it.get("fullCalcOnLoad") in ("1", "true") for it in book.iterfind("{*}calcPr"))
    units = _units_of_styles(members.get("xl/styles.xml"))
    for sheet in book.iterfind("{*}sheets/{*}sheet"):
        link = next(value for key, value in sheet.items() if key.endswith("}id"))
        data = members.get(f"xl/{paths[link]}", b"")
        has_a_unit = any(f's="{style}"'.encode() in data for style in units)
        if has_a_unit or any(sign.search(data) for sign in _FORMULA_OR_ERROR):
            for row, column, cell in _xlsx_cells(data):
                if text := _xlsx_text(cell, units, is_stale):
                    yield Unseen(sheet.get("name"), row, column, text)


def _units_of_styles(styles: bytes | None) -> dict[str, str]:
    """Return the ending that each style gives a cell. A bare "%" multiplies by 100; a quoted one is " %"."""
    if styles is None:
        return {}
    root = ElementTree.fromstring(styles)
    units = dict.fromkeys(_BUILT_IN_PERCENT, "%")
    for own in root.iterfind("{*}numFmts/{*}numFmt"):
        if found := _UNIT_IN_FORMAT.fullmatch(own.get("formatCode", "")[:60]):
            units[own.get("numFmtId")] = found[1] or " " + (found[2] or found[3]).replace("\\", "")
    formats = (style.get("numFmtId") for style in root.iterfind("{*}cellXfs/{*}xf"))
    return {str(style): units[own] for style, own in enumerate(formats) if own in units}


def _xlsx_cells(data: bytes) -> Iterator[tuple[int, int, Element]]:
    row = 0
    for _, element in ElementTree.iterparse(io.BytesIO(data)):
        if element.tag.endswith("}row"):
            row, column = int(element.get("r", row + 1)), -1
            for cell in element:
                column = _column_of(cell.get("r")) if cell.get("r") else column + 1
                yield row, column, cell
            element.clear()


def _column_of(reference: str) -> int:
    number = 0
    for letter in reference.rstrip("0123456789").upper():
        number = 26 * number + ord(letter) - ord("A") + 1
    return number - 1


def _xlsx_text(cell: Element, units: Mapping[str, str], is_stale: bool) -> str:
    parts = {part.tag.rpartition("}")[2]: part.text or "" for part in cell}
    value, kind = parts.get("v", ""), cell.get("t", "n")
    is_empty_text = kind == "str" and "v" in parts and not is_stale
    if "f" in parts and ((not value and not is_empty_text) or (is_stale and value == "0")):
        return UNCALCULATED
    if kind == "e":
        return value
    if kind == "n" and value and (unit := units.get(cell.get("s", ""))):
        return _with_unit(float(value), unit)
    return ""


def _with_unit(value: float, unit: str) -> str:
    # Nine decimals can never pass for a group of thousands.
    return f"{value * 100 if unit == '%' else value:.9f}{unit}"


def unseen_in_ods(content: bytes) -> Iterator[Unseen]:
    if b":formula=" not in content and b'"percentage"' not in content:
        return
    sheet = ""
    row = 1
    for event, element in ElementTree.iterparse(io.BytesIO(content), ("start", "end")):
        if event == "start" and element.tag.endswith("}table"):
            sheet = _attributes(element).get("name", "")
            row = 1
        elif event == "end" and element.tag.endswith("}table-row"):
            repeats = int(_attributes(element).get("number-rows-repeated", 1))
            for column, text in _ods_cells(element):
                limits.ROWS.check(row + repeats)
                yield from (Unseen(sheet, row + step, column, text) for step in range(repeats))
            row += repeats
            element.clear()


def _ods_cells(row: Element) -> Iterator[tuple[int, str]]:
    column = 0
    for cell in row:
        about = _attributes(cell)
        text = ""
        repeats = int(about.get("number-columns-repeated", 1))
        if "formula" in about and not any(key.endswith("value") for key in about):
            text = "".join(cell.itertext()).strip() if len(cell) else UNCALCULATED
        elif about.get("value-type") == "percentage":
            text = _with_unit(float(about["value"]), "%")
        if text:
            limits.COLUMNS.check(column + repeats)
            yield from ((column + step, text) for step in range(repeats))
        column += repeats


def _attributes(element: Element) -> dict[str, str]:
    return {key.rpartition("}")[2]: value for key, value in element.items()}
