"""What real sensors spend beside their watch, and what they cost."""

from dataclasses import asdict, dataclass
from typing import Any

from snlp_core import limits
from snlp_core.arrays import Floats
from snlp_core.errors import InputError


@dataclass(frozen=True)
class Hardware:
    """For each sensor, over a whole schedule:

    drain awake + `warm_up` × wake-ups + `sleep` × time asleep until last awake ≤ (1 − `reserve`) × battery
    """

    sleep: float = 0.0
    """The drain asleep, as a part of the plain drain awake. A sensor may have its own."""
    reserve: float = 0.0
    """The part of each battery that no schedule may spend."""
    warm_up: float = 0.0
    """The battery that each spell awake costs, unless it starts at time 0. A time."""

    def __post_init__(self) -> None:
        _check_part("sleep", self.sleep, "a part of the drain awake")
        _check_part("reserve", self.reserve, "a part of each battery")
        _check_amount("warm_up", self.warm_up, "a length of time")
        for name, value in asdict(self).items():
            object.__setattr__(self, name, float(value))

    @property
    def given(self) -> dict[str, float]:
        """The figures that are not 0, by name."""
        return {name: value for name, value in asdict(self).items() if value}

    def check_warm_up(self, batteries: Floats) -> None:
        if 0 < (longest := float(batteries.max(initial=0))) < self.warm_up:
            raise InputError(
                f"A warm_up of {self.warm_up:g} is longer than every battery; the longest lasts {longest:g}. "
                "Give it in the batteries' unit of time."
            )


@dataclass(frozen=True)
class Costs:
    """Prices. They change no schedule."""

    sensor: float = 0.0
    """To buy one."""
    visit: float = 0.0
    """To go out once and renew all batteries."""
    currency: str = ""

    def __post_init__(self) -> None:
        for name in ("sensor", "visit"):
            _check_amount(f"price of a {name}", getattr(self, name), "an amount")
            object.__setattr__(self, name, float(getattr(self, name)))
        limits.UNIT_LETTERS.check(len(self.currency))

    @property
    def given(self) -> dict[str, Any]:
        """The prices that are not 0, and the currency if it is named."""
        return {name: value for name, value in asdict(self).items() if value}

    @property
    def has_prices(self) -> bool:
        return bool(self.sensor or self.visit)


def _check_part(name: str, value: float, meaning: str) -> None:
    if not 0 <= value < 1:
        flaw = "cannot be negative" if value < 0 else "must be below 1"
        hint = f" For {value:g}%, write {value / 100:g}." if 1 <= value < 100 else ""
        raise InputError(f"The {name} is {meaning}, and {flaw}: it is {value:g}.{hint}")


def _check_amount(name: str, value: float, meaning: str) -> None:
    if not 0 <= value <= limits.LARGEST_NUMBER:
        flaw = "cannot be negative" if value < 0 else f"must be from 0 to {limits.LARGEST_NUMBER:g}"
        raise InputError(f"The {name} is {meaning}, and {flaw}: it is {value:g}.")


IDEAL = Hardware()
NO_COSTS = Costs()
