"""Every run begins here: it hears the browser, settles which page is open, and draws what all pages share.

What is drawn here stays in the browser from page to page, so no key press or edit falls between two pages.
"""

import time
from contextvars import ContextVar
from pathlib import Path

import streamlit as st

from pages.ui.navigation import PAGES, page_of, route
from pages.ui.session.ahead import traffic
from pages.ui.session.controls import guarded
from pages.ui.session.jobs import POLL_SECONDS, cancel_job
from pages.ui.session.state import Visit, has_acted
from pages.ui.session.turns import turns
from pages.ui.shell.links import drop_outdated_link, follow_link, link_panel
from pages.ui.shell.tab import Tab, tab
from pages.ui.shell.trail import Trail
from pages.ui.text import plain, refuse
from pages.ui.widgets.lesson_file import forget_lesson_file
from pages.ui.widgets.maps import shell
from pages.ui.widgets.sidebar import side_bar
from pages.ui.widgets.site_list import forget_button
from snlp_core.errors import InputError

_HERE = Path(__file__).parent
_STYLE, _PRESENTING, _ICON = (
    (_HERE / name).read_text(encoding="utf-8") for name in ("layout.css", "presenting.css", "icon.svg")
)
_GREETING_SECONDS = 60
_is_framed = ContextVar("is_framed", default=False)


@turns.taken()
def run_app() -> None:
    page = route()
    now = tab()
    visit = now.visit
    traffic.note_run(now.inbox.token)
    requested = page.url_path or "overview"
    visit.page = visit.page or requested
    now.hear_greeting()
    # A client that gives no address is no browser, and has nothing stored.
    is_ready = now.inbox.is_greeted or not st.context.url
    if is_ready:
        follow_link(visit)
        now.hear_letters()
        drop_outdated_link(visit)
    _settle_page(visit, now.trail, requested)
    st.set_page_config(f"{PAGES[visit.page]} · SNLP Explorer", _ICON, "wide", initial_sidebar_state=250)
    st.html(f"<style>{_STYLE}{_PRESENTING if visit.presenting else ''}</style>")
    _floating_parts(now)
    if not is_ready:
        _wait_for_greeting()
    _cancel_outdated_job(visit)
    with st.sidebar:
        st.markdown("**SNLP Explorer**")
        side_bar(visit)
        _teaching_tools(visit)
        forget_button(visit)
    framing = _is_framed.set(True)
    try:
        page.run()
    except InputError as error:
        refuse(str(error))
    finally:
        _is_framed.reset(framing)


def ensure_framed() -> None:
    """Run the app round a page that was opened alone, as by a deep link on a cold server."""
    if not _is_framed.get():
        run_app()
        st.stop()


def _settle_page(visit: Visit, trail: Trail, requested: str) -> None:
    """Follow the browser to the page that it asks for, or lead it to the visit's."""
    page = trail.settle(visit.page, requested, has_acted=has_acted.get())
    has_acted.set(False)
    if page != requested:
        st.switch_page(page_of(page))
    elif page != visit.page:
        visit.go(page)
        visit.error = ""


def _floating_parts(now: Tab) -> None:
    visit = now.visit
    with st.container(key="floating"):
        st.session_state["unseen"] = st.container(key="unseen")
        with st.session_state["unseen"]:
            shell(now.orders(), now.receive)
            now.trail.is_leading = False
            # It lets whatever drives the browser tell that the server has answered.
            runs = st.session_state["runs"] = st.session_state.get("runs", 0) + 1
            st.html(f'<span data-run="{now.inbox.token} {runs}"></span>')
        st.session_state["progress_bar"] = st.empty()
        if visit.error:
            with st.container(key="refusal", horizontal=True, vertical_alignment="center"):
                st.error(plain(visit.error))
                st.button("OK", on_click=guarded(lambda: None))


def _wait_for_greeting() -> None:
    """Show no site before the browser has said which one is open. Its answer begins the next run.

    While this run lasts, a tab that outlived its server keeps its page.
    """
    turns.give_up()
    began = time.monotonic()
    while time.monotonic() - began < _GREETING_SECONDS:
        time.sleep(POLL_SECONDS)
        st.session_state.get("tab")  # A look at the state is where the next run can interrupt this one.
    refuse("This browser has not said which sites it keeps. Check the connection, and reload the page.")


def _cancel_outdated_job(visit: Visit) -> None:
    asked = visit.scenario.fingerprint, visit.settings
    if st.session_state.get("asked") != asked:
        cancel_job()
        st.session_state["asked"] = asked


def _teaching_tools(visit: Visit) -> None:
    with st.container(key="teaching_tools", horizontal=True):
        panel = st.popover("Link", key="link_panel", on_change="rerun", width="stretch")
        if panel.open:
            with panel:
                link_panel(visit)
        else:
            forget_lesson_file()
        keys = "Large type and no controls. Arrow keys or a clicker move on, and Escape ends it."
        present = guarded(lambda: setattr(visit, "presenting", True))
        st.button("Present", on_click=present, help=keys, width="stretch")
