"""The schedule's animation, with those of the sliders' next steps sent ahead. `ahead.js` shows them."""

from dataclasses import replace

import streamlit as st

from pages.ui.session.ahead import studies_ahead
from pages.ui.session.inbox import inbox
from pages.ui.session.state import Visit
from pages.ui.widgets.maps import widget
from snlp_core.analysis.study import Study
from snlp_core.model.scenario import Scenario
from snlp_core.model.settings import Settings
from snlp_core.views.scenes.messages import ShowAhead, Sliders
from snlp_core.views.scenes.playback import schedule_show
from snlp_core.views.scenes.sheet import identity


def sliders_at(scenario: Scenario, settings: Settings) -> Sliders:
    basis = identity(scenario.fingerprint, replace(settings, epsilon=1, delta=0))
    return {"basis": basis, "epsilon": settings.epsilon, "delta": settings.delta}


def send_shows_ahead(visit: Visit, shown: Study) -> None:
    """Send what the animation would play one step away. It waits for those solves, so call it last."""
    if visit.presenting or not inbox().is_greeted:  # There is no slider, or no browser.
        return
    shows: list[ShowAhead] = []
    for settings, study in studies_ahead(visit, shown, inbox().token):
        show = schedule_show(study)
        sliders = sliders_at(study.scenario, settings)
        shows.append({"sliders": sliders, "identity": show["identity"], "runs": show["runs"]})
    if shows:
        with st.session_state["unseen"]:
            widget({"widget": "ahead", "shows": shows}, "ahead")
