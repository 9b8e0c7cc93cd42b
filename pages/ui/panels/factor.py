"""Schedule: the switch that leaves out the factor 1 − ε, and what the verifier then says."""

import streamlit as st

from pages.ui.session.controls import bound
from pages.ui.session.jobs import run_cached
from pages.ui.session.solves import study_key
from pages.ui.session.state import Visit
from pages.ui.shell.layout import picture_and_notes
from pages.ui.text import aside, figures, plain, say
from pages.ui.widgets.guide import guide
from pages.ui.widgets.maps import player
from pages.ui.widgets.sidebar import scaling_choice
from snlp_core.analysis.study import Study
from snlp_core.lessons import guides
from snlp_core.lessons.shortcuts import full_turns
from snlp_core.verifier.verdict import Verdict
from snlp_core.views.scenes.playback import overdrawn_show

_LEFT_OUT = "no_factor"


def is_factor_switched_off(visit: Visit) -> bool:
    return bool(visit.focus.get(_LEFT_OUT))


def is_factor_left_out(visit: Visit, found: Study) -> bool:
    return guides.has_factor(found) and is_factor_switched_off(visit)


def _factor_switch(visit: Visit, found: Study) -> None:
    def store(is_on: bool) -> None:
        visit.focus[_LEFT_OUT] = float(is_on)
        visit.focus.pop("moment", None)

    if not guides.has_factor(found):
        return
    label, explanation = guides.factor_switch(found.settings)
    switch = bound(_LEFT_OUT, is_factor_left_out(visit, found), store)
    st.toggle(label, help=explanation, **switch)


def scaling_controls(visit: Visit, found: Study, verdict: Verdict | None = None) -> None:
    """Draw the factor's switch. A presentation hides the side bar and the notes, and so gets more here."""
    _factor_switch(visit, found)
    if not visit.presenting:
        return
    scaling_choice(visit, "presented_scaling", label_visibility="collapsed", width=170)
    is_valid = (verdict or found.verdict).valid
    st.badge("Verified" if is_valid else "Not valid", color="green" if is_valid else "red")


def without_factor_view(visit: Visit, found: Study) -> None:
    key = "full turns", study_key(found.scenario, found.settings), found.result.lifetime
    turns = run_cached(key, lambda _: full_turns(found))
    verdict = turns.study.verdict
    picture, notes = picture_and_notes()
    with picture:
        player(overdrawn_show(turns), "schedule_player")
    with notes:
        guide(guides.full_turns_notice(turns), control=lambda: scaling_controls(visit, found, verdict))
        figures(**guides.full_turns_figures(turns))
        if verdict.valid:
            st.success(f"**Verified.** {guides.NOT_THE_WORST_CASE}")
        else:
            st.error(f"**Not valid.** {plain(verdict.problems[0])}")
        if where := guides.overdrawn_note(turns):
            say(where)
        aside(guides.with_factor_note(found))
