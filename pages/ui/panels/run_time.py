"""Trade-offs: run time against the number of sensors, measured on the spot."""

from collections.abc import Iterator, Sequence

import streamlit as st

from pages.ui.session.series import Series
from pages.ui.session.state import Visit
from pages.ui.shell.layout import picture_and_notes
from pages.ui.text import aside, say
from pages.ui.widgets.downloads import download
from pages.ui.widgets.guide import guide
from pages.ui.widgets.maps import big_chart, palette
from snlp_core.analysis.sweep import TIMING_SETTINGS, RunTime, time_on_a_strip
from snlp_core.files.exports.spreadsheet import csv_text
from snlp_core.runtime.budget import Budget
from snlp_core.views.charts.sweep_charts import against_sensors
from snlp_core.wording.tradeoffs import growth_note

_RUNS = [(method, sensors) for sensors in range(2000, 10_001, 2000) for method in ("paper", "exact")]


def timing_view(visit: Visit) -> None:
    attempts: list[None] = st.session_state.setdefault("timing_attempts", [])
    series = Series("timing", len(attempts), _RUNS, _measure, shared=False)
    picture, notes = picture_and_notes()
    with picture:
        big_chart(against_sensors(series.values, palette()), "timing_chart")
    with notes:
        guide(
            "Twice the sensors make twice the squares, each of the same size. "
            "So Theorem 1 promises a time that grows at most in proportion: the dotted lines.",
            "Compare the exact solver. It is faster on these easy fields, but nothing guarantees that.",
        )
        if growth := growth_note(series.values):
            say(growth)
        aside(
            "Processor time, measured just now on one core. "
            "The scenario is one random field of 2,000 sensors, "
            f"repeated in a row, at ε = {TIMING_SETTINGS.epsilon:g} and δ = {TIMING_SETTINGS.delta:g}."
        )
        series.controls("runs")
        with st.container(horizontal=True):
            st.button(
                "Measure again",
                on_click=lambda: attempts.append(None),
                width="stretch",
            )
            download("Timings CSV", "timings.csv", lambda: csv_text(RunTime._fields, series.values))
        series.keep_filling()


def _measure(runs: Sequence[tuple[str, int]], budget: Budget) -> Iterator[RunTime]:
    return (time_on_a_strip(method, sensors, budget.renewed(None)) for method, sensors in runs)
