"""Numbers as people write them: either decimal mark, grouped digits, units, hemispheres and minutes."""

import re
import unicodedata
from collections.abc import Iterable
from typing import NamedTuple

_MISSING = {"", "-", "--", "na", "n/a", "#n/a", "null", "<null>", "none", "?"}
_DIGIT = re.compile(r"\d")
_LABEL = re.compile(r"[NSEWO]\d+", re.I)  # Such as o3 or s1, and no whole degrees after a hemisphere.
_PLAIN = re.compile(r"[+-]?(\d+\.?\d*|\.\d+)([eE][+-]?\d+)?", re.ASCII)
_GROUPED = re.compile(r"[+-]?[1-9]\d{0,2}([., '])\d{3}(\1\d{3})*(?!\1)([.,]\d*)?")
_EITHER_WAY = re.compile(r"[+-]?[1-9]\d{0,2}[.,]\d{3}")
_WITH_UNIT = re.compile(r"(.*\d\.?)\s*(%|m|km|cm|mm|ft|h|hrs?|hours?|d|days?|min|s|m?ah|k?wh|k?j|v)", re.I)
_PART = r"(\d+(?:[.,]\d+)?)"
_ANGLE = re.compile(
    rf"([NSEWO])?\s*([+-])?\s*{_PART}(?:(?:\s*(?:°|deg|d|:)\s*|\s+){_PART}(?:(?:\s*[':m]\s*|\s+){_PART})?)?"
    r"\s*(?:°|deg|''|\"|')?\s*([NSEWO])?",
    re.I,
)
_TIDY = str.maketrans("−–‐’′´‘”″“º˚\u00a0\u202f\u2009", "---''''\"\"\"°°   ", "\u200b\u200e\u200f")


class NotANumberError(ValueError):
    """A cell that is no number. Its message ends the sentence "The value ..."."""


class StoredNumber(str):
    """The text of what a file stores as a number. No decimal comma beside it can regroup it."""

    __slots__ = ()


class Number(NamedTuple):
    value: float
    unit: str = ""
    """"°" for an angle; "east" or "north" where a hemisphere letter also tells the axis."""


def tidy(cell: str) -> str:
    return cell.strip() if cell.isascii() else unicodedata.normalize("NFKC", cell.translate(_TIDY)).strip()


def is_missing(cell: str) -> bool:
    return tidy(cell).lower() in _MISSING


def is_number(cell: str) -> bool:
    if not _DIGIT.search(cell) or _LABEL.fullmatch(cell):
        return False
    try:
        parse_number(cell, ".")
    except NotANumberError:
        return False
    return True


def decimal_mark(cells: Iterable[str]) -> str | None:
    """Return the mark that the first telling cell uses. "1,234" and "1.234" tell nothing."""
    for cell in cells:
        if isinstance(cell, StoredNumber) and "." in cell:
            return "."
        if "." not in cell and "," not in cell:
            continue
        cell = _split_unit(tidy(cell))[0]
        if (marks := re.findall(r"[.,]", cell)) and not _EITHER_WAY.fullmatch(cell) and is_number(cell):
            return marks[-1] if marks.count(marks[-1]) == 1 else ".,".replace(marks[-1], "")
    return None


def parse_number(cell: str, mark: str | None, *, angle: bool = False) -> Number:
    """Read a cell, given the decimal `mark` of its neighbours. With `angle`, "47 7 15" is an angle."""
    if isinstance(cell, StoredNumber) or (mark != "," and _PLAIN.fullmatch(cell)):
        return Number(float(cell))
    text = tidy(cell).lstrip("'")
    if len(text) > 60:
        raise NotANumberError("is not a number")
    may_be_angle = re.search(r"[°:]|deg|^[NSEWO]|[NSEWO]$", text, re.I) or (angle and " " in text)
    if may_be_angle and (match := _ANGLE.fullmatch(text)):
        return _angle(match)
    text, unit = _split_unit(text)
    if _EITHER_WAY.fullmatch(text):
        own = text[-4]
        if mark is None and own == "," and not angle:
            raise NotANumberError(
                f"may be {text.replace(',', '.')} or {text.replace(',', '')}; write it as one of those"
            )
        if mark not in (None, own) and not angle:
            return Number(float(text.replace(own, "")), unit)
    elif grouped := _GROUPED.fullmatch(text):
        text = text.replace(grouped[1], "")
    if not _PLAIN.fullmatch(text := text.replace(",", ".")):
        raise NotANumberError("is not a number")
    return Number(float(text), unit)


def plain_number(cell: str) -> float:
    """Read one number typed by hand, with either decimal mark and no unit."""
    value, unit = parse_number(cell, None)
    if unit:
        raise NotANumberError("is not a plain number")
    return value


def is_regrouped(cell: str, mark: str | None) -> bool:
    """Tell whether `parse_number` takes the cell's one mark for a thousands separator."""
    if isinstance(cell, StoredNumber):
        return False
    text = _split_unit(tidy(cell))[0]
    return mark is not None and bool(_EITHER_WAY.fullmatch(text)) and text[-4] != mark


def has_thousands_marks(cell: str) -> bool:
    """Tell whether a cell has several, as when a spreadsheet has taken a decimal point for one."""
    return max(cell.count("."), cell.count(",")) > 1 and bool(_GROUPED.fullmatch(tidy(cell)))


def _split_unit(text: str) -> tuple[str, str]:
    match = _WITH_UNIT.fullmatch(text) if len(text) <= 60 else None
    return (match[1], match[2].lower()) if match else (text, "")


def _angle(match: re.Match[str]) -> Number:
    before, sign, *parts, after = match.groups()
    degrees, minutes, seconds = (float((part or "0").replace(",", ".")) for part in parts)
    letter = (before or after or "").upper()
    if minutes >= 60 or seconds > 60 or (before and after) or (sign == "-" and letter in ("N", "E")):
        raise NotANumberError("is not a valid angle")
    value = degrees + minutes / 60 + seconds / 3600
    # O is west in Spanish and French but east in German; the table reader settles it.
    unit = {"N": "north", "S": "north", "E": "east", "W": "east", "O": "O"}.get(letter, "°")
    return Number(-value if sign == "-" or letter in ("S", "W", "O") else value, unit)
