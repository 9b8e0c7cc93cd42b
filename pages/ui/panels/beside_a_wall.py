"""Snap: why Lemma 1 fails beside a wall."""

import numpy as np
import streamlit as st

from pages.ui.session.controls import focused
from pages.ui.session.jobs import run_cached
from pages.ui.session.state import Visit
from pages.ui.shell.layout import picture_and_notes
from pages.ui.text import aside, figures
from pages.ui.widgets.guide import guide
from pages.ui.widgets.maps import stage
from snlp_core.arrays import Points
from snlp_core.lessons.lemmas import LEMMA_1_FAILS
from snlp_core.lessons.one_sensor import DELTA, FIRST_PLACE, HEIGHT, WIDTH, nesting_at
from snlp_core.views.scenes.one_sensor_scenes import wall_scene
from snlp_core.wording.quantities import amount

_NAMES = ("wall_x", "wall_y")
_MOST = (WIDTH, HEIGHT)


def wall_view(visit: Visit) -> None:
    x, y = np.clip(list(map(visit.focus.get, _NAMES, FIRST_PLACE)), 0, _MOST).tolist()
    nesting = run_cached(("beside a wall", x, y), lambda _: nesting_at(x, y))

    def move(place: Points) -> None:
        visit.focus.update(zip(_NAMES, np.clip(place, 0, _MOST).round(2).tolist(), strict=True))

    picture, notes = picture_and_notes(hands_on=True)
    with picture:
        stage(wall_scene(nesting), "wall_map", on_pick=move)
    with notes:
        guide(
            "A small move swings a long shadow, and may cross the wall. No range makes up for that.",
            "Drag the sensor round the wall's end, and then far away from it.",
            LEMMA_1_FAILS,
        )
        for column, name, value, most in zip(st.columns(2), _NAMES, (x, y), _MOST, strict=True):
            column.number_input(name[-1], 0.0, most, step=0.1, **focused(name, value))
        figures(
            Not_seen=(
                f"{amount(100 * nesting.false, digits=2)}%",
                "Of the solved footprint. A schedule would leave gaps.",
            ),
            Not_counted=(
                f"{amount(100 * nesting.lost, digits=2)}%",
                "Of the true footprint. The optimum could fall.",
            ),
        )
        aside(f"This view has its own sensor, and δ = {DELTA:g}. Among walls, the algorithm takes δ = 0.")
