"""Columns inside a column: a JSON object, GDAL's list of tags, or a table in a placemark's description."""

import html
import re
from dataclasses import replace
from typing import Any

from snlp_core import limits
from snlp_core.errors import InputError
from snlp_core.files.step1_source.numbers import is_number
from snlp_core.files.step1_source.records import Records
from snlp_core.files.step1_source.sheet import Sheet
from snlp_core.files.step1_source.source import parse_json

_DESCRIPTIONS = ("description", "descriptio", "desc", "cmt", "popupinfo")
_GDAL_TAG = re.compile(r'"([^"]{1,100})"=>"([^"]{0,500})"')
_LINE = re.compile(r"([^\W\d][^:=]{0,40})[:=](.{1,60})")
_MARKUP = re.compile(r"<[^<>]*>")
_COLUMNS_TO_SEARCH = 100  # More unpacks wider tables, and slows maps with thousands of tags.


def unpacked(sheet: Sheet) -> Sheet:
    """Return the sheet with a column for each inner key, unless it has one of that name already."""
    records = sheet.records
    for column, name in enumerate(records.header[:_COLUMNS_TO_SEARCH]):
        first = next(filter(None, records.column(column)), "")
        is_description = name.lower() in _DESCRIPTIONS or "<table" in first.lower()
        if not (is_description or _pairs(name, first)):
            continue
        rows = [_described(it) if is_description else _pairs(name, it) for it in records.column(column)]
        inner = Records.of_properties(rows)
        taken = {it.casefold() for it in records.names}
        new = [at for at, it in enumerate(inner.header) if it.casefold() not in taken]
        limits.COLUMNS.check(len(new))
        # The outer cell is no value, whatever its name says.
        records = _beside(records.claimed([column]), inner, new) if new else records
    return sheet if records is sheet.records else replace(sheet, records=records)


def flattened(record: dict[str, Any], prefix: str = "", depth: int = 0) -> dict[str, Any]:
    """Return the record with nested keys as "location.lat". A geometry stays whole."""
    flat: dict[str, Any] = {}
    for key, value in record.items():
        if isinstance(value, dict) and not {"type", "coordinates"} <= value.keys():
            limits.NESTING.check(depth)
            flat |= flattened(value, f"{prefix}{key}.", depth + 1)
        else:
            flat[prefix + key] = value
    return flat


def _beside(outer: Records, inner: Records, new: list[int]) -> Records:
    width = len(outer.header)
    names = [inner.header[it] for it in new]
    return replace(
        outer,
        header=[*outer.header, *names],
        titles=[*outer.titles, *names],
        make_column=lambda it: outer.column(it) if it < width else inner.column(new[it - width]),
    )


def _pairs(name: str, cell: str) -> dict[str, Any]:
    if not cell.startswith(("{", "[{")):
        return dict(_GDAL_TAG.findall(cell)) if cell.startswith('"') else {}
    try:
        value = parse_json(cell)
    except InputError:
        return {}
    if isinstance(value, list):  # As in [{"key": "battery", "value": 4}].
        entries = [it for it in value if isinstance(it, dict) and "value" in it]
        value = {str(it.get("key", it.get("name"))): it["value"] for it in entries}
    return {} if "coordinates" in value or "geometry" in value else flattened(value, f"{name}.")


def _described(cell: str) -> dict[str, Any]:
    """Return a table's names and values, or else the lines such as "Battery: 4 h" with a number or status."""
    rows = [re.split(r"(?i)<t[dh]\b[^<>]*>", row)[1:] for row in re.split(r"(?i)<tr\b", cell)[1:]]
    rows = [[_text(re.split(r"(?i)</t[dh]", it)[0]) for it in row] for row in rows if len(row) > 1]
    if len(rows) == 2 and (len(rows[0]) > 2 or re.search(r"(?i)</th>\s*<th", cell)):
        return dict(zip(*rows, strict=False))  # The names stand above the values.
    if rows:
        return {row[0].rstrip(": "): row[1] for row in rows if len(row) == 2 and row[0]}
    lines = (_LINE.fullmatch(_text(it)) for it in re.split(r"(?i)<br\s*/?>|</(?:p|li|div)>|[\n;]", cell))
    return {
        line[1].strip(): line[2]
        for line in lines
        if line and (is_number(line[2].strip()) or line[1].lower() == "status")
    }


def _text(markup: str) -> str:
    return html.unescape(_MARKUP.sub("", markup)).strip()
