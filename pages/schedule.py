"""Schedule: step 5 of Algorithm 4.3, and the result of any method."""

from functools import partial

import streamlit as st

from pages.ui.panels.drain_findings import say_what_levels_gain
from pages.ui.panels.exercises import schedule_by_hand
from pages.ui.panels.factor import (
    is_factor_left_out,
    is_factor_switched_off,
    scaling_controls,
    without_factor_view,
)
from pages.ui.panels.timetable import timetable_view
from pages.ui.session.current_study import chosen_method_study, show_caveats
from pages.ui.session.jobs import run_cached
from pages.ui.shell.layout import open_page, picture_and_notes
from pages.ui.text import aside, figures, plain, say
from pages.ui.widgets.downloads import result_downloads
from pages.ui.widgets.guide import guide
from pages.ui.widgets.maps import big_chart, palette, player
from pages.ui.widgets.player_ahead import send_shows_ahead, sliders_at
from snlp_core.analysis.bottleneck import bottleneck_bound
from snlp_core.lessons import guides
from snlp_core.methods.registry import refusal
from snlp_core.paper.results import stages_of
from snlp_core.views.charts.space_chart import moments_shown, space_chart
from snlp_core.views.scenes.playback import lane_of, schedule_show
from snlp_core.wording import summaries
from snlp_core.wording.decisions import coverage_holes_note

visit = open_page("schedule", guides.HEADINGS["schedule"])
if visit.view == "exercise":
    schedule_by_hand(visit)
    st.stop()
if visit.view == "timetable":
    timetable_view(visit)
    st.stop()
found = chosen_method_study(visit)
if visit.view == "play" and is_factor_left_out(visit, found):
    without_factor_view(visit, found)
    st.stop()
scenario = found.scenario
result = found.result
stages = stages_of(found.result)

picture, notes = picture_and_notes()
with picture:
    if visit.view == "space":
        big_chart(space_chart(found, palette()), "space_chart")
    else:
        player({**schedule_show(found), "sliders": sliders_at(scenario, visit.settings)}, "schedule_player")
with notes:
    reason = refusal(scenario, visit.settings)
    if not result.lifetime:
        guide(f"{guides.NO_SCHEDULE} {reason or ''}")
    elif visit.view == "space":
        shown, covers = moments_shown(scenario, lane_of(found, "").schedule)
        some = (
            "" if len(shown) == covers else f" The slider stops at {len(shown):,} of the {covers:,} covers."
        )
        guide(
            f"A line joins each target to the nearest sensors that watch it.{some}"
            + (" Routes are drawn under Play." if scenario.radio else ""),
            "Drag to turn it, and press Play.",
        )
    elif reason:
        guide(f"{reason} This schedule is the exact solver's.")
    elif result.method == "self-organising":
        guide("The sensors found this schedule by talking to their neighbours. Beyond shows how.")
    elif stages is None:
        guide(
            "This schedule is not from the paper's algorithm. Its method: "
            f"{summaries.method_note(found.settings)}."
        )
    else:
        bottleneck = run_cached(
            ("bottleneck bound", scenario.fingerprint), partial(bottleneck_bound, scenario)
        )
        texts = guides.schedule_guide(found, stages, bottleneck, plain)
        guide(*texts, control=lambda: scaling_controls(visit, found))
    figures(**guides.schedule_figures(found))
    aside(guides.both_at_note(found))
    if result.lifetime:
        st.markdown(f"**Guarantee.** {plain(guides.guarantee_note(found))}")
        st.success(f"**Verified.** {plain(summaries.verdict_note(scenario, found.verdict))}")
    if unseen := coverage_holes_note(scenario, found.coverage_holes):
        say(unseen)
    say_what_levels_gain(found)
    show_caveats(visit, found)
    result_downloads(visit, found)
if visit.view == "play" and not is_factor_switched_off(visit):
    send_shows_ahead(visit, found)
