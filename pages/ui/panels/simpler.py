"""Compare: three shortcuts, each of which fails once the student takes it."""

import streamlit as st

from pages.ui.session.controls import bound, bound_picks, into_focus
from pages.ui.session.jobs import run_cached
from pages.ui.session.state import Visit
from pages.ui.shell.layout import picture_and_notes
from pages.ui.text import aside, plain
from pages.ui.widgets.guide import guide
from pages.ui.widgets.maps import stage
from snlp_core.views.scenes.failures import FAILURES


def simpler_view(visit: Visit) -> None:
    places = range(len(FAILURES))
    place = visit.chosen("failure", places, lambda: 0)
    failure = FAILURES[place]
    switch = f"shortcut_{place}"
    is_taken = bool(visit.focus.get(switch))
    shortcut = run_cached(("shortcut", place), failure.solved)
    picture, notes = picture_and_notes(hands_on=True)
    with notes:
        st.segmented_control(
            "Simplify",
            places,
            format_func=lambda index: FAILURES[index].name,
            required=True,
            width="stretch",
            **bound_picks("focus_failure", place, into_focus("failure")),
        )
        guide(failure.temptation)
        st.toggle(failure.switch, **bound(switch, is_taken, lambda on: visit.focus.update({switch: int(on)})))
        mark = shortcut.mark(is_taken)
        (st.success if mark.right else st.error)(plain(mark.why))
        if is_taken:
            st.markdown(plain(failure.moral))
        aside("A small instance of its own: the side bar plays no part.")
    with picture:
        stage(failure.scene(shortcut, is_taken), "shortcut_map")
