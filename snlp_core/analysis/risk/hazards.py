"""What may go wrong in a replay, and how much of it is no gap yet."""

from dataclasses import dataclass

from snlp_core.errors import InputError
from snlp_core.model.scenario import Scenario


@dataclass(frozen=True)
class Hazards:
    spread: float = 0.0
    """Each battery is multiplied by a uniform draw from 1 ± this."""
    failures: float = 0.0
    """The chance that a sensor fails for good, at a uniform moment of the schedule."""
    spare_watchers: int = 0
    """So many of the scenario's watchers are planned only to stand in: their loss is no gap."""

    def __post_init__(self) -> None:
        for name, meaning in (("spread", "spread of the batteries"), ("failures", "chance of failures")):
            value = getattr(self, name)
            if not 0 <= value <= 1:
                hint = f" For {value:g}%, write {value / 100:g}." if 1 < value <= 100 else ""
                raise InputError(f"The {meaning} must be from 0 to 1, not {value:g}.{hint}")
            object.__setattr__(self, name, float(value))

    def watchers_needed(self, scenario: Scenario) -> int:
        return max(scenario.watchers - self.spare_watchers, 1)


USUAL_HAZARDS = Hazards(spread=0.1)
"""What the app and the report assume, until the user says otherwise."""
