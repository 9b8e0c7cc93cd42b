"""The button that makes the offline lesson, for the open site and settings."""

from functools import partial

import streamlit as st

from pages.ui.session.jobs import cancel_job, run_cached
from pages.ui.session.state import Visit
from pages.ui.session.warm_up import spares
from pages.ui.text import plain
from pages.ui.widgets.downloads import download
from snlp_core.errors import InputError
from snlp_core.runtime.budget import Budget
from snlp_core.views.lesson.page import lesson_html
from snlp_core.views.lesson.runs import check_lesson

_ASKED = "lesson_file_asked"
_IS_MAKING = "lesson_file_is_making"
_WHAT_IT_IS = "One HTML file with the tour, the stages and exercises. It needs no server and no network."
_STOPPED = "The offline lesson was stopped. Make it again under Link, and keep that panel open."


def lesson_file_button(visit: Visit) -> None:
    """Draw the button. Once it is pressed, wait for the file behind a progress bar, and offer it."""
    scenario = visit.scenario
    settings = visit.settings
    picture = scenario.backdrop and scenario.backdrop.picture.digest
    key = "lesson file", hash(visit.site.text), picture, settings

    def work(budget: Budget) -> str:
        return spares.run(partial(lesson_html, scenario, settings), budget, len(scenario.ids))

    place = st.empty()
    if st.session_state.get(_ASKED) != key:
        forget_lesson_file()
        ask = partial(st.session_state.update, {_ASKED: key})
        place.button("Make an offline lesson", on_click=ask, help=_WHAT_IT_IS)
        return
    try:
        check_lesson(scenario, settings)
        place.button("Making it: keep this panel open …", disabled=True)
        st.session_state[_IS_MAKING] = True
        page = run_cached(key, work, kind="series", may_fail=True)
    except InputError as error:
        st.session_state[_IS_MAKING] = False
        place.warning(plain(str(error)))
        forget_lesson_file()
        return
    st.session_state[_IS_MAKING] = False
    with place:
        download(f"Save lesson.html ({len(page) / 1e6:.1f} MB)", "lesson.html", lambda: page)


def forget_lesson_file() -> None:
    """Make no file until the button is pressed again. If one is being made, stop it and say so."""
    if st.session_state.pop(_IS_MAKING, False):
        cancel_job()
        st.toast(_STOPPED, duration="long")
    st.session_state.pop(_ASKED, None)
