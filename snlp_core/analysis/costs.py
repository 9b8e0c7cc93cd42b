"""What a site costs to buy and to keep going. One visit, when the lifetime ends, renews every battery."""

from datetime import date, datetime, time, timedelta
from typing import NamedTuple

from snlp_core.analysis.baseline import Baseline
from snlp_core.analysis.renewal import Renewal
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
    renewal: Renewal | None = None
    """Where batteries are part spent: what follows the next visit."""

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
        """The time until the next visit, unless it is 0 or in a unit of no known length."""
        return self._in_seconds(self.lifetime)

    @property
    def between_visits(self) -> float:
        """The lifetime with full batteries, or 0 if that is not known."""
        if not self.scenario.is_part_spent:
            return self.lifetime
        return self.renewal.lifetime if self.renewal else 0.0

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
        seconds = self._in_seconds(self.between_visits)
        return visit * SECONDS["years"] / seconds if visit and seconds else None

    def always_on(self, baseline: Baseline | None) -> "Cost | None":
        """Return the cost of the same sensors left always on, if their lifetime is known."""
        if baseline is None:
            return None
        renewal = self.renewal and self.renewal._replace(lifetime=self.renewal.always_on)
        return self._replace(lifetime=baseline.blackout.time, renewal=renewal)

    def _in_seconds(self, lifetime: float) -> float | None:
        unit = time_unit_named(self.scenario.lifetime_unit)
        return lifetime * SECONDS[unit] if unit and lifetime else None

    def _price_of(self, sensors: int) -> float | None:
        return sensors * self.scenario.costs.sensor if self.scenario.costs.sensor else None
