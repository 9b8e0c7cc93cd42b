"""The options `battery`, `awake_current` and `sleep_current`, where no table of sensors has taken them."""

from dataclasses import replace

import numpy as np

from snlp_core.errors import InputError, Option
from snlp_core.files.step3_schema.datasheet import A_TIME_UNIT, Currents, parse_battery
from snlp_core.files.step3_schema.quantities import CHARGE
from snlp_core.files.step4_scenario.recharge import (
    battery_time,
    holds_charges,
    with_battery,
    with_charges_as_times,
    with_sleep_current,
)
from snlp_core.library.file_options import FileOptions
from snlp_core.model.scenario import Scenario
from snlp_core.model.time_units import time_unit_named
from snlp_core.runtime.notes import note


def currents_of(files: FileOptions) -> Currents:
    return Currents.parse(files.awake_current, files.sleep_current)


def is_a_charge(battery: object) -> bool:
    unit = None if battery is None else parse_battery(battery)[1]
    return unit is not None and unit.kind == CHARGE


def with_datasheet(scenario: Scenario, files: FileOptions, time_unit: str | None) -> tuple[Scenario, bool]:
    """Return the scenario with the battery that is given, and whether the currents turned charges to time."""
    currents = currents_of(files)
    has_charges = holds_charges(scenario) and currents.awake is not None
    if has_charges and currents.awake is not None:
        scenario = with_charges_as_times(scenario, currents.awake, time_unit or "")
    if files.battery is not None:
        scenario = with_battery(scenario, files.battery, currents.awake, time_unit or scenario.time_unit)
        has_charges = has_charges or is_a_charge(files.battery)
    return (with_sleep_current(scenario, currents) if has_charges else scenario), has_charges


def with_new_battery(
    scenario: Scenario, battery: str | None, files: FileOptions
) -> tuple[Scenario, float | None]:
    """Return the scenario with any sleep drain of the currents, and a new sensor's battery in its unit."""
    if battery is None:
        return scenario, None
    currents = currents_of(files)
    if currents.awake is None and scenario.awake_currents is not None:
        currents = replace(currents, awake=float(np.median(scenario.awake_currents)))
    time, unit = battery_time(battery, currents, scenario.time_unit)
    if unit != scenario.time_unit and scenario.ids:
        raise InputError(f"A new battery comes to {unit}, but the given batteries have no unit.", A_TIME_UNIT)
    sleep = currents.sleep_drain if is_a_charge(battery) else None
    hardware = scenario.hardware if sleep is None else replace(scenario.hardware, sleep=sleep)
    return replace(scenario, time_unit=unit, hardware=hardware), time


def with_currents_alone(scenario: Scenario, currents: Currents) -> Scenario:
    """Take currents that met no charge. Beside batteries that are times, they still give `sleep`."""
    if currents.sleep is not None and time_unit_named(scenario.time_unit):
        scenario = with_sleep_current(scenario, currents)
        note("The batteries are times and no charges, so the currents set only the sleep drain.")
        return scenario
    theirs = f"are in {scenario.time_unit}" if scenario.time_unit else "have no unit"
    raise InputError(
        f"A current turns mAh or Ah into time, but these batteries {theirs}. Leave it out, or name their "
        "unit in the table, as in battery_mAh.",
        Option("battery", "2400mAh", "set a capacity"),
    )
