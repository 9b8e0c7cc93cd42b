"""Partitions: step 3 of Algorithm 4.3."""

import streamlit as st

from pages.ui.controls import SMALL_K
from pages.ui.layout import open_page, picture_and_notes
from pages.ui.maps import chart, nearest, palette, stage
from pages.ui.solving import paper_stages, show_caveats
from pages.ui.state import bound, focused
from pages.ui.text import aside
from snlp_core.paper.partition import EXTRA_USES
from snlp_core.views.load_chart import load_chart
from snlp_core.views.partition_scene import busiest_sensor, partition_scene, telling_shift
from snlp_core.words import amount

visit, view = open_page("partitions", "Cut the plane into squares, k ways")
found, stages = paper_stages(visit)
scenario, snapping, k = found.scenario, stages.snapping, stages.k
sensors = range(len(scenario.ids))
shift = visit.chosen("shift", range(k), lambda: telling_shift(stages))
sensor = visit.chosen("sensor", sensors, lambda: busiest_sensor(stages))
site = int(snapping.site_of[sensor])

picture, notes = picture_and_notes()
with picture:
    snapped = snapping.frame.outward(snapping.sites[snapping.site_of])
    stage(
        partition_scene(scenario, stages, shift, site),
        "partition_map",
        on_pick=lambda place: visit.focus.update(sensor=nearest(snapped, place)),
        on_frame=lambda frame: visit.focus.update(shift=frame),
    )
with notes:
    small = bound(
        "small_squares", visit.settings.k is not None, lambda on: visit.change(k=SMALL_K if on else None)
    )
    st.toggle("Small squares", help=f"Sets k = {SMALL_K} by hand. The paper's own k is at least 10.", **small)
    cutting = sum(len(shifts) for shifts, squares in stages.partitions if len(squares) > 1)
    width = amount(k * scenario.range, scenario.length_unit)
    aside(f"Squares are k = {k} ranges wide ({width}). {cutting} of the {k} shifts make a cut here.")
    st.selectbox(
        "Sensor (or click one)", sensors, format_func=scenario.ids.__getitem__, **focused("sensor", sensor)
    )
    uses = stages.uses_of(site)
    chart(load_chart(uses, palette()), "load_chart")
    st.markdown(
        f"Over all shifts it serves **{uses.sum()}** squares. "
        f"The bound is k + {EXTRA_USES} = {k + EXTRA_USES}."
    )
    show_caveats(visit, found)
