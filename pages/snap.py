"""Snap: steps 1 and 2 of Algorithm 4.3."""

import math

import streamlit as st

from pages.ui.panels.beside_a_wall import wall_view
from pages.ui.session.controls import focused_choice
from pages.ui.session.current_study import paper_stages, show_caveats
from pages.ui.session.jobs import run_cached
from pages.ui.shell.layout import open_page, picture_and_notes
from pages.ui.text import aside, figures, plain, say
from pages.ui.widgets.guide import guide
from pages.ui.widgets.maps import nearest, stage
from snlp_core.lessons.lemmas import lemma_1
from snlp_core.views.scenes.snap_scene import dial_snappings, snap_scene, telling_sensor
from snlp_core.wording.quantities import amount, count

visit = open_page("snap", "Snap every sensor to a grid")
if visit.view == "wall":
    wall_view(visit)
    st.stop()
found, stages = paper_stages(visit)
scenario = found.scenario
snapping = stages.snapping
unit = found.scenario.length_unit
sensors = range(len(scenario.ids))
sensor = visit.chosen("sensor", sensors, lambda: telling_sensor(scenario, snapping))

on_the_dial = run_cached(("dial", scenario.fingerprint), lambda _: dial_snappings(scenario), is_light=True)

picture, notes = picture_and_notes()
with picture:
    stage(
        {**snap_scene(scenario, snapping, sensor, on_the_dial), "plays": not visit.is_at_linked_step},
        "snap_map",
        on_pick=lambda place: visit.focus.update(sensor=nearest(snapping.places, place)),
        on_delta=lambda delta: visit.change(delta=delta),
    )
with notes:
    notice, attempt = (
        "With δ = 0 there is no grid. Nothing moves, and the three discs are one.",
        "Drag δ under the map, and watch the grid grow coarse.",
    )
    if scenario.has_blind_sides:
        notice, attempt = (
            "Among walls and camera views there is no grid, and nothing moves.",
            "See why, under Beside a wall.",
        )
    elif snapping.grid:
        alike = "Sensors" if scenario.has_plain_sensors else "Alike sensors"
        merging = f"{alike} that land on one grid point merge, and add up their batteries."
        if scenario.watchers > 1:
            merging = "Sensors move onto the grid. None merge, since as one they could not watch twice."
        notice = f"{merging} That costs a little range, and no lifetime."
    guide(
        notice,
        attempt,
        lemma_1(found, stages, plain),
    )
    if snapping.grid and scenario.targets is not None:
        aside("Targets snap too, so the grid is half as wide: δ/4.")
    if snapping.grid and scenario.levels is not None:
        aside("The grid goes by the narrowest level. The discs show the widest.")
    elif snapping.grid and "ranges" in scenario.features:
        aside("The grid goes by the shortest range.")
    figures(
        Grid_width=amount(snapping.grid * snapping.frame.unit, unit) if snapping.grid else "none",
        Distinct_places=(
            f"{len(snapping.grid_points):,} of {len(sensors):,}",
            "Sensors on one grid point merge.",
        ),
    )
    st.selectbox(
        "Sensor (or click one)",
        format_func=scenario.ids.__getitem__,
        **focused_choice("sensor", sensors, sensor),
    )
    grid_point = snapping.grid_point_of[sensor]
    move = math.dist(scenario.positions[sensor], snapping.places[sensor])
    if snapping.grid:
        room = amount((snapping.radius - 1) * scenario.reaches[sensor], unit)
        say(f"It moves {amount(move, unit)}. Each disc is {room} wider than the last, so the three nest.")
    if others := int((snapping.grid_point_of == grid_point).sum()) - 1:
        pooled = amount(snapping.batteries[grid_point], scenario.time_unit)
        say(f"It merges with {count(others, 'other')}. They take turns, and last {pooled} in all.")
    show_caveats(visit, found)
