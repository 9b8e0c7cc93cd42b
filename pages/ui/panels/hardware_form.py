"""Design: a datasheet, a reserve, a warm-up and prices, with what they will do."""

from contextlib import suppress
from dataclasses import replace
from functools import partial
from typing import Any, NamedTuple

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from pages.ui.session.controls import on_this_version, widget_value
from pages.ui.session.state import Visit
from pages.ui.text import aside, plain
from snlp_core.errors import InputError
from snlp_core.files.step3_schema.datasheet import Currents, current_text
from snlp_core.files.step4_scenario.recharge import (
    battery_time,
    holds_charges,
    with_charges_as_times,
    with_equal_batteries,
)
from snlp_core.model.hardware import NO_COSTS, Costs, Hardware
from snlp_core.model.scenario import Scenario
from snlp_core.model.time_units import SECONDS, time_unit_named
from snlp_core.views.charts.style import with_unit
from snlp_core.wording.accounts import battery_note
from snlp_core.wording.quantities import amount, count, duration, fine_percent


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


def with_entries(scenario: Scenario, entries: Entries) -> Scenario:
    """Return the scenario as the form describes it, or raise if an entry is bad."""
    currents = Currents(entries.awake, None if entries.asleep is None else entries.asleep / 1000)
    sleep = currents.sleep_drain
    scenario = _with_batteries(scenario, entries.capacity, currents)
    warm_up = entries.warm_up or 0
    if unit := time_unit_named(scenario.time_unit):
        warm_up = (entries.warm_up_seconds or 0) / SECONDS[unit]
    if warm_up < 0:
        raise InputError("The warm-up is a length of time, and cannot be negative.")
    hardware = Hardware(
        sleep=_part("sleep drain", entries.sleep) if sleep is None else sleep,
        reserve=_part("reserve", entries.reserve),
        warm_up=_tidy(warm_up),
    )
    if scenario.ids and hardware.warm_up > (longest := scenario.batteries.max()):
        raise InputError(
            f"A warm-up of {duration(hardware.warm_up, scenario.time_unit)} is longer than every battery; "
            f"the longest lasts {duration(longest, scenario.time_unit)}."
        )
    costs = Costs(entries.sensor or 0, entries.visit or 0, (entries.currency or "").strip())
    return replace(scenario, hardware=hardware, costs=costs)


def _with_batteries(scenario: Scenario, capacity: float | None, currents: Currents) -> Scenario:
    if capacity is None:
        if currents.awake is not None and holds_charges(scenario):
            return with_charges_as_times(scenario, currents.awake, "")
        if currents.awake is not None and currents.sleep is None:
            raise InputError("An awake current needs a capacity to give a time, or a sleep current.")
        return scenario
    if capacity <= 0:
        raise InputError(f"The capacity must be above 0: it is {capacity:g} mAh.")
    if currents.awake is None:
        raise InputError("A capacity needs the awake current to give a time.")
    if not scenario.ids:
        raise InputError("There are no sensors yet to give this battery to. Place them first.")
    unit = scenario.time_unit if time_unit_named(scenario.time_unit) else ""
    return with_equal_batteries(scenario, *battery_time(f"{capacity!r} mAh", currents, unit))


def _part(name: str, per_cent: float | None) -> float:
    if per_cent is not None and not 0 <= per_cent < 100:
        flaw = "cannot be negative" if per_cent < 0 else "must be below 100%"
        raise InputError(f"The {name} {flaw}: it is {per_cent:g}%.")
    return _tidy((per_cent or 0) / 100)


def _tidy(value: float) -> float:
    return float(f"{value:.12g}")


def _boxes(scenario: Scenario, stem: str) -> None:
    def box(cell: DeltaGenerator, name: str, label: str, now: float = 0, **look: Any) -> float | None:
        key = f"hardware_{name}_{stem}"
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
    box(left, "sleep", "Sleep drain (%)", 100 * hardware.sleep, help=sleeping, disabled=asleep is not None)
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
    st.markdown("\n".join(f"- {plain(line)}" for line in _lines(scenario, new, entries)))
    if entries.capacity is not None:
        aside(f"This replaces the battery of {count(len(new.ids), 'sensor')}. Undo brings it back.")


def _lines(old: Scenario, new: Scenario, entries: Entries) -> list[str]:
    hardware = new.hardware
    lines = [battery_note(new)] if new.ids else []
    lines.append(
        f"The sleep drain is {fine_percent(hardware.sleep, 3)}" if hardware.sleep else "No sleep drain"
    )
    if entries.capacity is not None and entries.awake is not None:
        asleep = f"asleep {fine_percent(hardware.sleep, 3)}" if hardware.sleep else "no sleep drain"
        lasts = duration(new.typical_battery, new.time_unit)
        lines = [f"{entries.capacity:,g} mAh at {current_text(entries.awake)}: {lasts} awake; {asleep}"]
    if "sleep" in new.sensors.given():
        lines.append("Sensors with a sleep drain of their own keep it")
    if hardware.reserve:
        lines.append(f"{fine_percent(hardware.reserve, 3)} of each battery stays in reserve")
    if hardware.warm_up:
        seconds = entries.warm_up_seconds
        costs = amount(seconds, "seconds", 4) if seconds else duration(hardware.warm_up, new.time_unit)
        lines.append(f"Each waking costs {costs}")
    elif old.hardware.warm_up:
        lines.append("No warm-up")
    prices = {"A sensor": new.costs.sensor, "A visit": new.costs.visit}
    lines += [f"{name} costs {price:,.10g} {new.costs.currency}" for name, price in prices.items() if price]
    return [line.strip().removesuffix(".") for line in lines]


def _offer_removal(visit: Visit) -> None:
    scenario = visit.scenario
    plainer = {
        "Remove the hardware": scenario.ideal,
        "Remove the prices": scenario if scenario.costs == NO_COSTS else replace(scenario, costs=NO_COSTS),
    }
    for label, without in plainer.items():
        if without is not scenario:
            st.button(label, width="stretch", on_click=on_this_version(partial(visit.edit, label, without)))
