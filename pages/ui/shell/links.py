"""A lesson in a link. The server stores nothing."""

from dataclasses import asdict, replace
from datetime import timedelta
from typing import Any
from urllib.parse import urlsplit

import streamlit as st

from pages.ui.navigation import PAGES, linked_view
from pages.ui.session.state import Visit
from pages.ui.sites.site import Site
from pages.ui.sites.version import FIRST_START, LAST_START, Timing, Version, round_slot
from pages.ui.text import aside, plain
from pages.ui.widgets.downloads import download
from pages.ui.widgets.lesson_file import lesson_file_button
from snlp_core import limits
from snlp_core.analysis.risk.hazards import USUAL_HAZARDS, Hazards
from snlp_core.errors import InputError
from snlp_core.files.step1_source.source import naming
from snlp_core.files.stored.lesson import Lesson, is_adjusted_sample, lesson_text, read_lesson
from snlp_core.files.stored.samples import load_sample
from snlp_core.files.stored.scenario_file import scenario_text
from snlp_core.methods.registry import checked
from snlp_core.model.scenario import Scenario

_PARAMETER = "lesson"
_MINUTE = timedelta(minutes=1)
_UNNAMED_VIEWS = {"covers": "covers"}
"""What a link that names no view opens, where that is no longer the page's first."""


def follow_link(visit: Visit) -> None:
    """Open the lesson in the address, once."""
    text = st.query_params.get(_PARAMETER)
    followed: dict[str, Any] = st.session_state.setdefault("link", {})
    if text is not None and followed.get("text") != text:
        visit.attempt(lambda: open_link(visit, text))
        followed.update(text=text, version=visit.site.version, choices=(visit.settings, visit.presenting))


def drop_outdated_link(visit: Visit) -> None:
    """Take the lesson out of the address once a reload would undo a change of site, settings or mode."""
    if _PARAMETER not in st.query_params:
        return
    followed = st.session_state["link"]
    choices = visit.settings, visit.presenting
    if followed["version"] is not visit.site.version or followed["choices"] != choices:
        del st.query_params[_PARAMETER]


def open_link(visit: Visit, text: str) -> None:
    """Open a lesson at its step. Unless it is on an unchanged sample, it becomes a site beside the others."""
    with naming("The link"):
        limits.LINK_LETTERS.check(len(text))
    lesson = read_lesson(text, "The link")
    view, implied = linked_view(lesson.page, lesson.view or _UNNAMED_VIEWS.get(lesson.page, ""))
    focus = {**lesson.focus, **implied}
    with naming("The link"):
        settings = checked(lesson.settings)
        hazards = _take_hazards(focus)
    version = Version(lesson.scenario, timing=_take_timing(lesson.scenario, focus), hazards=hazards)
    is_sample = lesson.sample and load_sample(lesson.sample).fingerprint == lesson.scenario.fingerprint
    if lesson.sample and is_sample and version.timing is None and hazards == USUAL_HAZARDS:
        visit.open(Site.sample(lesson.sample), lesson.notes)
    else:
        visit.open(visit.library.add(version, lesson.sample), lesson.notes)
    if lesson.page in PAGES:
        visit.go(lesson.page, view)
    visit.settings = settings
    visit.presenting = lesson.presenting
    visit.focus.clear()
    visit.focus.update(focus)
    visit.is_at_linked_step = True


def lesson_of(visit: Visit) -> Lesson:
    """Return the open site, the settings and the step, as a link holds them."""
    site = visit.site
    sample = site.origin if site.origin and is_adjusted_sample(visit.scenario, site.origin) else None
    focus = dict(visit.focus)
    if (timing := site.version.timing) is not None:
        focus["slot"] = timing.slot
        if timing.start is not None:
            focus["start"] = (timing.start - FIRST_START) / _MINUTE
    if site.version.hazards != USUAL_HAZARDS:
        focus |= asdict(site.version.hazards)
    return Lesson(visit.scenario, visit.settings, sample, visit.page, visit.view, focus)


def _take_timing(scenario: Scenario, focus: dict[str, float]) -> Timing | None:
    """Take the slot and the start out of a link's focus, which holds the start in minutes."""
    slot = focus.pop("slot", None)
    minutes = focus.pop("start", None)
    if minutes is None:
        return Timing(slot) if slot else None
    start = FIRST_START + min(minutes, (LAST_START - FIRST_START) / _MINUTE) * _MINUTE
    return Timing(slot or round_slot(scenario), start)


def _take_hazards(focus: dict[str, float]) -> Hazards:
    return Hazards(
        focus.pop("spread", USUAL_HAZARDS.spread),
        focus.pop("failures", USUAL_HAZARDS.failures),
        int(focus.pop("spare_watchers", 0)),
    )


def link_panel(visit: Visit) -> None:
    lesson = lesson_of(visit)
    top = st.container(horizontal=True, vertical_alignment="center", horizontal_alignment="distribute")
    presenting = top.toggle("Open it in presenting mode", key="link_presents")
    address = urlsplit(st.context.url or "")
    base = address._replace(
        path=address.path.rstrip("/").removesuffix(f"/{visit.page}"), query="", fragment=""
    ).geturl()
    page = "" if visit.page == "overview" else visit.page
    link = f"{base}/{page}?{_PARAMETER}={lesson_text(replace(lesson, presenting=presenting))}"
    try:
        limits.LINK_LETTERS.check(len(link))
    except InputError as error:
        st.warning(plain(str(error)))
        download(
            "Save scenario", "scenario.json", lambda: scenario_text(lesson.scenario), key="instead_of_link"
        )
    else:
        aside("This link holds the scenario, the settings, the page and the step. The server stores nothing.")
        st.code(link, None)
    with top:
        lesson_file_button(visit)  # Last, since it may wait.
