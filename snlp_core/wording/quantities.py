"""Numbers with their units, and no more digits than matter."""

import math
import re
from collections.abc import Callable, Iterable, Sequence
from decimal import Decimal
from itertools import groupby

from snlp_core.model.time_units import SECONDS, time_unit_named

# A unit is free text, and "ms" or "mois" must keep its s. `amount` in dom.js has the same rule.
_PLURAL = re.compile(
    r"\b(unit|sec(?:ond)?|min(?:ute)?|hour|hr|day|week|wk|month|year|yr|round|cycle|slot|step|tick|period"
    r"|(?:kilo|centi|milli)?met(?:re|er)|yard|mile|inch(?=es))e?s$",
    re.IGNORECASE,
)


def amount(value: float, unit: str = "", digits: int = 3) -> str:
    """Return the rounded value with its unit, which is singular after a 1."""
    if not math.isfinite(value):
        return "unlimited"
    number = f"{value:,.0f}" if 10**digits - 0.5 <= abs(value) < 1e12 else f"{value:,.{digits}g}"
    return f"{number} {_singular(unit) if number == '1' else unit}".strip()


def with_unit(title: str, unit: str) -> str:
    return f"{title} ({unit})" if unit else title


def _singular(unit: str) -> str:
    irregular = re.sub(r"\blives$", "life", re.sub(r"\b([Ff])eet$", r"\1oot", unit))
    return _PLURAL.sub(r"\1", irregular)


def percent(fraction: float) -> str:
    """Write a fraction as a percentage, never rounded up to a full 100%."""
    return f"{math.floor(fraction * 1000) / 10:g}%" if 0.99 < fraction < 1 - 1e-7 else f"{fraction:.0%}"


def fine_percent(fraction: float, digits: int = 2) -> str:
    """Write a percentage with `digits` significant digits however small it is, and with no exponent."""
    rounded = Decimal(f"{100 * fraction:.{digits}g}")
    if rounded < 100:
        return f"{rounded:f}%"
    return percent(fraction) if fraction < 1 else f"{fraction:,.0%}"


def count(number: int, noun: str, plural: str = "") -> str:
    return f"{number:,} {noun if number == 1 else plural or noun + 's'}"


def listed(parts: Sequence[str]) -> str:
    """Write a, b, c as "a, b and c"."""
    return " and ".join(filter(None, [", ".join(parts[:-1]), *parts[-1:]]))


def spans(numbers: Sequence[int]) -> str:
    """Write 0, 5, 6, 7 as "0, 5–7"."""
    runs = [[it for _, it in run] for _, run in groupby(enumerate(numbers), lambda pair: pair[1] - pair[0])]
    return ", ".join(f"{run[0]}–{run[-1]}" if len(run) > 1 else str(run[0]) for run in runs)


def exact_percent(share: float) -> str:
    """Write a share that a user set as a percentage, with all its digits."""
    return f"{100 * share:.8g}%"


def duration(value: float, unit: str, digits: int = 3) -> str:
    """Write an amount of time, also where the user has named no unit."""
    return amount(value, unit or "time units", digits)


def short_duration(value: float, unit: str) -> str:
    """Write a time as `duration` does, but less than 1 of a known unit in a smaller one."""
    if value >= 1 or (known := time_unit_named(unit)) is None:
        return duration(value, unit)
    seconds = value * SECONDS[known]
    fitting = next((it for it in ("days", "hours", "minutes") if seconds > 0.9995 * SECONDS[it]), "seconds")
    return amount(seconds / SECONDS[fitting], fitting)


def span_of(values: Iterable[float], word: Callable[[float], str]) -> str:
    """Write the least and the largest value as "a to b", or as one if they read alike."""
    ordered = sorted(values)
    return " to ".join(dict.fromkeys(word(it) for it in [*ordered[:1], *ordered[-1:]]))


def of_cells(text: str, tiling: str) -> str:
    """Reword a text that speaks of squares for the tiling in use."""
    return text.replace("square", tiling).replace("Square", tiling.capitalize())
