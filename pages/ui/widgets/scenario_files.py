"""Design: open and save a scenario file, and name the site and its units."""

import streamlit as st

from pages.ui.session.controls import bound, guarded, widget_value
from pages.ui.session.state import Visit
from pages.ui.widgets.downloads import download
from pages.ui.widgets.file_choices import with_controls
from snlp_core.errors import InputError
from snlp_core.files.exports.map_export import map_geojson
from snlp_core.files.step1_source.source import Source
from snlp_core.files.stored.scenario_file import read_scenario, scenario_text


def file_controls(visit: Visit) -> None:
    scenario = visit.scenario

    def open_upload() -> None:
        if (upload := widget_value("open_scenario")) is not None:
            try:
                opened, notes = read_scenario(Source(upload.name, upload.getvalue()))
            except InputError as error:
                raise InputError(with_controls(error)) from error
            visit.add_site(opened, notes)

    st.file_uploader("Open a scenario file", key="open_scenario", on_change=guarded(open_upload))
    with st.container(horizontal=True):
        download("Save scenario", "scenario.json", lambda: scenario_text(scenario))
        download("GeoJSON map", "map.geojson", lambda: map_geojson(scenario))
    if scenario.backdrop is not None:
        st.caption("The scenario file holds the backdrop. GeoJSON cannot.")


def name_controls(visit: Visit) -> None:
    scenario = visit.scenario
    st.text_input(
        "Name of the site",
        max_chars=200,
        **bound("name", scenario.name, lambda new: visit.adjust("Rename the site", name=new)),
    )
    left, right = st.columns(2)
    length = bound(
        "length_unit",
        scenario.length_unit,
        lambda new: visit.adjust("Name the unit", length_unit=new.strip()),
    )
    left.text_input(
        "Unit of length", max_chars=40, placeholder="m", disabled=scenario.projection is not None, **length
    )
    time = bound(
        "time_unit", scenario.time_unit, lambda new: visit.adjust("Name the unit", time_unit=new.strip())
    )
    right.text_input("Unit of time", max_chars=40, placeholder="hours", **time)
    st.caption("A battery of 10 lasts 10 units of time. Naming a unit converts nothing.")
