"""The line under the heading: the site's name, its Undo and Redo, and the one click to small squares."""

from functools import partial

import streamlit as st

from pages.ui.session.controls import guarded
from pages.ui.session.state import Visit
from pages.ui.text import aside, plain
from pages.ui.widgets.relevant_controls import relevant_controls
from pages.ui.widgets.site_list import open_name
from snlp_core.lessons.guides import SMALLER_SQUARES
from snlp_core.lessons.tour import SMALL_K
from snlp_core.paper.tilings import TILINGS
from snlp_core.wording.quantities import of_cells

_SHOW_SQUARES = (
    "partitions/shifts",
    "covers/squares",
    "covers/covers",
    "covers/faces",
    "covers/rounds",
    "beyond/hexagons",
)
# A presentation has no side bar, so only these pages can change the site.
_CHANGE_THE_SITE = ("overview", "plan", "compare")


def site_line(visit: Visit) -> None:
    site = visit.site
    offers_small_squares = _has_large_squares(visit) and not visit.presenting
    offers_history = bool(site.past or site.future) and _offers_history(visit)
    if not (offers_history or offers_small_squares):
        return
    with st.container(key="site_line", horizontal=True, vertical_alignment="center"):
        aside(open_name(visit))
        for word, steps, direction in (("Undo", site.past, -1), ("Redo", site.future, 1)):
            if steps and offers_history:
                travel = guarded(partial(visit.travel, direction))
                st.button(plain(f"{word}: {steps[0].label}"), word.lower(), on_click=travel, type="tertiary")
        if offers_small_squares:
            st.button(
                of_cells(SMALLER_SQUARES, visit.settings.tiling),
                help=f"This sets k = {SMALL_K} by hand.",
                on_click=guarded(lambda: visit.change(k=SMALL_K)),
                type="tertiary",
            )


def _offers_history(visit: Visit) -> bool:
    """Whether the line shows Undo and Redo. The editor has its own buttons for the same history."""
    if visit.presenting and visit.page not in _CHANGE_THE_SITE:
        return False
    return "site" in relevant_controls(visit) and visit.slide != "design/draw"


def _has_large_squares(visit: Visit) -> bool:
    shows_squares = visit.slide in _SHOW_SQUARES or (
        visit.slide == "schedule/play" and visit.settings.method == "paper"
    )
    k = visit.settings.k or TILINGS[visit.settings.tiling].k_for(visit.settings.epsilon)
    return shows_squares and k > SMALL_K
