"""What a schedule takes from each battery, counted from its intervals alone."""

from typing import NamedTuple

import numpy as np

from snlp_core.arrays import Floats, Indices
from snlp_core.limits import TOLERANCE
from snlp_core.model.scenario import Scenario
from snlp_core.model.schedule import Schedule
from snlp_core.verifier.drains import Duties
from snlp_core.verifier.farthest import INSTANT

_NAMED = 3  # Overdrawn batteries that get a sentence each.


class Spending(NamedTuple):
    """What each sensor spends, by cause."""

    awake: Floats
    asleep: Floats
    warming_up: Floats

    @property
    def total(self) -> Floats:
        return self.awake + self.asleep + self.warming_up


def spending(scenario: Scenario, schedule: Schedule, duties: Duties | None) -> Spending:
    """Count what each sensor spends. `duties` are the verdict's."""
    count = len(scenario.ids)
    awake = schedule.on_time(count) if duties is None else duties.spent(count)
    if not scenario.has_overheads:
        return Spending(awake, np.zeros(count), np.zeros(count))
    working = duties or schedule
    spells = Schedule.merging(np.inf, working.sensors, working.starts, working.ends)
    last_awake = np.zeros(count)
    np.maximum.at(last_awake, spells.sensors, spells.ends)
    is_first = np.diff(spells.sensors, prepend=-1) != 0
    asleep_since = np.where(is_first, 0, np.roll(spells.ends, 1))
    wakes = spells.starts - asleep_since > INSTANT * schedule.lifetime
    return Spending(
        awake,
        scenario.sleep_drains * (last_awake - spells.on_time(count)),
        scenario.hardware.warm_up * np.bincount(spells.sensors, wakes, count).astype(float),
    )


def energy_used(scenario: Scenario, schedule: Schedule, duties: Duties | None) -> Floats:
    return spending(scenario, schedule, duties).total


def overdrawn_sensors(scenario: Scenario, schedule: Schedule, duties: Duties | None = None) -> Indices:
    spent = energy_used(scenario, schedule, duties)
    usable = scenario.usable_batteries
    sensors, rates = (schedule.sensors, None) if duties is None else (duties.sensors, duties.rates)
    # Times are rounded on the scale of the whole lifetime, which may dwarf a small battery.
    rounding = 4 * np.spacing(schedule.lifetime) * np.bincount(sensors, rates, len(spent))
    return np.flatnonzero(spent > usable * (1 + TOLERANCE) + rounding * (usable > 0))


def battery_problems(scenario: Scenario, schedule: Schedule, duties: Duties | None) -> list[str]:
    """Return a sentence for each of the first overdrawn batteries, and one for the rest."""
    spent = spending(scenario, schedule, duties)
    overdrawn = overdrawn_sensors(scenario, schedule, duties)
    problems = [_overdraft(scenario, spent, sensor) for sensor in overdrawn[:_NAMED]]
    if len(overdrawn) > _NAMED:
        problems.append(f"{len(overdrawn) - _NAMED:,} more batteries are overdrawn.")
    return problems


def _overdraft(scenario: Scenario, spent: Spending, sensor: int) -> str:
    is_time_on = scenario.has_plain_drains and not scenario.has_overheads
    uses, holds = ("is on for", "lasts") if is_time_on else ("spends", "holds")
    causes = zip(spent, ("awake", "asleep", "on warm-ups"), strict=True)
    parts = [f"{amounts[sensor]:.7g} {cause}" for amounts, cause in causes if amounts[sensor]]
    by_cause = f" ({', '.join(parts)})" if len(parts) > 1 else ""
    reserve = " beside its reserve" if scenario.hardware.reserve else ""
    return (
        f"Sensor {scenario.ids[sensor]!r} {uses} {spent.total[sensor]:.7g}{by_cause}, "
        f"but its battery {holds} {scenario.usable_batteries[sensor]:.7g}{reserve}."
    )
