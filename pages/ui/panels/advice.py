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
from snlp_core.wording.models import sensor_note
from snlp_core.wording.quantities import amount, count
from snlp_core.wording.summaries import range_assumed

_SENSORS_LISTED = 30


def advice_view(visit: Visit) -> None:
    found = exact_solver_study(visit, watching_everything(visit))
    if not found.scenario.has_plain_drains:
        drain_limits_view(visit, found)
        return
    scenario = found.scenario
    settings = found.settings
    unit = found.scenario.lifetime_unit
    key = "advice", scenario.fingerprint, settings
    advice = run_cached(key, lambda budget: advise(scenario, settings, budget), kind="series")
    picture, notes = picture_and_notes(hands_on=True)
    with picture:
        stage(advice_scene(scenario, advice), "advice_map")
    with notes:
        guide(_limit(found, advice))
        with_one_more = max(advice.lifetime, found.result.lifetime)  # It may also sleep throughout.
        figures(Now=amount(found.result.lifetime, unit), With_one_more=amount(with_one_more, unit))
        place = scenario.name_place(*advice.improved.positions[-1])
        battery = advice.improved.batteries[-1]
        aim = sensor_note(advice.improved, -1)
        say(f"The best place tried is {place}, with a battery of {amount(battery, unit)}{aim}.")
        if advice.lifetime <= found.result.lifetime * (1 + 1e-6):
            say("One sensor is not enough: other places are as scarce.")
            st.page_link(page_of("plan"), label="Plan several at once ›")
        else:
            add = on_this_version(lambda: _add(visit, advice))
            st.button("Add this sensor", on_click=add, type="primary", width="stretch")
        aside(f"Both figures are real solves, at {range_assumed(scenario, found.result)}.")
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


def _limit(found: Study, advice: Advice) -> str:
    if not advice.supply:
        who = "No sensor reaches" if found.scenario.watchers == 1 else "Too few sensors reach"
        return f"{who} the marked place, so no schedule exists."
    unit = found.scenario.lifetime_unit
    less_reserve = ", less their reserve," if found.scenario.hardware.reserve else ""
    held = (
        f"The marked place is watched by {count(advice.watchers, 'sensor')}, "
        f"whose batteries{less_reserve} add up to {amount(advice.supply, unit)}."
    )
    if (needed := found.scenario.watchers) > 1:
        held = (
            f"The marked place is seen by {count(advice.watchers, 'sensor')}, "
            f"which can watch it {needed:,} at a time for {amount(advice.supply, unit)}."
        )
    if advice.bound < advice.supply * (1 - 1e-6):
        return (
            f"{held} But the ringed sensors are needed in several places at once, "
            f"and allow only {amount(advice.bound, unit)}."
        )
    return f"{held} No schedule can outlast that."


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
