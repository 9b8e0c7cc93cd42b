"""Partitions: the k shifts over the user's scenario, and over one sensor that tests the proof."""

from functools import partial

import numpy as np
import streamlit as st

from pages.ui.session.controls import focused, focused_choice
from pages.ui.session.current_study import paper_stages, show_caveats
from pages.ui.session.jobs import run_cached
from pages.ui.session.state import Visit
from pages.ui.shell.layout import picture_and_notes
from pages.ui.text import aside, figures, say
from pages.ui.widgets.guide import guide
from pages.ui.widgets.maps import nearest, stage
from snlp_core.arrays import Points
from snlp_core.files.stored.samples import FIRST_SAMPLE
from snlp_core.lessons import guides
from snlp_core.lessons.one_sensor import FARTHEST, NEAREST, K, lone_sensor
from snlp_core.paper.stages import Stages
from snlp_core.views.scenes.one_sensor_scenes import slip_scene
from snlp_core.views.scenes.partition_scene import (
    busiest_sensor,
    first_shift,
    partition_scene,
)
from snlp_core.wording.quantities import count


def chosen_shift(visit: Visit, stages: Stages) -> int:
    is_example = visit.site.origin == FIRST_SAMPLE
    return visit.chosen("shift", range(stages.k), lambda: first_shift(stages, is_example=is_example))


def shifts_view(visit: Visit) -> None:
    found, stages = paper_stages(visit)
    scenario = found.scenario
    snapping = stages.snapping
    sensors = range(len(scenario.ids))
    shift = chosen_shift(visit, stages)
    theorems_k = stages.tiling.k_for(visit.settings.epsilon)
    sensor = visit.chosen("sensor", sensors, lambda: busiest_sensor(stages))
    grid_point = int(snapping.grid_point_of[sensor])

    picture, notes = picture_and_notes()
    with picture:
        scene = partition_scene(scenario, stages, shift, grid_point, theorems_k)
        scene["plays"] = "shift" not in visit.focus and not visit.is_at_linked_step
        stage(
            scene,
            "partition_map",
            on_pick=lambda place: visit.focus.update(sensor=nearest(snapping.places, place)),
            on_frame=lambda frame: visit.focus.update(shift=frame),
        )
    with notes:
        guide(*guides.shifts_guide(found, stages))
        aside(guides.cuts_note(scenario, stages))
        if not scenario.has_plain_sensors:
            say(guides.REAL_SENSORS_NOTE)
        if wider := guides.theorems_k_note(stages, visit.settings.epsilon):
            aside(wider)
        st.selectbox(
            "Sensor (or click one)",
            format_func=scenario.ids.__getitem__,
            **focused_choice("sensor", sensors, sensor),
        )
        st.markdown(guides.load_note(stages, grid_point))
        show_caveats(visit, found)


def slip_view(visit: Visit) -> None:
    x, y = np.clip([visit.focus.get("x", 5.5), visit.focus.get("y", 5.5)], NEAREST, FARTHEST).tolist()
    delta = visit.settings.delta
    scenario, stages = run_cached(("lone sensor", x, y, delta), partial(lone_sensor, x, y, delta))

    def move(place: Points) -> None:
        visit.focus.update(zip("xy", np.clip(place, NEAREST, FARTHEST).round(2).tolist(), strict=True))

    picture, notes = picture_and_notes(hands_on=True)
    with picture:
        stage(slip_scene(scenario, stages), "slip_map", on_pick=move)
    with notes:
        guide(
            "The proof of Lemma 2 says that a sensor is shared in at most two shifts, "
            "for k + 6 squares in all. "
            "That count is too low, but the theorem survives it.",
            "Drag the sensor off the diagonal, and then onto a crossing on it.",
        )
        for column, axis, value in zip(st.columns(2), "xy", (x, y), strict=True):
            column.number_input(axis, NEAREST, FARTHEST, step=0.5, **focused(axis, value))
        uses = stages.uses_of(0)
        figures(Shared_in=count(int((uses > 1).sum()), "shift"), Squares_in_all=f"k + {uses.sum() - K}")
        aside(
            "At radius 1 it can be four shifts, though still k + 6 squares. At the algorithm's radius, "
            "1 + δ/2, it "
            "can be six shifts, or k + 9 squares. The paper's k ≥ 10/ε has room for that: "
            "(1 − ε)(k + 9)/k ≤ 1."
        )
        aside(
            f"This view has its own sensor, and the paper's squares with k = {K}. "
            f"It takes the app's δ, now {delta:g}."
        )
