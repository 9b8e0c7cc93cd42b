"""What a site costs to buy and to keep going. One visit, when the lifetime ends, renews every battery."""

from datetime import date, datetime, time, timedelta
from typing import NamedTuple

from snlp_core.analysis.baseline import Baseline
from snlp_core.model.scenario import Scenario
from snlp_core.model.time_units import SECONDS, time_unit_named


class Cost(NamedTuple):
    """The cost of running a scenario for a lifetime. A figure is None if its price or time is lacking."""

    scenario: Scenario
    lifetime: float
    new: int = 0
    """How many of the scenario's sensors are still to buy. The others are there."""
    start: datetime | None = None
    """When the schedule begins. None is today."""

    @property
    def there(self) -> int:
        return len(self.scenario.ids) - self.new

    @property
    def to_buy(self) -> float | None:
        return self._price_of(self.new)

    @property
    def all_sensors(self) -> float | None:
        return self._price_of(len(self.scenario.ids))

    @property
    def seconds(self) -> float | None:
        """The time between visits, unless it is 0 or in a unit of no known length."""
        unit = time_unit_named(self.scenario.lifetime_unit)
        return self.lifetime * SECONDS[unit] if unit and self.lifetime else None

    @property
    def first_day(self) -> datetime:
        return self.start or datetime.combine(date.today(), time())

    @property
    def next_visit(self) -> date | None:
        """The day on which the lifetime ends, if the calendar reaches it."""
        if self.seconds is None:
            return None
        try:
            # A lifetime that is a rounding error short of midnight must not cost a day.
            return (self.first_day + timedelta(seconds=round(self.seconds))).date()
        except OverflowError:
            return None

    @property
    def a_year(self) -> float | None:
        """What the visits cost. The sensors are bought once, and are no part of it."""
        visit = self.scenario.costs.visit
        return visit * SECONDS["years"] / self.seconds if visit and self.seconds else None

    def always_on(self, baseline: Baseline | None) -> "Cost | None":
        """Return the cost of the same sensors left always on, if their lifetime is known."""
        return None if baseline is None else self._replace(lifetime=baseline.blackout.time)

    def _price_of(self, sensors: int) -> float | None:
        return sensors * self.scenario.costs.sensor if self.scenario.costs.sensor else None
