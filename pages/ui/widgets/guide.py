"""What to notice, what to try, and why it works."""

from collections.abc import Callable

import streamlit as st

from pages.ui.session.state import visit
from pages.ui.text import plain


def guide(notice: str, attempt: str = "", why: str = "", control: Callable[[], None] = lambda: None) -> None:
    """Say what to notice and what to try. `why` is Markdown, with the user's words escaped already.

    A presentation drops the attempt, and keeps what `control` draws.
    """
    if visit().presenting:
        with st.session_state["lead"].container(horizontal=True, vertical_alignment="center"):
            st.markdown(plain(notice), width="stretch")
            control()
            _reason(why)
        return
    st.markdown(plain(notice))
    if attempt:
        st.markdown(f"**Try.** {plain(attempt)}")
    control()
    _reason(why)


def _reason(why: str) -> None:
    if why:
        st.popover("Why it works", width="content" if visit().presenting else "stretch").markdown(why)
