"""The list of the visitor's sites and the samples, and the button that forgets a site."""

import streamlit as st

from pages.ui.session.controls import bound_choice, guarded
from pages.ui.session.state import Visit
from pages.ui.text import plain
from pages.ui.widgets.relevant_controls import relevant_controls
from snlp_core.files.stored.samples import SAMPLES

_SAMPLE_KEYS = {name: key for key, name in SAMPLES.items()}


def open_name(visit: Visit) -> str:
    """Return the open site's name, as the list shows it."""
    site = visit.site
    return SAMPLES[site.origin] if site.is_sample and site.origin else visit.library.names()[site.id]


def site_list(visit: Visit) -> None:
    ids = {name: site_id for site_id, name in visit.library.names().items()}

    def choose(name: str) -> None:
        if name in _SAMPLE_KEYS:
            visit.open_sample(_SAMPLE_KEYS[name])
        elif site := visit.library.sites.get(ids.get(name, "")):
            visit.open(site)

    st.selectbox("Site", **bound_choice("scenario", [*ids, *_SAMPLE_KEYS], open_name(visit), choose))


def forget_button(visit: Visit) -> None:
    """Offer to forget the site. The keys follow it, so that a double click cannot forget the next."""
    site = visit.site
    if site.is_sample or "site" not in relevant_controls(visit):
        return

    def forget() -> None:
        visit.library.forget(site.id)
        visit.open(visit.site)

    with st.popover("Forget this site", type="tertiary", key=f"forget_{site.id}"):
        st.markdown(
            f"This removes **{plain(open_name(visit))}** from the browser. Files that you saved stay."
        )
        st.button("Forget it", key=f"forget_it_{site.id}", on_click=guarded(forget))
