"""What the user must know of the browser's storage, for as long as it is true."""

from functools import partial

import streamlit as st

from pages.ui.session.controls import guarded
from pages.ui.sites.browser_store import BrowserStore, Unreadable
from pages.ui.text import plain
from pages.ui.widgets.downloads import download
from snlp_core.files.stored.scenario_file import scenario_text


def storage_notices(store: BrowserStore) -> None:
    _warn_of_refused(store)
    if store.unreadable:
        _tell_of_unreadable(store, store.unreadable[0])


def _warn_of_refused(store: BrowserStore) -> None:
    names = {site_id: name for site_id, name in store.library.names().items() if site_id in store.refused}
    if not names:
        return
    with st.container(key="notice_unstored", horizontal=True, vertical_alignment="center"):
        st.warning("This browser's storage is full or blocked, so a reload would lose your changes.")
        for site_id, name in names.items():
            scenario = store.library.sites[site_id].version.scenario
            with st.container(width="content"):
                download(plain(f"Save {name} as a file"), "scenario.json", partial(scenario_text, scenario))


def _tell_of_unreadable(store: BrowserStore, entry: Unreadable) -> None:
    with st.container(key="notice_unreadable", horizontal=True, vertical_alignment="center"):
        st.warning(plain(entry.reason))
        with st.container(width="content"):
            download("Save its text", "site.txt", lambda: entry.text)
        st.button("Forget it", f"forget_{entry.id}", on_click=guarded(lambda: store.forget_unreadable(entry)))
        st.button("Leave it", on_click=guarded(lambda: store.leave_unreadable(entry)))
