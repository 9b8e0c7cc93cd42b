"""Downloads. Each file is made only when its button is pressed."""

import mimetypes
from collections.abc import Callable

import streamlit as st

from snlp_core.files.result_file import result_text
from snlp_core.files.spreadsheet import timetable_csv
from snlp_core.study import Study


def download(label: str, name: str, make: Callable[[], str | bytes]) -> None:
    kind = mimetypes.guess_type(name)[0] or "application/octet-stream"
    st.download_button(label, make, name, kind, on_click="ignore", width="stretch")


def result_downloads(found: Study) -> None:
    with st.container(horizontal=True):
        download("Result JSON", "result.json", lambda: result_text(found.result))
        download(
            "Timetable CSV", "timetable.csv", lambda: timetable_csv(found.result, found.scenario.time_unit)
        )
