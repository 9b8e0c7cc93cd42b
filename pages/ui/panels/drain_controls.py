"""Design: levels of range, and radio."""

from functools import partial
from typing import Any

import numpy as np
import streamlit as st

from pages.ui.session.controls import bound, guarded
from pages.ui.session.state import Visit
from pages.ui.text import plain
from snlp_core.model.levels import Levels, squared_drain
from snlp_core.model.radio import Radio, usual_figures
from snlp_core.views.scenes.draft import drawing_bounds
from snlp_core.wording.drains import levels_text
from snlp_core.wording.quantities import with_unit

_FIRST_LEVELS = Levels.squared([0.5, 0.75, 1])
_COSTS = {
    "send": "For each message that a sensor sends. Watching drains 1, or its level's drain.",
    "receive": "For each message that a sensor receives. Sinks pay nothing.",
    "amplifier": "On top of sending, for a hop of the full range. It falls with the square of the length.",
    "relay": "The drain of a sensor that is awake only to pass messages on.",
}


def drain_controls(visit: Visit) -> None:
    scenario = visit.scenario
    left, right = st.columns(2)
    left.checkbox(
        "Levels",
        help="A watching sensor picks a multiple of its range, and a wider one drains more.",
        **bound(
            "has_levels", bool(scenario.levels), lambda on: _edit(visit, levels=_FIRST_LEVELS if on else None)
        ),
    )
    right.checkbox(
        "Radio",
        help="Every watcher's messages must reach a sink, and each hop costs both ends.",
        **bound("has_radio", bool(scenario.radio), partial(_switch_radio, visit)),
    )
    if scenario.levels is not None:
        with left.popover("Set levels", width="stretch", key="level_panel"):
            _levels(visit, scenario.levels)
    if scenario.radio is not None:
        with right.popover("Set radio", width="stretch", key="radio_panel"):
            _radio(visit, scenario.radio)


def _edit(visit: Visit, **changes: Any) -> None:
    visit.wants_real_sensors = True
    visit.adjust(f"Change the {' and '.join(changes)}", **changes)


def _levels(visit: Visit, levels: Levels) -> None:
    st.text_input(
        "Range:drain, for each level",
        help="A range is a multiple of the sensor's own. Ranges alone get drains that go with their squares.",
        **bound("levels", levels_text(levels), lambda text: _edit(visit, levels=Levels.parse(text))),
    )
    ranges = [level.range for level in levels.given]
    st.button(
        "Drain by the square of the range",
        on_click=guarded(lambda: _edit(visit, levels=Levels.squared(ranges))),
        disabled=all(level.drain == squared_drain(level.range) for level in levels.given),
    )


def _switch_radio(visit: Visit, is_on: bool) -> None:
    """Switch the radio off, or on as it last was. The very first sink stands in the middle."""
    middle = np.reshape(drawing_bounds(visit.scenario), (2, 2)).mean(axis=0)
    radio = visit.site.version.set_aside.radio or Radio(middle, **usual_figures(visit.scenario.largest_range))
    _edit(visit, radio=radio if is_on else None)


def _radio(visit: Visit, radio: Radio) -> None:
    def figure(name: str) -> dict[str, Any]:
        def store(new: float) -> None:
            now = visit.scenario.radio or radio
            _edit(visit, radio=Radio(now.sinks, **now.figures | {name: new}))

        return {"format": "%g", **bound(f"radio_{name}", radio.figures[name], store)}

    label = plain(with_unit("Radio range", visit.scenario.length_unit))
    st.number_input(label, step=float(f"{radio.range / 10:.1g}"), **figure("range"))
    for column, (name, meaning) in zip(2 * list(st.columns(2)), _COSTS.items(), strict=True):
        column.number_input(name.capitalize(), step=0.01, help=meaning, **figure(name))
