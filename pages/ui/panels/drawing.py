"""Design: the editor, and beside it what the drawing amounts to so far."""

from dataclasses import replace

import shapely
import streamlit as st

from pages.ui.panels.backdrop import backdrop_controls
from pages.ui.panels.drain_findings import say_how_long
from pages.ui.panels.real_sensors import real_sensor_controls
from pages.ui.panels.scatter import scatter_controls
from pages.ui.session.controls import guarded
from pages.ui.session.current_study import change_button, gap_of, offer_to_connect, offer_ways_out
from pages.ui.session.inbox import inbox
from pages.ui.session.state import Visit
from pages.ui.shell.layout import picture_and_notes
from pages.ui.sites.editing import draft_of
from pages.ui.text import aside, plain, warn
from pages.ui.widgets.maps import widget
from pages.ui.widgets.scenario_files import file_controls, name_controls
from snlp_core.model.floor_plan import Obstacles
from snlp_core.model.scenario import Scenario
from snlp_core.verifier.farthest import Gap
from snlp_core.views.scenes.draft import editor_briefing, sight_of
from snlp_core.views.scenes.messages import SiteState
from snlp_core.wording import summaries
from snlp_core.wording.drains import stranded_note
from snlp_core.wording.quantities import count

_NOTES_ON_SHOW = 2
_TABS = {
    "Scatter": scatter_controls,
    "Open and save": file_controls,
    "Name": name_controls,
    "Backdrop": backdrop_controls,
}


def drawing_view(visit: Visit) -> None:
    scenario = visit.scenario
    picture, notes = picture_and_notes()
    gap = gap_of(scenario) if scenario.has_region else None
    with picture:
        briefing = editor_briefing(scenario, draft_of(visit.site), _site_state(visit), gap)
        if visit.shows_real_sensors:
            briefing["sight"] = sight_of(scenario)
        widget(briefing, "editor")
    with notes, st.container():
        _say_what_is_in_reach(visit, gap)
        lifetime_line = st.container() if scenario.radio and scenario.ids and scenario.has_region else None
        if scenario.has_region and scenario.watches_hull:
            aside(summaries.HULL_NOTE)
        _offer_what_is_set_aside(visit)
        warn(visit.notes[:_NOTES_ON_SHOW])
        if more := visit.notes[_NOTES_ON_SHOW:]:
            with st.expander(count(len(more), "more note")):
                warn(more)
    with notes:
        start_blank = guarded(lambda: visit.open(visit.library.add_blank()))
        st.button("Start with a blank page", on_click=start_blank, width="stretch")
        real_sensor_controls(visit)
        for tab, controls in zip(st.tabs(list(_TABS)), _TABS.values(), strict=True):
            with tab:
                controls(visit)
    if lifetime_line is not None and gap is None:  # The controls are out by now, so nobody waits for them.
        with lifetime_line:
            say_how_long(visit)


def _site_state(visit: Visit) -> SiteState:
    site = visit.site
    return {
        "id": site.id,
        "sample": site.origin if site.is_sample and site.origin else "",
        "heard": inbox().heard,
        "undo": site.past[0].label if site.past else "",
        "redo": site.future[0].label if site.future else "",
    }


def _say_what_is_in_reach(visit: Visit, gap: Gap | None) -> None:
    scenario = visit.scenario
    sensors = count(len(scenario.ids), "sensor")
    if (room := _as_a_room(scenario)) is not None:
        warn([f"{sensors}. A closed wall makes a solid building, and this one covers the whole area."])
        change_button(visit, "Make it a room, with walls only", room)
    elif not (scenario.has_region and scenario.ids):
        st.info(f"{sensors} so far. Place sensors, and draw an area or place targets.")
    elif gap is None:
        by = "" if scenario.watchers == 1 else f" of {scenario.watchers:,} of them"
        st.success(plain(f"{sensors}, and {summaries.subject(scenario)} is within reach{by}."))
        if cut_off := stranded_note(scenario):
            warn([cut_off])
            offer_to_connect(visit)
    else:
        warn([f"{sensors}. {summaries.gap_note(scenario, gap)}"])
        offer_ways_out(visit, gap)


def _as_a_room(scenario: Scenario) -> Scenario | None:
    """Return the scenario with walls in place of the buildings that swallow its area, if any do."""
    if scenario.has_region or not replace(scenario, obstacles=Obstacles((), ())).has_region:
        return None
    buildings = scenario.obstacles.buildings
    walls = scenario.obstacles.walls
    is_over_it = [shapely.intersection(building, scenario.outline).area > 0 for building in buildings]
    largest = max(range(len(buildings)), key=lambda index: is_over_it[index] * buildings[index].area)
    rings = tuple(map(shapely.LineString, shapely.get_rings(buildings[largest])))
    return replace(
        scenario, obstacles=Obstacles(buildings[:largest] + buildings[largest + 1 :], walls + rings)
    )


def _offer_what_is_set_aside(visit: Visit) -> None:
    scenario = visit.scenario
    unused = visit.site.version.set_aside
    if unused.area is not None:
        with_area = replace(scenario, area=unused.area, targets=None, target_heights=None)
        change_button(visit, "Watch the area again", with_area)
    if unused.targets is not None:
        change_button(visit, "Watch the targets again", replace(scenario, area=None, targets=unused.targets))
