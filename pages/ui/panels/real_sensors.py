"""Design: the one switch for all that goes beyond equal discs."""

from dataclasses import replace

import numpy as np
import streamlit as st

from pages.ui.panels.drain_controls import drain_controls
from pages.ui.session.controls import bound
from pages.ui.session.state import Visit
from snlp_core import limits
from snlp_core.errors import InputError
from snlp_core.model.scenario import NO_AREA_IN_SPACE


def real_sensor_controls(visit: Visit) -> None:
    scenario = visit.scenario
    st.toggle(
        "Real sensors",
        help="Own ranges, views, walls, heights, backup cover, levels and radio. It stays on while used.",
        disabled=visit.has_real_sensors,
        **bound(
            "real_sensors", visit.shows_real_sensors, lambda on: setattr(visit, "wants_real_sensors", on)
        ),
    )
    if not visit.shows_real_sensors:
        return
    left, right = st.columns(2, vertical_alignment="bottom")
    left.number_input(
        "Watchers",
        1,
        int(limits.WATCHERS.most),
        help="A place counts as watched while so many sensors see it.",
        **bound("watchers", scenario.watchers, lambda new: _set_watchers(visit, new)),
    )
    right.checkbox(
        "Heights",
        help="Measure distance in three dimensions. It needs targets.",
        **bound("heights", scenario.dimensions == 3, lambda on: _set_heights(visit, on)),
    )
    drain_controls(visit)


def _set_watchers(visit: Visit, watchers: int) -> None:
    visit.wants_real_sensors = True
    visit.adjust("Change the watchers", watchers=watchers)


def _set_heights(visit: Visit, are_on: bool) -> None:
    scenario = visit.scenario
    visit.wants_real_sensors = True
    if scenario.targets is None:
        raise InputError(NO_AREA_IN_SPACE)
    if are_on:
        visit.adjust("Switch heights on", target_heights=np.zeros(len(scenario.targets)))
    else:
        note = "The targets lost their heights. Undo brings them back."
        visit.edit("Switch heights off", replace(scenario, target_heights=None), [note])
