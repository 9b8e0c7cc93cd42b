"""Overview: ask how long a battery lasts, where the user's file did not say."""

from dataclasses import replace

import streamlit as st

from pages.ui.session.controls import guarded, on_this_version, widget_value
from pages.ui.session.state import Visit
from snlp_core.errors import InputError
from snlp_core.files.step4_scenario.recharge import with_battery_life
from snlp_core.model.time_units import SECONDS, time_unit_named


def ask_for_battery_life(visit: Visit) -> None:
    scenario = visit.scenario

    def enter() -> None:
        life = widget_value("battery_life")
        if life is None or life <= 0:
            raise InputError("Enter how long a battery lasts, as a number above 0.")
        real = replace(with_battery_life(scenario, life), time_unit=widget_value("battery_life_unit"))
        visit.edit("Enter the battery life", real)

    with st.popover("How long does a battery last?"):
        with st.form("battery_life_form", border=False):
            left, right = st.columns(2)
            left.number_input("Always awake, it lasts", value=None, format="%g", key="battery_life")
            units = list(SECONDS)
            usual = units.index(time_unit_named(scenario.time_unit) or "days")
            right.selectbox("Unit of time", units, usual, key="battery_life_unit")
            st.form_submit_button("Use for every sensor", on_click=on_this_version(enter), type="primary")
        to_the_form = guarded(lambda: visit.go("design", "hardware"))
        st.button("Or enter a datasheet ›", on_click=to_the_form, type="tertiary")
