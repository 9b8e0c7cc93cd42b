"""What a battery's cell or its column's name says: "1 d 12 h", "36:00", "P4D", "3.6 V", "48%"."""

import re
from typing import NamedTuple

from snlp_core.files.step1_source.columns import all_words, vocabulary
from snlp_core.files.step1_source.numbers import NotANumberError, StoredNumber, parse_number, tidy
from snlp_core.model.time_units import SECONDS, time_unit_named

TIME = "time"
CHARGE = "charge"
PERCENT = "%"
VOLTS = "V"
UNCLEAR = "minutes or months"


class Unit(NamedTuple):
    name: str
    kind: str
    size: float = 1.0
    """Against the other units of its kind."""


_OTHER_UNITS = {
    **dict.fromkeys(
        vocabulary("% pct perc percent percentage prozent pourcentage porcentaje soc"), Unit("%", PERCENT)
    ),
    **dict.fromkeys(
        vocabulary(
            "v vdc volt volts voltage vbat vbatt batv battv spannung akkuspannung batteriespannung tension "
            "voltaje"
        ),
        Unit("V", VOLTS),
    ),
    **dict.fromkeys(vocabulary("mv millivolt millivolts"), Unit("mV", VOLTS, 1e-3)),
    "mah": Unit("mAh", CHARGE, 1e-3),
    "ah": Unit("Ah", CHARGE),
    "j": Unit("J", "energy"),
    "kj": Unit("kJ", "energy", 1e3),
    "mwh": Unit("mWh", "energy", 3.6),
    "wh": Unit("Wh", "energy", 3600),
    "kwh": Unit("kWh", "energy", 3.6e6),
    "m": Unit("m", UNCLEAR),
}
_NOT_UNITS_IN_A_NAME = vocabulary("an w y m min mo")  # "min" is as often a minimum.
_UNIT = re.compile(r"\s*((?![eE][+-]?\d)[^\W\d_]+\.?|%)(?:,? (?:and|und|et) |,\s|\s*)")
_CLOCK = re.compile(r"(\d+):([0-5]\d)(?::([0-5]\d(?:\.\d+)?))?(?: ?h)?$")
_ISO = re.compile(r"P((?:[\d.,]+[YMWD])*)(?:T((?:[\d.,]+[HMS])+))?")

Term = tuple[str, Unit | None]
"""A number as it is written, and its unit."""


def time_unit(name: str) -> Unit:
    return Unit(name, TIME, SECONDS[name])


def unit_named(word: str) -> Unit | None:
    name = time_unit_named(word)
    return time_unit(name) if name else _OTHER_UNITS.get(word.lower().removesuffix("."))


def unit_in_name(name: str) -> Unit | None:
    """Return the unit in a column's name: the one in brackets, or else the last word that is one."""
    if "%" in name:
        return _OTHER_UNITS["%"]
    name = re.sub(r"(?i)(?<![a-z])m[ _]([aw]h)(?![a-z])", r"m\1", name)  # As in "m Ah".
    bracketed = [word for text in re.findall(r"[(\[](.*?)[)\]]", name[:100]) for word in all_words(text)]
    found = all_words(name)
    last = [word for word in found[-1:] if word == "min"]
    loose = [word for word in reversed(found) if word not in _NOT_UNITS_IN_A_NAME]
    return next(filter(None, map(unit_named, bracketed + last + loose)), None)


def terms_of(cell: str) -> list[Term]:
    """Split a cell into the numbers, with their units, that add up to its value."""
    if isinstance(cell, StoredNumber) or cell.replace(".", "", 1).isdecimal():
        return [(cell, None)]
    text = tidy(cell)
    if len(text) > 60:
        raise NotANumberError("is not a number")
    if iso := _ISO.fullmatch(text):
        text = (iso[1].replace("M", "months") + (iso[2] or "").replace("M", "min")).lower()
    if clock := _CLOCK.search(text):
        text = f"{text[: clock.start()]}{clock[1]}h{clock[2]}min{clock[3] or 0}s"
    *pieces, rest = _UNIT.split(text)
    if not pieces:
        return [(text, None)]
    terms = [(number, unit_named(word)) for number, word in zip(pieces[::2], pieces[1::2], strict=True)]
    if rest and terms[-1][1] == time_unit("hours"):  # As in 1h30.
        terms = [*terms, (rest, time_unit("minutes"))]
        rest = ""
    if len(terms) > 1:  # Beside hours or days, m is minutes.
        terms = [(it, time_unit("minutes") if unit and unit.name == "m" else unit) for it, unit in terms]
    if rest or not all(number and unit and (len(terms) == 1 or unit.kind == TIME) for number, unit in terms):
        raise NotANumberError("is not a number, or a time such as 36 h")
    return terms


def added_up(terms: list[Term], mark: str | None) -> tuple[float, Unit | None]:
    """Return the terms' sum and its unit. Several come to hours, or to days if none is shorter."""
    values = [parse_number(number, mark).value for number, _ in terms]
    if len(terms) == 1:
        return values[0], terms[0][1]
    sizes = [unit.size for _, unit in terms if unit]
    unit = time_unit("days" if min(sizes) >= SECONDS["days"] else "hours")
    return sum(value * size for value, size in zip(values, sizes, strict=True)) / unit.size, unit
