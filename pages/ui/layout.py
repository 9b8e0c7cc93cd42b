"""What every page has: the side bar, a heading with links, and room for a picture beside its notes."""

from pathlib import Path

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from pages.ui.controls import side_bar
from pages.ui.jobs import cancel_job
from pages.ui.navigation import PAGES, ensure_routed, neighbour, page_of
from pages.ui.state import Visit, bound, visit
from pages.ui.text import plain

_HERE = Path(__file__).parent
_STYLE = (_HERE / "layout.css").read_text(encoding="utf-8")
_ICON = (_HERE / "icon.svg").read_text(encoding="utf-8")


def open_page(key: str, heading: str, views: tuple[str, ...] = ()) -> tuple[Visit, str]:
    """Each page's first call. Returns the visit, and which of the page's views is chosen."""
    ensure_routed()
    st.set_page_config(f"{PAGES[key]} · SNLP Explorer", _ICON, "wide", initial_sidebar_state=250)
    now = visit()
    now.arriving, now.page = now.page != key, key
    asked = now.scenario.fingerprint, now.settings
    if st.session_state.get("asked") != asked:
        cancel_job()
        st.session_state["asked"] = asked
    st.html(f"<style>{_STYLE}</style>")
    with st.sidebar:
        st.markdown("**SNLP Explorer**")
        side_bar(now)
    view = _heading(now, key, heading, views)
    with st.container(key="floating"):
        st.session_state["progress_bar"] = st.empty()
        if now.error:
            st.error(plain(now.error))
            now.error = ""
    return now, view


def picture_and_notes() -> tuple[DeltaGenerator, DeltaGenerator]:
    with st.container(key="body"):
        picture, notes = st.columns([7, 3], gap="medium")
    return picture, notes.container(key="notes")


def _heading(now: Visit, key: str, heading: str, views: tuple[str, ...]) -> str:
    view = now.views[key] if now.views.get(key) in views else next(iter(views), "")
    with st.container(key="heading", horizontal=True, vertical_alignment="center"):
        st.subheader(heading, anchor=False, width="stretch")
        if views:
            choice = bound(f"view_{key}", view, lambda new: now.views.update({key: new}))
            st.segmented_control("View", views, required=True, label_visibility="collapsed", **choice)
        if previous := neighbour(key, -1):
            st.page_link(page_of(previous), label="‹ Previous", help=PAGES[previous])
        if following := neighbour(key, 1):
            st.page_link(page_of(following), label=f"Next: {PAGES[following]} ›")
    return view
