"""A heading as people write it: degrees, a point of the compass, or one of OpenStreetMap's forms."""

import re
from contextlib import suppress
from typing import NamedTuple

from snlp_core import limits
from snlp_core.files.step1_source.columns import all_words
from snlp_core.files.step1_source.numbers import NotANumberError, parse_number, tidy

_POINTS = ("N", "NNE", "NE", "ENE", "E", "ESE", "SE", "SSE", "S", "SSW", "SW", "WSW", "W", "WNW", "NW", "NNW")
_DEGREES_OF = {point: 22.5 * number for number, point in enumerate(_POINTS)}
_WORDS = {  # In this order: "ouest" and "west" end in "est".
    "W": "west(?:en)?|ouest|oeste|ovest",
    "N": "north|nord(?:en)?|norte|nor",
    "S": "south|sued(?:en)?|sud(?:en)?|sur",
    "E": "east|ost(?:en)?|este?",
}
_FILLER = re.compile(r"^(facing|looking|towards?|to|due|nach|vers)|(wards?|erly|ern|bound|facing)$")
_SPAN = re.compile(r"(\d+(?:\.\d+)?|[NESW]{1,3}) ?- ?(\d+(?:\.\d+)?|[NESW]{1,3})")
_BETWEEN = re.compile(r"[;|/&+]|,(?!\d{1,2}\s*;)| (?:and|und|et) ")


class Aim(NamedTuple):
    heading: float
    view: float | None = None
    """Where the cell gives a span, as in 45-135."""


def aims_in(cell: str, mark: str | None, letter_o: str | None) -> list[Aim]:
    """Return the cell's headings. A pole with several cameras lists them, as in "90;270" or "N, SE"."""
    is_one = (mark == "," or "," not in cell) and _aim_in(cell, mark, letter_o)
    parts = [cell] if is_one else _BETWEEN.split(cell.strip("[] ").replace('"', ""))
    return list(dict.fromkeys(filter(None, (_aim_in(part, mark, letter_o) for part in parts))))


def _aim_in(cell: str, mark: str | None, letter_o: str | None) -> Aim | None:
    """Read one heading, or return None. `letter_o` is "E" for Ost or "W" for Ouest, if that is known."""
    text = tidy(cell)
    if (degrees := _degrees(text, mark, letter_o)) is not None:
        return Aim(degrees)
    if span := _SPAN.fullmatch(text):
        start, end = (_degrees(side, ".", None) for side in span.groups())
        if start is not None and end is not None and start != end:
            view = (end - start) % 360 or 360
            return Aim((start + view / 2) % 360, view)
    return None


def meaning_of_o(cells: set[str]) -> str | None:
    """Return what the letter O stands for: "E" beside a W, as in German, and "W" beside an E."""
    letters = set("".join(it for it in map(str.upper, cells) if re.fullmatch("[NESWO]{1,3}", it)))
    if ("W" in letters) == ("E" in letters):
        return None
    return "E" if "W" in letters else "W"


def _degrees(text: str, mark: str | None, letter_o: str | None) -> float | None:
    if any(letter.isdigit() for letter in text):
        with suppress(NotANumberError):
            value, unit = parse_number(text.lower().removesuffix("rees"), mark, angle=True)
            return value if unit in ("", "°") and abs(value) <= limits.LARGEST_NUMBER else None
        return None
    point = _FILLER.sub("", "".join(all_words(text)))
    for letter, spellings in _WORDS.items():
        point = re.sub(spellings, letter, point)
    return _DEGREES_OF.get(point.upper().replace("O", letter_o or "O"))
