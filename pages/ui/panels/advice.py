"""Overview: what limits this network, and where one more sensor helps most."""

from dataclasses import replace

import numpy as np
import streamlit as st

from pages.ui.navigation import page_of
from pages.ui.panels.drain_findings import drain_limits_view, say_what_prices_leave_out
from pages.ui.session.controls import on_this_version
from pages.ui.session.current_study import exact_solver_study, watching_everything
from pages.ui.session.jobs import run_cached
from pages.ui.session.state import Visit
from pages.ui.shell.layout import picture_and_notes
from pages.ui.text import aside, figures, say
from pages.ui.widgets.guide import guide
from pages.ui.widgets.maps import stage
from snlp_core.analysis.decisions.advice import Advice, advise
from snlp_core.analysis.study import Study
from snlp_core.views.scenes.plan_scenes import advice_scene
from snlp_core.wording.advice import advice_figures, best_place_note, limit_note, real_solves_note

_SENSORS_LISTED = 30


def advice_view(visit: Visit) -> None:
    found = exact_solver_study(visit, watching_everything(visit))
    if not found.scenario.has_plain_drains:
        drain_limits_view(visit, found)
        return
    scenario = found.scenario
    settings = found.settings
    key = "advice", scenario.fingerprint, settings
    advice = run_cached(key, lambda budget: advise(scenario, settings, budget), kind="series")
    picture, notes = picture_and_notes(hands_on=True)
    with picture:
        stage(advice_scene(scenario, advice), "advice_map")
    with notes:
        guide(limit_note(found, advice))
        figures(**advice_figures(found, advice))
        say(best_place_note(scenario, advice))
        if advice.lifetime <= found.result.lifetime * (1 + 1e-6):
            say("One sensor is not enough: other places are as scarce.")
            st.page_link(page_of("plan"), label="Plan several at once ›")
        else:
            add = on_this_version(lambda: _add(visit, advice))
            st.button("Add this sensor", on_click=add, type="primary", width="stretch")
        aside(real_solves_note(found))
        say_what_prices_leave_out(scenario)
        if visit.scenario.share < 1:
            aside("This view is about watching everything, although a smaller share is chosen.")
        _prices(found, advice)


def _add(visit: Visit, advice: Advice) -> None:
    """Add the advised sensor. The advice is for watching everything, so under a share it promises nothing."""
    share = visit.scenario.share
    promise = advice.result if share == 1 else None
    visit.decide(
        "Add 1 sensor", replace(advice.improved, share=share), promise, {advice.improved.ids[-1]: ""}
    )


def _prices(found: Study, advice: Advice) -> None:
    dearest = np.argsort(-advice.prices, kind="stable")[
        : min(_SENSORS_LISTED, np.count_nonzero(advice.prices))
    ]
    if len(dearest):
        table = {
            "Sensor": [found.scenario.ids[it] for it in dearest],
            "Battery": found.scenario.batteries[dearest],
            "Price": advice.prices[dearest].round(3),
        }
        st.dataframe(table, hide_index=True, height=min(168, 37 + 26 * len(dearest)), row_height=26)
        unproven = "" if advice.proven else " These prices are not proven best."
        aside(f"A price is the most lifetime that one more unit of that battery can add.{unproven}")
