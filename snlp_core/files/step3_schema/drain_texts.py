"""Levels and the radio's figures, as they are typed."""

from snlp_core.errors import InputError
from snlp_core.model.levels import Levels
from snlp_core.model.radio import COSTS


def parse_levels(text: str) -> Levels:
    """From "0.5:0.25,1:1". Ranges alone get drains that go with their squares."""
    try:
        rows = [[float(number) for number in part.split(":")] for part in text.split(",") if part.strip()]
    except ValueError:
        rows = [[]]
    if all(len(row) == 1 for row in rows):
        return Levels.squared(reach for (reach,) in rows)
    if all(len(row) == 2 for row in rows):
        return Levels.of((reach, drain) for reach, drain in rows)
    raise InputError(
        f"Cannot read the levels {text[:60]!r}. Write RANGE:DRAIN for each, as in 0.5:0.25,1:1, or the "
        "ranges alone for drains that go with their squares. Decimals take a point."
    )


def parse_radio(text: str) -> dict[str, float]:
    """From "range=200,send=0.05"."""
    figures: dict[str, float] = {}
    for part in filter(str.strip, text.split(",")):
        name, _, value = (word.strip() for word in part.partition("="))
        if name not in ("range", *COSTS) or name in figures:
            raise InputError(
                f"Cannot read {part[:60]!r} in --radio. Write NAME=NUMBER, once for each of range, "
                f"{', '.join(COSTS)} that you give. Decimals take a point."
            )
        try:
            figures[name] = float(value)
        except ValueError as error:
            raise InputError(f"The radio's {name} must be a number, not {value[:60]!r}.") from error
    return figures
