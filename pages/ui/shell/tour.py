"""The tour: the whole idea, a sentence or two a step, on the first sample and with the first settings."""

from dataclasses import dataclass
from functools import partial
from typing import NamedTuple

import streamlit as st

from pages.ui.session.controls import guarded
from pages.ui.session.state import Visit
from pages.ui.sites.site import Site
from pages.ui.text import plain
from snlp_core.files.stored.samples import FIRST_SAMPLE
from snlp_core.lessons.tour import FIRST_SETTINGS, STOPS
from snlp_core.model.settings import Settings

_SWITCHES = {name for stop in STOPS for name, _ in stop.focus}


class Left(NamedTuple):
    """What was open before the tour."""

    site: Site
    settings: Settings


@dataclass
class Tour:
    visit: Visit
    place: int | None = None
    left: Left | None = None
    """Set for as long as the tour shows its own example."""
    _last_stop: Site | None = None

    @property
    def is_on(self) -> bool:
        return self.place is not None

    def begin(self) -> None:
        if not self.is_on:
            sites = self.visit.library.sites
            site = self.visit.site
            self._last_stop = sites[max(sites)] if site.is_sample and sites else site
            self.go_to(0)

    def move_on(self, by: int) -> None:
        """Move by so many stops. By 0, or past the last stop, the tour ends."""
        if self.place is None:
            return
        if by and self.place + by < len(STOPS):
            self.go_to(max(self.place + by, 0))
        else:
            self._give_back()
            self.place = None

    def go_to(self, place: int) -> None:
        visit = self.visit
        stop = STOPS[place]
        if place == len(STOPS) - 1:
            self._give_back()
            own = self._last_stop and visit.library.sites.get(self._last_stop.id)
            visit.open(own or visit.library.add_blank())
        else:
            self.left = self.left or Left(visit.site, visit.settings)
            visit.open_sample(FIRST_SAMPLE)
            visit.settings = FIRST_SETTINGS
            visit.drop_focus(*_SWITCHES)
            visit.focus.update(stop.focus)
        visit.go(stop.page, stop.view)
        self.place = place

    def _give_back(self) -> None:
        """Open what was open before, unless the visitor has since chosen something other than the example."""
        if self.left is None:
            return
        visit = self.visit
        site, visit.settings = self.left
        self.left = None
        visit.drop_focus(*_SWITCHES)
        before = site if site.is_sample else visit.library.sites.get(site.id)
        if before is not None and visit.site.origin == FIRST_SAMPLE:
            visit.open(before)


def tour_button(tour: Tour) -> None:
    words = "The whole idea in about ten minutes. Arrow keys or a clicker move on."
    st.button("Take the tour", on_click=guarded(tour.begin), help=words, type="primary")


def tour_bar(tour: Tour) -> None:
    place = tour.place or 0
    stop = STOPS[place]
    is_last = place == len(STOPS) - 1
    has_strayed = tour.visit.page != stop.page
    with st.container(key="tour", horizontal=True, vertical_alignment="center"):
        words = "The tour waits on another page." if has_strayed else stop.words
        st.markdown(f"**{place + 1} of {len(STOPS)}.** {plain(words)}", width="stretch")
        if has_strayed:
            st.button("Go back to it", on_click=guarded(partial(tour.go_to, place)), type="primary")
        else:
            back, forward = (guarded(partial(_step_from, tour, place, by)) for by in (-1, 1))
            st.button("Back", f"tour_back_{place}", on_click=back, disabled=not place)
            st.button("Done" if is_last else "Next", f"tour_next_{place}", on_click=forward, type="primary")
        if not is_last:
            st.button("End tour", on_click=guarded(lambda: tour.move_on(0)), type="tertiary")


def _step_from(tour: Tour, place: int, by: int) -> None:
    """Move on, unless the tour has left that stop, as after the first half of a double click."""
    if tour.place == place:
        tour.move_on(by)
