"""Design: a datasheet, a reserve, a warm-up and prices, with what they will do."""

import math
from contextlib import suppress
from dataclasses import replace
from functools import partial
from typing import Any, NamedTuple

import numpy as np
import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from pages.ui.session.controls import on_this_version, widget_value
from pages.ui.session.state import Visit
from pages.ui.text import aside, plain
from snlp_core.arrays import Floats
from snlp_core.errors import InputError
from snlp_core.files.step3_schema.datasheet import Currents
from snlp_core.files.step4_scenario.recharge import (
    holds_charges,
    with_awake_current,
    with_battery,
    with_charges_as_times,
    with_full_batteries,
    with_sleep_current,
)
from snlp_core.model.hardware import NO_COSTS, Costs, Hardware
from snlp_core.model.scenario import Scenario
from snlp_core.model.time_units import SECONDS, time_unit_named
from snlp_core.wording.accounts import battery_note
from snlp_core.wording.models import sleep_drain
from snlp_core.wording.quantities import count, duration, fine_percent, short_duration, span_of, with_unit


class Entries(NamedTuple):
    """What the form holds. An empty box is None."""

    capacity: float | None = None  # mAh
    awake: float | None = None  # mA
    asleep: float | None = None  # µA
    sleep: float | None = None  # per cent
    reserve: float | None = None  # per cent
    warm_up: float | None = None  # in the scenario's unit
    warm_up_seconds: float | None = None
    """It stands in for `warm_up` where the batteries are in a known unit of time."""
    sensor: float | None = None
    visit: float | None = None
    currency: str | None = None


def hardware_form(visit: Visit, boxes: DeltaGenerator, outcome: DeltaGenerator) -> None:
    """Draw the form's boxes in one container, and in the other what it will do and its buttons."""
    scenario = visit.scenario
    stem = f"{visit.site.id}_{scenario.fingerprint[:12]}"  # Entries last until the site changes.

    def entered() -> Entries:
        return Entries(*(widget_value(f"hardware_{name}_{stem}") for name in Entries._fields))

    def apply() -> None:
        with suppress(InputError):  # It is on show beside the button.
            visit.edit("Set the hardware and prices", with_entries(scenario, entered()))

    with boxes:
        _boxes(scenario, stem)
    with outcome:
        # It never moves and is never disabled, since the click that leaves the last box would be lost.
        st.button("Apply", type="primary", width="stretch", on_click=on_this_version(apply))
        _outcome(scenario, entered())
        _offer_removal(visit)


def _datasheet_of(scenario: Scenario) -> Entries:
    """Return the datasheet and the sleep drain as the form shows them. A box is empty if sensors differ."""
    common: dict[str, Any] = {name: _common(values) for name, values in _figures(scenario).items()}
    return Entries(**common)


def _figures(scenario: Scenario) -> dict[str, Floats]:
    figures = {
        "sleep": 100 * (scenario.sleep_drains if scenario.ids else np.array([scenario.hardware.sleep]))
    }
    if (awake := scenario.awake_currents) is None or scenario.capacities is None:
        return figures
    return figures | {
        "capacity": scenario.capacities,
        "awake": awake,
        "asleep": 1000 * awake * scenario.sleep_drains,
    }


def _common(values: Floats) -> float | None:
    return (float(f"{values[0]:.9g}") or None) if np.ptp(values) <= 1e-9 * values.max() else None


def with_entries(scenario: Scenario, entries: Entries) -> Scenario:
    """Return the scenario as the form describes it, or raise if an entry is bad.

    A box of the datasheet that is as it was changes nothing, so that measured charges outlast a new price.
    """
    shown = _datasheet_of(scenario)
    currents = Currents(entries.awake, None if entries.asleep is None else entries.asleep / 1000)
    scenario = _with_batteries(scenario, entries, shown)
    if entries.asleep not in (None, shown.asleep):
        scenario = with_sleep_current(scenario, currents)
    elif entries.sleep != shown.sleep:
        scenario = scenario.with_sleep(_part("sleep drain", entries.sleep))
    elif entries.awake not in (None, shown.awake):
        scenario = with_sleep_current(scenario, currents)
    warm_up = entries.warm_up or 0
    if unit := time_unit_named(scenario.time_unit):
        warm_up = (entries.warm_up_seconds or 0) / SECONDS[unit]
    if warm_up < 0:
        raise InputError("The warm-up is a length of time, and cannot be negative.")
    hardware = Hardware(
        sleep=scenario.hardware.sleep,
        reserve=_part("reserve", entries.reserve),
        warm_up=_tidy(warm_up),
    )
    if scenario.ids and hardware.warm_up > (longest := scenario.batteries.max()):
        raise InputError(
            f"A warm-up of {short_duration(warm_up, scenario.time_unit)} is longer than every battery; "
            f"the longest lasts {duration(longest, scenario.time_unit)}."
        )
    costs = Costs(entries.sensor or 0, entries.visit or 0, (entries.currency or "").strip())
    return replace(scenario, hardware=hardware, costs=costs)


def _with_batteries(scenario: Scenario, entries: Entries, shown: Entries) -> Scenario:
    capacity = entries.capacity
    awake = entries.awake
    unit = scenario.time_unit if time_unit_named(scenario.time_unit) else ""
    if capacity is None or capacity == shown.capacity:
        if awake is None or awake == shown.awake:
            return scenario
        if holds_charges(scenario):
            return with_charges_as_times(scenario, awake, "")
        if unit and scenario.ids:
            return with_awake_current(scenario, awake)
        if entries.asleep is None:
            raise InputError("An awake current needs a capacity to give a time, or a sleep current.")
        return scenario
    if capacity <= 0:
        raise InputError(f"The capacity must be above 0: it is {capacity:g} mAh.")
    if awake is None and scenario.awake_currents is None:
        raise InputError("A capacity needs the awake current to give a time.")
    if not scenario.ids:
        raise InputError("There are no sensors yet to give this battery to. Place them first.")
    return with_battery(scenario, f"{capacity!r} mAh", awake, unit)


