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
from snlp_core.lessons.shortcuts import FullTurns, full_turns
from snlp_core.paper.results import stages_of
from snlp_core.paper.tilings import tiling_of
from snlp_core.verifier.batteries import energy_used
from snlp_core.verifier.verdict import Verdict
from snlp_core.views.scenes.playback import overdrawn_show
from snlp_core.wording.quantities import amount, count, of_cells, percent

_LEFT_OUT = "no_factor"


def has_factor(found: Study) -> bool:
    """Whether the run uses the paper's factor. The other scalings fit the batteries in their own ways."""
    is_the_papers = stages_of(found.result) is not None and found.settings.scaling == "paper"
    return is_the_papers and found.result.lifetime > 0


def is_factor_left_out(visit: Visit, found: Study) -> bool:
    return has_factor(found) and bool(visit.focus.get(_LEFT_OUT))


def _factor_switch(visit: Visit, found: Study) -> None:
    def store(is_on: bool) -> None:
        visit.focus[_LEFT_OUT] = float(is_on)
        visit.focus.pop("moment", None)

    if not has_factor(found):
        return
    name, explanation = "1 − ε", "Each partition then runs for a full 1/k of its lifetime."
    if k := found.settings.k:
        most = tiling_of(found.settings).most_uses
        name = f"{k}/{most}"
        explanation += f" With k set by hand, k/(k + {most - k}) stands for 1 − ε."
    switch = bound(_LEFT_OUT, is_factor_left_out(visit, found), store)
    st.toggle(f"Leave out the factor {name}", help=explanation, **switch)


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
    turns = run_cached(key, lambda _: full_turns(found), is_light=True)
    scenario = found.scenario
    verdict = turns.study.verdict
    unit = found.scenario.lifetime_unit
    lifetime = amount(turns.study.result.lifetime, unit)
    picture, notes = picture_and_notes()
    with picture:
        player(overdrawn_show(turns), "schedule_player")
    with notes:
        if overdrawn := len(turns.overdrawn):
            outcome = f"but it would overdraw {count(overdrawn, 'battery', 'batteries')}"
        else:
            outcome = "and here it would overdraw no battery"
        guide(
            f"Without the factor it would last {lifetime}, {outcome}.",
            control=lambda: scaling_controls(visit, found, verdict),
        )
        spent = energy_used(scenario, turns.study.result.schedule, turns.study.verdict.duties)
        charged = scenario.batteries > 0
        heaviest = (spent[charged] / scenario.usable_batteries[charged]).max()
        less_reserve = ", less its reserve" if scenario.hardware.reserve else ""
        figures(
            Overdrawn=f"{overdrawn:,} of {len(scenario.ids):,}",
            Heaviest_use=(percent(heaviest), f"Of a sensor's own battery{less_reserve}."),
        )
        if verdict.valid:
            st.success("**Verified.** The factor is for the worst case, and this is not one.")
        else:
            st.error(f"**Not valid.** {plain(verdict.problems[0])}")
        if overdrawn and scenario.has_overheads:
            say("A longer schedule also sleeps for longer, so any sensor may be overdrawn.")
        elif overdrawn:
            say(of_cells(_where_they_lie(turns), found.settings.tiling))
        aside(f"With the factor it lasts {amount(found.result.lifetime, unit)}.")


def _where_they_lie(turns: FullTurns) -> str:
    shared = int(turns.is_shared.sum())
    cause = "Only a sensor that reaches across a cut can be overdrawn, since several squares draw on it."
    if shared == len(turns.is_shared):
        return f"{cause} Squares this small put every sensor near a cut in some shift."
    return f"{cause} Here {count(shared, 'sensor')} can, in one shift or another."
