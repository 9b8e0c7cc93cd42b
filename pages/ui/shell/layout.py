"""What every page begins with: a heading with its views, and room for a picture beside its notes."""

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from pages.ui.navigation import PAGES, neighbour, page_of
from pages.ui.session.controls import bound_picks, guarded
from pages.ui.session.state import Visit
from pages.ui.shell.frame import ensure_framed
from pages.ui.shell.site_line import site_line
from pages.ui.shell.storage_notices import storage_notices
from pages.ui.shell.tab import tab
from pages.ui.shell.tour import Tour, tour_bar, tour_button
from snlp_core.lessons.guides import ALGORITHM
from snlp_core.wording.quantities import of_cells

_ALWAYS_SQUARES = ("exercise", "slip")  # These views have instances of their own.


def open_page(key: str, heading: str) -> Visit:
    """Draw the heading and the notices, and return the visit. This is each page's first call."""
    ensure_framed()
    now = tab().visit
    tour = tab().tour
    cell = "square" if now.view in _ALWAYS_SQUARES or key == "beyond" else now.settings.tiling
    _heading(now, tour, of_cells(heading, cell))
    with st.container(key="notices"):
        storage_notices(tab().store)
        if tour.is_on:
            tour_bar(tour)
        site_line(now)
    if key in dict(ALGORITHM) and now.view != "timetable":
        _algorithm(key, cell)
    st.session_state["lead"] = st.container(key="lead")
    return now


def picture_and_notes(*, hands_on: bool = False) -> tuple[DeltaGenerator, DeltaGenerator]:
    """Return the two columns. A presentation hides the notes, unless the view is `hands_on`."""
    with st.container(key="body_hands_on" if hands_on else "body"):
        picture, notes = st.columns([7, 3], gap="medium")
    return picture, notes.container(key="notes")


def _heading(now: Visit, tour: Tour, heading: str) -> None:
    key = now.page
    views = now.offered_views
    if key == "covers":
        views = {view: of_cells(name, now.settings.tiling) for view, name in views.items()}
    with st.container(key="heading", horizontal=True, vertical_alignment="center"):
        st.subheader(heading, anchor=False, width="stretch")
        if len(views) > 1:
            choice = bound_picks(f"view_{key}", now.view, lambda new: now.go(key, new))
            st.segmented_control(
                "View",
                views,
                format_func=views.__getitem__,
                required=True,
                label_visibility="collapsed",
                wrap=True,
                **choice,
            )
        if key == "overview" and not (now.presenting or tour.is_on):
            tour_button(tour)
        if not tour.is_on:
            _page_links(key)
        if now.presenting:
            st.button("End", on_click=guarded(lambda: setattr(now, "presenting", False)), type="tertiary")


def _page_links(key: str) -> None:
    with st.container(key="page_links", horizontal=True, width="content"):  # They wrap as one.
        if previous := neighbour(key, -1):
            st.page_link(page_of(previous), label="‹ Previous", help=PAGES[previous])
        if following := neighbour(key, 1):
            st.page_link(page_of(following), label=f"Next: {PAGES[following]} ›")


def _algorithm(key: str, cell: str) -> None:
    steps = "".join(
        f"<li{' aria-current=step' if page == key else ''}><b>{number}</b> {of_cells(text, cell)}</li>"
        for number, (page, text) in enumerate(ALGORITHM, 1)
    )
    st.html(f'<ol class="algorithm" aria-label="Algorithm 4.3"><li>Algorithm 4.3</li>{steps}</ol>')