def _part(name: str, per_cent: float | None) -> float:
    if per_cent is not None and not 0 <= per_cent < 100:
        flaw = "cannot be negative" if per_cent < 0 else "must be below 100%"
        raise InputError(f"The {name} {flaw}: it is {per_cent:g}%.")
    return _tidy((per_cent or 0) / 100)


def _tidy(value: float) -> float:
    return float(f"{value:.12g}")


def _boxes(scenario: Scenario, stem: str) -> None:
    figures = _figures(scenario)
    shown = _datasheet_of(scenario)

    def box(cell: DeltaGenerator, name: str, label: str, now: float = 0, **look: Any) -> float | None:
        key = f"hardware_{name}_{stem}"
        if name in figures:
            now = getattr(shown, name) or 0
            if not now and figures[name].any():
                look["placeholder"] = span_of(figures[name].tolist(), "{:.4g}".format)
        if now:  # A box with a default could not be emptied.
            st.session_state.setdefault(key, _tidy(now))
        return cell.number_input(plain(label), value=None, step=1.0, format="%g", key=key, **look)

    hardware = scenario.hardware
    costs = scenario.costs
    st.markdown("**From a datasheet**")
    left, middle, right = st.columns(3, vertical_alignment="bottom")
    capacity = box(left, "capacity", "Capacity (mAh)", help="It replaces every sensor's battery.")
    awake = box(middle, "awake", "Awake current (mA)")
    asleep = box(right, "asleep", "Sleep current (µA)")
    st.markdown("**Sleep, reserve and warm-up**")
    left, middle, right = st.columns(3, vertical_alignment="bottom")
    sleeping = "The drain asleep, as a part of the drain awake. A sleep current takes its place."
    box(left, "sleep", "Sleep drain (%)", help=sleeping, disabled=asleep not in (None, shown.asleep))
    box(
        middle,
        "reserve",
        "Reserve (%)",
        100 * hardware.reserve,
        help="No schedule spends this part of a battery.",
    )
    waking = "The time that a sensor is on before it can watch. Each waking costs this much battery."
    unit = time_unit_named(scenario.time_unit)
    if unit or (awake is not None and (capacity is not None or holds_charges(scenario))):
        seconds = hardware.warm_up * SECONDS[unit] if unit else 0
        box(right, "warm_up_seconds", "Warm-up (seconds)", seconds, help=waking)
    else:
        box(
            right,
            "warm_up",
            with_unit("Warm-up", scenario.time_unit or "time units"),
            hardware.warm_up,
            help=waking,
        )
    st.markdown("**Prices**")
    left, middle, right = st.columns(3, vertical_alignment="bottom")
    box(left, "sensor", "Price of a sensor", costs.sensor)
    box(middle, "visit", "Price of a visit", costs.visit, help="To go out once and renew all batteries.")
    right.text_input("Currency", costs.currency, max_chars=40, key=f"hardware_currency_{stem}")


def _outcome(scenario: Scenario, entries: Entries) -> None:
    try:
        new = with_entries(scenario, entries)
    except InputError as error:
        st.error(plain(str(error)))
        return
    is_changed = new.fingerprint != scenario.fingerprint
    st.markdown("**Apply will set**" if is_changed else "**As it is**")
    st.markdown("\n".join(f"- {plain(line)}" for line in _lines(scenario, new)))
    if entries.capacity not in (None, _datasheet_of(scenario).capacity):
        aside(f"This replaces the battery of {count(len(new.ids), 'sensor')}. Undo brings it back.")


def _lines(old: Scenario, new: Scenario) -> list[str]:
    hardware = new.hardware
    lines = [battery_note(new)] if new.ids else []
    lines.append(f"The sleep drain is {sleep_drain(new)}" if "sleep" in new.features else "No sleep drain")
    if hardware.reserve:
        lines.append(f"{fine_percent(hardware.reserve, 3)} of each battery stays in reserve")
    if hardware.warm_up:
        lines.append(f"Each waking costs {short_duration(hardware.warm_up, new.time_unit)}")
    elif old.hardware.warm_up:
        lines.append("No warm-up")
    prices = {"A sensor": new.costs.sensor, "A visit": new.costs.visit}
    lines += [f"{name} costs {price:,.10g} {new.costs.currency}" for name, price in prices.items() if price]
    return [line.strip().removesuffix(".") for line in lines]


def _offer_removal(visit: Visit) -> None:
    scenario = visit.scenario
    ideal = scenario.ideal
    if "awake_mA" in ideal.sensors.given():
        ideal = replace(ideal, sensors=ideal.sensors.with_columns(awake_mA=math.nan))
    plainer = {
        "Renew the batteries": with_full_batteries(scenario) if scenario.is_part_spent else scenario,
        "Remove the hardware": ideal,
        "Remove the prices": scenario if scenario.costs == NO_COSTS else replace(scenario, costs=NO_COSTS),
    }
    for label, without in plainer.items():
        if without is not scenario:
            st.button(label, width="stretch", on_click=on_this_version(partial(visit.edit, label, without)))
