"""New batteries for a scenario's sensors: from a datasheet, or from a table of measured charges."""

import math
import re
from dataclasses import replace

import numpy as np

from snlp_core.arrays import Floats
from snlp_core.errors import InputError, about
from snlp_core.files.step1_source.source import naming
from snlp_core.files.step3_schema.charges import named, read_charges
from snlp_core.files.step3_schema.datasheet import (
    A_TIME_UNIT,
    AWAKE_CURRENT,
    Currents,
    charges_note,
    hours_awake,
    in_time_unit,
    parse_battery,
    rounded,
)
from snlp_core.files.step3_schema.options import Diagnostics, check_full_battery
from snlp_core.files.step3_schema.quantities import CHARGE, unit_named
from snlp_core.files.step4_scenario.assemble import Reading, with_sleep_drains
from snlp_core.files.step4_scenario.site import Given
from snlp_core.model.scenario import Assumed, Scenario
from snlp_core.model.sensors import Sensors
from snlp_core.model.time_units import SECONDS, time_unit_named

_ON_BATTERIES = re.compile(
    r"\b[Bb]atteries (in|of|were) |run times?\b|drain alike|awake current|cells curve|mains power"
    r"|above a full battery|If they are percentages"
)
_ON_CURRENTS = re.compile(r"at a steady .* awake")
_ON_MEASUREMENTS = re.compile(r"are as measured in|cells curve|mains power")
_ROUNDING = 1e-9


def holds_charges(scenario: Scenario) -> bool:
    """Tell whether the scenario counts its batteries, and so its lifetime, in mAh or Ah."""
    unit = unit_named(scenario.time_unit)
    return unit is not None and unit.kind == CHARGE


def battery_time(given: object, currents: Currents, time_unit: str) -> tuple[float, str]:
    """Return how long a typed battery lasts, and the unit: `time_unit`, or else one that suits it."""
    value, unit = parse_battery(given)
    if unit is None or (unit == unit_named(time_unit) and currents.awake is None):
        return value, time_unit
    if unit.kind != CHARGE:
        hours = np.array([value * unit.size / SECONDS["hours"]])
        time_unit = time_unit or unit.name
    elif currents.awake is None:
        raise InputError(f"A battery of {value:,g} {unit.name} is no time without a current.", AWAKE_CURRENT)
    else:
        hours = hours_awake([value], unit.size, currents.awake)
    times, time_unit = in_time_unit(hours, time_unit)
    return times.item(), time_unit


def with_battery(scenario: Scenario, given: object, awake: float | None, time_unit: str) -> Scenario:
    """Give every sensor a full battery as typed. A charge lasts by `awake` mA, or else by each one's own."""
    value, unit = parse_battery(given)
    is_a_charge = unit is not None and unit.kind == CHARGE
    batteries: float | Floats
    if unit and is_a_charge and awake is None and scenario.awake_currents is not None:
        batteries, time_unit = in_time_unit(hours_awake(value, unit.size, scenario.awake_currents), time_unit)
    else:
        batteries, time_unit = battery_time(given, Currents(awake), time_unit)
    sensors = scenario.sensors.with_columns(battery=batteries, full_battery=math.nan)
    if is_a_charge and awake is not None:
        sensors = sensors.with_columns(awake_mA=awake)
    return replace(
        scenario, sensors=sensors, time_unit=time_unit, assumed=Assumed(reading=_but_for_batteries(scenario))
    )


def with_battery_life(scenario: Scenario, life: float) -> Scenario:
    """Turn a scenario's battery lives into real time, of which a full battery lasts `life`."""
    check_full_battery(life)
    return replace(
        scenario,
        sensors=scenario.sensors.with_batteries_times(life),
        hardware=replace(scenario.hardware, warm_up=life * scenario.hardware.warm_up),
        assumed=scenario.assumed._replace(batteries=""),
    )


