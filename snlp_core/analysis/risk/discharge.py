"""When each battery runs flat under a fixed timetable."""

import numpy as np

from snlp_core.arrays import Floats, group_starts
from snlp_core.limits import TOLERANCE
from snlp_core.model.scenario import Scenario
from snlp_core.verifier.drains import Duties
from snlp_core.verifier.farthest import INSTANT


class Discharge:
    """Each sensor's spending over time. A duty costs the sleep before it, any warm-up, and its own drain."""

    def __init__(self, scenario: Scenario, duties: Duties, lifetime: float) -> None:
        count = len(scenario.ids)
        sensors = duties.sensors
        self._duties = duties
        self._sleep_drains = scenario.sleep_drains
        self._first = group_starts(sensors, count)
        self._asleep_since = np.where(np.diff(sensors, prepend=-1) != 0, 0, np.roll(duties.ends, 1))
        asleep = np.maximum(duties.starts - self._asleep_since, 0)
        awake = duties.rates * (duties.ends - duties.starts)
        costs = self._sleep_drains[sensors] * asleep + awake
        costs += scenario.hardware.warm_up * (asleep > INSTANT * lifetime)
        # Summed for each sensor apart, so that a large battery costs a small one no digits.
        self._after = np.concatenate([np.cumsum(own) for own in np.split(costs, self._first[1:-1])])
        self._before = self._after - costs
        self._totals = np.bincount(sensors, costs, count)
        self._rounding = 4 * np.spacing(lifetime) * np.bincount(sensors, duties.rates, count)

    def flat_at(self, batteries: Floats) -> Floats:
        """Return when each sensor runs flat, or infinity if it lasts until it is last awake."""
        duties = self._duties
        enough = batteries * (1 + TOLERANCE) + self._rounding * (batteries > 0)
        short = np.flatnonzero(self._totals > enough)
        paid = np.bincount(duties.sensors, self._after <= batteries[duties.sensors], len(batteries))
        duty = self._first[short] + paid[short].astype(int)
        charge = batteries[short]
        left = np.maximum(charge - self._before[duty], 0)
        start = duties.starts[duty]
        with np.errstate(divide="ignore", invalid="ignore"):
            awake = duties.ends[duty] - (self._after[duty] - charge) / duties.rates[duty]
            asleep = self._asleep_since[duty] + left / self._sleep_drains[short]
        times = np.full(len(batteries), np.inf)
        # One that reaches its duty but cannot pay for the warm-up dies at the start.
        times[short] = np.where(awake > start, awake, np.fmin(start, asleep))
        return times
