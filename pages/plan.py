"""Plan: which sensors to add, what the loss of one costs, and whether the schedule will hold."""

from dataclasses import replace

import streamlit as st

from pages.ui.panels.failures import failures_view
from pages.ui.panels.planning import planning_view
from pages.ui.panels.risk import risk_view
from pages.ui.session.current_study import change_button
from pages.ui.shell.layout import open_page
from pages.ui.text import warn
from snlp_core.analysis.planner.trials import planners_refusal

visit = open_page("plan", "What to add, and what a loss costs")
if visit.view != "risk" and (reason := planners_refusal(visit.scenario)):
    without = replace(visit.scenario, levels=None, radio=None)
    warn([reason])
    change_button(visit, "Leave it out, and plan", without)
    st.stop()
{"add": planning_view, "failures": failures_view, "risk": risk_view}[visit.view](visit)