def with_awake_current(scenario: Scenario, awake: float) -> Scenario:
    """Let every sensor draw `awake` mA. If it drew another current, its charge lasts another time."""
    if scenario.awake_currents is not None:
        scenario = replace(
            scenario,
            sensors=scenario.sensors.with_batteries_times(scenario.awake_currents / awake),
            assumed=scenario.assumed._replace(reading=_without(_ON_CURRENTS, scenario)),
        )
    return replace(scenario, sensors=scenario.sensors.with_columns(awake_mA=awake))


def with_sleep_current(scenario: Scenario, currents: Currents) -> Scenario:
    """Let every sensor draw the sleep current. An awake current of its own counts before the given one."""
    if currents.sleep is None:
        return scenario
    if (awake := scenario.awake_currents) is None:
        return scenario.with_sleep(currents.sleep_drain or 0.0)
    Currents(float(awake.min()), currents.sleep)  # It refuses a sleep current that is too large.
    return with_sleep_drains(scenario, rounded(currents.sleep / awake))


def with_charges_as_times(scenario: Scenario, awake: float, time_unit: str) -> Scenario:
    """Return a scenario that `holds_charges`, with its batteries and its warm-up as times at `awake` mA."""
    unit = unit_named(scenario.time_unit)
    assert unit is not None
    batteries, time_unit = in_time_unit(hours_awake(scenario.batteries, unit.size, awake), time_unit)
    full, _ = in_time_unit(hours_awake(scenario.sensors.columns["full_battery"], unit.size, awake), time_unit)
    warm_up, _ = in_time_unit(hours_awake([scenario.hardware.warm_up], unit.size, awake), time_unit)
    converted = replace(
        scenario,
        sensors=scenario.sensors.with_columns(battery=batteries, full_battery=full, awake_mA=awake),
        hardware=replace(scenario.hardware, warm_up=warm_up.item()),
        time_unit=time_unit,
        assumed=scenario.assumed._replace(reading=_but_for_batteries(scenario)),
    )
    return _assuming(converted, charges_note(unit.name, time_unit, np.array([awake])))


def with_measured_charges(file: Given, scenario: Scenario, full_battery: float | None = None) -> Reading:
    """Replace batteries by id. A percentage is of `full_battery`, or else of the sensor's full one."""
    check_full_battery(full_battery)
    name = file.file.name
    diagnostics = file.diagnostics = Diagnostics(notes=list(file.file.notes))
    full = scenario.full_batteries if full_battery is None else np.full(len(scenario.ids), full_battery)
    is_timed = time_unit_named(scenario.time_unit) is not None
    options = replace(file.options, time_unit=scenario.time_unit if is_timed else "")
    with naming(name, file.role.value):
        sensors, found = read_charges(file.file.sheets, scenario, full, options, diagnostics)
        kept = [scenario.ids[place] for place in np.setdiff1d(np.arange(len(scenario.ids)), sensors)]
        times, time_unit = _in_the_unit_of(scenario, found.times, diagnostics.time_unit, is_whole=not kept)
    if kept:
        diagnostics.note(
            f"Sensors with no measured charge keep their battery: {len(kept):,} ({named(kept)})."
        )
    # Batteries that were only taken as 1, or that had no unit, say nothing of how long a full one lasts.
    is_full_known = diagnostics.gauge or not (
        scenario.counts_battery_lives or time_unit != scenario.time_unit
    )
    full = full[sensors] if is_full_known else times
    if scenario.awake_currents is not None:  # At another current, the same battery lasts another time.
        full = full * np.nan_to_num(scenario.awake_currents[sensors] / found.awake_currents, nan=1)
    _note_overfull([scenario.ids[it] for it in sensors], times, full, time_unit, diagnostics)
    table = _recharged(scenario.sensors, sensors, times, full, found.awake_currents)
    measured = replace(scenario, sensors=table, time_unit=time_unit)
    if not kept and not diagnostics.gauge:
        measured = replace(measured, assumed=Assumed(reading=_but_for_batteries(scenario)))
    if not np.isnan(found.sleep_drains).all():
        measured = _with_own_drains(measured, sensors, found.sleep_drains)
    said = f"The batteries of {len(sensors):,} of {len(scenario.ids):,} sensors are as measured in {name}."
    notes = [about(name, note, file.role.value) for note in diagnostics.notes]
    return Reading(_assuming(measured, said, *diagnostics.assumed), list(notes))


