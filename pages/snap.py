"""Snap: steps 1 and 2 of Algorithm 4.3."""

import streamlit as st

from pages.ui.panels.beside_a_wall import wall_view
from pages.ui.session.controls import focused_choice
from pages.ui.session.current_study import paper_stages, show_caveats
from pages.ui.session.jobs import run_cached
from pages.ui.shell.layout import open_page, picture_and_notes
from pages.ui.text import aside, figures, plain, say
from pages.ui.widgets.guide import guide
from pages.ui.widgets.maps import nearest, stage
from snlp_core.lessons import guides
from snlp_core.views.scenes.snap_scene import dial_snappings, snap_scene, telling_sensor

visit = open_page("snap", guides.HEADINGS["snap"])
if visit.view == "wall":
    wall_view(visit)
    st.stop()
found, stages = paper_stages(visit)
scenario = found.scenario
snapping = stages.snapping
sensors = range(len(scenario.ids))
sensor = visit.chosen("sensor", sensors, lambda: telling_sensor(scenario, snapping))

on_the_dial = run_cached(("dial", scenario.fingerprint), lambda _: dial_snappings(scenario))

picture, notes = picture_and_notes()
with picture:
    stage(
        {**snap_scene(scenario, snapping, sensor, on_the_dial), "plays": not visit.is_at_linked_step},
        "snap_map",
        on_pick=lambda place: visit.focus.update(sensor=nearest(snapping.places, place)),
        on_delta=lambda delta: visit.change(delta=delta),
    )
with notes:
    guide(*guides.snap_guide(found, stages, plain))
    for note in guides.grid_notes(scenario, snapping):
        aside(note)
    figures(**guides.grid_figures(scenario, snapping))
    st.selectbox(
        "Sensor (or click one)",
        format_func=scenario.ids.__getitem__,
        **focused_choice("sensor", sensors, sensor),
    )
    for note in guides.move_notes(scenario, snapping, sensor):
        say(note)
    show_caveats(visit, found)
