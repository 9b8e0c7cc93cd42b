"""A datasheet's figures: currents and charges as they are typed, and the times and drains that they give."""

import re
import unicodedata
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from snlp_core import limits
from snlp_core.arrays import Floats
from snlp_core.errors import InputError, Option
from snlp_core.files.step1_source.numbers import NotANumberError, plain_number
from snlp_core.files.step3_schema.quantities import CHARGE, TIME, Unit, added_up, terms_of
from snlp_core.model.time_units import SECONDS, time_unit_named

AWAKE_CURRENT = Option("awake_current", "2mA", "say what a sensor draws awake")
A_TIME_UNIT = Option("time_unit", "days", "name a unit of time")
NO_AWAKE_CURRENT = "A sleep current counts as a part of the awake current, and none is given."

CURRENT_UNIT = r"(?:[nuμm]|nano|micro|milli)?a(?:mps?|mperes?)?"
"""A pattern, for text that has been through `normal`."""
_MILLIAMPS = {"na": 1e-6, "ua": 1e-3, "μa": 1e-3, "mic": 1e-3, "ma": 1.0, "mil": 1.0, "a": 1e3}
_WITH_UNIT = re.compile(rf"(.*[\d.])\s*({CURRENT_UNIT})")
_FEWEST_OF_A_UNIT = 3  # A typical battery holds at least so many of the unit that is picked for it.


@dataclass(frozen=True)
class Currents:
    """What every sensor draws, in mA, unless a table gives it its own."""

    awake: float | None = None
    sleep: float | None = None

    def __post_init__(self) -> None:
        for name, value in {"awake": self.awake, "sleep": self.sleep}.items():
            if value is not None and not 0 <= value <= limits.LARGEST_NUMBER:
                flaw = "cannot be negative" if value < 0 else "is too large"
                raise InputError(f"The {name} current {flaw}: it is {current_text(value)}.")
        if self.awake == 0:
            raise InputError("The awake current must be above 0, or a battery would last for ever.")
        if self.awake is not None and self.sleep is not None and self.sleep >= self.awake:
            raise InputError(
                f"The sleep current, {current_text(self.sleep)}, must be below the awake current, "
                f"{current_text(self.awake)}."
            )

    @classmethod
    def parse(cls, awake: object, sleep: object) -> "Currents":
        """Read texts such as "2mA" and "20 µA". Either may be None."""
        return cls(_parse_current(awake, "awake", "2mA"), _parse_current(sleep, "sleep", "20uA"))

    def __bool__(self) -> bool:
        return self.awake is not None or self.sleep is not None

    @property
    def sleep_drain(self) -> float | None:
        if self.sleep is None:
            return None
        if self.awake is None:
            raise InputError(NO_AWAKE_CURRENT, AWAKE_CURRENT)
        return rounded(self.sleep / self.awake).item()


def normal(text: str) -> str:
    """Return the text in lower case, with one spelling of micro."""
    return unicodedata.normalize("NFKC", text[:100]).lower().strip()


def milliamps_in(unit: str) -> float:
    return next(size for start, size in _MILLIAMPS.items() if unit.startswith(start))


def split_current(cell: str) -> tuple[str, float | None]:
    """Return a current's number as it is written, and its unit's size in mA if it has one."""
    found = _WITH_UNIT.fullmatch(normal(cell))
    return (found[1], milliamps_in(found[2])) if found else (cell, None)


def current_text(milliamps: float) -> str:
    return f"{1000 * milliamps:,.6g} µA" if 0 < abs(milliamps) < 1 else f"{milliamps:,.6g} mA"


def parse_battery(given: object) -> tuple[float, Unit | None]:
    """Read one battery: a number, a time such as "36 h", or a charge such as "2400mAh"."""
    text = str(given)
    unread = f"Cannot read {text[:60]!r} as a battery. Write a number, a time or a charge, as in 2400mAh."
    try:
        value, unit = added_up(terms_of(text), None)
    except NotANumberError as error:
        raise InputError(unread) from error
    if unit and unit.kind not in (TIME, CHARGE):
        raise InputError(unread)
    if not 0 <= value <= limits.LARGEST_NUMBER:
        raise InputError(f"A battery {'cannot be negative' if value < 0 else 'is too large'}: it is {text}.")
    return value, unit


def hours_awake(charges: ArrayLike, amp_hours: ArrayLike, awake: ArrayLike) -> Floats:
    """Return how long charges last at `awake` mA. `amp_hours` is the size of their unit."""
    return np.asarray(charges, float) * np.multiply(amp_hours, 1000) / np.asarray(awake, float)


def in_time_unit(hours: Floats, wanted: str) -> tuple[Floats, str]:
    """Return the times in the unit that is wanted, or else in one that suits them, and that unit."""
    if not wanted:
        given = hours[hours > 0]
        typical = np.median(given) * SECONDS["hours"] if len(given) else np.inf
        fitting = (it for it in ("days", "hours") if typical >= _FEWEST_OF_A_UNIT * SECONDS[it])
        wanted = next(fitting, "minutes")
    if (name := time_unit_named(wanted)) is None:
        raise InputError(f"Batteries cannot be counted in {wanted!r}, which is no known time.", A_TIME_UNIT)
    return rounded(hours * SECONDS["hours"] / SECONDS[name]), wanted


def charges_note(charge_unit: str, time_unit: str, awake: Floats) -> str:
    least, most = current_text(np.nanmin(awake)), current_text(np.nanmax(awake))
    drawn = least if least == most else f"{least} to {most}"
    return f"Batteries in {charge_unit} became {time_unit} at a steady {drawn} awake."


def rounded(values: ArrayLike) -> Floats:
    """Round away what a conversion adds, so that 20 µA of 2 mA is stored as 0.01."""
    distinct, places = np.unique(np.ravel(values), return_inverse=True)
    return np.array([float(f"{value:.12g}") for value in distinct.tolist()])[places]


def _parse_current(given: object, name: str, example: str) -> float | None:
    if given is None:
        return None
    text = str(given)
    number, size = split_current(text)

    try:
        value = plain_number(number)
    except NotANumberError as error:
        flaw = str(error) if size else f"is no current, such as {example}"
        raise InputError(f"The {name} current {text[:60]!r} {flaw}.") from error
    if size is None:
        option = Option(f"{name}_current", example, "add one")
        raise InputError(f"The {name} current {text!r} needs a unit: A, mA, uA or nA.", option)
    return value * size
