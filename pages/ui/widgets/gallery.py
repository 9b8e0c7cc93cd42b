"""The samples, as cards."""

from functools import partial

import streamlit as st

from pages.ui.session.controls import guarded
from pages.ui.session.state import Visit
from pages.ui.widgets.maps import palette
from snlp_core.files.stored.samples import SAMPLES, load_sample
from snlp_core.views.charts.thumbnail import thumbnail

_SHOWN_AT_FIRST = 10


def gallery(visit: Visit) -> None:
    keys = list(SAMPLES)
    _cards(visit, keys[:_SHOWN_AT_FIRST], "gallery")
    with st.expander("More samples"):
        _cards(visit, keys[_SHOWN_AT_FIRST:], "gallery_more")


def _cards(visit: Visit, keys: list[str], name: str) -> None:
    with st.container(key=name, horizontal=True):
        for key in keys:
            with st.container(border=True, key=f"card_{key}"):
                st.html(_picture(key, tuple(palette().items())))
                st.button(
                    SAMPLES[key],
                    on_click=guarded(partial(visit.open_sample, key)),
                    width="stretch",
                    type="primary" if visit.site.is_sample and key == visit.site.origin else "secondary",
                )
                st.caption(load_sample(key).description)


@st.cache_data(max_entries=2 * len(SAMPLES), show_spinner=False)
def _picture(key: str, colours: tuple[tuple[str, str], ...]) -> str:
    return f'<img alt="" src="{thumbnail(load_sample(key), dict(colours))}">'
