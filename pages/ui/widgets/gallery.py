"""The samples, as cards."""

from functools import partial

import streamlit as st

from pages.ui.session.controls import guarded
from pages.ui.session.state import Visit
from pages.ui.widgets.maps import palette
from snlp_core.files.stored.samples import SAMPLES, load_sample
from snlp_core.views.charts.thumbnail import thumbnail


def gallery(visit: Visit) -> None:
    with st.container(key="gallery", horizontal=True):
        for key, name in SAMPLES.items():
            with st.container(border=True, key=f"card_{key}"):
                st.html(_picture(key, tuple(palette().items())))
                st.button(
                    name,
                    on_click=guarded(partial(visit.open_sample, key)),
                    width="stretch",
                    type="primary" if visit.site.is_sample and key == visit.site.origin else "secondary",
                )
                st.caption(load_sample(key).description)


@st.cache_data(max_entries=2 * len(SAMPLES), show_spinner=False)
def _picture(key: str, colours: tuple[tuple[str, str], ...]) -> str:
    return f'<img alt="" src="{thumbnail(load_sample(key), dict(colours))}">'
