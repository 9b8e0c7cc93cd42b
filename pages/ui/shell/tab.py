"""One browser tab's exchange with its visit: its greeting, its letters, and what it is told."""

from contextlib import suppress
from dataclasses import dataclass, field
from functools import partial

import streamlit as st

from pages.ui.navigation import linked_view, next_slide
from pages.ui.session.inbox import Inbox, inbox
from pages.ui.session.state import Visit, has_acted, visit
from pages.ui.shell.tour import Tour
from pages.ui.shell.trail import Trail
from pages.ui.sites.browser_store import BrowserStore
from pages.ui.sites.editing import carry_out
from pages.ui.sites.site import Site
from snlp_core.errors import InputError
from snlp_core.files.stored.lesson import Lesson, lesson_text, read_lesson
from snlp_core.files.stored.samples import FIRST_SAMPLE, load_sample
from snlp_core.lessons.tour import STOPS
from snlp_core.methods.registry import checked
from snlp_core.views.scenes.messages import (
    Bookmark,
    Greeting,
    Letter,
    Mail,
    ShellOrders,
    SiteLetter,
    StorageNews,
)

_TOUR_STOP = "tour"  # in a bookmark's focus


@dataclass
class Tab:
    visit: Visit
    inbox: Inbox
    trail: Trail = field(default_factory=Trail)
    tour: Tour = field(init=False)
    store: BrowserStore = field(init=False)

    def __post_init__(self) -> None:
        self.tour = Tour(self.visit)
        self.store = BrowserStore(self.visit.library)

    def receive(self, mail: Mail) -> None:
        has_acted.set(True)
        self.inbox.receive(mail)

    def hear_greeting(self) -> None:
        """Take in what the browser stores, if it has just said so, and return to where its user was."""
        if (greeting := self.inbox.take_greeting()) is None:
            return
        self.store.hear(greeting["news"])
        if not self._follow_bookmarks(greeting) and (sites := self.visit.library.sites):
            self.visit.open(sites[max(sites)])

    def hear_letters(self) -> None:
        for letter in self.inbox.take_letters():
            if letter["name"] == "news":  # It is not the visitor's doing, and so clears no error.
                self._hear_news(letter["value"])
            else:
                self.visit.attempt(partial(self._deliver, letter))

    def orders(self) -> ShellOrders:
        is_greeted = self.inbox.is_greeted
        return {
            "widget": "shell",
            "visit": self.inbox.token,
            "heard": self.inbox.heard,
            "holdings": self.store.holdings() if is_greeted else None,
            "bookmark": self._bookmark() if is_greeted else None,
            "presenting": self.visit.presenting,
            "touring": self.tour.is_on,
        }

    def _deliver(self, letter: Letter) -> None:
        if letter["name"] == "edit":
            self._hear_edit(letter["value"])
        elif letter["name"] == "turn":
            self._turn(int(letter["value"]["by"]))
        elif handler := self.inbox.handler_for(self.visit.slide, letter):
            handler(letter["value"])

    def _hear_edit(self, letter: SiteLetter) -> None:
        before = self.visit.scenario
        notes = carry_out(self.visit.library, letter)
        if letter["site"] == self.visit.site.id:
            self.visit.after_change(before, notes)

    def _hear_news(self, news: StorageNews) -> None:
        visit = self.visit
        before = visit.site
        self.store.hear(news)
        if before.id in news["forgotten"]:
            visit.open(visit.site)
        elif before.version is not visit.site.version:
            visit.after_change(before.version.scenario)

    def _turn(self, by: int) -> None:
        visit = self.visit
        if self.tour.is_on and (by or not visit.presenting):
            self.tour.move_on(by)
        elif not by:
            visit.presenting = False
        elif visit.presenting:
            slide = next_slide(visit.page, visit.view, by, visit.hidden_views)
            if slide != (visit.page, visit.view):
                visit.go(*slide)
                visit.drop_focus("shift")

    def _bookmark(self) -> Bookmark:
        """Return where the visitor is, as a lesson on a sample, which is short.

        During the tour it holds the tour's stop, and what the tour will give back.
        """
        visit = self.visit
        site, settings = self.tour.left or (visit.site, visit.settings)
        sample = site.origin if site.is_sample and site.origin else FIRST_SAMPLE
        focus = visit.focus if self.tour.place is None else {_TOUR_STOP: float(self.tour.place)}
        lesson = Lesson(
            load_sample(sample), settings, sample, visit.page, visit.view, focus, visit.presenting
        )
        return {"own": "" if site.is_sample else site.id, "lesson": lesson_text(lesson)}

    def _follow_bookmarks(self, greeting: Greeting) -> bool:
        """Open the first bookmark that can be read, and return whether that led anywhere."""
        for bookmark in greeting["bookmarks"]:
            with suppress(InputError):
                lesson = read_lesson(bookmark["lesson"], "The bookmark")
                self._follow_bookmark(bookmark["own"], lesson, is_own=greeting["isOwnBookmark"])
                return not bookmark["own"] or bookmark["own"] in self.visit.library.sites
        return False

    def _follow_bookmark(self, site_id: str, lesson: Lesson, *, is_own: bool) -> None:
        """Open the bookmark's site and settings. A tab's own also brings back the view and the step."""
        visit = self.visit
        focus = dict(lesson.focus)
        if not focus.pop("open", 1):
            return  # An earlier release says so of a visitor who was looking at some sample.
        visit.settings = checked(lesson.settings)
        if site_id and site_id not in visit.library.sites:
            return
        visit.open(visit.library.sites[site_id] if site_id else Site.sample(lesson.sample or FIRST_SAMPLE))
        if not is_own or lesson.page != visit.page:
            return
        visit.views[lesson.page], implied = linked_view(lesson.page, lesson.view)
        focus |= implied
        visit.presenting = lesson.presenting
        stop = int(focus.pop(_TOUR_STOP, -1))
        # A visitor who had strayed from the tour stays where they went.
        if stop in range(len(STOPS)) and STOPS[stop].page == lesson.page:
            self.tour.begin()
            self.tour.go_to(stop)
        visit.focus.update(focus)


def tab() -> Tab:
    if "tab" not in st.session_state:
        st.session_state["tab"] = Tab(visit(), inbox())
    return st.session_state["tab"]