def _recharged(table: Sensors, rows: list[int], times: Floats, full: Floats, awake: Floats) -> Sensors:
    columns = {name: table.columns[name].copy() for name in ("battery", "full_battery", "awake_mA")}
    columns["battery"][rows] = times
    columns["full_battery"][rows] = np.where(times < full * (1 - _ROUNDING), full, math.nan)
    columns["awake_mA"][rows] = np.where(np.isnan(awake), columns["awake_mA"][rows], awake)
    return table.with_columns(**columns)


def _note_overfull(ids: list[str], times: Floats, full: Floats, unit: str, diagnostics: Diagnostics) -> None:
    if len(over := np.flatnonzero((full > 0) & (times > full * (1 + _ROUNDING)))):
        row = over[0]
        diagnostics.note(
            f"Charges above a full battery were taken for larger batteries: {len(over):,}, starting with "
            f"{ids[row][:26]!r}, which has {f'{times[row]:,.4g} {unit}'.strip()} where a full one has "
            f"{full[row]:,.4g}. If they are percentages, write them as in 85%, "
            "or name the column battery (%).",
            is_assumed=True,
        )


def with_full_batteries(scenario: Scenario) -> Scenario:
    """Undo all measurements, with what was said of them."""
    assumed = scenario.assumed._replace(reading=_without(_ON_MEASUREMENTS, scenario))
    return replace(scenario.renewed, assumed=assumed)


def _in_the_unit_of(scenario: Scenario, values: Floats, unit: str, *, is_whole: bool) -> tuple[Floats, str]:
    """Return measured values in the scenario's unit. One with none takes theirs, if they replace all."""
    if unit in ("", scenario.time_unit):
        return values, scenario.time_unit
    if not scenario.time_unit and is_whole:
        return values, unit
    own = unit_named(unit)
    wanted = unit_named(scenario.time_unit)
    if own and wanted and own.kind == wanted.kind:
        return values * own.size / wanted.size, scenario.time_unit
    theirs = f"are in {scenario.time_unit!r}" if scenario.time_unit else "have no unit"
    option = AWAKE_CURRENT if holds_charges(scenario) else A_TIME_UNIT
    raise InputError(f"Its charges come to {unit}, but the scenario's batteries {theirs}.", option)


def _with_own_drains(scenario: Scenario, sensors: list[int], drains: Floats) -> Scenario:
    """Give the measured sensors their drains. The others keep any that the scenario gave them."""
    has_sleep = "sleep" in scenario.features
    all_drains = scenario.sleep_drains.copy() if has_sleep else np.full(len(scenario.ids), math.nan)
    all_drains[sensors] = np.where(np.isnan(drains), all_drains[sensors], drains)
    return with_sleep_drains(scenario, all_drains)


def _but_for_batteries(scenario: Scenario) -> str:
    """Return what was assumed in reading the scenario, less the sentences on batteries that are replaced."""
    return _without(_ON_BATTERIES, scenario)


def _without(subject: re.Pattern[str], scenario: Scenario) -> str:
    sentences = re.split(r"(?<=\.) ", scenario.assumed.reading)
    return " ".join(it for it in sentences if not subject.search(it))


def _assuming(scenario: Scenario, *sentences: str) -> Scenario:
    batteries, reading = scenario.assumed
    new = [it for it in sentences if it not in reading]
    return replace(scenario, assumed=Assumed(batteries, " ".join([reading, *new]).strip()))
